"""What marking found that the instructor must hear about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from numexam.exams.builds.folder import Build
from numexam.exams.exam import label_order
from numexam.exams.notices import quoted
from numexam.exams.results.overrides import Overrides
from numexam.exams.results.sheets import Handling, MarkSheet
from numexam.exams.results.state import ABSENT, State
from numexam.exams.wording import counted, listed


def changed_keys(build: Build, sheets: Sequence[MarkSheet]) -> Iterator[str]:
    changed: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
    for sheet in sheets:
        problems = build.variant(sheet.student.id).problems
        printed = {
            question.label: question.key
            for slot, problem in zip(build.exam.slots, problems, strict=True)
            for question in problem.questions
            if not slot.is_manual
        }
        for mark in sheet.marks:
            if mark.key != printed.get(mark.label, mark.key):
                changed[mark.label].append((sheet.student.id, printed[mark.label], mark.key))
    for label in sorted(changed, key=label_order):
        student, old, new = changed[label][0]
        yield (
            f"The key of {label} has changed since the exam was built, for "
            f"{listed([who for who, *_ in changed[label]])}. For {student} it was {quoted(old, 120)} "
            f"and is now {quoted(new, 120)}. Marks follow the new key."
        )


def our_faults(sheets: Sequence[MarkSheet]) -> Iterator[str]:
    faults: dict[str, list[str]] = defaultdict(list)
    for sheet in sheets:
        for mark in sheet.marks:
            if mark.status is Handling.ERROR and mark.note:
                faults[mark.note].append(f"{sheet.student.id} {mark.label}")
    for note, answers in faults.items():
        yield (
            f"numexam failed to mark {counted(len(answers), 'answer')} ({listed(answers)}): {note}. "
            "That is our fault and not the student's; mark by hand in review.csv."
        )


def gone_missing(earlier: State, sheets: Sequence[MarkSheet]) -> Iterator[str]:
    graded_before = {student for student, standing in earlier.standings.items() if standing != ABSENT}
    if gone := [sheet.student.id for sheet in sheets if sheet.absent and sheet.student.id in graded_before]:
        yield (
            f"Graded last time, but without a submission now: {listed(gone)}. "
            "Name all the submissions on every run, not only the new ones."
        )


def with_judged_answers(overrides: Overrides, sheets: Sequence[MarkSheet]) -> tuple[Overrides, list[str]]:
    """Ties each new override to the answer that it is about, and reports where that answer has changed."""
    tied: Overrides = {student: dict(own) for student, own in overrides.items()}
    notices = []
    for sheet in sheets:
        own = tied.get(sheet.student.id, {})
        for mark in sheet.marks:
            if (override := own.get(mark.label)) is None:
                continue
            if override.judged is None:
                own[mark.label] = replace(override, judged=mark.answer)
            elif override.decision and override.judged != mark.answer:
                notices.append(
                    f"The override of {sheet.student.id}, {mark.label} was made for "
                    f"{quoted(override.judged)}, but now it is {quoted(mark.answer)}. It still counts."
                )
    return tied, notices
