"""The results as CSV files and as a workbook."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from numexam.exams.results.graded import Graded
from numexam.exams.results.overrides import Override, Overrides
from numexam.exams.results.sheets import Handling
from numexam.exams.results.statistics import QuestionStatistics
from numexam.exams.scale import Linear
from numexam.exams.staging import Staging
from numexam.exams.tables import Sheet, Value, write_csv, write_workbook

GRADES, MARKS, REVIEW, WORKBOOK = "grades.csv", "marks.csv", "review.csv", "grades.xlsx"

_MARKS = ("student", "question", "answer", "status", "points", "max", "mistake", "feedback")
_REVIEW = (
    *("student", "name", "question", "status", "answer", "read_as", "key", "reason", "max"),
    *("points", "corrected_answer", "comment"),
)
_QUESTIONS = ("question", "exercise", "part", "max", "answers", "mean share", "discrimination")
MOST_MARKS_IN_THE_WORKBOOK = 50_000  # it is built in memory; marks.csv has them all


def write_spreadsheets(
    staging: Staging, graded: Graded, overrides: Overrides, questions: Sequence[QuestionStatistics]
) -> None:
    grade = ["grade"] if graded.build.exam.scale else []
    header = ["student", "name", *graded.build.labels, "total", "max", "pending", *grade]
    write_csv(staging.path(GRADES), header, _grades(graded))
    write_csv(staging.path(MARKS), _MARKS, _marks(graded))
    write_csv(staging.path(REVIEW), _REVIEW, _review(graded, overrides))
    sheets = [
        Sheet("Grades", header, _grades(graded), frozen_columns=2),
        Sheet("Questions", _QUESTIONS, map(_question, questions)),
    ]
    if sum(len(sheet.marks) for sheet in graded.sheets) <= MOST_MARKS_IN_THE_WORKBOOK:
        sheets.append(Sheet("Marks", _MARKS, _marks(graded), frozen_columns=2))
    write_workbook(staging.path(WORKBOOK), sheets)


def _grades(graded: Graded) -> Iterator[list[Value]]:
    """A cell is empty where there is no mark: it is pending, or the student was absent."""
    scale = graded.build.exam.scale
    for sheet in graded.sheets:
        points = {mark.label: mark.points for mark in sheet.marks}
        row: list[Value] = [sheet.student.id, sheet.student.name, *map(points.get, graded.build.labels)]
        row += [sheet.total, sheet.max_points, sheet.pending]
        if scale:
            grade = graded.grade_of(sheet)
            row.append(Fraction(grade) if grade and isinstance(scale, Linear) else grade)
        yield row


def _marks(graded: Graded) -> Iterator[list[Value]]:
    for sheet in graded.sheets:
        for mark in sheet.marks:
            status = str(mark.status)
            yield [
                sheet.student.id,
                mark.label,
                mark.answer,
                status,
                mark.points,
                mark.max_points,
                mark.mistake,
                mark.feedback,
            ]


def _review(graded: Graded, overrides: Overrides) -> list[list[Value]]:
    """What waits for a person, a question at a time, and then what a person has decided."""
    order = {label: place for place, label in enumerate(graded.build.labels)}
    listed = [
        (sheet.student, mark, overrides.get(sheet.student.id, {}).get(mark.label, Override()))
        for sheet in graded.sheets
        for mark in sheet.marks
        if mark.points is None or mark.label in overrides.get(sheet.student.id, ())
    ]
    rows: list[list[Value]] = []
    for student, mark, override in sorted(
        listed, key=lambda row: (row[1].points is not None, order[row[1].label])
    ):
        worth = (
            graded.build.worth(student.id)[mark.label] if mark.status is Handling.DROPPED else mark.max_points
        )
        reason = mark.note or mark.feedback.removesuffix(override.comment).strip()
        rows.append(
            [
                *(
                    student.id,
                    student.name,
                    mark.label,
                    str(mark.status),
                    mark.answer,
                    mark.read_as,
                    mark.key,
                ),
                "" if mark.status in (Handling.MANUAL, Handling.OVERRIDDEN) else reason,
                worth,
                None if override.share is None else override.share * worth,
                *(override.corrected_answer, override.comment),
            ]
        )
    return rows


def _question(question: QuestionStatistics) -> list[Value]:
    figures = (question.max_points, question.statuses.total(), question.mean_share, question.discrimination)
    rounded = [None if figure is None else round(figure, 2) for figure in figures]
    return [question.label, question.title, question.part, *rounded]
