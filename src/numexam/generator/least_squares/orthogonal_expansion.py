from functools import cached_property
from typing import Literal

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Function
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares.series import doubled_first, required_polynomial
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import project, series_square_integral, square_integral
from numexam.solvers.least_squares import square_sum
from numexam.solvers.matrices import Vector
from numexam.solvers.orthogonal_polynomials import (
    FAMILIES,
    Expansion,
    Family,
    expand,
    next_polynomial,
    norm_square,
    orthogonal_polynomials,
    recurrence_factors,
    rodrigues,
    total_weight,
)

Polynomials = tuple[Polynomial, ...]
_MULTIPLES = {
    "chebyshev": (1, 1, 1, 2, 4),
    "legendre": (1, 1, 3, 5, 7),
}  # by power: these keep fractions small


class OrthogonalExpansion(Kind):
    """A polynomial rewritten in Chebyshev or Legendre polynomials."""

    settings = ("family",)

    f: Function
    family: Family
    method: Literal["recurrence", "rodrigues"] = "recurrence"
    integrate: Literal["f", "square"] | None = None  # asks for that weighted integral, by orthogonality

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        family, degree = rng.setting("family", FAMILIES), level.pick(3, 4, 4)
        sizes = [rng.integer(-6, 6), rng.integer(-6, 6), rng.integer(-3, 3), rng.nonzero(3), rng.nonzero(2)]
        f = Polynomial(
            [size * unit for size, unit in zip(sizes, _MULTIPLES[family], strict=True)][: degree + 1]
        )
        coefficients = expand(f, orthogonal_polynomials(family, degree)).coefficients
        require(all(coefficients) and is_tidy(coefficients, 5, 12))
        method = "rodrigues" if level is Level.HARD and family == "legendre" else None
        return {"f": f, "family": family, "method": method, "integrate": level.pick(None, "f", "square")}

    def check(self) -> None:
        if self.method == "rodrigues" and self.family != "legendre":
            raise InputError("method: Rodrigues' formula is used for the family legendre only.")

    @property
    def minutes(self) -> int:
        return 3 * self.powers.degree + {None: 0, "f": 2, "square": 5}[self.integrate]

    @cached_property
    def powers(self) -> Polynomial:
        return required_polynomial(self.f)

    @property
    def basis(self) -> Polynomials:
        return orthogonal_polynomials(self.family, self.powers.degree, "x")

    @cached_property
    def expansion(self) -> Expansion:
        return expand(self.powers, self.basis)

    def factors(self, n: int) -> tuple[object, ...]:
        return recurrence_factors(self.family, n)

    def norm(self, k: int) -> Num:
        return norm_square(self.family, k)

    def rodrigues_power(self, n: int) -> Polynomial:
        return Polynomial([-1, 0, 1]) ** n

    def _continued(self, sign: int) -> Polynomials:
        found = list(self.basis[:2])
        for n in range(1, self.powers.degree):
            found.append(next_polynomial(self.family, n, found[-1], found[-2] * sign))
        return tuple(found[2:])

    @part(2)
    def polynomials(self) -> Polynomials:
        if self.method == "rodrigues":
            return tuple(rodrigues(n, "x") for n in range(2, self.powers.degree + 1))
        return self.basis[2:]

    @polynomials.continues
    def _(self, own: Polynomials) -> Polynomials:
        known = (*self.basis[:2], *own)
        following = (
            next_polynomial(self.family, n, known[n], known[n - 1]) for n in range(1, len(known) - 1)
        )
        return tuple(following) if self.method == "recurrence" else self.polynomials

    @polynomials.mistake("added-predecessor")
    def _(self) -> Polynomials | None:
        return self._continued(sign=-1) if self.method == "recurrence" else None

    @polynomials.mistake("no-factorial")
    def _(self) -> Polynomials | None:
        if self.method != "rodrigues":
            return None
        return tuple(self.rodrigues_power(n).diff(n) / 2**n for n in range(2, self.powers.degree + 1))

    @part(3)
    def coefficients(self, polynomials: Polynomials | None) -> Vector:
        return expand(self.powers, (*self.basis[:2], *(polynomials or ()))).coefficients

    @coefficients.mistake("leading-terms-only")
    def _(self, polynomials: Polynomials | None) -> Vector | None:
        basis = enumerate((*self.basis[:2], *(polynomials or ())))
        return unless_right(
            tuple(self.powers.coefficient(k) / p.coefficient(k) for k, p in basis), self.coefficients
        )

    @coefficients.mistake("doubled-first")
    def _(self) -> Vector | None:
        return doubled_first(self.coefficients) if self.family == "chebyshev" else None

    @part(2)
    def integral(self, coefficients: Vector) -> Num | None:
        if self.integrate == "square":
            return series_square_integral(coefficients, self.family)
        return total_weight(self.family) * coefficients[0] if self.integrate else None

    @integral.mistake("no-norms")
    def _(self, coefficients: Vector) -> Num:
        return square_sum(coefficients) if self.integrate == "square" else coefficients[0]

    def verify(self) -> bool:
        """Each coefficient is also an integral."""
        p, scale = self.powers, total(map(abs, self.coefficients))
        pairs = [(c, project(p, self.family, k).coefficient) for k, c in enumerate(self.coefficients)]
        if self.integral is not None and self.integrate == "square":
            pairs.append((self.integral, square_integral(p, self.family)))
        return all(agrees(*pair, scale=scale) for pair in pairs)
