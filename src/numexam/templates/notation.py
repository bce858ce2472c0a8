"""Values as LaTeX: what `<< value >>` prints in a template, and the helpers for showing the working."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

from numexam.grader.values import Value, numbers_in, tree_of
from numexam.maths.formula import Formula, read_pattern
from numexam.maths.number import Num, as_num
from numexam.maths.numerals import brief_tree, decimal_tree, display_tree, exact_tree, key_tree
from numexam.maths.polynomial import Polynomial
from numexam.maths.printing import bracketed, latex
from numexam.maths.rewriting import map_leaves
from numexam.maths.tree import Digits, Negative, Node, Sum, Symbol, Word

_VALUES = (Num, Polynomial, Formula, tuple, list, float, Word, Digits, Fraction)
_digits: ContextVar[int] = ContextVar("digits", default=6)


@contextmanager
def showing(digits: int) -> Iterator[None]:
    """Inside it, numbers without a short exact form are shown to that many digits."""
    token = _digits.set(digits)
    try:
        yield
    finally:
        _digits.reset(token)


def is_value(value: object) -> bool:
    return type(value) not in (str, int) and isinstance(value, _VALUES)


def _value(value: Any) -> Value:
    if isinstance(value, (Num, Polynomial, Formula)):
        return value
    if isinstance(value, tuple | list):
        return tuple(map(_value, value))
    return as_num(value) if isinstance(value, int | Fraction | float) else value


def _tree(value: object) -> Node:
    return tree_of(_value(value), _displayed)


def _displayed(number: Num) -> Node:
    return display_tree(number, _digits.get())


def show(value: object) -> str:
    """Exact where that is short, else in decimals. A list is a row, and a list of lists a matrix."""
    return value if isinstance(value, str) else latex(_tree(value))


def dec(value: object, digits: int | None = None) -> str:
    """In decimals."""
    return latex(tree_of(_value(value), lambda number: decimal_tree(number, digits or _digits.get())))


def in_full(value: object) -> str:
    """Exact, however long."""
    return latex(tree_of(_value(value), lambda number: exact_tree(number) or key_tree(number)))


def par(value: object) -> str:
    """In brackets if it is negative or a sum, as after a minus or a product sign."""
    tree = None if isinstance(value, str) else _tree(value)
    text = str(value) if tree is None else latex(tree)
    return bracketed(text) if isinstance(tree, Sum) or text.startswith("-") else text


def signed(value: object) -> str:
    """As the next term of a sum: `+ 3` or `- 3`."""
    text = show(value)
    return f"- {text[1:]}" if text.startswith("-") else f"+ {text}"


def rel(*values: object) -> str:
    r"""`=` if `show` prints all these values exactly, else `\approx`."""
    exact = all(brief_tree(number, _digits.get()) for number in numbers_in(_value(values)))
    return "=" if exact else r"\approx"


def equals(value: object) -> str:
    r"""The end of a calculation: `= 2`, `= \frac{17}{12} \approx 1.41667` or `\approx 0.567143`."""
    sign, text = rel(value), show(value)
    if sign != "=" or not isinstance(value, Num) or (value.is_rational and value.fraction.denominator <= 9):
        return f"{sign} {text}"
    if dec(value, _digits.get() + 1) == text:
        return f"= {text}"
    return " ".join(["=", text, "=" if value.rounded(_digits.get()) == value else r"\approx", dec(value)])


def put(formula: str | Formula | Polynomial, /, **values: object) -> str:
    """A formula with numbers put in and nothing worked out, as in `put("(b - a)/h", a=-1, b=2, h=h)`."""
    tree = read_pattern(formula, tuple(values)) if isinstance(formula, str) else _tree(formula)
    trees = {name: _tree(value) for name, value in values.items()}
    return latex(map_leaves(tree, lambda node: trees.get(node.name, node) if type(node) is Symbol else node))


def _sum_of(terms: Iterable[str]) -> str:
    first, *others = list(terms) or ["0"]
    return " ".join([first, *map(signed, others)])


def summed(values: Iterable[object]) -> str:
    """`1 - 2 + 3`."""
    return _sum_of(par(value) if isinstance(_tree(value), Sum) else show(value) for value in values)


def combination(coefficients: Iterable[object], names: Iterable[str]) -> str:
    """`2 k_1 - k_3` from (2, 0, -1) and the LaTeX of the three names. An empty name makes a constant term."""

    def term(coefficient: object, name: str) -> str:
        tree = _tree(coefficient)
        if not name:
            return latex(tree)
        size = latex(tree.operand if isinstance(tree, Negative) else tree)
        factor = bracketed(size) if isinstance(tree, Sum) else "" if size == "1" else size
        dot = r" \cdot" if factor and name.startswith((*"0123456789", r"\frac")) else ""
        return f"{'-' if isinstance(tree, Negative) else ''}{factor}{dot} {name}".strip()

    return _sum_of(term(*pair) for pair in zip(coefficients, names, strict=True) if pair[0] != 0)


def products(left: Iterable[object], right: Iterable[object]) -> str:
    r"""A dot product written out, `2 \cdot 3 - 4 \cdot (-1)`, without the terms whose left factor is zero."""
    pairs = [pair for pair in zip(left, right, strict=True) if pair[0] != 0]
    return _sum_of(rf"{summed([first])} \cdot {par(second)}" for first, second in pairs)


def indexed(name: str, count: int, start: int = 1) -> list[str]:
    """`k_1`, `k_2`, …"""
    return [f"{name}_{{{index}}}" for index in range(start, start + count)]


def _rows(rows: Iterable[Iterable[object]]) -> str:
    return r" \\ ".join(" & ".join(map(show, row)) for row in rows)


def matrix(rows: Iterable[Iterable[object]], brackets: str = "p") -> str:
    """Cells may be values or LaTeX. `brackets="v"` makes a determinant."""
    return rf"\begin{{{brackets}matrix}} {_rows(rows)} \end{{{brackets}matrix}}"


def column(values: Iterable[object]) -> str:
    return matrix([value] for value in values)


def augmented(rows: Sequence[Sequence[object]], right: Sequence[object] | None = None) -> str:
    """A matrix with a rule before its last column, which is `right` if that is given."""
    if right is not None:
        rows = [[*row, value] for row, value in zip(rows, right, strict=True)]
    return rf"\left(\begin{{array}}{{{'r' * (len(rows[0]) - 1)}|r}} {_rows(rows)} \end{{array}}\right)"


def variable(name: str) -> str:
    r"""A variable's name: `\phi`, `y_{1}`."""
    return latex(Symbol(name))


HELPERS: dict[str, Callable[..., object]] = {
    helper.__name__: helper
    for helper in (
        *(show, dec, in_full, par, signed, rel, equals, put, summed, combination, products),
        *(indexed, matrix, column, augmented, variable),
    )
}
