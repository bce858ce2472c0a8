"""Text for pdfLaTeX, so that it prints as typed."""

import re
import unicodedata
from functools import lru_cache

from numexam.templates.equations.symbols import SYMBOLS
from numexam.templates.writers.page import LONG_WORD

# What LaTeX's own UTF-8 support sets in the T1 and TS1 encodings.
_LATIN = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x17F)])) - set("ĦħĸĿŀŉŦŧ")
NATIVE = _LATIN | frozenset("\nȘșȚț–—‘’‚“”„†‡•…‰‹›€™")

_SUPERSCRIPTS = dict(zip("⁰⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵀ", "0456789+-nT", strict=True))
_SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ", "0123456789+-ijkn", strict=True))
_AS_MATHS = (
    {sign: atom.tex for sign, atom in SYMBOLS.items() if len(sign) == 1 and sign not in NATIVE}
    | {sign: f"^{{{plain}}}" for sign, plain in _SUPERSCRIPTS.items()}
    | {sign: f"_{{{plain}}}" for sign, plain in _SUBSCRIPTS.items()}
    | {"√": r"\surd", "′": "'", "″": "''", "\u2009": r"\,", "\u202f": r"\,"}
)

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {sign: rf"\ensuremath{{{tex}}}" for sign, tex in _AS_MATHS.items()}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
    | dict.fromkeys("\n\r\t", " ")
)
_LIGATURE = re.compile(r"(?<=[-,–])(?=[-,])|(?<=[!?])(?=‘)")
_LONG = re.compile(rf"(\S{{{LONG_WORD},}})")


@lru_cache(maxsize=5_000)
def escape(text: str) -> str:
    pieces = _LONG.split(unicodedata.normalize("NFC", text))
    return "".join(
        "\\allowbreak\n".join(_escape(piece[j : j + 4]) + "{}" for j in range(0, len(piece), 4))
        if i % 2
        else _escape(piece)
        for i, piece in enumerate(pieces)
    )


def _escape(text: str) -> str:
    return _LIGATURE.sub(r"\\kern0pt{}", text.translate(_ESCAPES))
