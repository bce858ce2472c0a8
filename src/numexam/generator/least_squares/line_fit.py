from functools import cached_property
from typing import Literal

from numexam.errors import InputError
from numexam.generator.givens import Number, Points
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares.data import design_of, observations
from numexam.generator.least_squares.fitting import is_best_fit
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.least_squares import line_slope, line_sums, mean, square_sum
from numexam.solvers.matrices import Vector, as_matrix

Model = Literal["line", "exponential", "power"]
_CURVES = {"line": "a + b*x", "exponential": "a*exp(b*x)", "power": "a*x^b"}


def _logarithms(values: Vector) -> Vector:
    return tuple(value.call("ln").approximate() for value in values)


class LineFit(Kind):
    """The regression line, also through the logarithms of an exponential or a power law."""

    settings = ("model",)

    points: Points
    at: Number | None = None
    model: Model = "line"
    goodness: bool = False  # asks for the coefficient of determination

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        model = rng.setting("model", ["exponential", "power"] if level is Level.HARD else ["line"])
        if model != "line":
            nodes = rng.nodes(level.pick(3, 4, 4), *((0, 5) if model == "exponential" else (1, 8)))
            rate = rng.decimal(0.3, 0.7) if model == "exponential" else rng.decimal(0.6, 1.8)
            law = Formula(_CURVES[model], a=rng.decimal(2, 9, 0.5), b=rng.sign() * rate)
            noise = rng.sample(["0.8", "0.85", "0.9", "1.1", "1.15", "1.25"], len(nodes))
            values = tuple((law(x) * Num(factor)).rounded(2) for x, factor in zip(nodes, noise, strict=True))
        elif level is Level.EASY:
            nodes = rng.nodes(4, -2, 5)
            values = observations(rng, design_of(("1", "x"), tuple(nodes)), [rng.nonzero(5), rng.nonzero(3)])
        else:
            nodes = rng.nodes(5, 0, 8)
            line = [rng.decimal(1, 9, 0.5), rng.sign() * rng.decimal(0.4, 1.8, 0.2)]
            values = observations(rng, design_of(("1", "x"), tuple(nodes)), line, Num("0.2"), largest=4)
        require(total(nodes), "the sum of x is 0")
        return {
            "points": list(zip(nodes, values, strict=True)),
            "at": None if level is Level.EASY else nodes[-1] + rng.integer(1, 2),
            "model": None if model == "line" else model,
            "goodness": (model == "line" and level is not Level.EASY) or None,
        }

    def check(self) -> None:
        if self.model != "line" and min(self.points.y) <= 0:
            raise InputError(f"points: the {self.model} model takes ln y, so every y must be greater than 0.")
        if self.model == "power" and min(self.points.x) <= 0:
            raise InputError("points: the power model takes ln x, so every x must be greater than 0.")
        if self.model == "power" and self.at is not None and self.at <= 0:
            raise InputError("at: the power model holds only for x greater than 0.")
        if all(x == self.points.x[0] for x in self.points.x):
            raise InputError("points: a line needs at least two points with different x.")
        if self.goodness and not self.variation:
            raise InputError("goodness: all the y are equal, so the coefficient of determination is 0/0.")

    @property
    def minutes(self) -> int:
        extras = 2 * self.goodness + (self.at is not None) + 4 * (self.model != "line")
        return 2 * len(self.points) + 1 + extras

    @cached_property
    def u(self) -> Vector:
        return _logarithms(self.points.x) if self.model == "power" else self.points.x

    @cached_property
    def v(self) -> Vector:
        return self.points.y if self.model == "line" else _logarithms(self.points.y)

    @cached_property
    def variation(self) -> Num:
        center = mean(self.v)
        return square_sum(v - center for v in self.v)

    @property
    def line(self) -> Polynomial:
        return Polynomial([self.intercept, self.slope])

    @property
    def law(self) -> Formula:
        return Formula(_CURVES[self.model], a=self.factor or self.intercept, b=self.slope)

    def misses(self, slope: Num, intercept: Num) -> Vector:
        return tuple(v - (intercept + slope * u) for u, v in zip(self.u, self.v, strict=True))

    @part(2)
    def sums(self) -> Vector:
        return line_sums(self.u, self.v)

    @sums.mistake("product-of-sums")
    def _(self) -> Vector:
        u, v, uu, _ = self.sums
        return u, v, uu, u * v

    @sums.mistake("common-logarithm")
    def _(self) -> Vector | None:
        if self.model == "line":
            return None
        (ln_ten,) = _logarithms((Num(10),))
        u = tuple(u / ln_ten for u in self.u) if self.model == "power" else self.u
        return line_sums(u, tuple(v / ln_ten for v in self.v))

    @part(2)
    def slope(self, sums: Vector) -> Num:
        return line_slope(len(self.points), sums)

    @slope.mistake("end-points", skips=True)
    def _(self) -> Num | None:
        (u0, v0), *inner, (u1, v1) = sorted(zip(self.u, self.v, strict=True))
        return (v1 - v0) / (u1 - u0) if inner else None

    @slope.mistake("through-origin")
    def _(self, sums: Vector) -> Num | None:
        return sums[3] / sums[2] if sums[0] else None

    @slope.mistake("no-count")
    def _(self, sums: Vector) -> Num | None:
        return line_slope(1, sums) if sums[0] else None

    @part(1)
    def intercept(self, sums: Vector, slope: Num) -> Num:
        return (sums[1] - slope * sums[0]) / len(self.points)

    @intercept.mistake("added-term")
    def _(self, sums: Vector, slope: Num) -> Num | None:
        return unless_right((sums[1] + slope * sums[0]) / len(self.points), self.intercept)

    @part(2)
    def residual_sum(self, slope: Num, intercept: Num) -> Num:
        return square_sum(self.misses(slope, intercept))

    @residual_sum.mistake("not-squared")
    def _(self, slope: Num, intercept: Num) -> Num | None:
        return total(map(abs, self.misses(slope, intercept))) if self.residual_sum else None

    @part(1)
    def determination(self, residual_sum: Num) -> Num | None:
        return 1 - residual_sum / self.variation if self.goodness else None

    @determination.mistake("unexplained-share")
    def _(self, residual_sum: Num) -> Num:
        return residual_sum / self.variation

    @part(1)
    def factor(self, intercept: Num) -> Num | None:
        return None if self.model == "line" else intercept.call("exp").approximate()

    @factor.mistake("still-logarithm")
    def _(self, intercept: Num) -> Num:
        return intercept

    @part(1)
    def value(self, slope: Num, intercept: Num, factor: Num | None) -> Num | None:
        a = intercept if factor is None else factor
        return None if self.at is None else Formula(_CURVES[self.model], a=a, b=slope)(x=self.at)

    def verify(self) -> bool:
        return is_best_fit(as_matrix([1, u] for u in self.u), self.v, (self.intercept, self.slope))
