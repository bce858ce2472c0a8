"""The places in an interval where a formula has a pole, a kink, a jump or an edge of its domain."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from numexam.errors import InputError
from numexam.maths.arithmetic import floating, mp
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import PI, Num
from numexam.maths.tree import Call, Node, Power, Quotient, symbols, walk

_CELLS = 2048
_MOST_PLACES = 64
_UNDEFINED = Num(10**400)  # the size of a value that does not exist
_AT_ZERO = ("ln", "sqrt", "cbrt", "abs", "sign", "coth", "csch", "arccot", "arccsch", "arcsech")
_AT_ONE = ("arcsin", "arccos", "arcsec", "arccsc", "arccosh", "arctanh", "arccoth", "arcsech")
_AT_ZEROS_OF = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}


def rough_places(f: Formula, left: Num, right: Num) -> list[Num]:
    """Ascending, and strictly between the ends. Fractions and fractions of pi are found exactly."""
    close = (right - left) / 10**30
    places: list[Num] = []
    for node in dict.fromkeys(_critical(f.node)):
        for zero in _zeros(Formula(node), left, right) if symbols(node) else ():
            if all(abs(zero - other) > close for other in (left, right, *places)):
                places.append(zero)
            if len(places) > _MOST_PLACES:
                raise InputError(f"{f} has too many poles or kinks between {left} and {right}.")
    return sorted(places)


def is_rough_at(f: Formula, x: Num, towards: Num) -> bool:
    """Is x such a place? The way to the other point sets the scale."""
    nearby = x + (towards - x) / 997
    sizes = ((_size(g, x), _size(g, nearby)) for g in map(Formula, _critical(f.node)) if g.variables)
    return any(here == _UNDEFINED or here * 10**12 <= beside for here, beside in sizes)


def _critical(tree: Node) -> Iterator[Node]:
    """The expressions at whose zeros something happens."""
    for node in walk(tree):
        match node:
            case Quotient(_, denominator):
                yield denominator
            case Power(base, exponent) if symbols(base):
                if symbols(exponent) or not (power := Formula(exponent)()).is_integer or power < 0:
                    yield base
            case Call(function, argument):
                if function in _AT_ZERO:
                    yield argument
                if function in _AT_ONE:
                    yield from ((Formula(argument) + one).node for one in (1, -1))
                if function in _AT_ZEROS_OF:
                    yield Call(_AT_ZEROS_OF[function], argument)


def _zeros(g: Formula, left: Num, right: Num) -> Iterator[Num]:
    """Where g changes sign or touches the axis, as far as a fine grid shows."""
    values = g.sample(np.linspace(float(left), float(right), _CELLS + 1))
    sizes = np.pad(np.abs(values), 1, mode="reflect")
    before, here, after = sizes[:-2], sizes[1:-1], sizes[2:]
    dips = (here <= before) & (here < after) & (2 * here < np.maximum(before, after))
    signs = np.sign(values)
    cells = {(i, i + 1) for i in np.flatnonzero(signs[:-1] * signs[1:] < 0).tolist()}
    for i in np.flatnonzero(dips).tolist():
        at_an_end = i in (0, _CELLS) and not _size(g, right if i else left)
        if not at_an_end and not {(i - 1, i), (i, i + 1)} & cells:
            cells.add((max(i - 1, 0), min(i + 1, _CELLS)))
    step = (right - left) / _CELLS
    for low, high in sorted(cells)[: 2 * _MOST_PLACES]:
        if (zero := _zero_between(g, left + low * step, left + high * step)) is not None:
            yield zero


def _size(g: Formula, x: Num) -> Num:
    try:
        return abs(g(x))
    except Undefined:
        return _UNDEFINED


def _zero_between(g: Formula, low: Num, high: Num) -> Num | None:
    """By golden-section search for the least |g|, which also finds a zero without a change of sign."""
    scale = max((size for end in (low, high) if (size := _size(g, end)) < _UNDEFINED), default=Num(0))
    ratio = Num.approximately((mp.sqrt(5) - 1) / 2)
    a, b = (Num.approximately(floating(end.value)) for end in (low, high))
    inner = a + ratio * (b - a)
    least = _size(g, inner)
    for step in range(220):
        if step in (0, 40):
            for unit in (Num(1), PI):
                guess = unit * (inner / unit).fraction.limit_denominator(10**4 if step else 12)
                if low <= guess <= high and not _size(g, guess):
                    return guess
        trial = b - ratio * (b - a)
        if (size := _size(g, trial)) < least:
            b, inner, least = inner, trial, size
        else:
            a, b = b, trial
        inner = Num.approximately(floating(inner.value))  # without its history
    return inner if least <= scale * Fraction(1, 10**12) else None
