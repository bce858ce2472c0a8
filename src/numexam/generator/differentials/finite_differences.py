import re
from collections.abc import Callable
from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator

from numexam.errors import InputError
from numexam.generator.givens import Function, Number, Positive
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import Part, part
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import Num, largest
from numexam.solvers.difference_formulas import STENCILS, Stencil, StencilName
from numexam.solvers.differences import divided_differences
from numexam.solvers.matrices import Vector
from numexam.solvers.power_series import derivative_at
from numexam.solvers.richardson import error_estimate

StencilNames = Annotated[
    tuple[StencilName, ...],
    BeforeValidator(lambda value: re.findall(r"\w+", value) if isinstance(value, str) else value),
]

_FAMILIES: tuple[Callable[[Rng], Formula], ...] = (
    lambda rng: Formula("a*x*exp(b*x)", a=rng.integer(1, 5), b=Num(rng.choice(["-2", "-3/2", "1", "3/2"]))),
    lambda rng: Formula("a*x*sin(b*x)", a=rng.integer(1, 5), b=rng.integer(1, 3)),
    lambda rng: Formula("a*cos(b*x) + c*x", a=rng.integer(1, 5), b=rng.integer(2, 3), c=rng.integer(-3, 3)),
    lambda rng: Formula("a*ln(x) + b*x", a=rng.integer(2, 9), b=rng.integer(-3, 3)),
    lambda rng: Formula("a*exp(-x^2/b)", a=rng.integer(1, 9), b=rng.integer(1, 3)),
    lambda rng: Formula("a/x + b*sqrt(x)", a=rng.integer(1, 6), b=rng.nonzero(4)),
)


def _exact_is_no_answer(*members: Part[Num | None]) -> None:
    """One mistake for each formula, so that none of them can be passed with the true derivative."""
    for member in members:
        true_value = (lambda self: self.curvature) if member.id == "second" else (lambda self: self.slope)
        member.mistake(f"exact-for-{member.id}", skips=True)(true_value)


