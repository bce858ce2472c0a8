"""Reading what a template passes: numbers of any type, points, ranges and names."""

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from math import nan
from typing import SupportsComplex, SupportsFloat

from numexam.errors import InputError
from numexam.templates.figures.model import LARGEST, Chain, Point, Range, Ticks

Real = SupportsFloat
Pair = Iterable[Real]
Place = Pair | SupportsComplex | SupportsFloat


def number(value: Real) -> float:
    """A float, which is nan if the value cannot be drawn."""
    try:
        result = float(value)
    except OverflowError:
        return nan
    except (TypeError, ValueError):
        raise InputError(f"A figure needs a real number, not {value!r}.") from None
    return result if abs(result) <= LARGEST else nan


def numbers(values: Real | Iterable[Real]) -> tuple[float, ...]:
    """Those that can be drawn, of one number or several."""
    read = map(number, values if isinstance(values, Iterable) else [values])
    return tuple(value for value in read if abs(value) <= LARGEST)


def point(place: Place) -> Point:
    try:
        if isinstance(place, Iterable):
            x, y = place
        else:
            z = complex(place)
            x, y = z.real, z.imag
    except OverflowError:
        return nan, nan
    except (TypeError, ValueError):
        raise InputError(f"A figure needs a pair (x, y) or a complex number, not {place!r}.") from None
    return number(x), number(y)


def drawable(place: Point) -> bool:
    return abs(place[0]) <= LARGEST and abs(place[1]) <= LARGEST


def chains(points: Iterable[Point]) -> tuple[Chain, ...]:
    """The runs between points that cannot be drawn."""
    return tuple(tuple(run) for good, run in groupby(points, drawable) if good)


def window(ends: Pair) -> Range:
    read = numbers(ends)
    if len(read) != 2 or read[0] >= read[1]:
        raise InputError(f"A figure needs a range (low, high) with low < high, not {ends!r}.")
    return read[0], read[1]


def limits(ends: Iterable[Real | None] | None) -> tuple[float | None, float | None]:
    read = [None if end is None else next(iter(numbers(end)), None) for end in ends or (None, None)]
    if len(read) != 2:
        raise InputError(f"The limits of a figure's axis are a pair (low, high), not {ends!r}.")
    return read[0], read[1]


def ticks(wanted: Mapping[Real, str] | Iterable[Real] | None) -> Ticks | None:
    if wanted is None:
        return None
    if isinstance(wanted, Mapping):
        return tuple((at, str(text)) for value, text in wanted.items() for at in numbers(value))
    return tuple((at, f"${at:.4g}$") for at in numbers(wanted))


def choice(name: str, known: Collection[str], what: str) -> str:
    if name not in known:
        raise InputError(f"A figure has no {what} {name!r}. Choose from: {', '.join(known)}.")
    return name
