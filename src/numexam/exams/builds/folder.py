"""A build folder, opened for reading."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.builds.record import RECORD, Record, Variant, read_record
from numexam.exams.builds.setter import Setter
from numexam.exams.exam import Exam, label_order
from numexam.exams.staging import finish_interrupted
from numexam.exams.students import Student
from numexam.templates.papers import Paper


@dataclass(frozen=True)
class Build:
    """The exam and what each student was given."""

    folder: Path
    record: Record

    @property
    def id(self) -> str:
        """Tells this exam's answer sheets from another's."""
        return self.record.id

    @property
    def exam(self) -> Exam:
        return self.record.exam

    @cached_property
    def variants(self) -> Mapping[str, Variant]:
        """By student id, in the roster's order."""
        return {variant.student.id: variant for variant in self.record.variants}

    @property
    def students(self) -> list[Student]:
        return [variant.student for variant in self.record.variants]

    @cached_property
    def labels(self) -> list[str]:
        """Every question that any student has, in order."""
        return sorted(
            {label for variant in self.record.variants for label in variant.labels}, key=label_order
        )

    @cached_property
    def setter(self) -> Setter:
        names = [slot.kind_file for slot in self.exam.slots if slot.kind_file]
        kind_files = {name: (self.folder / name).absolute() for name in names}
        return Setter(self.id, self.exam.cover, self.exam.slots, kind_files)

    def variant(self, student_id: str) -> Variant:
        if student_id not in self.variants:
            raise InputError(f"{self.folder} has no exam for the student '{student_id}'.")
        return self.variants[student_id]

    def worth(self, student_id: str) -> dict[str, Fraction]:
        """The points of each of a student's questions, dropped ones included."""
        return {
            question.label: points
            for slot, problem in zip(self.exam.slots, self.variant(student_id).problems, strict=True)
            for question, points in zip(problem.questions, problem.worth(slot), strict=True)
        }

    def paper(self, student_id: str) -> Paper:
        """A student's exercises under the present points and rules. `exam.is_dropped` tells what counts."""
        return self.setter.paper(self.variant(student_id))

    def papers(self) -> Iterator[Paper]:
        return map(self.paper, self.variants)


def open_build(folder: Path | str) -> Build:
    """The folder that `build` wrote. An instructor's own kinds are run from its `private/kinds`."""
    folder = Path(folder)
    finish_interrupted(folder)
    if not (folder / RECORD).is_file():
        cause = f"it has no {RECORD}" if folder.exists() else "there is no such folder"
        raise InputError(
            f"{folder} is not a built exam: {cause}. Name the folder that `numexam build` wrote."
        )
    return Build(folder, read_record(folder / RECORD))
