"""How the questions performed."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from numexam.exams.exam import Slot, exercise_number
from numexam.exams.results.graded import Graded
from numexam.exams.results.sheets import Marked
from numexam.templates.feedback import kind_title, mistake_text

FEWEST_FOR_A_CORRELATION = 5


@dataclass(frozen=True, slots=True)
class QuestionStatistics:
    label: str
    title: str
    part: str
    max_points: float
    statuses: Counter[str]
    mean_share: float | None  # of the points, over the marked answers
    discrimination: float | None  # correlation with the points on all other questions


@dataclass(frozen=True, slots=True)
class CommonMistake:
    exercise: str
    title: str
    mistake: str
    text: str
    students: int


def question_statistics(graded: Graded) -> Iterator[QuestionStatistics]:
    by_label: dict[str, list[tuple[Marked, float]]] = defaultdict(list)
    for sheet in graded.present:
        total = float(sheet.total or 0)
        for mark in sheet.marks:
            by_label[mark.label].append((mark, total))
    parts = {
        question.label: question.part
        for variant in graded.build.variants.values()
        for problem in variant.problems
        for question in problem.questions
    }
    for label in filter(by_label.get, graded.build.labels):
        marks = [mark for mark, _ in by_label[label]]
        marked = [
            (float(mark.points), float(mark.max_points), total)
            for mark, total in by_label[label]
            if mark.points is not None and mark.max_points
        ]
        shares = [points / most for points, most, _ in marked]
        slot = _slot(graded, label)
        yield QuestionStatistics(
            label=label,
            title=_title(graded, slot),
            part="" if slot.is_manual else parts[label],
            max_points=max(float(mark.max_points) for mark in marks),
            statuses=Counter(str(mark.status) for mark in marks),
            mean_share=statistics.fmean(shares) if shares else None,
            discrimination=_correlation(shares, [round(total - points, 9) for points, _, total in marked]),
        )


def _correlation(first: Sequence[float], second: Sequence[float]) -> float | None:
    if len(first) < FEWEST_FOR_A_CORRELATION or len(set(first)) == 1 or len(set(second)) == 1:
        return None
    return statistics.correlation(first, second)


def common_mistakes(graded: Graded, most: int = 12) -> Iterator[CommonMistake]:
    """A student counts once for a mistake, however many parts of the exercise show it."""
    counts = Counter(
        found
        for sheet in graded.sheets
        for found in sorted(
            {(exercise_number(mark.label), mark.mistake) for mark in sheet.marks if mark.mistake}
        )
    )
    for (number, mistake), students in counts.most_common(most):
        slot = _slot(graded, number)
        text = mistake_text(graded.build.setter.kind(slot), mistake, graded.build.exam.cover.language)
        yield CommonMistake(number, _title(graded, slot), mistake, text, students)


def _slot(graded: Graded, label: str) -> Slot:
    return graded.build.exam.slots[int(exercise_number(label)) - 1]


def _title(graded: Graded, slot: Slot) -> str:
    if slot.title or slot.is_manual:
        return slot.title or "Marked by a person"
    return kind_title(graded.build.setter.kind(slot), graded.build.exam.cover.language)
