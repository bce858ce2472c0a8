"""Checks one answer against an expected text. The author's errors raise; the student's are verdicts."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Literal

from numexam.errors import InputError, did_you_mean
from numexam.grader import words
from numexam.grader.compare import compare
from numexam.grader.comparison import Comparison, Expected
from numexam.grader.rules import Form, Rules
from numexam.grader.shapes import leaves
from numexam.maths.comparing.equivalence import equivalent
from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.points import Domain
from numexam.maths.comparing.rational import rational
from numexam.maths.comparing.work import NoValue, TooHard, Work
from numexam.maths.reading import Unreadable, read_expression, read_value
from numexam.maths.reading.digits import read_digits
from numexam.maths.reading.names import is_mathematical, joined
from numexam.maths.tree import Digits, Items, Node, Word, symbols

_MOST_DIGITS = 50
_FAR = Fraction(10**12)  # stands for the open end of a domain
_NO_RULES = Rules()
_IN_DIGITS = {digits: Rules(digits) for digits in (None, *range(1, _MOST_DIGITS + 1))}
_WORD = re.compile(r"[^\W\d_]+(?:[ '-][^\W\d_]+)*")
_WORDS_ONLY = re.compile(r"\s*([\[{(]?)([^\d+*/^=|\\()\[\]{}]*[^\W\d_]{2}[^\d+*/^=|\\()\[\]{}]*)[\]})]?\s*")


def check(
    answer: str,
    expected: str,
    *,
    digits: int | str | None = None,
    rtol: object = None,
    atol: object = None,
    decimal: str | None = None,
    domain: Mapping[str, Sequence[object]] | None = None,
    form: str | None = None,
    up_to_constant: bool = False,
    base: int | None = None,
) -> Comparison:
    """The type of the answer is that of `expected`: an expression, a list, a matrix, a set or a word.

    With no tolerance the check is exact. `up_to_constant` compares antiderivatives. `base` (2 or 16) compares
    digit strings; an expected text that starts with 0b or 0x needs none.
    """
    rules = _NO_RULES
    if not (rtol is None and atol is None and decimal is None and form is None):
        rules = Rules(
            _digits(digits),
            _tolerance("rtol", rtol),
            _tolerance("atol", atol),
            _form(form),
            _decimal(decimal),
        )
    elif digits is not None:
        rules = _IN_DIGITS[_digits(digits)]
    intervals = {} if domain is None else _domain(domain)
    key, vocabulary = _key(expected, frozenset(intervals), base, rules.decimal)
    comparison = compare(
        answer,
        Expected(key, frozenset(intervals), intervals, vocabulary, bool(up_to_constant)),
        rules,
    )
    if not (comparison.slip or any(comparison.right)) and (comparison.message or not comparison.tree):
        _require_values(key, intervals)
    return comparison


def _key(
    text: str, variables: frozenset[str], base: int | None, decimal: str | None
) -> tuple[Node, tuple[str, ...]]:
    try:
        if base is not None or (
            text[:1] in "0-" and re.fullmatch(r"-?0(?:x[\da-fA-F]{2}|b[01])[\da-fA-F.() ]*", text)
        ):
            return _digit_key(text, base), ()
        if found := _word_key(text, variables):
            return found
        key = read_value(
            text, variables, decimal="," if decimal == "," and ", " not in text and "[" not in text else None
        )
    except Unreadable as error:
        cause, shown = error.message.id.removeprefix("reading.").replace("-", " "), text[:60]
        where = f" '{error.message.values['text']}'" if "text" in error.message.values else ""
        raise InputError(
            f"The expected value '{shown}' cannot be read at character {error.position + 1} "
            f"({cause}{where}). Write it in calculator syntax, such as 3*x^2/4 - 1 or [[1, 0], [2, 1]]."
        ) from None
    if type(key) in (Items, Word):
        named = [leaf.text for leaf in leaves(key) if isinstance(leaf, Word)]
        if "?" in named:
            raise InputError(f"The expected value '{text[:60]}' has a gap. Give every entry.")
        return key, words.FAMILIES[0] if named else ()
    return key, ()


def _digit_key(text: str, base: int | None) -> Digits:
    if base is None:
        base = 16 if "x" in text else 2
    if base not in (2, 16):
        raise InputError(f"base must be 2 or 16, not {base!r}.")
    key = read_digits(text, Digits("", int(base)))
    is_word = key.text.isalnum() and len(key.text) * (4 if base == 16 else 1) in (32, 64)
    return Digits(key.text, key.base, is_word)


def _word_key(text: str, variables: frozenset[str]) -> tuple[Node, tuple[str, ...]] | None:
    """A word, or a list of words, with the words that are its alternatives."""
    if not (match := _WORDS_ONLY.fullmatch(text)):
        return None
    pieces = [piece.strip() for piece in match[2].split(",")]
    if not all(_WORD.fullmatch(piece) for piece in pieces):
        return None
    vocabulary: list[str] = []
    named = []
    for piece in pieces:
        family = next(
            (family for family in words.FAMILIES if len(piece) > 1 and words.recognise(piece, family)), ()
        )
        if not family and is_mathematical(piece, variables):
            return None
        named.append(Word(words.recognise(piece, family) or piece.casefold()))
        vocabulary += family
    is_list = bool(match[1]) or len(named) > 1
    return Items(tuple(named), match[1] == "{") if is_list else named[0], tuple(vocabulary)


def _require_values(key: Node, domain: Domain) -> None:
    for leaf in leaves(key):
        if not isinstance(leaf, Word | Digits):
            try:
                equivalent(leaf, leaf, domain, Work())
            except NoValue:
                where = " real" if symbols(leaf) else ""
                raise InputError(
                    f"The expected value is not defined: it has no{where} value. Check it and the domain."
                ) from None
            except TooHard:
                continue


def _number(name: str, value: object) -> Fraction:
    try:
        node = read_expression(str(value))
        if not isinstance(node, Word) and not symbols(node):
            exact = rational(node)
            return Fraction(estimate(node, {})[0]) if exact is None else exact
        if node in (Word("inf"), Word("-inf")) and name.startswith("domain"):
            return _FAR if node == Word("inf") else -_FAR
    except (ValueError, NoValue, Unsure):
        pass
    raise InputError(f"{name} must be a number, not {value!r:.60}.")


def _digits(value: object) -> int | None:
    if value is None:
        return None
    number = value if type(value) is int else _number("digits", value)
    if number.denominator != 1 or not 1 <= number <= _MOST_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {_MOST_DIGITS}, not {value!r:.60}.")
    return int(number)


def _tolerance(name: str, value: object) -> Fraction | None:
    if value is None:
        return None
    if (number := _number(name, value)) < 0:
        raise InputError(f"{name} must not be negative, but it is {value!r:.60}.")
    return number


def _form(value: object) -> Form | None:
    if value is None:
        return None
    try:
        return Form(str(value).replace("_", "-"))
    except ValueError:
        raise InputError(f"There is no form {value!r:.60}.{did_you_mean(str(value), list(Form))}") from None


def _decimal(value: object) -> Literal[".", ","] | None:
    if value is None:
        return None
    if value not in (".", ","):
        raise InputError(f"decimal must be '.' or ',', not {value!r:.60}.")
    return "." if value == "." else ","


def _domain(domain: object) -> dict[str, tuple[Fraction, Fraction]]:
    example = "such as {'x': [0, 5]}"
    if not isinstance(domain, Mapping):
        raise InputError(f"domain must give an interval for each variable, {example}.")
    intervals = {}
    for name, ends in domain.items():
        if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_]\w*", name):
            raise InputError(f"domain has the key {name!r:.60}, which is not a variable. Give one {example}.")
        if isinstance(ends, str) or not isinstance(ends, Sequence) or len(ends) != 2:
            raise InputError(f"The domain of {name} must be its two ends, {example}.")
        low, high = (_number(f"domain end for {name}", end) for end in ends)
        if not -1e100 < low < high < 1e100:
            raise InputError(f"The domain of {name} must run from a lower end to a higher one, {example}.")
        intervals[joined(name)] = low, high
    return intervals
