import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.differentials.expansions import ONE_VARIABLE, TWO_VARIABLES, draw_step
from numexam.generator.differentials.variables import (
    Coordinates,
    InVariables,
    one_each,
    value_at,
)
from numexam.generator.givens import Function, Names, whole_number
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import BREAKDOWNS, part
from numexam.grader.values import numbers_in
from numexam.maths.formula import Formula, Undefined
from numexam.maths.history import steps
from numexam.maths.number import Num
from numexam.solvers.derivatives import derivatives_on, short_derivative
from numexam.solvers.extrema import Maximum, largest_absolute
from numexam.solvers.matrices import Matrix, Vector
from numexam.solvers.power_series import Exponents
from numexam.solvers.taylor_expansion import (
    along_segment,
    derivatives_at,
    factorial_of,
    multi_indices,
    power_form,
    remainder_bound,
    taylor_polynomial,
)

MOST_TERMS = 130
_MOST_FORMULAS_SHOWN = 15


class TaylorPolynomial(InVariables):
    """The Taylor polynomial in one or more variables, its value nearby and the bound on its remainder."""

    f: Function
    variables: Names = ("x",)
    at: Coordinates
    order: Annotated[int, whole_number(0, 25)]
    near: Coordinates | None = None  # where the polynomial is used
    remainder: bool = True  # bound the error there

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        f, at = rng.setting("family", TWO_VARIABLES if level is Level.HARD else ONE_VARIABLE)(rng)
        variables, order = ("x", "y")[: len(at)], level.pick(2, 3, 2)
        near = tuple(center + draw_step(rng, order) for center in at)
        p = taylor_polynomial(f, dict(zip(variables, at, strict=True)), order)
        require(
            not agrees(value_at(f, variables, near), value_at(p, variables, near), 4), "f would pass for p"
        )
        return {
            "f": f,
            "variables": variables,
            "at": at,
            "order": order,
            "near": near,
            "remainder": None if level is Level.MEDIUM else False,
        }

    def check(self) -> None:
        one_each(self.variables, at=self.at, near=self.near)
        if (terms := math.comb(self.order + len(self.at), self.order)) > MOST_TERMS:
            raise InputError(
                f"order: the polynomial would have {terms} terms; at most {MOST_TERMS} are allowed."
            )
        self.known  # noqa: B018
        try:
            self.peak  # noqa: B018
        except BREAKDOWNS as error:
            raise InputError(
                f"near: the remainder cannot be bounded on the way there: {str(error).rstrip('.')}. "
                "Choose another point, or set remainder = false."
            ) from error

    @property
    def minutes(self) -> int:
        return 2 + 3 * len(self.known) // 2 + 2 * bool(self.near) + 5 * bool(self.peak)

    @property
    def center(self) -> dict[str, Num]:
        return dict(zip(self.variables, self.at, strict=True))

    @property
    def near_point(self) -> dict[str, Num]:
        return dict(zip(self.variables, self.near or self.at, strict=True))

    @cached_property
    def known(self) -> dict[Exponents, Num]:
        return derivatives_at(self.f, self.center, self.order)

    @property
    def by_order(self) -> list[list[Exponents]]:
        return [list(multi_indices(len(self.at), degree)) for degree in range(self.order + 1)]

    @cached_property
    def formulas(self) -> dict[Exponents, Formula]:
        """Of the derivatives, for as long as they are short."""
        return self._differentiated(short_derivative)

    def _differentiated(
        self, derivative: Callable[[Formula, str], Formula | None]
    ) -> dict[Exponents, Formula]:
        origin, *others = list(self.known)[:_MOST_FORMULAS_SHOWN]
        found = {origin: self.f}
        for powers in others:
            last = max(i for i, power in enumerate(powers) if power)
            before = found[tuple(power - (i == last) for i, power in enumerate(powers))]
            if (formula := derivative(before, self.variables[last])) is None:
                break
            found[powers] = formula
        return found

    def monomial(self, powers: Exponents) -> Formula:
        return power_form({powers: Num(1)}, self.center)

    @property
    def offset(self) -> Formula:
        return self.monomial((1,) * len(self.at))

    @property
    def parameter(self) -> str:
        """The variable of the remainder's derivative."""
        return self.variables[0] if len(self.at) == 1 else "s" if "t" in self.variables else "t"

    @cached_property
    def path(self) -> Formula:
        return (
            self.f
            if len(self.at) == 1
            else along_segment(self.f, self.center, self.near or (), self.parameter)
        )

    @property
    def stretch(self) -> list[Num]:
        return sorted((*self.at, *self.near_point.values())) if len(self.at) == 1 else [Num(0), Num(1)]

    @cached_property
    def next_derivative(self) -> Formula:
        return derivatives_on(self.path, self.stretch[0], self.stretch[1], self.order + 1)[-1]

    @property
    def slope(self) -> Formula | None:
        return short_derivative(self.next_derivative, self.parameter)

    @cached_property
    def peak(self) -> Maximum | None:
        return largest_absolute(self.next_derivative, *self.stretch) if self.near and self.remainder else None

    @cached_property
    def true_value(self) -> Num | None:
        try:
            return self.f(**self.near_point).approximate()
        except Undefined:
            return None

    def _arranged(self, values: dict[Exponents, Num]) -> Vector | Matrix:
        if len(self.at) == 1:
            return tuple(values.values())
        return tuple(tuple(values[powers] for powers in indices) for indices in self.by_order)

    def _coefficients(
        self, derivatives: Vector | Matrix, divisor: Callable[[Exponents], int] = factorial_of
    ) -> dict[Exponents, Num]:
        return {
            powers: d / divisor(powers) for powers, d in zip(self.known, numbers_in(derivatives), strict=True)
        }

    @part(3, structural=lambda *_: False)
    def derivatives(self) -> Vector | Matrix:
        return self._arranged(self.known)

    @derivatives.mistake("no-chain-rule")
    def _(self) -> Vector | Matrix | None:
        if (
            len(self.at) > 1
            or self.order > 4
            or slipped_derivative(self.f, "no-chain-rule", self.parameter) is None
        ):
            return None
        slipped = self._differentiated(lambda g, x: slipped_derivative(g, "no-chain-rule", x) or g.diff(x))
        return self._arranged({powers: g(**self.center) for powers, g in slipped.items()})

    @part(2)
    def polynomial(self, derivatives: Vector | Matrix) -> Formula:
        return power_form(self._coefficients(derivatives), self.center)

    @polynomial.mistake("no-factorials")
    def _(self, derivatives: Vector | Matrix) -> Formula | None:
        return (
            power_form(self._coefficients(derivatives, lambda _: 1), self.center) if self.order > 1 else None
        )

    @polynomial.mistake("unshifted")
    def _(self, derivatives: Vector | Matrix) -> Formula | None:
        origin = dict.fromkeys(self.variables, 0)
        return power_form(self._coefficients(derivatives), origin) if any(self.at) and self.order else None

    @polynomial.mistake("mixed-term-halved")
    def _(self, derivatives: Vector | Matrix) -> Formula | None:
        halved = self._coefficients(derivatives, lambda powers: math.factorial(sum(powers)))
        return None if halved == self._coefficients(derivatives) else power_form(halved, self.center)

    @part(1)
    def value(self, polynomial: Formula) -> Num | None:
        return polynomial(**self.near_point) if self.near else None

    @value.mistake("true-value", skips=True)
    def _(self) -> Num | None:
        return self.true_value

    @part(2)
    def maximum(self) -> Num | None:
        return None if self.peak is None else self.peak.value

    @maximum.mistake("smaller-end")
    def _(self) -> Num | None:
        smaller = min(abs(self.next_derivative(x)) for x in self.stretch)
        return None if smaller == self.maximum else smaller

    @part(1)
    def bound(self, maximum: Num | None) -> Num | None:
        return maximum and remainder_bound(maximum, self.stretch[1] - self.stretch[0], self.order)

    @bound.mistake("order-too-low")
    def _(self, maximum: Num) -> Num | None:
        return (
            remainder_bound(maximum, self.stretch[1] - self.stretch[0], self.order - 1)
            if self.order
            else None
        )

    @bound.mistake("true-error", skips=True)
    def _(self) -> Num | None:
        return None if self.true_value is None or self.value is None else abs(self.true_value - self.value)

    def verify(self) -> bool:
        """Near the centre the remainder falls faster than the last term, and further out the bound holds."""
        if self.bound is not None and self.value is not None:
            noise = (abs(self.value) + self.bound) / 10**25
            if abs(self.f(**self.near_point) - self.value) > self.bound + noise:
                return False
        return any(self._falls_fast(side) for side in (1, -1))

    def _falls_fast(self, side: int) -> bool:
        """Walk outwards to the first remainder that is more than rounding, and compare with half the way."""
        direction = [
            side * min(abs(a) or 1, 1) * Fraction(7 + 3 * i * i, 11 + i) for i, a in enumerate(self.at)
        ]

        def remainder(t: Fraction) -> tuple[Num, Num]:
            point = tuple(a + t * d for a, d in zip(self.at, direction, strict=True))
            gap = value_at(self.f, self.variables, point) - value_at(self.polynomial, self.variables, point)
            return abs(gap), max(abs(number) for number in steps([gap]))

        stride = max(12 // (self.order + 1), 1)
        for power in range(-80 // (self.order + 1) - 6, 2, stride):
            try:
                gap, scale = remainder(Fraction(4) ** power)
            except Undefined:
                return False
            if gap > scale / 10**40:
                return gap > remainder(Fraction(4) ** power / 2)[0] * Num(2) ** self.order * Fraction(21, 20)
        return True
