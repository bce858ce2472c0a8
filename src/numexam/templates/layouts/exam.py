"""The exam as a student gets it. Nothing here may depend on an answer's value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Literal

from numexam.messages import FOLDER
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
from numexam.templates.layouts.frame import asked, framed, letter, points_tables, task_heading, words_of
from numexam.templates.layouts.paper import Paper, Task
from numexam.templates.layouts.pieces import label_inlines, question_of, statement_blocks
from numexam.templates.layouts.words import Words
from numexam.templates.markup import Markup, instructor_blocks

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise

_MM_A_MINUTE = 9
_LEAST_ROOM, _MOST_ROOM = 14, 95
_MOST_GRID_LINES = 12  # an answer with more rows or columns gets one large box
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
            room = _room(minutes or max(3.0, _MINUTES_A_POINT * float(task.total)))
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
    nested = question.layout in ("matrix", "table")
    # Where a word may stand for a formula, a short box would tell which it is.
    is_long = question.entry_type in ("expression", "digits") or bool(
        question.part.words and not question.grid
    )
    size: Literal["short", "line", "tall"] = "line" if is_long else "short"
    grid = question.grid
    if grid and not _fits_a_page(grid, nested, is_long):
        grid, size = None, "tall"
    elif grid is None and question.layout != "single":
        size = "line" if question.layout == "vector" and not is_long else "tall"
    return AnswerBox(label, label_inlines(exercise, part, language, decimal), grid, nested, size)


def _fits_a_page(grid: tuple[int, ...], nested: bool, is_long: bool) -> bool:
    if nested:
        return max(len(grid), *grid) <= _MOST_GRID_LINES
    return grid[0] <= _MOST_GRID_LINES * (1 if is_long else 4)


def _formula_sheet(exercises: list[Exercise], words: Words) -> Iterator[Block]:
    yield Heading((Text(words("formula-sheet")),))
    for name in (*dict.fromkeys(exercise.problem.topic for exercise in exercises), "tables"):
        yield from _formulas(name, words)


@cache
def _formulas(name: str, words: Words) -> Blocks:
    files = {path.stem: path for path in (FOLDER / words.language / "formulas").glob("*.md")}
    return Markup(words.decimal).blocks(files[name].read_text(encoding="utf-8")) if name in files else ()
