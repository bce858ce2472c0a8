"""Answers, as a file gives them and as the class ends up with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from numexam.exams.notices import Notice


@dataclass(frozen=True, slots=True)
class Answer:
    text: str
    place: str
    damage: str | None = None  # why the text may not be what was typed; a person should then look at it


@dataclass(frozen=True, slots=True)
class Submissions:
    answers: Mapping[str, Mapping[str, Answer]]
    """By student id and label. Absentees are not in it, and neither are questions left blank."""
    notices: Sequence[Notice]
    absent: Sequence[str]


@dataclass(frozen=True, slots=True)
class Claim:
    """Whose answers a file says these are."""

    ids: tuple[str, ...] = ()
    account: str = ""  # an e-mail address or a login
    name: str = ""

    def __bool__(self) -> bool:
        return bool(self.ids or self.account or self.name)


Stamp = tuple[datetime, datetime]
"""A time read with the month first and with the day first: twice the same, unless it is like 1/2/2030."""


@dataclass(slots=True)
class Entry:
    """One sheet, row or record, with the questions still titled as the file has them."""

    place: str
    claim: Claim
    answers: list[tuple[str, Answer]] = field(default_factory=list)
    exam: str = ""
    stamp: Stamp | None = None
    handed_in: bool = True  # False for a row of a class list, which absentees have too
    is_whole: bool = True  # False for a row of a long table, of which a student has many


@dataclass(frozen=True, slots=True)
class Contents:
    """What one file holds."""

    entries: list[Entry]
    notices: list[Notice] = field(default_factory=list)
