"""Typed answers, read back as maths and marked."""

from collections.abc import Mapping, Sequence

from numexam.errors import InputError
from numexam.generator.exercise import Exercise
from numexam.grader.compare import preview
from numexam.grader.questions import Question
from numexam.grader.verdicts import Mark, Status
from numexam.maths.printing import latex, plain
from numexam.maths.reading import Unreadable
from numexam.maths.tree import Items, Node, Word, walk
from numexam.messages import word
from numexam.templates.document import Code, Inlines, Math, Text
from numexam.templates.feedback import mark, mistake_text
from numexam.templates.writers.html import html_inlines
from numexam.web.addresses import Variant
from numexam.web.exercises import exercise_of
from numexam.web.limits import Refusal
from numexam.web.pages import WORDS, say

_LONGEST_SET = 2_000  # characters of LaTeX; the writer remembers every formula that it sets
_GAP = Word("?")
_VERDICT = '<p><strong>{}</strong> <span class="score">{}</span></p><p>{}</p>'


def read(variant: Variant, answers: Mapping[str, str]) -> dict[str, object]:
    """How each answer is being read. This tells nothing about whether it is right."""
    questions = _questions(exercise_of(variant), answers)
    return {"parts": {part: _reading(text, questions[part]) for part, text in answers.items()}}


def check(variant: Variant, answers: Mapping[str, str]) -> dict[str, object]:
    exercise = exercise_of(variant)
    questions, marks = _questions(exercise, answers), mark(exercise, answers)
    return {
        "points": float(marks.points),
        "max_points": float(marks.max_points),
        "parts": {part: _verdict(each, questions[part], exercise) for part, each in marks.parts.items()},
    }


def _questions(exercise: Exercise, answers: Mapping[str, str]) -> dict[str, Question]:
    questions = {question.id: question for question in exercise.questions}
    if not answers.keys() <= questions.keys():
        raise Refusal(400, "no-part", {"parts": ", ".join(questions)})
    return questions


def _reading(text: str, question: Question) -> dict[str, object]:
    try:
        tree = preview(text, question.expected, question.rules)
    except Unreadable as error:
        return {"readable": False, "html": html_inlines((Text(word(error.message)),))}
    lines = (f'<div class="line">{_as_maths(line)}</div>' for line in _lines(tree, question))
    return {"readable": True, "html": "".join(lines)}


def _lines(tree: Node, question: Question) -> Sequence[Node]:
    """The rows of a table, and a list of formulas, stand one below the other as their fields do."""
    is_stacked = question.layout == "table" or (question.layout, question.entry_type) == (
        "vector",
        "expression",
    )
    if question.grid and is_stacked and isinstance(tree, Items) and len(tree.items) <= len(question.entries):
        return tree.items
    return (tree,)


def _as_maths(tree: Node) -> str:
    source = latex(tree)
    if _GAP in walk(tree):
        source = source.replace(latex(_GAP), r"\text{?}")
    try:
        if len(source) <= _LONGEST_SET:
            return html_inlines((Math(rf"\displaystyle {source}"),))
    except InputError:  # a sign that the writer lacks
        pass
    return html_inlines((Code(plain(tree)),))


def _verdict(given: Mark, question: Question, exercise: Exercise) -> dict[str, object]:
    score = WORDS("score", score=WORDS.number(given.points), points=WORDS.points(given.max_points))
    title = say(f"status-{given.status}")
    return {
        "status": given.status.value,
        "points": float(given.points),
        "max_points": float(given.max_points),
        "mistake": given.mistake,
        "feedback": given.feedback,
        "read_as": given.read_as,
        "entries": [status.value for status in given.entries] if question.grid else [],
        "html": _VERDICT.format(title, score, html_inlines(_explanation(given, title, exercise))),
    }


def _explanation(given: Mark, title: str, exercise: Exercise) -> Inlines:
    """Only our own account of a mistake gets its maths set, as the rest may quote the student."""
    if given.status is Status.BLANK:
        return ()
    text = given.feedback.removeprefix(f"{title}.").strip()
    if not given.mistake:
        return (Text(text),)
    before, named, after = text.partition(mistake_text(type(exercise.problem), given.mistake))
    return (Text(before), *WORDS.explained(named), Text(after))
