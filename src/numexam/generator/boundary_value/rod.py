"""The problem -y'' = f(x) with two boundary conditions, which two kinds solve in two ways."""

from numexam.generator.differentials.variables import RealFunction
from numexam.generator.givens import Interval, Pair
from numexam.generator.kind import Kind
from numexam.solvers.boundary_value import RightEnd


class Rod(Kind):
    f: RealFunction
    interval: Interval
    boundary: Pair  # y at the left end, and y or y' at the right one
    right: RightEnd = "dirichlet"

    settings = ("right",)
