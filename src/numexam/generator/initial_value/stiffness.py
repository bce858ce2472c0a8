from collections.abc import Iterable, Sequence
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.givens import as_json
from numexam.generator.initial_value.checks import obeys, rate_along
from numexam.generator.initial_value.stepping import InitialValueProblem
from numexam.generator.initial_value.tableau_givens import TableauGiven, read_tableau
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Word
from numexam.solvers.matrices import Vector, dot
from numexam.solvers.runge_kutta import RungeKuttaStep, step
from numexam.solvers.stability import stability_boundary, stability_polynomial
from numexam.solvers.tableaux import Tableau
from numexam.solvers.taylor_method import partial_derivative

_POLYNOMIAL = ("b*x - a*y^2", "b*x^2 - a*y^3", "b - a*x*y^2", "b*x*y - a*y^2")
_COMPOSED = (
    "-a*sqrt(x^2 + b*y^2)",
    "b*x - a*y*exp(y/2)",
    "x - a*ln(b + y^2)",
    "b*x - a*y*sqrt(x + y)",
    "b*x - a*y^2/(x + y)",
)
_NEAR_REST = ("a*(c - y^2) + b*x", "a*(d - y^3) + b*x^2", "a*y*(r - y) + b*x", "b*x - a*ln(y/r)")
_STEP_SIZES = "0.01 0.02 0.025 0.03 0.04 0.05 0.06 0.08 0.1 0.12 0.15 0.2 0.25 0.3 0.4 0.5"
_HEUN_WITH_LAST_SLOPE = {"A": [[], [1], ["1/2", "1/2"]], "b": ["1/2", "1/2", 0]}


def _ends_twice(tableau: Tableau) -> bool:
    """Do the last two stages both lie at the end of the step?"""
    return tableau.c[-2:] == (Num(1), Num(1))


def _yes_if(condition: bool) -> Word:
    return Word("yes" if condition else "no")


class Stiffness(InitialValueProblem):
    """The test of h·f_y against the stability interval, and the estimate of λ from the last two stages."""

    tableau: TableauGiven

    settings = ("tableau",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        methods: Sequence[object] = level.pick(
            ["euler", "heun", "midpoint"], ["heun", "kutta3", "rk4"], ["ss32", _HEUN_WITH_LAST_SLOPE]
        )
        tableau = read_tableau(rng.setting("tableau", methods))
        rest, is_stiff = rng.integer(1, 3), rng.setting("verdict", [True, False])
        # Stages of a stiff step run away, unless it starts close to where f is 0.
        near_rest = level is Level.HARD or _ends_twice(tableau)
        pattern = rng.setting("family", _NEAR_REST if near_rest else level.pick(_POLYNOMIAL, _COMPOSED, ()))
        f = Formula(pattern, a=rng.integer(3, 25), b=rng.integer(1, 6), r=rest, c=rest**2, d=rest**3)
        x0, y0 = (
            (0, rest + Num(rng.nonzero(2), decimal=True) / 10)
            if near_rest
            else (rng.integer(1, 3), Num(rest))
        )
        given = {"f": f, "x0": x0, "y0": y0, "tableau": tableau}
        problem = cls.read(as_json(given | {"h": 1}))
        low, high = (Num("1.05"), Num("1.5")) if is_stiff else (Num("0.6"), Num("0.95"))
        sizes = [h for h in map(Num, _STEP_SIZES.split()) if low < h * problem.f_y / problem.left_end < high]
        given["h"] = rng.choice(sizes)
        estimate = cls.read(as_json(given)).estimate if near_rest else None
        require(estimate is None or estimate < -2 * problem.f_y < 4 * estimate, "the stages run away")
        return given

    def check(self) -> None:
        super().check()
        if self.is_system:
            raise InputError("f must be a single equation. For a linear system, use stability with `matrix`.")
        self.slope(self.x0, self.start)  # f_y may have a value where f has none

    @property
    def minutes(self) -> int:
        return 6 + (0 if self.stages is None else 2 + 2 * self.tableau.size)

    @cached_property
    def polynomial(self) -> Polynomial:
        return stability_polynomial(self.tableau)

    @cached_property
    def left_end(self) -> Num:
        return stability_boundary(self.polynomial).z

    @property
    def point(self) -> dict[str, Num]:
        return {"x": self.x0, self.unknowns[0]: self.start[0]}

    @cached_property
    def first_step(self) -> RungeKuttaStep:
        return step(self.slope, self.tableau, self.x0, self.start, self.h)

    def decisions(self) -> Iterable[tuple[Num, Num]]:
        return [(self.h * self.f_y, self.left_end)]

    def _last_arguments(self, stages: Vector) -> Vector:
        return tuple(self.start[0] + self.h * dot(row, stages) for row in self.tableau.A[-2:])

    @part(1)
    def derivative(self) -> Formula:
        return partial_derivative(self.formulas[0], self.unknowns[0])

    @derivative.mistake("derivative-by-x")
    def _(self) -> Formula:
        return partial_derivative(self.formulas[0], "x")

    @derivative.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.formulas[0], "no-chain-rule", self.unknowns[0])

    @derivative.mistake("no-product-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.formulas[0], "no-product-rule", self.unknowns[0])

    @part(1)
    def f_y(self, derivative: Formula) -> Num:
        return derivative(**self.point)

    @f_y.mistake("value-of-f")
    def _(self) -> Num:
        return self.formulas[0](**self.point)

    @part(1, words=("yes", "no"))
    def stiff(self, f_y: Num) -> Word:
        return _yes_if(self.h * f_y <= self.left_end)

    @stiff.mistake("step-size-left-out")
    def _(self, f_y: Num) -> Word | None:
        verdict = _yes_if(f_y <= self.left_end)
        return verdict if verdict != self.stiff else None

    @part(1)
    def critical_step(self, f_y: Num) -> Num | None:
        return (self.left_end / f_y).approximate() if self.h * self.f_y < 0 else None

    @critical_step.mistake("inverted-quotient")
    def _(self, f_y: Num) -> Num:
        return f_y / self.left_end

    @part(2)
    def stages(self) -> Vector | None:
        """Not asked where a stiff step leaves the domain of f, since the test above stands without them."""
        if not _ends_twice(self.tableau):
            return None
        try:
            return tuple(k for (k,) in self.first_step.slopes)
        except ArithmeticError:
            return None

    @part(2)
    def estimate(self, stages: Vector | None) -> Num | None:
        if stages is None:
            return None
        before, last = self._last_arguments(stages)
        return abs(stages[-1] - stages[-2]) / abs(last - before) if last != before else None

    @estimate.mistake("divided-by-h")
    def _(self, stages: Vector) -> Num:
        return abs((stages[-1] - stages[-2]) / self.h)

    def verify(self) -> bool:
        """f_y is a limit of difference quotients, and the estimate is one of them at the end of the step."""
        f, name = self.formulas[0], self.unknowns[0]
        if not agrees(rate_along(f, self.point, {name: Num(1)}), self.f_y, 8, scale=1 + abs(f(**self.point))):
            return False
        if self.estimate is None:
            return True
        (before,), (last,) = (stage.y for stage in self.first_step.stages[-2:])
        rise = f(x=self.x0 + self.h, **{name: last}) - f(x=self.x0 + self.h, **{name: before})
        return obeys(self.first_step, self.tableau, self.slope) and agrees(
            abs(rise / (last - before)), self.estimate
        )
