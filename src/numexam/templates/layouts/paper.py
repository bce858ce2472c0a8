"""One student's paper, as the layouts need it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from numexam.grader.verdicts import Mark
from numexam.templates.document import PaperSize

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise


@dataclass(frozen=True, slots=True, kw_only=True)
class Task:
    """A numbered exercise, or the instructor's own prose question if `exercise` is None.

    `labels` and `points` go by part id, as in {"L": "2a"}. A part without a label is left out. A prose
    question has one entry in each, under any id.
    """

    number: int
    exercise: Exercise | None = None
    labels: Mapping[str, str]
    points: Mapping[str, Fraction]
    title: str = ""  # in place of the kind's title
    text: str = ""  # markup
    solution: str = ""  # markup
    minutes: int | None = None  # in place of the exercise's estimate

    @classmethod
    def of(cls, number: int, exercise: Exercise) -> Task:
        """The exercise with its parts lettered in order, and the kind's own points."""
        questions = exercise.questions
        return cls(
            number=number,
            exercise=exercise,
            labels={question.id: f"{number}{chr(ord('a') + i)}" for i, question in enumerate(questions)},
            points={question.id: question.points for question in questions},
        )

    @property
    def total(self) -> Fraction:
        return sum((self.points[part] for part in self.labels), Fraction(0))


@dataclass(frozen=True, slots=True, kw_only=True)
class Paper:
    """Every text is printed as typed, except `instructions`, which is markup."""

    title: str
    tasks: Sequence[Task]
    course: str = ""
    date: str = ""
    duration: str | int = ""  # a number is minutes
    instructions: str = ""
    student_name: str = ""
    student_id: str = ""
    variant: str = ""
    exam_id: str = ""  # tells this exam's answer sheets from another's; never the seed
    paper: PaperSize = "a4"
    language: str = "en"
    decimal: Literal[".", ","] = "."
    formula_sheet: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Answered:
    """A student's marked answers by question label, with points on the exam's scale."""

    answers: Mapping[str, str]
    marks: Mapping[str, Mark]  # a label without a mark is shown as waiting for review
    total: Fraction
    overridden: frozenset[str] = frozenset()  # the labels whose mark a person set
    comments: Mapping[str, str] = field(default_factory=dict)  # that person's words
    grade: str = ""
