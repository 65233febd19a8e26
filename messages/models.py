import hashlib
from functools import cached_property
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from messages.formats.answer import File
from messages.formats.verdicts import Verdicts
from registry.custody.models import Order
from registry.participants.models import Participant


class StoredFile(models.Model):
    """Bytes received or sent, kept unchanged for ever. Lists never have to read this table."""

    sha256 = models.CharField(max_length=64, db_index=True)
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def keep(cls, content: bytes) -> Self:
        return cls.objects.create(sha256=hashlib.sha256(content).hexdigest(), content=content)


class SentDocument(models.Model):
    """Something the house has sent to a participant."""

    recipient = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField()
    # The depository order whose status it tells.
    order = models.ForeignKey(Order, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ()
        constraints = (models.UniqueConstraint(fields=["recipient", "name"], name="sent_document_name"),)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def send(cls, recipient: Participant, file: File, order: Order | None = None) -> Self:
        stored = StoredFile.keep(file.content)
        return cls.objects.create(
            recipient=recipient, name=file.name, file=stored, sent_at=timezone.now(), order=order
        )


class StoredVerdicts(models.Model):
    """A document's verdicts as they were given. Apart from it, so that lists stay light."""

    lines = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"verdicts {self.pk}"


class Status(models.TextChoices):
    WAITING = "waiting", _("Processing")
    QUEUED = "queued", _("Awaits the session")
    ACCEPTED = "accepted", _("Accepted")
    PARTLY = "partly", _("Partly accepted")
    REFUSED = "refused", _("All lines refused")
    BAD_HEADER = "bad_header", _("Header refused")
    DECLINED = "declined", _("Order refused")
    DENIED = "denied", _("Unreadable")
    REPEAT = "repeat", _("Repeat")
    REVOKED = "revoked", _("Revoked")


# Only a document whose header passed uses up its number.
NUMBER_USED = (Status.QUEUED, Status.ACCEPTED, Status.PARTLY, Status.REFUSED, Status.REVOKED)
_TONES = {
    "waiting": "busy", "queued": "info", "accepted": "good", "partly": "warn", "repeat": "info",
    "revoked": "plain",
}  # fmt: skip


class GrainSession(models.Model):
    """A run of the grain market's clearing session that took at least one document."""

    class Door(models.TextChoices):
        SCHEDULE = "schedule", _("Schedule")
        ADMIN = "admin", _("Staff")
        COMMAND = "command", _("Command line")

    started_at = models.DateTimeField(_("started"))
    # Empty while it runs, and if it was cut short.
    finished_at = models.DateTimeField(_("finished"), null=True)
    door = models.CharField(_("started by"), max_length=8, choices=Door)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("user")
    )

    class Meta:
        verbose_name = _("clearing session")
        verbose_name_plural = _("clearing sessions")
        default_permissions = ("add", "view")

    def __str__(self) -> str:
        return f"№{self.pk}"


class Document(models.Model):
    """A file that came in. The waiting ones are the queue, in the order of their keys."""

    class Door(models.TextChoices):
        PORTAL = "portal", _("Portal")
        ADMIN = "admin", _("Staff upload")
        PAPER = "paper", _("On paper")
        COMMAND = "command", _("Command line")

    sender = models.ForeignKey(Participant, models.PROTECT, related_name="+", verbose_name=_("participant"))
    name = models.CharField(_("file"), max_length=255)
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+")
    received_at = models.DateTimeField(_("received"))
    door = models.CharField(_("came through"), max_length=8, choices=Door)
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("uploaded by")
    )
    covering_letter = models.CharField(_("covering letter"), max_length=120, blank=True)

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    kind = models.CharField(_("document type"), max_length=30, blank=True)
    number = models.CharField(_("message number"), max_length=16, blank=True)
    date = models.DateField(_("message date"), null=True)
    line_count = models.PositiveIntegerField(_("lines"), default=0)
    accepted_count = models.PositiveIntegerField(_("accepted lines"), default=0)
    warning_count = models.PositiveIntegerField(_("warnings"), default=0)
    answered_at = models.DateTimeField(_("answered"), null=True)
    # The latest reply and verdicts. A repeat shares them with the document that it repeats.
    answer = models.ForeignKey(SentDocument, models.PROTECT, null=True, related_name="+")
    stored_verdicts = models.ForeignKey(StoredVerdicts, models.PROTECT, null=True, related_name="+")
    repeat_of = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # Only a grain document has these.
    receipt = models.ForeignKey(SentDocument, models.PROTECT, null=True, related_name="+")
    session = models.ForeignKey(
        GrainSession, models.PROTECT, null=True, related_name="documents", verbose_name=_("clearing session")
    )
    revoked_by = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    search_text = models.TextField()

    class Meta:
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        default_permissions = ("add", "view")
        constraints = (
            models.UniqueConstraint(
                fields=["sender", "kind", "date", "number"],
                condition=Q(status__in=NUMBER_USED),
                name="document_number_used_once",
            ),
            models.CheckConstraint(
                condition=Q(status=Status.WAITING, answer=None)
                | (~Q(status=Status.WAITING) & Q(answer__isnull=False)),
                name="document_waiting_or_answered",
            ),
        )
        indexes = (
            models.Index(fields=["sender", "id"], condition=Q(status=Status.WAITING), name="document_queue"),
            models.Index(fields=["id"], condition=Q(status=Status.QUEUED), name="document_session_queue"),
        )

    def __str__(self) -> str:
        return f"№{self.pk} {self.name}"

    @property
    def is_waiting(self) -> bool:
        return self.status == Status.WAITING

    @property
    def is_queued(self) -> bool:
        return self.status == Status.QUEUED

    @property
    def is_revoked(self) -> bool:
        return self.status == Status.REVOKED

    @property
    def has_only_receipt(self) -> bool:
        return self.receipt_id is not None and self.receipt_id == self.answer_id

    @property
    def score(self) -> str:
        """Its accepted lines of all, once they are judged."""
        judged = self.line_count and not self.has_only_receipt
        return f"{self.accepted_count} / {self.line_count}" if judged else ""

    @property
    def tone(self) -> str:
        return _TONES.get(self.status, "bad")

    @cached_property
    def verdicts(self) -> Verdicts | None:
        return Verdicts.from_json(self.stored_verdicts.lines) if self.stored_verdicts else None
