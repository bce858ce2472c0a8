"""A small class that sits an exam. Its answers are simulated; everything else is the real thing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.builds.building import Built, build
from numexam.exams.builds.folder import open_build
from numexam.exams.builds.record import RECORD
from numexam.exams.printing import Printer
from numexam.exams.results.graded import Graded
from numexam.exams.results.grading import grade
from numexam.exams.staging import staged
from numexam.exams.tables import write_csv
from numexam.exams.workers import Progress
from numexam.generator.exercise import Exercise
from numexam.grader.parts import attempt
from numexam.grader.values import Value, numbers_in, tree_of, with_numbers
from numexam.maths.numerals import decimal_tree, display_tree
from numexam.maths.printing import plain

KINDS = (
    *("newton", "lu", "divided-differences", "hermite"),
    *("cubic-spline", "normal-equations", "runge-kutta", "butcher-tableau"),
)
_HEAD = """\
title = "Numerical Methods: demonstration exam"
course = "Numerical Methods"
seed = "a demonstration; use `numexam new` for a secret one"

[scale]
bands = { A = 90, B = 75, C = 60, D = 45, F = 0 }
"""


def right(exercise: Exercise) -> dict[str, str]:
    return exercise.answers


def _as_typed(exercise: Exercise, values: Mapping[str, Value]) -> dict[str, str]:
    """Exact where that is short, else as a calculator shows it. A part without a value is blank."""
    return {
        question.id: question.write(values[question.id])
        if question.exact or question.form
        else plain(tree_of(values[question.id], lambda number: display_tree(number, exercise.carry + 2)))
        for question in exercise.questions
        if question.id in values
    }


def rounded(exercise: Exercise) -> dict[str, str]:
    """In decimals, to the digits that the statement says to carry."""
    return {
        question.id: question.text
        if question.exact or question.form
        else plain(tree_of(question.value, lambda number: decimal_tree(number, exercise.carry)))
        for question in exercise.questions
    }


def one_slip(exercise: Exercise) -> dict[str, str]:
    """The first part with numbers has its last one off by one, and the later parts are worked from it."""
    values: dict[str, Value] = {}
    slipped = False
    for question in exercise.questions:
        value = question.value
        if slipped:
            worked = attempt(question.part.method, exercise.problem, values)
            value = value if worked is None else worked
        elif question.entry_type == "number":
            numbers = numbers_in(value)
            numbers[max(place for place, counts in enumerate(question.counted) if counts)] += 1
            value, slipped = with_numbers(value, numbers), True
        values[question.id] = value
    return _as_typed(exercise, values)


def named_mistake(index: int) -> Callable[[Exercise], dict[str, str]]:
    def answer(exercise: Exercise) -> dict[str, str]:
        mistakes = exercise.mistakes
        return _as_typed(exercise, mistakes[index % len(mistakes)].values) if mistakes else exercise.answers

    return answer


def garbled(exercise: Exercise) -> dict[str, str]:
    """The first part of Newton's method is unreadable, and the last part of any other exercise is blank."""
    answers = exercise.answers
    if exercise.problem.id == KINDS[0]:
        return answers | {exercise.questions[0].id: "2x +* see my sheet"}
    return answers | {exercise.questions[-1].id: ""}


@dataclass(frozen=True)
class Simulated:
    id: str
    habit: str
    answer: Callable[[Exercise], dict[str, str]] | None


CLASS = (
    Simulated("s01", "gives the exact answers", right),
    Simulated("s02", "gives rounded decimals", rounded),
    Simulated("s03", "slips once in each exercise, and carries on correctly", one_slip),
    Simulated("s04", "makes a named mistake in each exercise", named_mistake(0)),
    Simulated("s05", "makes another named mistake in each exercise", named_mistake(1)),
    Simulated("s06", "types one unreadable answer, and leaves some blank", garbled),
    Simulated("s07", "is absent", None),
)


def run_demo(folder: Path, engine: str = "auto", progress: Progress | None = None) -> tuple[Built, Graded]:
    Printer.choose(["pdf"], engine)  # refuses a missing TeX before anything is written
    exam, roster, submissions = "exam.toml", "roster.csv", "submissions.csv"
    exercises = "".join(f'\n[[exercise]]\nkind = "{kind}"\n' for kind in KINDS)
    with staged(folder) as staging:
        built_by_hand = (folder / "exam" / RECORD).exists() and not (folder / exam).exists()
        if built_by_hand or any(map(staging.is_foreign, (exam, roster, submissions))):
            raise InputError(f"{folder} holds files that you made or edited. Name another folder with -o.")
        staging.write(exam, _HEAD + exercises)
        names = [(student.id, f"Student {student.id[1:]}") for student in CLASS]
        write_csv(staging.path(roster), ("student", "name"), names)
    built = build(
        folder / exam, folder / "exam", roster=folder / roster, engine=engine, force=True, progress=progress
    )
    papers = open_build(built.folder)
    rows = [
        (student.id, task.labels[part], answer)
        for student in CLASS
        for task in papers.paper(student.id).tasks
        if student.answer and task.exercise
        for part, answer in student.answer(task.exercise).items()
    ]
    with staged(folder) as staging:
        write_csv(staging.path(submissions), ("student", "question", "answer"), rows)
    graded = grade(
        built.folder,
        folder / submissions,
        folder / "results",
        feedback="pdf",
        engine=engine,
        progress=progress,
    )
    return built, graded
