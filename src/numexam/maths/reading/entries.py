"""One entry of an answer: its label, the values that it sets equal, and any unit or remark after them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from numexam.maths.reading.expressions import CLOSERS, Doubt, parse
from numexam.maths.reading.tokens import Token, written
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import Node, Word

INEQUALITIES = frozenset({"<", ">", "≤", "≥"})
RELATIONS = frozenset({"=", "≈", ":", "→", "≤", "≥", "∈"})
_NOT_PLAIN = RELATIONS | {"inf", "nan", "\n", ".", "...", "where"}
_MOST_OTHER_READINGS = 16
_MOST_TOKENS_REREAD = 4000

_UNIT = r"""(?:s|secs?|seconds?|m|met(?:re|er)s?|rads?|radians?|units?|steps?|iterations?|bisections?|halvings?
    |(?:sub)?intervals?|operations?|ops|flops?|multiplications?|points?|nodes?|conditions?|bits?|volts?|V)
    (?:\^[({]?-?[123][)}]?|[23])?"""
_ROUNDING = r"""(?:rounded|approx\.?|approximately|exact|exactly|(?:rounded\ )?(?:to\ )?\d+\ ?
    (?:s\.?\ ?f|d\.?\ ?p|sig\.?\ ?figs?|(?:significant\ |decimal\ )?(?:digits|figures|places)|decimals)\.?)"""
_REMARK = re.compile(rf"[(\[]?(?:(?:square\ )?{_UNIT}(?:/{_UNIT})?|{_ROUNDING})[)\]]?", re.VERBOSE)
_LONGEST_REMARK = 40
_NAMED = re.compile(
    r"[|(\[]?[^\W\d][\w{}',]*(?:\^[({]*[\w*]+[)}]*(?==|$)(?<=\))|\*)?(?:\([^()]*\)|\[.*\])?[|)\]]?"
)


class Reading(NamedTuple):
    node: Node
    doubt: Doubt


class Value:
    """One side of an equation, in its usual reading."""

    __slots__ = ("doubts", "node", "tokens", "variables")

    def __init__(self, tokens: Sequence[Token], variables: frozenset[str], is_plain: bool = False) -> None:
        self.tokens, self.variables = tokens, variables
        special = None if is_plain else _special_value(tokens)
        self.node, self.doubts = (special, []) if special else parse(tokens, variables)

    def other_readings(self) -> Iterator[Reading]:
        """The unusual readings, likeliest first: a habit is kept throughout, or it shows in a few places."""
        doubts = self.doubts
        habits = [[other for other in doubts if other.cause == cause] for cause in dict(doubts)]
        choices = (
            *(habit for habit in habits if len(habit) > 1),
            *(chosen for count in (1, 2, 3) for chosen in combinations(doubts[:8], count)),
        )
        for chosen in islice(choices, min(_MOST_OTHER_READINGS, _MOST_TOKENS_REREAD // len(self.tokens))):
            try:
                yield Reading(parse(self.tokens, self.variables, chosen)[0], chosen[0])
            except Unreadable:
                continue

    def prose(self) -> Token | None:
        """The start of the first run of letters that is more likely a word than a product of variables."""
        for index, token in enumerate(self.tokens):
            if token.is_stranger and len(token.value) > max(len(token.text), 2):
                while index and not self.tokens[index].gap and self.tokens[index - 1].text.isalpha():
                    index -= 1
                return Token("word", token.value, self.tokens[index].position, 0)
        return None


class Entry:
    """The tokens of one entry. They are parsed on demand, as a word or a bit string is no expression."""

    __slots__ = ("_values", "tokens", "variables")

    def __init__(self, tokens: Sequence[Token], variables: frozenset[str]) -> None:
        self.tokens, self.variables = tokens, variables
        self._values: tuple[Value, ...] | None = None

    @property
    def label(self) -> str:
        first, *rest = sides(self.tokens)
        return written(first) if rest else ""

    @property
    def text(self) -> str:
        """What is written after the label."""
        return written(sides(self.tokens)[-1])

    @property
    def is_empty(self) -> bool:
        if self.tokens and self.tokens[-1].node is not None:
            return False
        return not self.text.strip("?-_. ")

    @property
    def values(self) -> tuple[Value, ...]:
        """Each value of a chain such as `x = 3/2 = 1.5`. Raises Unreadable."""
        if self._values is None:
            for token in self.tokens:
                if token.is_stranger or token.kind in _NOT_PLAIN:
                    self._values = self._chain()
                    break
            else:
                self._values = (Value(self.tokens, self.variables, is_plain=True),)
        return self._values

    def _chain(self) -> tuple[Value, ...]:
        tokens = [token for token in self.tokens if token.kind != "\n"]
        *earlier, last = sides(self._without_remark(tokens))
        if not last and tokens:
            raise Unreadable("missing-operand", tokens[-1].position, {"text": tokens[-1].text})
        if earlier and earlier[-1] and earlier[-1][0].kind == "number" and last[0].is_stranger:
            if _is_name(last) and tokens[-len(last) - 1].kind == "=":  # 1.5 = x
                last = earlier.pop()
        values, at = [Value(self._without_remark(last), self.variables)], 0
        for side in earlier:
            at += len(side) + 1
            relation = tokens[at - 1]
            value = None if relation.kind == "→" else self._value_unless_label(side)
            is_range = relation.kind in "≤≥∈" and (value or written(side) in ("", "x", "y", "z", "t"))
            if is_range or (relation.kind == ":" and value):
                raise Unreadable("unexpected", relation.position, {"text": relation.text})
            if relation.kind == "→":
                del values[:-1]
            elif value:
                values.insert(-1, value)
        return tuple(values)

    def _value_unless_label(self, side: Sequence[Token]) -> Value | None:
        side = self._without_remark(side)
        if not side or any(token.is_stranger for token in side) or _is_name(side):
            return None
        try:
            return Value(side, self.variables)
        except Unreadable:
            return None

    def _without_remark(self, tokens: Sequence[Token]) -> Sequence[Token]:
        if len(tokens) > 1 and tokens[-1].kind == ".":
            tokens = tokens[:-1]
        if len(tokens) > 1 and tokens[-1].kind == "..." and tokens[-2].text.isalnum():
            tokens = tokens[:-1]
        for start in range(max(len(tokens) - _LONGEST_REMARK, 1), len(tokens)):
            before, first = tokens[start - 1 : start + 1]
            if first.kind == "where" and first.gap:
                return tokens[:start]
            follows_number = before.kind == "number" or (first.gap and before.kind in (")", "}", "name"))
            if follows_number and _REMARK.fullmatch(remark := written(tokens[start:])):
                # Beside variables, a lone s or m is one more of them.
                if not self.variables or re.search("[a-z]{2}|[ds]\\.", remark):
                    return self._without_remark(tokens[:start]) if remark[0] in "(tr" else tokens[:start]
        return tokens


def sides(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    """The tokens between the relation signs that stand outside brackets."""
    found: list[Sequence[Token]] = []
    depth = start = 0
    for index, token in enumerate(tokens):
        if token.kind in CLOSERS:
            depth += 1
        elif token.kind in ")]}":
            depth -= 1
        elif depth <= 0 and token.kind in RELATIONS:
            found.append(tokens[start:index])
            start = index + 1
    return [*found, tokens[start:]]


def _is_name(tokens: Sequence[Token]) -> bool:
    """Whether this names a quantity, as do `x`, `y(1)`, `x^(2)` and `|e|`, and not `sqrt(2)` or `x(x+1)`."""
    text = written(tokens).replace(" ", "")
    if len(tokens) > 20 or any(token.kind in ("function", "+", "-", "/") for token in tokens):
        return False
    return _NAMED.fullmatch(text) is not None


def _special_value(tokens: Sequence[Token]) -> Word | None:
    match [token.kind for token in tokens[:3]]:
        case ["inf"] | ["+", "inf"]:
            return Word("inf")
        case ["-", "inf"]:
            return Word("-inf")
        case ["nan"]:
            return Word("nan")
    return None
