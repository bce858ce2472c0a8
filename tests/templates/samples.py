"""Small papers to set."""

from fractions import Fraction

from numexam.generator.drawing import pose
from numexam.generator.registry import find_kind
from numexam.templates.papers import Paper, Task

AWKWARD = r"""A_B & C% #1 $x$ \par {~^} <b>"q"</b> 'r' -- @l *s* `t` //u"""
LU = {"A": [[2, 1], [4, 5]], "b": [3, 9]}
NEWTON = {"f": "x^2 - 2", "start": 1.5, "steps": 2}


def own(number, kind, given):
    return Task.of(number, pose(find_kind(kind), given))


def prose(number, text="Explain why.", solution="Because.", **more):
    labels, points = {"text": f"{number}a"}, {"text": Fraction(2)}
    return Task(number=number, labels=labels, points=points, text=text, solution=solution, **more)


def paper(*tasks, **details):
    cover = {"title": "Midterm", "student_name": "Student 01", "student_id": "s01", "variant": "K7"}
    return Paper(tasks=tasks or [own(1, "lu", LU), own(2, "newton", NEWTON), prose(3)], **cover | details)
