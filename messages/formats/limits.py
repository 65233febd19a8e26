"""QUANTITY_26, REPO_LIMIT and CPID_REGISTER."""

import re

from django.utils.translation import gettext_lazy as _
from stdnum import isin

from messages.formats.layout import ADD_OR_DELETE, RESULT, SENDER, Layout
from registry.causes import Cause
from registry.faults import Refusal
from registry.reading import money, values
from registry.reading.rows import Field, Row
from registry.tcas import fields as tca


def _isin(text: str) -> str:
    code = values.fold(text)
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", code):
        raise Refusal(Cause.BAD_ISIN)
    return code


def _quantity(text: str) -> int:
    hundredths = money.read_amount(text)
    if hundredths % 100:
        raise Refusal(Cause.NOT_WHOLE)
    return hundredths


def _check_isin(row: Row) -> None:
    if (code := row.get("asset")) and isin.calc_check_digit(code[:-1]) != code[-1]:
        row.doubt("asset", Cause.ISIN_CHECK_DIGIT)


QUANTITY_26 = Layout(
    "QUANTITY_26",
    _("Limits of money"),
    tca.NAMED,
    money.CURRENCY.but(name="asset", read=values.one_of("RUB", "USD", "HKD")),
    money.AMOUNT.but(read=money.read_amount),
    RESULT,
)

REPO_LIMIT = Layout(
    "REPO_LIMIT",
    _("Limits of securities"),
    tca.NAMED,
    Field("asset", "ISIN", _isin),
    Field("amount", _("Quantity"), _quantity),
    RESULT,
    check=_check_isin,
)

CPID_REGISTER = Layout(
    "CPID_REGISTER",
    _("External identifiers"),
    SENDER,
    tca.NAMED,
    Field("identifier", _("Identifier"), values.latin(12)),
    Field("venue", _("Venue"), values.one_of("1000", "1010")),
    ADD_OR_DELETE,
    RESULT,
)
