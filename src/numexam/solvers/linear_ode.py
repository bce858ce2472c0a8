"""The exact solution of a·y″ + b·y′ + c·y = s, or of a·y′ + b·y = s, from x = 0."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from numexam.maths.formula import Formula
from numexam.maths.number import IMAGINARY_UNIT, Num, Scalar
from numexam.solvers.matrices import Vector, VectorLike, as_vector

Case: TypeAlias = Literal["single", "distinct", "double", "complex"]


def characteristic_roots(coefficients: VectorLike) -> Vector:
    """The larger root first, or the one above the real axis. Coefficients run from the highest derivative."""
    a, b, *rest = as_vector(coefficients)
    if not rest:
        return (-b / a,)
    middle, discriminant = -b / (2 * a), b**2 - 4 * a * rest[0]
    if not discriminant:
        return middle, middle
    spread = abs(discriminant).sqrt() / (2 * abs(a))
    offset = spread * IMAGINARY_UNIT if discriminant < 0 else spread
    return middle + offset, middle - offset


def case_of(roots: Vector) -> Case:
    if all(root.is_real for root in roots):
        return "single" if len(roots) == 1 else "double" if roots[0] == roots[1] else "distinct"
    if len(roots) == 1 or (roots[0].real, roots[0].imag) != (roots[1].real, -roots[1].imag):
        raise ArithmeticError("complex roots must be conjugate")
    return "complex"


@dataclass(frozen=True)
class Motion:
    """The solution that belongs to some roots and constants."""

    roots: Vector
    constants: Vector
    steady: Num

    @property
    def formula(self) -> Formula:
        first, last = self.roots[0], self.roots[-1]
        pattern = {
            "single": "P*exp(r*x) + S",
            "distinct": "P*exp(r*x) + Q*exp(s*x) + S",
            "double": "(P + Q*x)*exp(r*x) + S",
            "complex": "exp(r*x)*(P*cos(w*x) + Q*sin(w*x)) + S",
        }[case_of(self.roots)]
        P, Q = self.constants[0], self.constants[-1]
        return Formula(pattern, P=P, Q=Q, S=self.steady, r=first.real, s=last.real, w=first.imag)


def fit(roots: VectorLike, initial: VectorLike, steady: Scalar = 0) -> Motion:
    """The constants that give y(0) and y'(0), where `steady` is a constant solution of the equation.

    >>> str(fit(characteristic_roots([1, 3, 2]), [1, 0]).formula)
    '2*exp(-x) - exp(-2*x)'
    """
    rates, (level, start, *slope) = as_vector(roots), as_vector([steady, *initial])
    excess = start - level if level else start
    match case_of(rates):
        case "single":
            constants: Vector = (excess,)
        case "distinct":
            first = (slope[0] - rates[1] * excess) / (rates[0] - rates[1])
            constants = (first, excess - first)
        case "double":
            constants = (excess, slope[0] - rates[0] * excess)
        case "complex":
            constants = (excess, (slope[0] - rates[0].real * excess) / rates[0].imag)
    return Motion(rates, constants, level)
