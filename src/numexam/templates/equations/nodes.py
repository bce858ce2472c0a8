"""The tree of a formula."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

# TeX's classes, which decide the spacing. A sign is a binary operator with nothing on its left.
Role: TypeAlias = Literal["ord", "op", "bin", "sign", "rel", "open", "close", "punct", "inner"]
Style: TypeAlias = Literal["display", "text", "script"]


@dataclass(frozen=True, slots=True)
class _Remembering:
    """Formulas share their small nodes, such as x_0 or 3/2, so each keeps its size and its spellings."""

    known: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Atom(_Remembering):
    text: str
    kind: Literal["letter", "number", "symbol", "name", "text"]
    role: Role = "ord"
    tex: str = ""  # a symbol's command
    font: str = ""  # the command that sets it, without the backslash
    size: int = 0  # 1 to 4 for \big to \Bigg
    limits: bool = False  # scripts go above and below in a display


@dataclass(frozen=True, slots=True)
class Space(_Remembering):
    em: float


@dataclass(frozen=True, slots=True)
class Group(_Remembering):
    items: Row
    role: Role = "ord"
    style: Style | None = None


@dataclass(frozen=True, slots=True)
class Fraction(_Remembering):
    above: Row
    below: Row
    style: Style | None = None
    binomial: bool = False


@dataclass(frozen=True, slots=True)
class Root(_Remembering):
    body: Row
    index: Row = ()


@dataclass(frozen=True, slots=True)
class Scripts(_Remembering):
    base: Node
    below: Row | None = None
    above: Row | None = None
    primes: int = 0
    limits: bool | None = None  # None: as the base has it


@dataclass(frozen=True, slots=True)
class Stack(_Remembering):
    """Small rows over and under a symbol; an arrow stretches to their width."""

    base: Row
    below: Row = ()
    above: Row = ()
    arrow: str = ""  # the command


@dataclass(frozen=True, slots=True)
class Decorated(_Remembering):
    command: str  # an accent, a line, a brace, a box or a phantom
    body: Row


@dataclass(frozen=True, slots=True)
class Fenced(_Remembering):
    left: Atom | None
    body: Row
    right: Atom | None


@dataclass(frozen=True, slots=True)
class Middle(_Remembering):
    bar: Atom


@dataclass(frozen=True, slots=True)
class Grid(_Remembering):
    """A matrix or an array; or, if `paired`, equations whose columns meet right against left."""

    rows: tuple[tuple[Row, ...], ...]
    align: str
    style: Style = "text"
    paired: bool = False
    column_lines: tuple[int, ...] = ()  # 0 is before the first
    row_lines: tuple[int, ...] = ()


Node: TypeAlias = (
    Atom | Space | Group | Fraction | Root | Scripts | Stack | Decorated | Fenced | Middle | Grid
)
Row: TypeAlias = tuple[Node, ...]
NOTHING = Group(())


def remembered(work: Callable[[Node], str]) -> Callable[[Node], str]:
    def recall(node: Node) -> str:
        if (result := node.known.get(work)) is None:
            result = node.known[work] = work(node)
        return result

    return recall


def role_of(node: Node) -> Role:
    if type(node) is Atom or type(node) is Group:  # several times faster than `match`, and called most
        return node.role
    if type(node) is Scripts:
        return role_of(node.base)
    return role_of(node.base[0]) if type(node) is Stack and len(node.base) == 1 else "ord"


def has_limits(node: Scripts, style: Style) -> bool:
    if node.limits is not None:
        return node.limits
    if isinstance(node.base, Decorated):
        return node.base.command.endswith("brace")
    return style == "display" and isinstance(node.base, Atom) and node.base.limits


def smaller(style: Style) -> Style:
    """The style inside a fraction."""
    return "text" if style == "display" else "script"
