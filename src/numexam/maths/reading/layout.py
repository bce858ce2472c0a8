"""Arranges tokens as lists, sets and matrices of entries."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import lru_cache
from itertools import pairwise
from typing import Literal, TypeAlias

from numexam.maths.reading.entries import INEQUALITIES, RELATIONS, Entry
from numexam.maths.reading.expressions import CLOSERS, OPERAND_STARTS, too_deep
from numexam.maths.reading.tokens import Commas, Token, tokenise, tokens_at, written
from numexam.maths.reading.unreadable import MAX_DEPTH, Unreadable

Span: TypeAlias = Sequence["Token | _Group"]

_STRUCTURE = frozenset({",", ";", "\n", "&", "[", "{", "<", "±", "∓", "list", "diag", "eye"})
_OPERAND_ENDS = frozenset({"number", "name", "group", "!", "°", "%", "?", "word", "inf", "nan", "..."})
_ENTRY_STARTS = OPERAND_STARTS | {"group", "?", "word", "inf", "nan"}
_CONTINUED = RELATIONS | {",", ";", "&", "+", "*", "/", "^"}
_TRANSPOSED = re.compile(r"\.?'|\.?T|\^(?:[Tt]|[({][Tt][)}])")
_INDEXED = re.compile(r"(\D+?)[_^({\[]*(\d{1,3})[)}\]]*(?:\([a-z]\))?")
_TWO_POINTS = re.compile(r"\d\.\d{3}\.\d{3}")
_NUMBERING = re.compile(r"^[ \t]*(?:\(?(\d{1,2}|[a-j])[.)]|•)[ \t]+(?=\S)", re.MULTILINE)
_MOST_SCALED_TOKENS = 40
_LARGEST_DIAGONAL = 30


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple[Layout, ...]
    is_set: bool = False


Layout: TypeAlias = Entry | Row


@dataclass(frozen=True, slots=True)
class Arrangement:
    layout: Layout
    commas: Commas
    cuts: Cuts


@dataclass(slots=True)
class _Group:
    """A pair of brackets and what they hold."""

    opener: Token
    inner: list[Token | _Group]
    tokens: Sequence[Token]
    gap: int
    kind: str = "group"


class Cuts(IntEnum):
    """What separates entries, besides commas, semicolons and line breaks."""

    NOTHING = auto()
    WIDE_SPACES = auto()
    SPACES = auto()
    SPACES_OUTSIDE_PRODUCTS = auto()  # keeps `r cos(phi)` together
    BARS_AND_ARROWS = auto()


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


def entries(layout: Layout) -> list[Entry]:
    if isinstance(layout, Entry):
        return [layout]
    return [entry for item in layout.items for entry in entries(item)]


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
            if token.kind in _STRUCTURE:
                break
        else:
            return Entry(tokens, variables)
    elif not _applies(cuts, tokens):
        return None
    return _Arranger(variables, cuts).rows(_grouped(tokens))


def _applies(cuts: Cuts, tokens: Sequence[Token]) -> bool:
    if cuts is Cuts.BARS_AND_ARROWS:
        return any(token.kind in "|→" for token in tokens)
    if cuts is Cuts.SPACES_OUTSIDE_PRODUCTS:
        return any(token.gap and token.kind == "function" for token in tokens)
    width = 2 if cuts is Cuts.WIDE_SPACES else 1
    return any(token.gap == width and before.kind not in _CONTINUED for before, token in pairwise(tokens))


def _grouped(tokens: Sequence[Token]) -> list[Token | _Group]:
    current: list[Token | _Group] = []
    outer: list[tuple[int, list[Token | _Group]]] = []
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
            current.append(_Group(opener, inner, tokens[start : index + 1], opener.gap))
        else:
            current.append(token)
    if outer:
        opener = tokens[outer[-1][0]]
        raise Unreadable("unclosed", opener.position, {"text": opener.text, "closer": CLOSERS[opener.kind]})
    return current


def _is_interval(before: Span) -> bool:
    """A piece's half-open range, as in `on [0, 1)`."""
    return bool(before) and before[-1].kind in ("where", "∈")


def _flat(span: Span) -> list[Token]:
    tokens: list[Token] = []
    for part in span:
        if isinstance(part, Token):
            tokens.append(part)
        else:
            tokens += part.tokens
    return tokens


