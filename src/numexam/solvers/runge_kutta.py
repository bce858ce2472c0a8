"""One stepper for every explicit tableau. A state is a vector, of length 1 for a single equation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector, dot
from numexam.solvers.tableaux import Tableau

RightSide: TypeAlias = Callable[[Num, Vector], Vector]


def right_side(formulas: Sequence[Formula], variables: Sequence[str] = ("y",)) -> RightSide:
    """f(x, state), from a formula for each variable's derivative."""

    def slopes(x: Num, state: Vector) -> Vector:
        point = dict(zip(variables, state, strict=True))
        return tuple(formula.numeric(x=x, **point) for formula in formulas)

    return slopes


@dataclass(frozen=True)
class Stage:
    x: Num
    y: Vector
    k: Vector  # f(x, y), without the factor h


@dataclass(frozen=True)
class RungeKuttaStep:
    x: Num
    y: Vector
    h: Num
    stages: tuple[Stage, ...]
    next_x: Num
    next_y: Vector

    @property
    def slopes(self) -> Matrix:
        return tuple(stage.k for stage in self.stages)


def advance(y: Vector, h: Num, weights: Vector, slopes: Matrix) -> Vector:
    """y + h Σ w_j k_j."""
    if not any(weights):
        return y
    return tuple(start + h * dot(weights, ks) for start, ks in zip(y, zip(*slopes, strict=True), strict=True))


def step(f: RightSide, tableau: Tableau, x: Num, y: Vector, h: Num) -> RungeKuttaStep:
    stages: list[Stage] = []
    for i, (node, row) in enumerate(zip(tableau.c, tableau.A, strict=True)):
        at = x + node * h if node else x
        argument = advance(y, h, row[:i], tuple(stage.k for stage in stages))
        stages.append(Stage(at, argument, f(at, argument)))
    return RungeKuttaStep(
        x, y, h, tuple(stages), x + h, advance(y, h, tableau.b, tuple(stage.k for stage in stages))
    )


def integrate(
    f: RightSide, tableau: Tableau, x0: Scalar, y0: VectorLike, h: Scalar, steps: int
) -> tuple[RungeKuttaStep, ...]:
    """Steps of one size.

    >>> from numexam.solvers.tableaux import named_tableau
    >>> f = right_side([Formula("x - y^2")])
    >>> str(integrate(f, named_tableau("heun"), 0, [1], Num("1/2"), 1)[0].next_y[0])
    '13/16'
    """
    x, y, history = as_num(x0), as_vector(y0), []
    for _ in range(steps):
        history.append(step(f, tableau, x, y, as_num(h)))
        x, y = history[-1].next_x, history[-1].next_y
    return tuple(history)
