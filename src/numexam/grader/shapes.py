"""Lines the entries of an answer up with those of its key."""

from dataclasses import dataclass
from itertools import compress

from numexam.maths.reading.entries import Entry
from numexam.maths.reading.layout import Layout, Row, entries
from numexam.maths.reading.tokens import tokenise
from numexam.maths.tree import Items, Node, Numeral


@dataclass(slots=True)
class Alignment:
    slots: list[Entry | None]  # one for each entry of the key
    is_complete: bool


def leaves(key: Node) -> list[Node]:
    """The entries in reading order."""
    return [leaf for item in key.items for leaf in leaves(item)] if isinstance(key, Items) else [key]


def squeezed(key: Node) -> Node:
    """Without brackets around a single item, so that rows and columns are alike."""
    while isinstance(key, Items) and len(key.items) == 1:
        key = key.items[0]
    return key


def items_of(layout: Layout) -> tuple[Layout, ...]:
    while isinstance(layout, Row) and len(layout.items) == 1:
        layout = layout.items[0]
    return layout.items if isinstance(layout, Row) else (layout,)


def align(layout: Layout, key: Node) -> Alignment | None:
    key, size = squeezed(key), len(leaves(key))
    slots = _triangle(layout, key) or _slots(layout, key)
    if slots is None and isinstance(key, Items) and key.items:
        rows = [len(leaves(row)) for row in key.items]
        given = items_of(layout)
        is_flat = all(isinstance(item, Entry) for item in given)
        if is_flat and len(given) == size and len(set(rows)) > 1:
            slots = entries(layout)  # a triangular table, typed in one line
        elif len(entries(layout)) == size == len(rows) and len({len(entries(row)) for row in given}) > 1:
            slots = entries(layout)  # a list that runs over several lines
        elif is_flat and len(given) == rows[0]:
            slots = entries(layout)  # the first row alone
    if slots is None:
        return None
    return Alignment([*slots, *[None] * (size - len(slots))], len(slots) == size)


def _triangle(layout: Layout, key: Node) -> list[Entry] | None:
    """A triangular matrix as it is often written, without its zeros."""
    rows = [row.items for row in key.items if isinstance(row, Items)] if isinstance(key, Items) else []
    size = len(rows)
    if size < 2 or len(typed := entries(layout)) != size * (size + 1) // 2:
        return None
    lengths = [len(entries(row)) for row in items_of(layout)]
    is_lower = lengths == list(range(1, size + 1))
    if not (is_lower or lengths == list(range(size, 0, -1))) or any(len(row) != size for row in rows):
        return None
    omitted = [(j > i if is_lower else j < i) for i in range(size) for j in range(size)]
    if not all(map(_is_zero, compress(leaves(key), omitted))):
        return None
    zero, supply = Entry(tokenise("0", frozenset()), frozenset()), iter(typed)
    return [zero if is_omitted else next(supply) for is_omitted in omitted]


def _is_zero(node: Node) -> bool:
    return isinstance(node, Numeral) and not node.value


def _slots(layout: Layout, key: Node) -> list[Entry] | None:
    """The entries, if they have the key's shape as far as they go."""
    given, key = items_of(layout), squeezed(key)
    if not isinstance(key, Items):
        return [given[0]] if len(given) == 1 and isinstance(given[0], Entry) else None
    if len(given) > len(key.items):
        return None
    found: list[Entry] = []
    for index, (item, wanted) in enumerate(zip(given, key.items, strict=False)):
        slots = _slots(item, wanted)
        if slots is None or (len(slots) < len(leaves(wanted)) and index + 1 < len(given)):
            return None
        found += slots
    return found


def transposed(key: Node) -> Items | None:
    """None unless the key is a matrix of at least two rows and two columns."""
    rows = [row.items for row in key.items if isinstance(row, Items)] if isinstance(key, Items) else []
    if len(rows) < 2 or not isinstance(key, Items) or len(rows) < len(key.items):
        return None
    if len(set(map(len, rows))) > 1 or len(rows[0]) < 2:
        return None
    return Items(tuple(Items(column) for column in zip(*rows, strict=True)))
