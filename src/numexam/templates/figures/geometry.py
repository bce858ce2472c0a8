"""Cutting chains to the frame, and dropping the points that no printer would show."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import asin, atan2, hypot, pi, remainder, tau
from typing import NamedTuple

from numexam.templates.figures.model import Chain, Point

TOLERANCE = 0.06


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top

    @property
    def ring(self) -> Chain:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)

    @property
    def edges(self) -> tuple[tuple[int, float, int], ...]:
        """The coordinate that each edge bounds, the bound, and the sign of the way in."""
        return (0, self.left, 1), (0, self.right, -1), (1, self.bottom, 1), (1, self.top, -1)


def clip_line(chain: Sequence[Point], box: Box) -> list[Sequence[Point]]:
    """The parts of a polyline inside the box."""
    parts = [chain]
    if not all(map(box.holds, chain)):
        for edge in box.edges:
            parts = [part for whole in parts for part in _inner_parts(whole, *edge)]
    return [part for part in parts if len(part) > 1]


def clip_ring(ring: Sequence[Point], box: Box) -> Sequence[Point]:
    """The part of a polygon inside the box (Sutherland and Hodgman)."""
    if not all(map(box.holds, ring)):
        for edge in box.edges:
            ring = [point for part in _inner_parts([*ring, *ring[:1]], *edge) for point in part]
    return ring


def _inner_parts(chain: Sequence[Point], axis: int, bound: float, sign: int) -> Iterator[list[Point]]:
    part = [point for point in chain[:1] if sign * (point[axis] - bound) >= 0]
    for p, q in pairwise(chain):
        inside = sign * (q[axis] - bound) >= 0
        if inside != bool(part):
            other = p[1 - axis] + (q[1 - axis] - p[1 - axis]) * ((bound - p[axis]) / (q[axis] - p[axis]))
            part.append((other, bound) if axis else (bound, other))
        if inside:
            part.append(q)
        elif part:
            yield part
            part = []
    if part:
        yield part


def simplified(chain: Sequence[Point], tolerance: float = TOLERANCE) -> Chain:
    """Fewer points, within about `tolerance` of all the others, in one pass.

    From the last point kept, each later one narrows the wedge of directions that pass close enough to it. The
    line ends when a point leaves the wedge or turns back.
    """
    if len(chain) < 3:
        return tuple(chain)
    kept = [chain[0]]
    x0, y0 = chain[0]
    heading, low, high, farthest = 0.0, -pi, pi, 0.0
    for previous, (x, y) in pairwise(chain):
        distance = hypot(x - x0, y - y0)
        angle = remainder(atan2(y - y0, x - x0) - heading, tau)
        if farthest and not (low <= angle <= high and distance >= farthest - tolerance):
            kept.append(previous)
            x0, y0 = previous
            distance, farthest = hypot(x - x0, y - y0), 0.0
        if distance > tolerance:
            spread = asin(tolerance / distance)
            if farthest:
                low, high = max(low, angle - spread), min(high, angle + spread)
            else:
                heading, low, high = atan2(y - y0, x - x0), -spread, spread
            farthest = max(farthest, distance)
    return (*kept, chain[-1])


def along(chains: Iterable[Chain], step: float) -> Iterator[Point]:
    """Points on the chains, at most `step` apart."""
    for chain in chains:
        for (x0, y0), (x1, y1) in pairwise(chain):
            count = int(hypot(x1 - x0, y1 - y0) / step) + 1
            for k in range(count):
                yield x0 + (x1 - x0) * k / count, y0 + (y1 - y0) * k / count
