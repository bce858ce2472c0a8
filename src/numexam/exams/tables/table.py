"""A table that has been read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numexam.exams.notices import Notice
from numexam.exams.tables.cells import visible_damage


class Line(NamedTuple):
    """A row as its file has it, before the header is known."""

    number: int
    cells: list[str]
    damage: Mapping[int, str] | None = None


@dataclass(slots=True)
class Row:
    """Cells go by their column's name or position. A column that the table lacks gives ''."""

    line: int
    cells: Sequence[str]
    columns: Mapping[str, int]
    known_damage: Mapping[int, str] | None = None

    def __getitem__(self, column: str | int) -> str:
        index = self.columns.get(column, -1) if isinstance(column, str) else column
        return self.cells[index] if 0 <= index < len(self.cells) else ""

    def damage(self, column: str | int) -> str | None:
        """Why the cell may not be what was typed, if there is a reason to think so."""
        index = self.columns.get(column, -1) if isinstance(column, str) else column
        return (self.known_damage and self.known_damage.get(index)) or visible_damage(self[index])


@dataclass(frozen=True, slots=True)
class Table:
    source: str  # the file, and the sheet if the workbook has several
    header: Sequence[str]
    columns: Mapping[str, int]  # the position of each of the caller's columns that is there
    rows: Sequence[Row]
    notices: Sequence[Notice] = ()
    unit: str = "line"

    def place(self, row: Row) -> str:
        return f"{self.source}, {self.unit} {row.line}"
