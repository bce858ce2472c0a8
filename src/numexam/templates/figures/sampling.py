"""From functions and grids to chains of points."""

from collections.abc import Callable, Sequence
from math import nan
from typing import Protocol, SupportsComplex, SupportsFloat, cast, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from numexam.templates.figures.model import LARGEST, Chain, Point, Range

Floats = NDArray[np.float64]
Numbers = NDArray[np.float64 | np.complex128]

SAMPLES = 241
MOST_BREAKS = 24
REGION_SAMPLES = 91


@runtime_checkable
class Sampled(Protocol):
    def sample(self, xs: Numbers, /) -> Numbers: ...


Function = Sampled | Callable[..., SupportsFloat | SupportsComplex] | SupportsFloat


def evaluate(f: Function, xs: Numbers) -> NDArray[np.complex128]:
    """The values of f, nan where it has none. A number stands for a constant function."""
    with np.errstate(all="ignore"):
        if isinstance(f, Sampled):
            return np.broadcast_to(np.asarray(f.sample(xs), dtype=complex), xs.shape)
        if callable(f):
            return np.array([_value(f, x) for x in xs.tolist()], dtype=complex)
        return np.full(xs.shape, float(f), dtype=complex)


def _value(f: Callable[..., SupportsFloat | SupportsComplex], x: complex) -> complex:
    try:
        return complex(f(x))
    except (ArithmeticError, ValueError):
        return nan


def real_values(f: Function, xs: Sequence[float] | Floats) -> Floats:
    values = evaluate(f, np.asarray(xs, dtype=float))
    real = (abs(values.real) <= LARGEST) & (abs(values.imag) <= 1e-12 * abs(values.real))
    return np.where(real, values.real, nan)


def graph(f: Function, a: float, b: float, count: int = SAMPLES) -> tuple[list[Point], Chain]:
    """Points on the graph, with a nan at each jump, pole and gap; and the points worth showing."""
    xs = np.linspace(min(a, b), max(a, b), count)
    ys = real_values(f, xs)
    points = list(zip(xs.tolist(), ys.tolist(), strict=True))
    defined = ys[~np.isnan(ys)]
    if not defined.size:
        return [], ()
    low, high = float(defined.min()), float(defined.max())
    near_pole = False
    for i in reversed(_suspects(ys, high - low)):
        if sides := _break_between(f, points[i], points[i + 1]):
            points[i + 1 : i + 1] = [sides[0], (sides[0][0], nan), sides[1]]
            near_pole |= any(abs(y) > 10 * max(abs(low), abs(high)) for _, y in sides)
    if near_pole:
        low, high = np.quantile(defined, [0.06, 0.94], method="nearest").tolist()
    shown = [point for point in points if low <= point[1] <= high]
    return points, ((a, shown[0][1]), *shown, (b, shown[-1][1]))


def _steps(ys: Floats) -> Floats:
    """How far each value lies from the next: infinitely far at the edge of a gap, not at all inside one."""
    steps = np.nan_to_num(abs(np.diff(ys)), nan=0.0)
    steps[np.isnan(ys[:-1]) != np.isnan(ys[1:])] = np.inf
    return steps


def _suspects(ys: Floats, height: float) -> list[int]:
    """The intervals where the graph may break: each step that stands out, and its two neighbours."""
    steps = _steps(ys)
    padded = np.pad(steps, 2, mode="reflect")
    peaks = np.flatnonzero((steps > height / 200) & (steps > 1.5 * (padded[:-4] / 2 + padded[4:] / 2)))
    peaks = peaks[np.argsort(-steps[peaks])[:MOST_BREAKS]]
    return sorted({j for i in peaks.tolist() for j in (i - 1, i, i + 1) if 0 <= j < len(steps)})


def _break_between(f: Function, left: Point, right: Point) -> tuple[Point, Point] | None:
    """Zoom in on the largest step. That of a continuous function dwindles; that of a break does not."""
    first = abs(right[1] - left[1])
    start, end = left[0], right[0]
    for _ in range(6):
        xs = np.linspace(start, end, 33)
        ys = real_values(f, xs)
        steps = _steps(ys)
        i = int(steps.argmax())
        if steps[i] == 0 or steps[i] < first / 3:
            return None
        left, right = (float(xs[i]), float(ys[i])), (float(xs[i + 1]), float(ys[i + 1]))
        # A pole of even order may lie beside the largest step.
        start, end = xs[max(i - 1, 0)], xs[min(i + 2, len(steps))]
    return left, right


def unit_region(f: Function, x_range: Range, y_range: Range) -> tuple[Chain, ...]:
    """The rings around the set where |f(x + iy)| <= 1."""
    zs = np.linspace(*x_range, REGION_SAMPLES) + 1j * np.linspace(*y_range, REGION_SAMPLES)[:, None]
    size = np.nan_to_num(abs(evaluate(f, zs.ravel())), nan=9.0).reshape(zs.shape)
    return _rings(size.clip(max=9), 1, x_range, y_range)


def class_regions(
    grid: Sequence[Sequence[int]], x_range: Range, y_range: Range
) -> dict[int, tuple[Chain, ...]]:
    """The rings around the cells of each class from 0 up."""
    cells = np.asarray(grid, dtype=int)
    if not cells.size:
        return {}
    cells = cells.repeat(2 if cells.shape[0] == 1 else 1, 0).repeat(2 if cells.shape[1] == 1 else 1, 1)
    found = [k for k in np.unique(cells).tolist() if k >= 0]
    return {k: _rings(_softened((cells != k).astype(float)), 0.5, x_range, y_range) for k in found}


def _softened(mask: Floats) -> Floats:
    """Round off the staircase of a boundary. A cell outweighs its neighbours, so none changes sides."""
    padded = np.pad(mask, 1, mode="edge")
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return 0.46 * mask + 0.06 * (rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:])


def _rings(heights: Floats, level: float, x_range: Range, y_range: Range) -> tuple[Chain, ...]:
    from contourpy import contour_generator

    xs, ys = np.linspace(*x_range, heights.shape[1]), np.linspace(*y_range, heights.shape[0])
    filled = contour_generator(xs, ys, heights, fill_type="ChunkCombinedOffset").filled(-1, level)
    (points,), (offsets,) = cast(tuple[list[Floats | None], list[NDArray[np.uint32]]], filled)
    if points is None:
        return ()
    return tuple(tuple((x, y) for x, y in ring.tolist()) for ring in np.split(points, offsets[1:-1]))
