"""The stored variants of each exercise, as the quiz exporters need them."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

from numexam.exams.builds.folder import Build
from numexam.exams.builds.record import Problem, Variant
from numexam.exams.builds.setter import Setter
from numexam.exams.exam import Exam, Slot
from numexam.exams.own_kinds import blaming
from numexam.exams.students import Student
from numexam.exams.workers import Workers
from numexam.generator.exercise import Exercise
from numexam.platforms.quizzes.blanks import Lowered, Lowering
from numexam.platforms.quizzes.facets import NoNumbers
from numexam.platforms.quizzes.wording import Wording
from numexam.templates.document import Blocks, Heading, Inlines, PageBreak, plain_text
from numexam.templates.feedback import mistake_text
from numexam.templates.layouts.frame import task_heading, worked_task
from numexam.templates.layouts.pieces import question_of, section_blocks
from numexam.templates.layouts.words import Words
from numexam.templates.papers import Task, exam_document, instructor_blocks, label_inlines, statement_blocks

Result = TypeVar("Result")

_IMAGINARY_UNIT = re.compile(r"\bi\b")


@dataclass(frozen=True)
class Version:
    """One variant of one exercise. A dropped question has no points."""

    task: Task
    index: int  # among the different variants of the exercise, from 1
    say: Wording
    complex_parts: frozenset[str]

    @property
    def exercise(self) -> Exercise:
        assert self.task.exercise is not None, "a prose question has no exercise"
        return self.task.exercise

    @property
    def _wording(self) -> tuple[str, str]:
        return self.say.words.language, self.say.words.decimal

    @property
    def title(self) -> str:
        heading: Heading = task_heading(self.task, self.say.words, "")
        return plain_text(heading.inlines)

    @property
    def statement(self) -> Blocks:
        if self.task.exercise is None:
            return instructor_blocks(self.task.text)
        return statement_blocks(self.exercise, *self._wording)

    @property
    def solution(self) -> Blocks:
        if self.task.exercise is None:
            return instructor_blocks(self.task.solution)
        worked = tuple(worked_task(self.task, self.say.words, lambda _: (), lambda _: ()))
        return worked[len(self.statement) :]

    def ask(self, part: str) -> Blocks:
        """Without the form that the part demands, which no box can take."""
        return section_blocks(self.exercise, f"ask {part}", *self._wording)

    def label(self, part: str) -> Inlines:
        return label_inlines(self.exercise, part, *self._wording)

    def explanation(self, mistake: str) -> Inlines:
        text = mistake_text(type(self.exercise.problem), mistake, self.say.words.language)
        return self.say.words.explained(text)

    def lowered(self, part: str, *, alone: bool = False) -> Lowered | None:
        """None if no numbers can stand for the part."""
        exercise = self.exercise
        question = question_of(exercise, part)
        mistakes = {
            mistake.id: value
            for mistake in exercise.mistakes
            if (value := mistake.values.get(part)) is not None and value is not question.value
        }
        try:
            lowering = Lowering(
                question, self.label(part), mistakes, self.say, part in self.complex_parts, alone
            )
            return lowering.lowered()
        except NoNumbers:
            return None


@dataclass(frozen=True)
class _Job:
    number: int
    index: int
    student: Student
    problem: Problem
    complex_parts: frozenset[str]


def wording_of(exam: Exam) -> Wording:
    return Wording(Words(exam.cover.language, exam.cover.decimal))


def each_version(
    build: Build, write: Callable[[Version], Result], most: int | None, workers: Workers
) -> list[list[Result]]:
    """What `write` makes of each different variant, for each exercise that has points."""
    jobs = list(_jobs(build, most))
    results = workers.run("Exporting", partial(_write_all, build.exam, build.setter, write), jobs, 20)
    by_exercise: dict[int, list[Result]] = {}
    for job, result in zip(jobs, results, strict=True):
        by_exercise.setdefault(job.number, []).append(result)
    return list(by_exercise.values())


def _jobs(build: Build, most: int | None) -> Iterator[_Job]:
    for number, slot in enumerate(build.exam.slots, start=1):
        problems = {variant.student: variant.problems[number - 1] for variant in build.record.variants}
        complex_parts = frozenset(
            question.part
            for problem in problems.values()
            for question in problem.questions
            if _IMAGINARY_UNIT.search(question.key)
        )
        different = {json.dumps(problem.given, sort_keys=True): who for who, problem in problems.items()}
        counting = [
            who for who in different.values() if any(_points(build.exam, slot, problems[who]).values())
        ]
        for index, student in enumerate(counting[:most], start=1):
            yield _Job(number, index, student, problems[student], complex_parts)


def _points(exam: Exam, slot: Slot, problem: Problem) -> dict[str, Fraction]:
    return {
        question.part: Fraction(0) if exam.is_dropped(question.label) else points
        for question, points in zip(problem.questions, problem.worth(slot), strict=True)
    }


def _write_all(
    exam: Exam, setter: Setter, write: Callable[[Version], Result], jobs: Sequence[_Job]
) -> list[Result]:
    with blaming(setter.kind_files.values()):
        return [write(_version(exam, setter, job)) for job in jobs]


def _version(exam: Exam, setter: Setter, job: _Job) -> Version:
    slot = exam.slots[job.number - 1]
    in_any_form = replace(slot, marking=replace(slot.marking, form=None))
    (task,) = replace(setter, slots=[in_any_form]).paper(Variant(job.student, (job.problem,))).tasks
    task = replace(task, number=job.number, points=_points(exam, slot, job.problem))
    return Version(task, job.index, wording_of(exam), job.complex_parts)


def front_matter(build: Build) -> Blocks:
    """The instructor's instructions, and the formula sheet if the exam has one."""
    blocks = instructor_blocks(build.exam.cover.instructions)
    if not build.exam.cover.formula_sheet:
        return blocks
    printed = exam_document(next(build.papers())).blocks
    return (*blocks, *printed[printed.index(PageBreak()) + 1 :])
