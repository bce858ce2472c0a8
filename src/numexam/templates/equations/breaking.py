"""Displays that are too wide, broken where a person would break them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from numexam.templates.equations.cutting import even_runs, opened, tiles
from numexam.templates.equations.metrics import THICK, height, width
from numexam.templates.equations.nodes import NOTHING, Atom, Grid, Row, Space, role_of
from numexam.templates.equations.parser import Rows, parse_display, parse_inline


class Piece(NamedTuple):
    """A formula in a writer's language, and its estimated width in em."""

    source: str
    width: float


Lines = list[tuple[Row, ...]]
Rule = Callable[[Row, int, int], bool]  # may a line start at this place, at this depth of brackets?

_TALLEST = 22.0  # em; a page can break between the pieces of a taller display
_INDENT = (Space(1.0), NOTHING)
_LONGEST_LEFT = 0.45  # of the line; a longer left side gets lines of its own


def display_pieces(latex: str, room: float) -> list[Grid]:
    """A display as grids to set one under the other. What cannot be broken may stay wider than `room`."""
    rows = parse_display(latex)
    if r"\begin" in latex and (cut := _around_tiles(rows, room)):
        groups = [group for row in cut for group in _centred(row, room)]
    elif width((whole := _grid(rows),)) <= room:
        pieces = _by_height(list(rows))
        return [whole] if len(pieces) == 1 else list(map(_grid, pieces))
    elif any(len(row) > 1 for row in rows):
        groups = [_aligned([pair for row in rows for pair in _pairs(row)], room)]
    else:
        groups = [group for (row,) in rows for group in _centred(row, room)]
    return [_grid(lines) for group in groups for lines in _by_height(group)]


def inline_pieces(latex: str, room: float) -> list[Row]:
    """A formula in running text, as pieces between which the line may break."""
    row = parse_inline(latex)
    if width(row, "text") <= 0.6 * room:
        return [row]
    first, *rest = (
        piece
        for line in _around_tiles(((row,),), room) or [row]
        for piece in _broken(line, 0.45 * room, _RULES)
    )
    return [first, *((NOTHING, *piece) for piece in rest)]


def _around_tiles(rows: Rows, room: float) -> list[Row]:
    """The rows, with a new one begun for each further tile of a matrix; nothing if no matrix is cut."""
    lines: list[Row] = []
    for cells in rows:
        lines.append(())
        for node in (node for cell in cells for node in cell):
            first, *rest = tiles(node, room)
            lines[-1] += (first,)
            lines += [(tile,) for tile in rest]
    return lines if len(lines) > len(rows) else []


def _grid(rows: Rows | Lines) -> Grid:
    columns = max(map(len, rows))
    padded = tuple(row + ((),) * (columns - len(row)) for row in rows)
    return Grid(padded, ("rl" * columns)[:columns] if columns > 1 else "c", "display", paired=columns > 1)


def _by_height(lines: Lines) -> list[Lines]:
    heights = [max(map(height, line)) + 0.5 for line in lines] if len(lines) > 1 else []
    if sum(heights) <= _TALLEST:
        return [lines]
    pieces = [lines[run.start : run.stop] for run in even_runs(heights, 0.6 * _TALLEST)]
    if any(len(line) != 2 for line in lines):
        return pieces
    left, right = (max(map(width, cells)) for cells in zip(*lines, strict=True))
    return [[_padded(piece[0], left, right), *piece[1:]] for piece in pieces]


def _padded(line: tuple[Row, ...], left: float, right: float) -> tuple[Row, Row]:
    """Pieces are centred one by one, so they line up only if their columns are equally wide."""
    return (Space(left - width(line[0])), *line[0]), (*line[1], Space(right - width(line[1])))


def _pairs(row: tuple[Row, ...]) -> Iterator[tuple[Row, Row]]:
    padded = (*row, ())
    for left, right in zip(padded[::2], padded[1::2], strict=False):
        if left or right:
            yield left, right


def _centred(row: Row, room: float) -> Iterator[Lines]:
    statements = [_trimmed(statement) for statement in _packed(_split(row, _new_statement), room)]
    if all(width(statement) <= room for statement in statements):
        yield [(statement,) for statement in statements]
        return
    sides = []
    for statement in statements:
        left, *rest = _split(statement, _relation)
        sides.append((left, (NOTHING, *statement[len(left) :])) if rest else ((), left))
    yield _aligned(sides, room)


