"""One student's marks."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from numexam.exams.students import Student
from numexam.grader.verdicts import Status


class Handling(StrEnum):
    """The statuses that an exam adds to the grader's."""

    MANUAL = "manual"  # a prose question that waits for a person
    ERROR = "error"  # numexam failed to mark it; waits for a person
    OVERRIDDEN = "overridden"
    DROPPED = "dropped"


@dataclass(frozen=True, slots=True, kw_only=True)
class Marked:
    label: str
    answer: str
    status: Status | Handling
    points: Fraction | None  # None while it waits for a person
    max_points: Fraction
    key: str
    verdict: Status | None = None  # the grader's, whatever became of it
    read_as: str = ""
    mistake: str | None = None
    feedback: str = ""
    entries: tuple[Status, ...] = ()
    note: str = ""  # for the instructor alone


@dataclass(frozen=True, slots=True)
class MarkSheet:
    student: Student
    marks: tuple[Marked, ...]  # none for an absentee
    max_points: Fraction

    @property
    def absent(self) -> bool:
        return not self.marks

    @property
    def total(self) -> Fraction | None:
        """The points so far; None for an absentee."""
        return None if self.absent else sum((mark.points for mark in self.marks if mark.points), Fraction(0))

    @property
    def pending(self) -> Fraction:
        """The points that wait for a person."""
        return sum((mark.max_points for mark in self.marks if mark.points is None), Fraction(0))
