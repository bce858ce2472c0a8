from functools import cached_property

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.differentials.measurements import THREE, TWO
from numexam.generator.differentials.variables import Coordinates, InVariables, one_each
from numexam.generator.givens import Function, Names, Positive, as_json
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import Num, total
from numexam.maths.tree import Call, walk
from numexam.solvers.derivatives import without_kinks
from numexam.solvers.matrices import Vector, dot
from numexam.solvers.power_series import gradient_at
from numexam.solvers.propagation import contributions, equal_effects, largest_change, worst_case
from numexam.solvers.tidying import tidied


class ErrorPropagation(InVariables):
    """The worst-case error of a computed quantity by the differential, and the way back from a target."""

    f: Function
    variables: Names = ("x",)
    at: Coordinates
    errors: Coordinates
    target: Positive | None = None

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        stories = TWO if level is Level.EASY else THREE
        measurement = stories[rng.setting("story", list(stories))]
        at, errors = measurement.draw(rng)
        given = {"f": measurement.f, "variables": list(measurement.ranges), "at": at, "errors": errors}
        if level is not Level.HARD:
            return given
        now = cls.read(as_json(given)).absolute
        return given | {"target": 3 * (now * Num("0.15")).rounded(1)}

    def check(self) -> None:
        one_each(self.variables, at=self.at, errors=self.errors)
        if min(self.errors) < 0:
            raise InputError(f"errors: an error is a size, so it cannot be {min(self.errors)}.")
        self.slopes  # noqa: B018

    @property
    def minutes(self) -> int:
        return 3 + len(self.variables) * (4 if self.target else 3)

    @property
    def point(self) -> dict[str, Num]:
        return dict(zip(self.variables, self.at, strict=True))

    @property
    def story(self) -> str | None:
        """What f measures, if it is one of the formulas that are drawn."""
        known = (name for name, measurement in (TWO | THREE).items() if measurement.f == self.f)
        return next(known, None) if min(self.at) > 0 else None

    @cached_property
    def slopes(self) -> Vector:
        """The gradient without its formulas, which refuses a kink that they would hide."""
        return gradient_at(self.f, self.point)

    @property
    def effects(self) -> Vector:
        return contributions(self.gradient, self.errors)

    @cached_property
    def true_change(self) -> Num | None:
        try:
            return largest_change(self.f, self.point, self.errors).approximate()
        except Undefined:
            return None

    def _evaluated(self, g: Formula) -> Num:
        """Exact, as 2.5*pi is, unless a function meets a measured decimal, as in sin(2.1)."""
        value = g(**self.point)
        is_called = any(isinstance(node, Call) for node in walk(g.node))
        return value.approximate() if value.decimal and is_called else value

    @part(1)
    def value(self) -> Num:
        return self._evaluated(self.f)

    @part(2)
    def partials(self) -> tuple[Formula, ...]:
        smooth = without_kinks(self.f, self._evaluated)
        return tuple(tidied(smooth.diff(name)) for name in self.variables)

    @partials.mistake("no-chain-rule")
    def _(self) -> tuple[Formula, ...] | None:
        slips = [slipped_derivative(self.f, "no-chain-rule", name) for name in self.variables]
        return (
            tuple(slip or right for slip, right in zip(slips, self.partials, strict=True))
            if any(slips)
            else None
        )

    @part(1)
    def gradient(self, partials: tuple[Formula, ...]) -> Vector:
        return tuple(map(self._evaluated, partials))

    @part(2)
    def absolute(self, gradient: Vector) -> Num:
        return worst_case(gradient, self.errors)

    @absolute.mistake("signed-sum")
    def _(self, gradient: Vector) -> Num | None:
        return abs(dot(gradient, self.errors)) if min(gradient) < 0 < max(gradient) else None

    @absolute.mistake("root-sum-square")
    def _(self, gradient: Vector) -> Num | None:
        squares = [effect**2 for effect in contributions(gradient, self.errors)]
        return total(squares).sqrt().approximate() if len(squares) > 1 else None

    @absolute.mistake("unweighted")
    def _(self) -> Num:
        return total(self.errors)

    @absolute.mistake("true-change", skips=True)
    def _(self) -> Num | None:
        return self.true_change

    @part(1)
    def relative(self, value: Num, absolute: Num) -> Num | None:
        return absolute / abs(value) if value else None

    @relative.mistake("percentage")
    def _(self, value: Num, absolute: Num) -> Num:
        return 100 * absolute / abs(value)

    @part(2)
    def allowed(self, gradient: Vector) -> Vector | None:
        return None if self.target is None else equal_effects(gradient, self.target)

    @allowed.mistake("whole-target")
    def _(self, gradient: Vector) -> Vector | None:
        if self.target is None or len(gradient) == 1:
            return None
        return equal_effects(gradient, len(gradient) * self.target)

    def verify(self) -> bool:
        """Power series give the same gradient, and the worst corner of the box the same differential."""
        slopes = self.slopes
        corner = [error if slope > 0 else -error for slope, error in zip(slopes, self.errors, strict=True)]
        return (
            all(
                agrees(*pair, scale=max(map(abs, slopes))) for pair in zip(slopes, self.gradient, strict=True)
            )
            and agrees(dot(slopes, corner), self.absolute)
            and (self.relative is None or agrees(self.relative * abs(self.f(**self.point)), self.absolute))
            and (self.allowed is None or agrees(dot(map(abs, slopes), self.allowed), self.target or 0))
        )
