"""Judges one typed entry against one entry of the key."""

from collections.abc import Container
from dataclasses import dataclass, replace
from fractions import Fraction

from numexam.grader import words
from numexam.grader.closeness import Cancelling, Context, is_cut_off, matches, size_of
from numexam.grader.comparison import Expected
from numexam.grader.forms import has_form
from numexam.grader.rules import Form, Rules
from numexam.grader.shapes import leaves
from numexam.grader.tolerance import Tolerance, neighbour_scale
from numexam.maths.comparing.rational import rational
from numexam.maths.comparing.work import NoValue, TooHard, Work
from numexam.maths.printing import plain
from numexam.maths.reading.digits import read_digits, value_of_digits
from numexam.maths.reading.entries import Entry, Value
from numexam.maths.reading.tokens import written
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import Digits, Node, Numeral, Word, symbols
from numexam.messages import Message

_SPELLED = (Word, Digits)
_WORK = 150_000
_WORK_FOR_EACH_ENTRY = 3_000
_STEP_IN_A_CHAIN = Tolerance(Rules(rtol=Fraction(1, 100)))
_ROUNDING = Tolerance(Rules(), forgives_rounding=True)
_AS_GOOD_AS_EXACT = Rules(digits=18)  # for a key that is only known to so many digits


@dataclass(slots=True)
class Outcome:
    node: Node | None
    is_right: bool = False
    lacks_form: bool = False  # the value is right, though
    is_undefined: bool = False
    query: Message | None = None  # why a person has to decide


class Judge:
    """Holds what the entries of one answer share, the bound on work above all."""

    __slots__ = ("context", "expected", "keys", "rules", "scale", "vocabulary")

    def __init__(self, expected: Expected, rules: Rules) -> None:
        self.expected, self.rules = expected, rules
        self.keys = keys = leaves(expected.key)
        work = Work(_WORK + _WORK_FOR_EACH_ENTRY * min(len(keys), 50))
        self.scale: Fraction | None = None
        self.context = Context(
            expected.domain, expected.up_to_constant, work, self._scale, expected.polynomial_in
        )
        self.vocabulary = (*expected.words, *[key.text for key in keys if type(key) is Word])

    def _scale(self) -> Fraction:
        if self.scale is not None:
            return self.scale
        sizes = []
        for key in self.keys:
            if not isinstance(key, Word | Digits) and not symbols(key):
                exact = rational(key)
                sizes.append(size_of(key, self.context.work) if exact is None else exact)
        self.scale = neighbour_scale(sizes)
        return self.scale

    def tolerance(self, index: int) -> Tolerance:
        rules, widen = self.rules, self.expected.widen
        if rules.form is Form.EXACT:
            is_rounded = is_cut_off(self.keys[index]) and not Tolerance(rules).is_exact
            return Tolerance(_AS_GOOD_AS_EXACT if is_rounded else Rules())
        return Tolerance(rules, widen[index]) if index < len(widen) else Tolerance(rules)

    def read(self, entry: Entry, key: Node) -> Node:
        """The usual reading. Raises Unreadable."""
        if type(key) is Digits:
            return read_digits(written(entry.tokens), key)
        if self.vocabulary:
            if word := words.recognise(entry.text, self.vocabulary):
                return Word(word)
            if type(key) is Word and self._is_a_closed_choice():
                if not self.expected.words and entry.text.replace(" ", "").isalpha():
                    return Word(entry.text.casefold())  # listing the only known word would give it away
                at = entry.tokens[0].position if entry.tokens else 0
                if not self.expected.words:
                    raise Unreadable("word-wanted", at)
                raise Unreadable("choice", at, {"choices": ", ".join(sorted(set(self.vocabulary)))})
        return entry.values[-1].node

    def _is_a_closed_choice(self) -> bool:
        return not words.BESIDE_EXPRESSIONS.issuperset(self.vocabulary)

    def judge(self, entry: Entry, key: Node, tolerance: Tolerance) -> Outcome:
        """Raises Unreadable."""
        node = self.read(entry, key)
        if type(node) is Digits or type(node) is Word:
            return Outcome(node, self.is_right(node, key, tolerance))
        *earlier, last = entry.values
        outcome = self._judge_value(last, key, tolerance)
        return self._judge_chain(earlier, last, outcome, key, tolerance) if earlier else outcome

    def is_right(
        self, node: Node, key: Node, tolerance: Tolerance, rounded: Container[Fraction] = ()
    ) -> bool:
        """False, too, where the question cannot be settled."""
        if type(node) is Digits and type(key) is Digits:
            return node.base == key.base and value_of_digits(node) == value_of_digits(key)
        if type(node) in _SPELLED or type(key) in _SPELLED:
            return node == key
        try:
            return matches(node, key, tolerance, self.context, rounded)
        except (NoValue, TooHard, Cancelling):
            return False

    def _judge_value(self, value: Value, key: Node, tolerance: Tolerance) -> Outcome:
        node, outcome = value.node, Outcome(value.node)
        rounded = () if tolerance.is_exact else _LongDecimals(value, tolerance.rules.digits)
        try:
            if (
                type(node) is not Word
                and type(key) is not Word
                and matches(node, key, tolerance, self.context, rounded)
            ):
                outcome.is_right = not self.rules.form or has_form(
                    node, key, self.rules.form, self.context.work
                )
                outcome.lacks_form = not outcome.is_right
                return outcome
        except NoValue:
            outcome.is_undefined = True
        except TooHard:
            outcome.query = Message("answer.too-hard")
        except Cancelling:
            outcome.query = Message("answer.cancelling")
        for other, doubt in value.other_readings():
            if self.is_right(other, key, tolerance, rounded):
                if doubt.is_harmless:
                    is_in_form = has_form(other, key, self.rules.form, self.context.work)
                    return Outcome(other, is_in_form, lacks_form=not is_in_form)
                return Outcome(
                    node, query=Unreadable(doubt.cause, doubt.position, {"read_as": plain(node)}).message
                )
        if word := value.prose():
            outcome.query = Unreadable("unknown-word", word.position, {"text": word.text}).message
        return outcome

    def _judge_chain(
        self, earlier: list[Value], last: Value, final: Outcome, key: Node, tolerance: Tolerance
    ) -> Outcome:
        """`17/12 = 1.42` is right if either side is, unless the sides contradict each other."""
        outcomes = [*(self._judge_value(value, key, tolerance) for value in earlier), final]
        good = [outcome for outcome in outcomes if outcome.is_right or outcome.lacks_form]
        if not good:
            return final
        for value, outcome in zip(earlier, outcomes, strict=False):
            if (outcome in good and final in good) or self.is_right(last.node, value.node, _ROUNDING):
                continue
            is_working = len(value.tokens) > 2 and final in good
            if not (is_working and self.is_right(value.node, last.node, _STEP_IN_A_CHAIN)):
                return replace(final, is_right=False, lacks_form=False, query=Message("answer.contradiction"))
        return next((outcome for outcome in reversed(good) if outcome.is_right), good[-1])


@dataclass(slots=True)
class _LongDecimals:
    """The decimals in a value that are written with all the digits asked, and so may be rounded."""

    value: Value
    digits: int | None

    def __contains__(self, number: object) -> bool:
        return any(
            isinstance(token.node, Numeral)
            and token.node.decimal
            and token.node.value == number
            and token.significant_digits >= (self.digits or 3)
            for token in self.value.tokens
        )
