"""What the topic's keys are checked against."""

from collections.abc import Iterable, Sequence

from numexam.generator.verification import agrees, numerical_slope
from numexam.maths.arithmetic import floating
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest, total
from numexam.solvers.matrices import Matrix, Vector, transpose
from numexam.solvers.runge_kutta import RightSide, RungeKuttaStep, integrate
from numexam.solvers.tableaux import Tableau, named_tableau

CHECKED_STEPS = 20
PART_WAY = Num("0.37")  # of a step: a place that is unlikely to be special
_MOST_REFERENCE_STEPS = 10


def reference_states(f: RightSide, x: Num, start: Vector, sizes: Sequence[Num]) -> Matrix | None:
    """Nearly the true solution after steps of those sizes. None for more steps than anyone takes by hand."""
    if len(sizes) > _MOST_REFERENCE_STEPS:
        return None
    states = [tuple(Num.approximately(floating(y.value)) for y in start)]
    for h in sizes:
        states.append(integrate(f, named_tableau("fehlberg"), x, states[-1], h / 2, 2)[-1].next_y)
        x += h
    return tuple(states[1:])


def obeys(step: RungeKuttaStep, tableau: Tableau, f: RightSide) -> bool:
    """Do the recorded stages satisfy the method's equations, with the sums formed in another order?"""

    def lands(weights: Vector, state: Vector) -> bool:
        for y, ks, end in zip(step.y, transpose(step.slopes), state, strict=True):
            terms = [y, *(step.h * weight * k for weight, k in zip(weights, ks, strict=True) if weight)]
            if not agrees(total(terms), end, scale=largest(map(abs, terms))):
                return False
        return True

    return lands(tableau.b, step.next_y) and all(
        lands(row, stage.y) and all(map(agrees, f(step.x + node * step.h, stage.y), stage.k))
        for node, row, stage in zip(tableau.c, tableau.A, step.stages, strict=True)
    )


def chained(steps: Iterable[RungeKuttaStep], x: Num, start: Vector, states: Matrix) -> bool:
    """Does each step start where the one before it ended, and end in its state?"""
    for step, before, after in zip(steps, (start, *states), states, strict=False):
        if (step.x, step.y, step.next_y) != (x, before, after):
            return False
        x += step.h
    return True


def rate_along(formula: Formula, point: dict[str, Num], direction: dict[str, Num]) -> Num:
    """A directional derivative by differences, which owes nothing to the rules of differentiation."""

    def moved(t: Num) -> Num:
        return formula(**{name: value + t * direction.get(name, 0) for name, value in point.items()})

    stride = 1 / largest([Num(1), *map(abs, direction.values())])
    return numerical_slope(lambda t: moved(t * stride), Num(0)) / stride
