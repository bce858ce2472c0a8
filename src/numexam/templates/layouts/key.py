"""The worked key, with its marking scheme."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from numexam.grader.parts import needs
from numexam.templates.document import Block, Blocks, Bullets, Document, Inlines, Math, Note, Text
from numexam.templates.feedback import mistake_text
from numexam.templates.layouts.frame import framed, letter, points_tables, task_heading, words_of, worked_task
from numexam.templates.layouts.paper import Paper, Task
from numexam.templates.layouts.pieces import question_of, stated_tolerance
from numexam.templates.layouts.words import Words
from numexam.templates.markup import Markup
from numexam.templates.notation import in_full, show, showing

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise
    from numexam.grader.questions import Question

# A mistake's wrong answer is shown only while a marker can take it in at a glance.
_LONGEST_VALUE = 600  # characters of LaTeX
_MOST_ROWS = 6


def key_document(paper: Paper) -> Document:
    words = words_of(paper)
    blocks: list[Block] = [*points_tables(paper, None)] if len(paper.tasks) > 1 else []
    for task in paper.tasks:
        blocks.append(task_heading(task, words, words.points(task.total)))
        blocks += worked_task(task, words, before=lambda _: (), after=partial(_scheme, task, words))
    return framed(paper, words("key-title", title=paper.title), blocks)


def _scheme(task: Task, words: Words, part: str) -> Blocks:
    lead = f"**{words('marking')}** "
    if task.exercise is None:
        return (Note((words.paragraph(lead + words("scheme-manual", points=words.points(task.total))),)),)
    question = question_of(task.exercise, part)
    sentences = [_shares(question, words.points(task.points[part]), words), *_tolerance(question, words)]
    earlier = [letter(task, name) for name in needs(question.part.method) if name in task.labels]
    if earlier and question.entry_type != "word" and (share := question.rules.follow_through):
        key = "scheme-follows" if share == 1 else "scheme-follows-share"
        sentences.append(words(key, parts=words.listed(sorted(earlier)), percent=words.number(100 * share)))
    if not (mistakes := tuple(_mistakes(task.exercise, question, words))):
        return (Note((words.paragraph(lead + " ".join(sentences)),)),)
    return (
        Note((words.paragraph(lead + " ".join([*sentences, words("scheme-mistakes")])), Bullets(mistakes))),
    )


def _shares(question: Question, points: str, words: Words) -> str:
    entries, counted = len(question.counted), sum(question.counted)
    if entries == 1:
        return words("scheme-points", points=points)
    if question.part.whole or not question.rules.partial_credit:
        return words("scheme-whole", points=points)
    key = "shared" if counted == entries else "one-computed" if counted == 1 else "shared-computed"
    return words(f"scheme-{key}", points=points, count=counted)


def _tolerance(question: Question, words: Words) -> Iterator[str]:
    if question.entry_type == "word":
        return
    if question.entry_type == "expression" and not question.form:
        yield words("scheme-equivalent")
    rules = question.exam_rules
    limits = [words("scheme-digits", digits=rules.digits)] if rules.digits else []
    limits += stated_tolerance(rules, words)
    if question.exact or not limits:
        yield words("scheme-exact")
    else:
        key = (
            "scheme-tolerance-widened" if any(factor > 1 for factor in question.widen) else "scheme-tolerance"
        )
        yield words(key, tolerance=words.listed(limits, "or"))


def _mistakes(exercise: Exercise, question: Question, words: Words) -> Iterator[Inlines]:
    formula = Markup(words.decimal).formula
    for mistake in exercise.mistakes:
        if mistake.part == question.id:
            explanation = words.explained(mistake_text(type(exercise.problem), mistake.id, words.language))
            with showing(exercise.digits + 1):
                latex = in_full(mistake.value) if question.exact else show(mistake.value)
            if len(latex) > _LONGEST_VALUE or latex.count("\\\\") >= _MOST_ROWS:
                yield explanation
            elif "\\\\" in latex:  # text would wrap badly around a matrix at its start
                yield *explanation, Text(f" {words('scheme-gives')} "), Math(formula(latex))
            else:
                yield Math(formula(latex)), Text(": "), *explanation
