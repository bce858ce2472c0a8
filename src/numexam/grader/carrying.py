"""Follow-through: what each part should be, given the rest of a student's own sheet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from numexam.grader.parts import BREAKDOWNS, attempt, needs
from numexam.grader.questions import Question
from numexam.grader.values import Entry, Value, entries, numbers_in, refilled, row_lengths, with_numbers
from numexam.maths.history import replay
from numexam.maths.number import PI, Num
from numexam.maths.tree import CIRCULAR

# For each part, the student's entries that later steps may use, and None where the key's stands in.
OwnEntries = Mapping[str, Sequence[Entry | None]]


@dataclass(frozen=True)
class OwnWork:
    questions: Mapping[str, Question]
    own: OwnEntries
    left_out: frozenset[str] = frozenset()  # blank or unreadable: worked in the head, from the earlier parts

    def value(self, part_id: str) -> Value:
        question = self.questions[part_id]
        own = self.own.get(part_id, ())
        if part_id in self.left_out and self.changes([part_id]):
            earlier = {
                name: self.value(name) for name in needs(question.part.method) if name in self.questions
            }
            if (worked := attempt(question.part.method, question.problem, earlier)) is not None:
                return worked
        if all(entry is None for entry in own):
            return question.value
        pairs = zip(own, question.entries, strict=True)
        return refilled(question.value, (key if entry is None else entry for entry, key in pairs))

    def sheet(self) -> dict[str, Value]:
        return {part_id: self.value(part_id) for part_id in self.questions}

    def changes(self, part_ids: Sequence[str]) -> bool:
        return any(
            self.changes(needs(self.questions[part_id].part.method))
            if part_id in self.left_out
            else any(entry is not None for entry in self.own.get(part_id, ()))
            for part_id in part_ids
        )

    def continuations(self, question: Question) -> Iterator[Value]:
        """The values that this part has if it is worked on from the student's earlier parts and entries."""
        part = question.part
        starts = [question.value]
        if self.changes(needs(part.method)):
            from_earlier_parts = attempt(part.method, question.problem, self.sheet())
            if from_earlier_parts is not None:
                yield from_earlier_parts
                starts.insert(0, from_earlier_parts)
        for start in starts:
            if (from_earlier_entries := self._replayed(question, start)) is not None:
                yield from_earlier_entries
        if part.continuation and self.changes([part.id]):
            try:
                yield part.continuation(question.problem, self.value(part.id))
            except BREAKDOWNS:
                return

    def _replayed(self, question: Question, value: Value) -> Value | None:
        """The value computed again, with the student's number in place of every step that they wrote down."""
        written = [(other.entries, self.own.get(other.id, ())) for other in self.questions.values()]
        written.reverse()  # where two parts ask for one step, the student worked on from the first
        if row_lengths(value) == row_lengths(question.value):
            written.append((entries(value), self.own.get(question.id, ())))
        stand_ins = {
            id(step): entry
            for steps, own in written
            for step, entry in zip(steps, own, strict=False)
            if isinstance(step, Num) and step.operands and isinstance(entry, Num)
        }
        return with_stand_ins(value, stand_ins)


def with_stand_ins(value: Value, stand_ins: Mapping[int, Num]) -> Value | None:
    """The value computed again, if other numbers in place of the steps with these ids change it."""
    if not stand_ins:
        return None
    return _changed(value, partial(replay, passed_on=lambda step, again: stand_ins.get(id(step), again)))


def _changed(value: Value, repeat: Callable[[list[Num]], list[Num]]) -> Value | None:
    numbers = numbers_in(value)
    try:
        repeated = repeat(numbers)
    except ArithmeticError:
        return None
    return None if repeated == numbers else with_numbers(value, repeated)


_IN_DEGREES: dict[str, Callable[..., Num]] = {
    **dict.fromkeys(CIRCULAR, lambda function, value: (value * PI / 180).call(function)),
    **{"arc" + name: lambda function, value: value.call(function) * 180 / PI for name in CIRCULAR},
}


def in_degrees(value: Value) -> Value | None:
    """The value from a calculator that is set to degrees, if that changes it."""
    return _changed(value, partial(replay, altered=_IN_DEGREES))
