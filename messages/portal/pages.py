"""What every portal page is drawn with."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from messages.portal.sections import MONEY
from registry.participants.models import Participant

_PER_PAGE = 50
_MONEY_PAGES = {**{name: section.title for name, section in MONEY.items()}, "paying-in": _("Paying in")}


def page_of(request: HttpRequest, items: QuerySet[Any]) -> Any:
    return Paginator(items, _PER_PAGE).get_page(request.GET.get("page"))


def draw(request: HttpRequest, participant: Participant, template: str, **context: Any) -> HttpResponseBase:
    money_pages = _MONEY_PAGES if context.get("section") in _MONEY_PAGES else {}
    return render(
        request,
        f"portal/{template}.html",
        {"participant": participant, "money_pages": money_pages, **context},
    )
