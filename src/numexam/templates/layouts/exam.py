"""The exam as a student gets it. Nothing here may depend on an answer's value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Literal

from numexam.templates.catalogue import FOLDER
from numexam.templates.document import (
    AnswerBox,
    AnswerSheet,
    Block,
    Blocks,
    Bullets,
    Document,
    Heading,
    Item,
    PageBreak,
    Room,
    Text,
)
from numexam.templates.feedback import topic_title
from numexam.templates.layouts.frame import asked, framed, letter, points_tables, task_heading, words_of
from numexam.templates.layouts.paper import Paper, Task
from numexam.templates.layouts.pieces import label_inlines, question_of, statement_blocks
from numexam.templates.layouts.words import Words
from numexam.templates.markup import Markup, instructor_blocks

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise

_MM_A_MINUTE = 9
_LEAST_ROOM, _MOST_ROOM = 14, 95
_MINUTES_A_POINT = 2  # of a prose question that states no time


def exam_document(paper: Paper) -> Document:
    words = words_of(paper)
    exercises = [task.exercise for task in paper.tasks if task.exercise]
    wanted = Counter(exercise.digits for exercise in exercises if exercise.needs_digits)
    digits = wanted.most_common(1)[0][0] if wanted else None
    blocks: list[Block] = [
        *points_tables(paper, [""] * (len(paper.tasks) + 1)),
        Heading((Text(words("instructions")),), level=2),
        *instructor_blocks(paper.instructions, "The instructions"),
        Bullets(tuple(map(words.inlines, _rules(paper, exercises, digits, len(wanted) > 1)))),
    ]
    for task in paper.tasks:
        blocks += _task(task, words, digits)
    if paper.formula_sheet:
        blocks += [PageBreak(), *_formula_sheet(exercises, words)]
    document = framed(paper, paper.title, blocks, to_fill_in=True)
    return replace(document, sheet=AnswerSheet(paper.student_id, paper.exam_id))


def _rules(paper: Paper, exercises: list[Exercise], digits: int | None, digits_differ: bool) -> Iterator[str]:
    words = words_of(paper)
    yield words("rule-boxes")
    if digits:
        exceptions = any(each.form or each.exact for exercise in exercises for each in exercise.questions)
        yield words("rule-digits", digits=digits, unless=words("rule-unless") * (digits_differ or exceptions))
    if exercises:
        yield words("rule-worked-out")
        if (share := min(exercise.rules.follow_through for exercise in exercises)) == 1:
            yield words("rule-slip")
        elif share:
            yield words("rule-slip-share", percent=words.number(100 * share))
        yield words("rule-typing-comma" if paper.decimal == "," else "rule-typing")
    if paper.formula_sheet:
        yield words("rule-formulas")


def _task(task: Task, words: Words, known_digits: int | None) -> Iterator[Block]:
    exercise = task.exercise
    minutes = task.minutes or (exercise.minutes if exercise else None)
    aside = [words.points(task.total), *([words("minutes", minutes=minutes)] if minutes else [])]
    yield task_heading(task, words, " · ".join(aside))
    if exercise is None:
        for part, label in task.labels.items():
            room = _room(float(minutes or max(3, _MINUTES_A_POINT * task.total)))
            yield from (*asked(task, part, words), room, AnswerBox(label, size="tall", prose=True))
        return
    yield from statement_blocks(exercise, words.language, words.decimal, known_digits=known_digits)
    weight = sum(question.points for question in exercise.questions)
    for part, label in task.labels.items():
        room = _room(float(exercise.minutes * question_of(exercise, part).points / weight))
        box = answer_box(exercise, part, label, words.language, words.decimal)
        yield Item(letter(task, part), (*asked(task, part, words), room, box))


def _room(minutes: float) -> Room:
    return Room(max(_LEAST_ROOM, min(_MOST_ROOM, round(_MM_A_MINUTE * minutes))))


def answer_box(exercise: Exercise, part: str, label: str, language: str, decimal: str) -> AnswerBox:
    question = question_of(exercise, part)
    size: Literal["short", "line", "tall"] = (
        "line" if question.entry_type in ("expression", "digits") else "short"
    )
    if question.grid is None and question.layout != "single":
        size = "line" if question.layout == "vector" and size == "short" else "tall"
    nested = question.layout in ("matrix", "table")
    return AnswerBox(label, label_inlines(exercise, part, language, decimal), question.grid, nested, size)


def _formula_sheet(exercises: list[Exercise], words: Words) -> Iterator[Block]:
    for topic in dict.fromkeys(exercise.problem.topic for exercise in exercises):
        if blocks := _formulas(topic, words):
            yield Heading((Text(topic_title(topic, words.language)),), aside=words("formula-sheet"))
            yield from blocks
    yield Heading((Text(words("tables")),), aside=words("formula-sheet"))
    yield from _formulas("tables", words)


@cache
def _formulas(name: str, words: Words) -> Blocks:
    files = {path.stem: path for path in (FOLDER / words.language / "formulas").glob("*.md")}
    return Markup(words.decimal).blocks(files[name].read_text(encoding="utf-8")) if name in files else ()
