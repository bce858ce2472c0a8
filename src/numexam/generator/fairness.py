"""The tests that a variant can tell right from wrong, and that no decision in it hangs on rounding."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from numexam.grader.mistakes import Mistake
from numexam.grader.questions import Question
from numexam.grader.rounding import LEAST_DIGITS, drift
from numexam.grader.values import Value, numbers_in
from numexam.maths.number import Num, Scalar, as_num

_CLEAR_GAP = Fraction(1, 500)  # two units in the third digit, between a value and its threshold


@dataclass(frozen=True)
class Confusion:
    mistake: str
    part: str
    twin: str | None = None  # the mistake that it looks like, if it is not the key
    hides_it: bool = True  # False if only some of its entries pass

    def __str__(self) -> str:
        if self.twin:
            return f"the mistakes '{self.twin}' and '{self.mistake}' give the same answer to '{self.part}'"
        where = "" if self.hides_it else "some entries of "
        return f"the mistake '{self.mistake}' cannot be told from the key in {where}'{self.part}'"


def confusions(questions: Mapping[str, Question], mistakes: Sequence[Mistake]) -> Iterator[Confusion]:
    told: list[Mistake] = []
    for mistake in sorted(mistakes, key=lambda mistake: not mistake.skips):
        question = questions[mistake.part]
        apart = question.apart(mistake.value, question.value)
        if not any(apart) or question.lies_within(mistake.value):
            yield Confusion(mistake.id, mistake.part)
            continue
        rivals = (other for other in told if other.part == mistake.part)
        if twin := next(
            (other for other in rivals if not any(question.apart(mistake.value, other.value))), None
        ):
            yield Confusion(mistake.id, mistake.part, twin.id)
            continue
        told.append(mistake)
        if mistake.skips and not all(
            far or not counts for far, counts in zip(apart, question.counted, strict=False)
        ):
            yield Confusion(mistake.id, mistake.part, hides_it=False)


def close_calls(decisions: Iterable[tuple[Num, Scalar]], carry: int) -> Iterator[str]:
    if not (pairs := list(decisions)):
        return
    gaps = [value - threshold for value, threshold in pairs]
    for (value, threshold), gap, bound in zip(pairs, gaps, drift(gaps, LEAST_DIGITS), strict=True):
        if abs(gap) <= abs(as_num(threshold)) * _CLEAR_GAP or abs(float(gap)) <= 4 * bound / 10.0**carry:
            yield f"a decision lies within rounding of its threshold: {value} against {threshold}"


def is_tidy(value: Value, denominator: int = 12, size: int = 200) -> bool:
    """Are all its numbers small fractions, such as a person can work with?"""
    return all(
        number.is_rational and number.fraction.denominator <= denominator and abs(number.fraction) <= size
        for number in numbers_in(value)
    )
