"""From a build folder and submissions to a results folder."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from numexam.errors import InputError, did_you_mean
from numexam.exams.builds.folder import Build, open_build
from numexam.exams.notices import Notice, NoticeKind, as_lines, tagged
from numexam.exams.printing import check_engine
from numexam.exams.results import remarks
from numexam.exams.results.feedback import FEEDBACK, FEEDBACK_FORMATS, write_feedback
from numexam.exams.results.gradebooks import check_platform, gradebook_name, write_gradebook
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


def grade(
    build: Path | str,
    submissions: Paths,
    folder: Path | str,
    *,
    overrides: Paths = (),
    feedback: str | None = None,
    gradebook: str | None = None,
    pending_as_zero: bool = False,
    engine: str = "auto",
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Graded:
    """Mark a class and write the results folder, completely or not at all.

    `build` is the folder that `build` wrote. Overrides of earlier runs into `folder`, and what is filled
    into its review.csv, count too. `feedback` is pdf or html, and `gradebook` moodle, canvas or blackboard.
    `jobs` and `executor` are as for `build`. Raises InputError.
    """
    folder, workers = Path(folder), Workers(jobs, executor, progress)
    if feedback not in (None, *FEEDBACK_FORMATS):
        advice = did_you_mean(str(feedback), FEEDBACK_FORMATS)
        raise InputError(f"There is no feedback format '{feedback}'.{advice}")
    if gradebook is not None:
        check_platform(gradebook)
    check_engine(engine)
    built = open_build(build)
    with staged(folder) as staging:
        earlier = read_state(folder, built.id)
        decided, said = gather_overrides(built, earlier.overrides, folder / REVIEW, _paths(overrides))
        sheets, read = _mark_class(built, _paths(submissions), decided, workers)
        decided, outdated = remarks.with_judged_answers(decided, sheets)
        notices = [
            *tagged(NoticeKind.CHANGED_KEY, remarks.changed_keys(built, sheets)),
            *tagged(NoticeKind.FAULT, remarks.our_faults(sheets)),
            *tagged(NoticeKind.OVERRIDE, [*said, *outdated]),
            *tagged(NoticeKind.SKIPPED, remarks.gone_missing(earlier, sheets)),
            *read,
        ]
        standings = {sheet.student.id: Standing.of(sheet) for sheet in sheets}
        state = State(exam_id=built.id, overrides=decided, standings=standings)
        changed = list(changes(earlier, state)) if earlier.standings else None
        graded = Graded(built, folder, sheets, notices, changed, pending_as_zero)
        graded = _write_results(staging, graded, decided, feedback, gradebook, engine, workers)
        staging.write(STATE, dump_state(state))
    return replace(graded, notices=[*graded.notices, *staging.notices])


def _write_results(
    staging: Staging,
    graded: Graded,
    overrides: Overrides,
    feedback: str | None,
    gradebook: str | None,
    engine: str,
    workers: Workers,
) -> Graded:
    notices, engine_used = list(graded.notices), None
    if gradebook:
        notices += tagged(NoticeKind.OUTPUT, _write_gradebook(staging, graded, gradebook))
    if feedback:
        engine_used, warnings = write_feedback(staging, graded, feedback, engine, workers)
        notices += warnings
    questions = list(question_statistics(graded))
    write_spreadsheets(staging, graded, overrides, questions)
    notices += tagged(NoticeKind.OUTPUT, _retire_outdated(staging))
    graded = replace(graded, notices=notices, engine=engine_used)
    staging.write(REPORT, report_html(graded, questions, find_matches(graded, workers)))
    staging.write(NOTICES, as_lines([*notices, *(f"Changed: {change}" for change in graded.changes or ())]))
    return graded


def _paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, Path | str) else [Path(path) for path in paths]


def _mark_class(
    build: Build, paths: Sequence[Path], overrides: Overrides, workers: Workers
) -> tuple[list[MarkSheet], list[Notice]]:
    for slot in build.exam.slots:
        if not slot.is_manual:
            build.setter.kind(slot)  # a missing kind is refused, rather than failing every answer
    labels = {student: variant.labels for student, variant in build.variants.items()}
    read = read_submissions(paths, build.students, labels, build.id)
    decided = {student for student, own in overrides.items() if any(one.decision for one in own.values())}
    if not read.answers and decided.isdisjoint(read.absent):
        causes = [str(notice) for notice in read.notices if notice.kind is not NoticeKind.ABSENT]
        raise InputError(
            " ".join(["No answers to this exam were found, so nothing was graded.", *causes[:3]])
        )
    on_paper = [student for student in read.absent if student in decided]
    absences = (notice for notice in read.notices if notice.kind is NoticeKind.ABSENT)
    untrue = {notice for student, notice in zip(read.absent, absences, strict=True) if student in decided}
    notices = [notice for notice in read.notices if notice not in untrue]
    if on_paper:
        text = f"Overrides but no submission, so their other questions count as blank: {listed(on_paper)}."
        notices.insert(0, Notice(NoticeKind.OVERRIDE, "", text))
    answers = {**read.answers, **{student: {} for student in on_paper}}
    scripts = [
        Script(variant, answers.get(student), overrides.get(student, {}))
        for student, variant in build.variants.items()
    ]
    marker = Marker(build.exam, build.setter)
    return list(workers.run("Marking", marker.mark_all, scripts, batch_size=50)), notices


def _write_gradebook(staging: Staging, graded: Graded, platform: str) -> list[str]:
    if graded.waiting and not graded.pending_as_zero:
        raise InputError(
            f"No gradebook while marks are pending ({counted(graded.waiting, 'answer')}). "
            f"Grade without --gradebook and fill in {graded.folder / REVIEW}, "
            "or count them as zero with --pending-as-zero."
        )
    path, title = staging.path(gradebook_name(platform)), graded.build.exam.cover.title
    return write_gradebook(platform, path, title, graded.max_points, graded.totals)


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
