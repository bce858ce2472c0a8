"""The fixed pseudo-random points at which two expressions are compared."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias
from zlib import crc32

from numexam.maths.comparing.floating import Ball, Unsure, estimate
from numexam.maths.comparing.work import NoValue, Work
from numexam.maths.tree import Call, Node, Numeral, Power, symbols, walk

Domain: TypeAlias = Mapping[str, tuple[Fraction, Fraction]]
Point: TypeAlias = dict[str, Ball]

_MODERATE = (0.62, -0.41, 1.37, -1.73, 2.59, -2.87, 0.17, -0.83, 0.91, 1.93, -0.13, -1.21)
_EXTREME = (
    4.3,
    -4.7,
    7.9,
    -8.3,
    0.023,
    -0.031,
    17.0,
    -19.0,
    61.0,
    -67.0,
    0.0021,
    -0.0017,
    530.0,
    -470.0,
    3e4,
    -3e4,
)
_SHARES = (0.43, 0.81, 0.12, 0.63, 0.29, 0.93, 0.52, 0.04, 0.72, 0.21, 0.995, 0.004)  # of a domain's width
_EDGES = {"abs": (0,), "sign": (0,), "sqrt": (0,), "ln": (0,), "arctan": (), "arcsinh": ()}
_MOST_EDGES = 8
_GOLDEN = (math.sqrt(5) - 1) / 2


@lru_cache(maxsize=1024)
def _jitter(name: str, index: int) -> float:
    """In [0, 1). It keeps points off round numbers, and variables from being equal."""
    return (crc32(f"{name} {index}".encode()) + _GOLDEN) / 2**32


def _spread(name: str, values: Sequence[float], domain: Domain, offset: int = 0) -> list[float]:
    jittered = [value * (1 + _jitter(name, offset + index) / 16) for index, value in enumerate(values)]
    return _inside(name, jittered, domain)


def _inside(name: str, values: list[float], domain: Domain) -> list[float]:
    if name not in domain:
        return values
    low, high = map(float, domain[name])
    return [value for value in values if low < value < high]


def _moderate(name: str, domain: Domain) -> list[float]:
    values = _spread(name, _MODERATE, domain)
    if name not in domain:
        return values
    low, high = map(float, domain[name])
    across = [
        low + (high - low) * (share + _jitter(name, index) / 256) for index, share in enumerate(_SHARES)
    ]
    return values + across if high - low > 20 else across


def first_point(names: Sequence[str], domain: Domain) -> Point:
    point = {}
    for name in names:
        share = 0.35 + _jitter(name, -1) / 2
        low, high = map(float, domain[name]) if name in domain else (0.0, 1.0)
        point[name] = low + min(high - low, 2) * share, 0.0
    return point


def moderate_points(names: Sequence[str], domain: Domain) -> Iterator[Point]:
    """An endless supply, no further out than a course's exercises go."""
    index = 0
    while True:
        point = {}
        for name in names:
            low, high = map(float, domain[name]) if name in domain else (-3.0, 3.0)
            low = max(low, min(high, 0) - 20)
            share = (index * _GOLDEN if name == names[0] else 0) + _jitter(
                name, -2 - index * (name != names[0])
            )
            point[name] = low + min(high - low, 40) * (share % 1), 0.0
        yield point
        index += 1


def points(names: Sequence[str], domain: Domain, tree: Node, work: Work) -> Iterator[Point]:
    """Both signs at several scales, then each side of every place where the tree may change its nature."""
    moderate = {name: _moderate(name, domain) for name in names}
    choices = {
        name: moderate[name]
        + _spread(name, _EXTREME, domain, 50)
        + _inside(name, _near_edges(name, names, domain, tree, work), domain)
        for name in names
    }
    for name in names:
        for index, value in enumerate(choices[name]):
            others = {other: _pick(moderate[other], other + name, index) for other in names}
            yield others | {name: (value, 0.0)}
    for index in range(60 if len(names) > 1 else 0):
        yield {name: _pick(choices[name], name, index) for name in names}


def whole_points(names: Sequence[str], domain: Domain) -> Iterator[Point]:
    """For expressions such as (-1)^n, which are real nowhere else."""
    for index in range(8):
        point = {
            name: (float(2 + (index + 3 * place * (index % 3 + 1)) % 9), 0.0)
            for place, name in enumerate(names)
        }
        if all(_inside(name, [value], domain) for name, (value, _) in point.items()):
            yield point


def _pick(values: Sequence[float], name: str, index: int) -> Ball:
    return values[int(_jitter(name, 1000 + index) * len(values))], 0.0


def _near_edges(name: str, names: Sequence[str], domain: Domain, tree: Node, work: Work) -> list[float]:
    edges: set[float] = set()
    sizes: set[float] = set()
    examined = 0
    for node in walk(tree):
        if (
            isinstance(node, Numeral)
            and 0 < node.value.numerator.bit_length() < 300 > node.value.denominator.bit_length()
        ):
            sizes.add(max(float(node.value), float(1 / node.value)))
        argument, levels = _edge_of(node)
        if argument is not None and levels and examined < _MOST_EDGES and name in symbols(argument):
            examined += 1
            work.spend(4 * sum(1 for _ in walk(argument)))
            for level in levels:
                edges.update(_crossings(argument, level, name, first_point(names, domain)))
    values = []
    if edges and name in domain:
        edges.update(map(float, domain[name]))
    if ordered := sorted(edges):
        values += [
            low + (high - low) * (0.3 + _GOLDEN / 3)
            for low, high in pairwise(ordered)
            if high - low > 1e-9 * abs(high)
        ]
        values += [
            ordered[0] - _GOLDEN * (1 + abs(ordered[0]) / 64),
            ordered[-1] + _GOLDEN * (1 + abs(ordered[-1]) / 64),
        ]
    if examined and sizes:  # the edges of other arguments lie near the numbers in them
        largest = max(sizes)
        for size in (*sorted(sizes)[-3:], largest**2, 1 / largest):
            values += [sign * size * factor for sign in (1, -1) for factor in (_GOLDEN + 0.3, _GOLDEN + 0.5)]
    return values


def _edge_of(node: Node) -> tuple[Node | None, tuple[int, ...]]:
    """The argument whose crossing of certain levels flips a sign or ends a domain, and those levels."""
    if isinstance(node, Call) and (node.function in _EDGES or node.function.startswith("arc")):
        return node.argument, _EDGES.get(node.function, (-1, 1))
    if isinstance(node, Power) and not (
        isinstance(node.exponent, Numeral) and node.exponent.value.denominator == 1
    ):
        return node.base, (0,)
    return None, ()


def _crossings(argument: Node, level: int, name: str, point: Point) -> list[float]:
    """Where a parabola through three values of the argument meets the level: exact up to quadratics."""
    try:
        left, middle, right = (
            estimate(argument, point | {name: (x, 0.0)})[0] - level for x in (1.0, 2.0, 3.0)
        )
    except (NoValue, Unsure):
        return []
    curve, slope = (left + right) / 2 - middle, (right - left) / 2
    if abs(curve) <= 1e-13 * (abs(left) + abs(right)):
        roots = [-middle / slope] if slope else []
    else:
        spread = math.sqrt(max(slope * slope - 4 * curve * middle, 0))
        roots = [(-slope + sign * spread) / (2 * curve) for sign in (1, -1)]
    return [2 + root for root in roots if abs(root) < 1e100]
