"""Marking one student's answers to one exercise."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from numexam.grader.carrying import OwnWork, in_degrees, is_made_up
from numexam.grader.compare import Comparison
from numexam.grader.mistakes import Mistake
from numexam.grader.parts import attempt, needs
from numexam.grader.questions import Question
from numexam.grader.rounding import size_of
from numexam.grader.tolerance import is_rounding_of
from numexam.grader.values import Entry, Value, entry_from, row_lengths, without_constant
from numexam.grader.verdicts import Judgement, Status
from numexam.grader.worked_out import is_worked_out
from numexam.maths.number import Num
from numexam.maths.tree import Word
from numexam.messages import Message

_EARNING = (Status.CORRECT, Status.FOLLOW_THROUGH)
_UNMARKED = (Status.BLANK, Status.UNREADABLE)
_LONGEST_HONEST = 600  # characters, beyond a few times the key's length


@dataclass(frozen=True)
class Answer:
    """One typed answer, set beside its key."""

    question: Question
    text: str

    @cached_property
    def comparison(self) -> Comparison:
        return self.question.compare(self.text)

    def is_unworked(self, index: int, status: Status) -> bool:
        """Is this entry, which would earn marks, a calculation that was written down but not done?"""
        if status not in _EARNING or not self.comparison.entries:
            return False
        node, key = self.comparison.entries[index], self.question.entries[index]
        result = key if self.comparison.right[index] else self.own[index] or key
        return node is not None and isinstance(result, Num) and not is_worked_out(node, result)

    @cached_property
    def own(self) -> list[Entry | None]:
        """The entries as values, with None for those that nothing can be computed from."""
        keys, variables = self.question.entries, self.question.variables
        nodes = () if self.comparison.status in _UNMARKED or self.is_sprawling else self.comparison.entries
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

    def equals(self, value: Value | None) -> bool:
        return value is not None and self.question.compare(self.text, value).status is Status.CORRECT


class Marking:
    """The marks of a sheet. Its parts are judged in order, since a mistake is charged only once."""

    def __init__(
        self,
        questions: Mapping[str, Question],
        mistakes: Callable[[], Sequence[Mistake]],
        texts: Mapping[str, str],
    ) -> None:
        self._questions = questions
        self._mistakes = mistakes  # not worked out for a sheet that is all right
        self._answers = {name: Answer(question, texts.get(name, "")) for name, question in questions.items()}
        self._charged: set[str] = set()

    def judgements(self) -> dict[str, Judgement]:
        return {name: self._judge(answer) for name, answer in self._answers.items()}

    def _judge(self, answer: Answer) -> Judgement:
        question, comparison = answer.question, answer.comparison
        if comparison.status in _UNMARKED:
            return _unmarked(question, comparison)
        statuses = [Status.CORRECT if right else Status.WRONG for right in comparison.right]
        if comparison.status is Status.CORRECT or answer.is_sprawling:
            return _scored(answer, statuses, comparison.slip, comparison.message)

        carried = self._carried(answer, self._own_work)
        if isinstance(carried, Comparison):
            return _unmarked(question, carried)
        rounded_early = self._credit(answer, statuses, carried)
        if all(status in _EARNING for status in statuses) and (comparison.entries or all(carried)):
            return _scored(answer, statuses)

        if (mistake := self._diagnosis(answer)) is not None:
            if mistake.id in self._charged and not mistake.skips and question.entry_type != "word":
                again = [Status.FOLLOW_THROUGH if status is Status.WRONG else status for status in statuses]
                return _scored(answer, again, reason=Message("marking.charged-once"))
            self._charged.add(mistake.id)
            statuses = [Status.WRONG] * len(statuses) if mistake.skips else statuses
            return _scored(answer, statuses, mistake.id)
        if _is_filler(answer):
            statuses = [Status.WRONG] * len(statuses)
        if rounded_early:
            return _scored(answer, statuses, "early-rounding")
        if answer.equals(in_degrees(question.value)):
            return _scored(answer, statuses, "degrees")
        return _scored(answer, statuses, comparison.slip, comparison.message)

    @cached_property
    def _own_work(self) -> OwnWork:
        own = {name: self._usable(answer) for name, answer in self._answers.items()}
        left_out = (name for name, answer in self._answers.items() if answer.comparison.status in _UNMARKED)
        return OwnWork(self._questions, own, frozenset(left_out))

    @cached_property
    def _rounded_work(self) -> OwnWork:
        """The student's right entries alone: all that differs from the key in them is their rounding."""
        own = {
            name: [
                entry if right else None
                for entry, right in zip(own, self._answers[name].comparison.right, strict=True)
            ]
            for name, own in self._own_work.own.items()
        }
        return OwnWork(self._questions, own, self._own_work.left_out)

    @cached_property
    def _only_rounded(self) -> bool:
        """False if one of those entries is no rounding of its key, but holds a slip too small to cost."""
        return all(
            is_rounding_of(entry.fraction, key.fraction)
            for name, own in self._rounded_work.own.items()
            for entry, key in zip(own, self._questions[name].entries, strict=True)
            if isinstance(entry, Num) and isinstance(key, Num) and entry.is_real and key.is_real
        )

    def _usable(self, answer: Answer) -> list[Entry | None]:
        """The entries that later steps are computed from, where they differ from the key."""
        question, right = answer.question, answer.comparison.right
        own = [
            None if entry == key else entry for entry, key in zip(answer.own, question.entries, strict=True)
        ]
        if all(right) or all(entry is None for entry in own):
            return own
        skips = [mistake for mistake in self._mistakes() if mistake.skips]
        honest = [mistake for mistake in self._mistakes() if not mistake.skips]
        barred = any(mistake.part == question.id and answer.equals(mistake.value) for mistake in skips) or (
            is_made_up(question, answer.own, right)
            and not any(answer.equals(mistake.values.get(question.id)) for mistake in honest)
        )
        return [None] * len(own) if barred else own

    def _carried(self, answer: Answer, work: OwnWork) -> list[bool] | Comparison:
        """Which entries follow from that work; or a comparison, if that hangs on how the text is read."""
        question = answer.question
        carried = [False] * len(question.entries)
        for value in work.continuations(question):
            comparison = question.compare(answer.text, value)
            if comparison.status is Status.UNREADABLE and answer.comparison.entries:
                return comparison
            if comparison.status is Status.CORRECT:
                carried = [True] * len(carried)
                break
            if row_lengths(value) == row_lengths(question.value):
                carried = [either or other for either, other in zip(carried, comparison.right, strict=True)]
        return [
            follows and not isinstance(key, Word)
            for follows, key in zip(carried, question.entries, strict=True)
        ]

    def _credit(self, answer: Answer, statuses: list[Status], carried: list[bool]) -> bool:
        """Raise the entries that follow through. Returns whether any was lost by rounding too early."""
        gained = [
            index for index, follows in enumerate(carried) if follows and statuses[index] is Status.WRONG
        ]
        by_rounding = self._carried(answer, self._rounded_work) if gained else []
        rounded_early = False
        for index in gained:
            from_right_values = isinstance(by_rounding, list) and by_rounding[index]
            if from_right_values and _within_a_percent(answer.own[index], answer.question.entries[index]):
                statuses[index] = Status.CORRECT
            elif from_right_values and self._only_rounded:
                rounded_early = True
            elif not _stands_still(answer, statuses, index):
                statuses[index] = Status.FOLLOW_THROUGH
        return rounded_early

    def _diagnosis(self, answer: Answer) -> Mistake | None:
        """The named mistake that explains the answer. Those that first show in this part are tried first."""
        mistakes = sorted(self._mistakes(), key=lambda mistake: mistake.part != answer.question.id)
        mistakes.sort(key=lambda mistake: mistake.id not in self._charged)
        return next((m for m in mistakes if any(map(answer.equals, self._traces(m, answer.question)))), None)

    def _traces(self, mistake: Mistake, question: Question) -> Iterator[Value | None]:
        """The values that a mistake can give this part."""
        if mistake.part == question.id:
            yield mistake.value
        for named in question.part.mistakes:
            if named.id == mistake.id and (
                mistake.part != question.id or self._own_work.changes(needs(named.method))
            ):
                yield attempt(named.method, question.problem, self._own_work.sheet())
        if mistake.part != question.id and self._answers[mistake.part].comparison.status in _UNMARKED:
            later = mistake.values.get(question.id)
            yield None if later is question.value else later


