from registry.causes import Cause
from registry.history.journal import Origin
from registry.participants.models import Participant
from registry.reading.rows import Row
from registry.tcas.rules import TcaBatch


def register(sender: Participant, rows: list[Row], origin: Origin) -> None:
    batch = TcaBatch(sender, rows, origin)
    for row in rows:
        # The protocol calls both the identifier and the header's address the participant's code.
        if row["sender"] not in (sender.code, sender.edo):
            row.refuse("sender", Cause.NOT_THE_SENDER, expected=sender.code)
        batch.add(row)
    batch.save()


def correct(sender: Participant, rows: list[Row], origin: Origin) -> None:
    batch = TcaBatch(sender, rows, origin)
    for row in rows:
        batch.change(row)
    batch.save()


def delete(sender: Participant, rows: list[Row], origin: Origin) -> None:
    batch = TcaBatch(sender, rows, origin)
    for row in rows:
        batch.remove(row)
    batch.save()
