"""Follow-through for a student who works on with more digits than they write down.

A statement asks for four digits and says to carry six, so what follows from a slip often follows from digits
that are not on the sheet. Here the sheet is worked again from the slips alone: every other entry takes the
unrounded value that explains it, and a slip stands for any number that rounds to it.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice
from operator import is_, le
from typing import NamedTuple

from numexam.grader.answers import Answer
from numexam.grader.carrying import OwnEntries, with_stand_ins
from numexam.grader.parts import attempt, needs
from numexam.grader.rounding import drift, reach, size_of
from numexam.grader.tolerance import last_place, leading_place, neighbour_scale
from numexam.grader.values import Entry, Value, entries, numbers_in, refilled, row_lengths
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial


class _Worked(NamedTuple):
    value: Value
    follows: list[bool]
    fixed: dict[int, Entry]  # by their places, the entries that do not follow


class UnroundedWork:
    """Parts are worked in order, and only when a later wrong answer asks for them."""

    def __init__(
        self, answers: Mapping[str, Answer], own: OwnEntries, explained: Mapping[str, Value]
    ) -> None:
        self._answers, self._own = answers, own
        self._explained = explained  # the exact values of the parts that hold a named mistake
        self._values: dict[str, Value] = {}
        self._stand_ins: dict[int, Num] = {}  # by the step of the key that each replaces
        self._results: dict[str, _Worked] = {}
        self._half_units: dict[int, float] = {}  # of the numbers in slips

    def sheet_before(self, part_id: str) -> dict[str, Value]:
        for name, answer in self._answers.items():
            if name == part_id:
                break
            if name not in self._values:
                self._settle(answer)
        return self._values

    def follows(self, answer: Answer) -> list[bool]:
        """Which entries follow from the slips before them."""
        self.sheet_before(answer.question.id)
        self._results[answer.question.id] = worked = self._worked(answer)
        return worked.follows

    def _settle(self, answer: Answer) -> None:
        question = answer.question
        if (value := self._explained.get(question.id)) is None:
            value, _, fixed = self._results.get(question.id) or self._worked(answer)
        else:
            is_alike = row_lengths(value) == row_lengths(question.value)
            fixed = dict(enumerate(entries(value))) if is_alike else {}
        self._values[question.id] = value
        self._stand_ins = _by_step(question.entries, fixed) | self._stand_ins

    def _worked(self, answer: Answer) -> _Worked:
        question, right = answer.question, answer.comparison.right
        start: Value | None = question.value
        earlier = [name for name in needs(question.part.method) if name in self._answers]
        if any(self._values[name] is not self._answers[name].question.value for name in earlier):
            start = attempt(question.part.method, question.problem, self._values)
        if start is None or row_lengths(start) != row_lengths(question.value):
            return _Worked(
                question.value if start is None else start, [answer.equals(start)] * len(right), {}
            )

        written = zip(question.entries, self._own[question.id], right, strict=True)
        typed = [key if is_right else entry for key, entry, is_right in written]
        self._note_half_units([entry for entry in typed if entry is not None], answer)
        value, stand_ins = start, {}
        follows = list(right) if start is question.value else self._agreement(answer, start)
        # A step that two parts share, such as a gap between nodes, may or may not have been used as written.
        if (replayed := with_stand_ins(start, self._stand_ins)) is not None:
            agreement = self._agreement(answer, replayed)
            if sum(agreement) >= sum(follows) or start is question.value:
                value, stand_ins, follows = replayed, self._stand_ins, agreement
        fixed = {at: entry for at, entry in enumerate(typed) if entry is not None and not follows[at]}
        while fixed and len(typed) > 1:
            again = with_stand_ins(start, stand_ins | _by_step(entries(start), fixed))
            if again is None or all(map(is_, entries(again), entries(value))):
                break
            value = again
            agreement = self._agreement(answer, value)
            if not (freed := [at for at in fixed if agreement[at] and not right[at]]):
                break
            for at in freed:
                follows[at] = True
                del fixed[at]
        if fixed:
            value = refilled(value, (fixed.get(at, entry) for at, entry in enumerate(entries(value))))
        return _Worked(value, follows, fixed)

    def _note_half_units(self, typed: Sequence[Entry], answer: Answer) -> None:
        question = answer.question
        slips = (entry for entry in typed if not any(entry is key for key in question.entries))
        for number in () if question.exact else numbers_in(tuple(slips)):
            if number.is_rational and not number.is_integer and (unit := last_place(number.fraction)):
                asked = Fraction(10) ** (leading_place(number.fraction) + 1 - question.digits)
                self._half_units[id(number)] = float(min(unit, asked)) / 2

    def _agreement(self, answer: Answer, value: Value) -> list[bool]:
        return self._within_rounding(answer, value, answer.agreement(value))

    def nearly_equals(self, answer: Answer, value: Value) -> bool:
        """Whether it is that value, as a hand calculation that rounds on the way would give it."""
        if row_lengths(value) != row_lengths(answer.question.value):
            return False
        pairs = zip(answer.own, entries(value), strict=True)
        return all(own == entry or _near_numbers(own, entry) for own, entry in pairs) and all(
            self._agreement(answer, value)
        )

    def _within_rounding(self, answer: Answer, value: Value, strictly: Sequence[bool]) -> list[bool]:
        """The key's tolerance allows for the key's rounding. A slip can turn whole numbers into long ones."""
        question, agreement = answer.question, list(strictly)
        if question.exact or question.form:
            return agreement
        near = {
            at: pairs
            for at, (own, entry) in enumerate(zip(answer.own, entries(value), strict=True))
            if not agreement[at] and entry != question.entries[at] and (pairs := _near_numbers(own, entry))
        }
        if not (numbers := [number for pairs in near.values() for _, number, _ in pairs]):
            return agreement
        carry = max(question.carry, question.digits)
        bounds = zip(reach(numbers, self._half_units), drift(numbers, carry), strict=True)
        for at, pairs in near.items():
            allowed = [
                question.tolerance(size, at)
                + Fraction(hidden)
                + min(Fraction(spread) / 10**carry, size / 100)
                for (_, _, size), (hidden, spread) in zip(pairs, islice(bounds, len(pairs)), strict=True)
            ]
            agreement[at] = all(map(le, (size_of(own - number) for own, number, _ in pairs), allowed))
        return agreement


def _by_step(steps: Sequence[Entry], fixed: Mapping[int, Entry]) -> dict[int, Num]:
    return {
        id(step): entry
        for at, entry in fixed.items()
        if isinstance(step := steps[at], Num) and step.operands and isinstance(entry, Num)
    }


def _near_numbers(own: Entry | None, entry: Entry) -> list[tuple[Num, Num, Fraction]]:
    """Each typed number, the one that it should be, and its size. Empty unless all are within half of it."""
    if isinstance(own, Num) and isinstance(entry, Num):
        pairs = [(own, entry)]
    elif isinstance(own, Polynomial) and isinstance(entry, Polynomial):
        own = own.about(entry.center) if entry.center else own
        powers = range(max(own.degree, entry.degree) + 1)
        pairs = [(own.coefficient(power), entry.coefficient(power)) for power in powers]
    else:
        return []
    scale = neighbour_scale(size_of(number) for _, number in pairs)
    sized = [(typed, number, size_of(number) or scale) for typed, number in pairs]
    return sized if all(2 * size_of(typed - number) <= size for typed, number, size in sized) else []
