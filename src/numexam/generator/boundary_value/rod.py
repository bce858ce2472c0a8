"""The problem -y'' = f(x) with two boundary conditions, which two kinds solve in two ways."""

from numexam.generator.givens import Function, Interval, Pair
from numexam.generator.kind import Kind
from numexam.solvers.boundary_value import RightEnd


class Rod(Kind):
    f: Function
    interval: Interval
    boundary: Pair  # y at the left end, and y or y' at the right one
    right: RightEnd = "dirichlet"

    settings = ("right",)
