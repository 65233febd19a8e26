"""The admin's first page and its navigation."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.contrib.auth.models import Group, User
from django.db.models import Count, Model
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from messages.grain.queue import queued_documents, with_deadlines
from messages.models import Document, GrainSession, Status
from messages.paper.models import PaperForm
from registry.accounts.models import AccountLink, WithdrawalAccount
from registry.banks.models import Bank
from registry.cash.models import Deposit, Entry, Order, OrderStatus, Register
from registry.clients.models import Client
from registry.custody import models as custody
from registry.custody.admin.orders import TaskFilter
from registry.depository.models import Subaccount
from registry.grain.models import Position, PositionAccount, Questionnaire
from registry.history.models import Change
from registry.limits.models import ExternalIdentifier, Limit
from registry.participants.models import Participant
from registry.securities.models import Security
from registry.tcas.models import Tca
from registry.treasury.models import BankFile, HouseAccount, Payment, PaymentStatus, Proposal
from registry.workdays.days import WorkingDays
from registry.workdays.models import DayOverride

_GROUPS: tuple[tuple[Any, dict[type[Model], str]], ...] = (
    (_("Document exchange"), {Document: "description"}),
    (
        _("Registry"),
        {
            Participant: "domain",
            Client: "group",
            Tca: "account_balance_wallet",
            Change: "history",
        },
    ),
    (
        _("Money"),
        {
            Register: "savings",
            Order: "payments",
            Payment: "receipt_long",
            Proposal: "edit_note",
            Entry: "list_alt",
            BankFile: "folder",
            WithdrawalAccount: "credit_card",
        },
    ),
    (
        _("Depository"),
        {
            custody.Order: "swap_horiz",
            PaperForm: "contract",
            custody.Holding: "stacks",
            Subaccount: "inventory_2",
            Security: "candlestick_chart",
        },
    ),
    (
        _("Grain market"),
        {
            PositionAccount: "account_tree",
            Position: "agriculture",
            Questionnaire: "assignment",
            GrainSession: "event_repeat",
        },
    ),
    (
        _("Further"),
        {
            AccountLink: "link",
            Limit: "speed",
            ExternalIdentifier: "badge",
            Deposit: "input",
            custody.Movement: "sync_alt",
            custody.Opening: "input",
            HouseAccount: "account_balance",
            Bank: "menu_book",
            DayOverride: "edit_calendar",
        },
    ),
    (_("Access"), {User: "person", Group: "groups"}),
)
# Pages that stand in the navigation after a list, for those who may view a model.
_PAGES: dict[type[Model], tuple[Any, str, str, type[Model]]] = {
    Questionnaire: (_("Waiting for the session"), "hourglass_top", "documents_grainsession_queue", Document),
    custody.Holding: (_("Statements"), "summarize", "custody_statements", custody.Holding),
    Bank: (_("Working days"), "calendar_month", "workdays_year", DayOverride),
}
_QUEUES: tuple[tuple[Any, Any, str], ...] = (
    (_("Withdrawals to approve"), Order, OrderStatus.HELD),
    (_("To send to the bank"), Order, OrderStatus.APPROVED),
    (_("At the bank"), Order, OrderStatus.SENT),
    (_("Unmatched payments"), Payment, PaymentStatus.UNMATCHED),
    (_("Operations to confirm"), Proposal, Proposal.Status.PENDING),
)
_RECENT_DOCUMENTS = 10


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    groups = []
    for title, icons in _GROUPS:
        items = [item for model, icon in icons.items() for item in _items(request, model, icon)]
        if items:
            groups.append({"title": title, "items": items})
    return groups


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    context["title"] = _("Today")
    context["queues"] = [
        {
            "title": title,
            "count": model.objects.filter(status=status).count(),
            "url": f"{_list_url(model)}?status__exact={status}",
        }
        for title, model, status in _QUEUES
        if _may_view(request, model)
    ]
    context["depository_queues"] = list(_depository_tiles(request))
    context["unknown_year"] = WorkingDays().unknown_year()
    if _may_view(request, Document):
        context["queued_count"] = queued_documents().count()
        context["first_queued"] = next(iter(with_deadlines(queued_documents()[:1])), None)
        midnight = timezone.localtime().replace(hour=0, minute=0, second=0, microsecond=0)
        today = Document.objects.filter(received_at__gte=midnight)
        counts = dict(today.values_list("status").annotate(Count("pk")))
        since_midnight = f"{_list_url(Document)}?{urlencode({'received_at__gte': str(midnight)})}"
        context["tiles"] = [
            {
                "title": status.label,
                "count": counts.get(status, 0),
                "url": f"{since_midnight}&status__exact={status}",
            }
            for status in Status
            if counts.get(status) or status in (Status.WAITING, Status.ACCEPTED)
        ]
        context["recent"] = Document.objects.select_related("sender").order_by("-pk")[:_RECENT_DOCUMENTS]
    return context


def _depository_tiles(request: HttpRequest) -> Iterator[dict[str, Any]]:
    if _may_view(request, custody.Order):
        for task, (title, conditions) in TaskFilter.TASKS.items():
            count = custody.Order.objects.filter(**conditions).count()
            yield {"title": title, "count": count, "url": f"{_list_url(custody.Order)}?task={task}"}
    if _may_view(request, PaperForm):
        count = PaperForm.objects.filter(status=PaperForm.Status.PENDING).count()
        yield {
            "title": _("Forms to approve"),
            "count": count,
            "url": f"{_list_url(PaperForm)}?status__exact=pending",
        }


def _items(request: HttpRequest, model: type[Model], icon: str) -> Iterator[dict[str, Any]]:
    page = _PAGES.get(model)
    if _may_view(request, model):
        link = _list_url(model)
        # Such a page lies under a list's address, and the theme would mark both as open.
        active = request.path.startswith(link) and not request.path.startswith(_page_urls())
        yield {
            "title": capfirst(model._meta.verbose_name_plural),
            "icon": icon,
            "link": link,
            "active": active,
        }
    if page and _may_view(request, page[3]):
        yield {"title": page[0], "icon": page[1], "link": reverse(f"admin:{page[2]}")}


def _page_urls() -> tuple[str, ...]:
    return tuple(reverse(f"admin:{route}") for _title, _icon, route, _model in _PAGES.values())


def _may_view(request: HttpRequest, model: type[Model]) -> bool:
    return admin.site.get_model_admin(model).has_view_permission(request)


def _list_url(model: type[Model]) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
