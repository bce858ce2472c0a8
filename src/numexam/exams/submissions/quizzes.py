"""Moodle's Responses report, of a quiz that served as the answer form.

Its columns are only numbered, so they are tied to questions only where the counts leave no doubt.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Self

from numexam.errors import InputError
from numexam.exams.submissions.labels import exam_order, find_label, question_number
from numexam.exams.submissions.model import Answer
from numexam.exams.tables import Row, Table, header_key

_RESPONSE = re.compile(r"(?:response|antwort|reponse|respuesta|risposta|resposta|antwoord)([0-9]{1,3})")
_FIRST_PART = re.compile(r"([^\W\d]{1,20}) 1 ?:")  # the word is translated
_NOT_SPLIT = "Moodle's response does not split into this question's parts"


def response_number(title: str) -> int | None:
    return int(match[1]) if (match := _RESPONSE.fullmatch(header_key(title))) else None


@dataclass(frozen=True, slots=True)
class Quiz:
    slots: Mapping[int, Sequence[str]]  # the labels that each response column answers
    texts: Mapping[int, int]  # the column with its question's text, where the report has one
    labels: Collection[str]

    @classmethod
    def of(cls, table: Table, labels: Collection[str]) -> Self | None:
        numbered = {at: number for at, title in enumerate(table.header) if (number := response_number(title))}
        if not numbered:
            return None
        keys = {header_key(title): at for at, title in enumerate(table.header)}
        texts = {at: keys[key] for at, number in numbered.items() if (key := f"question{number}") in keys}
        ordered = sorted(labels, key=exam_order)
        exercises = [list(parts) for _, parts in groupby(ordered, question_number)]
        for groups in ([[label] for label in ordered], exercises):
            if sorted(numbered.values()) == list(range(1, len(groups) + 1)):
                return cls({at: groups[number - 1] for at, number in numbered.items()}, texts, labels)
        if len(texts) == len(numbered):
            return cls(dict.fromkeys(numbered, ()), texts, labels)
        raise InputError(
            f"{table.source}: the quiz has {len(numbered)} responses, but the exam has {len(exercises)} "
            f"questions with {len(ordered)} parts. Title each response column with its label, such as '1a'."
        )

    @property
    def columns(self) -> Collection[int]:
        return {*self.slots, *self.texts.values()}

    def answers(self, row: Row, place: str) -> list[tuple[str, Answer]]:
        answers = []
        for column, slot in self.slots.items():
            text, question = row[column], row[self.texts.get(column, -1)]
            if text in ("", "-"):
                continue
            parts = _cloze_parts(text)
            if len(parts or [text]) == 1 and len(slot) < 2 and (named := find_label(question, self.labels)):
                slot = [named]
            if len(parts or [text]) == len(slot):
                damage = row.damage(column)
                answers += [
                    (label, Answer(part, place, damage))
                    for label, part in zip(slot, parts or [text], strict=True)
                ]
            elif len(slot) > 1 or parts:
                answers += [(label, Answer(text, place, _NOT_SPLIT)) for label in slot or [question]]
            else:
                answers.append((question, Answer(text, place)))
        return answers


def _cloze_parts(text: str) -> list[str]:
    """From 'part 1: 0.5; part 2: [1; 2]'. Typed semicolons are not escaped, so only the count splits it."""
    if not (first := _FIRST_PART.match(text)):
        return []
    parts: list[str] = []
    rest = text[first.end() :]
    while following := re.search(rf"; {first[1]} {len(parts) + 2} ?:", rest):
        parts.append(rest[: following.start()].strip())
        rest = rest[following.end() :]
    return [*parts, rest.strip()]
