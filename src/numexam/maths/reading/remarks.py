"""What students write after a value that is no part of it: units, the rounding, a range, a second form."""

import re
from collections.abc import Sequence

from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.work import NoValue
from numexam.maths.reading.expressions import parse
from numexam.maths.reading.tokens import Token, tokens_at, written
from numexam.maths.reading.unreadable import Unreadable

# Only units without a prefix: whether 6 ms is right depends on the unit that was asked for.
_UNIT = r"""(?:s|secs?|seconds?|m|met(?:re|er)s?|rads?|radians?|units?|volts?|V|bits?|points?|nodes?
    |steps?|iterations?|bisections?|halvings?|(?:sub)?intervals?|conditions?
    |operations?|ops|flops?|multiplications?)(?:\^[({]?-?[123][)}]?|[23])?"""
_ROUNDING = r"""(?:rounded|approx\.?|approximately|exact|exactly|(?:rounded\ )?(?:to\ )?\d+\ ?
    (?:s\.?\ ?f|d\.?\ ?p|sig\.?\ ?figs?|decimals
    |(?:significant\ |decimal\ )?(?:digits|figures|places))\.?)"""
_REMARK = re.compile(rf"[(\[]?(?:(?:square\ )?{_UNIT}(?:/{_UNIT})?|{_ROUNDING})[)\]]?", re.VERBOSE)
_REST_OF_SERIES = re.compile(r"[+-] ?\.\.\.+|\+ ?[Oo]\([^()]*(?:\([^()]*\)[^()]*)?\)")
_NAMED_CONSTANT = re.compile(r"\+ ?[Cc]onst(?:ant)?")
_ASIDE = re.compile(r"\([^()=]*(?:[<>≤≥∈]|[A-Za-z]\d? ?=)[^()]*\)")
_INSIDE_A_FORMULA = frozenset("*/^)")
_MOST_TOKENS = 30

_CARDINALS = "zero one two three four five six seven eight nine ten"
_ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth"
_COUNTS = {word: count for words in (_CARDINALS, _ORDINALS) for count, word in enumerate(words.split())}
_COUNT = re.compile(rf"(?:order ?)?(?:(\d{{1,2}})(?:st|nd|rd|th)?|({'|'.join(_COUNTS)}))(?:[ -]order)?")


def without_remark(tokens: Sequence[Token], variables: frozenset[str]) -> Sequence[Token]:
    if len(tokens) > 1 and tokens[-1].kind == ".":
        tokens = tokens[:-1]
    if len(tokens) > 1 and tokens[-1].kind == "..." and tokens[-2].text.isalnum():
        tokens = tokens[:-1]
    for start in range(1, len(tokens)):
        first = tokens[start]
        if first.kind in _INSIDE_A_FORMULA:
            continue
        before = tokens[start - 1]
        if first.kind == "where" and first.gap:
            if any(token.text in ("else", "otherwise") for token in tokens[start:-1]):
                return tokens  # a second value follows
            return tokens[:start]
        if len(tokens) - start > _MOST_TOKENS:
            continue
        if first.kind in "+-":
            if len(tokens) - start > 1 and tokens[start + 1].text[0] in "OoCc.":
                rest = written(tokens[start:])
                if _REST_OF_SERIES.fullmatch(rest):
                    return tokens[:start]
                if _NAMED_CONSTANT.fullmatch(rest):
                    return [*tokens[: start + 1], *tokens_at("C", tokens[start + 1], variables)]
        elif before.kind == "number" or (first.gap and before.kind in (")", "}", "name")):
            rest = written(tokens[start:])
            # Beside variables, a lone s or m is one more of them.
            is_clear = not variables or re.search(r"[a-z]{2}|[ds]\.", rest)
            if (is_clear and _REMARK.fullmatch(rest)) or (first.gap and _ASIDE.fullmatch(rest)):
                return without_remark(tokens[:start], variables) if first.kind == "(" else tokens[:start]
    return tokens


def is_remark(tokens: Sequence[Token]) -> bool:
    """A unit, or how the value was rounded."""
    return len(tokens) <= _MOST_TOKENS and _REMARK.fullmatch(written(tokens)) is not None


def count_in_words(tokens: Sequence[Token], variables: frozenset[str]) -> Sequence[Token]:
    """`four`, `4th order` and `order 4` as the number."""
    if (
        variables
        or not 0 < len(tokens) < _MOST_TOKENS
        or (len(tokens) > 1 and tokens[1].kind in _INSIDE_A_FORMULA)
    ):
        return tokens
    match = _COUNT.fullmatch(written(tokens).lower())
    return tokens_at(match[1] or str(_COUNTS[match[2]]), tokens[0], variables) if match else tokens


def with_second_form_equated(tokens: Sequence[Token]) -> Sequence[Token]:
    """`1/3 (≈ 0.3333)` and `1/3 (0.3333)` as a chain of equations."""
    if len(tokens) < 4 or tokens[-1].kind != ")":
        return tokens
    depth = 0
    for start in range(len(tokens) - 1, max(len(tokens) - _MOST_TOKENS, 0), -1):
        depth += (tokens[start].kind == ")") - (tokens[start].kind == "(")
        if not depth:
            front, opener, inner = tokens[:start], tokens[start], tokens[start + 1 : -1]
            if inner and inner[0].kind in ("=", "≈"):
                return [*front, *inner]
            if opener.gap and _are_two_forms(front, inner):
                return [*front, Token("=", "=", opener.position, 1), *inner]
            break
    return tokens


def _are_two_forms(front: Sequence[Token], inner: Sequence[Token]) -> bool:
    labels = [index + 1 for index, token in enumerate(front) if token.kind in ("=", "≈")]
    sides = front[max(labels, default=0) :], inner
    if sum(len(side) == 1 for side in sides) != 1 or max(map(len, sides)) > _MOST_TOKENS:
        return False
    try:
        first, second = (estimate(parse(side, frozenset())[0], {})[0] for side in sides)
    except (Unreadable, NoValue, Unsure, KeyError):
        return False
    return abs(first - second) < 0.02 * abs(first)
