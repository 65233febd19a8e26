"""A register message: a header line, and below it one application a line."""

import re
from dataclasses import dataclass
from itertools import islice

from messages.formats import accounts, clients, limits, orders, tcas
from messages.formats.header import HEADER, TYPE_POSITION
from messages.formats.layout import Layout
from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.delimited import MAX_TITLE_LINES, find_heading
from registry.reading.encoding import decode
from registry.reading.rows import Row, shown
from registry.reading.values import fold

LAYOUTS = {
    layout.kind: layout
    for subject in (clients, tcas, accounts, orders, limits)
    for layout in vars(subject).values()
    if isinstance(layout, Layout)
}
_HEADER_LIKE = re.compile(r"[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{1,4}\t[^\t]+\t[0-9]+")


@dataclass(slots=True)
class Message:
    layout: Layout
    header: Row
    rows: list[Row]


def read_message(name: str, content: bytes) -> Message:
    """Reads the file and checks its form. Raises `Refusal` for a file that gets a denial."""
    heading = find_heading(decode(content), _is_header)
    if heading is None:
        raise Refusal(Cause.NO_HEADER, limit=MAX_TITLE_LINES)
    kind = heading.cells.values[TYPE_POSITION]
    layout = LAYOUTS.get(fold(kind))
    if layout is None:
        raise Refusal(Cause.UNKNOWN_DOCUMENT_TYPE, line=heading.cells.line, value=shown(kind, 40))

    header = HEADER.read(heading.cells)
    if not fold(name).startswith(f"{layout.kind}_"):
        header.warn("", Cause.NAME_PREFIX, expected=f"{layout.kind}_")
    lines = list(islice(heading.rows(layout.bare_quotes_in), layout.max_lines + 1))
    if len(lines) > layout.max_lines:
        header.refuse("count", Cause.TOO_MANY_LINES, limit=layout.max_lines)
        return Message(layout, header, [])
    if header.get("count") not in (None, len(lines)):
        header.refuse("count", Cause.COUNT_DIFFERS, stated=header["count"], found=len(lines))
    return Message(layout, header, [layout.read(cells, heading.separator) for cells in lines])


def _is_header(cells: list[str]) -> bool:
    """A header of an unknown type counts too.

    Otherwise an answer sent back by mistake would pass for the message on its second line.
    """
    if len(cells) <= TYPE_POSITION:
        return False
    day, kind, count = cells[0], cells[TYPE_POSITION], "".join(cells[TYPE_POSITION + 1 :][:1])
    return fold(kind) in LAYOUTS or bool(_HEADER_LIKE.fullmatch(f"{day}\t{kind}\t{count}"))
