"""What one grading leaves for the next: the overrides, and the marks to compare with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from pydantic import TypeAdapter

from numexam.errors import InputError
from numexam.exams.exam import label_order
from numexam.exams.results.overrides import Overrides
from numexam.exams.results.sheets import MarkSheet
from numexam.exams.stored import read_stored
from numexam.exams.tables import decimal_text

STATE = "results.json"
FORMAT_VERSION = 1


@dataclass(frozen=True, slots=True)
class Standing:
    """A student's result as people read it: `3.5/5`, `pending/2` or `absent`."""

    total: str
    marks: dict[str, str]

    @classmethod
    def of(cls, sheet: MarkSheet) -> "Standing":
        if sheet.absent:
            return ABSENT
        marks = {mark.label: _score(mark.points, mark.max_points) for mark in sheet.marks}
        return cls(_score(sheet.total, sheet.max_points), marks)


ABSENT = Standing("absent", {})


def _score(points: Fraction | None, max_points: Fraction) -> str:
    return "pending" if points is None else f"{decimal_text(points)}/{decimal_text(max_points)}"


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    format_version: int = FORMAT_VERSION
    exam_id: str
    overrides: Overrides = field(default_factory=dict)
    standings: dict[str, Standing] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Change:
    """How a student's result differs from the last grading into the same folder."""

    student: str
    before: str
    after: str
    questions: Sequence[tuple[str, str, str]]  # label, before, after

    def __str__(self) -> str:
        details = ", ".join(f"{label} {before} -> {after}" for label, before, after in self.questions)
        return f"{self.student}: {self.before} -> {self.after}" + (f" ({details})" if details else "")


_STATE = TypeAdapter(State)


def read_state(folder: Path, exam_id: str) -> State:
    if not (folder / STATE).exists():
        return State(exam_id=exam_id)
    remedy = "Move it away and grade again; the overrides are then taken from review.csv."
    state = read_stored(folder / STATE, _STATE, FORMAT_VERSION, remedy)
    if state.exam_id != exam_id:
        raise InputError(f"{folder} holds the results of another exam. Name another folder for these.")
    return state


def dump_state(state: State) -> bytes:
    return _STATE.dump_json(state)


def changes(before: State, after: State) -> Iterator[Change]:
    for student, new in after.standings.items():
        if (old := before.standings.get(student, ABSENT)) != new:
            labels = sorted(old.marks.keys() & new.marks.keys(), key=label_order)
            pairs = [(label, old.marks[label], new.marks[label]) for label in labels]
            yield Change(student, old.total, new.total, [pair for pair in pairs if pair[1] != pair[2]])
