"""Between exercises and their stored form: drawing a student's variant, and posing it again."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.builds.record import MANUAL_PART, PrintedQuestion, Problem, Variant
from numexam.exams.exam import Cover, Slot, question_label
from numexam.exams.own_kinds import blaming
from numexam.exams.points import apportion
from numexam.exams.students import Student
from numexam.generator.drawing import draw, pose
from numexam.generator.exercise import Exercise
from numexam.generator.kind import Kind
from numexam.generator.registry import find_kind, load_kind
from numexam.grader.rules import Rules
from numexam.templates.papers import Paper, Task


@dataclass(frozen=True)
class Setter:
    """All that a worker process needs to know about the exam."""

    exam_id: str
    cover: Cover
    slots: Sequence[Slot]
    kind_files: Mapping[str, Path]  # where each `Slot.kind_file` is now

    def kind(self, slot: Slot) -> type[Kind]:
        if not slot.kind_file:
            return find_kind(slot.kind)
        path = self.kind_files[slot.kind_file]
        if not path.is_file():
            raise InputError(f"{path} is missing. Build into the same folder again to restore it.")
        return load_kind(path)

    def draw_variants(self, seed: str, students: Sequence[Student]) -> list[Variant]:
        numbered = list(enumerate(self.slots, start=1))
        with blaming(self.kind_files.values()):
            return [
                Variant(student, tuple(self._draw(seed, student, number, slot) for number, slot in numbered))
                for student in students
            ]

    def _draw(self, seed: str, student: Student, number: int, slot: Slot) -> Problem:
        if slot.is_manual:
            only = PrintedQuestion(question_label(number, 0), MANUAL_PART, slot.points, None, slot.solution)
            return Problem({}, (only,))
        rules = slot.marking.rules
        try:
            if slot.drawn:
                own_seed = json.dumps([seed, student.id, slot.id])
                exercise = draw(self.kind(slot), own_seed, slot.level, slot.given, rules)
                _shelf(self.kind(slot), json.dumps(exercise.given), rules)[:] = [exercise]
            else:
                exercise = _posed(self.kind(slot), json.dumps(slot.given), rules)
            points = _shares(slot, [question.points for question in exercise.questions])
        except InputError as error:
            raise InputError(f"Exercise {number} ({slot.kind}), student '{student.id}': {error}") from None
        questions = (
            PrintedQuestion(question_label(number, index), question.id, share, exercise.digits, question.text)
            for index, (question, share) in enumerate(zip(exercise.questions, points, strict=True))
        )
        return Problem(dict(exercise.given), tuple(questions))

    def exercise(self, slot: Slot, problem: Problem) -> Exercise:
        """The stored givens, posed again. Nothing is drawn."""
        kind, given, rules = self.kind(slot), json.dumps(problem.given), slot.marking.rules
        exercise = _posed(kind, given, rules)
        printed = problem.questions[0].digits
        if (rules.digits, rules.rtol, rules.atol) == (None, None, None) and exercise.digits != printed:
            return _posed(kind, given, replace(rules, digits=printed))
        return exercise

    def paper(self, variant: Variant) -> Paper:
        cover = self.cover
        pairs = zip(self.slots, variant.problems, strict=True)
        return Paper(
            title=cover.title,
            tasks=[
                self._task(variant.student, number, slot, problem)
                for number, (slot, problem) in enumerate(pairs, start=1)
            ],
            course=cover.course,
            date=cover.date,
            duration=cover.duration or "",
            instructions=cover.instructions,
            student_name=variant.student.name,
            student_id=variant.student.id,
            variant=variant.label,
            exam_id=self.exam_id,
            paper=cover.paper,
            language=cover.language,
            decimal=cover.decimal,
            formula_sheet=cover.formula_sheet,
        )

    def _task(self, student: Student, number: int, slot: Slot, problem: Problem) -> Task:
        parts = [question.part for question in problem.questions]
        try:
            exercise = None if slot.is_manual else self.exercise(slot, problem)
            if lost := [part for part in parts if exercise and part not in exercise.key]:
                raise InputError(f"{slot.kind} no longer has the part '{lost[0]}'.")
        except InputError as error:
            raise InputError(f"Exercise {number} of student '{student.id}' cannot be set: {error}") from None
        return Task(
            number=number,
            exercise=exercise,
            labels={question.part: question.label for question in problem.questions},
            points=dict(zip(parts, problem.worth(slot), strict=True)),
            title=slot.title,
            text=slot.text,
            solution=slot.solution,
            minutes=slot.minutes,
        )


def _shares(slot: Slot, weights: Sequence[Fraction]) -> Sequence[Fraction]:
    if not slot.part_points:
        return apportion(slot.points, weights)
    if len(slot.part_points) != len(weights):
        raise InputError("the number of parts differs among the variants. Give one total as its points.")
    return slot.part_points


@lru_cache(maxsize=128)
def _shelf(kind: type[Kind], given: str, rules: Rules) -> list[Exercise]:
    """A drawn exercise is about to be printed, and an own one serves the whole class."""
    return []


def _posed(kind: type[Kind], given: str, rules: Rules) -> Exercise:
    if not (shelf := _shelf(kind, given, rules)):
        shelf.append(pose(kind, json.loads(given), rules))
    return shelf[0]
