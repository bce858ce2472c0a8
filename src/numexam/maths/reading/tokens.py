"""Cuts respelled text into tokens. Nothing is refused here, so that a label may hold any sign."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache, lru_cache

from numexam.maths.reading.names import PI, Name, split
from numexam.maths.reading.spelling import BREAK, respell
from numexam.maths.reading.unreadable import MAX_DEPTH, MAX_DIGITS, MAX_LENGTH, Unreadable
from numexam.maths.tree import Negative, Node, Numeral, Power, Product, Quotient


class Commas(StrEnum):
    """What a comma between two digits means. Each value is the pattern of a number without its exponent."""

    SEPARATE = r"\d+(?:[_']\d{3}(?!\d))*(?:\.(?![*/^.])\d*)?|\.\d+"
    GROUP = r"[1-9]\d{0,2}(?:,\d{3})+(?!\d|,\d)(?:\.\d+)?|" + SEPARATE
    DECIMAL = r"\d+(?:['.]\d{3})*,(?:\d+|(?=‾|\(\d+\)))|" + SEPARATE
    DECIMAL_WITH_GROUPING_POINTS = r"[1-9]\d{0,2}(?:\.\d{3})+(?!\d)(?:,\d+)?|" + DECIMAL


@dataclass(slots=True)
class Token:
    kind: str  # "number", "name", "function", a keyword's kind, or the sign itself
    text: str
    position: int
    gap: int  # the space before it: 0 none, 1 one, 2 more or a tab
    node: Node | None = None
    value: str = ""
    is_stranger: bool = False

    @property
    def significant_digits(self) -> int:
        return len(re.sub(r"[eEdD].*|\D", "", self.text).lstrip("0"))


CLOSERS = {"(": ")", "[": "]", "{": "}"}
OPERAND_STARTS = frozenset({"number", "name", "function", *CLOSERS, *"√∛∜"})

_LETTER = "A-Za-zΑ-ΡΣ-Ωα-ω"  # Unicode has no letter between rho and sigma
_MODULES = "np|numpy|math|Math|cmath|sp|sym|sympy|scipy|mp|mpmath"
_PREFIX = rf"(?:{_MODULES})\.|%(?=pi|e\b|i\b)|\\"
_SIGN = (
    r"\*\*|\.[*/^]|\.\.\.+|(?<=\d)\*\^|[=:~]=|=~|[<>]=|[-=]{1,2}>|(?<![\d)])!="
    r"|\+/-|(?:^|(?<=[={])|(?<== ))\+-|\n\s*|."
)
_SIGN_KINDS = {
    "**": "^",
    ".^": "^",
    ".*": "*",
    "./": "/",
    "==": "=",
    ":=": "=",
    "~=": "≈",
    "=~": "≈",
    "~": "≈",
    "<=": "≤",
    ">=": "≥",
    "->": "→",
    "=>": "→",
    "-->": "→",
    "==>": "→",
    "!=": "≠",
    "+/-": "±",
    "+-": "±",
}
_NUMERAL = re.compile(r"([^eEdD ]+) ?(?:[eEdD] ?(.+))?")
_LARGEST_WRITTEN_EXPONENT = 400
TEN = Numeral(Fraction(10))


@cache
def _pattern(commas: Commas) -> re.Pattern[str]:
    exponent = r"(?: ?[eE] ?[+-]?\d+(?![\d.]*\.\d)|(?<=\d)D[+-]?\d+|(?<=\.\d)d[+-]\d+)?"
    index = rf"(?:_\{{[^{{}}]*\}}|_\([^()]*\)|\[\d\](?!\{{)|(?<=log)1p|_?\d+|_[{_LETTER}]+)?"
    number, name = rf"(?:{commas}){exponent}", rf"[{_LETTER}]+{index}'*"
    return re.compile(
        rf"([ \t{BREAK}]*)(?:({number})|(?:{_PREFIX})?({name})|({_SIGN})|$)", re.ASCII | re.DOTALL
    )


def tokenise(text: str, variables: frozenset[str], commas: Commas = Commas.SEPARATE) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise Unreadable("too-long", MAX_LENGTH, {"limit": MAX_LENGTH})
    text, origins = respell(text)
    tokens: list[Token] = []
    match_at, at, length = _pattern(commas).match, 0, len(text)
    while at < length:
        sign = text[at]
        if sign in "()[]^/,;" or (sign in "+-*" and text[at + 1 : at + 2] not in "-*/^>"):
            tokens.append(Token(sign, sign, at, 0))  # half of all tokens, which need no pattern
            at += 1
            continue
        match = match_at(text, at)
        assert match is not None
        space, number, run, sign = match.groups()
        start, gap, at = at, 0, match.end()
        if space:
            start, gap = start + len(space), 1 if space == " " else _gap(space)
        if sign:
            tokens.append(Token(sign if len(sign) == 1 and sign != "~" else _kind(sign), sign, start, gap))
        elif number:
            tokens.append(Token("number", number, start, gap, numeral(number, commas)))
        elif run:
            at -= len(run)
            names = split(run, variables, text.startswith("(", at + len(run)))
            if text[start] == "\\" and (len(names) > 1 or names[0].is_stranger):
                names = (Name("word", "\\" + run),)
                at -= 1
            for kind, written, value, node, is_stranger in names:
                tokens.append(Token(kind, written, at, gap, node, value, is_stranger))
                at += len(written)
                gap = 0
            if (node is PI and text.startswith("()", at)) or (kind == "≈" and text.startswith(". ", at)):
                at += 2 if node else 1  # Excel's PI(), and approx.
    if origins:
        for token in tokens:
            token.position = origins[token.position]
    return tokens


def tokens_at(text: str, origin: Token, variables: frozenset[str]) -> list[Token]:
    """Tokens that stand in for another, and take its position."""
    tokens = tokenise(text, variables)
    for token in tokens:
        token.position = origin.position
    return tokens


def is_whole(token: Token) -> bool:
    return token.kind == "number" and token.text.isdigit() and token.node is not None


def too_deep(token: Token) -> Unreadable:
    return Unreadable("too-deep", token.position, {"limit": MAX_DEPTH})


def is_blank(text: str) -> bool:
    """Whether there is nothing to see: spaces, invisible characters, an empty `$$`."""
    return not text[:1].isalnum() and len(text) <= MAX_LENGTH and not respell(text)[0].strip()


def _gap(space: str) -> int:
    return 2 if "\t" in space else min(space.count(" "), 2)


def _kind(sign: str) -> str:
    return "\n" if sign[0] == "\n" else "..." if sign.startswith("...") else _SIGN_KINDS.get(sign, sign)


@lru_cache(maxsize=1024)
def numeral(text: str, commas: Commas = Commas.SEPARATE) -> Node | None:
    """The number that a token spells, or None if it has too many digits."""
    if len(text) > MAX_DIGITS:
        return None
    if text.isdigit():
        return Numeral(Fraction(int(text)))
    parts = _NUMERAL.fullmatch(text)
    assert parts is not None
    mantissa, exponent = parts[1].replace("'", "").replace("_", ""), int(parts[2] or 0)
    if commas is Commas.GROUP:
        mantissa = mantissa.replace(",", "")
    elif "," in mantissa or (
        commas is Commas.DECIMAL_WITH_GROUPING_POINTS and re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+", mantissa)
    ):
        mantissa = mantissa.replace(".", "").replace(",", ".")
    whole, point, places = mantissa.partition(".")
    digits, is_decimal = int(whole + places), bool(point or parts[2])
    if abs(exponent) > _LARGEST_WRITTEN_EXPONENT:
        size = Numeral(Fraction(abs(exponent)))
        scale = Power(TEN, size if exponent > 0 else Negative(size))
        return Product((Numeral(Fraction(digits, 10 ** len(places)), decimal=True), scale))
    shift = exponent - len(places)
    return Numeral(Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift), is_decimal)


def repeating_decimal(front: str, block: str) -> Node:
    """The fraction whose decimals are those of `front`, then `block` for ever."""
    whole, _, places = front.replace(",", ".").partition(".")
    value = (int(whole + places or 0) + Fraction(int(block), 10 ** len(block) - 1)) / 10 ** len(places)
    return Quotient(Numeral(Fraction(value.numerator)), Numeral(Fraction(value.denominator)))


def written(tokens: Sequence[Token]) -> str:
    return "".join(" " + token.text if token.gap else token.text for token in tokens).strip()
