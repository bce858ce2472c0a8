"""What an answer is compared with, and what comes of it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from numexam.grader.verdicts import Status
from numexam.maths.tree import Node
from numexam.messages import Message


class Expected(NamedTuple):
    """A key, and what is needed to read an answer to it."""

    key: Node  # one entry, or Items; the rows of a table may differ in length
    variables: frozenset[str] = frozenset()  # known names beyond the key's own symbols
    domain: Mapping[str, tuple[Fraction, Fraction]] = {}
    words: tuple[str, ...] = ()  # the vocabulary: ("yes", "no"), or ("none", "many") beside a polynomial
    up_to_constant: bool = False
    widen: tuple[Fraction, ...] = ()  # for each entry, a factor on the `digits` tolerance
    start: tuple[Node, ...] = ()  # given values, such as x0, that an answer may repeat before its own
    polynomial_in: frozenset[str] = frozenset()  # even where the key has come out as a constant


class Comparison(NamedTuple):
    status: Status
    read_as: str
    tree: Node | None  # the reading that was marked
    entries: tuple[Node | None, ...]  # aligned with the key's, None where left out; () if the shape differs
    right: tuple[bool, ...]  # for each entry of the key
    slip: str | None = None
    message: Message | None = None  # never holds the key's value
