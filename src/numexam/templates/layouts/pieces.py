"""An exercise's template as blocks."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from numexam.errors import InputError
from numexam.messages import DEFAULT_LANGUAGE
from numexam.templates.block_globals import BlockGlobals
from numexam.templates.document import Blocks, Emphasis, Inlines, Math, Paragraph, Result, Text
from numexam.templates.layouts.words import Words
from numexam.templates.markup import Markup
from numexam.templates.notation import rel, show, showing
from numexam.templates.sections import section

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise
    from numexam.grader.questions import Question
    from numexam.grader.rules import Rules

_MOST_ROWS = 8  # of a triangular table in one box
_NAME = re.compile(r"(?:[^,({\\]|\\.|\([^()]*\)|\{[^{}]*\})+")

# The exam, its key and its feedback share their statements.
_rendered: WeakKeyDictionary[Exercise, dict[tuple[str, str, str], Blocks]] = WeakKeyDictionary()


@dataclass(frozen=True, slots=True)
class Step:
    part: str | None  # None before and after the parts
    blocks: Blocks


def section_blocks(exercise: Exercise, name: str, language: str, decimal: str) -> Blocks:
    known = _rendered.setdefault(exercise, {})
    if (name, language, decimal) not in known:
        markup = Markup(decimal)
        source = section(exercise, name, language, **BlockGlobals(markup).by_name())
        try:
            known[name, language, decimal] = (
                markup.blocks(source) if markup.holds else _blocks(source, decimal)
            )
        except InputError as error:
            raise InputError(f"The template of {exercise.problem.id}, section '{name}': {error}") from None
    return known[name, language, decimal]


@lru_cache(maxsize=2_000)  # most questions and labels are the same in every variant
def _blocks(source: str, decimal: str) -> Blocks:
    return Markup(decimal).blocks(source)


def question_of(exercise: Exercise, part: str) -> Question:
    for question in exercise.questions:
        if question.id == part:
            return question
    raise InputError(f"{exercise.problem.id} has no part '{part}' here.")


def statement_blocks(
    exercise: Exercise,
    language: str = DEFAULT_LANGUAGE,
    decimal: str = ".",
    *,
    known_digits: int | None = None,
) -> Blocks:
    """The statement, and the digits to give and to carry unless `known_digits` already says it all."""
    words = Words(language, decimal)
    blocks = section_blocks(exercise, "statement", language, decimal)
    sentence = _precision(exercise, words, known_digits)
    return (*blocks, Paragraph((Emphasis(words.inlines(sentence)),))) if sentence else blocks


def stated_tolerance(rules: Rules, words: Words) -> list[str]:
    relative = [f"{words.in_full(100 * rules.rtol)}%"] if rules.rtol else []
    return relative + ([f"${words.in_full(rules.atol)}$"] if rules.atol else [])


def _precision(exercise: Exercise, words: Words, known_digits: int | None) -> str:
    if not exercise.needs_digits:
        return ""
    digits, carry = exercise.digits, exercise.carry
    tolerance = stated_tolerance(exercise.rules, words) if exercise.rules.digits is None else []
    within = words("give-within", tolerance=words.listed(tolerance, "or")) + " " if tolerance else ""
    if carry > digits:
        return within + words("give-and-carry", digits=digits, carry=carry)
    return within + ("" if digits == known_digits else words("give-digits", digits=digits))


def ask_blocks(exercise: Exercise, part: str, language: str = DEFAULT_LANGUAGE, decimal: str = ".") -> Blocks:
    """The question, with the form that it demands."""
    blocks = section_blocks(exercise, f"ask {part}", language, decimal)
    if not (form := question_of(exercise, part).form):
        return blocks
    words = Words(language, decimal)
    demand = words.inlines(words(f"form-{form}"))
    if blocks and isinstance(last := blocks[-1], Paragraph):
        return (*blocks[:-1], Paragraph((*last.inlines, Text(" "), *demand)))
    return (*blocks, Paragraph(demand))


def label_inlines(
    exercise: Exercise, part: str, language: str = DEFAULT_LANGUAGE, decimal: str = "."
) -> Inlines:
    """What stands before the answer box, such as `$L =$`."""
    blocks = section_blocks(exercise, f"label {part}", language, decimal)
    return tuple(inline for block in blocks if isinstance(block, Paragraph) for inline in block.inlines)


def part_solution(exercise: Exercise, part: str, language: str, decimal: str) -> Blocks:
    question, label = question_of(exercise, part), label_inlines(exercise, part, language, decimal)
    rows = _named_rows(question, label)
    formula = Markup(decimal).formula(rows or _uneven_rows(question) or question.latex)
    result = Result(() if rows else _with_true_relation(label, question), formula)
    return (*section_blocks(exercise, f"solution {part}", language, decimal), result)


def _with_true_relation(label: Inlines, question: Question) -> Inlines:
    """A label's `=` becomes `≈` before a rounded key."""
    match label:
        case (*start, Math(latex)) if latex.endswith("=") and not question.exact:
            with showing(question.digits + 1):
                return (*start, Math(latex[:-1] + rel(question.value)))
    return label


def _named_rows(question: Question, label: Inlines) -> str:
    """A list of formulas under a label such as `$S_0, S_1$:`, as one equation a row."""
    if question.entry_type != "expression" or question.layout != "vector" or question.form or question.exact:
        return ""
    match label:
        case (Math(names), Text(":")) if "dots" not in names:
            if len(each := _NAME.findall(names)) == len(question.entries):
                with showing(question.digits + 1):
                    rows = zip(each, map(show, question.entries), strict=True)
                    return r" \\ ".join(f"{name} &= {formula}" for name, formula in rows)
    return ""


def _uneven_rows(question: Question) -> str:
    """A triangular table a row a line, where brackets within brackets would hide its shape."""
    rows = question.value if isinstance(question.value, tuple) else ()
    lists = [row for row in rows if isinstance(row, tuple)]
    if len(lists) != len(rows) or len(set(map(len, lists))) < 2 or question.exact or len(lists) > _MOST_ROWS:
        return ""
    with showing(question.digits + 1):
        lines = r" \\ ".join(r",\; ".join(map(show, row)) for row in lists)
    return rf"\begin{{array}}{{l}} {lines} \end{{array}}"


def solution_steps(exercise: Exercise, language: str = DEFAULT_LANGUAGE, decimal: str = ".") -> list[Step]:
    """The working before the parts, each part's working with its boxed answer, and the closing."""
    steps = [
        Step(None, section_blocks(exercise, "solution", language, decimal)),
        *(Step(each.id, part_solution(exercise, each.id, language, decimal)) for each in exercise.questions),
        Step(None, section_blocks(exercise, "closing", language, decimal)),
    ]
    return [step for step in steps if step.blocks]
