"""The first sheet of an XLSX workbook as lines of text cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time

import openpyxl

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.delimited import MAX_CELLS, PADDING, Cells
from registry.reading.encoding import composed

MAX_UNPACKED_MB = 500
SHEET_ROWS = 1_048_576
_EXACT_DIGITS = 15


def read_sheet(content: bytes) -> Iterator[Cells]:
    try:
        yield from _read_sheet(content)
    except Refusal:
        raise
    except Exception as error:  # A damaged file can raise nearly anything inside openpyxl.
        raise Refusal(Cause.BROKEN_WORKBOOK) from error


def _read_sheet(content: bytes) -> Iterator[Cells]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise Refusal(Cause.UNPACKED_TOO_LARGE, limit=MAX_UNPACKED_MB)
    with warnings.catch_warnings(action="ignore"):  # They concern styles.
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    rows = book.worksheets[0].iter_rows(max_row=SHEET_ROWS, max_col=MAX_CELLS, values_only=True)
    for line, row in enumerate(rows, 1):
        if row.count(None) < len(row):
            values = ["" if value is None else _text(value) for value in row]
            if any(values):
                yield Cells(line, values)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, int | float):
        decimals = 0 if value == int(value) else 2
        if abs(value) >= 10 ** (_EXACT_DIGITS - decimals):
            # The spreadsheet has rounded it, and this form is refused as damaged.
            return f"{value:.5E}"
        return str(int(value) if value == int(value) else value)
    return composed(str(value)).strip(PADDING)
