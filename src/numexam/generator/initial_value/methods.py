"""Random Runge–Kutta methods with small coefficients, from the families that the order conditions leave."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import TypeAlias

from numexam.generator.rng import Redraw, Rng
from numexam.solvers.matrices import as_matrix, as_vector
from numexam.solvers.tableaux import Tableau, explicit_tableau

Row: TypeAlias = Sequence[Fraction]
Method: TypeAlias = tuple[Sequence[Row], Row]  # the rows of A below the first, and b

_0, _1 = Fraction(0), Fraction(1)
_HALF, _THIRD, _SIXTH = _1 / 2, _1 / 3, _1 / 6
_NODES = sorted({Fraction(top, bottom) for bottom in (2, 3, 4, 5, 6) for top in range(1, bottom + 1)})
_SIMPLE_NODES = [node for node in _NODES if node.denominator <= 4]
_WEIGHTS = sorted({Fraction(top, bottom) for bottom in (3, 4, 6, 8) for top in range(1, bottom)})
_ENTRIES = [*_SIMPLE_NODES, _0, -_HALF, -_1, 3 * _HALF, 2 * _1]
_LARGEST_DENOMINATOR = 16


def _is_tidy(method: Method) -> bool:
    rows, b = method
    entries = (entry for row in (*rows, b) for entry in row)
    return bool(b[-1] and rows[-1][-1]) and all(
        entry.denominator <= _LARGEST_DENOMINATOR and abs(entry) <= 4 for entry in entries
    )


def _completed(first: Fraction, *others: Fraction) -> Row:
    """A row with the sum `first`, whose later entries are the others."""
    return (first - sum(others), *others)


def _second_order() -> Iterator[Method]:
    for u in _NODES:
        if u not in (_HALF, 2 * _THIRD, _1):  # those have names
            yield [[u]], _completed(_1, 1 / (2 * u))


def _third_order() -> Iterator[Method]:
    choices = [
        (u, v, (3 * v - 2) / (6 * u * (v - u)), (2 - 3 * u) / (6 * v * (v - u)))
        for u, v in permutations(_NODES, 2)
    ]
    choices += [(2 * _THIRD, 2 * _THIRD, 3 * _1 / 4 - w, w) for w in _WEIGHTS]
    for u, v, b2, b3 in choices:
        if b3:
            yield [[u], _completed(v, 1 / (6 * u * b3))], _completed(_1, b2, b3)


def _fourth_order() -> Iterator[Method]:
    choices = [
        (u, v, (2 * v - 1) / (12 * u * (v - u) * (1 - u)), (1 - 2 * u) / (12 * v * (v - u) * (1 - v)))
        for u, v in permutations(_NODES[:-1], 2)
    ]
    choices += [(_HALF, _HALF, 2 * _THIRD - w, w) for w in _WEIGHTS]
    choices += [(_1, _HALF, _SIXTH - w, 2 * _THIRD) for w in _WEIGHTS]
    for u, v, b2, b3 in choices:
        if b3 and (b4 := _HALF - b2 * u - b3 * v):
            a32 = 1 / (24 * b3 * u * (1 - v))
            last = _completed(_1, (b2 * (1 - u) - b3 * a32) / b4, b3 * (1 - v) / b4)
            yield [[u], _completed(v, a32), last], _completed(_1, b2, b3, b4)


@cache
def _of_full_order(stages: int) -> list[Method]:
    return list(filter(_is_tidy, {2: _second_order, 3: _third_order, 4: _fourth_order}[stages]()))


def _with_a_spare_stage(rng: Rng, order: int) -> Method:
    """Free coefficients are drawn, and the conditions give the rest."""
    u, v = rng.sample(_SIMPLE_NODES, 2)
    w, a32 = rng.choice(_WEIGHTS), rng.choice(_ENTRIES)
    if order == 1:
        return [[u]], _completed(_1, w)
    if order == 2:
        if rng.below(3):
            return [[u], _completed(v, a32)], _completed(_1, (_HALF - w * v) / u, w)
        (first, second), b = rng.choice(_of_full_order(3))  # only the condition with A in it fails
        return [first, _completed(sum(second, _0), a32)], b
    b2 = (v * (_HALF - w) - (_THIRD - w)) / (u * (v - u))
    b3, a42 = (_HALF - w - b2 * u) / v, rng.choice(_ENTRIES)
    a43 = ((_SIXTH - b3 * a32 * u) / w - a42 * u) / v
    return [[u], _completed(v, a32), _completed(_1, a42, a43)], _completed(_1, b2, b3, w)


def _tableau(method: Method, b_hat: Iterable[Fraction] | None = None) -> Tableau:
    rows, b = method
    return explicit_tableau(as_matrix([[], *rows]), as_vector(b), b_hat=as_vector(b_hat) if b_hat else None)


def draw_tableau(rng: Rng, order: int, stages: int | None = None) -> Tableau:
    """A method of just that order, with as many stages (2 to 4) or with one more."""
    if stages in (None, order):
        return _tableau(rng.choice(_of_full_order(order)))
    for _ in range(200):
        if _is_tidy(method := _with_a_spare_stage(rng, order)) and (drawn := _tableau(method)).order == order:
            return drawn
    raise Redraw("no tidy tableau")


def draw_pair(rng: Rng) -> Tableau:
    """A third-order method, with the second-order one that its first two stages make."""
    method = rng.choice(_of_full_order(3))
    return _tableau(method, _completed(_1, 1 / (2 * method[0][0][0]), _0))
