"""Exams, keys and feedback as neutral documents, and the pieces that they are made of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numexam.templates.document import Blocks, Document, Inlines
from numexam.templates.layouts.paper import Answered, Paper, Task

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise

__all__ = ["Answered", "Paper", "Task"]


def exam_document(paper: Paper) -> Document:
    raise NotImplementedError


def key_document(paper: Paper) -> Document:
    raise NotImplementedError


def feedback_document(paper: Paper, answered: Answered) -> Document:
    raise NotImplementedError


def statement_blocks(exercise: Exercise, language: str = "en", decimal: str = ".") -> Blocks:
    raise NotImplementedError


def ask_blocks(exercise: Exercise, part: str, language: str = "en", decimal: str = ".") -> Blocks:
    raise NotImplementedError


def label_inlines(exercise: Exercise, part: str, language: str = "en", decimal: str = ".") -> Inlines:
    raise NotImplementedError


def solution_steps(exercise: Exercise, language: str = "en", decimal: str = ".") -> list[Step]:
    """The working before the parts, each part's working with its boxed answer, and the closing."""
    raise NotImplementedError


@dataclass(frozen=True, slots=True)
class Step:
    part: str | None  # None before and after the parts
    blocks: Blocks
