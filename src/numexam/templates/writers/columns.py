"""How a table is fitted to the line: which columns wrap, and how far it shrinks."""

from dataclasses import dataclass

from numexam.templates.document import Cell, Math, Table, Text
from numexam.templates.writers.page import LINE_EM, inline_size

PADDING = 0.6  # em, on either side of a cell
_LONG = 24.0  # em; a taller table may break across pages
_NARROWEST_PROSE = 8.0
_WIDE_FORMULA = 16.0


@dataclass(frozen=True, slots=True)
class TableShape:
    """Lengths are in em, before scaling."""

    widths: tuple[float, ...]
    wraps: tuple[bool, ...]
    pitch: float  # from one row to the next
    long: bool

    @property
    def width(self) -> float:
        return sum(self.widths) + 2 * PADDING * len(self.widths)

    @property
    def scale(self) -> float:
        return min(1.0, LINE_EM / self.width)


def table_shape(table: Table) -> TableShape:
    rows = [table.header, *table.rows] if table.header else table.rows
    sizes = [[inline_size(cell.inlines) for cell in row] for row in rows]
    natural = [1.04 * max(width for width, _ in column) for column in zip(*sizes, strict=True)]
    least = (
        [max(map(_least_width, column)) for column in zip(*rows, strict=True)] if _over(natural) > 0 else []
    )
    widths = _narrowed(natural, least) if least else natural
    tallest = max(height for row in sizes[bool(table.header) :] for _, height in row)
    pitch = max(1.4, tallest + 0.45) / (2 if table.style == "staggered" else 1)
    lines = sum(
        max(size[0] // (room + 0.01) for size, room in zip(row, widths, strict=True)) for row in sizes
    )
    wraps = tuple(room < needed for room, needed in zip(widths, natural, strict=True))
    return TableShape(tuple(widths), wraps, pitch, pitch * len(rows) + 1.3 * lines > _LONG)


def _over(widths: list[float]) -> float:
    return sum(widths) + 2 * PADDING * len(widths) - LINE_EM


def _least_width(cell: Cell) -> float:
    whole = 1.04 * inline_size(cell.inlines)[0]
    if not any(isinstance(inline, Text) and " " in inline.text for inline in cell.inlines):
        return whole
    formulas = [inline_size((inline,))[0] for inline in cell.inlines if isinstance(inline, Math)]
    words = [word for inline in cell.inlines if isinstance(inline, Text) for word in inline.text.split()]
    longest = min(_WIDE_FORMULA, 0.55 * max(map(len, words), default=0))
    return min(whole, max(_NARROWEST_PROSE, longest, 1.1 * max(formulas, default=0)))


def _narrowed(natural: list[float], least: list[float]) -> list[float]:
    """Each column gives up the same share of what it can spare."""
    spare = sum(natural) - sum(least)
    share = min(1.0, _over(natural) / spare) if spare > 0.01 else 0
    return [wide - share * (wide - narrow) for wide, narrow in zip(natural, least, strict=True)]
