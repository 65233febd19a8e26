"""The one way in, for every door: store the bytes, read, check the form, apply, answer.

The database is the queue. `receive` stores a document, and `process_next` takes a sender's oldest
waiting one under that sender's lock. Its effects, answer and status commit together, so running
`process_next` too often, or losing it half-way, does no harm.
"""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from messages.formats.answer import File, write_reply
from messages.formats.message import Message, read_message
from messages.formats.verdicts import Verdicts
from messages.handlers import HANDLERS
from messages.models import HEADER_PASSED, Document, SentDocument, Status, StoredFile, StoredVerdicts
from registry.causes import Cause
from registry.faults import Refusal
from registry.history.journal import Origin
from registry.history.models import Change
from registry.history.search import searchable
from registry.participants.locks import lock
from registry.participants.models import Participant
from registry.reading.rows import shown


def check_size(size: int) -> None:
    """Doors call this before they read a file into memory."""
    if size > settings.CLEARING_MAX_FILE_MB * 2**20:
        raise Refusal(Cause.FILE_TOO_LARGE, limit=settings.CLEARING_MAX_FILE_MB)


@transaction.atomic
def receive(sender: Participant, file: File, door: Document.Door, user_id: int | None = None) -> Document:
    check_size(len(file.content))
    name = shown(file.name, 255)
    return Document.objects.create(
        sender=sender,
        name=name,
        file=StoredFile.keep(file.content),
        received_at=timezone.now(),
        door=door,
        uploaded_by_id=user_id,
        search_text=searchable(sender.code, name),
    )


@transaction.atomic
def process_next(sender_id: int) -> Document | None:
    """Answers the sender's oldest waiting document, if there is one."""
    for sender in lock(Participant.objects.filter(pk=sender_id)):
        waiting = Document.objects.filter(sender=sender, status=Status.WAITING).order_by("pk")
        if document := waiting.first():
            document.sender = sender
            _process(document)
            return document
    return None


def process_now(sender: Participant, file: File) -> Document:
    """Receives a file from the command line and answers it, after whatever waits before it."""
    document = receive(sender, file, Document.Door.COMMAND)
    while (answered := process_next(sender.pk)) and answered.pk < document.pk:
        pass
    return Document.objects.select_related("answer__file", "stored_verdicts").get(pk=document.pk)


def preview(sender: Participant, files: Iterable[File]) -> list[Document]:
    """The real run, rolled back. Each file sees the ones before it."""
    with transaction.atomic():
        documents = [process_now(sender, file) for file in files]
        transaction.set_rollback(True)
    return documents


def _process(document: Document) -> None:
    """A file that was applied is never applied again.

    One that was refused whole is judged anew, since the cause may have gone, as when its sender
    has since been admitted. If it is still refused whole, it is a repeat too.
    """
    same_file = Document.objects.filter(sender=document.sender, file__sha256=document.file.sha256)
    earlier = same_file.exclude(status__in=(Status.WAITING, Status.REPEAT)).order_by("pk").last()
    if earlier and earlier.status in HEADER_PASSED:
        _repeat(document, earlier)
    else:
        verdicts = _judge(document)
        if earlier and verdicts.header.refused:
            _repeat(document, earlier)
        else:
            _answer(document, verdicts)
    assert document.answer
    document.answered_at = timezone.now()
    words = (document.sender.code, document.name, document.kind, document.number, document.answer.name)
    document.search_text = searchable(*words)
    document.save()


def _judge(document: Document) -> Verdicts:
    """Reads the document, and applies the lines that pass."""
    try:
        message = read_message(document.name, bytes(document.file.content))
    except Refusal as refusal:
        return Verdicts.of_denial(refusal.fault)
    document.kind = message.layout.kind
    document.number, document.date = message.header.get("number") or "", message.header.get("date")
    _check_against_sender(message, document)
    if not message.header.refused:
        origin = Origin(Change.Door.DOCUMENT, document.name, document.uploaded_by_id, document.pk)
        well_formed = [row for row in message.rows if not row.refused]
        HANDLERS[document.kind](document.sender, well_formed, origin)
    return Verdicts.of(message)


def _check_against_sender(message: Message, document: Document) -> None:
    header, sender = message.header, document.sender
    if header.get("sender") not in (None, sender.edo):
        header.refuse("sender", Cause.WRONG_SENDER, expected=sender.edo)
    if sender.status != Participant.Status.ADMITTED:
        header.refuse("sender", Cause.NOT_ADMITTED)
    used = Document.objects.filter(sender=sender, status__in=HEADER_PASSED)
    if used.filter(kind=document.kind, date=document.date, number=document.number).exists():
        header.refuse("number", Cause.NUMBER_USED)


def _answer(document: Document, verdicts: Verdicts) -> None:
    # A document has one reply, so its key is a number that no other reply has.
    reply = write_reply(verdicts, document.pk, document.sender.edo, document.name)
    document.answer = SentDocument.objects.create(
        recipient=document.sender,
        name=reply.name,
        file=StoredFile.keep(reply.content),
        sent_at=timezone.now(),
    )
    document.stored_verdicts = StoredVerdicts.objects.create(lines=verdicts.as_json())
    document.status = _status(verdicts)
    document.warning_count = sum(fault.warning for _line, fault in verdicts.faults)
    if document.status in HEADER_PASSED:
        document.line_count, document.accepted_count = len(verdicts.lines), verdicts.accepted


def _status(verdicts: Verdicts) -> Status:
    if verdicts.header.refused:
        return Status.BAD_HEADER if verdicts.layout else Status.DENIED
    if verdicts.accepted == len(verdicts.lines):
        return Status.ACCEPTED
    return Status.PARTLY if verdicts.accepted else Status.REFUSED


def _repeat(document: Document, first: Document) -> None:
    document.status, document.repeat_of = Status.REPEAT, first
    document.kind, document.number, document.date = first.kind, first.number, first.date
    document.answer, document.stored_verdicts_id = first.answer, first.stored_verdicts_id
