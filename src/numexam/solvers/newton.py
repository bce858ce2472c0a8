"""Newton's method for one real or complex equation."""

from dataclasses import dataclass

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num

_MOST_STEPS_TO_LIMIT = 200


@dataclass(frozen=True)
class NewtonStep:
    x: Num
    value: Num
    slope: Num
    next: Num


def newton(
    f: Formula, derivative: Formula, start: Scalar, steps: int, multiplicity: int = 1
) -> tuple[NewtonStep, ...]:
    """Iterate x - m f(x)/f'(x).

    >>> f = Formula("x^2 - 2")
    >>> str(newton(f, f.diff(), 1, 2)[-1].next)
    '17/12'
    """
    x, history = as_num(start), []
    if not x.is_real and not f.sympy.is_rational_function():
        x = x.approximate()  # closed forms would only nest
    for step in range(steps):
        value, slope = f.numeric(x), derivative.numeric(x)
        if not slope and (value or not step):
            name = min(f.variables, default="x")
            raise InputError(
                f"the derivative is zero at {name}{step} = {x}, so Newton's step is not defined there."
            )
        correction = value / slope if slope else value  # a multiple root has been reached
        history.append(
            NewtonStep(x, value, slope, x - (correction if multiplicity == 1 else multiplicity * correction))
        )
        x = history[-1].next
    return tuple(history)


def newton_limit(f: Formula, derivative: Formula, start: Scalar) -> Num | None:
    """The root that the iterates settle on, to 15 digits or more; None if they do not."""
    x = Num.approximately(as_num(start).value)
    try:
        for _ in range(_MOST_STEPS_TO_LIMIT):
            if not (value := f(x)):
                return x
            correction = value / derivative(x)
            x = Num.approximately((x - correction).value)
            if x and abs(complex(correction / x)) <= 1e-16:
                return x
            if abs(complex(x)) < 1e-25 and not f(0):
                return Num(0)
    except ArithmeticError:
        pass
    return None
