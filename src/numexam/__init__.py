"""Individual exams, worked keys and fair marking for numerical-methods courses."""

from numexam.api import Exercise, KindInfo, Mistake, Verdict, check, generate, kinds, solve
from numexam.classes import Built, Graded, build, grade
from numexam.errors import InputError
from numexam.grader.verdicts import Mark, Marks, Status

__all__ = [
    "Built",
    "Exercise",
    "Graded",
    "InputError",
    "KindInfo",
    "Mark",
    "Marks",
    "Mistake",
    "Status",
    "Verdict",
    "build",
    "check",
    "generate",
    "grade",
    "kinds",
    "solve",
]
