"""Individual exams, worked keys and fair marking for numerical-methods courses."""

from numexam.api import Exercise, KindInfo, Mistake, Verdict, check, generate, kinds, solve
from numexam.errors import InputError
from numexam.grader.verdicts import Mark, Marks, Status

__all__ = [
    "Exercise",
    "InputError",
    "KindInfo",
    "Mark",
    "Marks",
    "Mistake",
    "Status",
    "Verdict",
    "check",
    "generate",
    "kinds",
    "solve",
]
