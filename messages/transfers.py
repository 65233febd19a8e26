"""Files over HTTP, for the portal and the admin alike."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from messages import pipeline, tasks
from messages.formats.answer import File
from messages.grain.queue import RevocationForm
from messages.models import Document, SentDocument
from registry.faults import Refusal
from registry.participants.models import Participant
from registry.tables.formats import attachment


def receive_uploads(
    request: HttpRequest, sender: Participant, door: Document.Door, letter: str = ""
) -> list[Document]:
    """Queues the request's files in their order, and tells the user of any that was not taken."""
    uploads = request.FILES.getlist("files")
    if not uploads:
        messages.error(request, _("Choose at least one file."))
    documents = []
    with transaction.atomic():
        for upload in uploads:
            try:
                pipeline.check_size(upload.size or 0)
            except Refusal as refusal:
                text = _("%(name)s was not received. %(reason)s.")
                messages.error(request, text % {"name": upload.name, "reason": refusal.fault.text()})
                continue
            file = File(upload.name or "", upload.read())
            documents.append(pipeline.receive(sender, file, door, request.user.pk, letter))
        if documents:
            transaction.on_commit(partial(tasks.ring, sender.pk))
    if count := len(documents):
        text = ngettext("%(count)s file received.", "%(count)s files received.", count)
        messages.success(request, text % {"count": count})
    return documents


def revoke(
    request: HttpRequest, document: Document, form: RevocationForm, door: Document.Door
) -> Document | None:
    """Sends what the form asks for. Returns the document to show next, or None to show the form."""
    if not document.is_queued:
        messages.error(request, _("This document no longer waits for the session, so it cannot be revoked."))
        return document
    if not form.is_valid():
        return None
    revocation = pipeline.receive(document.sender, form.file_for(document), door, request.user.pk)
    transaction.on_commit(partial(tasks.ring, document.sender_id))
    return revocation


def download(document: Document, which: str) -> HttpResponse:
    if which == "original":
        return attachment(document.name, document.file.content)
    if which in ("answer", "receipt") and (reply := getattr(document, which)):
        return attachment(reply.name, reply.file.content)
    raise Http404


def download_status(visible: QuerySet[SentDocument], pk: int) -> HttpResponse:
    sent = get_object_or_404(visible.exclude(order=None), pk=pk)
    return attachment(sent.name, sent.file.content)
