from messages.handlers.senders import check_sender
from registry.history.journal import Origin
from registry.limits import rules
from registry.participants.models import Participant
from registry.reading.rows import Row


def register_identifiers(sender: Participant, rows: list[Row], origin: Origin) -> None:
    check_sender(sender, rows)
    rules.register_identifiers(sender, rows, origin)
