"""What the kinds that take steps of one size have in common."""

from functools import cached_property

from numexam.errors import InputError
from numexam.generator.givens import FunctionOrList, Names, Number, NumberOrList, Steps
from numexam.generator.kind import Kind
from numexam.generator.verification import agrees, numerical_slope
from numexam.grader.values import Value
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest
from numexam.solvers.matrices import Matrix, Vector
from numexam.solvers.runge_kutta import RightSide, integrate, right_side
from numexam.solvers.tableaux import named_tableau

_MOST_REFERENCE_STEPS = 10


def listed(value: object) -> tuple:  # type: ignore[type-arg]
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
        return isinstance(self.f, tuple)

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

    def check(self) -> None:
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
        """One row a state for a system, and a plain list for a single equation."""
        return states if self.is_system else tuple(state[0] for state in states)

    def as_states(self, answer: Value) -> Matrix:
        return tuple(listed(state) for state in listed(answer))


class FixedSteps(InitialValueProblem):
    steps: Steps
    exact: FunctionOrList | None = None

    @property
    def solution(self) -> tuple[Formula, ...]:
        return () if self.exact is None else listed(self.exact)

    @cached_property
    def grid(self) -> Vector:
        """The x after each step."""
        return tuple(self.x0 + n * self.h for n in range(1, self.steps + 1))

    def check(self) -> None:
        super().check()
        if self.exact is None:
            return
        if len(self.solution) != len(self.formulas) or any(
            formula.variables - {"x"} for formula in self.solution
        ):
            raise InputError("exact must give a formula in x for each unknown.")
        if not all(
            agrees(formula(x=self.x0), y, 6) for formula, y in zip(self.solution, self.start, strict=True)
        ):
            raise InputError(f"exact does not have the value y0 at x0 = {self.x0}.")
        x = self.x0 + self.h * Num("0.37")  # a place that is unlikely to be special
        wanted = self.slope(x, tuple(formula(x=x) for formula in self.solution))
        if not all(
            agrees(numerical_slope(y, x), f, 6, scale=y(x))
            for y, f in zip(self.solution, wanted, strict=True)
        ):
            raise InputError(
                f"exact does not solve the differential equation: its derivative at x = {x} is not f."
            )

    @cached_property
    def true_states(self) -> Matrix | None:
        """The solution on the grid: the exact one, or else a much finer approximation."""
        if self.solution:
            return tuple(tuple(formula.numeric(x=x) for formula in self.solution) for x in self.grid)
        if self.steps > _MOST_REFERENCE_STEPS:
            return None
        start = [Num.approximately(float(y)) for y in self.start]
        fine = integrate(
            self.slope, named_tableau("dormand-prince"), self.x0, start, self.h / 2, 2 * self.steps
        )
        return tuple(step.next_y for step in fine[1::2])

    def errors(self, values: Value) -> Matrix:
        """True minus computed, at each grid point."""
        pairs = zip(self.true_states or (), self.as_states(values), strict=True)
        return tuple(tuple(true - y for true, y in zip(*states, strict=True)) for states in pairs)

    def largest_error(self, values: Value) -> Num | None:
        return largest(abs(error) for row in self.errors(values) for error in row) if self.solution else None
