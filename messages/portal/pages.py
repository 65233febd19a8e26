"""What every portal page is drawn with."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from messages.portal.sections import DEPOSITORY, GRAIN, MONEY
from registry.participants.models import Participant

_PER_PAGE = 50
_GROUPS = {
    "money": {**{name: section.title for name, section in MONEY.items()}, "paying-in": _("Paying in")},
    "depository": {
        **{name: section.title for name, section in DEPOSITORY.items()},
        "new-form": _("Fill in a form"),
        "statements": _("Statements"),
    },
    "grain": {
        **{name: section.title for name, section in GRAIN.items()},
        "session-queue": _("Waiting for the session"),
        "delivery": _("Open a delivery account"),
    },
}


def page_of(request: HttpRequest, items: QuerySet[Any]) -> Any:
    return Paginator(items, _PER_PAGE).get_page(request.GET.get("page"))


def draw(request: HttpRequest, participant: Participant, template: str, **context: Any) -> HttpResponseBase:
    group = next((name for name, pages in _GROUPS.items() if context.get("section") in pages), "")
    context |= {"participant": participant, "group": group, "group_pages": _GROUPS.get(group)}
    return render(request, f"portal/{template}.html", context)
