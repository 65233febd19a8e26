"""Celery is only the bell: it says that a sender has something waiting in the database."""

import logging

from celery import shared_task
from kombu.exceptions import OperationalError

from messages.grain import session
from messages.models import Document, Status
from messages.pipeline import process_next
from registry.custody.desk import expire_due

logger = logging.getLogger(__name__)


@shared_task
def process_waiting(sender_id: int) -> None:
    while document := process_next(sender_id):
        logger.info("Document %s from %s: %s", document.pk, document.sender.code, document.status)


@shared_task
def sweep() -> None:
    """Rings again for whatever still waits, in case a ring was lost."""
    senders = Document.objects.filter(status=Status.WAITING).values_list("sender", flat=True)
    for sender_id in senders.distinct():
        ring(sender_id)


@shared_task
def run_due_session() -> None:
    if taken := session.run_due().taken:
        logger.info("The clearing session took documents: %s", len(taken))


@shared_task
def expire_orders() -> None:
    expire_due()


def ring(sender_id: int) -> None:
    try:
        process_waiting.delay(sender_id)
    except OperationalError as error:
        # The document is safe in the database, and the sweep will find it.
        logger.warning("The broker is unreachable: %s", error)
