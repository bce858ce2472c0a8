"""A mock exam: practice exercises that fill the minutes asked for."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import cycle

from numexam.generator.registry import kind_ids
from numexam.generator.rng import Rng
from numexam.messages import Message, word
from numexam.templates.papers import Paper, Task, exam_document, key_document
from numexam.web.addresses import MockExam, Variant
from numexam.web.exercises import exercise_of
from numexam.web.pages import render
from numexam.web.views import ExerciseView, as_pdf

DOCUMENTS = {"exam": exam_document, "solutions": key_document}

_MOST_MISFITS = 8
_SHORTEST_EXERCISE = 5  # minutes


@lru_cache(maxsize=50)
def variants(exam: MockExam) -> list[Variant]:
    """In the order of the course. If no exercise fits into the minutes, the shortest that was tried."""
    chosen: list[Variant] = []
    misfits: list[Variant] = []
    left = exam.minutes
    for number, kind in enumerate(_kinds_in_turn(exam), start=1):
        variant = Variant(kind, exam.level, f"{exam.seed}-{number}")
        if _minutes(variant) <= left:
            chosen.append(variant)
            left -= _minutes(variant)
        else:
            misfits.append(variant)
        if left < _SHORTEST_EXERCISE or len(misfits) == _MOST_MISFITS:
            break
    return sorted(chosen or [min(misfits, key=_minutes)], key=lambda each: kind_ids().index(each.kind))


def page(exam: MockExam) -> str:
    paper = _paper(exam)
    exercises = list(zip(variants(exam), map(ExerciseView, paper.tasks), strict=True))
    return render("exam", f"/exam/{exam.seed}", exam=exam, minutes=paper.duration, exercises=exercises)


def pdf(exam: MockExam, name: str) -> bytes:
    return as_pdf(DOCUMENTS[name](_paper(exam)))


def _kinds_in_turn(exam: MockExam) -> Iterator[str]:
    """The topics take turns, and so do a topic's kinds."""
    rng = Rng(exam.seed)
    supplies = [cycle(rng.shuffled(kind_ids(topic))) for topic in rng.shuffled(exam.topics)]
    return map(next, cycle(supplies))


def _minutes(variant: Variant) -> int:
    return exercise_of(variant).minutes


def _paper(exam: MockExam) -> Paper:
    chosen = variants(exam)
    return Paper(
        title=word(Message("results.practice-title")),
        tasks=[Task.of(number, exercise_of(variant)) for number, variant in enumerate(chosen, start=1)],
        duration=max(exam.minutes, sum(map(_minutes, chosen))),
        variant=exam.seed,
    )
