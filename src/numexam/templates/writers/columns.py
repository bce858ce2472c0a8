"""How a table is fitted to the line: which columns wrap, how far it shrinks, and where it is cut."""

from dataclasses import dataclass, replace

from numexam.templates.document import Cell, Math, Table, Text
from numexam.templates.equations.cutting import SMALLEST_SCALE, even_runs
from numexam.templates.writers.page import LINE_EM, inline_size

PADDING = 0.6  # em, on either side of a cell
_LONG = 24.0  # em; a taller table may break across pages
_NARROWEST_PROSE = 8.0
_GRID_CELL = 1.7  # wide enough to write a score in
_WIDE_FORMULA = 16.0


@dataclass(frozen=True, slots=True)
class TableShape:
    """Lengths are in em, before scaling."""

    widths: tuple[float, ...]
    wraps: tuple[bool, ...]
    pitch: float  # from one row to the next
    head_pitch: float
    long: bool

    fixed: bool  # the widths are set, not left to the engine

    @property
    def width(self) -> float:
        return sum(self.widths) + 2 * PADDING * len(self.widths)

    @property
    def scale(self) -> float:
        return min(1.0, LINE_EM / self.width)


def strips(table: Table) -> list[tuple[Table, TableShape]]:
    """The table, or strips of it if it would shrink too far. Each repeats a column that names the rows."""
    shape = _shape(table)
    if shape.scale >= SMALLEST_SCALE or len(table.align) == 1:
        return [(table, shape)]
    widths = [width + 2 * PADDING for width in shape.widths]
    named = int(bool(table.header or 1 in table.lines_after_columns) and widths[0] < LINE_EM / 4)
    runs = even_runs(widths[named:], LINE_EM - sum(widths[:named]))
    cut = [_with_columns(table, [*range(named), *(j + named for j in run)]) for run in runs]
    return [(strip, _shape(strip)) for strip in cut]


def _with_columns(table: Table, kept: list[int]) -> Table:
    return replace(
        table,
        rows=tuple(tuple(row[j] for j in kept) for row in table.rows),
        align="".join(table.align[j] for j in kept),
        header=tuple(table.header[j] for j in kept) if table.header else (),
        lines_after_columns=tuple(
            i for i, j in enumerate(kept[:-1], 1) if j + 1 in table.lines_after_columns
        ),
    )


def _shape(table: Table) -> TableShape:
    rows = [table.header, *table.rows] if table.header else table.rows
    sizes = [[inline_size(cell.inlines) for cell in row] for row in rows]
    natural = [1.04 * max(width for width, _ in column) for column in zip(*sizes, strict=True)]
    if table.style == "grid":
        natural = [max(width, _GRID_CELL) for width in natural]
    least = (
        [max(map(_least_width, column)) for column in zip(*rows, strict=True)] if _over(natural) > 0 else []
    )
    widths = _narrowed(natural, least) if least else natural
    tallest = max(height for row in sizes[bool(table.header) :] for _, height in row)
    pitch = max(1.8 if table.style == "grid" else 1.4, tallest + 0.45) / (
        2 if table.style == "staggered" else 1
    )
    lines = sum(
        max(size[0] // (room + 0.01) for size, room in zip(row, widths, strict=True)) for row in sizes
    )
    wraps = tuple(room < needed for room, needed in zip(widths, natural, strict=True))
    long = pitch * len(rows) + 1.3 * lines > _LONG  # LaTeX would need a second run to measure its columns
    head_pitch = max(height for _, height in sizes[0]) + 0.6
    return TableShape(tuple(widths), wraps, pitch, head_pitch, long, fixed=long or table.style == "grid")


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
