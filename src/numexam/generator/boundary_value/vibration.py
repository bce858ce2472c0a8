"""The eigenvalue problem y'' + λ²y = 0 with y(0) = 0, which two kinds solve in two ways."""

from numexam.generator.givens import Positive
from numexam.generator.kind import Kind
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.boundary_value import RightEnd
from numexam.solvers.eigenvalues import exact_eigenvalue

ENDS: tuple[RightEnd, ...] = ("dirichlet", "neumann")


class VibratingString(Kind):
    length: Positive
    right: RightEnd

    settings = ("right",)

    @property
    def other_end(self) -> RightEnd:
        return "neumann" if self.right == "dirichlet" else "dirichlet"

    def eigenvalue(self, mode: int) -> Num:
        return exact_eigenvalue(mode, self.length, self.right)

    def wave(self, frequency: Num, height: Num) -> Formula:
        return Formula("a*sin(k*x)", a=height, k=frequency)