class FiniteDifferences(Kind):
    """Difference formulas, their orders, and Richardson's extrapolation of the central one."""

    f: Function
    at: Number
    h: Positive
    formulas: StencilNames | None = None  # all six, if left out
    extrapolate: bool = False

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.EASY:
            f = Formula("a*x^4 + b*x^2 + c*x", a=rng.nonzero(2), b=rng.nonzero(5), c=rng.integer(-6, 6))
            return {"f": f, "at": rng.nonzero(2), "h": Num(rng.choice(["0.5", "1"]))}
        h = Num(rng.choice(level.pick([], ["0.1", "0.2", "0.25"], ["0.2", "0.25", "0.3", "0.4"])))
        f = rng.setting("family", _FAMILIES)(rng)
        return {"f": f, "at": rng.decimal(0.9, 2), "h": h, "extrapolate": level is Level.HARD or None}

    def check(self) -> None:
        if not self.stencils:
            raise InputError(f"formulas: name at least one of {', '.join(STENCILS)}.")
        if self.extrapolate and "central" not in self.stencils:
            raise InputError("extrapolate needs 'central' among the formulas.")
        try:
            self.heights  # noqa: B018
        except Undefined as error:
            raise Undefined(
                f"f: {error} Take a smaller h, or list in `formulas` those that avoid it."
            ) from error

    @property
    def minutes(self) -> int:
        return 2 + len(self.heights) + len(self.stencils) + 3 * self.extrapolate

    @cached_property
    def stencils(self) -> dict[StencilName, Stencil]:
        return {name: STENCILS[name] for name in STENCILS if self.formulas is None or name in self.formulas}

    @cached_property
    def heights(self) -> dict[int, Num]:
        """f(at + offset h) for each offset in use, ascending."""
        offsets = {offset for stencil in self.stencils.values() for offset in stencil.weights}
        offsets |= {-2, 2} if self.extrapolate else set()
        return {offset: self.f.numeric(self.at + offset * self.h) for offset in sorted(offsets)}

    @property
    def nodes(self) -> Vector:
        return tuple(self.at + offset * self.h for offset in self.heights)

    @cached_property
    def slope(self) -> Num | None:
        return self._true_derivative(1)

    @cached_property
    def curvature(self) -> Num | None:
        return self._true_derivative(2)

    def _true_derivative(self, order: int) -> Num | None:
        value = derivative_at(self.f, self.at, order)
        return value and (value.approximate() if self.at.is_rational else value)

    @property
    def errors(self) -> dict[StencilName, Num]:
        """Of each formula; none where f lacks a derivative."""
        if self.slope is None or self.curvature is None:
            return {}
        true = {1: self.slope, 2: self.curvature}
        return {name: s.apply(self.heights, self.h) - true[s.derivative] for name, s in self.stencils.items()}

    @property
    def wide(self) -> Num:
        return self._wide(self.values)

    def _wide(self, values: Vector) -> Num:
        return STENCILS["central"].apply({-1: values[0], 1: values[-1]}, 2 * self.h)

    def _applied(self, name: StencilName, values: Vector, factor: Num | int = 1) -> Num | None:
        if name not in self.stencils:
            return None
        result = STENCILS[name].apply(dict(zip(self.heights, values, strict=True)), self.h)
        return result if factor == 1 else factor * result

    @part(1)
    def values(self) -> Vector:
        return tuple(self.heights.values())

    @part(1)
    def forward(self, values: Vector) -> Num | None:
        return self._applied("forward", values)

    @part(1)
    def backward(self, values: Vector) -> Num | None:
        return self._applied("backward", values)

    @part(1)
    def central(self, values: Vector) -> Num | None:
        return self._applied("central", values)

    @central.mistake("no-two")
    def _(self, values: Vector) -> Num | None:
        return self._applied("central", values, 2)

    @part(1)
    def second(self, values: Vector) -> Num | None:
        return self._applied("second", values)

    @second.mistake("h-not-squared")
    def _(self, values: Vector) -> Num | None:
        return None if self.h == 1 else self._applied("second", values, self.h)

    @part(1)
    def forward3(self, values: Vector) -> Num | None:
        return self._applied("forward3", values)

    @forward3.mistake("no-two")
    def _(self, values: Vector) -> Num | None:
        return self._applied("forward3", values, 2)

    @part(1)
    def backward3(self, values: Vector) -> Num | None:
        return self._applied("backward3", values)

    @backward3.mistake("no-two")
    def _(self, values: Vector) -> Num | None:
        return self._applied("backward3", values, 2)

    @backward3.mistake("mirrored-signs")
    def _(self, values: Vector) -> Num | None:
        return self._applied("backward3", values, -1)

    @backward3.mistake("forward-for-backward")
    def _(self, values: Vector) -> Num | None:
        return self._applied("forward3", values)

    @part(1, exact=True)
    def orders(self) -> Vector:
        return tuple(Num(stencil.order) for stencil in self.stencils.values())

    @part(2)
    def extrapolated(self, values: Vector, central: Num | None) -> Num | None:
        if central is None or not self.extrapolate:
            return None
        return central + error_estimate(self._wide(values), central, order=2)

    @extrapolated.mistake("plain-average")
    def _(self, values: Vector, central: Num) -> Num:
        return (self._wide(values) + central) / 2

    _exact_is_no_answer(forward, backward, central, second, forward3, backward3, extrapolated)

    def verify(self) -> bool:
        """Each result is a derivative of the polynomial through the points that it uses."""
        uses = {name: (tuple(stencil.weights), stencil.derivative) for name, stencil in self.stencils.items()}
        claims = [(getattr(self, name), *use) for name, use in uses.items()]
        if self.extrapolate:
            claims.append((self.extrapolated, (-2, -1, 1, 2), 1))
        size = largest(map(abs, self.values))
        for result, offsets, order in claims:
            p = divided_differences(offsets, [self.heights[offset] for offset in offsets]).polynomial
            if not agrees(p.diff(order)(0), result * self.h**order, 30, size):
                return False
        return True
