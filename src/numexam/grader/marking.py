"""Marking one student's answers to one exercise."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import or_

from numexam.grader import farming
from numexam.grader.answers import Answer
from numexam.grader.carrying import OwnEntries, OwnWork, in_degrees
from numexam.grader.comparison import Comparison
from numexam.grader.mistakes import Mistake
from numexam.grader.parts import attempt, needs
from numexam.grader.questions import Question
from numexam.grader.rounding import size_of
from numexam.grader.scoring import scored, unmarked
from numexam.grader.tolerance import is_rounding_of
from numexam.grader.unrounded import UnroundedWork
from numexam.grader.values import Entry, Value, row_lengths
from numexam.grader.verdicts import Judgement, Status
from numexam.maths.number import Num
from numexam.maths.tree import Numeral, Word, walk
from numexam.messages import Message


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
        self._left_out = frozenset(name for name, answer in self._answers.items() if answer.is_left_out)
        self._charged: set[str] = set()
        self._explained: dict[str, Value] = {}  # by part, the value that its named mistake gives

    def judgements(self) -> dict[str, Judgement]:
        return {name: self._judge(answer) for name, answer in self._answers.items()}

    def _judge(self, answer: Answer) -> Judgement:
        question, comparison = answer.question, answer.comparison
        if answer.is_left_out:
            return unmarked(question, comparison)
        statuses = [Status.CORRECT if right else Status.WRONG for right in comparison.right]
        if comparison.status is Status.CORRECT or answer.is_sprawling:
            return scored(answer, statuses, comparison.slip, comparison.message)

        carried = self._carried(answer, self._own_work)
        if isinstance(carried, Comparison):
            return unmarked(question, carried)
        rounded_early = self._credit(answer, statuses, carried)
        if Status.WRONG in statuses and self._unrounded_work:
            _follow_through(answer, statuses, self._unrounded_work.follows(answer))
        if Status.WRONG not in statuses:
            return scored(answer, statuses)

        if (mistake := self._diagnosis(answer)) is not None:
            if mistake.id in self._charged and not mistake.skips and question.entry_type != "word":
                again = [Status.FOLLOW_THROUGH if status is Status.WRONG else status for status in statuses]
                return scored(answer, again, reason=Message("marking.charged-once"))
            self._charged.add(mistake.id)
            statuses = [Status.WRONG] * len(statuses) if mistake.skips else statuses
            return scored(answer, statuses, mistake.id)
        if farming.is_filler(answer):
            return scored(answer, [Status.WRONG] * len(statuses), comparison.slip, comparison.message)
        if rounded_early:
            return scored(answer, statuses, "early-rounding")
        if (turned := in_degrees(question.value)) is not None and answer.equals(turned):
            self._explained[question.id] = turned
            return scored(answer, statuses, "degrees")
        return scored(answer, statuses, comparison.slip, comparison.message)

    @cached_property
    def _own_work(self) -> OwnWork:
        """The entries that later steps are computed from, where they differ from the key."""
        usable: dict[str, Sequence[Entry | None]] = {}
        barred: dict[str, Sequence[Entry | None]] = {}
        for name, answer in self._answers.items():
            pairs = zip(answer.own, answer.question.entries, strict=True)
            usable[name] = own = [None if entry == key else entry for entry, key in pairs]
            if all(answer.comparison.right) or all(entry is None for entry in own):
                continue
            if self._is_barred(answer, usable) or self._comes_from(barred, usable, answer):
                barred[name], usable[name] = own, [None] * len(own)
        return OwnWork(self._questions, usable, self._left_out)

    def _is_barred(self, answer: Answer, usable: OwnEntries) -> bool:
        """Whether it skips the method, or looks made up and neither a slip nor a named mistake gives it."""
        name, mistakes = answer.question.id, self._mistakes()
        if any(m.skips and m.part == name and answer.equals(m.value) for m in mistakes):
            return True
        if not (farming.is_made_up(answer) or farming.is_one_value_throughout(self._answers.values())):
            return False
        slips, wrong = self._count_slips(answer, usable), answer.comparison.right.count(False)
        if slips == 0 or (slips == 1 < wrong and not farming.is_filler(answer)):
            return False
        return not any(answer.equals(mistake.values.get(name)) for mistake in mistakes if not mistake.skips)

    def _comes_from(self, barred: OwnEntries, usable: OwnEntries, answer: Answer) -> bool:
        """Whether it was worked out from barred values, and so would only pass them on."""
        if not barred:
            return False
        return self._count_slips(answer, {**usable, **barred}) == 0 < self._count_slips(answer, usable)

    def _count_slips(self, answer: Answer, own: OwnEntries) -> int:
        """The entries that are neither right nor follow from these."""
        carried = self._carried(answer, OwnWork(self._questions, own, self._left_out))
        right = answer.comparison.right
        return list(map(or_, carried, right) if isinstance(carried, list) else right).count(False)

    @cached_property
    def _unrounded_work(self) -> UnroundedWork | None:
        """None for a sheet that holds nothing rounded."""
        trees = (answer.comparison.tree for answer in self._answers.values())
        if any(isinstance(node, Numeral) and node.decimal for tree in trees if tree for node in walk(tree)):
            return UnroundedWork(self._answers, self._own_work.own, self._explained)
        return None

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
        return OwnWork(self._questions, own, self._left_out)

    @cached_property
    def _only_rounded(self) -> bool:
        """False if one of those entries is no rounding of its key, but holds a slip too small to cost."""
        return all(
            is_rounding_of(entry.fraction, key.fraction)
            for name, own in self._rounded_work.own.items()
            for entry, key in zip(own, self._questions[name].entries, strict=True)
            if isinstance(entry, Num) and isinstance(key, Num) and entry.is_real and key.is_real
        )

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
            elif not farming.stands_still(answer, statuses, index):
                statuses[index] = Status.FOLLOW_THROUGH
        return rounded_early

    def _diagnosis(self, answer: Answer) -> Mistake | None:
        """The named mistake that explains the answer. Those that first show in this part are tried first."""
        mistakes = sorted(self._mistakes(), key=lambda mistake: mistake.part != answer.question.id)
        mistakes.sort(key=lambda mistake: mistake.id not in self._charged)
        for mistake, value in self._matching(answer, mistakes):
            if not mistake.skips:
                self._explained[answer.question.id] = value
            return mistake
        return None

    def _matching(self, answer: Answer, mistakes: Sequence[Mistake]) -> Iterator[tuple[Mistake, Value]]:
        """Those that give the answer, and then those that give it if rounded on the way."""
        others = []
        for mistake in mistakes:
            for value in self._traces(mistake, answer.question):
                if value is not None and answer.equals(value):
                    yield mistake, value
                elif value is not None and not mistake.skips:
                    others.append((mistake, value))
        if work := self._unrounded_work:
            yield from (pair for pair in others if work.nearly_equals(answer, pair[1]))

    def _traces(self, mistake: Mistake, question: Question) -> Iterator[Value | None]:
        """The values that a mistake can give this part."""
        if mistake.part == question.id:
            yield mistake.value
        for named in question.part.mistakes:
            if named.id == mistake.id and (
                mistake.part != question.id or self._own_work.changes(needs(named.method))
            ):
                if self._unrounded_work:
                    yield attempt(
                        named.method, question.problem, self._unrounded_work.sheet_before(question.id)
                    )
                yield attempt(named.method, question.problem, self._own_work.sheet())
        if mistake.part != question.id and mistake.part in self._left_out:
            later = mistake.values.get(question.id)
            yield None if later is question.value else later


def _within_a_percent(entry: Entry | None, key: Entry) -> bool:
    if isinstance(entry, Num) and isinstance(key, Num) and key:
        return 100 * size_of(entry - key) <= size_of(key)
    return True


def _follow_through(answer: Answer, statuses: list[Status], follows: Sequence[bool]) -> None:
    for index, key in enumerate(answer.question.entries):
        is_gained = follows[index] and statuses[index] is Status.WRONG and not isinstance(key, Word)
        if is_gained and not farming.stands_still(answer, statuses, index):
            statuses[index] = Status.FOLLOW_THROUGH
