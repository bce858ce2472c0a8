"""The public functions for a whole class: building its exam, and grading it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Path = Path | str
_Progress = Callable[[str, int, int], None]  # the activity, the items done, and all the items


@dataclass(frozen=True)
class Built:
    folder: Path
    students: list[str]  # the ids of all who have an exam in the folder
    notices: list[str]


@dataclass(frozen=True)
class Graded:
    folder: Path
    totals: dict[str, Fraction | None]  # by student id; None for an absentee
    max_points: Fraction
    pending: int  # answers that wait for a person
    notices: list[str]


def build(
    exam_file: _Path,
    folder: _Path,
    *,
    roster: _Path | None = None,
    variants: int | None = None,
    formats: Iterable[str] | str | None = None,
    engine: str = "auto",
    force: bool = False,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: _Progress | None = None,
) -> Built:
    """As `numexam build`. Raises InputError, and then leaves the folder as it was.

    The work runs on `executor` if one is given, else on `jobs` processes; `None` takes every core where
    that pays. With several processes, a script must guard its entry with `if __name__ == "__main__"`.
    """
    from numexam.exams.builds import building

    built = building.build(
        exam_file,
        folder,
        roster=roster,
        variants=variants,
        formats=formats,
        engine=engine,
        force=force,
        jobs=jobs,
        executor=executor,
        progress=progress,
    )
    return Built(built.folder, [student.id for student in built.students], list(map(str, built.notices)))


def grade(
    build_folder: _Path,
    submissions: _Path | Sequence[_Path],
    folder: _Path,
    *,
    overrides: _Path | Sequence[_Path] = (),
    feedback: str | None = None,
    gradebook: str | None = None,
    pending_as_zero: bool = False,
    engine: str = "auto",
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: _Progress | None = None,
) -> Graded:
    """As `numexam grade`; `jobs` and `executor` are as for `build`. Raises InputError."""
    from numexam.exams.results import grading

    graded = grading.grade(
        build_folder,
        submissions,
        folder,
        overrides=overrides,
        feedback=feedback,
        gradebook=gradebook,
        pending_as_zero=pending_as_zero,
        engine=engine,
        jobs=jobs,
        executor=executor,
        progress=progress,
    )
    totals = {student.id: total for student, total in graded.totals}
    return Graded(graded.folder, totals, graded.max_points, graded.waiting, list(map(str, graded.notices)))
