"""MT940, SWIFT's statement: `:tag:` fields, each perhaps running over several lines.

The mt-940 package does not serve here. It takes as much of an amount as looks like one and reads
the rest as a reference, so that `1.50` would be booked as 1.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.rows import shown
from registry.treasury.formats.parts import (
    IN,
    OUT,
    Movement,
    Reading,
    Section,
    bad_date,
    bank_amount,
    currency_code,
    lacking,
)

SIGNATURE = re.compile(r"^[ \t]*:60[FM]:", re.MULTILINE)
_TAG = re.compile(r"(?:.*\{4:|[ \t\x01]*):(?P<tag>[0-9]{2}[A-Z]?|NS):(?P<text>.*)")
_END = re.compile(r"\s*-(\}.*|[\s\x03]*)|[\s\x01\x03$]*")
_BALANCE = re.compile(r"(?P<mark>[CD])[0-9]{6}(?P<currency>[A-Z]{3})(?P<amount>.*)", re.IGNORECASE)
_ENTRY = re.compile(
    r"(?P<day>[0-9]{6})(?P<booked>[0-9]{4}| {4})?(?P<mark>R?[CD])[A-Z]?"
    r"(?P<amount>[0-9]+,[0-9]*|[0-9]+)[NFS](?P<kind>[A-Z0-9 ]{3})(?P<number>.*?)(//(?P<reference>.*))?",
    re.IGNORECASE,
)
# A reversed credit takes money out, and a reversed debit brings it back.
_DIRECTIONS = {"C": IN, "D": OUT, "RC": OUT, "RD": IN}


def read(text: str) -> Reading:
    reading = Reading("mt940")
    account = currency = ""
    section: Section | None = None
    movement: Movement | None = None
    for line, tag, lines in _fields(text):
        first = lines[0].strip()
        if tag == "25":
            account = first
        elif tag in ("60F", "60M"):
            _require_closed(section)
            if not account:
                raise lacking(line, ":25:")
            opening, currency = _balance(first, line)
            section = Section(line, account, opening)
            section.consistent = tag == "60F" or _carries_over(reading.sections, section)
        elif tag in ("61", "62F", "62M") and section is None:
            raise lacking(line, ":60F:")
        elif tag == "61" and section:
            movement = _movement(first, line, currency)
            reading.keep(section, movement)
        elif tag == "86" and movement:
            movement.purpose = "\n".join(filter(None, (movement.purpose, *lines)))
        elif tag in ("62F", "62M") and section:
            section.closing, closing_currency = _balance(first, line)
            section.consistent &= closing_currency == currency
            reading.sections.append(section)
            section = movement = None
    _require_closed(section)
    return reading


def _fields(text: str) -> Iterator[tuple[int, str, list[str]]]:
    current: tuple[int, str, list[str]] | None = None
    for line, content in enumerate(text.split("\n"), 1):
        if found := _TAG.fullmatch(content):
            if current:
                yield current
            current = (line, found["tag"], [found["text"]])
        elif current and not _END.fullmatch(content):
            current[2].append(content)
    if current:
        yield current


def _carries_over(earlier: list[Section], page: Section) -> bool:
    return not earlier or earlier[-1].account != page.account or earlier[-1].closing == page.opening


def _require_closed(section: Section | None) -> None:
    if section:
        raise lacking(section.line, ":62F:")


def _balance(text: str, line: int) -> tuple[int, str]:
    found = _BALANCE.fullmatch(text)
    if not found:
        raise Refusal(Cause.STATEMENT_AMOUNT, line=line, value=shown(text, 40))
    amount = bank_amount(found["amount"], line, padded="," in found["amount"])
    return -amount if found["mark"].upper() == "D" else amount, currency_code(found["currency"])


def _movement(text: str, line: int, currency: str) -> Movement:
    found = _ENTRY.fullmatch(text)
    if not found:
        raise Refusal(Cause.STATEMENT_AMOUNT, line=line, value=shown(text, 40))
    mark, number = found["mark"].upper(), found["number"].strip()
    charge = mark == "D" and found["kind"].upper() in ("CHG", "COM")
    return Movement(
        line=line,
        date=_booking_day(found["day"], (found["booked"] or "").strip(), line),
        direction=_DIRECTIONS[mark],
        amount=bank_amount(found["amount"], line, padded=True),
        currency=currency,
        number="" if number == "NONREF" else number,
        bank_reference=(found["reference"] or "").strip(),
        doubt=Cause.REVERSAL if mark.startswith("R") else Cause.BANK_CHARGE if charge else None,
    )


def _booking_day(value_day: str, booked: str, line: int) -> date:
    """The booking day has no year, and takes the one that brings it nearest to the value day."""
    year, month_and_day = 2000 + int(value_day[:2]), booked or value_day[2:]
    candidates = []
    for shift in (0, -1, 1) if booked else (0,):
        with suppress(ValueError):
            candidates.append(date(year + shift, int(month_and_day[:2]), int(month_and_day[2:])))
    if not candidates:
        raise bad_date(line, value_day + booked)
    month = year * 12 + int(value_day[2:4])
    return min(candidates, key=lambda day: abs(day.year * 12 + day.month - month))
