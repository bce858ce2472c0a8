"""The values that a part can have, and their passage to and from syntax trees."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Literal, TypeAlias

from numexam.maths.comparing.equivalence import CONSTANTS_OF_INTEGRATION
from numexam.maths.formula import Formula, value_of
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import (
    Constant,
    Digits,
    Items,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Sum,
    Symbol,
    Word,
    children,
    rebuilt,
    symbols,
    walk,
)

Entry: TypeAlias = Num | Polynomial | Formula | Word | Digits
Value: TypeAlias = Entry | tuple["Value", ...]
Layout: TypeAlias = Literal["single", "vector", "matrix", "table"]

# A student's formula goes on into later parts, and perhaps into SymPy, only inside these bounds.
_MOST_NODES = 300
_HIGHEST_DEGREE = 24


def entries(value: Value) -> list[Entry]:
    """In reading order."""
    return [entry for item in value for entry in entries(item)] if isinstance(value, tuple) else [value]


def refilled(shape: Value, filling: Iterable[Entry]) -> Value:
    """A value of the same shape with other entries."""

    def fill(value: Value, supply: Iterator[Entry]) -> Value:
        return tuple(fill(item, supply) for item in value) if isinstance(value, tuple) else next(supply)

    return fill(shape, iter(filling))


def row_lengths(value: Value) -> tuple[int, ...]:
    """A vector is one row."""
    if isinstance(value, tuple) and isinstance(value[0], tuple):
        return tuple(len(entries(row)) for row in value)
    return (len(entries(value)),)


def layout(value: Value) -> Layout:
    if not isinstance(value, tuple):
        return "single"
    if not isinstance(value[0], tuple):
        return "vector"
    return "matrix" if len(set(row_lengths(value))) == 1 else "table"


def numbers_in(value: Value) -> list[Num]:
    """The computed numbers, with the coefficients of polynomials and formulas."""
    if isinstance(value, tuple):
        return [number for item in value for number in numbers_in(item)]
    if isinstance(value, Polynomial):
        return list(value.coefficients)
    if isinstance(value, Formula):
        return list(value.numbers)
    return [value] if isinstance(value, Num) else []


def with_numbers(value: Value, numbers: Iterable[Num]) -> Value:
    """The value with others in place of `numbers_in(value)`."""
    supply = iter(numbers)

    def changed(entry: Entry) -> Entry:
        if isinstance(entry, Polynomial | Formula):
            return entry.with_numbers(lambda _: next(supply))
        return next(supply) if isinstance(entry, Num) else entry

    return refilled(value, map(changed, entries(value)))


def tree_of(value: Value, write: Callable[[Num], Node]) -> Node:
    if isinstance(value, Num):
        return write(value)
    if isinstance(value, tuple):
        return Items(tuple([tree_of(item, write) for item in value]))
    if isinstance(value, Polynomial):
        return value.formula.written(write)
    return value.written(write) if isinstance(value, Formula) else value


def numeric_tree(number: Num) -> Node:
    """All the digits that we have, for comparing. It needs no closed form, so it is quick."""
    if not number.is_real:
        return Sum((numeric_tree(number.real), Product((numeric_tree(number.imag), Constant("i")))))
    value = number.fraction
    return Negative(Numeral(-value)) if value.numerator < 0 else Numeral(value)


def entry_from(node: Node, like: Entry, variables: frozenset[str]) -> Entry | None:
    """A student's entry as a value of the key's type, or None if nothing can be computed from it."""
    if isinstance(like, Word) or isinstance(node, Word | Items):
        return None
    if isinstance(like, Digits) or isinstance(node, Digits):
        return node if isinstance(like, Digits) and isinstance(node, Digits) else None
    if not symbols(node) <= variables or sum(1 for _ in walk(node)) > _MOST_NODES:
        return None
    try:
        if isinstance(like, Num):
            number = value_of(node, {})
            return number.as_given() if number.is_rational else number
        if _degree(node) > _HIGHEST_DEGREE:
            return None
        return Polynomial.of(Formula(node), like.variable) if isinstance(like, Polynomial) else Formula(node)
    except ArithmeticError:
        return None


def without_constant(antiderivative: Node, variables: frozenset[str]) -> Node:
    """With zero for its constant of integration."""
    constants = {Symbol(name) for name in CONSTANTS_OF_INTEGRATION - variables}
    return rebuilt(antiderivative, lambda node: Numeral(Fraction(0)) if node in constants else node)


def _degree(node: Node) -> Fraction:
    """A bound on the degree that multiplying out could reach, with any function counted as a variable."""
    if not symbols(node):
        if abs(value_of(node, {})) > 10**300:
            raise OverflowError("the numbers grow too large")
        return Fraction(0)
    if isinstance(node, Power) and not symbols(node.exponent):
        return _degree(node.base) * max(Fraction(1), abs(value_of(node.exponent, {})).fraction)
    inner = [_degree(child) for child in children(node)] or [Fraction(1)]
    return max(inner) if isinstance(node, Sum) else sum(inner, Fraction(0))
