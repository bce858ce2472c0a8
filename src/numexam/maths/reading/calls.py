"""The part of the grammar for functions, with or without brackets: sin^2 x, sqrt[3]{8}, log(x, 2)."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from numexam.maths.reading import functions
from numexam.maths.reading.names import PI, E
from numexam.maths.reading.tokens import CLOSERS, OPERAND_STARTS, Token
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import (
    TRIGONOMETRIC,
    Call,
    Negative,
    Node,
    Numeral,
    Power,
    Quotient,
    Symbol,
    product_of,
    symbols,
)

if TYPE_CHECKING:
    from numexam.maths.reading.expressions import Parser

_MINUS_ONE = Negative(Numeral(Fraction(1)))


def call(parser: Parser, token: Token) -> Node:
    name = token.value
    if name == "frac":
        return Quotient(_braced(parser, token), _braced(parser, token))
    may_be_product = "a" in parser.variables and token.text[0] == "a" and token.text[1:] in TRIGONOMETRIC
    if may_be_product and parser.reads_unusually("a-times", token):
        parser.splice(token.text[1:], token)
        return Symbol("a")
    if name == "sqrt" and parser.peek() == "[" and parser.peek(2) == "]" and parser.peek(3) in OPERAND_STARTS:
        degree = _braced(parser, token)
        return functions.root(parser.radicand(token), degree)
    exponent = _exponent_of_function(parser)
    if name == "exp" and exponent and parser.peek() not in CLOSERS:
        return Call(name, exponent)
    if exponent == _MINUS_ONE and name in TRIGONOMETRIC and not parser.reads_unusually("inverse", token):
        name, exponent = "arc" + name, None
    if parser.peek() in CLOSERS:
        arguments = _arguments(parser)
    elif parser.peek() in OPERAND_STARTS or parser.peek() in ("|", "-"):
        arguments = [parser.radicand(token) if name in ("sqrt", "cbrt") else _bare_argument(parser)]
    else:
        raise Unreadable("missing-argument", token.position, {"text": token.text})
    node = functions.apply(name, [*arguments, token.node] if token.node else arguments)
    if node is None:
        raise Unreadable("argument-count", token.position, {"text": token.text})
    return node if exponent is None else Power(node, exponent)


def _braced(parser: Parser, command: Token) -> Node:
    if parser.peek() not in CLOSERS:
        raise Unreadable("missing-argument", command.position, {"text": command.text})
    parser.at += 1
    return parser.bracketed(parser.tokens[parser.at - 1])


def _exponent_of_function(parser: Parser) -> Node | None:
    if parser.peek() != "^":
        digit = parser.tokens[parser.at]
        is_lost = digit.text in ("2", "3") and parser.peek(1) == "(" and not digit.gap
        if not (is_lost and parser.reads_unusually("index", digit)):
            return None
        parser.at += 1
        return digit.node
    is_negative = parser.peek(1) == "-"
    parser.at += 1 + is_negative
    token = parser.tokens[parser.at]
    if token.kind in ("number", "name") and token.node:
        parser.at += 1
        node = token.node
    else:
        node = _braced(parser, parser.tokens[parser.at - 1])
    return Negative(node) if is_negative else node


def _arguments(parser: Parser) -> list[Node]:
    opener, was_in_bars, parser.in_bars = parser.tokens[parser.at], parser.in_bars, False
    arguments: list[Node] = []
    while not arguments or parser.peek() == ",":
        parser.at += 1
        arguments.append(parser.sum())
    parser.in_bars = was_in_bars
    parser.close(opener)
    return arguments


def _bare_argument(parser: Parser) -> Node:
    """As in `sin 2x cos x` and `cos x e^x`, it ends once it has a variable and something else starts."""
    first = parser.tokens[parser.at]
    if first.kind == "|":
        parser.at += 1
        return parser.other_operand(first)
    name = first.node if first.kind == "name" and parser.peek(1) == "^" else None
    if name and parser.reads_unusually("argument", parser.tokens[parser.at + 1]):
        parser.at += 1
        return name
    factors = [parser.power()]
    has_variable = bool(symbols(factors[0]))
    while (token := parser.tokens[parser.at]).kind in ("name", "(") or token.value == "frac":
        is_letter = token.kind == "name" and token.node is not E
        belongs = (is_letter and not token.gap) or (not has_variable and (is_letter or not token.gap))
        if belongs == parser.reads_unusually("argument", token):
            break
        factors.append(parser.power())
        has_variable = has_variable or token.node is not PI
    if token.kind in ("/", "*") and parser.reads_unusually("argument", token):
        parser.at += 1
        last = parser.power()
        factors = [Quotient(product_of(factors), last)] if token.kind == "/" else [*factors, last]
        while parser.at_glued_operand() and parser.peek() == "name":
            factors.append(parser.power())
    return product_of(factors)
