"""A syntax tree as calculator syntax or as LaTeX, with no more brackets than it needs."""

import re
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from numexam.maths.tree import (
    Call,
    Constant,
    Digits,
    Items,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    Word,
    walk,
)

_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|upsilon|phi|chi"
    "|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Sigma|Phi|Psi|Omega"
)
_LATEX_FUNCTIONS = re.compile("ln|(sin|cos|tan|cot)h?|sec|csc|arc(sin|cos|tan)")
_LATEX_WORDS = {"inf": r"\infty", "-inf": r"-\infty", "nan": r"\mathrm{NaN}"}


@dataclass(frozen=True, slots=True)
class Rounded(Numeral):
    """A rounded decimal, which is printed with its trailing zeros."""

    digits: int = 1


# How tightly a printed expression holds together.
_SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(5)
_Printed = tuple[str, int]


def terminating(value: Fraction) -> Decimal | None:
    """The value as a decimal, if it has an end."""
    places = value.denominator.bit_length()
    if pow(10, places, value.denominator):
        return None
    context = Context(prec=value.numerator.bit_length() + places + 1)
    return context.divide(value.numerator, value.denominator).normalize(context)


def _as_decimal(numeral: Numeral) -> Decimal | None:
    decimal = terminating(numeral.value) if numeral.decimal else None
    if decimal and isinstance(numeral, Rounded):
        last_place = Decimal((0, (1,), decimal.adjusted() - numeral.digits + 1))
        return decimal.quantize(last_place, context=Context(prec=numeral.digits + 1))
    return decimal


def _whole(number: int) -> str:
    return str(number) if number.bit_length() < 2000 else f"{Decimal(number):f}"  # str() has a limit


def plain(node: Node) -> str:
    """Calculator syntax, which reads back as the same value."""
    return _plain(node, _SUM)


def _plain(node: Node, least: int) -> str:
    """In brackets if it binds less tightly than that. Every verdict is printed, and `match` is slower."""
    if isinstance(node, Numeral):
        text = _plain_numeral(node)
        binding = _PRODUCT if "/" in text else _ATOM
    elif type(node) is Symbol or type(node) is Constant:
        return node.name
    elif type(node) is Product:
        text = _plain(node.factors[0], _SIGNED)
        for factor in node.factors[1:]:
            text += "*" + _plain(factor, _POWER)
        binding = _SIGNED if text[0] == "-" else _PRODUCT
    elif type(node) is Sum:
        text, binding = _joined([_plain(term, _SIGNED) for term in node.terms]), _SUM
    elif type(node) is Negative:
        text, binding = "-" + _plain(node.operand, _PRODUCT), _SIGNED
    elif type(node) is Power:
        text, binding = f"{_plain(node.base, _ATOM)}^{_plain(node.exponent, _ATOM)}", _POWER
    elif type(node) is Quotient:
        text = f"{_plain(node.numerator, _SIGNED)}/{_plain(node.denominator, _POWER)}"
        binding = _SIGNED if text[0] == "-" else _PRODUCT
    elif type(node) is Call:
        if node.function != "factorial":
            return f"{node.function}({_plain(node.argument, _SUM)})"
        text, binding = _plain(node.argument, _ATOM) + "!", _POWER
    elif type(node) is Items:
        inside = ", ".join(map(plain, node.items))
        return f"{{{inside}}}" if node.is_set else f"[{inside}]"
    elif type(node) is Word or type(node) is Digits:
        return node.text
    else:
        raise TypeError(f"cannot print {node!r}")
    return text if binding >= least else f"({text})"


def _plain_numeral(numeral: Numeral) -> str:
    if numeral.decimal and (decimal := _as_decimal(numeral)) is not None:
        return f"{decimal:f}" if abs(decimal.adjusted()) <= 20 else f"{decimal:e}"
    numerator, denominator = numeral.value.as_integer_ratio()
    return _whole(numerator) if denominator == 1 else f"{_whole(numerator)}/{_whole(denominator)}"


def _joined(terms: list[str]) -> str:
    text = terms[0]
    for term in terms[1:]:
        text += f" - {term[1:]}" if term[0] == "-" else f" + {term}"
    return text


def latex(node: Node) -> str:
    """LaTeX for maths mode."""
    return _latex(node)[0]


def bracketed(text: str) -> str:
    """LaTeX in round brackets that are as tall as it is."""
    return rf"\left({text}\right)" if re.search(r"\\(frac|sqrt|begin)", text) else f"({text})"


def _latex_within(node: Node, least: int) -> str:
    text, binding = _latex(node)
    return text if binding >= least else bracketed(text)


def _latex_numeral(numeral: Numeral) -> _Printed:
    if not numeral.decimal or (decimal := _as_decimal(numeral)) is None:
        top, bottom = numeral.value.as_integer_ratio()
        return (
            (_whole(top), _ATOM) if bottom == 1 else (rf"\frac{{{_whole(top)}}}{{{_whole(bottom)}}}", _POWER)
        )
    if -4 <= decimal.adjusted() <= 8:
        return f"{decimal:f}", _ATOM
    mantissa = f"{decimal:e}".partition("e")[0]
    power = f"10^{{{decimal.adjusted()}}}"
    return (power, _POWER) if mantissa == "1" else (rf"{mantissa} \cdot {power}", _PRODUCT)


