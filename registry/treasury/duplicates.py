"""Telling a payment that came on an earlier statement from another that only looks like it.

Banks give no identifier that can be relied on. So payments are compared whole and counted: a
statement with three alike has three, however often it is loaded. Where it cannot be told, the
payment is kept, but waits for staff: neither booked twice nor lost.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator

from registry.history.bulk import matching
from registry.reading.values import fold
from registry.treasury.models import Payment


def likeness(payment: Payment) -> str:
    """What every export of one payment agrees on. MT940 may put a bank before the account."""
    account = "".join(payment.account.rpartition("/")[2].split()).upper()
    facts = (account, str(payment.date), payment.direction, payment.currency, payment.amount)
    return hashlib.sha256(repr(facts).encode()).hexdigest()


class KnownPayments:
    def __init__(self, incoming: list[Payment]) -> None:
        self._alike: dict[str, list[Payment]] = defaultdict(list)
        stored = Payment.objects.select_related("participant", "order").order_by("pk")
        for payment in matching(stored, "likeness", {payment.likeness for payment in incoming}):
            self._alike[payment.likeness].append(payment)

    def sort_out(self, section: list[Payment]) -> Iterator[tuple[Payment, Payment | None, bool]]:
        """Each payment of a statement, the known one that it repeats, and whether it may repeat one."""
        unclaimed: dict[str, dict[tuple[str, ...], list[Payment]]] = {}
        for payment in section:
            if payment.likeness not in unclaimed:
                by_details = unclaimed[payment.likeness] = defaultdict(list)
                # Those of neighbouring statements go first, to be claimed last.
                for known in sorted(
                    self._alike[payment.likeness], key=lambda k: not _are_neighbours(k, payment)
                ):
                    by_details[_details(known)].append(known)
        repeats: list[Payment | None] = []
        for payment in section:
            same = unclaimed[payment.likeness][_details(payment)]
            repeats.append(same.pop() if same and not _are_neighbours(same[-1], payment) else None)
        formats = {
            key: {details[0] for details, left in found.items() if left} for key, found in unclaimed.items()
        }
        wordings = {
            key: {details[:3] for details, left in found.items() if left} for key, found in unclaimed.items()
        }
        for payment, earlier in zip(section, repeats, strict=True):
            if earlier is None:
                payment.occurrence = len(self._alike[payment.likeness])
                self._alike[payment.likeness].append(payment)
            in_another_format = bool(formats[payment.likeness] - {payment.format})
            yield payment, earlier, in_another_format or _details(payment)[:3] in wordings[payment.likeness]


def _details(payment: Payment) -> tuple[str, ...]:
    purpose = "".join(fold(payment.purpose).split())
    return (payment.format, payment.number, purpose, payment.counterparty_account, payment.bank_reference)


def _are_neighbours(one: Payment, other: Payment) -> bool:
    """Whether one's statement begins where the other's ended, so that they may well not overlap."""
    if None in (one.opening, one.closing, other.opening, other.closing):
        return False
    if one.opening == other.opening or one.closing == other.closing:
        return False
    return one.closing == other.opening or other.closing == one.opening
