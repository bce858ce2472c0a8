"""The part of the grammar for numbers that span several tokens: 1 1/2, 16 384, 0.1(6), 1.2x10^3."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import TYPE_CHECKING

from numexam.maths.reading.tokens import TEN, Token, is_whole, numeral, repeating_decimal
from numexam.maths.reading.unreadable import MAX_DIGITS, Unreadable
from numexam.maths.tree import Node, Numeral, Power, Product, Quotient, Sum

if TYPE_CHECKING:
    from numexam.maths.reading.expressions import Parser

_PLAIN_DECIMAL = re.compile(r"\d*[.,]\d*")
_REPEATING_END = re.compile(r"[.,]\d*?(?:(\d)\1\1|(\d{2,6})\2)$")
_WHOLE_EXPONENT = re.compile(r"(?:\^[({]?-?|[({]-?|-)\d+(?![\d.A-Za-z])")
_SCIENTIFIC = re.compile(r"(.+?) ?e ?([+-].+)")


def number(parser: Parser, token: Token) -> Node:
    """A number, with what follows it where that belongs to it."""
    node, following = token.node, parser.tokens[parser.at]
    if node is None:
        raise Unreadable("too-many-digits", token.position, {"limit": MAX_DIGITS})
    if (parts := _SCIENTIFIC.fullmatch(token.text)) and parser.reads_unusually("e", token):
        parser.splice(f"*e{parts[2]}", token)
        return numeral(parts[1]) or node
    if following.kind == "number" and following.gap == 1 and (joined := _spaced_digits(parser, token)):
        return joined
    if is_whole(token) and (fraction := _fraction_of_mixed_number(parser, token)):
        return Sum((node, fraction))
    if following.kind in ("(", "‾", "...") and _PLAIN_DECIMAL.fullmatch(token.text):
        return _repeating(parser, token) or node
    if (following.kind == "*" or following.text[:1] in "xXeE") and (exponent := _power_of_ten(parser, token)):
        return Product((node, Power(TEN, exponent)))
    return node


def _spaced_digits(parser: Parser, first: Token) -> Node | None:
    """16 777 217 and 0.000 000 5."""
    end = parser.at
    while parser.tokens[end].kind == "number" and parser.tokens[end].gap == 1:
        end += 1
    text = " ".join(token.text for token in parser.tokens[parser.at - 1 : end]).replace(",", ".")
    grouped = r"(?:[1-9]\d{0,2}(?: \d{3})+|\d+(?=\.))(?:\.(?:\d{3} )*\d+)?(?:[eE][+-]?\d+)?"
    if parser.tokens[end].kind == "^" or not re.fullmatch(grouped, text):
        return None
    parser.at = end
    return numeral(text.replace(" ", "")) or number(parser, Token("number", "", first.position, 0))


def _fraction_of_mixed_number(parser: Parser, whole: Token) -> Node | None:
    ahead = parser.tokens[parser.at : parser.at + 8]
    kinds = [token.kind for token in ahead]
    if kinds[:3] == ["number", "/", "number"]:
        top, bottom, length = ahead[0], ahead[2], 3
    elif ahead[0].value == "frac" and kinds[1:7] == ["{", "number", "}", "{", "number", "}"]:
        top, bottom, length = ahead[2], ahead[5], 7
    else:
        return None
    if not (is_whole(top) and is_whole(bottom) and int(top.text) < int(bottom.text)):
        return None
    if kinds[length] == "^" or parser.tokens[parser.at - 2].kind in ("^", "/", "function"):
        return None
    if parser.reads_unusually("mixed-number", whole):
        parser.splice("*", whole)
        return None
    parser.at += length
    return Quotient(Numeral(Fraction(top.text)), Numeral(Fraction(bottom.text)))


def _repeating(parser: Parser, token: Token) -> Node | None:
    """0.(3), 0.1(6), an overline, or 0.333... with the block shown often enough."""
    if parser.peek() == "...":
        parser.at += 1
        if (end := _REPEATING_END.search(token.text)) and not parser.reads_unusually("repeating", token):
            return repeating_decimal(token.text, end[1] or end[2])
        return None
    is_overlined = parser.peek() == "‾"
    opener, block, closer = parser.tokens[parser.at + is_overlined : parser.at + is_overlined + 3]
    if opener.gap or not is_whole(block) or closer.kind != ")" or len(block.text) > 100:
        return None
    if is_overlined or not token.text[-1].isdigit() or parser.reads_unusually("repeating", token):
        parser.at += 3 + is_overlined
        return repeating_decimal(token.text, block.text)
    return None


def _power_of_ten(parser: Parser, mantissa: Token) -> Node | None:
    """The exponent of `1.2x10^3`, and in the unusual reading that of `1.2e^-3` or a pasted `1.2*10-3`."""
    ahead = parser.tokens[parser.at : parser.at + 6]
    for length in (1, 2):
        sign = "".join(token.text for token in ahead[:length]).lower()
        is_cross = sign == "x10" and ahead[0].text[0] not in parser.variables
        if sign in ("x10", "e", "*e", "*10"):
            break
    else:
        return None
    has_caret = ahead[length].kind == "^"
    if has_caret and sign == "*10":
        return None
    if has_caret and sign == "x10":
        if not (is_cross or parser.reads_unusually("e", mantissa)):  # x is a variable too
            return None
    else:
        exponent = "".join(token.text for token in ahead[length:])
        if not _WHOLE_EXPONENT.match(exponent) or not parser.reads_unusually("e", mantissa):
            return None
    parser.at += length + has_caret
    return parser.exponent(ahead[0])