def _cut(span: Span, separators: Sequence[str] | frozenset[str]) -> list[Span]:
    pieces: list[Span] = []
    start = 0
    for index, part in enumerate(span):
        if part.kind in separators:
            pieces.append(span[start:index])
            start = index + 1
    return [*pieces, span[start:]]


def _tidied(span: Span) -> Span:
    """Without line breaks that only wrap, doubled separators such as `, and`, and closing punctuation."""
    kept: list[Token | _Group] = []
    for part in span:
        last = kept[-1].kind if kept else ","
        if (last in "\n&" and part.kind in RELATIONS) or (last == "\n" and part.kind in ",;"):
            kept.pop()
        elif (part.kind == "\n" and last in _CONTINUED) or (
            kept and last in (",", ";") and isinstance(part, Token) and part.text in ("and", "or", "&")
        ):
            continue
        kept.append(part)
    if [part.kind for part in kept[-2:]] == [",", "..."]:
        kept.pop()
    while len(kept) > 1 and kept[-1].kind in ("\n", ";", ",", "."):
        kept.pop()
    return kept


def _is_condition(span: Span) -> bool:
    """The range of a piece of a spline: `0 <= x < 1`, `x in [0, 1]`, `for ...`."""
    if len(span) == 1 and isinstance(span[0], _Group):
        span = span[0].inner
    kinds = [part.kind for part in span]
    if "=" in kinds or ":" in kinds or "where" in kinds[1:]:
        return False
    if kinds[:2] == ["name", "∈"]:
        return len(kinds) == 3 and _flat(span)[2].kind != "{"
    is_between = sum(kind in INEQUALITIES for kind in kinds) == 2 and kinds[0] != "<"
    return kinds[:1] == ["where"] or (is_between and "name" in kinds)


