"""A student's feedback: each answer, its verdict and the worked solution."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from numexam.grader.verdicts import Mark, Status
from numexam.templates.document import (
    Block,
    Blocks,
    Code,
    Document,
    Inlines,
    Note,
    Paragraph,
    Strong,
    Text,
    Tone,
)
from numexam.templates.feedback import mistake_text
from numexam.templates.layouts.frame import (
    framed,
    led_by,
    points_tables,
    task_heading,
    total_points,
    words_of,
    worked_task,
)
from numexam.templates.layouts.paper import Answered, Paper, Task
from numexam.templates.layouts.words import Words

_LONGEST_SHOWN = 4000  # characters of an answer
_LONGEST_IN_NOTE = 600  # a note cannot break across pages


def feedback_document(paper: Paper, answered: Answered) -> Document:
    words = words_of(paper)
    scores = [_score(task.labels.values(), answered) for task in paper.tasks]
    summary = [words("total", score=words.number(answered.total), points=words.points(total_points(paper)))]
    summary += [words("grade", grade=answered.grade)] if answered.grade else []
    blocks: list[Block] = [
        *points_tables(paper, [*map(words.number, [*scores, answered.total])]),
        Paragraph((Strong((Text(" · ".join(summary)),)),)),
    ]
    if waiting := [
        label for task in paper.tasks for label in task.labels.values() if _waits(label, answered)
    ]:
        blocks.append(Paragraph((Text(words("pending", labels=", ".join(waiting))),)))
    for task, score in zip(paper.tasks, scores, strict=True):
        aside = words("score", score=words.number(score), points=words.points(task.total))
        blocks.append(task_heading(task, words, aside))
        blocks += worked_task(
            task, words, before=partial(_verdict, task, answered, words), after=lambda _: ()
        )
    return framed(paper, words("feedback-title", title=paper.title), blocks)


def _score(labels: Iterable[str], answered: Answered) -> Fraction:
    return sum((answered.marks[label].points for label in labels if label in answered.marks), Fraction(0))


def _waits(label: str, answered: Answered) -> bool:
    mark = answered.marks.get(label)
    return mark is None or (mark.status == Status.UNREADABLE and label not in answered.overridden)


def _verdict(task: Task, answered: Answered, words: Words, part: str) -> Blocks:
    label = task.labels[part]
    mark, typed = answered.marks.get(label), answered.answers.get(label, "").strip()
    blocks = list(_answer(_cut(typed, _LONGEST_SHOWN, words), Code if task.exercise else Text, words))
    lines: list[Block] = []
    if mark and mark.read_as and _gist(mark.read_as) != _gist(typed):
        lines.append(_captioned(words("read-as"), (Code(_cut(mark.read_as, _LONGEST_IN_NOTE, words)),)))
    tone: Tone = "waiting"
    if mark is None or _waits(label, answered):
        verdict = words("status-unreadable") + "."
    else:
        score = words("score", score=words.number(mark.points), points=words.points(task.points[part]))
        status = "overridden" if label in answered.overridden else mark.status
        verdict = words("verdict", status=words(f"status-{status}"), score=score)
        tone = "good" if mark.points >= task.points[part] else "mixed" if mark.points else "bad"
    why = _reason(mark.feedback, verdict) if mark and mark.status != Status.BLANK else ""
    lines.append(_captioned(verdict, _explained(why, task, mark, words)))
    blocks.append(Note(tuple(lines), tone))
    if (comment := answered.comments.get(label)) and comment not in why:
        blocks.append(_captioned(words("comment"), (Text(comment),)))
    return tuple(blocks)


def _answer(typed: str, style: type[Code | Text], words: Words) -> Blocks:
    lines = tuple(Paragraph((style(line),)) for line in typed.splitlines() if line.strip())
    return led_by((Strong((Text(words("your-answer")),)),), lines) if lines else ()


def _gist(answer: str) -> str:
    """Without what no reading changes: blanks, and the choice of separator."""
    return "".join(answer.split()).replace(";", ",")


def _explained(why: str, task: Task, mark: Mark | None, words: Words) -> Inlines:
    """Only our own account of a mistake gets its maths set, as the rest may quote the student."""
    named = after = ""
    if mark and mark.mistake and task.exercise:
        named = mistake_text(type(task.exercise.problem), mark.mistake, words.language)
        why, named, after = why.partition(named)
    before, after = (_cut(text, _LONGEST_IN_NOTE, words) for text in (why, after))
    return (Text(before), *words.explained(named), Text(after))


def _reason(feedback: str, verdict: str) -> str:
    """The feedback without a first sentence that only repeats the verdict."""
    return feedback.removeprefix(verdict.partition(":")[0] + ".").strip()


def _captioned(caption: str, inlines: Inlines) -> Paragraph:
    return Paragraph((Strong((Text(caption),)), Text(" "), *inlines))


def _cut(text: str, most: int, words: Words) -> str:
    return text if len(text) <= most else text[:most] + words("shortened")
