"""Matrices, brackets and fractions that no line or page can hold, cut into pieces that fit."""

from collections.abc import Sequence
from dataclasses import replace

from numexam.templates.equations.metrics import COLUMN_GAP, height, row_pitch, width
from numexam.templates.equations.nodes import (
    Atom,
    Fenced,
    Fraction,
    Grid,
    Group,
    Middle,
    Node,
    Root,
    Row,
    Scripts,
    Space,
)
from numexam.templates.equations.symbols import SYMBOLS

SMALLEST_SCALE = 0.7  # what would have to shrink further is cut
_TALLEST = 40.0  # em
_AROUND_A_TILE = 8.0  # em, for a name, a bracket and the dots
_OPEN, _CLOSE = SYMBOLS["("], SYMBOLS[")"]


def even_runs(sizes: Sequence[float], room: float) -> list[range]:
    """As few runs of neighbours as fit the room, none much longer than the others."""

    def runs(limit: float) -> list[range]:
        starts, used = [0], 0.0
        for i, size in enumerate(sizes):
            if used and used + size > limit:
                starts.append(i)
                used = 0.0
            used += size
        return [range(*ends) for ends in zip(starts, [*starts[1:], len(sizes)], strict=True)]

    fewest = len(runs(room))
    return next(cut for share in (0.6, 0.7, 0.8, 0.9, 1) if len(cut := runs(share * room)) == fewest)


def tiles(node: Node, room: float) -> Row:
    """A matrix that is too large, as tiles to be read in turn. Dots show where it goes on."""
    match node:
        case Fenced(left, (Grid() as grid,), right):
            pass
        case Grid():
            left, grid, right = None, node, None
        case _:
            return (node,)
    too_wide = len(grid.rows) > 1 and width((node,)) > room / SMALLEST_SCALE
    pitch = row_pitch(grid)
    if not too_wide and pitch * len(grid.rows) <= _TALLEST:
        return (node,)
    widths = [
        max(width(cell, grid.style) for cell in cells) + COLUMN_GAP for cells in zip(*grid.rows, strict=True)
    ]
    strips = (
        even_runs(widths, room - _AROUND_A_TILE) if too_wide and not grid.paired else [range(len(widths))]
    )
    return tuple(
        Fenced(
            None if columns[0] else left,
            (_tile(grid, rows, columns),),
            right if columns is strips[-1] else None,
        )
        for rows in even_runs([pitch] * len(grid.rows), _TALLEST - 4)
        for columns in strips
    )


def _tile(grid: Grid, rows: range, columns: range) -> Grid:
    before, after = int(columns[0] > 0), int(columns.stop < len(grid.align))
    above, below = int(rows[0] > 0), int(rows.stop < len(grid.rows))
    across, down = ((SYMBOLS[r"\cdots"],),), ((SYMBOLS[r"\vdots"],),)
    cells = [across * before + grid.rows[i][columns.start : columns.stop] + across * after for i in rows]
    dots = [((),) * before + down * len(columns) + ((),) * after]
    return replace(
        grid,
        rows=(*dots * above, *cells, *dots * below),
        align="c" * before + grid.align[columns.start : columns.stop] + "c" * after,
        column_lines=tuple(j - columns.start + before for j in grid.column_lines if j in columns),
        row_lines=tuple(i - rows.start + above for i in grid.row_lines if i in rows),
    )


def opened(row: Row, room: float) -> Row:
    """The row with its widest unbreakable nodes rewritten so that they can span lines."""
    return tuple(part for node in row for part in _opened(node, room))


def _opened(node: Node, room: float) -> Row:
    wide = width((node,))
    if wide <= room / 2:
        return (node,)
    match node:
        case Fenced():
            return _in_fixed_brackets(node)
        case Group(items, style=None):
            return items
        case Scripts(base=Fenced() as base):
            *first, last = _in_fixed_brackets(base)
            return (*first, replace(node, base=last))
        case Fraction(above, below, binomial=False) if wide > room / SMALLEST_SCALE:
            return (*_bracketed(above), replace(SYMBOLS["/"], role="bin"), *_bracketed(below))
        case Root(body, index) if wide > room / SMALLEST_SCALE:
            power = (Atom("1", "number"), SYMBOLS["/"], *(index or (Atom("2", "number"),)))
            return (Scripts(Fenced(_OPEN, body, _CLOSE), above=power),)
    return (node,)


def _bracketed(row: Row) -> Row:
    return row if len(row) == 1 and isinstance(row[0], Atom) else (Fenced(_OPEN, row, _CLOSE),)


def _in_fixed_brackets(node: Fenced) -> Row:
    """Brackets that grow cannot span lines."""
    match node.body:
        case (Grid(rows=(cells,), column_lines=()),):
            body = tuple(part for cell in cells for part in (Space(1.0), *cell))[1:]
        case _:
            body = node.body
    if any(isinstance(part, Middle | Grid) for part in body):
        return (node,)
    size = 1 if height(body) < 1.5 else 3
    left = (replace(node.left, size=size, role="open"),) if node.left else ()
    right = (replace(node.right, size=size, role="close"),) if node.right else ()
    return (*left, *body, *right)
