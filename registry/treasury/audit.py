"""Checks what the statements say against what the books say."""

from collections.abc import Iterator

from django.db.models import F

from registry.cash.models import OrderStatus
from registry.treasury.models import Dispatch, Payment, PaymentStatus


def audit_payments() -> Iterator[str]:
    booked = Payment.objects.filter(status=PaymentStatus.MATCHED)
    for payment in booked.exclude(amount=F("entry__amount"), currency=F("entry__source__currency")):
        yield f"Payment {payment.pk} ({payment}) differs from its entry {payment.entry_id}."
    never_sent = (OrderStatus.HELD, OrderStatus.APPROVED, OrderStatus.CANCELLED, OrderStatus.REFUSED)
    for order, status in Dispatch.objects.filter(order__status__in=never_sent).values_list(
        "order", "order__status"
    ):
        yield f"Order {order} is in a payment file, yet it is {status}."
