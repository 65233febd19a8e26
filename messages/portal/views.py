from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from messages import transfers
from messages.document_page import document_context
from messages.models import Document
from messages.portal.access import participant_view
from registry.clients.resources import ClientResource
from registry.history.search import search
from registry.history.timeline import changes_of
from registry.participants.models import Participant
from registry.tables.exporting import ExportResource
from registry.tables.formats import EXPORT_FORMATS
from registry.tcas.resources import TcaResource

_PER_PAGE = 50


@dataclass(frozen=True)
class Section:
    """A kind of record that a participant can browse and export."""

    resource: type[ExportResource]
    related: tuple[str, ...] = ()

    def of(self, participant: Participant) -> Any:
        return self.resource.model.objects.filter(participant=participant).select_related(*self.related)


SECTIONS = {
    "clients": Section(ClientResource, ("participant",)),
    "tcas": Section(TcaResource, ("participant", "subaccount", "fee_tca")),
}


class ListForm(forms.Form):
    q = forms.CharField(required=False)
    on = forms.DateField(required=False, input_formats=["%Y-%m-%d"])


@require_http_methods(["GET", "HEAD", "POST"])
@participant_view
def documents(request: HttpRequest, participant: Participant) -> HttpResponseBase:
    if request.method == "POST":
        transfers.receive_uploads(request, participant, Document.Door.PORTAL)
        return redirect("portal:documents")
    own = search(_documents(participant), request.GET.get("q", "")).select_related("answer").order_by("-pk")
    return _render(request, participant, "documents", page=_page(request, own))


@require_safe
@participant_view
def document(request: HttpRequest, participant: Participant, pk: int) -> HttpResponseBase:
    found = get_object_or_404(_documents(participant), pk=pk)
    return _render(request, participant, "document", **document_context(request, found, _record_url))


@require_safe
@participant_view
def download(request: HttpRequest, participant: Participant, pk: int, which: str) -> HttpResponseBase:
    return transfers.download(get_object_or_404(_documents(participant), pk=pk), which)


@require_safe
@participant_view
def records(request: HttpRequest, participant: Participant, section: str) -> HttpResponseBase:
    form = ListForm(request.GET)
    page = _page(request, _selected(SECTIONS[section].of(participant), form).order_by("code"))
    formats = [(name, each.title) for name, each in EXPORT_FORMATS.items()]
    return _render(request, participant, section, section=section, page=page, form=form, formats=formats)


@require_safe
@participant_view
def export(request: HttpRequest, participant: Participant, section: str) -> HttpResponseBase:
    form = ListForm(request.GET)
    format_class = EXPORT_FORMATS.get(request.GET.get("format", "xlsx"))
    if format_class is None or not form.is_valid():
        raise Http404
    file_format, selected = format_class(), _selected(SECTIONS[section].of(participant), form)
    if refusal := file_format.refusal_of(selected):
        messages.error(request, refusal)
        return redirect(f"portal:{section}")
    return file_format.response(section, SECTIONS[section].resource().lines(selected))


@require_safe
@participant_view
def record(request: HttpRequest, participant: Participant, section: str, pk: int) -> HttpResponseBase:
    found = get_object_or_404(SECTIONS[section].of(participant), pk=pk)
    page = _page(request, changes_of(found))
    return _render(request, participant, "record", section=section, record=found, page=page)


def _documents(participant: Participant) -> QuerySet[Document]:
    return Document.objects.filter(sender=participant)


def _selected(own: Any, form: ListForm) -> QuerySet[Any]:
    if not form.is_valid():
        nothing: QuerySet[Any] = own.none()
        return nothing
    day = form.cleaned_data["on"]
    listed: QuerySet[Any] = own.in_force_on(day) if day else own.live()
    return search(listed, form.cleaned_data["q"])


def _record_url(label: str, key: int) -> str | None:
    for name, section in SECTIONS.items():
        if section.resource.model._meta.label_lower == label:
            return reverse(f"portal:{name}-record", args=[key])
    return None


def _page(request: HttpRequest, items: QuerySet[Any]) -> Any:
    return Paginator(items, _PER_PAGE).get_page(request.GET.get("page"))


def _render(
    request: HttpRequest, participant: Participant, template: str, **context: Any
) -> HttpResponseBase:
    return render(request, f"portal/{template}.html", {"participant": participant, **context})
