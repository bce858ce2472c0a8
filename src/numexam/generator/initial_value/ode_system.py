from collections.abc import Sequence
from functools import cached_property
from typing import Annotated

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import MOST_VARIABLES, Function, Number, Steps, as_json, vector
from numexam.generator.initial_value.checks import CHECKED_STEPS, chained, obeys, rate_along
from numexam.generator.initial_value.equations import draw_acceleration
from numexam.generator.initial_value.stepping import MOST_STEPS_BY_HAND
from numexam.generator.initial_value.tableau_givens import TableauGiven
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import BREAKDOWNS, part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.tree import Negative, Node, Product, Sum, Symbol, symbols
from numexam.solvers.fine_solution import FineSolution, fine_solution
from numexam.solvers.matrices import Matrix, Vector, times
from numexam.solvers.runge_kutta import RungeKuttaStep, integrate, right_side
from numexam.solvers.tableaux import Tableau, named_tableau
from numexam.solvers.taylor_method import partial_derivative

Formulas = tuple[Formula, ...]
_NAMES = ("y", *(f"y{k}" for k in range(1, MOST_VARIABLES)))
_LINEAR = ("a*y1 + b*y + c*x", "a*x*y1 + b*y + c", "a*y1 + b*x*y")
_THIRD_ORDER = (
    "a*y*y2 + b*y1 + c*x",
    "a*y2 + b*y*y1 + c*x^2",
    "a*x*y2 + b*y1^2 + c*y",
    "a*y2 + b*x*y1 + c*y^2",
)


def _negated(term: Node) -> Node:
    match term:
        case Negative(operand):
            return operand
        case Product((Negative(first), *others)):
            return Product((first, *others))
    return Negative(term)


