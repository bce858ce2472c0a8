"""The public functions and their results. They word what the lower layers return."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from numexam.errors import InputError
from numexam.grader.verdicts import Marks, Status
from numexam.messages import Message, word

if TYPE_CHECKING:
    from numexam.generator import exercise as internal

_Number = str | int | float | Fraction


@dataclass(frozen=True)
class KindInfo:
    id: str
    topic: str
    title: str


@dataclass(frozen=True)
class Mistake:
    """A named mistake, with all the answers of a student who makes only that one."""

    id: str
    part: str
    answers: dict[str, str]
    feedback: str


@dataclass(frozen=True)
class Verdict:
    status: Status
    read_as: str
    feedback: str
    mistake: str | None = None

    @property
    def correct(self) -> bool:
        return self.status is Status.CORRECT


@dataclass(frozen=True, eq=False)
class Exercise:
    """One problem with its key. Make one with `generate` or `solve`."""

    _inner: internal.Exercise = field(repr=False)

    @property
    def kind(self) -> str:
        return self._inner.problem.id

    @property
    def given(self) -> dict[str, Any]:
        """Ready for JSON. `solve(kind, given)` is the same exercise."""
        return self._inner.given

    @property
    def answers(self) -> dict[str, str]:
        """The key of each part, in calculator syntax."""
        return self._inner.answers

    @property
    def mistakes(self) -> list[Mistake]:
        from numexam.templates.feedback import mistake_text

        kind = type(self._inner.problem)
        return [
            Mistake(m.id, m.part, dict(m.answers), mistake_text(kind, m.id)) for m in self._inner.mistakes
        ]

    @property
    def digits(self) -> int:
        """The significant digits that the statement asks for."""
        return self._inner.digits

    @property
    def carry(self) -> int:
        """The significant digits that the statement says to keep on the way."""
        return self._inner.carry

    @property
    def minutes(self) -> int:
        return self._inner.minutes

    @property
    def warnings(self) -> list[str]:
        """Why your own givens would not make a fair exam question."""
        return list(self._inner.warnings)

    def grade(self, answers: Mapping[str, object]) -> Marks:
        """Mark typed answers, by part id. A part that is left out is blank."""
        from numexam.templates.feedback import mark

        if not isinstance(answers, Mapping):
            raise InputError("The answers must be a mapping from part ids to text, such as {'x': '[1, 1]'}.")
        return mark(self._inner, {name: _as_text(answer) for name, answer in answers.items()})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exercise) and (self.kind, self.given) == (other.kind, other.given)

    def __hash__(self) -> int:
        return hash(self.kind)

    def __reduce__(self) -> tuple[object, ...]:
        return solve, (self.kind, self.given)

    def __repr__(self) -> str:
        return f"numexam.solve({self.kind!r}, {self.given!r})"


def _as_text(answer: object) -> str:
    if isinstance(answer, list | tuple):
        return f"[{', '.join(map(_as_text, answer))}]"
    return "" if answer is None else str(answer)


def kinds() -> list[KindInfo]:
    """Every kind of exercise, in the order of the course."""
    from numexam.generator.registry import TOPICS, kind_ids
    from numexam.templates.sections import built_in_template, plain_section

    return [
        KindInfo(kind_id, topic, plain_section(built_in_template(topic, kind_id), "title") or kind_id)
        for topic in TOPICS
        for kind_id in kind_ids(topic)
    ]


def generate(kind: str, seed: int | str | None = None, level: str = "medium") -> Exercise:
    """A fair variant. The same seed gives the same one on every machine; no seed gives a fresh one."""
    from secrets import token_hex

    from numexam.generator.drawing import draw
    from numexam.generator.registry import find_kind

    return Exercise(draw(find_kind(kind), token_hex() if seed is None else str(seed), level))


def solve(kind: str, given: Mapping[str, object]) -> Exercise:
    """Your own problem. Raises InputError for givens that the method cannot take."""
    from numexam.generator.drawing import pose
    from numexam.generator.registry import find_kind

    return Exercise(pose(find_kind(kind), given))


def check(
    answer: object,
    expected: object,
    *,
    digits: int | str | None = None,
    rtol: _Number | None = None,
    atol: _Number | None = None,
    decimal: str | None = None,
    domain: Mapping[str, Sequence[_Number]] | None = None,
    form: str | None = None,
    up_to_constant: bool = False,
    base: int | None = None,
) -> Verdict:
    """Mark one typed answer; exactly, if no tolerance is set. Only a bad `expected` or keyword raises."""
    from numexam.grader.check import check as compare

    result = compare(
        _as_text(answer),
        _as_text(expected),
        digits=digits,
        rtol=rtol,
        atol=atol,
        decimal=decimal,
        domain=domain,
        form=form,
        up_to_constant=up_to_constant,
        base=base,
    )
    counts = {"right": sum(result.right), "count": len(result.right)}
    feedback = word(result.message or Message(f"marking.{result.status}", counts))
    return Verdict(result.status, result.read_as, feedback, result.slip)