def _within_a_percent(entry: Entry | None, key: Entry) -> bool:
    if isinstance(entry, Num) and isinstance(key, Num) and key:
        return 100 * size_of(entry - key) <= size_of(key)
    return True


def _stands_still(answer: Answer, statuses: Sequence[Status], index: int) -> bool:
    """Does an iterate only repeat the one before it, which earned nothing? That is a guessed fixed point."""
    question = answer.question
    width = row_lengths(question.value)[0] if question.layout == "matrix" else 1
    if not question.part.iterated or index < width:
        return False
    row = range(index - index % width, index - index % width + width)
    tolerances = question.tolerances()

    def repeats(cell: int) -> bool:
        entry, before = answer.own[cell], answer.own[cell - width]
        return (
            isinstance(entry, Num)
            and isinstance(before, Num)
            and size_of(entry - before) <= 2 * tolerances[cell]
        )

    return all(map(repeats, row)) and any(statuses[cell - width] is Status.WRONG for cell in row)


def _is_filler(answer: Answer) -> bool:
    """All zeros, or an identity matrix: any entry that is right in it is right by luck."""
    lengths = row_lengths(answer.question.value)
    identity = [int(row == column) for row, length in enumerate(lengths) for column in range(length)]
    return all(entry == 0 for entry in answer.own) or (
        answer.question.layout == "matrix" and answer.own == identity
    )


