from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from math import prod

from numexam.errors import InputError
from numexam.generator.givens import ComplexFunction, ComplexNumber, Steps
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Redraw, Rng
from numexam.generator.roots.iteration import VERIFIED_STEPS, iterated, reaches_zero
from numexam.generator.verification import numerical_slope
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import IMAGINARY_UNIT, Num
from numexam.maths.polynomial import NotPolynomial, Polynomial
from numexam.maths.tree import Call, walk
from numexam.solvers.basins import Basins, basins
from numexam.solvers.exact_roots import exact_limit
from numexam.solvers.matrices import Vector
from numexam.solvers.newton import NewtonStep, newton

Equation = tuple[Formula, list[complex]]  # with all its roots


def _quadratic(rng: Rng) -> Equation:
    p, q = rng.integer(-2, 2), rng.integer(1, 3)
    return Formula("z^2 - a*z + b", a=2 * p, b=p * p + q * q), [complex(p, q), complex(p, -q)]


def _cube(rng: Rng) -> Equation:
    radius, turn = rng.nonzero(2), complex(-1, 3**0.5) / 2
    return Formula("z^3 - c", c=radius**3), [radius, radius * turn, radius * turn.conjugate()]


def _cubic(rng: Rng) -> Equation:
    """Its roots can be found by grouping terms."""
    real, square = rng.nonzero(2), rng.integer(1, 4)
    f = Formula("z^3 - a*z^2 + b*z - c", a=real, b=square, c=real * square)
    return f, [real, 1j * square**0.5, -1j * square**0.5]


def _homing_start(rng: Rng, roots: Sequence[complex], steps: int, grid: int, crossing: bool) -> Num:
    """One whose last iterate plainly shows its root. If `crossing`, that is not the root nearest to it."""

    def distances(z: complex) -> list[float]:
        return [round(abs(z - root), 6) for root in roots]

    def update(z: complex) -> complex:
        gaps = [z - root for root in roots]
        slope = sum(prod(gaps[:k] + gaps[k + 1 :]) for k in range(len(gaps)))
        return z - prod(gaps) / slope if round(abs(slope), 6) else 100

    reach = round(max(map(abs, roots)) + 0.6) * grid
    for _ in range(400):
        x, y = rng.nonzero(reach), rng.nonzero(reach)
        path = iterated(update, start := complex(x, y) / grid, steps)
        first, last = distances(start), distances(path[-1])
        limit, nearest, runner_up = last.index(min(last)), *sorted(first)[:2]
        if (
            0.02 < last[limit] < 0.25
            and runner_up > 1.1 * nearest
            and (first[limit] != nearest) == crossing
            and all(round(min(abs(z.real), abs(z.imag)), 6) > 0.02 and round(abs(z), 6) < 5 for z in path)
        ):
            return (x + y * IMAGINARY_UNIT) / Num(grid, decimal=True)
    raise Redraw("no start homes in at the right pace")


class NewtonComplex(Kind):
    """Newton's method in the complex plane, and the root whose basin holds the start."""

    f: ComplexFunction
    start: ComplexNumber
    steps: Steps

    function_of = ("z",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        f, roots = rng.setting("family", [_quadratic] if level is Level.EASY else [_cube, _cubic, _cubic])(
            rng
        )
        steps = level.pick(2, 2, 3)
        start = _homing_start(rng, roots, steps, level.pick(2, 10, 10), crossing=level is Level.HARD)
        return {"f": f, "start": start, "steps": steps}

    def check(self) -> None:
        for node in walk(self.f.node):
            if isinstance(node, Call) and node.function in ("abs", "sign"):
                raise InputError(f"f: it holds {node.function}, which has no complex derivative.")

    @property
    def minutes(self) -> int:
        return 4 + 4 * self.steps

    @cached_property
    def history(self) -> tuple[NewtonStep, ...]:
        return newton(self.f, self.derivative, self.start, self.steps)

    @cached_property
    def polynomial(self) -> Polynomial | None:
        """f, if it is one of low degree."""
        try:
            polynomial = Polynomial.of(self.f, "z")
        except NotPolynomial:
            return None
        return polynomial if polynomial.degree <= 6 else None

    @cached_property
    def all_roots(self) -> Vector:
        """Of that polynomial, and none otherwise."""
        import numpy as np

        polynomial = self.polynomial
        if polynomial is None or any(abs(value) > 10**100 for value in polynomial.coefficients):
            return ()
        near = np.roots([complex(value) for value in reversed(polynomial.coefficients)]).tolist()
        near.sort(key=lambda z: (round(z.real, 6), round(z.imag, 6)))
        found = (exact_limit(self.f, self.derivative, Num.approximately(z)) for z in near)
        return tuple(dict.fromkeys(root for root in found if root is not None))

    @cached_property
    def basins(self) -> Basins:
        path = (self.start, *self.iterates[:4], *self.all_roots)
        reach = max(abs(part) for z in path for part in (z.real, z.imag))
        return basins(self.f, self.derivative, 1.25 * float(min(reach or Num(1), Num(10**6))))

    def _with_quotient(self, derivative: Formula, quotient: Callable[[Num, Num], Num]) -> Vector | None:
        wrong = iterated(lambda z: z - quotient(self.f(z), derivative(z)), self.start, self.steps)
        return unless_right(wrong, self.iterates)

    @part(1)
    def derivative(self) -> Formula:
        return self.f.diff("z")

    @part(4, iterated=True, starts=lambda problem: (problem.start,))
    def iterates(self, derivative: Formula) -> Vector:
        return tuple(step.next for step in newton(self.f, derivative, self.start, self.steps))

    @iterates.mistake("added-correction")
    def _(self, derivative: Formula) -> Vector | None:
        return self._with_quotient(derivative, lambda value, slope: -value / slope)

    @iterates.mistake("no-conjugate")
    def _(self, derivative: Formula) -> Vector | None:
        return self._with_quotient(derivative, lambda value, slope: value * slope / abs(slope) ** 2)

    @iterates.mistake("divided-by-parts")
    def _(self, derivative: Formula) -> Vector | None:
        return self._with_quotient(
            derivative,
            lambda value, slope: value.real / slope.real + value.imag / slope.imag * IMAGINARY_UNIT,
        )

    @iterates.mistake("true-root", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    @part(1)
    def root(self, iterates: Vector) -> Num | None:
        return exact_limit(self.f, self.derivative, iterates[-1])

    @root.mistake("nearest-root")
    def _(self) -> Num | None:
        if self.root is None or abs(self.root - self.start) * 3 < abs(self.root):
            return None
        nearest = min(self.all_roots, key=lambda root: abs(root - self.start), default=self.root)
        return nearest if abs(nearest - self.root) * 10**6 > abs(self.root) else None

    def verify(self) -> bool:
        """Each iterate is the zero of the linearisation at the one before, and f vanishes at the limit."""
        path = (self.start, *self.iterates[:VERIFIED_STEPS])
        return all(
            reaches_zero(self.f(z), (numerical_slope(self.f, z), z, after)) for z, after in pairwise(path)
        ) and (
            self.root is None
            or abs(self.f(self.root)) * 100 <= abs(self.f(self.root + (abs(self.root) or Num(1)) / 10**6))
        )
