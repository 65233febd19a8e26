"""Queued documents as the portal and the admin show them: their deadlines, and their revocation."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from messages.formats.answer import File
from messages.formats.grain.layouts import REASON
from messages.formats.grain.replies import write_revocation
from messages.models import Document, Status
from registry.grain import numbers
from registry.grain.timetable import Timetable
from registry.reading.rows import read_row

# The schedule looks once a minute, and a session takes a while.
_GRACE = timedelta(minutes=10)


class Queued(NamedTuple):
    document: Document
    session_at: datetime
    result_due: datetime
    overdue: bool


def queued_documents() -> QuerySet[Document]:
    return Document.objects.filter(status=Status.QUEUED).select_related("sender").order_by("pk")


def with_deadlines(documents: Iterable[Document]) -> list[Queued]:
    timetable, listed = Timetable(), []
    for document in documents:
        day = timetable.session_day(document.received_at)
        session_at = timetable.session_on(day)
        listed.append(
            Queued(document, session_at, timetable.result_due(day), timetable.now > session_at + _GRACE)
        )
    return listed


class RevocationForm(forms.Form):
    reason = forms.CharField(label=_("Reason, if you wish to give one"), required=False, max_length=255)

    def clean_reason(self) -> str:
        row = read_row(0, [REASON], {"reason": " ".join(self.cleaned_data["reason"].split())})
        if row.refused:
            raise forms.ValidationError([fault.at("").text() for fault in row.faults])
        return str(row["reason"])

    def file_for(self, document: Document) -> File:
        """Numbered after the document, so that a second click sends a repeat."""
        assert document.date
        address, revoked = (
            numbers.address(document.sender.grain_id),
            (document.date, document.number, document.kind),
        )
        return write_revocation(address, f"WEB{document.pk:09}", revoked, self.cleaned_data["reason"])
