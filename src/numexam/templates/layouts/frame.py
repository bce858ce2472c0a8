"""What an exam, a key and a feedback sheet have in common."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from numexam.templates.document import (
    Block,
    Blocks,
    Cell,
    Document,
    Emphasis,
    Heading,
    Inlines,
    Item,
    Paragraph,
    Strong,
    Table,
    Text,
    Title,
)
from numexam.templates.feedback import kind_title
from numexam.templates.layouts.paper import Paper, Task
from numexam.templates.layouts.pieces import ask_blocks, part_solution, section_blocks, statement_blocks
from numexam.templates.layouts.words import Words
from numexam.templates.markup import instructor_blocks

_EXERCISES_A_ROW = 11


def words_of(paper: Paper) -> Words:
    return Words(paper.language, paper.decimal)


def total_points(paper: Paper) -> Fraction:
    return sum((task.total for task in paper.tasks), Fraction(0))


def framed(paper: Paper, title: str, blocks: Sequence[Block], *, to_fill_in: bool = False) -> Document:
    """The blocks under a title block, on pages that bear the student's name."""
    words = words_of(paper)
    variant = words("variant", variant=paper.variant) if paper.variant else ""
    duration = (
        words("duration", minutes=paper.duration) if isinstance(paper.duration, int) else paper.duration
    )
    details = " · ".join(filter(None, (paper.date, duration, words.points(total_points(paper)))))
    fields = [(words("name"), paper.student_name), (words("student-id"), paper.student_id)]
    head = Title(title, paper.course, details, tuple(field for field in fields if to_fill_in or field[1]))
    owner = " · ".join(dict.fromkeys(filter(None, (paper.student_name, paper.student_id))))
    return Document(title, (head, *blocks), owner, variant, paper.paper, paper.language)


def points_tables(paper: Paper, scores: Sequence[str] | None) -> Iterator[Table]:
    """`scores` has one for each task and one for the total. A long table is cut into even strips."""
    words = words_of(paper)
    columns = [(str(task.number), words.number(task.total)) for task in paper.tasks]
    columns.append((words("table-total"), words.number(total_points(paper))))
    strips = -(-len(columns) // _EXERCISES_A_ROW)
    size = -(-len(columns) // strips)
    for start in range(0, len(columns), size):
        numbers, points = zip(*columns[start : start + size], strict=True)
        rows = [("table-exercise", numbers), ("table-points", points)]
        if scores is not None:
            rows.append(("table-score", tuple(scores[start : start + size])))
        cells = tuple(
            (Cell((Strong((Text(words(name)),)),)), *(Cell((Text(text),)) for text in row))
            for name, row in rows
        )
        yield Table(cells, "l" + "c" * len(numbers), style="grid")


def task_heading(task: Task, words: Words, aside: str) -> Heading:
    title = task.title or (kind_title(type(task.exercise.problem), words.language) if task.exercise else "")
    text = words("titled-exercise" if title else "exercise", number=task.number, title=title)
    return Heading((Text(text),) if task.title else words.inlines(text), aside=aside)


def letter(task: Task, part: str) -> str:
    """ "(a)" for the label "2a"."""
    own = task.labels[part].removeprefix(str(task.number))
    return f"({own})" if own else ""


def led_by(lead: Inlines, blocks: Blocks) -> Blocks:
    """The blocks, with `lead` run into their first paragraph."""
    if blocks and isinstance(first := blocks[0], Paragraph):
        return (Paragraph((*lead, Text(" "), *first.inlines)), *blocks[1:])
    return (Paragraph(lead), *blocks)


def asked(task: Task, part: str, words: Words) -> Blocks:
    if task.exercise is None:
        return instructor_blocks(task.text, f"Exercise {task.number}, text")
    points = Emphasis((Text(f"({words.points(task.points[part])})"),))
    return led_by((points,), ask_blocks(task.exercise, part, words.language, words.decimal))


def worked_task(
    task: Task, words: Words, before: Callable[[str], Blocks], after: Callable[[str], Blocks]
) -> Iterator[Block]:
    """A task with its worked solution. `before` and `after` give what stands around a part's working."""
    exercise, wording = task.exercise, (words.language, words.decimal)
    solution = (Strong((Text(words("solution")),)),)
    if exercise is None:
        for part in task.labels:
            yield from (*asked(task, part, words), *before(part))
            if blocks := instructor_blocks(task.solution, f"Exercise {task.number}, solution"):
                yield from led_by(solution, blocks)
            yield from after(part)
        return
    yield from statement_blocks(exercise, *wording)
    if opening := section_blocks(exercise, "solution", *wording):
        yield from led_by(solution, opening)
    for part in task.labels:
        working = part_solution(exercise, part, *wording)
        yield Item(letter(task, part), (*asked(task, part, words), *before(part), *working, *after(part)))
    yield from section_blocks(exercise, "closing", *wording)
