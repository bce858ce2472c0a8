"""Putting values into a tree, and tidying what comes out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from numexam.maths.number import Num, product
from numexam.maths.tree import Call, Items, Negative, Node, Numeral, Power, Product, Quotient, Sum, Symbol


@dataclass(frozen=True, slots=True)
class Computed(Numeral):
    """A computed number inside a formula. It keeps its history, and is written out only when printed."""

    number: Num = field(default_factory=Num)


def leaf(number: Num) -> Computed:
    return Computed(Fraction(0), number.decimal, number)


def number_of(numeral: Numeral) -> Num:
    return numeral.number if isinstance(numeral, Computed) else Num(numeral.value, decimal=numeral.decimal)


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    match node:
        case Numeral() | Symbol():
            return node
        case Negative(operand):
            return Negative(change(operand))
        case Sum(terms):
            return Sum(tuple(map(change, terms)))
        case Product(factors):
            return Product(tuple(map(change, factors)))
        case Quotient(numerator, denominator):
            return Quotient(change(numerator), change(denominator))
        case Power(base, exponent):
            return Power(change(base), change(exponent))
        case Call(function, argument):
            return Call(function, change(argument))
        case Items(items, is_set):
            return Items(tuple(map(change, items)), is_set)
    return node


def map_leaves(node: Node, change: Callable[[Node], Node]) -> Node:
    mapped = map_children(node, lambda child: map_leaves(child, change))
    return change(node) if mapped is node else mapped


def _is(node: Node, value: int) -> bool:
    return isinstance(node, Numeral) and number_of(node) == value


def folded(node: Node) -> Node:
    """Neutral elements dropped, and the plain numbers of each product gathered into its first factor."""
    if isinstance(node, (Numeral, Symbol)):
        return node
    node = map_children(node, folded)
    match node:
        case Negative(operand):
            return _folded_product([leaf(Num(-1)), operand])
        case Product(factors):
            return _folded_product(list(factors))
        case Quotient(numerator, Numeral() as divisor) if (
            isinstance(numerator, Sum) and number_of(divisor) > 1
        ):
            return node
        case Quotient(numerator, Numeral() as divisor) if number_of(divisor) and not _is_decimal(divisor):
            return _folded_product([leaf(1 / number_of(divisor)), numerator])
        case Quotient(numerator, denominator) if _is(numerator, 0) or _is(denominator, 1):
            return numerator
        case Sum(terms):
            flat = [inner for term in terms for inner in (term.terms if isinstance(term, Sum) else [term])]
            kept = [term for term in flat if not _is(term, 0)] or flat[:1]
            return Sum(tuple(kept)) if len(kept) > 1 else kept[0]
        case Power(Sum() as base, exponent) if _is(exponent, 1):
            return Product((base,))  # keeps the brackets of 2 + (x - 1) + 3*(x - 1)^2
        case Power(base, exponent) if _is(exponent, 1) or _is(base, 1):
            return base
        case Power(_, exponent) if _is(exponent, 0):
            return leaf(Num(1))
        case Call("exp" | "cos", argument) if _is(argument, 0):
            return leaf(Num(1))
        case Call("sin", argument) if _is(argument, 0):
            return argument
    return node


def _is_decimal(numeral: Numeral) -> bool:
    return numeral.decimal and not number_of(numeral).is_integer


def _folded_product(factors: list[Node]) -> Node:
    flat = [
        inner for factor in factors for inner in (factor.factors if isinstance(factor, Product) else [factor])
    ]
    coefficient = product(number_of(factor) for factor in flat if isinstance(factor, Numeral))
    others: list[Node] = [factor for factor in flat if not isinstance(factor, Numeral)]
    if not others or not coefficient:
        return leaf(coefficient)
    if coefficient != 1:
        others.insert(0, leaf(coefficient))
    return Product(tuple(others)) if len(others) > 1 or Product(tuple(others)) in factors else others[0]


def spelled(node: Node, write: Callable[[Num], Node], is_term: bool = False) -> Node:
    """A folded tree with each computed number spelled by `write`, and with no `+ -3` or `1*x` left."""
    if isinstance(node, (Numeral, Symbol)):
        return write(node.number) if isinstance(node, Computed) else node
    match map_children(node, lambda child: spelled(child, write, isinstance(node, Sum))):
        case Product((only,)) if not is_term:
            return only
        case Product((Negative(size), *others)):
            return _negated(_scaled(size, others))
        case Product((size, *others)):
            return _scaled(size, others)
        case Quotient(Negative(numerator), denominator):
            return Negative(Quotient(numerator, denominator))
        case Sum(terms):
            return Sum(
                tuple(inner for term in terms for inner in (term.terms if isinstance(term, Sum) else [term]))
            )
        case other:
            return other


def _negated(node: Node) -> Node:
    return node.operand if isinstance(node, Negative) else Negative(node)


def _scaled(size: Node, others: list[Node]) -> Node:
    """A product as one writes it: x/2 and 3*x^2/4, but 3/4*(x - 1)."""
    match size, others:
        case Numeral(), _ if _is(size, 1):
            return Product(tuple(others)) if len(others) > 1 else others[0]
        case Numeral(), [Quotient(numerator, denominator)]:
            return Quotient(size if _is(numerator, 1) else _scaled(size, [numerator]), denominator)
        case Quotient(Numeral() as top, Numeral() as bottom), [only] if not _holds_brackets(only):
            return Quotient(_scaled(top, others), bottom)
    return Product((size, *others))


def _holds_brackets(node: Node) -> bool:
    return isinstance(node.base if isinstance(node, Power) else node, Sum | Quotient | Call)
