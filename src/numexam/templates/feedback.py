"""Titles, and marks in words. Nothing here loads Jinja or a PDF engine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from numexam.grader.verdicts import Judgement, Mark, Marks
from numexam.messages import DEFAULT_LANGUAGE, catalogue, word
from numexam.templates.sections import mistake_section, plain_section, template_of

if TYPE_CHECKING:
    from numexam.generator.exercise import Exercise
    from numexam.generator.kind import Kind


def topic_title(topic: str, language: str = DEFAULT_LANGUAGE) -> str:
    return catalogue(language).get(f"topic.{topic}", topic)


def kind_title(kind: type[Kind], language: str = DEFAULT_LANGUAGE) -> str:
    return plain_section(template_of(kind, language), "title") or kind.id


def mistake_text(kind: type[Kind], mistake_id: str, language: str = DEFAULT_LANGUAGE) -> str:
    """What went wrong in a kind's named mistake or in a general slip, as plain text."""
    wordings = catalogue(language)
    named = mistake_section(kind, mistake_id, language)
    return named or wordings.get(f"slip.{mistake_id}") or wordings.get(f"marking.{mistake_id}", mistake_id)


def _worded(judgement: Judgement, kind: type[Kind], language: str) -> Mark:
    sentences = [word(message, language) for message in judgement.messages]
    if judgement.mistake and not any(
        message.id.startswith(("slip.", "answer.")) for message in judgement.messages
    ):
        sentences.append(mistake_text(kind, judgement.mistake, language))
    return Mark(
        judgement.status,
        judgement.points,
        judgement.max_points,
        judgement.read_as,
        judgement.mistake,
        " ".join(sentences),
        judgement.entries,
    )


def mark(exercise: Exercise, answers: Mapping[str, str], language: str = DEFAULT_LANGUAGE) -> Marks:
    kind = type(exercise.problem)
    return Marks(
        {name: _worded(judgement, kind, language) for name, judgement in exercise.judge(answers).items()}
    )
