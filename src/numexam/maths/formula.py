"""A function given by a formula."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, TypeAlias

from numexam.errors import InputError
from numexam.maths.number import CONSTANTS, Num, Scalar, as_num, product
from numexam.maths.numerals import display_tree, key_tree
from numexam.maths.printing import plain
from numexam.maths.reading import read_expression
from numexam.maths.rewriting import Computed, folded, leaf, map_leaves, number_of, spelled
from numexam.maths.tree import (
    Call,
    Constant,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    symbols,
    walk,
)

if TYPE_CHECKING:
    from numexam.maths.sampling import Samples
    from numexam.maths.symbolic import Expr


class Undefined(InputError, ArithmeticError):
    """A function has no value at a point where the method needs one."""


def value_of(node: Node, values: Mapping[str, Num]) -> Num:
    """The value of a tree. Raises ArithmeticError where it has none."""
    match node:
        case Symbol() if node.name in values:
            return values[node.name]
        case Numeral():
            return number_of(node)
        case Sum((first, *others)):
            result = value_of(first, values)
            for term in others:
                if isinstance(term, Negative):
                    result -= value_of(term.operand, values)
                else:
                    result += value_of(term, values)
            return result
        case Product(factors):
            return product([value_of(factor, values) for factor in factors])
        case Power(Constant("e"), exponent):
            return value_of(exponent, values).call("exp")
        case Power(base, exponent):
            return value_of(base, values) ** value_of(exponent, values)
        case Quotient(numerator, denominator):
            return value_of(numerator, values) / value_of(denominator, values)
        case Negative(operand):
            return -value_of(operand, values)
        case Call(function, argument):
            return value_of(argument, values).call(function)
        case Constant(name):
            return CONSTANTS[name]
    raise ArithmeticError(f"{plain(node)} is not a number")


@lru_cache(maxsize=1024)
def read_pattern(text: str, names: tuple[str, ...]) -> Node:
    return read_expression(text, names)


class Formula:
    """An expression that can be evaluated, differentiated and printed.

    Keywords fill in parameters, and the result is tidied:

    >>> f = Formula("a*x^2 + b*x + c", a=1, b=0, c=-2)
    >>> str(f), str(f.diff()), f(3) == 7
    ('x^2 - 2', '2*x', True)
    """

    def __init__(self, source: str | Node | Scalar, /, **parameters: Operand) -> None:
        node = read_pattern(source, tuple(parameters)) if isinstance(source, str) else _node(source)
        self.node = _substituted(node, parameters) if parameters else node

    @staticmethod
    def combination(coefficients: Iterable[Scalar], basis: Iterable[Formula]) -> Formula:
        """The sum of each coefficient times its basis function."""
        pairs = zip(coefficients, basis, strict=True)
        return Formula(Sum(tuple(Product((_node(factor), function.node)) for factor, function in pairs)))

    @staticmethod
    def from_sympy(expression: Expr, *, decimal: bool = False) -> Formula:
        from numexam.maths.symbolic import from_sympy

        return Formula(from_sympy(expression, decimal))

    def written(self, write: Callable[[Num], Node]) -> Node:
        """The tree with its computed numbers spelled by `write`. A typed formula stays as it was typed."""
        return spelled(self._folded, write) if self.numbers else self.node

    @cached_property
    def _folded(self) -> Node:
        return folded(self.node)

    @cached_property
    def tree(self) -> Node:
        return self.written(key_tree)

    @cached_property
    def numbers(self) -> tuple[Num, ...]:
        """The computed numbers in it."""
        return tuple(node.number for node in walk(self.node) if isinstance(node, Computed))

    def with_numbers(self, change: Callable[[Num], Num]) -> Formula:
        def changed(node: Node) -> Node:
            return leaf(change(node.number)) if isinstance(node, Computed) else node

        return Formula(map_leaves(self.node, changed))

    @cached_property
    def variables(self) -> frozenset[str]:
        return symbols(self.node)

    @property
    def sympy(self) -> Expr:
        from numexam.maths.symbolic import to_sympy

        return to_sympy(self.tree)

    def __call__(self, only: Scalar | None = None, /, **values: Scalar) -> Num:
        """`f(2)` for a function of one variable, else `f(x=0, y=1)`. Real in, real out, or Undefined."""
        point = {name: as_num(value) for name, value in values.items()}
        if only is not None:
            point[min(self.variables - point.keys(), default="x")] = as_num(only)
        try:
            result = value_of(self.node, point)
        except ArithmeticError as error:
            raise Undefined(f"{self} cannot be evaluated{_place(point)}: {error}.") from error
        if not result.is_real and all(value.is_real for value in point.values()) and not self._is_complex:
            raise Undefined(f"{self} has no real value{_place(point)}.")
        return result

    def numeric(self, only: Scalar | None = None, /, **values: Scalar) -> Num:
        """The value as an iteration needs it: exp(1/2) becomes a decimal, but fractions stay fractions."""
        result = self(only, **values)
        arguments = [*values.values(), *([] if only is None else [only])]
        return result.approximate() if all(as_num(value).is_rational for value in arguments) else result

    @property
    def _is_complex(self) -> bool:
        return Constant("i") in walk(self.node) or not all(number.is_real for number in self.numbers)

    def sample(self, xs: Samples) -> Samples:
        """Floating-point values of a function of one variable, with nan where it has none."""
        from numexam.maths.sampling import sample

        return sample(self.node, dict.fromkeys(self.variables or "x", xs))

    def substitute(self, **replacements: Operand) -> Formula:
        return Formula(self.node, **replacements)

    def transformed(self, change: Callable[[Expr], Expr]) -> Formula:
        """The formula after a SymPy operation."""
        decimal = any(isinstance(node, Numeral) and node.decimal for node in walk(self.tree))
        return Formula.from_sympy(change(self.sympy), decimal=decimal)

    def diff(self, variable: str = "x", order: int = 1) -> Formula:
        return self.transformed(lambda expression: _derivative(expression, variable, order))

    def expanded(self) -> Formula:
        return self.transformed(lambda expression: expression.expand(power_exp=False, log=False))

    def __add__(self, other: Operand) -> Formula:
        return Formula(Sum((self.node, _node(other))))

    def __radd__(self, other: Scalar) -> Formula:
        return Formula(other) + self

    def __sub__(self, other: Operand) -> Formula:
        return self + Formula(_node(other)) * -1

    def __rsub__(self, other: Scalar) -> Formula:
        return Formula(other) - self

    def __mul__(self, other: Operand) -> Formula:
        return Formula(Product((self.node, _node(other))))

    def __rmul__(self, other: Scalar) -> Formula:
        return Formula(other) * self

    def __truediv__(self, other: Operand) -> Formula:
        return Formula(Quotient(self.node, _node(other)))

    def __rtruediv__(self, other: Scalar) -> Formula:
        return Formula(other) / self

    def __pow__(self, exponent: Operand) -> Formula:
        return Formula(Power(self.node, _node(exponent)))

    def __neg__(self) -> Formula:
        return self * -1

    def __eq__(self, other: object) -> bool:
        """Equal as written, which is stricter than equivalent."""
        return isinstance(other, Formula) and self.tree == other.tree

    def __hash__(self) -> int:
        return hash(self.tree)

    def __str__(self) -> str:
        return plain(self.written(lambda number: display_tree(number, 10)))

    def __repr__(self) -> str:
        return f"Formula({str(self)!r})"


Operand: TypeAlias = Formula | Scalar


def _node(value: Operand | Node) -> Node:
    if isinstance(value, Formula):
        return value.node
    return leaf(as_num(value)) if isinstance(value, Num | int | Fraction | float) else value


def _substituted(node: Node, replacements: Mapping[str, Operand]) -> Node:
    nodes = {Symbol(name): _node(value) for name, value in replacements.items()}
    return map_leaves(node, lambda inner: nodes.get(inner, inner) if isinstance(inner, Symbol) else inner)


def _place(point: Mapping[str, Num]) -> str:
    return " at " + ", ".join(f"{name} = {value}" for name, value in point.items()) if point else ""


@lru_cache(maxsize=4096)
def _derivative(expression: Expr, variable: str, order: int) -> Expr:
    from numexam.maths.symbolic import NoFormula, derivative

    if order == 0:
        return expression
    lower = _derivative(expression, variable, order - 1)
    if order > 1 and lower.count_ops() > 2000:
        raise NoFormula("the derivatives grow too long to write down")
    return derivative(lower, variable)
