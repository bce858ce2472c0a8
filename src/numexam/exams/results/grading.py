"""From a build folder and submissions to a results folder."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from numexam.errors import InputError, did_you_mean
from numexam.exams.builds.folder import Build, open_build
from numexam.exams.printing import check_engine
from numexam.exams.results import remarks
from numexam.exams.results.feedback import FEEDBACK, FEEDBACK_FORMATS, write_feedback
from numexam.exams.results.graded import Graded
from numexam.exams.results.marker import Marker, Script
from numexam.exams.results.matches import find_matches
from numexam.exams.results.overrides import Overrides, gather_overrides
from numexam.exams.results.report import REPORT, report_html
from numexam.exams.results.sheets import MarkSheet
from numexam.exams.results.spreadsheets import GRADES, MARKS, REVIEW, write_spreadsheets
from numexam.exams.results.state import STATE, Standing, State, changes, dump_state, read_state
from numexam.exams.results.statistics import question_statistics
from numexam.exams.staging import Staging, staged
from numexam.exams.submissions import read_submissions
from numexam.exams.wording import counted, listed
from numexam.exams.workers import Progress, Workers

NOTICES = "notices.txt"

Paths: TypeAlias = Path | str | Iterable[Path | str]
GradebookWriter: TypeAlias = Callable[[Graded, Callable[[str], Path]], Iterable[str]]
"""Writes a file named `gradebook-*` to the path that it gets for that name, and returns its notices."""


def grade(
    build: Build | Path | str,
    submissions: Paths,
    folder: Path | str,
    *,
    overrides: Paths = (),
    feedback: str | None = None,
    gradebook: GradebookWriter | None = None,
    pending_as_zero: bool = False,
    engine: str = "auto",
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Graded:
    """Mark a class and write the results folder, completely or not at all.

    Overrides of earlier runs into that folder, and what is filled into its review.csv, count too.
    `feedback` is pdf or html. `jobs` and `executor` are as for `build`.
    """
    folder, workers = Path(folder), Workers(jobs, executor, progress)
    if feedback not in (None, *FEEDBACK_FORMATS):
        raise InputError(
            f"There is no feedback format '{feedback}'.{did_you_mean(str(feedback), FEEDBACK_FORMATS)}"
        )
    check_engine(engine)
    build = build if isinstance(build, Build) else open_build(build)
    with staged(folder) as staging:
        earlier = read_state(folder, build.id)
        decided, notices = gather_overrides(build, earlier.overrides, folder / REVIEW, _paths(overrides))
        sheets, read = _mark_class(build, _paths(submissions), decided, workers)
        decided, outdated = remarks.with_judged_answers(decided, sheets)
        notices = [
            *remarks.changed_keys(build, sheets),
            *remarks.our_faults(sheets),
            *notices,
            *outdated,
            *read,
        ]
        standings = {sheet.student.id: Standing.of(sheet) for sheet in sheets}
        state = State(exam_id=build.id, overrides=decided, standings=standings)
        changed = list(changes(earlier, state)) if earlier.standings else None
        graded = Graded(build, folder, sheets, notices, changed, pending_as_zero)
        if gradebook:
            _refuse_if_pending(graded)
            notices += gradebook(graded, staging.path)
        if feedback:
            notices += write_feedback(staging, graded, feedback, engine, workers)
        questions = list(question_statistics(graded))
        write_spreadsheets(staging, graded, decided, questions)
        notices += _retire_outdated(staging)
        staging.write(REPORT, report_html(graded, questions, find_matches(graded, workers)))
        lines = [*notices, *(f"Changed: {change}" for change in changed or ())]
        staging.write(NOTICES, "".join(f"{line}\n" for line in lines))
        staging.write(STATE, dump_state(state))
    return replace(graded, notices=[*notices, *staging.notices])


def _paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, Path | str) else [Path(path) for path in paths]


def _mark_class(
    build: Build, paths: Sequence[Path], overrides: Overrides, workers: Workers
) -> tuple[list[MarkSheet], list[str]]:
    for slot in build.exam.slots:
        if not slot.is_manual:
            build.setter.kind(slot)  # a missing kind is refused, rather than failing every answer
    labels = {student: variant.labels for student, variant in build.variants.items()}
    read = read_submissions(paths, build.students, labels, build.id)
    notices = [str(notice) for notice in read.notices]
    decided = [student for student, own in overrides.items() if any(one.decision for one in own.values())]
    if not read.answers and not decided:
        raise InputError(
            f"No answers to this exam were found, so nothing was graded. {' '.join(notices[:3])}".strip()
        )
    if on_paper := [student for student in decided if student not in read.answers]:
        notices.append(
            f"Overrides but no submission, so their other questions count as blank: {listed(on_paper)}."
        )
    answers = {**read.answers, **{student: {} for student in on_paper}}
    scripts = [
        Script(variant, answers.get(student), overrides.get(student, {}))
        for student, variant in build.variants.items()
    ]
    return list(
        workers.run("Marking", Marker(build.exam, build.setter).mark_all, scripts, batch_size=50)
    ), notices


def _refuse_if_pending(graded: Graded) -> None:
    if graded.waiting and not graded.pending_as_zero:
        raise InputError(
            f"No gradebook while marks are pending ({counted(graded.waiting, 'answer')}). "
            f"Grade without --gradebook and fill in {graded.folder / REVIEW}, "
            "or count them as zero with --pending-as-zero."
        )


def _retire_outdated(staging: Staging) -> list[str]:
    """Feedback or a gradebook from before the marks changed must not be handed on by mistake."""
    if staging.is_unchanged(MARKS) and staging.is_unchanged(GRADES):
        return []
    gone = staging.retire(lambda name: name.startswith((f"{FEEDBACK}/", "gradebook-")))
    remedy = "Grade with --feedback or --gradebook to write them anew."
    return (
        [f"The marks changed, so these outdated files are removed: {listed(gone, 3)}. {remedy}"]
        if gone
        else []
    )
