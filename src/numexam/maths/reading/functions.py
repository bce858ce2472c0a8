"""Rewrites the functions that can be typed in terms of those that a tree holds."""

from fractions import Fraction

from numexam.maths.reading.names import IMAGINARY_UNIT, PI
from numexam.maths.tree import FUNCTIONS, Call, Negative, Node, Numeral, Power, Product, Quotient, Sum

_ONE, _TWO, _THREE, _TEN = (Numeral(Fraction(number)) for number in (1, 2, 3, 10))


def apply(name: str, arguments: list[Node]) -> Node | None:
    """The call as a tree, or None if the function takes another number of arguments."""
    if len(arguments) == 1:
        return _of_one(name, *arguments)
    return _of_two(name, *arguments) if len(arguments) == 2 else None


def root(radicand: Node, degree: Node) -> Node:
    if degree in (_TWO, _THREE):
        return Call("sqrt" if degree == _TWO else "cbrt", radicand)
    if isinstance(radicand, Negative) and isinstance(degree, Numeral) and degree.value % 2 == 1:
        return Negative(Power(radicand.operand, Quotient(_ONE, degree)))
    return Power(radicand, Quotient(_ONE, degree))


def radians(degrees: Node) -> Node:
    return Quotient(Product((degrees, PI)), Numeral(Fraction(180)))


def _of_one(name: str, x: Node) -> Node | None:
    if name in FUNCTIONS:
        return Call(name, x)
    match name:
        case "log":
            return Call("ln", x)
        case "lg" | "ld":
            return _of_two("log", x, _TEN if name == "lg" else _TWO)
        case "sind" | "cosd" | "tand":
            return Call(name[:-1], radians(x))
        case "expm1":
            return Sum((Call("exp", x), Negative(_ONE)))
        case "log1p":
            return Call("ln", Sum((_ONE, x)))
        case "gamma":
            return Call("factorial", Sum((x, Negative(_ONE))))
        case "root":
            return Call("sqrt", x)
        case "float":
            return x
    return None


def _of_two(name: str, x: Node, y: Node) -> Node | None:
    match name:
        case "log":
            return Quotient(Call("ln", x), Call("ln", y))
        case "pow":
            return Power(x, y)
        case "root":
            return root(x, y)
        case "rational":
            return Quotient(x, y)
        case "complex":
            return Sum((x, Product((y, IMAGINARY_UNIT))))
        case "binomial" if isinstance(x, Numeral) and isinstance(y, Numeral):
            # Only numbers: each argument appears twice, so nested calls would double the tree.
            rest = Call("factorial", Sum((x, Negative(y))))
            return Quotient(Call("factorial", x), Product((Call("factorial", y), rest)))
    return None
