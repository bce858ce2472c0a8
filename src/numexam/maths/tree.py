"""The syntax tree of typed mathematics. It keeps the form in which something was written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter
from typing import Any, Literal, TypeAlias

CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
TRIGONOMETRIC = (*CIRCULAR, *(name + "h" for name in CIRCULAR))
FUNCTIONS = frozenset(
    {*TRIGONOMETRIC, *("arc" + name for name in TRIGONOMETRIC)}
    | {"exp", "ln", "sqrt", "cbrt", "abs", "sign", "factorial"}
)


@dataclass(frozen=True, slots=True)
class Numeral:
    """A number that is not negative. Typed ones are whole or `decimal`; a key may hold any fraction."""

    value: Fraction
    decimal: bool = False  # written with a decimal mark or an exponent


@dataclass(frozen=True, slots=True)
class Symbol:
    """A variable. Greek letters are spelled out, and subscripts are joined: `lambda`, `y1`."""

    name: str


@dataclass(frozen=True, slots=True)
class Constant:
    name: Literal["pi", "e", "i"]


@dataclass(frozen=True, slots=True)
class Negative:
    operand: Node


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    numerator: Node
    denominator: Node


@dataclass(frozen=True, slots=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Call:
    function: str  # one of FUNCTIONS
    argument: Node


@dataclass(frozen=True, slots=True)
class Word:
    """A choice such as `accept` or `none`, and the values `inf`, `-inf` and `nan`."""

    text: str


@dataclass(frozen=True, slots=True)
class Digits:
    """A bit or hex string: a machine word, or a signed number such as `-10.0(01)` with a repeating block."""

    text: str
    base: int
    machine_word: bool = False


@dataclass(frozen=True, slots=True)
class Items:
    """A list or a set. A matrix or a table is a list of lists."""

    items: tuple[Node, ...]
    is_set: bool = False


Node: TypeAlias = (
    Numeral | Symbol | Constant | Negative | Sum | Product | Quotient | Power | Call | Word | Digits | Items
)


# Every check passes through these, where a `match` on classes would take three times as long.
_CHILDREN: dict[type, Callable[[Any], tuple[Node, ...]]] = {
    Sum: attrgetter("terms"),
    Product: attrgetter("factors"),
    Items: attrgetter("items"),
    Quotient: attrgetter("numerator", "denominator"),
    Power: attrgetter("base", "exponent"),
    Negative: lambda node: (node.operand,),
    Call: lambda node: (node.argument,),
}


def children(node: Node) -> tuple[Node, ...]:
    of = _CHILDREN.get(type(node))
    return of(node) if of else ()


def walk(node: Node) -> Iterator[Node]:
    """The node and everything in it, parents first."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        if of := _CHILDREN.get(type(node)):
            pending += of(node)[::-1]


def symbols(node: Node) -> frozenset[str]:
    names, nodes = [], [node]
    for node in nodes:
        if type(node) is Symbol:
            names.append(node.name)
        elif of := _CHILDREN.get(type(node)):
            nodes += of(node)
    return frozenset(names)


def product_of(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with every node changed, children first."""
    match node:
        case Negative(operand):
            node = Negative(rebuilt(operand, change))
        case Sum(terms):
            node = Sum(tuple([rebuilt(term, change) for term in terms]))
        case Product(factors):
            node = Product(tuple([rebuilt(factor, change) for factor in factors]))
        case Quotient(numerator, denominator):
            node = Quotient(rebuilt(numerator, change), rebuilt(denominator, change))
        case Power(base, exponent):
            node = Power(rebuilt(base, change), rebuilt(exponent, change))
        case Call(function, argument):
            node = Call(function, rebuilt(argument, change))
        case Items(items, is_set):
            node = Items(tuple([rebuilt(item, change) for item in items]), is_set)
    return change(node)
