from collections.abc import Callable
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.urls import path
from django.utils.translation import gettext_lazy as _

from registry.custody import desk
from registry.custody.models import OPEN, OUTSIDE, Holding, Kind, Movement, Opening, Order, Status
from registry.custody.resources import HoldingResource, MovementResource, OpeningResource, OrderResource
from registry.custody.statement_page import statements_or_file
from registry.history.journal import Origin
from registry.participants.models import Participant
from registry.reading.rows import shown
from registry.screens import markup
from registry.screens.cards import CardAdmin
from registry.screens.columns import StatusColumn
from registry.screens.steps import ReasonForm, Step, StepForm

_APPROVE, _CHANGE = "custody.approve_order", "custody.change_order"
_TAKES_TWO = _("Nothing happens until another person confirms it.")


def _quantity_column(name: str, title: Any) -> Any:
    return admin.display(description=title)(lambda _admin, record: markup.quantity(getattr(record, name)))


def _at_desk(step: Callable[..., None], *arguments: Any) -> Callable[[Order, dict[str, Any], Origin], None]:
    def take(order: Order, data: dict[str, Any], origin: Origin) -> None:
        with desk.open_desk(origin) as opened:
            step(opened, desk.orders().get(pk=order.pk), *arguments, *data.values())

    return take


def _undecided(*kinds: Kind) -> Callable[[Order], bool]:
    return lambda order: order.is_open and not order.proposed and order.kind in kinds


def _confirmation(name: str, title: Any, outcome: Status) -> Step:
    return Step(
        name,
        title,
        _("It is carried out at once, and the participant is told."),
        _APPROVE,
        lambda order: order.proposed == outcome,
        _at_desk(desk.Desk.confirm, outcome),
        primary=True,
        barred=lambda order: order.proposed_by_id,
    )


class GroundsForm(StepForm):
    note = forms.CharField(
        label=_("Grounds"), max_length=255, help_text=_("Such as the outside depository's report.")
    )

    def clean_note(self) -> str:
        return shown(self.cleaned_data["note"], 255)


class TaskFilter(admin.SimpleListFilter):
    title = _("waits for staff")
    parameter_name = "task"
    TASKS: ClassVar[dict[Any, tuple[Any, dict[str, Any]]]] = {
        "send": (
            _("Depository orders to send"),
            {"status": Status.WAITING, "kind__in": OUTSIDE, "proposed": ""},
        ),
        "record": (_("At the outside depository"), {"status": Status.SENT, "proposed": ""}),
        "cancel": (
            _("Cancellations to decide"),
            {"status__in": OPEN, "kind": Kind.CANCELLATION, "proposed": ""},
        ),
        "confirm": (_("Outcomes to confirm"), {"proposed__gt": ""}),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, title) for name, (title, _conditions) in self.TASKS.items()]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(**self.TASKS.get(self.value(), (None, {}))[1])


@admin.register(Order)
class OrderAdmin(StatusColumn, CardAdmin):
    resource = OrderResource
    list_display = (
        "number", "date", "participant", "kind", "progress", "section", "other_side", "security",
        "shown_quantity",
    )  # fmt: skip
    card: ClassVar[tuple[Any, ...]] = (
        "progress", "why", "kind", "format", "participant", "date", "section", "other_side", "security",
        "security_name", "shown_quantity", "reference", "execute_from", "expires_at", "cancels",
        "paired_with", "note", "proposed_by", "confirmed_by",
    )  # fmt: skip
    card_template = "admin/custody/order.html"
    list_filter = (TaskFilter, "status", "participant", "kind", "format", "date")
    list_select_related = desk.ORDER_RELATIONS
    search_help_text = _("Number, section, security or deal reference")
    steps: ClassVar = [
        Step(
            "send",
            _("Mark as sent"),
            _("Once it is at the outside depository it does not expire, and only staff can cancel it."),
            _CHANGE,
            lambda order: _undecided(*OUTSIDE)(order) and order.status == Status.WAITING,
            _at_desk(desk.Desk.send),
        ),
        Step(
            "execute",
            _("Record as executed"),
            _TAKES_TWO,
            _APPROVE,
            _undecided(*OUTSIDE, Kind.CANCELLATION),
            _at_desk(desk.Desk.record, Status.EXECUTED),
            GroundsForm,
            primary=True,
        ),
        Step(
            "refuse",
            _("Refuse"),
            _("The participant is told the reason. For an order already sent, another person must confirm."),
            _CHANGE,
            _undecided(*Kind),
            _at_desk(desk.Desk.record, Status.REFUSED),
            ReasonForm,
        ),
        _confirmation("confirm_execution", _("Confirm the execution"), Status.EXECUTED),
        _confirmation("confirm_refusal", _("Confirm the refusal"), Status.REFUSED),
        Step(
            "reject",
            _("Take the record back"),
            _("The order stays as it was before its outcome was recorded."),
            _APPROVE,
            lambda order: bool(order.proposed),
            _at_desk(desk.Desk.reject),
        ),
    ]

    shown_quantity = _quantity_column("quantity", _("quantity"))

    @admin.display(description=_("status"), ordering="status")
    def progress(self, order: Order) -> str:
        return markup.joined(
            [markup.status_badge(order), *([markup.badge(_("1 of 2"))] if order.proposed else [])]
        )

    @admin.display(description=_("reason"))
    def why(self, order: Order) -> str:
        return order.reason.text() if order.reason else ""

    @admin.display(description=_("Section"))
    def section(self, order: Order) -> str:
        return str(order.subaccount.section)

    @admin.display(description=_("The other side"))
    def other_side(self, order: Order) -> str:
        return order.other_side

    @admin.display(description=_("name"))
    def security_name(self, order: Order) -> str:
        return str(order.security.name)

    def notices(self, record: Order) -> list[str]:
        if record.is_open and record.cancels:
            return [
                str(_("Record this as executed only once the outside depository has cancelled the order."))
            ]
        waiting = Order.objects.filter(cancels=record, status__in=OPEN)
        return [markup.record_link(each, _("The participant asks to cancel this order.")) for each in waiting]


