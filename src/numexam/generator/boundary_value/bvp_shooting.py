from dataclasses import replace
from functools import cached_property
from math import ceil, floor

from numexam.errors import InputError
from numexam.generator.givens import Function, Interval, Pair, Steps
from numexam.generator.initial_value.tableau_givens import TableauGiven, read_tableau
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import BREAKDOWNS, part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.maths.tree import Symbol
from numexam.solvers.boundary_value import shoot
from numexam.solvers.fine_solution import fine_solution
from numexam.solvers.matrices import Matrix, Vector, as_vector
from numexam.solvers.runge_kutta import RungeKuttaStep
from numexam.solvers.secant import secant_step
from numexam.solvers.tableaux import Tableau, named_tableau

Shot = tuple[RungeKuttaStep, ...]

_LINEAR = ("p*y + q*x", "p*x*y + q", "p*v + q*x*y", "p*x*v + q*y")
_NONLINEAR = ("p*y*v + q*x", "p*y^2 + q*x", "p*v^2 + q*x", "p*x*y^2 + q")
_MOST_STEPS_LISTED = 10


def _states(shot: Shot) -> Matrix:
    return tuple(step.next_y for step in shot)


class BvpShooting(Kind):
    """Two shots at y'' = f(x, y, y1), and the secant rule on their misses. `reshoot` tries the new slope."""

    f: Function
    interval: Interval
    boundary: Pair
    slopes: Pair
    tableau: TableauGiven
    steps: Steps
    reshoot: bool = False

    function_of = ("x", "y", "y1")
    settings = ("tableau",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        tableau = rng.setting("tableau", level.pick(["euler"], *[["heun", "midpoint"]] * 2))
        pattern = rng.setting("family", _NONLINEAR if level is Level.HARD else _LINEAR)
        p = Num(rng.sign()) / rng.integer(1, 2) if level is Level.HARD else rng.nonzero(2)
        f = Formula(pattern, p=p, q=rng.nonzero(3), v=Formula(Symbol("y1")))
        a, A, first = rng.integer(0, 1), rng.nonzero(2 if level is Level.HARD else 3), rng.integer(-3, 1)
        slopes = [first, first + rng.integer(1, 3)]
        shots = [shoot(f, read_tableau(tableau), a, A, slope, Num("1/2"), 2) for slope in slopes]
        require(all(abs(value) < 12 for shot in shots for value in shot[-1].next_y), "too steep")
        low, high = (shot[-1].next_y[0] for shot in shots)
        require(2 * (high - low) > slopes[1] - slopes[0], "the shots fold over")
        B = rng.choice(
            [B for B in range(floor(low) + 1, ceil(high)) if B and 10 * min(B - low, high - B) > 1]
        )
        require(20 * abs(2 * B - low - high) > high - low, "the secant rule would only halve")
        return {
            "f": f,
            "interval": (a, a + 1),
            "boundary": (A, B),
            "slopes": slopes,
            "tableau": tableau,
            "steps": 2,
            "reshoot": level is Level.HARD or None,
        }

    def check(self) -> None:
        if self.slopes[0] == self.slopes[1]:
            raise InputError(f"slopes: the two guesses must differ, but both are {self.slopes[0]}.")
        if self.misses[0] == self.misses[1]:
            raise InputError(
                "slopes: both shots miss by the same amount, so the secant rule gives no new slope."
            )

    @property
    def minutes(self) -> int:
        return 4 + (2 + self.reshoot) * self.steps * (3 * self.tableau.size + 1) // 2

    @cached_property
    def h(self) -> Num:
        """In decimals where it is one, since the fractions of a shot soon grow long."""
        h = (self.interval[1] - self.interval[0]) / self.steps
        return Num(h.fraction, decimal=True) if h.is_rational and h.rounded(4) == h else h

    @property
    def formulas(self) -> tuple[Formula, Formula]:
        """The right sides of the system for y and v = y'."""
        return Formula("v"), self.f.substitute(y1=Formula("v"))

    def _shoot(self, slope: Num, tableau: Tableau | None = None) -> Shot:
        start = self.interval[0], self.boundary[0], slope
        return shoot(self.f, tableau or self.tableau, *start, self.h, self.steps)

    @cached_property
    def shots(self) -> tuple[Shot, Shot]:
        return self._shoot(self.slopes[0]), self._shoot(self.slopes[1])

    @cached_property
    def corrected_shot(self) -> Shot | None:
        try:
            return self._shoot(self.next_slope)
        except BREAKDOWNS:
            if self.reshoot:
                raise
            return None

    @cached_property
    def true_misses(self) -> Vector | None:
        """Those of the exact solutions."""
        (a, b), (A, B) = self.interval, self.boundary
        shots = [fine_solution(self.formulas, ("y", "v"), a, (A, slope), b) for slope in self.slopes]
        return tuple(shot.states([b])[0][0] - B for shot in shots if shot) if all(shots) else None

    def _listed(self, shot: Shot) -> Matrix | None:
        return _states(shot) if self.steps <= _MOST_STEPS_LISTED else None

    def _frozen(self, slope: Num) -> Matrix | None:
        if "x" not in self.f.variables or not any(self.tableau.c):
            return None
        return _states(self._shoot(slope, replace(self.tableau, c=as_vector([0] * self.tableau.size))))

    def _euler(self, slope: Num) -> Matrix | None:
        return _states(self._shoot(slope, named_tableau("euler"))) if self.tableau.size > 1 else None

    def _ends(self, first_shot: Matrix | None, second_shot: Matrix | None) -> Matrix:
        listed = zip((first_shot, second_shot), self.shots, strict=True)
        return tuple(states[-1] if states else shot[-1].next_y for states, shot in listed)

    def _secant(self, misses: Vector) -> Num:
        return secant_step(self.slopes[0], misses[0], self.slopes[1], misses[1]).next

    @part(2, starts=lambda problem: ((problem.boundary[0], problem.slopes[0]),))
    def first_shot(self) -> Matrix | None:
        return self._listed(self.shots[0])

    @first_shot.mistake("frozen-x")
    def _(self) -> Matrix | None:
        return self._frozen(self.slopes[0])

    @first_shot.mistake("euler-steps")
    def _(self) -> Matrix | None:
        return self._euler(self.slopes[0])

    @part(2, starts=lambda problem: ((problem.boundary[0], problem.slopes[1]),))
    def second_shot(self) -> Matrix | None:
        return self._listed(self.shots[1])

    @second_shot.mistake("frozen-x")
    def _(self) -> Matrix | None:
        return self._frozen(self.slopes[1])

    @second_shot.mistake("euler-steps")
    def _(self) -> Matrix | None:
        return self._euler(self.slopes[1])

    @part(1)
    def misses(self, first_shot: Matrix | None, second_shot: Matrix | None) -> Vector:
        return tuple(y - self.boundary[1] for y, _ in self._ends(first_shot, second_shot))

    @misses.mistake("no-target")
    def _(self, first_shot: Matrix | None, second_shot: Matrix | None) -> Vector | None:
        return tuple(y for y, _ in self._ends(first_shot, second_shot)) if self.boundary[1] else None

    @misses.mistake("slope-for-value")
    def _(self, first_shot: Matrix | None, second_shot: Matrix | None) -> Vector:
        return tuple(slope - self.boundary[1] for _, slope in self._ends(first_shot, second_shot))

    @misses.mistake("true-solution", skips=True)
    def _(self) -> Vector | None:
        return self.true_misses

    @part(2)
    def next_slope(self, misses: Vector) -> Num:
        return self._secant(misses)

    @next_slope.mistake("added-correction")
    def _(self, misses: Vector) -> Num:
        return 2 * self.slopes[1] - self._secant(misses)

    @next_slope.mistake("halved-bracket")
    def _(self) -> Num:
        return total(self.slopes) / 2

    @next_slope.mistake("true-slope", skips=True)
    def _(self) -> Num | None:
        return None if self.true_misses is None else self._secant(self.true_misses)

    @part(2)
    def next_miss(self, next_slope: Num) -> Num | None:
        if not self.reshoot:
            return None
        shot = self.corrected_shot if next_slope is self.next_slope else self._shoot(next_slope)
        return shot[-1].next_y[0] - self.boundary[1] if shot else None

    @next_miss.mistake("assumed-hit", skips=True)
    def _(self) -> Num | None:
        return Num(0) if self.next_miss else None

    def verify(self) -> bool:
        """Each step holds in another form of the method, and the new slope lies on the line of the misses."""
        (s0, s1), (m0, m1), B = self.slopes, self.misses, self.boundary[1]
        on_line = agrees(
            m0 * (s1 - self.next_slope), m1 * (s0 - self.next_slope), scale=abs(m0 * s1) + abs(m1 * s0)
        )
        shots = zip(self.shots, self.slopes, self.misses, strict=True)
        return on_line and all(
            shot[0].y == (self.boundary[0], slope)
            and agrees(shot[-1].next_x, self.interval[1], scale=self.h)
            and agrees(miss + B, shot[-1].next_y[0], scale=B)
            and all(map(self._is_step, shot[:20]))
            for shot, slope, miss in shots
        )

    def _is_step(self, step: RungeKuttaStep) -> bool:
        """Nyström's form, in which only the values of f are stages."""
        (y, v), h, A = step.y, self.h, self.tableau.A
        forces: list[Num] = []

        def moved(weights: Vector) -> tuple[Num, Num]:
            twice = (total(w * row[j] for w, row in zip(weights, A, strict=True)) for j in range(len(A)))
            bend, push = (total(w * f for w, f in zip(row, forces, strict=False)) for row in (twice, weights))
            return y + h * total(weights) * v + h * h * bend, v + h * push

        for node, row in zip(self.tableau.c, A, strict=True):
            place, slope = moved(row)
            forces.append(self.f(x=step.x + node * h, y=place, y1=slope))
        ends = zip(moved(self.tableau.b), step.next_y, strict=True)
        return all(agrees(*pair, scale=abs(y) + abs(v)) for pair in ends)
