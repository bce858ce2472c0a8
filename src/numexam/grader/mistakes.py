"""The named mistakes of one variant."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from numexam.grader.parts import NamedMistake, attempt, sheet_with
from numexam.grader.questions import Question
from numexam.grader.values import Value


@dataclass(frozen=True)
class Mistake:
    id: str
    part: str  # where it first shows
    skips: bool
    value: Value = field(repr=False)  # of that part
    questions: Mapping[str, Question] = field(repr=False)

    @cached_property
    def values(self) -> dict[str, Value]:
        """The whole sheet of a student who makes only this mistake."""
        key = {name: question.value for name, question in self.questions.items()}
        return sheet_with(self.id, self.questions[self.part].problem, key)

    @cached_property
    def answers(self) -> dict[str, str]:
        """That sheet as typed. A part that the student cannot finish is blank."""
        return {
            name: question.write(self.values[name]) if name in self.values else ""
            for name, question in self.questions.items()
        }


def applicable(questions: Mapping[str, Question]) -> list[Mistake]:
    """Each mistake that can be made in these questions."""
    key = {name: question.value for name, question in questions.items()}
    found: dict[str, Mistake] = {}
    for name, question in questions.items():
        # Kept with the problem, as its parts are: a draw asks again for each count of digits that it tries.
        known: dict[NamedMistake, Value | None] = vars(question.problem).setdefault("_mistaken", {})
        for named in question.part.mistakes:
            if named.id in found:
                continue
            if named not in known:
                known[named] = attempt(named.method, question.problem, key)
            if (value := known[named]) is not None:
                found[named.id] = Mistake(named.id, name, named.skips, value, questions)
    return list(found.values())