def _unmarked(question: Question, comparison: Comparison) -> Judgement:
    messages = (comparison.message or Message(f"marking.{comparison.status}"),)
    return Judgement(comparison.status, Fraction(0), question.points, comparison.read_as, messages=messages)


def _scored(
    answer: Answer, statuses: Sequence[Status], mistake: str | None = None, reason: Message | None = None
) -> Judgement:
    question, rules = answer.question, answer.question.exam_rules
    unworked = [answer.is_unworked(index, status) for index, status in enumerate(statuses)]
    if any(unworked):
        statuses = [Status.WRONG if lost else status for lost, status in zip(unworked, statuses, strict=True)]
        mistake, reason = "not-worked-out", None
    worth = {
        Status.CORRECT: Fraction(1),
        Status.FOLLOW_THROUGH: rules.follow_through,
        Status.WRONG: Fraction(0),
    }
    # A structural entry earns nothing when it is right, and weighs like any other when it is not.
    weighed = [
        status
        for status, counts in zip(statuses, question.counted, strict=True)
        if counts or status is Status.WRONG
    ]
    share = sum(map(worth.__getitem__, weighed), Fraction(0)) / len(weighed)
    if Status.WRONG not in statuses:
        status = Status.FOLLOW_THROUGH if Status.FOLLOW_THROUGH in statuses else Status.CORRECT
    elif share and rules.partial_credit and not question.part.whole:
        status = Status.PARTIAL
    else:
        status, share = Status.WRONG, Fraction(0)

    summary = Message(
        f"marking.{status}", {"right": len(weighed) - weighed.count(Status.WRONG), "count": len(weighed)}
    )
    messages = [summary, *_entry_notes(question, statuses, status), *filter(None, [reason])]
    aligned = tuple(statuses) if answer.comparison.entries else ()
    return Judgement(
        status,
        share * question.points,
        question.points,
        answer.comparison.read_as,
        mistake,
        tuple(messages),
        aligned,
    )


def _entry_notes(question: Question, statuses: Sequence[Status], status: Status) -> Iterator[Message]:
    if status is not Status.PARTIAL:
        return
    lengths = row_lengths(question.value)
    places = [
        f"({row + 1}, {column + 1})" if len(lengths) > 1 else str(column + 1)
        for row, length in enumerate(lengths)
        for column in range(length)
    ]
    for noted in (Status.WRONG, Status.FOLLOW_THROUGH):
        if listed := [place for place, entry in zip(places, statuses, strict=True) if entry is noted]:
            yield Message(
                f"marking.{noted}-{'entry' if len(listed) == 1 else 'entries'}", {"places": ", ".join(listed)}
            )
