"""Butcher tableaux of explicit methods. A tableau is exact data, and its order is checked, not declared."""

from collections.abc import Iterator, Sequence, Sized
from dataclasses import dataclass
from functools import cache, cached_property
from math import prod
from typing import TypeAlias

from numexam.errors import InputError, did_you_mean
from numexam.maths.formula import Formula
from numexam.maths.number import Num, product, total
from numexam.solvers.matrices import Matrix, Vector, as_vector, dot, times

Tree: TypeAlias = tuple["Tree", ...]  # a rooted tree is the trees that hang from its root
HIGHEST_ORDER = 8

# The rows of A below the first, then b, then the weights of the embedded method.
_NAMED = {
    "euler": ("", "1"),
    "heun": ("1", "1/2 1/2"),
    "midpoint": ("1/2", "0 1"),
    "ralston": ("2/3", "1/4 3/4"),
    "kutta3": ("1/2; -1 2", "1/6 2/3 1/6"),
    "rk4": ("1/2; 0 1/2; 0 0 1", "1/6 1/3 1/3 1/6"),
    "heun-euler": ("1", "1/2 1/2", "1 0"),
    "midpoint-euler": ("1/2", "0 1", "1 0"),
    "ss32": (
        "1/2; -1 2; 1/6 2/3 1/6",
        "1/6 2/3 1/6 0",
        "(22-sqrt(82))/72 (14+sqrt(82))/36 (sqrt(82)-4)/144 (16-sqrt(82))/48",
    ),
    "bogacki-shampine": ("1/2; 0 3/4; 2/9 1/3 4/9", "2/9 1/3 4/9 0", "7/24 1/4 1/3 1/8"),
    "fehlberg": (
        """1/4; 3/32 9/32; 1932/2197 -7200/2197 7296/2197; 439/216 -8 3680/513 -845/4104;
        -8/27 2 -3544/2565 1859/4104 -11/40""",
        "16/135 0 6656/12825 28561/56430 -9/50 2/55",
        "25/216 0 1408/2565 2197/4104 -1/5 0",
    ),
    "dormand-prince": (
        """1/5; 3/40 9/40; 44/45 -56/15 32/9; 19372/6561 -25360/2187 64448/6561 -212/729;
        9017/3168 -355/33 46732/5247 49/176 -5103/18656; 35/384 0 500/1113 125/192 -2187/6784 11/84""",
        "35/384 0 500/1113 125/192 -2187/6784 11/84 0",
        "5179/57600 0 7571/16695 393/640 -92097/339200 187/2100 1/40",
    ),
}
NAMES = tuple(_NAMED)


@dataclass(frozen=True)
class Tableau:
    A: Matrix  # square, and zero from the diagonal up
    b: Vector
    c: Vector
    b_hat: Vector | None = None  # of the embedded method, which has the lower order
    name: str | None = None

    @property
    def size(self) -> int:
        return len(self.b)

    @cached_property
    def order(self) -> int:
        return order_of(self.A, self.b, self.c)

    @cached_property
    def embedded_order(self) -> int | None:
        return None if self.b_hat is None else order_of(self.A, self.b_hat, self.c)

    def as_json(self) -> object:
        return self.name or {"A": self.A, "b": self.b, "c": self.c, "b_hat": self.b_hat}


def check_shape(A: Sequence[Sized], b: Sized, c: Sized | None, b_hat: Sized | None) -> None:
    size = len(b)
    for label, listed in [("A", A), ("c", c), ("b_hat", b_hat)]:
        if listed is not None and len(listed) != size:
            raise InputError(f"b has {size} entries, so {label} must have {size} too, not {len(listed)}.")
    for i, row in enumerate(A):
        if not i <= len(row) <= size:
            raise InputError(f"row {i + 1} of A must have {size} entries, not {len(row)}.")


def explicit_tableau(
    A: Matrix, b: Vector, c: Vector | None = None, b_hat: Vector | None = None, name: str | None = None
) -> Tableau:
    """A checked tableau. Rows of A may stop at the diagonal. Raises InputError."""
    size = len(b)
    check_shape(A, b, c, b_hat)
    for i, row in enumerate(A):
        if any(row[i:]):
            raise InputError(
                f"row {i + 1} of A is not zero from the diagonal on; the method must be explicit."
            )
    sums = tuple(total(row).as_given() for row in A)
    for i, (node, row_sum) in enumerate(zip(c or sums, sums, strict=True), start=1):
        if node != row_sum:
            raise InputError(
                f"the tableau is inconsistent: c{i} is {node}, but row {i} of A sums to {row_sum}."
            )
    for label, weights in [("b", b), ("b_hat", b_hat)]:
        if weights is not None and total(weights) != 1:
            raise InputError(
                f"the tableau is inconsistent: the weights {label} sum to {total(weights)}, not to 1."
            )
    square = tuple(row + as_vector([0] * (size - len(row))) for row in A)
    if b_hat is not None and order_of(square, b_hat) > order_of(square, b):
        b, b_hat = b_hat, b
    return Tableau(square, b, c or sums, b_hat, name)


@cache
def named_tableau(name: str) -> Tableau:
    if name not in _NAMED:
        raise InputError(f"there is no tableau '{name}'.{did_you_mean(name, _NAMED)}")

    def numbers(text: str) -> Vector:
        return tuple(Formula(entry)().as_given() for entry in text.split())

    rows, b, *embedded = _NAMED[name]
    A = ((), *(numbers(row) for row in rows.split(";") if row))
    return explicit_tableau(A, numbers(b), b_hat=numbers(embedded[0]) if embedded else None, name=name)


@cache
def rooted_trees(order: int) -> tuple[Tree, ...]:
    """The trees with that many vertices: one for each condition of that order, the bushiest first."""

    def grown(tree: Tree) -> Iterator[Tree]:
        yield tuple(sorted((*tree, ())))
        for i, branch in enumerate(tree):
            yield from (tuple(sorted((*tree[:i], longer, *tree[i + 1 :]))) for longer in grown(branch))

    if order == 1:
        return ((),)
    return tuple(dict.fromkeys(larger for tree in rooted_trees(order - 1) for larger in grown(tree)))


def density(tree: Tree) -> int:
    """A tree's condition is that its elementary weight equals 1/density."""
    return vertices(tree) * prod(map(density, tree))


def vertices(tree: Tree) -> int:
    return 1 + sum(map(vertices, tree))


def elementary_weight(tree: Tree, A: Matrix, b: Vector, c: Vector) -> Num:
    """The left side of a tree's condition: Σb, Σbc, Σbc², ΣbAc, …"""

    def by_stage(node: Tree) -> Vector:
        branches = [times(A, by_stage(branch)) if branch else c for branch in node]
        return tuple(product(branch[i] for branch in branches) for i in range(len(b)))

    return dot(b, by_stage(tree))


def order_of(A: Matrix, b: Vector, c: Vector | None = None) -> int:
    """The highest order up to which every condition holds, for implicit methods too. At most 8."""
    nodes = c or tuple(map(total, A))
    for order in range(1, HIGHEST_ORDER + 1):
        if any(elementary_weight(tree, A, b, nodes) * density(tree) != 1 for tree in rooted_trees(order)):
            return order - 1
    return HIGHEST_ORDER
