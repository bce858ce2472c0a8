"""What marking concludes about an answer, a part and an exercise."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from numexam.messages import Message


class Status(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    PARTIAL = "partial"
    WRONG = "wrong"
    BLANK = "blank"
    UNREADABLE = "unreadable"


@dataclass(frozen=True, slots=True)
class Judgement:
    """The mark of one part, before it is worded."""

    status: Status
    points: Fraction
    max_points: Fraction
    read_as: str = ""
    mistake: str | None = None
    messages: tuple[Message, ...] = ()
    entries: tuple[Status, ...] = ()  # in reading order, where the answer has the key's shape


@dataclass(frozen=True, slots=True)
class Mark:
    """The mark of one part, with its feedback in words."""

    status: Status
    points: Fraction
    max_points: Fraction
    read_as: str
    mistake: str | None
    feedback: str
    entries: tuple[Status, ...] = ()


@dataclass(frozen=True, slots=True)
class Marks:
    """The marks of one exercise, by part id."""

    parts: Mapping[str, Mark]

    @property
    def points(self) -> Fraction:
        return sum((mark.points for mark in self.parts.values()), Fraction(0))

    @property
    def max_points(self) -> Fraction:
        return sum((mark.max_points for mark in self.parts.values()), Fraction(0))
