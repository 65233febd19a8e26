"""What securities mean for ending the records that they rest on."""

from collections.abc import Collection, Iterator

from django.db.models import QuerySet

from registry.causes import Cause
from registry.custody.models import OPEN, Holding, Order
from registry.depository.rules import closing_subaccounts
from registry.faults import Fault
from registry.history.bulk import matching
from registry.participants.locks import lock_depository
from registry.participants.models import Participant
from registry.tcas.models import Tca
from registry.tcas.rules import deleting_tcas


@deleting_tcas.register
def tcas_with_securities(participant: Participant, codes: Collection[str]) -> Iterator[tuple[str, Fault]]:
    tcas = Tca.objects.live().filter(
        participant=participant, subaccount__in=_stocked(participant).values("subaccount")
    )
    for code in matching(tcas.values_list("code", flat=True), "code", codes):
        yield code, Fault(Cause.SUBACCOUNT_HAS_SECURITIES)


@closing_subaccounts.register
def subaccounts_in_use(participant: Participant, numbers: Collection[str]) -> Iterator[tuple[str, Fault]]:
    number = "subaccount__number"
    for stocked in matching(_stocked(participant).values_list(number, flat=True), number, numbers):
        yield stocked, Fault(Cause.SUBACCOUNT_HAS_SECURITIES)
    waiting = Order.objects.filter(subaccount__participant=participant, status__in=OPEN).order_by("pk")
    for named, order in matching(waiting.values_list(number, "number"), number, numbers):
        yield named, Fault(Cause.SUBACCOUNT_ON_ORDER, details={"order": order})


def _stocked(participant: Participant) -> QuerySet[Holding]:
    lock_depository()
    return Holding.objects.filter(subaccount__participant=participant, balance__gt=0)
