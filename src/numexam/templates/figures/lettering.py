"""Labels as runs of letters on one line, to measure them and to set them where no typesetter is at hand."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from html import unescape
from itertools import zip_longest
from typing import NamedTuple
from xml.etree.ElementTree import Element

from numexam.templates.figures.drawing import FONT_SIZE

_MATHS = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$", re.DOTALL)
_NUMBER = re.compile(r"\$(-?[\d.]+)\$")
_RELATIONS = set("=<>≤≥≈≠→↦∈")
_SIGNS = set("+−±×")
_ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0304", "―": "\u0304", "˙": "\u0307", "→": "\u20d7"}


class Run(NamedTuple):
    """`size` and `rise` are shares of the font size."""

    text: str
    italic: bool = False
    size: float = 1.0
    rise: float = 0.0


def spans(markup: str) -> Iterator[tuple[str, bool]]:
    """The pieces of a label, each with whether it is maths."""
    for i, piece in enumerate(_MATHS.split(markup)):
        if piece:
            yield (piece, True) if i % 2 else (piece.replace(r"\$", "$"), False)


def bare_number(markup: str) -> str | None:
    """The text of a label that is only a number, as most ticks are: it needs no maths typesetting."""
    match = _NUMBER.fullmatch(markup)
    return match[1].replace("-", "−") if match else None


@lru_cache(maxsize=4096)
def runs(markup: str) -> tuple[Run, ...]:
    if number := bare_number(markup):
        return (Run(number),)
    merged: list[Run] = []
    for piece, is_maths in spans(markup):
        for run in _maths(piece) if is_maths else [Run(piece)]:
            if merged and merged[-1][1:] == run[1:]:
                merged[-1] = run._replace(text=merged[-1].text + run.text)
            elif run.text:
                merged.append(run)
    return tuple(merged)


def plain_text(markup: str) -> str:
    return "".join(run.text for run in runs(markup))


@lru_cache(maxsize=4096)
def text_width(markup: str) -> float:
    """An estimate in points, on the wide side, as each engine has its own font."""
    return FONT_SIZE * sum(run.size * sum(map(_letter_width, run.text)) for run in runs(markup))


def _letter_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    if letter in " \u2009.,:;'′|!()[]ijlt":
        return 0.35
    return 0.8 if letter.isupper() or letter in "mw" or unicodedata.category(letter) == "Sm" else 0.58


def _maths(latex: str) -> list[Run]:
    from latex2mathml.converter import convert_to_element

    try:
        tree = convert_to_element(latex)
    except Exception:  # Its errors share no base class. Faulty maths is shown as it was typed.
        return [Run(latex)]
    return _walk(tree, 1.0, 0.0)


def _walk(node: Element, size: float, rise: float) -> list[Run]:
    def sign(text: str) -> Run:
        return Run(text, False, size, rise)

    def grouped(child: Element) -> list[Run]:
        inner = _walk(child, size, rise)
        compound = sum(run.size == size and run.text != "√" for run in inner) > 1
        return [sign("("), *inner, sign(")")] if compound else inner

    def script(child: Element, shift: float) -> list[Run]:
        inner = _walk(child, size * 0.72, rise + shift * size)
        return [sign(run.text) if run.text and not run.text.strip("′″‴") else run for run in inner]

    text = unescape(node.text or "")
    match node.tag, list(node):
        case "mi", _:
            slanted = len(text) == 1 and (text.islower() or (text.isascii() and text.isalpha()))
            return [Run(text, slanted and node.get("mathvariant") != "normal", size, rise)]
        case "mspace", _:
            return [] if node.get("width", "").startswith(("-", "neg")) else [sign("\u2009")]
        case "msub" | "munder", [base, below]:
            return _walk(base, size, rise) + script(below, -0.2)
        case "mover", [base, accent] if mark := _ACCENTS.get(unescape(accent.text or "")):
            return [run._replace(text=run.text + mark) for run in _walk(base, size, rise)]
        case "msup" | "mover", [base, above]:
            return _walk(base, size, rise) + script(above, 0.4)
        case "msubsup" | "munderover", [base, below, above]:
            return _walk(base, size, rise) + script(below, -0.2) + script(above, 0.4)
        case "mfrac", [numerator, denominator]:
            return [*grouped(numerator), sign("/"), *grouped(denominator)]
        case "msqrt", [radicand]:
            return [sign("√"), *grouped(radicand)]
        case _, []:
            return [sign(text)]
    row: list[Run] = []
    for child, following in zip_longest(node, node[1:]):
        inner = _walk(child, size, rise)
        if child.tag == "mfrac" and following is not None and following.tag != "mo":
            inner = [sign("("), *inner, sign(")")]
        symbol = inner[0].text if len(inner) == 1 and size == 1 else ""
        after_operand = bool(row) and not row[-1].text.endswith(("(", "[", "\u2009"))
        if symbol in _RELATIONS or (symbol in _SIGNS and after_operand):
            inner = [sign(f"\u2009{symbol}\u2009")]
        elif symbol == "," and child.tag == "mo":
            inner = [sign(",\u2009")]
        elif symbol.isalpha() and len(symbol) > 1 and child.tag != "mtext":
            inner = [sign(f"{symbol}\u2009")]
        row += inner
    return row
