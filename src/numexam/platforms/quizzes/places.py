"""Where the entries of an answer stand, and how many boxes hide their number."""

import re
from itertools import product

from numexam.grader.values import Entry, Value, entries
from numexam.templates.document import Inlines, Math, Text

Place = tuple[int, int]

_NAME = re.compile(r"(?:[^,;({\\]|\\.|\([^()]*\)|\{(?:[^{}]|\{[^{}]*\})*\})+")


def is_nested(value: Value) -> bool:
    return isinstance(value, tuple) and isinstance(value[0], tuple)


def cells_of(value: Value) -> dict[Place, Entry]:
    """A vector is a column."""
    rows = value if isinstance(value, tuple) else (value,)
    return {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(entries(row))}


def room(needed: int, step: int) -> int:
    """The next multiple of `step`, so always more than is needed."""
    return (needed // step + 1) * step


def padded(key: Value) -> list[Place]:
    """With spare rows, and for a square matrix with spare columns too."""
    height, width = (1 + max(indices) for indices in zip(*cells_of(key), strict=True))
    if is_nested(key) and height == width:
        return list(product(range(room(height, 4)), range(room(width, 4))))
    return list(product(range(room(height, 8)), range(width)))


def names_in(label: Inlines) -> list[str]:
    """The names in a label such as `$x_1, x_2$:`."""
    match label:
        case (Math(names), Text(":")) if "dots" not in names:
            return [name.strip() for name in _NAME.findall(names)]
    return []
