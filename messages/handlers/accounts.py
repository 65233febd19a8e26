from registry.accounts.rules import AccountBatch
from registry.history.journal import Origin
from registry.participants.models import Participant
from registry.reading.rows import Row


def register(sender: Participant, rows: list[Row], origin: Origin) -> None:
    batch = AccountBatch(sender, rows, origin)
    for row in rows:
        batch.add(row)
    batch.save()


def delete(sender: Participant, rows: list[Row], origin: Origin) -> None:
    batch = AccountBatch(sender, rows, origin)
    for row in rows:
        batch.remove(row)
    batch.save()
