from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from numexam.errors import InputError
from numexam.generator.givens import Functions, Names, Steps, Vector
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Redraw, Rng, require
from numexam.generator.roots.iteration import VERIFIED_STEPS, iterated, reaches_zero
from numexam.generator.roots.starts import linearised, system_homes_in
from numexam.generator.verification import numerical_slope
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.elimination import solve
from numexam.solvers.matrices import Matrix
from numexam.solvers.newton_system import (
    Jacobian,
    SystemStep,
    jacobian_of,
    newton_system,
    system_limit,
    values_at,
)

_STEPS = 2
_STARTS_TRIED = 10

# Left sides, with the first start value if an elementary function needs a particular one.
Sides = tuple[tuple[str, ...], int | None]
_QUADRICS: list[Sides] = [(("x^2 + a*y^2", "x*y + b*x"), None), (("a*x^2 + b*y", "x*y + y^2"), None)]
_PLANAR: list[Sides] = [
    *_QUADRICS,
    (("x^3 + b*y", "a*x^2 + y^2"), None),
    (("x^2*y + b*x", "a*x + y^2"), None),
    (("exp(x) + b*y", "a*x*y + y^2"), 0),
    (("a*sin(x) + y^2", "x*y + b*y"), 0),
    (("a*ln(x) + y^2", "x^2 + b*x*y"), 1),
]
_SPATIAL: list[Sides] = [
    (("x^2 + y^2 + z^2", "x*y + b*z", "a*x + y - z"), None),
    (("x*y + b*z", "y*z + a*x", "x - y + z"), None),
]


def _with_tidy_step(rng: Rng, sides: tuple[str, ...], first: int | None) -> tuple[list[Formula], list[int]]:
    """Equations and a start, with right sides chosen so that the first correction is in halves."""
    names = "xyz"[: len(sides)]
    left = [Formula(side, a=rng.integer(1, 6), b=rng.nonzero(5)) for side in sides]
    for _ in range(_STARTS_TRIED):
        start = [rng.nonzero(3) if first is None else first, *(rng.nonzero(3) for _ in names[1:])]
        values, slopes = linearised(left, names, np.array(start, dtype=float))
        # At such a start all values and slopes are whole, so rounding makes the right sides exact.
        right = (values + slopes @ [rng.sign() / 2 for _ in names]).round(3).tolist()
        f = [side - Num(value) for side, value in zip(left, right, strict=True)]
        if max(map(abs, right)) < 30 and system_homes_in(f, names, start, _STEPS):
            return f, start
    raise Redraw("the iterates do not home in")


def _lorenz(rng: Rng) -> tuple[list[Formula], list[int]]:
    """The steady states of the Lorenz equations, from a start near one of them."""
    r, b, sign = rng.integer(5, 28), rng.integer(1, 4), rng.sign()
    size = round((b * (r - 1)) ** 0.5)
    f = [Formula("s*(y - x)", s=rng.integer(2, 10)), Formula("r*x - y - x*z", r=r), Formula("x*y - b*z", b=b)]
    x, y = (sign * (size + offset) for offset in rng.sample([1, 2, 3], 2))
    start = [x, y, r - 1 + rng.sign() * rng.integer(2, 4)]
    require(system_homes_in(f, "xyz", start, _STEPS), "the iterates do not home in")
    return f, start


class NewtonSystem(Kind):
    """Newton's method for a system of equations."""

    f: Functions
    variables: Names
    start: Vector
    steps: Steps

    function_of = ()
    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        families: Sequence[Sides | None] = level.pick([*_QUADRICS], [*_PLANAR], [*_SPATIAL, None, None])
        family = rng.setting("family", families)
        f, start = _lorenz(rng) if family is None else _with_tidy_step(rng, *family)
        names = list("xyz"[: len(f)])
        return {"f": f, "variables": names, "start": start, "steps": 1 if level is Level.EASY else _STEPS}

    def check(self) -> None:
        for name, listed in [("f", self.f), ("start", self.start)]:
            if len(listed) != len(self.variables):
                raise InputError(
                    f"{name}: there are {len(self.variables)} variables, "
                    f"so it must have {len(self.variables)} entries, not {len(listed)}."
                )

    @property
    def minutes(self) -> int:
        return 1 + len(self.f) + self.steps * (len(self.f) ** 2 + 1)

    @cached_property
    def history(self) -> tuple[SystemStep, ...]:
        return newton_system(self.f, self.jacobian, self.variables, self.start, self.steps)

    @cached_property
    def root(self) -> Vector | None:
        return system_limit(self.f, self.jacobian, self.variables, self.iterates[-1])

    def _moved(
        self, jacobian: Jacobian, x: Vector, slopes_at: Vector, move: Callable[[Num, Num], Num]
    ) -> Vector:
        """`move` gets each entry of x, and that of the solution of J d = F."""
        slopes = [values_at(row, self.variables, slopes_at) for row in jacobian]
        return tuple(map(move, x, solve(slopes, values_at(self.f, self.variables, x))))

    @part(2)
    def jacobian(self) -> Jacobian:
        return jacobian_of(self.f, self.variables)

    @jacobian.mistake("transposed-jacobian")
    def _(self) -> Jacobian | None:
        return unless_right(tuple(zip(*self.jacobian, strict=True)), self.jacobian)

    @part(4, iterated=True, starts=lambda problem: (problem.start,))
    def iterates(self, jacobian: Jacobian) -> Matrix:
        return tuple(
            step.next for step in newton_system(self.f, jacobian, self.variables, self.start, self.steps)
        )

    @iterates.mistake("added-correction")
    def _(self, jacobian: Jacobian) -> Matrix:
        return iterated(lambda x: self._moved(jacobian, x, x, Num.__add__), self.start, self.steps)

    @iterates.mistake("frozen-jacobian")
    def _(self, jacobian: Jacobian) -> Matrix | None:
        wrong = iterated(lambda x: self._moved(jacobian, x, self.start, Num.__sub__), self.start, self.steps)
        return unless_right(wrong, self.iterates)

    @iterates.mistake("correction-only")
    def _(self) -> Matrix | None:
        return unless_right(tuple(step.correction for step in self.history), self.iterates)

    @iterates.mistake("true-root", skips=True)
    def _(self) -> Matrix | None:
        return None if self.root is None else (self.root,) * self.steps

    def verify(self) -> bool:
        """Every equation's tangent plane at an iterate, from differences, vanishes at the next one."""

        def is_solved(f: Formula, x: Vector, after: Vector) -> bool:
            point = dict(zip(self.variables, x, strict=True))

            def slope(name: str) -> Num:
                return numerical_slope(lambda value: f(**point | {name: value}), point[name])

            return reaches_zero(f(**point), *zip(map(slope, self.variables), x, after, strict=True))

        path = (self.start, *self.iterates[:VERIFIED_STEPS])
        return all(is_solved(f, x, after) for x, after in pairwise(path) for f in self.f)
