"""Sending files, and what became of them."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe

from messages import transfers
from messages.document_page import document_context
from messages.models import Document
from messages.portal.access import participant_view
from messages.portal.pages import draw, page_of
from messages.portal.records import record_url
from registry.history.search import search
from registry.participants.models import Participant


@require_http_methods(["GET", "HEAD", "POST"])
@participant_view
def documents(request: HttpRequest, participant: Participant) -> HttpResponseBase:
    if request.method == "POST":
        transfers.receive_uploads(request, participant, Document.Door.PORTAL)
        return redirect("portal:documents")
    own = search(_documents(participant), request.GET.get("q", "")).select_related("answer").order_by("-pk")
    return draw(request, participant, "documents", page=page_of(request, own))


@require_safe
@participant_view
def document(request: HttpRequest, participant: Participant, pk: int) -> HttpResponseBase:
    found = get_object_or_404(_documents(participant), pk=pk)
    return draw(request, participant, "document", **document_context(request, found, record_url))


@require_safe
@participant_view
def download(request: HttpRequest, participant: Participant, pk: int, which: str) -> HttpResponseBase:
    return transfers.download(get_object_or_404(_documents(participant), pk=pk), which)


def _documents(participant: Participant) -> QuerySet[Document]:
    return Document.objects.filter(sender=participant)