class OdeSystem(Kind):
    """An equation of higher order as a first-order system in y, y1 = y', y2 = y'', …, and its steps."""

    f: Function
    x0: Number
    initial: Annotated[Vector, PlainValidator(lambda value: vector(value, most=MOST_VARIABLES))]
    h: Number
    steps: Steps
    tableau: TableauGiven
    with_jacobian: bool = True

    function_of = ("x", *_NAMES)
    settings = ("tableau",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.MEDIUM:
            f = draw_acceleration(rng, "y", "y1")
        else:
            pattern = rng.setting("family", _LINEAR if level is Level.EASY else _THIRD_ORDER)
            names = {name: Formula(Symbol(name)) for name in _NAMES[:3]}
            f = Formula(pattern, a=rng.nonzero(2), b=rng.nonzero(3), c=rng.nonzero(3), **names)
        given = {
            "f": f,
            "x0": rng.integer(0, 1),
            "initial": [rng.nonzero(2) for _ in range(level.pick(2, 2, 3))],
            "h": Num(rng.choice(level.pick(["0.1", "0.2", "0.5"], *[["0.2", "0.25", "0.3", "0.4"]] * 2))),
            "steps": 2,
            "tableau": rng.setting("tableau", level.pick(["euler"], *[["heun", "midpoint"]] * 2)),
            "with_jacobian": False if level is Level.EASY else None,
        }
        problem = cls.read(as_json(given))
        states = problem._ends(problem._run(problem.system, named_tableau("euler")))
        require(
            all(1 < 20 * abs(value) < 120 for state in states for value in state), "too steep, or near zero"
        )
        return given

    def check(self) -> None:
        if unknown := self.f.variables - {"x", *self.unknowns}:
            raise InputError(
                f"f uses {max(unknown)}, but initial makes the equation one of order {len(self.initial)}, "
                f"in x, {', '.join(self.unknowns)}. Give one initial value for each order."
            )
        if not self.h:
            raise InputError("h must not be zero.")

    @property
    def minutes(self) -> int:
        order = len(self.initial)
        return 3 + self.steps * self.tableau.size * order + 2 * order * bool(self.jacobian)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return _NAMES[: len(self.initial)]

    @property
    def point(self) -> dict[str, Num]:
        return {"x": self.x0, **dict(zip(self.unknowns, self.initial, strict=True))}

    @cached_property
    def sides(self) -> tuple[list[Formula], list[Formula]]:
        """The equation as it is printed: the terms beside the highest derivative, and those in x alone."""
        terms = self.f.tree.terms if isinstance(self.f.tree, Sum) else (self.f.tree,)
        left = [Formula(_negated(term)) for term in terms if symbols(term) - {"x"}]
        return left, [Formula(term) for term in terms if not symbols(term) - {"x"}]

    @cached_property
    def history(self) -> tuple[RungeKuttaStep, ...]:
        return self._run(self.system, self.tableau)

    @property
    def grid(self) -> Vector:
        return tuple(step.next_x for step in self.history)

    @cached_property
    def truth(self) -> FineSolution | None:
        return fine_solution(self.system, self.unknowns, self.x0, self.initial, self.grid[-1])

    def _run(self, system: Formulas, tableau: Tableau) -> tuple[RungeKuttaStep, ...]:
        return integrate(
            right_side(system, self.unknowns), tableau, self.x0, self.initial, self.h, self.steps
        )

    @staticmethod
    def _ends(steps: Sequence[RungeKuttaStep]) -> Matrix:
        return tuple(step.next_y for step in steps)

    def at_start(self, formulas: Formulas) -> Vector:
        return tuple(formula.numeric(**self.point) for formula in formulas)

    def by_x(self, system: Formulas) -> Formulas:
        return tuple(partial_derivative(formula, "x") for formula in system)

    def _jacobian_of(self, system: Formulas) -> tuple[Formulas, ...]:
        return tuple(tuple(partial_derivative(formula, name) for name in self.unknowns) for formula in system)

    def _chain_rule(self, system: Formulas, jacobian: tuple[Formulas, ...], rates: Vector) -> Vector:
        changes = times(map(self.at_start, jacobian), rates)
        return tuple(map(Num.__add__, self.at_start(self.by_x(system)), changes))

    @cached_property
    def _is_smooth_at_start(self) -> bool:
        try:
            self._chain_rule(self.system, self._jacobian_of(self.system), self.initial)
        except BREAKDOWNS:
            return False
        return True

    @part(2)
    def system(self) -> Formulas:
        return (*(Formula(Symbol(name)) for name in self.unknowns[1:]), self.f)

    @system.mistake("signs-kept")
    def _(self) -> Formulas | None:
        left, right = self.sides
        terms = tuple(term.node for term in (*left, *right))
        return (*self.system[:-1], Formula(Sum(terms) if terms[1:] else terms[0])) if left else None

    @system.mistake("unshifted")
    def _(self) -> Formulas | None:
        return (
            (*(Formula(Symbol(name)) for name in self.unknowns[:-1]), self.f) if self.unknowns[1:] else None
        )

    @part(4, iterated=True, starts=lambda problem: (problem.initial,))
    def values(self, system: Formulas) -> Matrix:
        return self._ends(self.history if system is self.system else self._run(system, self.tableau))

    @values.mistake("euler-steps")
    def _(self, system: Formulas) -> Matrix | None:
        applies = self.tableau.size > 1 and self.steps <= MOST_STEPS_BY_HAND
        return self._ends(self._run(system, named_tableau("euler"))) if applies else None

    @values.mistake("updated-in-turn")
    def _(self, system: Formulas) -> Matrix | None:
        if self.tableau.size > 1 or len(system) == 1 or self.steps > MOST_STEPS_BY_HAND:
            return None
        point, states = self.point, []
        for _ in range(self.steps):
            for name, formula in zip(self.unknowns, system, strict=True):
                point[name] += self.h * formula.numeric(**point)
            point["x"] += self.h
            states.append(tuple(point[name] for name in self.unknowns))
        return tuple(states)

    @values.mistake("true-solution", skips=True)
    def _(self) -> Matrix | None:
        return None if self.truth is None else self.truth.states(self.grid)

    @part(2, structural=lambda problem, row, _: row < len(problem.initial) - 1)
    def jacobian(self, system: Formulas) -> tuple[Formulas, ...] | None:
        return self._jacobian_of(system) if self.with_jacobian and self._is_smooth_at_start else None

    @part(2)
    def second_derivative(self, system: Formulas, jacobian: tuple[Formulas, ...] | None) -> Vector | None:
        return None if jacobian is None else self._chain_rule(system, jacobian, self.at_start(system))

    @second_derivative.mistake("no-x-derivative")
    def _(self, system: Formulas, jacobian: tuple[Formulas, ...]) -> Vector | None:
        applies = any(self.at_start(self.by_x(system)))
        return times(map(self.at_start, jacobian), self.at_start(system)) if applies else None

    @second_derivative.mistake("jacobian-times-state")
    def _(self, system: Formulas, jacobian: tuple[Formulas, ...]) -> Vector:
        return self._chain_rule(system, jacobian, self.initial)

    def verify(self) -> bool:
        """Each unknown's rate is the next one, and the second derivative is the rate of those rates."""

        def shifted(x: Num, state: Vector) -> Vector:
            return (*state[1:], self.f(x=x, **dict(zip(self.unknowns, state, strict=True))))

        checked, rates = self.history[:CHECKED_STEPS], shifted(self.x0, self.initial)
        if self.second_derivative is not None:
            last = rate_along(
                self.f, self.point, {"x": Num(1), **dict(zip(self.unknowns, rates, strict=True))}
            )
            pairs = zip((*rates[1:], last), self.second_derivative, strict=True)
            if not all(agrees(*pair, digits=8, scale=1 + abs(rates[-1])) for pair in pairs):
                return False
        return chained(checked, self.x0, self.initial, self.values) and all(
            obeys(taken, self.tableau, shifted) for taken in checked
        )
