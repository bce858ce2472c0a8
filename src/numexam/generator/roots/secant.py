from collections.abc import Callable, Iterator
from functools import cached_property

from numexam.generator.givens import Function, Pair, Steps
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.roots.equations import POLYNOMIAL, TRANSCENDENTAL, draw_bracket
from numexam.generator.roots.iteration import VERIFIED_STEPS, iterated, reaches_zero
from numexam.generator.roots.starts import secant_start
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.solvers.matrices import Vector
from numexam.solvers.secant import SecantStep, false_position, secant, secant_limit, secant_step


class Secant(Kind):
    """The secant method, and false position beside it."""

    f: Function
    start: Pair
    steps: Steps
    with_false_position: bool = False

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        f = rng.setting("family", POLYNOMIAL if level is Level.EASY else TRANSCENDENTAL + POLYNOMIAL[1:])(rng)
        left, right = draw_bracket(rng, f)
        steps = level.pick(2, 3, 3)
        reach = [0] if level is Level.EASY else [0, 0.5, 1, 1.5]
        brackets = [(left - below, right + above) for below in reach for above in reach]
        starts = [*brackets, *(bracket[::-1] for bracket in brackets)]
        start = secant_start(rng, f, starts, steps, leaves_bracket=level is Level.HARD)
        return {"f": f, "start": start, "steps": steps, "with_false_position": level is Level.HARD or None}

    @property
    def minutes(self) -> int:
        return 3 + 2 * self.steps * (2 if self.with_false_position else 1)

    def _knowing(self, values: Vector) -> Callable[[Num], Num]:
        """f, with these values at the start."""
        known = {id(x): value for x, value in zip(self.start, values, strict=True)}
        return lambda x: known[id(x)] if id(x) in known else self.f.numeric(x)

    @cached_property
    def history(self) -> tuple[SecantStep, ...]:
        return secant(self.f, *self.start, self.steps)

    @cached_property
    def bracketed_history(self) -> tuple[SecantStep, ...]:
        return false_position(self.f, *self.start, self.steps) if self.with_false_position else ()

    @cached_property
    def root(self) -> Num | None:
        return secant_limit(self.f, self.history[-1].x, self.history[-1].next)

    def decisions(self) -> Iterator[tuple[Num, int]]:
        return ((step.value, 0) for step in self.bracketed_history[1:VERIFIED_STEPS])

    def _with_correction(self, correction: Callable[[Num, Num, Num], Num]) -> Vector:
        """The iterates if each step subtracts a function of f(x), the run and the rise."""

        def update(points: tuple[Num, Num]) -> tuple[Num, Num]:
            before, x = points
            value = self.f.numeric(x)
            return x, x - correction(value, x - before, value - self.f.numeric(before))

        return tuple(x for _, x in iterated(update, self.start, self.steps))

    @part(1)
    def values(self) -> Vector:
        return tuple(map(self.f.numeric, self.start))

    @part(3, iterated=True, starts=lambda problem: problem.start)
    def iterates(self, values: Vector) -> Vector:
        return tuple(step.next for step in secant(self._knowing(values), *self.start, self.steps))

    @iterates.mistake("added-correction")
    def _(self) -> Vector:
        return self._with_correction(lambda value, run, rise: -value * run / rise)

    @iterates.mistake("inverted-slope")
    def _(self) -> Vector:
        return self._with_correction(lambda value, run, rise: value * rise / run)

    @iterates.mistake("kept-oldest")
    def _(self, values: Vector) -> Vector | None:
        first, second = self.start
        f = self._knowing(values)
        wrong = iterated(lambda x: secant_step(first, values[0], x, f(x)).next, second, self.steps)
        return unless_right(wrong, self.iterates)

    @iterates.mistake("true-root", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    @part(2, iterated=True, starts=lambda problem: problem.start)
    def bracketed(self, values: Vector) -> Vector | None:
        if not self.with_false_position:
            return None
        return tuple(step.next for step in false_position(self._knowing(values), *self.start, self.steps))

    @bracketed.mistake("bracket-lost")
    def _(self, iterates: Vector) -> Vector | None:
        return unless_right(iterates, self.bracketed)

    @bracketed.mistake("root-for-bracketed", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    def verify(self) -> bool:
        """Each iterate lies where the line through two points of the graph meets the axis."""
        path = (*self.start, *self.iterates[:VERIFIED_STEPS])
        lines = list(zip(path, path[1:], path[2:], strict=False))
        lines += [(step.previous, step.x, step.next) for step in self.bracketed_history[:VERIFIED_STEPS]]
        return all(
            reaches_zero(self.f(x), ((self.f(x) - self.f(before)) / (x - before), x, after))
            for before, x, after in lines
            if x != before
        )