@lru_cache(maxsize=256)
def _latex_symbol(name: str) -> str:
    stem = name.partition("_")[0].rstrip("0123456789") or name
    index = _upright(name[len(stem) :].lstrip("_"))
    letters = "\\" + stem if _GREEK.fullmatch(stem) else _upright(stem)
    return f"{letters}_{{{index}}}" if index else letters


def _upright(name: str) -> str:
    name = re.sub(r"[\W_]", "", name)
    return name if len(name) <= 1 or name.isdigit() else rf"\mathrm{{{name}}}"


def _latex_product(factors: tuple[Node, ...]) -> _Printed:
    text = _latex_within(factors[0], _SIGNED)
    for factor in factors[1:]:
        following = _latex_within(factor, _PRODUCT)
        after_one = re.search(r"(^|[-\s])[01]$", text) and not following.startswith(("(", r"\left("))
        only_digits = not any(isinstance(inner, Symbol | Constant | Call) for inner in walk(factor))
        needs_dot = only_digits or after_one or following[0].isdigit() or following.startswith(r"\frac")
        text += (r" \cdot " if needs_dot else " ") + following
    return text, _SIGNED if text.startswith("-") else _PRODUCT


def _latex_inline(node: Node) -> str:
    """An exponent, or one floor of a fraction: a stacked fraction would be too small to read there."""
    match node:
        case Numeral():
            return latex(node) if node.decimal else _plain_numeral(node)
        case Negative(Quotient() | Numeral() as operand):
            text = _latex_inline(operand)
            return "-" + (bracketed(text) if text.startswith("-") else text)
        case Quotient(numerator, denominator):
            top, bottom = (
                _latex_within(numerator, _SIGNED),
                _latex_within(denominator, _POWER),
            )
            return f"{top}/{bottom}"
    return latex(node)


def _latex_function(name: str) -> str:
    return "\\" + name if _LATEX_FUNCTIONS.fullmatch(name) else rf"\operatorname{{{name}}}"


def _latex_call(function: str, argument: Node) -> _Printed:
    match function:
        case "exp" if argument == Numeral(Fraction(1)):
            return "e", _ATOM
        case "exp":
            return f"e^{{{_latex_inline(argument)}}}", _POWER
        case "sqrt":
            return rf"\sqrt{{{latex(argument)}}}", _POWER
        case "cbrt":
            return rf"\sqrt[3]{{{latex(argument)}}}", _POWER
        case "abs":
            return rf"\left|{latex(argument)}\right|", _ATOM
        case "factorial":
            return _latex_within(argument, _ATOM) + "!", _POWER
    return _latex_function(function) + bracketed(latex(argument)), _POWER


def _latex_power(base: Node, exponent: Node) -> str:
    raised = _latex_inline(exponent)
    if isinstance(base, Call) and _LATEX_FUNCTIONS.fullmatch(base.function) and raised.isdigit():
        return f"{_latex_function(base.function)}^{{{raised}}}{bracketed(latex(base.argument))}"
    return f"{_latex_within(base, _ATOM)}^{{{raised}}}"


def _latex_digits(digits: Digits) -> str:
    head, _, block = re.sub(r"[^\w.(-]|_", "", digits.text).partition("(")
    sign = "-" if head.startswith("-") else ""
    repeating = rf"\overline{{\mathtt{{{block}}}}}" if block else ""
    return rf"{sign}\mathtt{{{head.lstrip('-')}}}{repeating}"


def _latex_items(node: Items) -> str:
    rows = [row.items for row in node.items if isinstance(row, Items) and not row.is_set]
    if not node.is_set and len(rows) == len(node.items) and len({len(row) for row in rows}) == 1:
        body = r" \\ ".join(" & ".join(map(latex, row)) for row in rows)
        return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
    inside = r",\; ".join(map(latex, node.items))
    return rf"\left\{{{inside}\right\}}" if node.is_set else bracketed(inside)


def _latex(node: Node) -> _Printed:
    match node:
        case Numeral():
            return _latex_numeral(node)
        case Negative():
            return "-" + _latex_within(node.operand, _PRODUCT), _SIGNED
        case Symbol():
            return _latex_symbol(node.name), _ATOM
        case Sum(terms):
            return _joined([_latex_within(term, _SIGNED) for term in terms]), _SUM
        case Product(factors):
            return _latex_product(factors)
        case Quotient(numerator, denominator):
            return rf"\frac{{{_latex_inline(numerator)}}}{{{_latex_inline(denominator)}}}", _POWER
        case Power(base, exponent):
            return _latex_power(base, exponent), _POWER
        case Call(function, argument):
            return _latex_call(function, argument)
        case Items():
            return _latex_items(node), _ATOM
        case Constant(name):
            return (r"\pi" if name == "pi" else name), _ATOM
        case Word(text):
            return _LATEX_WORDS.get(text) or rf"\text{{{re.sub('[^a-zA-Z0-9 -]', '', text)}}}", _ATOM
        case Digits():
            return _latex_digits(node), _ATOM
    raise TypeError(f"cannot print {node!r}")
