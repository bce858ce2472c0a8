"""Two-point boundary value problems: -y'' = f(x) exactly and by finite differences, and shooting."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, TypeAlias

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.polynomial import NotPolynomial, Polynomial
from numexam.maths.symbolic import Expr
from numexam.maths.tree import Symbol
from numexam.solvers.integrals import antiderivative
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector
from numexam.solvers.runge_kutta import RungeKuttaStep, integrate, right_side
from numexam.solvers.singularities import rough_places
from numexam.solvers.tableaux import Tableau
from numexam.solvers.tridiagonal import System, tridiagonal

# What is prescribed at the right end: the value, or the slope. At the left end it is always the value.
RightEnd: TypeAlias = Literal["dirichlet", "neumann"]


def require_defined(f: Formula, left: Num, right: Num) -> None:
    """Raises InputError unless f has a real value everywhere between the ends."""
    inner = rough_places(f, left, right)
    for place in (*inner, *((low + high) / 2 for low, high in pairwise((left, *inner, right)))):
        f(place)


@lru_cache(maxsize=512)
def _of_one_term(term: Expr) -> Expr | None:
    found = antiderivative(Formula.from_sympy(term))
    return None if found is None else found.sympy


def _term_by_term(expression: Expr) -> Expr:
    """Without their factors, the terms of a course's problems are few, so each is integrated only once."""
    result = 0
    for term, factor in expression.as_coefficients_dict().items():
        if (found := _of_one_term(term)) is None:
            raise InputError(
                f"no antiderivative of {Formula.from_sympy(term)} was found in elementary functions."
            )
        result += factor * found
    return result


def primitive(f: Formula, left: Num, right: Num) -> Formula:
    """An antiderivative that holds on the whole interval. Raises InputError if none is found."""
    try:
        return Polynomial.of(f).antiderivative().formula
    except NotPolynomial:
        found = f.transformed(_term_by_term)
    step = (right - left) / 10**30
    for place in rough_places(found, left, right):
        if abs(found(place + step) - found(place - step)) * 10**10 > 1 + abs(found(place + step)):
            raise InputError(f"no antiderivative of {f} was found that is continuous at {place}.")
    return found


@dataclass(frozen=True)
class GeneralSolution:
    """y = particular + C1 x + C2, where `slope` is the derivative of `particular`."""

    slope: Formula
    particular: Formula

    def constants(self, interval: Vector, boundary: Vector, right: RightEnd = "dirichlet") -> tuple[Num, Num]:
        (a, b), (A, B) = interval, boundary
        at_left = A - self.particular(a)
        linear = B - self.slope(b) if right == "neumann" else (B - self.particular(b) - at_left) / (b - a)
        return linear, at_left - linear * a

    def with_constants(self, linear: Num, constant: Num) -> Formula:
        line = Polynomial([constant, linear])
        try:
            return (Polynomial.of(self.particular) + line).formula
        except NotPolynomial:
            return self.particular + line.formula


def exact_solution(
    f: Formula, interval: VectorLike, boundary: VectorLike, right: RightEnd = "dirichlet"
) -> Formula:
    """The solution of -y'' = f.

    >>> str(exact_solution(Formula("6*x"), (1, 2), (1, 3)))
    '-x^3 + 9*x - 7'
    """
    ends = as_vector(interval)
    require_defined(f, *ends)
    slope = primitive(-f, *ends)
    general = GeneralSolution(slope, primitive(slope, *ends))
    return general.with_constants(*general.constants(ends, as_vector(boundary), right))


def difference_matrix(n: int, right: RightEnd = "dirichlet", sign: int = 1) -> Matrix:
    """The rows `sign` (-1, 2, -1). A Neumann end puts y_(n+1) = (4 y_n - y_(n-1))/3 into the last."""
    bands: list[VectorLike] = [(-sign, 2 * sign, -sign)] * n
    if right == "neumann":
        bands[-1] = (Num(-2 * sign) / 3, Num(2 * sign) / 3, 0)
    return tridiagonal(bands)


def with_boundary(loads: Vector, h: Num, boundary: Vector, right: RightEnd = "dirichlet") -> Vector:
    """The right side: each h² f(x_i), and the known terms of the first and the last equation."""
    (A, B), sides = boundary, list(loads)
    sides[0] += 2 * A / 3 if right == "neumann" and len(sides) == 1 else A
    sides[-1] += 2 * h * B / 3 if right == "neumann" else B
    return tuple(sides)


@dataclass(frozen=True)
class Differences:
    h: Num
    x: Vector  # the interior points
    loads: Vector  # h² f(x_i)
    system: System


def finite_differences(
    f: Formula, interval: VectorLike, boundary: VectorLike, n: int, right: RightEnd = "dirichlet"
) -> Differences:
    """The system for -y'' = f on n interior points.

    >>> [str(y) for y in finite_differences(Formula("x^2"), (1, 3), (1, 2), 3).system.solution]
    ['41/16', '57/16', '57/16']
    """
    a, b = as_vector(interval)
    h = (b - a) / (n + 1)
    x = tuple(a + i * h for i in range(1, n + 1))
    loads = tuple(h * h * f.numeric(point) for point in x)
    sides = with_boundary(loads, h, as_vector(boundary), right)
    return Differences(h, x, loads, System(difference_matrix(n, right), (sides,)))


def shoot(
    f: Formula, tableau: Tableau, a: Scalar, value: Scalar, slope: Scalar, h: Scalar, steps: int
) -> tuple[RungeKuttaStep, ...]:
    """Steps for y'' = f(x, y, y1) from y(a) = value and y'(a) = slope. A state is (y, y').

    >>> from numexam.solvers.tableaux import named_tableau
    >>> str(shoot(Formula("y + x"), named_tableau("heun"), 0, 0, 1, Num("1/2"), 2)[-1].next_y[0])
    '5/4'
    """
    system = right_side([Formula(Symbol("y1")), f], ("y", "y1"))
    return integrate(system, tableau, as_num(a), (value, slope), h, steps)
