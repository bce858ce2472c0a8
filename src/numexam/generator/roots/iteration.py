"""What the kinds that iterate towards a root share."""

from collections.abc import Callable
from typing import TypeVar

from numexam.generator.verification import agrees
from numexam.maths.number import Num, total

T = TypeVar("T")

VERIFIED_STEPS = 20


def iterated(update: Callable[[T], T], start: T, steps: int) -> tuple[T, ...]:
    """The iterates after the start."""
    path = [start]
    for _ in range(steps):
        path.append(update(path[-1]))
    return tuple(path[1:])


def reaches_zero(value: Num, *moves: tuple[Num, Num, Num]) -> bool:
    """Does a linear model with this value vanish after each (slope, from, to)?

    Close to a root the moves are mostly rounding, so the size of the points sets a floor.
    """
    changes = [slope * (after - before) for slope, before, after in moves]
    floor = total((abs(slope) + 1) * abs(before) + abs(after - before) for slope, before, after in moves)
    return agrees(total(changes), -value, scale=max(map(abs, changes)) + floor / 10**12)
