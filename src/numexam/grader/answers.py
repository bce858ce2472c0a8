"""One typed answer of a sheet, set beside its key."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from numexam.grader.comparison import Comparison
from numexam.grader.questions import Question
from numexam.grader.values import Entry, Value, entries, entry_from, row_lengths, without_constant
from numexam.grader.verdicts import Status
from numexam.grader.worked_out import is_worked_out
from numexam.maths.number import Num

_LONGEST_HONEST = 600  # characters, beyond a few times the key's length


@dataclass(frozen=True)
class Answer:
    question: Question
    text: str

    @cached_property
    def comparison(self) -> Comparison:
        return self.question.compare(self.text)

    @property
    def is_left_out(self) -> bool:
        return self.comparison.status in (Status.BLANK, Status.UNREADABLE)

    @cached_property
    def own(self) -> list[Entry | None]:
        """The entries as values, with None for those that nothing can be computed from."""
        keys, variables = self.question.entries, self.question.variables
        nodes = () if self.is_left_out or self.is_sprawling else self.comparison.entries
        if self.question.part.up_to_constant:
            nodes = tuple(node and without_constant(node, variables) for node in nodes)
        return [
            None if node is None else entry_from(node, key, variables)
            for node, key in zip(nodes or [None] * len(keys), keys, strict=True)
        ]

    @property
    def is_sprawling(self) -> bool:
        """Too long to come from a slip. Setting it beside every named mistake would multiply the work."""
        if len(self.text) <= _LONGEST_HONEST:
            return False
        return len("".join(self.text.split())) > _LONGEST_HONEST + 4 * len(self.question.text)

    def is_unworked(self, index: int) -> bool:
        """Is this entry a calculation that was written down but not done?"""
        if not self.comparison.entries:
            return False
        node, key = self.comparison.entries[index], self.question.entries[index]
        result = key if self.comparison.right[index] else self.own[index] or key
        return node is not None and isinstance(result, Num) and not is_worked_out(node, result)

    def equals(self, value: Value | None) -> bool:
        if value is None or any(self._plainly_apart(value)):
            return False
        return self.question.compare(self.text, value).status is Status.CORRECT

    def agreement(self, value: Value) -> Sequence[bool]:
        """Which entries would be right if that value were the key."""
        apart = list(self._plainly_apart(value))
        if apart and None not in apart:
            return [not is_apart for is_apart in apart]
        return self.question.compare(self.text, value).right

    def _plainly_apart(self, value: Value) -> Iterator[bool | None]:
        """A look at the floats, which spares most comparisons of a wrong sheet."""
        question = self.question
        if not (question.part.any_order or question.form) and row_lengths(value) == row_lengths(
            question.value
        ):
            for own, entry in zip(self.own, entries(value), strict=True):
                yield None if own is None else question.margins.plainly_apart(own, entry)
