from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Literal

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import Number, vector
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, largest, total
from numexam.solvers.linear_ode import Motion, case_of, characteristic_roots, fit
from numexam.solvers.matrices import Vector

_FAST = 20


def _draw_second_order(rng: Rng, case: str, circuit: bool) -> tuple[list[int], list[int]]:
    """Monic coefficients, and the y(0) and y'(0) of a solution with whole constants."""
    rates = range(-6, 0) if circuit else [*range(-6, 0), 1, 2, 3]
    (r, s), P, Q = rng.sample(rates, 2), rng.nonzero(5), rng.nonzero(4)
    if case == "distinct":
        return [1, -r - s, r * s], [P + Q, r * P + s * Q]
    if case == "double":
        return [1, -2 * r, r**2], [P, r * P + Q]
    w = rng.integer(1, 5)
    return [1, -2 * r, r**2 + w**2], [P, r * P + w * Q]


class OdeExact(Kind):
    """A linear equation with constant coefficients, of first or second order, solved from x = 0.

    `source` is a constant right side, and `circuit` tells the problem as an RC or RLC circuit.
    """

    coefficients: Annotated[Vector, PlainValidator(lambda value: vector(value, 2, 3))]
    initial: Annotated[Vector, PlainValidator(lambda value: vector(value, 1, 2))]
    source: Number | None = None
    case: Literal["distinct", "double", "complex"] | None = None
    circuit: bool = False

    settings = ("case", "circuit")

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        cases = ["distinct", "double", "complex"]
        case = rng.setting("case", level.pick([""], cases, cases))
        circuit = rng.setting("circuit", [True, False])
        if case:
            scale, (monic, initial) = rng.integer(1, 3), _draw_second_order(rng, case, circuit)
            coefficients = [scale * coefficient for coefficient in monic]
            require(abs(initial[1]) <= 15 and max(map(abs, coefficients)) <= 60 and monic[1], "large numbers")
        else:
            coefficients = [rng.integer(2, 9), rng.integer(1, 12) * (1 if circuit else rng.sign())]
            initial = [rng.integer(2, 12)]
        steady = rng.integer(1, 6) if level is Level.HARD else 0
        return {
            "coefficients": coefficients,
            "initial": [initial[0] + steady, *initial[1:]],
            "source": steady * coefficients[-1] or None,
            "circuit": circuit or None,
        }

    @property
    def factors(self) -> Vector:
        """The coefficients without a leading zero."""
        return self.coefficients if self.coefficients[0] else self.coefficients[1:]

    def check(self) -> None:
        order = len(self.factors) - 1
        if not order or not self.factors[0]:
            raise InputError("coefficients: no derivative has a coefficient other than zero.")
        if len(self.initial) != order:
            wanted = "y(0) alone" if order == 1 else "y(0) and y'(0)"
            raise InputError(f"initial: the equation has order {order}, so it needs {wanted}.")
        if self.source and not self.factors[-1]:
            raise InputError("source: without a term in y the equation has no steady state.")
        if self.case not in (None, self.kind_of_roots):
            raise InputError(f"case is {self.case}, but the roots are {self.kind_of_roots}.")
        if self.circuit and not (self.factors[0] > 0 and self.factors[-1] > 0 and self.factors[1] >= 0):
            raise InputError("circuit: the coefficients of a circuit are positive.")

    @property
    def minutes(self) -> int:
        return 4 * len(self.initial) + 2 * bool(self.source)

    @property
    def kind_of_roots(self) -> str:
        return case_of(self.roots)

    @property
    def span(self) -> Num:
        """How long it takes for the solution to show its character."""
        rate, frequency = abs(self.roots[0].real) or abs(self.roots[-1].real), self.roots[0].imag
        return min([*([4 / rate] if rate else []), *([25 / frequency] if frequency else [])], default=Num(4))

    @property
    def answer_domain(self) -> Mapping[str, tuple[Scalar, Scalar]]:
        """A real circuit is at rest after a millisecond, and any two formulas would agree from there on."""
        return {"x": (0, self.span.rounded(2))} if largest(map(abs, self.roots)) > _FAST else {}

    @cached_property
    def motion(self) -> Motion:
        return fit(self.roots, self.initial, self.steady_state or 0)

    def _with_constants(self, roots: Vector, steady: Num | None, constants: Vector) -> Formula | None:
        right = fit(roots, self.initial, steady or 0)
        return replace(right, constants=constants).formula if constants != right.constants else None

    @part(2, any_order=True)
    def roots(self) -> Vector:
        return characteristic_roots(self.factors)

    @roots.mistake("sign-of-roots")
    def _(self) -> Vector | None:
        a, b, *rest = self.factors
        return characteristic_roots([a, -b, *rest]) if b else None

    @roots.mistake("leading-coefficient")
    def _(self) -> Vector | None:
        a = self.factors[0]
        return tuple(a * root for root in self.roots) if a > 0 and a != 1 and any(self.roots) else None

    @part(1)
    def steady_state(self) -> Num | None:
        return self.source / self.factors[-1] if self.source else None

    @part(3)
    def solution(self, roots: Vector, steady_state: Num | None) -> Formula:
        return fit(roots, self.initial, steady_state or 0).formula

    @solution.mistake("initial-as-constants")
    def _(self, roots: Vector, steady_state: Num | None) -> Formula | None:
        excess = self.initial[0] - (steady_state or 0)
        return self._with_constants(roots, steady_state, (excess, *self.initial[1:]))

    @solution.mistake("missing-frequency")
    def _(self, roots: Vector, steady_state: Num | None) -> Formula | None:
        P, *Q = fit(roots, self.initial, steady_state or 0).constants
        return (
            None if roots[0].is_real else self._with_constants(roots, steady_state, (P, Q[0] * roots[0].imag))
        )

    @solution.mistake("steady-state-added-late")
    def _(self, roots: Vector, steady_state: Num | None) -> Formula | None:
        return self._with_constants(roots, steady_state, fit(roots, self.initial).constants)

    def verify(self) -> bool:
        """By differences: the solution has the initial values, and it satisfies the equation."""
        unit = 1 / (largest(map(abs, self.roots)) or Num(1))
        gap = unit / 10**15

        def derivatives(x: Num) -> Vector:
            left, middle, right = (self.solution(x=x + side * gap) for side in (-1, 0, 1))
            return middle, (right - left) / (2 * gap), (right - 2 * middle + left) / gap**2

        size = largest(map(abs, [*self.motion.constants, self.motion.steady]))
        starts = zip(derivatives(Num(0)), self.initial, (size, size / unit), strict=False)
        terms = list(map(Num.__mul__, reversed(self.factors), derivatives(unit / 3)))
        scale = size * total(abs(factor) / unit**k for k, factor in enumerate(reversed(self.factors)))
        return all(agrees(found, given, scale=scale) for found, given, scale in starts) and agrees(
            total(terms), self.source or 0, scale=scale
        )
