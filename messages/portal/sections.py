"""The kinds of record that a participant can browse and export."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.formats import localize
from django.utils.functional import lazy
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from registry.accounts.resources import AccountResource, LinkResource
from registry.cash.books import ORDER_RELATIONS
from registry.cash.resources import BalanceResource, OrderResource
from registry.clients.resources import ClientResource
from registry.grain import display
from registry.grain.resources import PositionAccountResource, PositionResource, QuestionnaireResource
from registry.limits.resources import IdentifierResource, LimitResource
from registry.participants.models import Participant
from registry.screens.markup import amount, badge, status_badge
from registry.tables.exporting import ExportResource
from registry.tcas.resources import TcaResource


@dataclass(frozen=True)
class Section:
    resource: type[ExportResource]
    title: StrOrPromise
    ordering: tuple[str, ...]
    related: tuple[str, ...] = ()
    # Without columns, a section has a template of its own.
    columns: list[tuple[StrOrPromise, Callable[[Any], Any]]] = field(default_factory=list)
    # Loads what the columns need beyond `related`.
    prepare: Callable[[QuerySet[Any]], QuerySet[Any]] = QuerySet.all

    def own(self, records: QuerySet[Any], participant: Participant) -> QuerySet[Any]:
        """Every query of the portal's sections goes through here."""
        return records.filter(**{str(self.resource.owner): participant}).select_related(*self.related)


def _amounts(title: StrOrPromise, name: str) -> tuple[StrOrPromise, Callable[[Any], Any]]:
    heading = lazy(format_html, SafeString)('<span class="amount">{}</span>', title)
    return heading, lambda record: amount(getattr(record, name))


REGISTRY = {
    "clients": Section(ClientResource, _("Clients"), ("code",), ("participant",)),
    "tcas": Section(TcaResource, _("TCAs"), ("code",), ("participant", "subaccount", "fee_tca")),
}
MONEY = {
    "balances": Section(
        BalanceResource,
        _("Balances"),
        BalanceResource.ordering,
        ("tca",),
        [
            (_("TCA or fund"), lambda register: register.place),
            (_("Currency"), lambda register: register.currency),
            _amounts(_("Balance"), "balance"),
            _amounts(pgettext_lazy("amount", "Held"), "held"),
            _amounts(_("Free"), "free"),
        ],
    ),
    "orders": Section(
        OrderResource,
        _("Orders"),
        ("-pk",),
        ORDER_RELATIONS,
        [
            (_("Number"), str),
            (_("Received"), lambda order: localize(timezone.localtime(order.created_at))),
            (_("Status"), status_badge),
            _amounts(_("Amount"), "amount"),
            (_("Currency"), lambda order: order.currency),
            (_("From"), lambda order: order.source.place),
            (_("To"), lambda order: order.destination),
            (_("Sender's identifier"), lambda order: order.senders_reference),
            (_("Reason"), lambda order: order.note),
        ],
    ),
    "accounts": Section(
        AccountResource,
        _("Withdrawal accounts"),
        ("currency", "code"),
        ("participant",),
        [
            (_("Account code"), str),
            (_("Currency"), lambda account: account.currency),
            (_("Payee"), lambda account: account.payee or account.payee_swift),
            (_("Bank"), lambda account: account.bank_name or account.bank),
            (_("Marks"), lambda account: badge("DEFAULT", "info") if account.default else ""),
        ],
    ),
    "links": Section(
        LinkResource,
        _("Account links"),
        ("tca__code", "pk"),
        ("tca", "account"),
        [(_("TCA"), lambda link: link.tca.code), (_("Account code"), lambda link: link.account.code)],
    ),
    "limits": Section(
        LimitResource,
        _("Limits"),
        ("tca__code", "asset"),
        ("tca",),
        [
            (_("TCA"), lambda limit: limit.tca.code),
            (_("Currency or ISIN"), lambda limit: limit.asset),
            _amounts(_("Amount"), "amount"),
        ],
    ),
    "identifiers": Section(
        IdentifierResource,
        _("External identifiers"),
        ("tca__code", "pk"),
        ("tca",),
        [
            (_("TCA"), lambda each: each.tca.code),
            (_("Identifier"), lambda each: each.identifier),
            (_("Venue"), lambda each: each.venue),
        ],
    ),
}
GRAIN = {
    "position-accounts": Section(
        PositionAccountResource,
        _("Position accounts"),
        ("path",),
        (),
        [
            (_("Number"), display.indented_number),
            (_("Kind of account"), lambda account: account.get_kind_display()),
            (_("Client or counterparty"), display.holder),
            (_("Right to deliver"), display.delivery_right),
            (_("Positions"), display.open_positions),
        ],
        display.with_positions,
    ),
    "positions": Section(
        PositionResource,
        _("Positions"),
        PositionResource.ordering,
        ("account",),
        [
            (_("Position account"), lambda position: position.account.number),
            (_("Series"), lambda position: position.series),
            (_("Long positions"), lambda position: position.long),
            (_("Short positions"), lambda position: position.short),
        ],
    ),
    "questionnaires": Section(
        QuestionnaireResource,
        _("Questionnaires"),
        QuestionnaireResource.ordering,
        ("account",),
        [
            (_("Position account"), str),
            (_("Full name"), lambda each: each.name),
            (_("INN or KIO"), lambda each: each.inn),
            (_("Signatory"), lambda each: each.signatory),
        ],
    ),
}
SECTIONS = REGISTRY | MONEY | GRAIN
