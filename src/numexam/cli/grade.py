"""numexam grade"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from numexam.cli.options import Engine, Jobs
from numexam.cli.terminal import few, progress_bar, say, show_engine, show_notices, show_places, show_table

if TYPE_CHECKING:
    from numexam.exams.results.graded import Graded
    from numexam.exams.results.sheets import MarkSheet
    from numexam.exams.results.state import Change

MOST_ROWS = 40


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `numexam build` wrote.")],
    submissions: Annotated[
        list[Path],
        typer.Argument(metavar="SUBMISSION", help="Tables, answer sheets, JSON, folders or ZIPs."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="RESULTS", help="The folder for the results.")
    ],
    overrides: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A filled-in review.csv, or a table with student,question,points."),
    ] = None,
    feedback: Annotated[
        str | None, typer.Option(metavar="pdf|html", help="Write each student's feedback.")
    ] = None,
    gradebook: Annotated[
        str | None, typer.Option(metavar="moodle|canvas|blackboard", help="Write the grade import file.")
    ] = None,
    pending_as_zero: Annotated[
        bool,
        typer.Option("--pending-as-zero", help="Give grades and a gradebook although marks are pending."),
    ] = False,
    engine: Engine = "auto",
    jobs: Jobs = None,
) -> None:
    """Mark the submissions, and list what needs a person.

    Fill in RESULTS/review.csv and grade into the same folder again: your decisions are kept, and changed
    marks are printed.
    """
    from numexam.exams.results.grading import grade

    with progress_bar() as progress:
        graded = grade(
            folder,
            submissions,
            output,
            overrides=overrides or (),
            feedback=feedback,
            gradebook=gradebook,
            pending_as_zero=pending_as_zero,
            engine=engine,
            jobs=jobs,
            progress=progress,
        )
    show_graded(graded)


def show_graded(graded: Graded) -> None:
    from numexam.exams.results import feedback, grading, report, spreadsheets
    from numexam.exams.wording import counted

    folder = graded.folder
    if len(graded.sheets) <= MOST_ROWS:
        _show_grades(graded)
    absent, waiting = len(graded.sheets) - len(graded.present), graded.waiting
    say(f"Graded {counted(len(graded.present), 'student')}, with {absent} absent.")
    say(f"To review: {counted(waiting, 'answer')}." if waiting else "Nothing waits for review.")
    show_engine(graded.engine)
    places = [("grades", folder / spreadsheets.GRADES), ("workbook", folder / spreadsheets.WORKBOOK)]
    places += [("each answer", folder / spreadsheets.MARKS), ("report", folder / report.REPORT)]
    places += [("to review", folder / spreadsheets.REVIEW)] if waiting else []
    places += [("feedback", path) for path in folder.glob(feedback.FEEDBACK)]
    show_places([*places, *(("gradebook", path) for path in sorted(folder.glob("gradebook-*")))])
    if graded.changes is not None:
        _show_changes(graded.changes, all_in=folder / grading.NOTICES)
    show_notices(graded.notices, all_in=folder / grading.NOTICES)


def _show_changes(changes: Sequence[Change], all_in: Path) -> None:
    from numexam.exams.wording import counted

    whose = f"the marks of {counted(len(changes), 'student')} changed:" if changes else "no mark changed."
    say(f"Since the last grading, {whose}")
    for change in (shown := few(changes, MOST_ROWS)):
        say(f"  {change}")
    if len(shown) < len(changes):
        say(f"  The other {len(changes) - len(shown)} are in {all_in}.")


def _show_grades(graded: Graded) -> None:
    from numexam.exams.exam import exercise_number
    from numexam.exams.tables import decimal_text

    slots = graded.build.exam.slots
    numbers = [str(number) for number in range(1, len(slots) + 1)]
    places = 2 if len(slots) <= 5 else 1
    grade = ["grade"] if graded.build.exam.scale else []

    def subtotal(sheet: MarkSheet, number: str) -> str:
        points = [mark.points for mark in sheet.marks if exercise_number(mark.label) == number]
        return decimal_text(sum(filter(None, points), Fraction(0)), places) + "?" * (None in points)

    def row(sheet: MarkSheet) -> list[str]:
        who = [sheet.student.id, sheet.student.name]
        if sheet.total is None:
            return [*who, *[""] * len(numbers), "absent"]
        total = f"{decimal_text(sheet.total, 2)}/{decimal_text(sheet.max_points, 2)}"
        pending = decimal_text(sheet.pending, 2) if sheet.pending else ""
        return [
            *who,
            *(subtotal(sheet, number) for number in numbers),
            total,
            pending,
            *[graded.grade_of(sheet)] * len(grade),
        ]

    header = ["student", "name", *numbers, "total", "pending", *grade]
    name, subtotals = [1], range(2, 2 + len(numbers))
    show_table(header, map(row, graded.sheets), numeric=range(2, len(header)), optional=(name, subtotals))
    say()
