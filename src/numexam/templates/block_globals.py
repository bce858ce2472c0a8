"""The functions with which a kind's template makes tables and figures."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from numexam.errors import InputError
from numexam.templates import figures
from numexam.templates.document import Cell, Math, Picture, Table, Text
from numexam.templates.markup import Markup
from numexam.templates.notation import show

Places = Iterable[Sequence[int]]

_DECIMAL = re.compile(r"(-?)(\d+)((?:\.|\{,\})\d+)?")
_BARE_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_PROSE_LETTERS = 12


@dataclass(frozen=True, slots=True)
class Highlighted:
    value: object


class BlockGlobals:
    """A cell is markup, None, a value (set as maths) or `highlight(cell)`. Places count from 0."""

    def __init__(self, markup: Markup) -> None:
        self._markup = markup

    def by_name(self) -> Mapping[str, Callable[..., object]]:
        own = (self.table, self.staggered, self.tableau, self.literal, self.figure)
        return {
            **figures.GLOBALS,
            **{function.__name__: function for function in own},
            "highlight": Highlighted,
        }

    def literal(self, text: object) -> str:
        """A user's text, which is never read as markup."""
        return self._markup.hold(Text(str(text)))

    def figure(self, *marks: object, **options: object) -> str:
        figure = figures.GLOBALS["figure"](*marks, **options)
        assert isinstance(figure, figures.Figure)
        return self._markup.hold(Picture(figure, self._markup.inlines(figure.caption), self._markup.decimal))

    def table(
        self,
        rows: Iterable[Iterable[object]],
        header: Iterable[object] | None = None,
        *,
        align: str | None = None,
        row_headers: bool = False,
        highlight: Places = (),
        lines_after_columns: Iterable[int] = (),
        lines_after_rows: Iterable[int] = (),
    ) -> str:
        """Short rows are filled with empty cells. `highlight` lists (row, column) places.

        `align` has a letter l, c or r a column; without it, numbers line up on their decimal marks.
        `row_headers` draws a line after the first column. The `lines_after_` count from 1.
        """
        cells = [[self._cell(value) for value in row] for row in rows]
        for row, column in highlight:
            cells[row][column] = replace(cells[row][column], highlighted=True)
        table = self._table(cells, header, align, by_columns=not row_headers or header is not None)
        columns = {*lines_after_columns, *([1] if row_headers else [])}
        return self._markup.hold(
            replace(
                table, lines_after_columns=tuple(sorted(columns)), lines_after_rows=tuple(lines_after_rows)
            )
        )

    def staggered(
        self,
        columns: Iterable[Iterable[object]],
        header: Iterable[object] | None = None,
        *,
        highlight: Literal["top", "bottom"] | Places | None = None,
    ) -> str:
        """A difference table: each shorter column stands between the entries of the longer ones.

        `highlight` is the "top" or "bottom" edge, from the last full column on, or (column, entry) places.
        """
        cells = [[self._cell(value) for value in column] for column in columns]
        longest = max(map(len, cells))
        full = max(j for j, column in enumerate(cells) if len(column) == longest)
        if highlight in ("top", "bottom"):
            highlight = [(j, 0 if highlight == "top" else -1) for j in range(full, len(cells)) if cells[j]]
        assert not isinstance(highlight, str)
        for j, i in highlight or ():
            cells[j][i] = replace(cells[j][i], highlighted=True)
        rows = [[Cell()] * len(cells) for _ in range(2 * longest - 1)]
        for j, column in enumerate(cells):
            for i, cell in enumerate(column):
                rows[2 * i + longest - len(column)][j] = cell
        return self._markup.hold(replace(self._table(rows, header), style="staggered"))

    def tableau(
        self, c: Iterable[object], A: Iterable[Iterable[object]], weights: Iterable[object], *more: object
    ) -> str:
        """A Butcher tableau. `weights` is one row or several; an explicit method's upper zeros are blank."""
        matrix = [list(row) for row in A]
        if all(value is None or value == 0 for i, row in enumerate(matrix) for value in row[i:]):
            matrix = [row[:i] for i, row in enumerate(matrix)]
        below = list(weights)
        if not isinstance(below[0], list | tuple):
            below = [below]
        rows = [[node, *row] for node, row in zip(c, matrix, strict=True)]
        rows += [[None, *row] for row in (*below, *more) if isinstance(row, list | tuple)]
        cells = [[self._cell(value) for value in row] for row in rows]
        table = self._table(cells, None, by_columns=False)
        return self._markup.hold(
            replace(table, style="open", lines_after_columns=(1,), lines_after_rows=(len(matrix),))
        )

    def _cell(self, value: object) -> Cell:
        if value is None:
            return Cell()
        if isinstance(value, Highlighted):
            return replace(self._cell(value.value), highlighted=True)
        if isinstance(value, str) and not _BARE_NUMBER.fullmatch(value):
            return Cell(self._markup.inlines(value))
        return Cell((Math(self._markup.formula(value if isinstance(value, str) else show(value))),))

    def _table(
        self,
        rows: list[list[Cell]],
        header: Iterable[object] | None,
        align: str | None = None,
        by_columns: bool = True,
    ) -> Table:
        heads = [self._cell(value) for value in header or ()]
        count = max(map(len, [heads, *rows]))
        if not rows or not count:
            raise InputError("A table needs at least one cell.")
        if align is not None and (len(align) != count or set(align) - set("lcr")):
            raise InputError(f"A table of {count} columns needs {count} letters l, c or r, not '{align}'.")
        columns = list(zip(*(row + [Cell()] * (count - len(row)) for row in rows), strict=True))
        if align is None:
            align = "".join("l" if any(map(_is_prose, column)) else "c" for column in columns)
            columns = [_on_decimal_marks(column) for column in columns] if by_columns else columns
        padded_heads = (*heads, *[Cell()] * (count - len(heads))) if heads else ()
        return Table(tuple(zip(*columns, strict=True)), align, padded_heads)


def _is_prose(cell: Cell) -> bool:
    return sum(len(inline.text) for inline in cell.inlines if isinstance(inline, Text)) > _PROSE_LETTERS


def _on_decimal_marks(column: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """A column of plain numbers, padded to equal width on both sides of the mark."""
    numbers = {}
    for i, cell in enumerate(column):
        match cell.inlines:
            case (Math(latex),) if found := _DECIMAL.fullmatch(latex):
                numbers[i] = (found[1], found[2], (found[3] or "").replace("{,}", ","))
            case (Math(latex),) if "dots" not in latex:
                return column
    if not numbers:
        return column
    left = max((sign + "0" * len(whole) for sign, whole, _ in numbers.values()), key=_figure_width)
    right = max(len(tail) for _, _, tail in numbers.values())
    padded = list(column)
    for i, (sign, whole, tail) in numbers.items():
        missing = _figure_width(left) - _figure_width(sign + whole)
        after = 0.5 * (right - len(tail)) - (0.22 if right and not tail else 0)
        latex = _blank(missing) + sign + whole + tail.replace(",", "{,}") + _blank(after)
        padded[i] = replace(column[i], inlines=(Math(latex),))
    return tuple(padded)


def _figure_width(number: str) -> float:
    return 0.5 * len(number) + 0.28 * number.startswith("-")


def _blank(em: float) -> str:
    """Nearly `em` of space."""
    halves, eighteenths = divmod(round(18 * em), 9)
    return (
        r"\enspace " * halves + ("", "", r"\,", r"\,", r"\:", r"\;", r"\,\,", r"\,\:", r"\:\:")[eighteenths]
    )
