"""MT596: an order's state, or why it was refused."""

from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone

from messages.formats.answer import File, write_lines
from messages.formats.verdicts import Verdicts

WAITING, REFUSED, EXECUTED = "WAITING", "PENDING", "EXECUTED"
_FAULTS_TOLD, _NUMBER_ECHOED = 10, 64


class State(NamedTuple):
    word: str
    lines: Sequence[str]
    second_reference: str = ""


def write_status(to: str, own_number: str, order_number: str, state: State) -> File:
    first, *rest = state.lines
    lines = [
        f"To:{to}",
        f"From:{settings.CLEARING_DEPOSITORY_ADDRESS}",
        "Type:596",
        f"Date/Time:{timezone.localtime():%Y%m%d/%H%M}",
        f":20:{own_number}",
        f":21:{order_number}",
        f":76:{state.word}",
        *([f"SECOND REFERENCE:{state.second_reference}"] if state.second_reference else []),
        f":77A:{first}",
        *rest,
    ]
    return File(f"MT596_{own_number}.txt", write_lines([line] for line in lines))


def write_refusal(verdicts: Verdicts, serial: int, to: str) -> File:
    """For an order that was never entered. `serial` is a number that no other such refusal has."""
    assert verdicts.layout
    [line], names = verdicts.lines, [field.name for field in verdicts.layout.fields]
    number = line.cells[names.index("number")][:_NUMBER_ECHOED] or "NONREF"
    reasons = [fault.text("ru") for fault in line.faults if not fault.warning]
    return write_status(to, f"R{serial:012}", number, State(REFUSED, reasons[:_FAULTS_TOLD]))
