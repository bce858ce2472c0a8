from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import Function, Number, vector
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.roots.starts import newton_path, one_of, secant_path
from numexam.generator.verification import agrees, numerical_slope
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.tree import Word
from numexam.solvers.convergence import ORDERS, Method, error_constant, newton_constant, observed_order
from numexam.solvers.matrices import Vector
from numexam.solvers.newton import newton
from numexam.solvers.secant import secant

# Each with a point at which it has a whole value, so that a constant makes that point a root.
_POLYNOMIALS = [(f"x^3 + a*{term}", root) for term in ("x", "x^2") for root in (-2, -1, 1, 2, 3)]
_OTHERS = [
    ("a*ln(x) + b*x^2", 1),
    ("b*x*ln(x) + a*x", 1),
    ("exp(b*x) + a*x", 0),
    ("a*sin(x) + b*cos(x)", 0),
    ("b*x*exp(x) + a*x", 0),
    ("a*sqrt(x) + b*x^2", 1),
]


def _draw_errors(rng: Rng, f: Formula, root: int, method: Method) -> list[Num]:
    """The first four errors of a real run, as a table would round them."""
    if method == "bisection":
        width = rng.decimal(0.2, 1.6, 0.2)
        return [width / 2**count for count in range(4)]
    offsets = np.array([side * k / 50 for side in (-1, 1) for k in range(10, 41)])
    if method == "newton":
        path = newton_path(f, root + offsets, 3)
    else:
        path = secant_path(f, root + offsets, root + offsets / 2, 3)[1:]
    with np.errstate(all="ignore"):
        sizes = np.abs(path - root)
        falls = np.diff(np.log(sizes), axis=0).round(4)
        miss = np.abs(falls[-1] / falls[-2] - float(ORDERS[method])).round(4)
    # The estimate must show the order, and yet be told from it.
    shows_order = (falls < 0).all(axis=0) & (sizes[-1] > 1e-8) & (miss > 0.01) & (miss < 0.13)
    start = root + Num(offsets[one_of(rng, shows_order)])
    if method == "newton":
        run = [start, *(step.next for step in newton(f, f.diff(), start, 3))]
    else:
        second = (start + root) / 2
        run = [second, *(step.next for step in secant(f, start, second, 3))]
    return [abs(x - root).rounded(3) for x in run]


class ConvergenceOrder(Kind):
    """The order and the constant of convergence, from theory and from a table of errors."""

    f: Function
    root: Number
    errors: Annotated[Vector, PlainValidator(lambda value: vector(value, least=3))]
    method: Method | None = None  # that made the errors: asks for its order, and for the next error
    hide_method: bool = False

    settings = ("method",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        pattern, root = rng.choice(_POLYNOMIALS if level is Level.EASY else _POLYNOMIALS + 2 * _OTHERS)
        g = Formula(pattern, a=rng.nonzero(7), b=rng.integer(1, 4))
        f = g - g(root)
        below, at_root, above = f.sample(root + np.array([-1e-3, 0, 1e-3])).tolist()
        slope, bend = abs(above - below) / 2e-3, abs(above - 2 * at_root + below) / 1e-6
        require(0.21 * slope < bend / 2 < 3.9 * slope, "the constant is too small or too large")
        options: list[Method] = level.pick(
            ["newton"], ["newton", "secant"], ["newton", "secant", "secant", "bisection"]
        )
        method = rng.setting("method", options)
        given = {"f": f, "root": root, "errors": _draw_errors(rng, f, root, method)}
        return (
            given
            if level is Level.EASY
            else given | {"method": method, "hide_method": level is Level.HARD or None}
        )

    def check(self) -> None:
        value, slope = self.f(self.root), self.f.diff()(self.root)
        if abs(value) * 100 > abs(slope * self.root):  # a root may be given in rounded decimals
            raise InputError(f"root: {self.root} is not a root of f, since f({self.root}) = {value}.")
        if self.hide_method and self.method is None:
            raise InputError("hide_method needs the given 'method'.")

    @property
    def minutes(self) -> int:
        return 6 + 3 * (self.method is not None) + self.hide_method

    @cached_property
    def derivatives(self) -> tuple[Formula, Formula]:
        return self.f.diff(), self.f.diff(order=2)

    @property
    def last_three(self) -> Vector:
        return tuple(map(abs, self.errors[-3:]))

    @property
    def constant(self) -> Num | None:
        return (
            self.method
            and error_constant(self.method, ORDERS[self.method], self.newton_constant).approximate()
        )

    @part(2)
    def newton_constant(self) -> Num:
        return newton_constant(self.f, self.root)

    @newton_constant.mistake("no-half")
    def _(self) -> Num | None:
        return unless_right(2 * self.newton_constant, self.newton_constant)

    @newton_constant.mistake("inverted-derivatives")
    def _(self) -> Num | None:
        return unless_right(1 / (4 * self.newton_constant), self.newton_constant)

    @part(2)
    def observed_order(self) -> Num:
        return observed_order(self.errors)

    @observed_order.mistake("ratio-of-logarithms")
    def _(self) -> Num | None:
        _, second, third = self.last_three
        return unless_right(third.call("ln") / second.call("ln"), self.observed_order)

    @observed_order.mistake("inverted-ratios")
    def _(self) -> Num | None:
        return unless_right(1 / self.observed_order, self.observed_order)

    @observed_order.mistake("theoretical-order", skips=True)
    def _(self) -> Num | None:
        return unless_right(ORDERS[self.method or "newton"], self.observed_order)

    @part(1, words=tuple(ORDERS))
    def method_(self) -> Word | None:
        return Word(self.method) if self.method and self.hide_method else None

    @part(1)
    def order(self) -> Num | None:
        return self.method and ORDERS[self.method]

    @part(2)
    def next_error(self, newton_constant: Num, order: Num | None) -> Num | None:
        if self.method is None or order is None:
            return None
        return (
            error_constant(self.method, order, newton_constant) * self.last_three[-1] ** order
        ).approximate()

    @next_error.mistake("no-constant")
    def _(self, order: Num) -> Num | None:
        return unless_right((self.last_three[-1] ** order).approximate(), self.next_error)

    def verify(self) -> bool:
        """One constant fits both pairs of errors with the observed order, and differences give M."""
        first, second, third = (error.call("ln") for error in self.last_three)
        order, step = self.observed_order, (abs(self.root) or Num(1)) / 10**10
        left, middle, right = (numerical_slope(self.f, self.root + k * step) for k in (-1, 0, 1))
        bend = abs((right - left) / (4 * step * middle))
        return agrees(
            third - order * second, second - order * first, scale=abs(third) + abs(first)
        ) and agrees(bend, self.newton_constant, digits=8, scale=1 / (step * 10**12))
