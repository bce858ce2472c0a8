"""The secant method, for any function of one number."""

from collections.abc import Callable
from dataclasses import dataclass

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num

_MOST_STEPS_TO_LIMIT = 60
_SETTLED = 10**40  # two points this close are one, as far as 60 digits can tell a slope


@dataclass(frozen=True)
class SecantStep:
    """The line through (previous, previous_value) and (x, value) meets the axis at `next`."""

    previous: Num
    previous_value: Num
    x: Num
    value: Num
    next: Num


def secant_step(previous: Scalar, previous_value: Scalar, x: Scalar, value: Scalar) -> SecantStep:
    """One step, from two points whose values are known.

    >>> str(secant_step(1, -1, 2, 2).next)
    '4/3'
    """
    previous, previous_value, x, value = map(as_num, (previous, previous_value, x, value))
    if value == previous_value:
        raise InputError(
            f"the function has the same value at {previous} and at {x}, so the secant never meets the axis."
        )
    return SecantStep(
        previous, previous_value, x, value, x - value * (x - previous) / (value - previous_value)
    )


def secant(f: Callable[[Num], Num], first: Scalar, second: Scalar, steps: int) -> tuple[SecantStep, ...]:
    """Iterate from two start values, in that order. f is called once at each point but the last iterate.

    Once the iterates have arrived at a root, they stay there.

    >>> [str(step.next) for step in secant(lambda x: x * x - 2, 1, 2, 3)]
    ['4/3', '7/5', '58/41']
    """
    evaluate = f.numeric if isinstance(f, Formula) else f
    previous, x = as_num(first), as_num(second)
    if previous == x:
        raise InputError(f"the two start values must differ, but both are {x}.")
    previous_value, history = evaluate(previous), list[SecantStep]()
    for _ in range(steps):
        value = evaluate(x)
        if value == previous_value and (not value or (history and abs(x - previous) * _SETTLED <= abs(x))):
            history.append(SecantStep(previous, previous_value, x, value, x))
        else:
            history.append(secant_step(previous, previous_value, x, value))
        previous, previous_value, x = x, value, history[-1].next
    return tuple(history)


def false_position(
    f: Callable[[Num], Num], first: Scalar, second: Scalar, steps: int
) -> tuple[SecantStep, ...]:
    """The secant step, but each new point replaces the one at which f has the same sign.

    >>> [str(step.next) for step in false_position(lambda x: x * x - 2, 1, 2, 3)]
    ['4/3', '7/5', '24/17']
    """
    evaluate = f.numeric if isinstance(f, Formula) else f
    ends = [(x, evaluate(x)) for x in map(as_num, (first, second))]
    if ends[0][1] * ends[1][1] >= 0:
        raise InputError(f"false position needs opposite signs of f at {ends[0][0]} and {ends[1][0]}.")
    history = [secant_step(*ends[0], *ends[1])]
    for _ in range(steps - 1):
        x = history[-1].next
        value = evaluate(x)
        if value:
            ends = [next(end for end in ends if end[1] * value < 0), (x, value)]
        history.append(secant_step(*ends[0], x, value))
    return tuple(history)


def secant_limit(f: Callable[[Num], Num], first: Scalar, second: Scalar) -> Num | None:
    """The root that the iterates settle on, to 12 digits or more; None if they do not."""
    previous, x = (Num.approximately(as_num(start).value) for start in (first, second))
    try:
        previous_value = f(previous)
        for _ in range(_MOST_STEPS_TO_LIMIT):
            if not (value := f(x)):
                return x
            if abs(x - previous) * 10**12 < abs(x):  # at a root, or stalled by a steep secant from afar
                return x if 100 * abs(value) <= abs(f(x + x / 10**6)) else None
            if abs(float(x)) < 1e-25 and not f(Num(0)):
                return Num(0)
            previous, previous_value, x = x, value, secant_step(previous, previous_value, x, value).next
    except (ArithmeticError, InputError):
        pass
    return None
