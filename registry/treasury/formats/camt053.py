"""camt.053, ISO 20022's statement, in versions 02 to 08."""

from dataclasses import replace
from datetime import date
from xml.etree.ElementTree import Element

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.xml import line_of, read_xml, text_at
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

_DIRECTIONS = {"CRDT": IN, "DBIT": OUT}


def read(content: bytes) -> Reading:
    statements = read_xml(content).findall(".//BkToCstmrStmt/Stmt")
    if not statements:
        raise Refusal(Cause.NOT_A_STATEMENT)
    reading = Reading("camt053")
    for statement in statements:
        section = Section(line_of(statement), _account(statement, "Acct"))
        if not section.account:
            raise lacking(section.line, "Acct/Id")
        for entry in statement.iterfind("Ntry"):
            status = text_at(entry, "Sts", "Sts/Cd", "Sts/Prtry")
            if not status:
                raise lacking(line_of(entry), "Sts")
            if status != "BOOK":
                reading.remark(line_of(entry), Cause.NOT_BOOKED)
                continue
            for movement in _movements(entry):
                reading.keep(section, movement)
        currencies = {movement.currency for movement in section.movements}
        section.opening = _balance(statement, ("OPBD", "PRCD"), currencies)
        section.closing = _balance(statement, ("CLBD",), currencies)
        section.consistent = len(currencies) <= 1
        reading.sections.append(section)
    return reading


def _balance(statement: Element, codes: tuple[str, ...], currencies: set[str]) -> int | None:
    for balance in statement.iterfind("Bal"):
        if text_at(balance, "Tp/CdOrPrtry/Cd") in codes:
            amount, currency = _amount(balance, "Amt")
            currencies.add(currency)
            return amount if _direction(balance) == IN else -amount
    return None


def _movements(entry: Element) -> list[Movement]:
    """One for each of its transactions, if their amounts add up to the entry's."""
    amount, currency = _amount(entry, "Amt")
    whole = Movement(
        line=line_of(entry),
        date=_day(entry),
        direction=_direction(entry),
        amount=amount,
        currency=currency,
        purpose=text_at(entry, "AddtlNtryInf"),
        bank_reference=text_at(entry, "AcctSvcrRef"),
        doubt=Cause.REVERSAL if text_at(entry, "RvslInd") in ("true", "1") else None,
    )
    transactions = entry.findall("NtryDtls/TxDtls")
    if len(transactions) <= 1:
        return [_described(whole, transactions[0]) if transactions else whole]
    parts = []
    for transaction in transactions:
        path = next(
            (path for path in ("Amt", "AmtDtls/TxAmt/Amt") if transaction.find(path) is not None), None
        )
        if path:
            amount, currency = _amount(transaction, path)
            direction = _DIRECTIONS.get(text_at(transaction, "CdtDbtInd"), whole.direction)
            part = replace(
                whole, line=line_of(transaction), amount=amount, currency=currency, direction=direction
            )
            parts.append(_described(part, transaction))
    alike = [part for part in parts if part.currency == whole.currency]
    if len(alike) == len(transactions) and sum(part.signed for part in parts) == whole.signed:
        return parts
    purposes = "\n".join(_described(whole, transaction).purpose for transaction in transactions)
    return [replace(whole, purpose=purposes, doubt=Cause.BATCH_NOT_ITEMISED)]


def _described(movement: Movement, transaction: Element) -> Movement:
    other = "RltdPties/Dbtr" if movement.direction == IN else "RltdPties/Cdtr"
    lines = [text_at(line, ".") for line in transaction.iterfind("RmtInf/Ustrd")]
    structured = text_at(transaction, "RmtInf/Strd/AddtlRmtInf", "RmtInf/Strd/CdtrRefInf/Ref", "AddtlTxInf")
    given = (text_at(transaction, f"Refs/{name}") for name in ("EndToEndId", "InstrId"))
    # A bank may overwrite either with a reference of its own. The house's are plain numbers.
    numbers = sorted(given, key=lambda number: not number.isdigit())
    return replace(
        movement,
        purpose="\n".join(lines) or structured or movement.purpose,
        number=next((number for number in numbers if number not in ("", "NOTPROVIDED")), ""),
        bank_reference=text_at(transaction, "Refs/AcctSvcrRef") or movement.bank_reference,
        counterparty=text_at(transaction, f"{other}/Nm", f"{other}/Pty/Nm"),
        counterparty_account=_account(transaction, f"{other}Acct"),
    )


def _account(element: Element, path: str) -> str:
    return text_at(element, f"{path}/Id/IBAN", f"{path}/Id/Othr/Id")


def _amount(element: Element, path: str) -> tuple[int, str]:
    found = element.find(path)
    if found is None or not found.get("Ccy"):
        raise lacking(line_of(element), f"{path} Ccy")
    text = text_at(found, ".")
    return bank_amount(text, line_of(found), padded="." in text), currency_code(found.attrib["Ccy"])


def _direction(element: Element) -> str:
    if direction := _DIRECTIONS.get(text_at(element, "CdtDbtInd")):
        return direction
    raise lacking(line_of(element), "CdtDbtInd")


def _day(entry: Element) -> date:
    text = text_at(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm")
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        raise bad_date(line_of(entry), text) from None
