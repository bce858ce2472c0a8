"""How the questions performed."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from numexam.exams.exam import Slot, exercise_number, label_order
from numexam.exams.results.graded import Graded
from numexam.exams.results.sheets import Marked
from numexam.templates.feedback import kind_title, mistake_text

FEWEST_FOR_A_CORRELATION = 5


@dataclass(frozen=True, slots=True)
class QuestionStatistics:
    exercise: str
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
    """By part, not by label: where some variants have one part more, a letter stands for several."""
    by_part: dict[tuple[str, str], list[tuple[Marked, float]]] = defaultdict(list)
    for sheet in graded.present:
        total, questions = float(sheet.total or 0), graded.build.variant(sheet.student.id).questions
        for mark, question in zip(sheet.marks, questions, strict=True):
            by_part[exercise_number(mark.label), question.part].append((mark, total))
    labels = {part: sorted({mark.label for mark, _ in by_part[part]}, key=label_order) for part in by_part}
    for number, part in sorted(by_part, key=lambda part: list(map(label_order, labels[part]))):
        marks = [mark for mark, _ in by_part[number, part]]
        marked = [
            (float(mark.points), float(mark.max_points), total)
            for mark, total in by_part[number, part]
            if mark.points is not None and mark.max_points
        ]
        shares = [points / most for points, most, _ in marked]
        slot = _slot(graded, number)
        yield QuestionStatistics(
            exercise=number,
            label=", ".join(labels[number, part]),
            title=_title(graded, slot),
            part="" if slot.is_manual else part,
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


def _slot(graded: Graded, number: str) -> Slot:
    return graded.build.exam.slots[int(number) - 1]


def _title(graded: Graded, slot: Slot) -> str:
    if slot.title or slot.is_manual:
        return slot.title or "Marked by a person"
    return kind_title(graded.build.setter.kind(slot), graded.build.exam.cover.language)
