from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from numexam.generator.boundary_value.rod import Rod
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.arithmetic import floating
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, Scalar
from numexam.maths.polynomial import Polynomial
from numexam.maths.symbolic import symbol
from numexam.solvers.boundary_value import GeneralSolution, primitive, require_defined

Drawn: TypeAlias = tuple[Formula, Scalar, Scalar]  # f, and the ends of the interval


def _linear(rng: Rng) -> Drawn:
    return Polynomial([2 * rng.nonzero(4), 6 * rng.nonzero(3)]).formula, 0, rng.integer(1, 3)


def _quadratic(rng: Rng) -> Drawn:
    a = rng.choice([-2, -1, 1])
    f = Polynomial([2 * rng.nonzero(3), 6 * rng.nonzero(2), 12 * rng.nonzero(1)])
    return f.formula, a, a + rng.integer(1, 2)


def _wave(rng: Rng) -> Drawn:
    k = rng.integer(2, 3)
    pattern = rng.choice(["a*sin(k*x) + c", "a*cos(k*x) + c"])
    return Formula(pattern, a=k * k * rng.nonzero(3), k=k, c=2 * rng.nonzero(2)), 0, PI / rng.integer(1, 2)


def _exponential(rng: Rng) -> Drawn:
    k = rng.choice([-2, -1, 2])
    return Formula("a*exp(k*x) + c*x", a=k * k * rng.nonzero(3), k=k, c=6 * rng.nonzero(2)), 0, 1


def _reciprocal(rng: Rng) -> Drawn:
    return Formula("a/x^3 + c", a=4 * rng.nonzero(4), c=2 * rng.nonzero(3)), 1, 2


def _by_parts(rng: Rng) -> Drawn:
    pattern, end = rng.choice(
        [("a*x*exp(x)", Num(1)), ("a*x*exp(-x)", Num(1)), ("a*x*sin(x)", PI), ("a*x*cos(x)", PI)]
    )
    return Formula(pattern, a=rng.nonzero(5)), 0, end


class BvpExact(Rod):
    """The solution of -y'' = f(x), by integrating twice and fitting the two constants."""

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        right = rng.setting("right", [level.pick("dirichlet", "dirichlet", "neumann")])
        families: list[Callable[[Rng], Drawn]] = level.pick(
            [_linear], [_quadratic, _wave, _exponential, _reciprocal], [_by_parts]
        )
        f, a, b = rng.setting("family", families)(rng)
        boundary = [rng.integer(-4, 5), rng.nonzero(6)]
        require(boundary[0] != boundary[1], "equal boundary values")
        return {
            "f": f,
            "interval": (a, b),
            "boundary": boundary,
            "right": None if right == "dirichlet" else right,
        }

    def check(self) -> None:
        require_defined(self.f, *self.interval)

    @property
    def minutes(self) -> int:
        return 6 + 2 * (self.right == "neumann")

    @property
    def answer_domain(self) -> dict[str, tuple[Num, Num]]:
        return {"x": self.interval}

    @cached_property
    def general(self) -> GeneralSolution:
        return GeneralSolution(self.slope, primitive(self.slope, *self.interval))

    @cached_property
    def constants(self) -> tuple[Num, Num]:
        return self.general.constants(self.interval, self.boundary, self.right)

    def by_parts(self, integrand: Formula) -> list[tuple[Formula, Formula, Formula]]:
        """Each term x g(x) with g an exponential or a wave, an antiderivative G of g, and one of G."""
        x, steps = symbol("x"), []
        for term in integrand.sympy.as_ordered_terms():
            rest = term / x
            g = rest.as_coeff_Mul()[1]
            if g.func.__name__ in ("exp", "sin", "cos") and g.args[0].diff(x).is_number:
                once = primitive(Formula.from_sympy(rest), *self.interval)
                steps.append((Formula.from_sympy(term), once, primitive(once, *self.interval)))
        return steps

    def _from(self, slope: Formula) -> GeneralSolution:
        return (
            self.general if slope is self.slope else GeneralSolution(slope, primitive(slope, *self.interval))
        )

    @part(2, up_to_constant=True)
    def slope(self) -> Formula:
        return primitive(-self.f, *self.interval)

    @slope.mistake("lost-sign")
    def _(self) -> Formula:
        return primitive(self.f, *self.interval)

    @part(4)
    def solution(self, slope: Formula) -> Formula:
        general = self._from(slope)
        return general.with_constants(*general.constants(self.interval, self.boundary, self.right))

    @solution.mistake("one-constant")
    def _(self, slope: Formula) -> Formula:
        general = self._from(slope)
        return general.with_constants(Num(0), self.boundary[0] - general.particular(self.interval[0]))

    @solution.mistake("line-alone")
    def _(self, slope: Formula) -> Formula:
        nothing = GeneralSolution(Formula(0), Formula(0))
        return self._from(slope).with_constants(*nothing.constants(self.interval, self.boundary, self.right))

    @solution.mistake("value-for-slope")
    def _(self, slope: Formula) -> Formula | None:
        if self.right == "dirichlet":
            return None
        general = self._from(slope)
        return general.with_constants(*general.constants(self.interval, self.boundary))

    def verify(self) -> bool:
        """Second differences of the solution give -f, and it meets both conditions."""
        (a, b), (A, B), y = self.interval, self.boundary, self.solution
        step = (b - a) / 10**12
        size = abs(self.general.particular(a)) + abs(self.general.particular(b)) + abs(A) + abs(B)
        for share in (13, 47, 79):
            x = Num.approximately(floating((a + (b - a) * Fraction(share, 97)).value))
            if not agrees(y(x - step) - 2 * y(x) + y(x + step), -self.f(x) * step**2, 10, size / 10**35):
                return False
        at_right = (
            y(b) if self.right == "dirichlet" else (3 * y(b) - 4 * y(b - step) + y(b - 2 * step)) / (2 * step)
        )
        return agrees(y(a), A, 20, size) and agrees(at_right, B, 6, size * (1 + 1 / (b - a)))
