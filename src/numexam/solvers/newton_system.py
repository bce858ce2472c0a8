"""Newton's method for a system of equations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.elimination import SingularMatrix, back_substitute, eliminate
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector

Jacobian: TypeAlias = tuple[tuple[Formula, ...], ...]

_MOST_STEPS_TO_LIMIT = 40


@dataclass(frozen=True)
class SystemStep:
    x: Vector
    values: Vector
    system: Matrix  # the Jacobian at x, with the negated values as a last column
    echelon: Matrix  # that after elimination; empty at a root
    correction: Vector
    next: Vector


def jacobian_of(f: Sequence[Formula], variables: Sequence[str]) -> Jacobian:
    """A row for each function, and a column for each variable."""
    return tuple(tuple(function.diff(name) for name in variables) for function in f)


def values_at(f: Sequence[Formula], variables: Sequence[str], x: Vector) -> Vector:
    """Fractions where they are fractions, and decimals otherwise."""
    point = dict(zip(variables, x, strict=True))
    return tuple(function(**point).approximate() for function in f)


def newton_system(
    f: Sequence[Formula], jacobian: Jacobian, variables: Sequence[str], start: VectorLike, steps: int
) -> tuple[SystemStep, ...]:
    """Solve J d = -F and go on from x + d.

    >>> f, names = [Formula("x^2 + y^2 - 4"), Formula("x*y - 1")], ["x", "y"]
    >>> [str(value) for value in newton_system(f, jacobian_of(f, names), names, [2, 0], 2)[-1].next]
    ['29/15', '31/60']
    """
    x, history = as_vector(start), list[SystemStep]()
    for step in range(steps):
        if history and not any(history[-1].correction):  # a root has been reached
            history.append(history[-1])
            continue
        values = values_at(f, variables, x)
        system = tuple(
            (*values_at(row, variables, x), -value) for row, value in zip(jacobian, values, strict=True)
        )
        try:
            echelon = eliminate(system, "on-zero").U if any(values) else ()
        except SingularMatrix as error:
            place = f"iterate {step}" if step else "the start"
            raise InputError(
                f"the Jacobian is singular at {place}, ({', '.join(map(str, x))}), "
                f"so Newton's step is not defined there."
            ) from error
        correction = back_substitute(echelon, [row[-1] for row in echelon]) if echelon else values
        after = tuple(value + change for value, change in zip(x, correction, strict=True))
        history.append(SystemStep(x, values, system, echelon, correction, after))
        x = after
    return tuple(history)


def system_limit(
    f: Sequence[Formula], jacobian: Jacobian, variables: Sequence[str], start: VectorLike
) -> Vector | None:
    """The root that the iterates settle on, to about 12 digits of its largest entry; None if they do not."""
    x = as_vector(start)
    try:
        for _ in range(_MOST_STEPS_TO_LIMIT):
            (step,) = newton_system(
                f, jacobian, variables, [Num.approximately(value.value) for value in x], 1
            )
            x, size = step.next, max(map(abs, step.next))
            if max(map(abs, step.correction)) * 10**7 <= size:
                return tuple(value if abs(value) * 10**12 > size else Num(0) for value in x)
    except (ArithmeticError, InputError):
        pass
    return None
