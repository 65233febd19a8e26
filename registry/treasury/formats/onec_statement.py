"""A statement in 1CClientBankExchange: `key=value` lines, with sections for balances and documents."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

import pycountry

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading import values
from registry.reading.delimited import PADDING
from registry.reading.money import ROUBLE
from registry.treasury.formats.parts import (
    IN,
    OUT,
    Movement,
    Reading,
    Section,
    bad_date,
    bank_amount,
    lacking,
)

SIGNATURE = "1CClientBankExchange"
# How the house's own payment files name their sender.
OWN_PROGRAM = "Clearing: payment orders"
_BALANCES, _DOCUMENT = "СекцияРасчСчет", "СекцияДокумент"
_ENDS = {_BALANCES: "КонецРасчСчет", _DOCUMENT: "КонецДокумента"}
_PAYER, _PAYEE = "Плательщик", "Получатель"
_DATE_KEYS = {OUT: "ДатаСписано", IN: "ДатаПоступило"}


@dataclass(slots=True)
class _Block:
    kind: str
    line: int
    fields: dict[str, tuple[int, str]] = field(default_factory=dict)

    def text(self, *keys: str) -> str:
        """The first of the keys that is filled."""
        return next(filter(None, (self.fields.get(key, (0, ""))[1] for key in keys)), "")

    def amount(self, key: str, *, signed: bool = False) -> int:
        line, text = self.fields.get(key, (self.line, ""))
        if signed and text.startswith("-"):
            return -bank_amount(text[1:], line)
        return bank_amount(text, line)

    def figure(self, key: str) -> int | None:
        return self.amount(key, signed=True) if self.text(key) else None

    def day(self, *keys: str) -> date:
        try:
            return values.day(self.text(*keys))
        except Refusal:
            raise bad_date(self.line, self.text(*keys)) from None


def read(text: str) -> Reading:
    reading = Reading("1c")
    sections: dict[str, Section] = {}
    balances: dict[str, list[_Block]] = {}
    documents: list[tuple[_Block, str]] = []
    # The account whose balances stand last above a document.
    current = ""
    for block in _blocks(text, reading):
        if block.kind == _DOCUMENT:
            documents.append((block, current))
        elif account := block.text("РасчСчет"):
            sections.setdefault(account, Section(block.line, account))
            if block.kind == _BALANCES:
                current = account
                balances.setdefault(account, []).append(block)
        else:
            raise lacking(block.line, "РасчСчет")
    if not sections:
        raise lacking(1, "РасчСчет")
    for document, above in documents:
        sides = _sides(document, sections, above)
        for direction, account in sides.items():
            movement = _movement(document, direction, account)
            movement.doubt = Cause.BETWEEN_OWN_ACCOUNTS if len(sides) == 2 else None
            reading.keep(sections[account], movement)
    for account, blocks in balances.items():
        _take_balances(sections[account], blocks)
    reading.sections = list(sections.values())
    # Documents are not filed under accounts, so a fault in one account may belong to any.
    all_add_up = all(section.adds_up for section in reading.sections)
    for section in reading.sections:
        section.consistent = all_add_up
    return reading


def _blocks(text: str, reading: Reading) -> Iterator[_Block]:
    """The sections, and each account that the file's head names as a block of its own."""
    lines = (_split(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(PADDING))
    key = ""
    for line, key, value in lines:
        if key in _ENDS:
            yield _section(_Block(key, line), lines)
        elif key in ("Сумма", _ENDS[_DOCUMENT]):
            raise lacking(line, _DOCUMENT)
        elif key == "РасчСчет" and value:
            yield _Block("", line, {key: (line, value)})
        elif (key, value) == ("Отправитель", OWN_PROGRAM):
            raise Refusal(Cause.OWN_PAYMENT_FILE)
    if key != "КонецФайла":
        reading.remark(0, Cause.NO_END_MARK)


def _split(number: int, line: str) -> tuple[int, str, str]:
    key, _, value = line.partition("=")
    return number, key.strip(PADDING), value.strip(PADDING)


def _section(block: _Block, lines: Iterator[tuple[int, str, str]]) -> _Block:
    for line, key, value in lines:
        if key == _ENDS[block.kind]:
            return block
        if key in (*_ENDS, *_ENDS.values()):
            break
        if block.fields.setdefault(key, (line, value))[1] != value and key == "Сумма":
            raise Refusal(Cause.STATEMENT_TWICE, line=line, value=key)
    raise lacking(block.line, _ENDS[block.kind])


def _account_of(document: _Block, party: str) -> str:
    return document.text(f"{party}Счет", f"{party}РасчСчет")


def _sides(document: _Block, sections: dict[str, Section], above: str) -> dict[str, str]:
    """The accounts decide before the dates do, since some banks fill both dates on every payment."""
    accounts = {OUT: _account_of(document, _PAYER), IN: _account_of(document, _PAYEE)}
    if sides := {direction: account for direction, account in accounts.items() if account in sections}:
        return sides
    dated = [direction for direction, key in _DATE_KEYS.items() if document.text(key)]
    account = next(iter(sections)) if len(sections) == 1 else above
    if len(dated) != 1 or not account:
        raise Refusal(Cause.STATEMENT_DIRECTION, line=document.line)
    return {dated[0]: account}


def _movement(document: _Block, direction: str, account: str) -> Movement:
    other = _PAYER if direction == IN else _PAYEE
    lines = filter(None, (document.text(f"НазначениеПлатежа{number}") for number in range(1, 7)))
    return Movement(
        line=document.line,
        date=document.day(_DATE_KEYS[direction], *_DATE_KEYS.values(), "Дата"),
        direction=direction,
        amount=document.amount("Сумма"),
        currency=_currency_of(account),
        purpose=document.text("НазначениеПлатежа") or "\n".join(lines),
        number=document.text("Номер"),
        counterparty=document.text(f"{other}1", other),
        counterparty_account=_account_of(document, other),
    )


def _currency_of(account: str) -> str:
    """Digits 6 to 8 of a Russian account are its currency. The rouble's 810 is no longer in ISO 4217."""
    currency = pycountry.currencies.get(numeric=account[5:8]) if len(account) == 20 else None
    return currency.alpha_3 if currency else ROUBLE


def _take_balances(section: Section, blocks: list[_Block]) -> None:
    """A bank may give one block for the period, one for each day, or both."""
    for block in blocks:
        keys = ("НачальныйОстаток", "ВсегоПоступило", "ВсегоСписано", "КонечныйОстаток")
        opening, paid_in, paid_out, closing = map(block.figure, keys)
        if opening is not None and paid_in is not None and paid_out is not None and closing is not None:
            section.consistent &= opening + paid_in - paid_out == closing
        if len(blocks) == 1 and paid_in is not None:
            section.consistent &= paid_in == sum(max(each.signed, 0) for each in section.movements)
    if all(block.text("ДатаНачала") for block in blocks):
        blocks = sorted(blocks, key=lambda block: block.day("ДатаНачала"))
        last = max(reversed(blocks), key=lambda block: block.day("ДатаКонца", "ДатаНачала"))
        section.consistent &= not any(_leave_a_gap(*pair) for pair in pairwise(blocks))
    else:
        last = blocks[-1]
    section.opening, section.closing = blocks[0].figure("НачальныйОстаток"), last.figure("КонечныйОстаток")


def _leave_a_gap(one: _Block, following: _Block) -> bool:
    closing, opening = one.figure("КонечныйОстаток"), following.figure("НачальныйОстаток")
    later = following.day("ДатаНачала") > one.day("ДатаКонца", "ДатаНачала")
    return later and None not in (closing, opening) and closing != opening
