"""Typed lines into calls on the registry, one module a subject."""

from collections.abc import Callable

from messages.handlers import clients, tcas
from registry.history.journal import Origin
from registry.participants.models import Participant
from registry.reading.rows import Row

# A handler gets a message's well-formed lines, and leaves its faults and assigned values on them.
Handler = Callable[[Participant, list[Row], Origin], None]

HANDLERS: dict[str, Handler] = {
    "CLIENTS": clients.apply,
    "TCA_REGISTER": tcas.register,
    "TCA_CORRECTION": tcas.correct,
    "TCA_DELETE": tcas.delete,
}
