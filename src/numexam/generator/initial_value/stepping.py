"""What the kinds that step through a first-order problem have in common."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from numexam.errors import InputError
from numexam.generator.givens import FunctionOrList, Names, Number, NumberOrList, Steps
from numexam.generator.initial_value.checks import PART_WAY
from numexam.generator.kind import Kind
from numexam.generator.rng import require
from numexam.generator.verification import agrees, numerical_slope
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest
from numexam.solvers.fine_solution import FineSolution, fine_solution
from numexam.solvers.matrices import Matrix, Vector
from numexam.solvers.runge_kutta import RightSide, RungeKuttaStep, right_side

MOST_STEPS_BY_HAND = 50  # a longer run is not repeated for each named mistake


def listed(value: object) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


class InitialValueProblem(Kind):
    """y' = f(x, y), or a system in `variables`. Inside, a state is always a vector."""

    f: FunctionOrList
    variables: Names | None = None
    x0: Number
    y0: NumberOrList
    h: Number

    function_of = ("x", "y")

    @property
    def is_system(self) -> bool:
        return len(self.formulas) > 1

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return self.f if isinstance(self.f, tuple) else (self.f,)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return self.variables or ("y",)

    @property
    def start(self) -> Vector:
        return self.y0 if isinstance(self.y0, tuple) else (self.y0,)

    @property
    def slope(self) -> RightSide:
        return right_side(self.formulas, self.unknowns)

    @property
    def depends_on_x(self) -> bool:
        return any("x" in formula.variables for formula in self.formulas)

    @cached_property
    def grid(self) -> Vector:
        """The x after each step."""
        raise NotImplementedError

    @cached_property
    def truth(self) -> FineSolution | None:
        return fine_solution(self.formulas, self.unknowns, self.x0, self.start, self.grid[-1])

    def check(self) -> None:
        if len(self.formulas) > 1 and self.variables is None:
            raise InputError('a system needs the names of its unknowns, such as variables = ["u", "v"].')
        if not len(self.formulas) == len(self.unknowns) == len(self.start):
            counts = f"{len(self.formulas)}, {len(self.unknowns)} and {len(self.start)}"
            raise InputError(f"f, variables and y0 must have one entry for each equation, not {counts}.")
        if "x" in self.unknowns:
            raise InputError("variables: x is the independent variable; give the unknown another name.")
        if any(formula.variables - {"x", *self.unknowns} for formula in self.formulas):
            raise InputError(f"f may use only x, {', '.join(self.unknowns)}.")
        if not self.h:
            raise InputError("h must not be zero.")

    def as_answer(self, states: Matrix) -> Value:
        """One row a state where f is a list, and else a plain list."""
        return states if isinstance(self.f, tuple) else tuple(state[0] for state in states)

    def ends_of(self, steps: Iterable[RungeKuttaStep]) -> Value:
        return self.as_answer(tuple(step.next_y for step in steps))

    def as_states(self, answer: Value) -> Matrix:
        return tuple(listed(state) for state in listed(answer))


class FixedSteps(InitialValueProblem):
    steps: Steps
    exact: FunctionOrList | None = None
    local_errors: bool = False

    @property
    def solution(self) -> tuple[Formula, ...]:
        return () if self.exact is None else listed(self.exact)

    @cached_property
    def grid(self) -> Vector:
        return tuple(self.x0 + n * self.h for n in range(1, self.steps + 1))

    def check(self) -> None:
        super().check()
        if self.local_errors and (self.exact is None or self.is_system):
            raise InputError("local_errors needs a single equation, and its solution in `exact`.")
        if self.exact is None:
            return
        if len(self.solution) != len(self.formulas) or any(
            formula.variables - {"x"} for formula in self.solution
        ):
            raise InputError("exact must give a formula in x for each unknown.")
        if not all(
            agrees(formula(x=self.x0), y, 4, scale=formula(x=self.x0 + self.h))
            for formula, y in zip(self.solution, self.start, strict=True)
        ):
            raise InputError(f"exact does not have the value y0 at x0 = {self.x0}.")
        x = self.x0 + self.h * PART_WAY
        wanted = self.slope(x, tuple(formula(x=x) for formula in self.solution))
        if not all(
            agrees(numerical_slope(y, x), f, 4, scale=y(x))
            for y, f in zip(self.solution, wanted, strict=True)
        ):
            raise InputError(
                f"exact does not solve the differential equation: its derivative at x = {x} is not f."
            )

    @cached_property
    def truth(self) -> FineSolution | None:
        return None if self.solution else super().truth

    @cached_property
    def true_states(self) -> Matrix | None:
        """The solution on the grid: the exact one, or else a much finer approximation."""
        if self.solution:
            return tuple(tuple(formula.numeric(x=x) for formula in self.solution) for x in self.grid)
        return None if self.truth is None else self.truth.states(self.grid)

    @property
    def true_values(self) -> Value | None:
        return None if self.true_states is None else self.as_answer(self.true_states)

    def errors(self, values: Value) -> Matrix:
        """True minus computed, at each grid point."""
        pairs = zip(self.true_states or (), self.as_states(values), strict=True)
        return tuple(tuple(true - y for true, y in zip(*states, strict=True)) for states in pairs)

    def require_visible_error(self, values: Value) -> None:
        """For `draw`: far quicker than the tests of fairness, which would find the same."""
        pairs = zip(self.true_states or (), self.as_states(values), strict=False)
        require(not any(agrees(true[0], y[0], self.most_digits - 1) for true, y in pairs), "almost exact")

    @property
    def is_by_hand(self) -> bool:
        return self.steps <= MOST_STEPS_BY_HAND

    @property
    def minutes_for_errors(self) -> int:
        return 3 * bool(self.solution) + 3 * self.local_errors


# The parts that follow `values` in each kind with fixed steps.


@part(1)
def global_error(problem: FixedSteps, values: Value) -> Num | None:
    if not problem.solution:
        return None
    return largest(abs(error) for row in problem.errors(values) for error in row)


@global_error.mistake("final-error")
def _(problem: FixedSteps, values: Value) -> Num | None:
    sizes = [largest(map(abs, row)) for row in problem.errors(values)]
    return sizes[-1] if sizes[-1] != max(sizes) else None


@part(1)
def local_error(problem: FixedSteps, values: Value) -> Num | None:
    return problem.errors(values)[0][0] if problem.local_errors else None


@part(1)
def slope_error(problem: FixedSteps, local_error: Num | None) -> Num | None:
    return None if local_error is None else local_error / problem.h


@slope_error.mistake("times-h")
def _(problem: FixedSteps, local_error: Num) -> Num | None:
    return local_error * problem.h if abs(problem.h) != 1 else None
