from collections.abc import Callable
from functools import cached_property
from math import floor

from numexam.errors import InputError
from numexam.generator.boundary_value.vibration import ENDS, VibratingString
from numexam.generator.givens import Pair, Steps
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num
from numexam.solvers.eigenvalues import exact_eigenvalue, shooting_function
from numexam.solvers.matrices import Vector
from numexam.solvers.secant import SecantStep, secant, secant_step


class EigenShooting(VibratingString):
    """The secant method on the exact solution's miss. `compare` asks for the eigenvalue that it nears."""

    start: Pair
    steps: Steps
    compare: bool = False

    function_of = ("lambda",)
    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        right = rng.setting("right", ENDS)
        length = rng.decimal(0.5, 2.5, level.pick(0.5, 0.05, 0.05))
        root = exact_eigenvalue(rng.integer(2, 4) if level is Level.HARD else 1, length, right)
        tenths = [floor(10 * root + Num(rng.integer(*span)) / length) for span in [(-12, -3), (3, 12)]]
        start = rng.shuffled([Num(tenth, decimal=True) / 10 for tenth in tenths])
        require(0 < min(start) < root < max(start), "no bracket")
        return {
            "length": length,
            "right": right,
            "start": start,
            "steps": 2,
            "compare": level is Level.HARD or None,
        }

    def check(self) -> None:
        if self.start[0] == self.start[1]:
            raise InputError(f"start: the two guesses must differ, but both are {self.start[0]}.")

    @property
    def minutes(self) -> int:
        return 4 + 2 * self.steps + 3 * self.compare

    def _miss(self, function: Formula) -> Callable[[Num], Num]:
        """At λ = 0 the solution is y = x, which the formula gives only as a limit."""
        has_gap = self.right == "dirichlet" and function is self.function
        return lambda guess: self.length if has_gap and not guess else function(guess).approximate()

    @cached_property
    def history(self) -> tuple[SecantStep, ...]:
        return secant(self._miss(self.function), *self.start, self.steps)

    def mode_near(self, guess: Num) -> int:
        shift = 1 if self.right == "neumann" else Num("1/2")
        return max(1, floor(abs(guess) * self.length / PI + shift))

    def _iterated(self, function: Formula, following: Callable[[SecantStep], tuple[Num, Num]]) -> Vector:
        """The iterates of a student who goes on from these two points after each step."""
        miss, (previous, guess), iterates = self._miss(function), self.start, []
        for _ in range(self.steps):
            previous, guess = following(secant_step(previous, miss(previous), guess, miss(guess)))
            iterates.append(guess)
        return tuple(iterates)

    @part(2)
    def function(self) -> Formula:
        return shooting_function(self.length, self.right)

    @function.mistake("unit-amplitude")
    def _(self) -> Formula:
        pattern = "lambda*cos(L*lambda)" if self.right == "neumann" else "sin(L*lambda)"
        return Formula(pattern, L=self.length)

    @function.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        return Formula("cos(L*lambda)/lambda", L=self.length) if self.right == "neumann" else None

    @function.mistake("other-end")
    def _(self) -> Formula:
        return shooting_function(self.length, self.other_end)

    @part(4, iterated=True, starts=lambda problem: problem.start)
    def iterates(self, function: Formula) -> Vector:
        steps = (
            self.history
            if function is self.function
            else secant(self._miss(function), *self.start, self.steps)
        )
        return tuple(step.next for step in steps)

    @iterates.mistake("kept-first-guess")
    def _(self, function: Formula) -> Vector | None:
        return self._iterated(function, lambda step: (step.previous, step.next)) if self.steps > 1 else None

    @iterates.mistake("added-correction")
    def _(self, function: Formula) -> Vector:
        return self._iterated(function, lambda step: (step.x, 2 * step.x - step.next))

    @iterates.mistake("true-eigenvalue", skips=True)
    def _(self) -> Vector:
        return (self.eigenvalue(self.mode_near(self.iterates[-1])),) * self.steps

    @part(1)
    def nearest(self) -> Num | None:
        return self.eigenvalue(self.mode_near(self.iterates[-1])) if self.compare else None

    @nearest.mistake("first-mode")
    def _(self) -> Num | None:
        return self.eigenvalue(1) if self.mode_near(self.iterates[-1]) > 1 else None

    @part(1)
    def error(self, iterates: Vector, nearest: Num | None) -> Num | None:
        return None if nearest is None else abs(abs(iterates[-1]) - nearest)

    def verify(self) -> bool:
        """F vanishes at the eigenvalues and starts as y = x does, and each iterate lies on its secant."""
        miss, tiny = self._miss(self.function), 1 / (self.length * 10**10)
        at_zero = self.length if self.right == "dirichlet" else Num(1)
        path = (*self.start, *self.iterates[:20])
        return (
            agrees(miss(tiny), at_zero)
            and all(agrees(miss(self.eigenvalue(mode)), 0, scale=at_zero) for mode in (1, 2))
            and all(
                agrees(miss(a) * (b - c), miss(b) * (a - c), scale=abs(c) * at_zero / 10**20)
                for a, b, c in zip(path, path[1:], path[2:], strict=False)
            )
        )
