"""What an instructor's own kind is written with."""

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import (
    DistinctPoints,
    Function,
    Interval,
    Matrix,
    Number,
    Points,
    Positive,
    SquareMatrix,
    Steps,
    Vector,
    whole_number,
)
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.rules import Form
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, largest, total
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Word

__all__ = [
    "PI",
    "DistinctPoints",
    "Form",
    "Formula",
    "Function",
    "Givens",
    "InputError",
    "Interval",
    "Kind",
    "Level",
    "Matrix",
    "Num",
    "Number",
    "Points",
    "Polynomial",
    "Positive",
    "Rng",
    "SquareMatrix",
    "Steps",
    "Vector",
    "Word",
    "agrees",
    "is_tidy",
    "largest",
    "part",
    "require",
    "total",
    "whole_number",
]