def _aligned(pairs: Sequence[tuple[Row, Row]], room: float) -> Lines:
    margin = max((w for left, _ in pairs if (w := width(left)) <= _LONGEST_LEFT * room), default=0)
    lines: Lines = []
    for left, right in pairs:
        if width(left) > margin:
            lines += [((), line) for line in _wrapped(left, room - margin)]
            left = ()
        for line in _wrapped(right, room - margin):
            lines.append((left, line))
            left = ()
    return [line for line in lines if any(line)]


def _wrapped(row: Row, room: float) -> list[Row]:
    first, *rest = _broken(row, room - 1.3, _RULES)
    return [first, *((NOTHING, *line) if role_of(line[0]) == "rel" else (*_INDENT, *line) for line in rest)]


def _broken(row: Row, room: float, rules: Sequence[Rule]) -> list[Row]:
    if width(row) <= room:
        return [row]
    if not rules:
        looser = opened(row, room)
        return [row] if looser == row else _broken(looser, room, _RULES)
    lines: list[Row] = []
    for packed in _packed(_split(row, rules[0]), room):
        stub = lines.pop() if lines and width(packed) > room > 6 * width(lines[-1]) else ()
        lines += _broken(stub + packed, room, rules[1:])
    return lines


def _split(row: Row, rule: Rule) -> list[Row]:
    depths = list(accumulate((role_of(node) == "open") - (role_of(node) == "close") for node in row))
    start = 2 if row[:1] == (NOTHING,) else 1
    cuts = [i for i in range(start, len(row)) if rule(row, i, depths[i - 1])]
    return [row[i:j] for i, j in pairwise([0, *cuts, len(row)])]


def _packed(segments: Sequence[Row], room: float) -> list[Row]:
    lines, used = [segments[0]], width(segments[0])
    for segment in segments[1:]:
        used += (wide := width(segment)) + THICK
        if used <= room:
            lines[-1] += segment
        else:
            lines.append(segment)
            used = wide
    return lines


def _trimmed(row: Row) -> Row:
    while row and isinstance(row[-1], Space):
        row = row[:-1]
    return row


def _after_quad(row: Row, i: int, depth: int) -> bool:
    before = row[i - 1]
    return isinstance(before, Space) and before.em >= 1 and not isinstance(row[i], Space)


def _new_statement(row: Row, i: int, depth: int) -> bool:
    """As in `a = 1, \\quad b = 2`, where a break at the second = would part b from its value."""
    if depth > 0 or not _after_quad(row, i, depth):
        return False
    start = max((j for j in range(1, i) if _after_quad(row, j, 0)), default=0)
    ends_in_comma = role_of(_trimmed(row[:i])[-1]) == "punct" if _trimmed(row[:i]) else False
    return ends_in_comma or any(role_of(node) == "rel" for node in row[start + 1 : i])


def _relation(row: Row, i: int, depth: int) -> bool:
    return depth <= 0 and role_of(row[i]) == "rel" and role_of(row[i - 1]) != "rel"


def _inner_term(row: Row, i: int, depth: int) -> bool:
    node = row[i]
    return isinstance(node, Atom) and node.role == "bin" and node.text in "+−±∓"


def _term(row: Row, i: int, depth: int) -> bool:
    return depth <= 0 and _inner_term(row, i, depth)


def _list_entry(row: Row, i: int, depth: int) -> bool:
    return _after_quad(row, i, depth) or (depth <= 1 and role_of(row[i - 1]) == "punct")


def _factor(row: Row, i: int, depth: int) -> bool:
    between_brackets = role_of(row[i - 1]) == "close" and role_of(row[i]) == "open"
    return depth <= 0 and (role_of(row[i]) == "bin" or between_brackets)


def _anywhere_between(row: Row, i: int, depth: int) -> bool:
    return (
        role_of(row[i - 1]) == "punct" or role_of(row[i]) in ("bin", "rel") or isinstance(row[i - 1], Space)
    )


_RULES: tuple[Rule, ...] = (
    _new_statement,
    _relation,
    _term,
    _list_entry,
    _factor,
    _inner_term,
    _anywhere_between,
)
