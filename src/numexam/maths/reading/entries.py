"""One entry of an answer: its label, the values that it sets equal, and any unit or remark after them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, islice
from typing import NamedTuple

from numexam.maths.reading.expressions import Doubt, parse
from numexam.maths.reading.names import split
from numexam.maths.reading.remarks import count_in_words, with_second_form_equated, without_remark
from numexam.maths.reading.tokens import CLOSERS, Token, written
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import Node, Word

INEQUALITIES = frozenset({"<", ">", "≤", "≥"})
RELATIONS = frozenset({"=", "≈", ":", "→", "≤", "≥", "∈"})
_NOT_PLAIN = RELATIONS | {"inf", "nan", "\n", ".", "...", "where", "<", "@"}
_LONGEST_CHAIN = 8
_MOST_OTHER_READINGS = 16
_MOST_TOKENS_REREAD = 4000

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
        if not doubts:
            return
        habits = [{other for other in doubts if other.cause == cause} for cause in dict(doubts)]
        choices = (
            *(habit for habit in habits if len(habit) > 1),
            *(chosen for count in (1, 2, 3) for chosen in combinations(doubts[:8], count)),
        )
        for chosen in islice(choices, min(_MOST_OTHER_READINGS, _MOST_TOKENS_REREAD // len(self.tokens))):
            try:
                yield Reading(parse(self.tokens, self.variables, chosen)[0], min(chosen))
            except Unreadable:
                continue

    def prose(self) -> Token | None:
        """The first letters that are more likely a word, a unit or an undefined function than variables."""
        tokens = self.tokens
        for index, token in enumerate(tokens):
            if not token.is_stranger:
                continue
            following = tokens[index + 1] if index + 1 < len(tokens) else None
            if following is None:
                is_word = bool(
                    index and token.gap and not self.variables and tokens[index - 1].kind == "number"
                )
            else:
                is_word = following.kind == "(" and not following.gap and token.text[0] in "fgpFPTLSB"
            if is_word and len(token.value) <= 1:
                return token
            if len(token.value) > len(token.text) and _is_word(token.value, self.variables):
                while index and not tokens[index].gap and tokens[index - 1].text.isalpha():
                    index -= 1
                return Token("word", token.value[:40], tokens[index].position, 0)
        return None


class Entry:
    """The tokens of one entry. They are parsed on demand, as a word or a bit string is no expression."""

    __slots__ = ("_values", "tokens", "variables")

    def __init__(self, tokens: Sequence[Token], variables: frozenset[str]) -> None:
        self.tokens, self.variables = tokens, variables
        self._values: tuple[Value, ...] | None = None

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
            tokens = self.tokens
            if tokens and tokens[-1].kind == ")":
                tokens = with_second_form_equated(tokens)
            has_strangers = False
            for token in tokens:
                if token.kind in _NOT_PLAIN:
                    self._values = self._chain(tokens)
                    break
                has_strangers |= token.is_stranger
            else:
                if has_strangers or (tokens and tokens[-1].kind == "function"):  # sec is a unit too
                    tokens = count_in_words(without_remark(tokens, self.variables), self.variables)
                self._values = (Value(tokens, self.variables, is_plain=True),)
        return self._values

    def _chain(self, tokens: Sequence[Token]) -> tuple[Value, ...]:
        tokens = [token for token in tokens if token.kind != "\n"]
        if [token.kind for token in tokens[:4]] == ["@", "(", "name", ")"]:
            tokens = tokens[4:]
        *earlier, last = sides(without_remark(tokens, self.variables))
        if len(earlier) > _LONGEST_CHAIN:
            raise Unreadable("one-value")
        if not last and tokens:
            raise Unreadable("missing-operand", tokens[-1].position, {"text": tokens[-1].text})
        relations = [tokens[end - 1] for end in accumulate(len(side) + 1 for side in earlier)]
        if earlier and relations[-1].kind == "=" and _is_labelled_at_the_end(earlier[-1], last):
            last = earlier.pop()
        values = [Value(count_in_words(last, self.variables), self.variables)]
        for side, relation in reversed(list(zip(earlier, relations, strict=False))):
            if relation.kind == "→" or (
                relation.kind == ":" and (values[0].tokens[0].gap or not _is_number(side))
            ):
                break  # what comes before is working, or a heading
            value = self._value_unless_label(side)
            is_range = relation.kind in "≤≥∈" and (value or written(side) in ("", "x", "y", "z", "t"))
            if is_range or relation.kind == ":":
                raise Unreadable("unexpected", relation.position, {"text": relation.text})
            if value:
                values.insert(0, value)
        return tuple(values)

    def _value_unless_label(self, side: Sequence[Token]) -> Value | None:
        side = without_remark(side, self.variables)
        if not side or any(token.is_stranger for token in side) or _is_name(side):
            return None
        try:
            return Value(side, self.variables)
        except Unreadable:
            return None


def _is_labelled_at_the_end(value: Sequence[Token], label: Sequence[Token]) -> bool:
    """As in `1.5 = x` and `x^2 + 1 = p(x)`."""
    if not (value and label and label[0].is_stranger):
        return False
    if len(label) == 1:
        return value[0].kind == "number"
    return label[1].kind == "(" and _is_name(label) and not any(token.is_stranger for token in value)


def _is_number(tokens: Sequence[Token]) -> bool:
    return len(tokens) == 1 and tokens[0].kind == "number"


def _is_word(run: str, variables: frozenset[str]) -> bool:
    strangers = [name.text for name in split(run, variables, False) if name.is_stranger]
    return bool(set(strangers) - set("xyzt")) and (len(run) > 2 or (len(strangers) == 2 and not variables))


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
