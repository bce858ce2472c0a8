"""A graded class."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from numexam.exams.builds.folder import Build
from numexam.exams.notices import Notice
from numexam.exams.results.sheets import MarkSheet
from numexam.exams.results.state import Change
from numexam.exams.students import Student


@dataclass(frozen=True)
class Graded:
    build: Build
    folder: Path
    sheets: Sequence[MarkSheet]  # in the roster's order, absentees included
    notices: Sequence[Notice]
    changes: Sequence[Change] | None  # since the last grading into this folder; None for the first
    pending_as_zero: bool = False
    engine: str | None = None  # what set the feedback PDFs and why, if any were set

    @property
    def present(self) -> list[MarkSheet]:
        return [sheet for sheet in self.sheets if not sheet.absent]

    @property
    def waiting(self) -> int:
        """How many answers wait for a person."""
        return sum(mark.points is None for sheet in self.sheets for mark in sheet.marks)

    @property
    def max_points(self) -> Fraction:
        return max(sheet.max_points for sheet in self.sheets)

    @property
    def totals(self) -> list[tuple[Student, Fraction | None]]:
        return [(sheet.student, sheet.total) for sheet in self.sheets]

    def grade_of(self, sheet: MarkSheet) -> str:
        """By the exam's scale. Empty without one, for an absentee, and while marks are pending."""
        scale, total = self.build.exam.scale, sheet.total
        if scale is None or total is None or (sheet.pending and not self.pending_as_zero):
            return ""
        return scale.grade(100 * total / (sheet.max_points or 1))
