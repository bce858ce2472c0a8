"""Reads typed mathematics: calculator syntax, Python and MATLAB habits, pasted Unicode and LaTeX."""

from collections.abc import Collection
from typing import Literal

from numexam.maths.reading.arrangements import arrangements, lone_entry
from numexam.maths.reading.arranger import Cuts
from numexam.maths.reading.entries import Entry, Value
from numexam.maths.reading.layout import Layout, Row, entries
from numexam.maths.reading.tokens import Commas
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import Items, Node, Word

__all__ = ["Unreadable", "read_expression", "read_value"]


def read_expression(text: str, variables: Collection[str] = ()) -> Node:
    """The usual reading of one expression.

    `variables` guide the splitting of implicit products, and win over the constants e, i and j.
    """
    return _first_reading(text, frozenset(variables), is_single=True)


def read_value(
    text: str, variables: Collection[str] = (), *, decimal: Literal[".", ","] | None = None
) -> Node:
    """As `read_expression`, but a list, a set or a matrix gives Items. A gap in one is `Word("?")`."""
    return _first_reading(text, frozenset(variables), is_single=False, decimal=decimal)


def _first_reading(
    text: str, variables: frozenset[str], is_single: bool, decimal: Literal[".", ","] | None = None
) -> Node:
    if entry := lone_entry(text, variables, decimal):
        return _node(entry.values)
    failure = None
    for arrangement in arrangements(text, variables, decimal, is_list=False):
        layout = arrangement.layout
        try:
            if not is_single:
                return _tree(_spaced_if_bracketed(text, variables, layout))
            if len(found := entries(layout)) != 1:
                raise Unreadable("one-value")
            if arrangement.commas is Commas.GROUP and text.count(",") == 1 and "." not in text:
                raise Unreadable("comma", text.index(","))
            return _node(found[0].values)
        except Unreadable as error:
            if error.message.id == "reading.comma":
                raise
            failure = failure or error
    assert failure is not None
    raise failure


def _spaced_if_bracketed(text: str, variables: frozenset[str], layout: Layout) -> Layout:
    """With no shape to go by, `[1 -2 3]` is read as MATLAB would."""
    if isinstance(layout, Entry) or "," in text or "&" in text:
        return layout
    plain = (Cuts.NOTHING, Cuts.WIDE_SPACES, Cuts.SPACES)
    return [found.layout for found in arrangements(text, variables) if found.cuts in plain][-1]


def _tree(layout: Layout, is_inner: bool = False) -> Node:
    if isinstance(layout, Row):
        return Items(tuple(_tree(item, is_inner=True) for item in layout.items), layout.is_set)
    return Word("?") if is_inner and layout.tokens and layout.text == "?" else _node(layout.values)


def _node(values: tuple[Value, ...]) -> Node:
    if len(values) > 1:
        raise Unreadable("one-value", values[-1].tokens[0].position)
    value = values[0]
    # With no variables to go by, xyz may be a product, but a longer run is still a word.
    if (word := value.prose()) and (value.variables or len(word.text) > 3) and _is_word(word.text, value):
        raise Unreadable("unknown-word", word.position, {"text": word.text})
    return value.node


def _is_word(run: str, value: Value) -> bool:
    strangers = {token.text for token in value.tokens if token.is_stranger and token.value == run}
    return len(strangers - set("xyz")) > (1 if value.variables else 2)
