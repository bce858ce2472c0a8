"""The ways to take a text's commas and spaces. The shape of the key chooses among them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from numexam.maths.reading.arranger import STRUCTURE, Arranger, Cuts
from numexam.maths.reading.entries import Entry
from numexam.maths.reading.layout import Layout
from numexam.maths.reading.spans import CONTINUED, grouped, with_plus_minus
from numexam.maths.reading.tokens import (
    Commas,
    Token,
    tokenise,
)

_TWO_POINTS = re.compile(r"\d\.\d{3}\.\d{3}")
_NUMBERING = re.compile(r"^[ \t]*(?:\(?(\d{1,2}|[a-j])[.)]|•)[ \t]+(?=\S)", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Arrangement:
    layout: Layout
    commas: Commas
    cuts: Cuts


def arrangements(
    text: str, variables: frozenset[str], decimal: Literal[".", ","] | None = None, *, is_list: bool = True
) -> Iterator[Arrangement]:
    """The ways to take the text's commas and spaces, the usual one first. Raises Unreadable."""
    styles = _comma_styles(text, decimal)
    for cuts in _ALL_CUTS if is_list else _ALL_CUTS[:1]:
        for commas in styles:
            if (layout := _arranged(text, variables, commas, cuts)) is not None:
                yield Arrangement(layout, commas, cuts)


_ALL_CUTS = tuple(Cuts)
_NO_CUTS, _SEPARATING = Cuts.NOTHING, Commas.SEPARATE


def lone_entry(text: str, variables: frozenset[str], decimal: Literal[".", ","] | None) -> Entry | None:
    """The text as one entry, if no separator, list or comma leaves any other way to take it."""
    if len(_comma_styles(text, decimal)) > 1 or "\n" in text:
        return None
    layout = _arranged(text, variables, _SEPARATING, _NO_CUTS)
    return layout if type(layout) is Entry else None


def _comma_styles(text: str, decimal: Literal[".", ","] | None) -> Sequence[Commas]:
    if decimal == ",":
        points = [Commas.DECIMAL_WITH_GROUPING_POINTS] if re.search(r"\d\.\d{3}", text) else []
        return [Commas.DECIMAL, Commas.SEPARATE, *points]
    styles = [_SEPARATING]
    if ("," in text or "，" in text) and re.search(r"\d\{?[,，]\}?[\d(\\]", text):
        if re.search(r"\d\{?,\}?\d{3}(?!\d|[eE][-+\d]| ?[*x×·] ?10)", text):
            styles.append(Commas.GROUP)
        if decimal is None:  # those who separate with semicolons do so because their commas are taken
            styles.insert(1 if ";" in text.rstrip("; ") else 2, Commas.DECIMAL)
    if decimal is None and text.count(".") > 1 and _TWO_POINTS.search(text):
        styles.append(Commas.DECIMAL_WITH_GROUPING_POINTS)
    return styles


@lru_cache(maxsize=8)
def _tokens(text: str, variables: frozenset[str], commas: Commas) -> list[Token] | None:
    """None if commas without a space would have to mark both numbers and entries, as in `1,2,3`."""
    tokens = tokenise(_without_numbering(text) if "\n" in text else text, variables, commas)
    if commas is not _SEPARATING:
        for before, comma, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
            if (
                comma.text == ","
                and before.kind == "number"
                and not after.gap
                and after.kind in ("number", "-")
            ):
                return None
    return tokens


def _without_numbering(text: str) -> str:
    """Blanks out `1)`, `2)` or bullets, if every line has one."""
    lines = text.strip().split("\n")
    marks = [match[1] for line in lines if (match := _NUMBERING.match(line))]
    counts = [str(count) for count in range(1, len(lines) + 1)]
    if len(marks) < max(len(lines), 2) or marks not in (
        counts,
        list("abcdefghij"[: len(lines)]),
        [None] * len(lines),
    ):
        return text
    return _NUMBERING.sub(lambda match: " " * len(match[0]), text)


@lru_cache(maxsize=32)
def _arranged(text: str, variables: frozenset[str], commas: Commas, cuts: Cuts) -> Layout | None:
    """None if the text has nothing that these commas and cuts apply to."""
    tokens = _tokens(text, variables, commas)
    if tokens is None:
        return None
    if cuts is _NO_CUTS:
        for token in tokens:
            if token.kind in STRUCTURE:
                break
        else:
            return Entry(tokens, variables)
    elif not _applies(cuts, tokens):
        return None
    span = grouped(tokens)
    if cuts is Cuts.PLUS_MINUS:
        return Arranger(variables, _NO_CUTS).rows(with_plus_minus(span))
    return Arranger(variables, cuts).rows(span)


def _applies(cuts: Cuts, tokens: Sequence[Token]) -> bool:
    if cuts is Cuts.BARS_AND_ARROWS:
        return any(token.kind in "|→" for token in tokens)
    if cuts is Cuts.ROWS_AT_STROKES:
        return any(token.gap and token.kind in ("|", "/") for token in tokens)
    if cuts is Cuts.PLUS_MINUS:
        return any(
            (before.kind, token.kind, token.gap) == ("+", "-", 0) for before, token in pairwise(tokens)
        )
    if cuts is Cuts.SPACES_OUTSIDE_PRODUCTS:
        return any(token.gap and token.kind == "function" for token in tokens)
    width = 2 if cuts is Cuts.WIDE_SPACES else 1
    return any(token.gap == width and before.kind not in CONTINUED for before, token in pairwise(tokens))
