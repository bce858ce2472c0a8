"""Runs of tokens with their brackets grouped, and how they are cut and tidied."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from numexam.maths.reading.entries import INEQUALITIES, RELATIONS
from numexam.maths.reading.tokens import (
    CLOSERS,
    Token,
    too_deep,
    written,
)
from numexam.maths.reading.unreadable import MAX_DEPTH, Unreadable
from numexam.maths.tree import Constant

Span: TypeAlias = Sequence["Token | Group"]

CONTINUED = RELATIONS | {",", ";", "&", "+", "*", "/", "^"}
_INDEXED = re.compile(r"([^\W\d]+?'*)[_^({\[]*(\d{1,3})[)}\]]*(?:\([a-z]\))?")


@dataclass(slots=True)
class Group:
    """A pair of brackets and what they hold."""

    opener: Token
    inner: list[Token | Group]
    tokens: Sequence[Token]
    gap: int
    kind: str = "group"


def grouped(tokens: Sequence[Token]) -> list[Token | Group]:
    current: list[Token | Group] = []
    outer: list[tuple[int, list[Token | Group]]] = []
    for index, token in enumerate(tokens):
        if token.kind in CLOSERS:
            outer.append((index, current))
            current = []
            if len(outer) > MAX_DEPTH:
                raise too_deep(token)
        elif token.kind in ")]}":
            if not outer:
                raise Unreadable("unopened", token.position, {"text": token.text})
            start, inner = outer[-1][0], current
            opener = tokens[start]
            if CLOSERS[opener.kind] != token.kind and not _is_interval(outer[-1][1]):
                break
            current = outer.pop()[1]
            current.append(Group(opener, inner, tokens[start : index + 1], opener.gap))
        else:
            current.append(token)
    if outer:
        opener = tokens[outer[-1][0]]
        raise Unreadable("unclosed", opener.position, {"text": opener.text, "closer": CLOSERS[opener.kind]})
    return current


def _is_interval(before: Span) -> bool:
    """A piece's half-open range, as in `on [0, 1)`."""
    return bool(before) and before[-1].kind in ("where", "∈")


def flat(span: Span) -> list[Token]:
    tokens: list[Token] = []
    for part in span:
        if isinstance(part, Token):
            tokens.append(part)
        else:
            tokens += part.tokens
    return tokens


def cut_at(span: Span, separators: Sequence[str] | frozenset[str]) -> list[Span]:
    pieces: list[Span] = []
    start = 0
    for index, part in enumerate(span):
        if part.kind in separators:
            pieces.append(span[start:index])
            start = index + 1
    return [*pieces, span[start:]]


def tidied(span: Span) -> Span:
    """Without line breaks that only wrap, doubled separators such as `, and`, and closing punctuation."""
    kept: list[Token | Group] = []
    for part in span:
        last = kept[-1].kind if kept else ","
        if (last in "\n&" and part.kind in RELATIONS) or (last == "\n" and part.kind in ",;"):
            kept.pop()
        elif (part.kind == "\n" and last in CONTINUED) or (
            kept and last in (",", ";") and isinstance(part, Token) and part.text in ("and", "or", "&")
        ):
            continue
        kept.append(part)
    if [part.kind for part in kept[-2:]] == [",", "..."]:
        kept.pop()
    while len(kept) > 1 and kept[-1].kind in ("\n", ";", ",", "."):
        kept.pop()
    return kept


def is_condition(span: Span) -> bool:
    """The range of a piece of a spline: `0 <= x < 1`, `x in [0, 1]`, `for ...`. Also NumPy's `dtype=...`."""
    if len(span) == 1 and isinstance(span[0], Group):
        span = span[0].inner
    kinds = [part.kind for part in span]
    if kinds[:1] == ["option"]:
        return True
    if "=" in kinds or ":" in kinds or "where" in kinds[1:]:
        return False
    if kinds[:2] == ["name", "∈"]:
        return len(kinds) == 3 and flat(span)[2].kind != "{"
    is_between = sum(kind in INEQUALITIES for kind in kinds) == 2 and kinds[0] != "<"
    return kinds[:1] == ["where"] or (is_between and "name" in kinds)


def with_angle_brackets(span: Span) -> Span:
    """`<1, 2>` as one group."""
    result: list[Token | Group] = []
    start = None
    for part in span:
        if part.kind == "<":
            start = len(result)
        result.append(part)
        if part.kind == ">" and start is not None:
            tokens = flat(result[start:])
            opener = Token("[", "<", tokens[0].position, tokens[0].gap)
            result[start:] = [Group(opener, result[start + 1 : -1], tokens, opener.gap)]
            start = None
    return result


def with_plus_minus(span: Span) -> Span:
    """`1 +- i` as 1 ± i."""
    tokens: list[Token] = []
    for token in flat(span):
        if token.kind == "-" and not token.gap and tokens and tokens[-1].kind == "+":
            tokens[-1] = Token("±", "+-", tokens[-1].position, tokens[-1].gap)
        else:
            tokens.append(token)
    return grouped(tokens)


def without_rules(pieces: list[Span]) -> list[Span]:
    """Splits at the bar of an augmented matrix."""
    return [
        part
        for piece in pieces
        for part in (
            [side for side in cut_at(piece, ("|",)) if side]
            if sum(item.kind == "|" for item in piece) == 1 and len(pieces) > 1
            else [piece]
        )
    ]


def _label(piece: Span) -> str:
    """The name before a relation sign. In `sqrt(3) = 1.732` and `pi/4 = 0.785` there is none."""
    for index, part in enumerate(piece):
        if part.kind in RELATIONS:
            tokens = flat(piece[:index])
            is_name = bool(tokens) and type(tokens[0].node) is not Constant and tokens[0].kind == "name"
            return written(tokens).replace(" ", "") if is_name else ""
    return ""


def order_of_labels(pieces: list[Span]) -> list[int]:
    """Back substitution finds x3 first, and its labels say so. Empty unless the labels fix an order."""
    ranks: list[tuple[str, int]] = []
    for piece in pieces:
        label = _label(piece)
        if label in ("x", "y", "z"):
            ranks.append(("", ord(label)))
        elif len(label) < 30 and (indexed := _INDEXED.fullmatch(label)):
            ranks.append((indexed[1], int(indexed[2])))
        else:
            return []
    if len({stem for stem, _ in ranks}) > 1 or len(set(ranks)) < len(ranks):
        return []
    return sorted(range(len(ranks)), key=ranks.__getitem__)
