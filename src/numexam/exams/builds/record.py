"""What was printed: the content of `private/exam.json`."""

import hashlib
import json
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from pathlib import Path
from typing import Annotated

from pydantic import JsonValue, PlainSerializer, PlainValidator, TypeAdapter

from numexam.exams.exam import Exam, Slot, languages, question_label
from numexam.exams.points import Exact
from numexam.exams.stored import read_stored
from numexam.exams.students import Student

RECORD = "private/exam.json"
FORMAT_VERSION = 1
MANUAL_PART = "answer"

_KIND_FILE = re.compile(r"(private/kinds/\d+/[^/\\:]+\.py)?")


@dataclass(frozen=True, slots=True)
class PrintedQuestion:
    label: str
    part: str
    points: Exact
    digits: int | None
    key: str


@dataclass(frozen=True, slots=True)
class Problem:
    """One exercise as one student got it."""

    given: dict[str, JsonValue]
    questions: tuple[PrintedQuestion, ...]

    def worth(self, slot: Slot) -> list[Fraction]:
        """Each question's points under the exam's present marking, which may differ from the printed."""
        if slot.part_points:
            return list(slot.part_points)
        printed = [question.points for question in self.questions]
        total = sum(printed)
        return printed if total == slot.points else [points * slot.points / total for points in printed]


@dataclass(frozen=True, slots=True)
class Variant:
    student: Annotated[Student, PlainValidator(Student.from_json), PlainSerializer(Student.to_json)]
    problems: tuple[Problem, ...]

    @property
    def label(self) -> str:
        """Made from the givens, so it tells nothing that the paper does not show."""
        givens = json.dumps([problem.given for problem in self.problems], sort_keys=True)
        return hashlib.sha256(givens.encode()).hexdigest()[:6].upper()

    @property
    def questions(self) -> list[PrintedQuestion]:
        return [question for problem in self.problems for question in problem.questions]

    @property
    def labels(self) -> list[str]:
        return [question.label for question in self.questions]


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    format_version: int = FORMAT_VERSION
    id: str
    seed_check: str  # tells whether an exam file has the same seed; the seed itself is not stored
    formats: tuple[str, ...]
    exam: Exam  # as it is marked now
    printed: tuple[Slot, ...]  # the exercises with the points and rules that the papers show
    variants: tuple[Variant, ...]

    def __post_init__(self) -> None:
        slots = self.exam.slots
        if not slots or len(self.printed) != len(slots):
            raise ValueError("its list of exercises is incomplete")
        if not all(_KIND_FILE.fullmatch(slot.kind_file) for slot in (*slots, *self.printed)):
            raise ValueError("it names a kind's file outside private/kinds")
        if self.exam.cover.language not in languages():
            raise ValueError(f"this numexam has no texts in '{self.exam.cover.language}'")
        if len({variant.student.id for variant in self.variants}) < len(self.variants):
            raise ValueError("a student is listed twice")
        for variant in self.variants:
            if len(variant.problems) != len(slots) or not all(
                map(_is_whole, variant.problems, slots, count(1))
            ):
                raise ValueError(f"the exercises of student '{variant.student.id}' are incomplete")


def _is_whole(problem: Problem, slot: Slot, number: int) -> bool:
    questions = problem.questions
    return (
        any(question.points for question in questions)
        and all(question.points >= 0 for question in questions)
        and all(one.label == question_label(number, index) for index, one in enumerate(questions))
        and len(slot.part_points) in (0, len(questions))
    )


_RECORD = TypeAdapter(Record)
_VARIANT = TypeAdapter(Variant)


def read_record(path: Path) -> Record:
    remedy = "Restore it from a copy, or build the unchanged exam file and roster into a new folder."
    return read_stored(path, _RECORD, FORMAT_VERSION, remedy)


def write_record(path: Path, record: Record) -> None:
    """The exam indented, and then a line for each student."""
    head = _RECORD.dump_json(replace(record, variants=()), indent=1, exclude={"variants"})
    with path.open("wb") as file:
        file.write(head.removesuffix(b"\n}") + b',\n "variants": [')
        for index, variant in enumerate(record.variants):
            file.write((b",\n  " if index else b"\n  ") + _VARIANT.dump_json(variant))
        file.write(b"\n ]\n}\n")
