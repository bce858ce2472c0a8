"""The shape of an answer: entries in rows, which may be nested."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from numexam.maths.reading.entries import Entry


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple[Layout, ...]
    is_set: bool = False


Layout: TypeAlias = Entry | Row


def entries(layout: Layout) -> list[Entry]:
    if isinstance(layout, Entry):
        return [layout]
    return [entry for item in layout.items for entry in entries(item)]


def transposed(row: Row) -> Row:
    while len(row.items) == 1 and isinstance(row.items[0], Row):
        row = row.items[0]
    rows = [item.items for item in row.items if isinstance(item, Row)]
    if len(rows) < len(row.items) or len(set(map(len, rows))) != 1:
        return row
    return Row(tuple(Row(column) for column in zip(*rows, strict=True)))
