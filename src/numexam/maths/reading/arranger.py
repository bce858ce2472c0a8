"""Arranges tokens as lists, sets and matrices, for one choice of what separates entries."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from enum import IntEnum, auto
from itertools import pairwise

from numexam.maths.reading.entries import RELATIONS, Entry
from numexam.maths.reading.layout import Layout, Row, entries, transposed
from numexam.maths.reading.remarks import is_remark
from numexam.maths.reading.spans import (
    Group,
    Span,
    cut_at,
    flat,
    is_condition,
    order_of_labels,
    tidied,
    with_angle_brackets,
    without_rules,
)
from numexam.maths.reading.tokens import (
    OPERAND_STARTS,
    Token,
    tokens_at,
    written,
)

STRUCTURE = frozenset({",", ";", "\n", "&", "[", "{", "<", "±", "∓", "list", "diag", "eye"})
_SEPARATORS = frozenset({",", ";", "\n", "&"})
_TWO_SIGNS = frozenset({"±", "∓"})
_FORMULA = frozenset({"number", "name", "function", "group", *"+-*/^"})
_OPERAND_ENDS = frozenset({"number", "name", "group", "!", "°", "%", "?", "word", "inf", "nan", "..."})
_ENTRY_STARTS = OPERAND_STARTS | {"group", "?", "word", "inf", "nan"}
_TRANSPOSED = re.compile(r"\.?'|\.?T|\^(?:[Tt]|[({][Tt][)}])")
_MOST_SCALED_TOKENS = 40
_LARGEST_DIAGONAL = 30


class Cuts(IntEnum):
    """What separates entries, besides commas, semicolons and line breaks."""

    NOTHING = auto()
    WIDE_SPACES = auto()
    SPACES = auto()
    SPACES_OUTSIDE_PRODUCTS = auto()  # keeps `r cos(phi)` together
    BARS_AND_ARROWS = auto()
    ROWS_AT_STROKES = auto()  # `1 0 | 2 1` and `1 0 / 2 1`, with spaces between entries
    PLUS_MINUS = auto()  # `1 +- i` is two entries


def _holds(span: Span, kinds: frozenset[str]) -> bool:
    """At any depth."""
    return not kinds.isdisjoint([token.kind for token in flat(span)])


def _cut_at_strokes(span: Span) -> list[Span]:
    strokes = [
        at
        for at, part in enumerate(span)
        if part.kind in ("|", "/") and (part.gap or span[at - 1].kind == "/")
    ]
    pieces = (span[start + 1 : end] for start, end in pairwise([-1, *strokes, len(span)]))
    return [piece for piece in pieces if piece]


class Arranger:
    def __init__(self, variables: frozenset[str], cuts: Cuts) -> None:
        self.variables, self.cuts = variables, cuts

    def rows(self, span: Span) -> Layout:
        return self.separated(span)[0]

    def separated(self, span: Span) -> tuple[Layout, bool]:
        """The layout, and whether it was separators outside any bracket that made it a row."""
        kinds = {part.kind for part in span}
        if self.cuts is Cuts.NOTHING and kinds <= _FORMULA and not _holds(span, STRUCTURE):
            return Entry(flat(span), self.variables), False
        span = tidied(span)
        kinds = {part.kind for part in span}
        if self.cuts is Cuts.ROWS_AT_STROKES and len(pieces := _cut_at_strokes(span)) > 1:
            return self.row(pieces, is_innermost=False), True
        if "<" in kinds and ">" in kinds:
            span = with_angle_brackets(span)
            kinds = {part.kind for part in span}
        for separators in ("\n",), (";",), ("&",), (",",):
            if separators[0] in kinds:
                pieces = cut_at(span, separators)
                if kinds & {"where", "∈", "<", "≤", "group"}:
                    pieces = [piece for piece in pieces if not is_condition(piece)] or pieces
                if len(pieces) > 1:
                    return self.row(pieces, separators[0] in "&,"), True
                return self.separated(pieces[0])
        if self.cuts is not Cuts.NOTHING and "where" not in kinds and len(pieces := self.cut(span)) > 1:
            return self.row(pieces, is_innermost=True), True
        if kinds & _TWO_SIGNS or (
            "group" in kinds and _holds(span, _TWO_SIGNS) and not _holds(span, _SEPARATORS)
        ):
            return Row((self.signed(span, "+-"), self.signed(span, "-+")), is_set=True), True
        if "group" in kinds and (row := self.bracketed(span, kinds)):
            return row, False
        return Entry(flat(span), self.variables), False

    def row(self, pieces: list[Span], is_innermost: bool) -> Row:
        if is_innermost:
            pieces = without_rules(pieces)
        items: list[Layout] = []
        for piece in pieces:
            item = self.rows(piece)
            is_pair = (
                isinstance(item, Row)
                and item.is_set
                and _holds(piece, _TWO_SIGNS)
                and not _holds(piece, _SEPARATORS)
            )
            items += item.items if is_pair and isinstance(item, Row) else [item]
        order = order_of_labels(pieces)
        return Row(tuple(items[index] for index in order) if len(order) == len(items) else tuple(items))

    def cut(self, span: Span) -> list[Span]:
        """At spaces by MATLAB's rule: `1 -2` is two entries, and `1 - 2` is one."""
        if self.cuts is Cuts.BARS_AND_ARROWS:
            return [piece for piece in cut_at(span, ("|", "→")) if piece]
        bars = sum(part.kind == "|" for part in span)
        if bars == 2 and span[0].kind == "|" == span[-1].kind and any(part.gap for part in span[2:-1]):
            span = span[1:-1]
        width = 2 if self.cuts is Cuts.WIDE_SPACES else 1
        pieces: list[Span] = []
        start = 0
        for index, (before, part) in enumerate(pairwise(span), 1):
            is_sign = part.kind in "+-" and index + 1 < len(span) and not span[index + 1].gap
            if bars == 1 and part.kind == "|":
                pieces.append(span[start:index])
                start = index + 1
            elif self.cuts is Cuts.SPACES_OUTSIDE_PRODUCTS and (before.kind, part.kind) == (
                "name",
                "function",
            ):
                continue
            elif (
                part.gap >= width and before.kind in _OPERAND_ENDS and (is_sign or part.kind in _ENTRY_STARTS)
            ):
                pieces.append(span[start:index])
                start = index
        return [*pieces, span[start:]]

    def signed(self, span: Span, signs: str) -> Entry:
        chosen = dict(zip("±∓", signs, strict=True))
        tokens = [
            Token(chosen[token.kind], chosen[token.kind], token.position, token.gap)
            if token.kind in chosen
            else token
            for token in flat(span)
        ]
        return Entry(tokens, self.variables)

    def bracketed(self, span: Span, kinds: set[str]) -> Layout | None:
        """The list in brackets, with its label, factor and transposition. None if this is one expression."""
        if "where" in kinds:
            return None
        if kinds & RELATIONS:
            return self.labelled(span)
        if len(span) == 2 and isinstance(call := span[0], Token) and isinstance(group := span[1], Group):
            if call.kind == "list":
                return self.rows(group.inner)
            if call.kind == "transpose" and isinstance(inner := self.rows(group.inner), Row):
                return transposed(inner)
            if call.kind == "diag":
                return self.diagonal(entries(self.rows(group.inner)), call)
            if call.kind == "eye" and re.fullmatch("[1-9]", size := written(flat(group.inner))):
                ones = [Entry(tokens_at("1", call, self.variables), self.variables) for _ in range(int(size))]
                return self.diagonal(ones, call)
            if call.is_stranger and call.text[0] in "PQbc":  # the point P0(1, 2), and R's c(1, 2)
                return self.list_in(group, is_alone=False)
        found = [
            (index, row)
            for index, part in enumerate(span)
            if isinstance(part, Group)
            and not (index and span[index - 1].kind in ("function", "^"))
            and (row := self.list_in(part, is_alone=len(span) == 1))
        ]
        if len(found) == len(span) > 1:
            return Row(tuple(row for _, row in found))
        if len(found) != 1:
            return None
        index, listed = found[0]
        before, after = span[:index], span[index + 1 :]
        if after and _TRANSPOSED.fullmatch(written(flat(after)).replace(" ", "")):
            listed, after = transposed(listed), ()
        elif after and not self.variables and is_remark(flat(after)):
            after = ()
        return self.scaled(listed, before, after) if before or after else listed

    def labelled(self, span: Span) -> Layout | None:
        *earlier, last = cut_at(span, RELATIONS)
        if len(earlier) == len(last) == 1 and isinstance(last[0], Token) and last[0].is_stranger:
            (last,), earlier = earlier, [last]  # [1, 2] = x
        row = self.rows(last)
        if not isinstance(row, Row):
            return None
        if len(earlier) > 1 or (earlier[0] and any(token.kind == "number" for token in flat(earlier[0])[:3])):
            first = self.rows(earlier[-1])
            if isinstance(first, Row) and len(entries(first)) == len(entries(row)):
                others = iter(entries(first))
                equals = flat(span[-len(last) - 1 :])[0]
                return self.changed(row, lambda tokens: [*next(others).tokens, equals, *tokens])
        return row

    def list_in(self, group: Group, is_alone: bool) -> Row | None:
        kind = group.opener.kind
        if not group.inner:
            return Row((), kind == "{") if is_alone else None
        if self.cuts is Cuts.NOTHING and not (
            is_alone or any(token.kind in STRUCTURE for token in group.tokens[1:])
        ):
            return None
        layout, is_separated = self.separated(group.inner)
        if isinstance(layout, Row) and (is_separated or kind == "("):
            return Row(layout.items, kind == "{" or layout.is_set)
        if isinstance(layout, Row) and len(group.inner) > 1:
            return layout
        return Row((layout,), kind == "{") if kind != "(" and (is_alone or isinstance(layout, Row)) else None

    def scaled(self, row: Row, before: Span, after: Span) -> Layout | None:
        """`1/3 * [1, 2]` and `[1, 2] / 3`."""
        if any(part.kind in "+-" for part in (*before[1:], *after)) or (after and after[0].kind not in "*/"):
            return None
        front, back = flat(before), flat(after)
        if len(front) + len(back) > _MOST_SCALED_TOKENS or (front and front[-1].kind == "/"):
            return None
        if len(entries(row)) * (len(front) + len(back)) > 100 * _MOST_SCALED_TOKENS:
            return None
        if sum(len(entry.tokens) for entry in entries(row)) > 200 * _MOST_SCALED_TOKENS:
            return None
        at = (front or back)[0].position
        if front and front[-1].kind not in "*+-":
            front.append(Token("*", "*", at, 0))
        front.append(Token("(", "(", at, 0))
        return self.changed(row, lambda tokens: [*front, *tokens, Token(")", ")", at, 0), *back])

    def changed(self, layout: Layout, change: Callable[[Sequence[Token]], list[Token]]) -> Layout:
        if isinstance(layout, Entry):
            return Entry(change(layout.tokens), self.variables)
        return Row(tuple(self.changed(item, change) for item in layout.items), layout.is_set)

    def diagonal(self, diagonal: list[Entry], call: Token) -> Row | None:
        if len(diagonal) > _LARGEST_DIAGONAL:
            return None
        zero = Entry(tokens_at("0", call, self.variables), self.variables)
        return Row(
            tuple(Row(tuple(entry if other is entry else zero for other in diagonal)) for entry in diagonal)
        )