class _Arranger:
    def __init__(self, variables: frozenset[str], cuts: Cuts) -> None:
        self.variables, self.cuts = variables, cuts

    def rows(self, span: Span) -> Layout:
        return self.separated(span)[0]

    def separated(self, span: Span) -> tuple[Layout, bool]:
        """The layout, and whether it was separators outside any bracket that made it a row."""
        span = _tidied(span)
        kinds = {part.kind for part in span}
        if "<" in kinds and ">" in kinds:
            span = _with_angle_brackets(span)
            kinds = {part.kind for part in span}
        for separators in ("\n",), (";",), ("&",), (",",):
            if separators[0] in kinds:
                pieces = _cut(span, separators)
                if kinds & {"where", "∈", "<", "≤", "group"}:
                    pieces = [piece for piece in pieces if not _is_condition(piece)] or pieces
                if len(pieces) > 1:
                    return self.row(pieces, separators[0] in "&,"), True
                return self.separated(pieces[0])
        if self.cuts is not Cuts.NOTHING and "where" not in kinds and len(pieces := self.cut(span)) > 1:
            return self.row(pieces, is_innermost=True), True
        if "±" in kinds or "∓" in kinds:
            return Row((self.signed(span, "+-"), self.signed(span, "-+")), is_set=True), True
        if "group" in kinds and (row := self.bracketed(span, kinds)):
            return row, False
        return Entry(_flat(span), self.variables), False

    def row(self, pieces: list[Span], is_innermost: bool) -> Row:
        if is_innermost:
            pieces = _without_rules(pieces)
        items: list[Layout] = []
        for piece in pieces:
            item = self.rows(piece)
            is_pair = isinstance(item, Row) and any(part.kind in ("±", "∓") for part in piece)
            items += item.items if is_pair and isinstance(item, Row) else [item]
        order = _order_of_labels(pieces)
        return Row(tuple(items[index] for index in order) if len(order) == len(items) else tuple(items))

    def cut(self, span: Span) -> list[Span]:
        """At spaces by MATLAB's rule: `1 -2` is two entries, and `1 - 2` is one."""
        if self.cuts is Cuts.BARS_AND_ARROWS:
            return [piece for piece in _cut(span, ("|", "→")) if piece]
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
            for token in _flat(span)
        ]
        return Entry(tokens, self.variables)

    def bracketed(self, span: Span, kinds: set[str]) -> Layout | None:
        """The list in brackets, with its label, factor and transposition. None if this is one expression."""
        if "where" in kinds:
            return None
        if kinds & RELATIONS:
            return self.labelled(span)
        if len(span) == 2 and isinstance(call := span[0], Token) and isinstance(group := span[1], _Group):
            if call.kind == "list":
                return self.rows(group.inner)
            if call.kind == "diag":
                return self.diagonal(entries(self.rows(group.inner)), call)
            if call.kind == "eye" and re.fullmatch("[1-9]", size := written(_flat(group.inner))):
                ones = [Entry(tokens_at("1", call, self.variables), self.variables) for _ in range(int(size))]
                return self.diagonal(ones, call)
            if call.is_stranger and call.text[0] in "PQbc":  # the point P0(1, 2), and R's c(1, 2)
                return self.list_in(group, is_alone=False)
        found = [
            (index, row)
            for index, part in enumerate(span)
            if isinstance(part, _Group)
            and not (index and span[index - 1].kind in ("function", "^"))
            and (row := self.list_in(part, is_alone=len(span) == 1))
        ]
        if len(found) == len(span) > 1:
            return Row(tuple(row for _, row in found))
        if len(found) != 1:
            return None
        index, row = found[0]
        before, after = span[:index], span[index + 1 :]
        if after and _TRANSPOSED.fullmatch(written(_flat(after)).replace(" ", "")):
            row, after = _transposed(row), ()
        return self.scaled(row, before, after) if before or after else row

    def labelled(self, span: Span) -> Layout | None:
        *earlier, last = _cut(span, RELATIONS)
        row = self.rows(last)
        if not isinstance(row, Row):
            return None
        if len(earlier) > 1 or (
            earlier[0] and any(token.kind == "number" for token in _flat(earlier[0])[:3])
        ):
            first = self.rows(earlier[-1])
            if isinstance(first, Row) and len(entries(first)) == len(entries(row)):
                others = iter(entries(first))
                equals = _flat(span[-len(last) - 1 :])[0]
                return self.changed(row, lambda tokens: [*next(others).tokens, equals, *tokens])
        return row

    def list_in(self, group: _Group, is_alone: bool) -> Row | None:
        kind = group.opener.kind
        if not group.inner:
            return Row((), kind == "{") if is_alone else None
        if self.cuts is Cuts.NOTHING and not (
            is_alone or any(token.kind in _STRUCTURE for token in group.tokens[1:])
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
        front, back = _flat(before), _flat(after)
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


def _with_angle_brackets(span: Span) -> Span:
    """`<1, 2>` as one group."""
    result: list[Token | _Group] = []
    start = None
    for part in span:
        if part.kind == "<":
            start = len(result)
        result.append(part)
        if part.kind == ">" and start is not None:
            tokens = _flat(result[start:])
            opener = Token("[", "<", tokens[0].position, tokens[0].gap)
            result[start:] = [_Group(opener, result[start + 1 : -1], tokens, opener.gap)]
            start = None
    return result


def _without_rules(pieces: list[Span]) -> list[Span]:
    """Splits at the bar of an augmented matrix."""
    return [
        part
        for piece in pieces
        for part in (
            [side for side in _cut(piece, ("|",)) if side]
            if sum(item.kind == "|" for item in piece) == 1 and len(pieces) > 1
            else [piece]
        )
    ]


def _order_of_labels(pieces: list[Span]) -> list[int]:
    """Back substitution finds x3 first, and its labels say so. Empty unless the labels fix an order."""
    ranks: list[tuple[str, int]] = []
    for piece in pieces:
        first, *rest = _cut(piece, RELATIONS)
        label = written(_flat(first)).replace(" ", "") if rest else ""
        if label in ("x", "y", "z"):
            ranks.append(("", ord(label)))
        elif len(label) < 30 and (indexed := _INDEXED.fullmatch(label)):
            ranks.append((indexed[1], int(indexed[2])))
        else:
            return []
    if len({stem for stem, _ in ranks}) > 1 or len(set(ranks)) < len(ranks):
        return []
    return sorted(range(len(ranks)), key=ranks.__getitem__)


def _transposed(row: Row) -> Row:
    while len(row.items) == 1 and isinstance(row.items[0], Row):
        row = row.items[0]
    rows = [item.items for item in row.items if isinstance(item, Row)]
    if len(rows) < len(row.items) or len(set(map(len, rows))) != 1:
        return row
    return Row(tuple(Row(column) for column in zip(*rows, strict=True)))