@admin.register(Holding)
class HoldingAdmin(CardAdmin):
    """It has no import: one person could then book securities by hand."""

    resource = HoldingResource
    list_display = (
        "section",
        "participant",
        "security",
        "security_name",
        "shown_balance",
        "shown_held",
        "shown_free",
    )
    card = (*list_display, "movements")
    list_filter = ("subaccount__participant",)
    list_select_related = ("subaccount__participant", "security")
    ordering = HoldingResource.ordering
    search_help_text = _("Section or security")

    shown_balance = _quantity_column("balance", _("quantity"))
    shown_held = _quantity_column("held", _("held"))
    shown_free = _quantity_column("free", _("free"))

    @admin.display(description=_("Section"))
    def section(self, holding: Holding) -> str:
        return holding.section

    @admin.display(description=_("participant"))
    def participant(self, holding: Holding) -> Any:
        return holding.subaccount.participant

    @admin.display(description=_("name"))
    def security_name(self, holding: Holding) -> str:
        return str(holding.security.name)

    @admin.display(description=_("movements of securities"))
    def movements(self, holding: Holding) -> str:
        return markup.list_link(Movement, _("Open the list"), q=f"{holding.section} {holding.security}")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Holding]:
        return self.resource().records().order_by(*self.ordering)

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.statements_view)
        return [path("statements/", view, name="custody_statements"), *super().get_urls()]

    def statements_view(self, request: HttpRequest) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        participants = Participant.objects.all()
        context = statements_or_file(
            request, participants.filter(code=request.GET.get("participant", "")).first()
        )
        if not isinstance(context, dict):
            return context
        title = _("Depository statements")
        return self.page(
            request, "admin/custody/statements.html", title, participants=participants, **context
        )


@admin.register(Movement)
class MovementAdmin(CardAdmin):
    resource = MovementResource
    list_display = ("id", "at", "operation", "out_of", "into", "security", "shown_amount", "order")
    list_filter = ("operation", "day")
    list_select_related = ("source__subaccount", "target__subaccount", "source__security", "order")
    search_help_text = _("Section or security")

    shown_amount = _quantity_column("amount", _("quantity"))

    @admin.display(description=_("from"))
    def out_of(self, movement: Movement) -> str:
        return str(movement.source.section)

    @admin.display(description=_("to"))
    def into(self, movement: Movement) -> str:
        return str(movement.target.section)

    @admin.display(description=_("security"))
    def security(self, movement: Movement) -> Any:
        return movement.source.security


@admin.register(Opening)
class OpeningAdmin(CardAdmin):
    resource = OpeningResource
    list_display = ("reference", "place", "shown_quantity")
    list_select_related = ("holding__subaccount", "holding__security")

    shown_quantity = _quantity_column("quantity", _("quantity"))

    @admin.display(description=_("holding"))
    def place(self, opening: Opening) -> str:
        return str(opening.holding)
