"""Each student's marked answers with the worked solution."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial

from numexam.exams.builds.record import Variant
from numexam.exams.builds.setter import Setter
from numexam.exams.notices import Notice
from numexam.exams.own_kinds import blaming
from numexam.exams.printing import Printed, Printer, stage_all
from numexam.exams.results.graded import Graded
from numexam.exams.results.sheets import Handling, Marked, MarkSheet
from numexam.exams.staging import Staging
from numexam.exams.students import file_stem
from numexam.exams.workers import Workers
from numexam.grader.verdicts import Mark, Status
from numexam.messages import Message, word
from numexam.templates.document import Document
from numexam.templates.papers import Answered, Paper, feedback_document

FEEDBACK = "feedback"
FEEDBACK_FORMATS = ("pdf", "html")

_Job = tuple[Variant, MarkSheet, str]


def write_feedback(
    staging: Staging, graded: Graded, suffix: str, engine: str, workers: Workers
) -> tuple[str | None, list[Notice]]:
    """Returns the engine that set the PDFs, and its warnings."""
    build = graded.build
    texts = {
        text
        for sheet in graded.present
        for text in (
            sheet.student.name,
            sheet.student.id,
            *(mark.answer + mark.feedback for mark in sheet.marks),
        )
    }
    printer = Printer.choose([suffix], engine, [*build.exam.texts, *sorted(texts)])
    jobs = [(build.variant(sheet.student.id), sheet, graded.grade_of(sheet)) for sheet in graded.present]
    with closing(
        workers.run("Writing feedback", partial(_print, build.setter, printer), jobs, printer.batch_size)
    ) as results:
        warnings = stage_all(staging, results)
    return printer.description, warnings


def _print(setter: Setter, printer: Printer, jobs: Sequence[_Job]) -> list[Printed]:
    with blaming(setter.kind_files.values()):
        documents = [
            {f"{FEEDBACK}/{file_stem(sheet.student.id)}": _document(setter.paper(variant), sheet, grade)}
            for variant, sheet, grade in jobs
        ]
    return printer.print(documents)


def _document(paper: Paper, sheet: MarkSheet, grade: str) -> Document:
    counting = {mark.label: mark.max_points for mark in sheet.marks}  # 0 for a dropped question
    tasks = [
        replace(task, points={part: counting[label] for part, label in task.labels.items()})
        for task in paper.tasks
    ]
    answered = Answered(
        answers={mark.label: mark.answer for mark in sheet.marks},
        marks={mark.label: shown for mark in sheet.marks if (shown := _shown(mark, paper.language))},
        total=sheet.total or Fraction(0),
        overridden=frozenset(mark.label for mark in sheet.marks if mark.status is Handling.OVERRIDDEN),
        grade=grade,
    )
    return feedback_document(replace(paper, tasks=tasks), answered)


def _shown(mark: Marked, language: str) -> Mark | None:
    """None for one that only a person can mark."""
    if mark.status in (Handling.MANUAL, Handling.ERROR):
        return None
    points = mark.points or Fraction(0)
    if isinstance(mark.status, Status):
        status = mark.status
    elif mark.status is Handling.DROPPED:
        status = mark.verdict or Status.BLANK
    else:
        status = Status.CORRECT if points == mark.max_points else Status.PARTIAL if points else Status.WRONG
    # The page says by itself that a person gave the mark.
    why = mark.feedback.removeprefix(word(Message("results.overridden"), language)).strip()
    return Mark(status, points, mark.max_points, mark.read_as, mark.mistake, why, mark.entries)
