"""A document that is one application, with a field a line: `ИНН=0123456789`."""

import dataclasses
from collections.abc import Callable, Mapping

from django_stubs_ext import StrOrPromise

from messages.formats.layout import Layout
from registry.causes import Cause
from registry.faults import Fault
from registry.reading.delimited import PADDING, Cells, Heading
from registry.reading.rows import Field, Row, shown
from registry.reading.values import fold

_MAX_LINES = 100


class KeyedLayout(Layout):
    def __init__(
        self,
        kind: str,
        title: StrOrPromise,
        fields: Mapping[str, Field],
        check: Callable[[Row], None],
        foresee: Callable[[Row], None],
    ) -> None:
        super().__init__(kind, title, *fields.values(), check=check, max_lines=_MAX_LINES)
        self.foresee = foresee
        self.labels = list(fields)
        self._by_key = {_key(key): field.name for key, field in fields.items()}

    def read_lines(self, heading: Heading, lines: list[Cells]) -> list[Row]:
        texts: dict[str, str] = {}
        places: dict[str, int] = {}
        faults = []
        for cells in lines:
            key, equals, value = (part.strip(PADDING) for part in self._pair(heading, cells).partition("="))
            name = self._by_key.get(_key(key))
            if not equals:
                faults.append(Fault(Cause.NOT_KEY_AND_VALUE, line=cells.line))
            elif name is None:
                faults.append(Fault(Cause.UNKNOWN_KEY, details={"value": shown(key, 40)}, line=cells.line))
            elif texts.setdefault(name, value) != value:
                faults.append(Fault(Cause.KEY_TWICE, name, line=cells.line))
            else:
                places.setdefault(name, cells.line)
        first = lines[0].line if lines else heading.cells.line + 1
        row = self.read(Cells(first, [texts.get(field.name, "") for field in self.fields]))
        row.faults += faults
        row.values["places"] = places
        return [row]

    def labelled_faults(self, row: Row) -> list[Fault]:
        return [self._placed(fault, row) for fault in super().labelled_faults(row)]

    def _pair(self, heading: Heading, cells: Cells) -> str:
        """A spreadsheet may have the field and its value in columns of their own."""
        first, *rest = [cell for cell in cells.values if cell not in ("", "=")] or [""]
        if len(rest) <= 1 and _key(key := first.removesuffix("=")) in self._by_key:
            return f"{key}={''.join(rest)}"
        return _whole(heading, cells)

    def _placed(self, fault: Fault, row: Row) -> Fault:
        if not fault.field:
            return fault
        position = int(fault.field) - 1
        line = fault.line or row["places"].get(self.fields[position].name, 0)
        return dataclasses.replace(fault, field=self.labels[position], line=line)


def _key(text: str) -> str:
    return fold(text.upper().replace("Ё", "Е")).replace(" ", "")


def _whole(heading: Heading, cells: Cells) -> str:
    """An address has commas, which only a spreadsheet would think of quoting."""
    if not any(cells.values[1:]):
        return cells.values[0]
    position = cells.line - heading.cells.line - 1
    return heading.body.split("\n", position + 1)[position].strip(PADDING + heading.separator)
