"""From the status of each entry to the points of a part, and what is said about them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from numexam.grader.answers import Answer
from numexam.grader.comparison import Comparison
from numexam.grader.questions import Question
from numexam.grader.values import row_lengths
from numexam.grader.verdicts import Judgement, Status
from numexam.messages import Message


def unmarked(question: Question, comparison: Comparison) -> Judgement:
    messages = (comparison.message or Message(f"marking.{comparison.status}"),)
    return Judgement(comparison.status, Fraction(0), question.points, comparison.read_as, messages=messages)


def scored(
    answer: Answer, statuses: Sequence[Status], mistake: str | None = None, reason: Message | None = None
) -> Judgement:
    question, rules = answer.question, answer.question.exam_rules
    unworked = [
        status is not Status.WRONG and answer.is_unworked(index) for index, status in enumerate(statuses)
    ]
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
