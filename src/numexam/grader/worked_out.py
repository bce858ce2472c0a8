"""Telling a number from a calculation that was only written down."""

from fractions import Fraction

from numexam.maths.number import Num
from numexam.maths.numerals import key_tree
from numexam.maths.tree import Call, Negative, Node, Numeral, Power, Product, Quotient, Sum, children

_SPARE_OPERATIONS = 5
_BASES = (Fraction(2), Fraction(10))


def is_worked_out(answer: Node, key: Num) -> bool:
    """`17/12`, `2^24 + 1` and `3*sqrt(3)/pi` are numbers; `1.5 - (1.5^2 - 2)/3` is Newton's formula."""
    if _undone(answer) >= 2:
        return False
    operations = _operations(answer)
    return (
        operations <= _SPARE_OPERATIONS or operations <= 1.5 * _operations(key_tree(key)) + _SPARE_OPERATIONS
    )


def _is_literal(node: Node) -> bool:
    """A way to write one number: a fraction, or digits times a power of two or ten."""
    match node:
        case Negative(operand):
            return _is_literal(operand)
        case Power(Numeral(base), Numeral() | Negative(Numeral())):
            return base in _BASES
        case Quotient(Numeral() | Negative(Numeral()), Numeral() | Negative(Numeral())):
            return True
        case Quotient(digits, Power() as scale) | Product((digits, Power() as scale)):
            return _is_literal(digits) and _is_literal(scale)
    return isinstance(node, Numeral)


def _is_arithmetic(node: Node) -> bool:
    """Made of digits and the four operations alone, so that it could have been one fraction."""
    if isinstance(node, Power):
        return _is_arithmetic(node.base) and isinstance(node.exponent, Numeral | Negative)
    parts = children(node)
    return isinstance(node, Numeral) or (
        bool(parts) and not isinstance(node, Call) and all(map(_is_arithmetic, parts))
    )


def _undone(node: Node) -> int:
    if _is_literal(node):
        return 0
    parts = children(node)
    joined = sum(map(_is_arithmetic, parts)) if isinstance(node, Sum | Product) or _is_arithmetic(node) else 0
    return max(joined - 1, 0) + sum(map(_undone, parts))


def _operations(node: Node) -> int:
    if _is_literal(node):
        return 0
    parts = children(node)
    own = 1 if isinstance(node, Call) else max(len(parts) - 1, 0)
    return own + sum(map(_operations, parts))
