"""Checks one participant's books against their entries and orders. The caller holds its lock."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from registry.cash.models import OPEN, Entry, EntryKind, Order, OrderStatus, Register
from registry.participants.models import Participant
from registry.reading.money import write_amount


def audit_books(participant: Participant) -> Iterator[str]:
    registers = (
        Register.objects.filter(participant=participant).select_related("tca", "participant").in_bulk()
    )
    balances: Counter[int] = Counter()
    for entry in Entry.objects.filter(source__participant=participant).order_by("pk").iterator(2_000):
        balances[entry.source_id] -= entry.amount
        balances[entry.target_id] += entry.amount
        if (entry.source_balance, entry.target_balance) != (
            balances[entry.source_id],
            balances[entry.target_id],
        ):
            yield f"Entry {entry.pk} does not follow from the entries before it."
            # One gap should not condemn every later entry.
            balances[entry.source_id], balances[entry.target_id] = entry.source_balance, entry.target_balance

    orders = Order.objects.filter(participant=participant)
    holds: Counter[int] = Counter()
    for source_id, amount in orders.filter(status__in=OPEN).values_list("source", "amount"):
        holds[source_id] += amount
    totals: Counter[str] = Counter()
    for key, register in registers.items():
        totals[register.currency] += register.balance
        for name, stored, due, basis in (
            ("balance", register.balance, balances[key], "entries"),
            ("hold", register.held, holds[key], "open orders"),
        ):
            if stored != due:
                figures = f"is {write_amount(stored)}, and its {basis} give {write_amount(due)}"
                yield f"{register}: the {name} {figures}."
    for currency, total in totals.items():
        if total:
            yield f"{participant}: the books in {currency} are out of balance by {write_amount(total)}."

    paid = Entry.objects.filter(order=OuterRef("pk"), kind__in=(EntryKind.WITHDRAWAL, EntryKind.TRANSFER))
    unbooked = orders.filter(~Exists(paid.filter(amount=OuterRef("amount"))), status=OrderStatus.EXECUTED)
    booked_early = orders.filter(Exists(paid)).exclude(
        status__in=(OrderStatus.EXECUTED, OrderStatus.RETURNED)
    )
    for order in (*unbooked, *booked_early):
        yield f"Order {order.pk} is {order.status}, which its entries contradict."
