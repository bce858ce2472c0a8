"""An exercise as the pieces of HTML that the pages arrange, and a document as a PDF."""

from dataclasses import dataclass, replace
from fractions import Fraction

from markupsafe import Markup

from numexam.messages import DEFAULT_LANGUAGE
from numexam.templates.document import Block, Blocks, Display, Document, Result
from numexam.templates.engines.typst import TypstEngine
from numexam.templates.papers import Task, answer_box, ask_blocks, solution_steps, statement_blocks
from numexam.templates.writers import mathml
from numexam.templates.writers.html import html_fragment
from numexam.templates.writers.page import LINE_EM, result_formula
from numexam.web.pages import course

_PHONE_EM = 19


@dataclass(frozen=True)
class PartView:
    id: str
    letter: str
    points: Fraction
    ask: Markup
    box: Markup
    hint: str  # the layout of an answer that has several entries but no grid


@dataclass(frozen=True)
class StepView:
    part: PartView | None
    working: Markup


class ExerciseView:
    def __init__(self, task: Task) -> None:
        assert task.exercise
        self._exercise = exercise = task.exercise
        self.number, self.points, self.minutes = task.number, task.total, exercise.minutes
        self.kind = course()[exercise.problem.id]
        self.statement = _html(statement_blocks(exercise))
        self.parts: dict[str, PartView] = {}
        for question in exercise.questions:
            part, label = question.id, task.labels[question.id]
            box = answer_box(exercise, part, label, DEFAULT_LANGUAGE, ".")
            if box.grid is None:  # the size of a free box would tell a word from a formula
                box = replace(box, size="line")
            hint = question.layout if box.grid is None and question.layout != "single" else ""
            letter, ask = label.removeprefix(str(task.number)), _html(ask_blocks(exercise, part))
            self.parts[part] = PartView(part, letter, question.points, ask, _html((box,)), hint)

    def steps(self) -> list[StepView]:
        return [
            StepView(self.parts[step.part] if step.part else None, _html(step.blocks))
            for step in solution_steps(self._exercise)
        ]


def as_pdf(document: Document) -> bytes:
    """Typst runs inside the worker, so it stops with it. TeX would be a process of its own."""
    return TypstEngine().pdfs([document], warn=lambda _: None)[0]


def _html(blocks: Blocks) -> Markup:
    return Markup("\n".join(map(_block, blocks)))


def _block(block: Block) -> str:
    """A formula that a phone must break elsewhere comes twice, and the style sheet shows one."""
    usual = html_fragment([block])
    if not isinstance(block, Display | Result):
        return usual
    latex = result_formula(block) if isinstance(block, Result) else block.latex
    if max(piece.width for piece in mathml.display(latex, LINE_EM)) <= _PHONE_EM:
        return usual
    narrow = "".join(piece.source for piece in mathml.display(latex, _PHONE_EM))
    narrow = f'<div class="nx-result">{narrow}</div>' if isinstance(block, Result) else narrow
    return f'<div class="on-wide">{usual}</div><div class="on-narrow nx-scroll">{narrow}</div>'
