"""The functions with which a template builds a figure.

    << figure(curve(p, 0, 4, label="$p(x)$"), dots(points, label="data"),
              x="$x$", y="$y$", caption="The interpolant through its data.") >>

* A number is anything that `float` takes. A point is a pair or a complex number. What is not finite is left
  out, and breaks a line.
* A function is a formula, a polynomial, a Python callable of a float, or a constant.
* `label` enters a mark in the legend; marks with the same label share one entry and one style. Labels and
  notes are plain text with `$maths$`.
* `style` is solid, dashed, dotted, dashdot, grey, thin, faint or bold. `marker` is dot, circle, square,
  triangle, cross, diamond or plus. Left alone, each mark takes the next unused one in that order.
* `fit=False` keeps a mark from stretching the axes: it is cut off at the frame.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import TYPE_CHECKING, TypeAlias

from numexam.errors import InputError
from numexam.templates.figures import inputs
from numexam.templates.figures.annotation import SIDES
from numexam.templates.figures.inputs import Pair, Place, Real
from numexam.templates.figures.model import Axis, Chain, Figure, Mark, Note, Patch, Point, Rule, Trace
from numexam.templates.figures.styles import MARKERS, PENS

if TYPE_CHECKING:
    from numexam.templates.figures.sampling import Function

__all__ = [
    "area",
    "area_under",
    "arrow",
    "classes",
    "curve",
    "dots",
    "figure",
    "hline",
    "line",
    "note",
    "panels",
    "parametric",
    "piecewise",
    "region",
    "residuals",
    "rug",
    "segments",
    "vline",
]

Marks: TypeAlias = "Mark | Iterable[Marks] | None"


def figure(
    *marks: Marks,
    caption: str = "",
    x: str = "",
    y: str = "",
    x_range: Iterable[Real | None] | None = None,
    y_range: Iterable[Real | None] | None = None,
    x_ticks: Mapping[Real, str] | Iterable[Real] | None = None,
    y_ticks: Mapping[Real, str] | Iterable[Real] | None = None,
    equal: bool = False,
    log_x: bool = False,
    log_y: bool = False,
) -> Figure:
    """A plot of marks, or lists of marks. `none` is skipped, so `dots(...) if ... else none` works.

    `x` and `y` name the axes. A range is `(low, high)`, and an end that is `none` follows the data. Ticks are
    a list of positions, or `{position: text}`. `equal` gives both axes one scale, for geometry and the
    complex plane. A logarithmic axis leaves out what is not positive.
    """
    return Figure(
        tuple(_flattened(marks)),
        Axis(str(x), inputs.limits(x_range), log_x, inputs.ticks(x_ticks)),
        Axis(str(y), inputs.limits(y_range), log_y, inputs.ticks(y_ticks)),
        equal,
        str(caption),
    )


def curve(f: Function, a: Real, b: Real, *, label: str = "", style: str = "auto", fit: bool = True) -> Trace:
    """The graph of f over [a, b], broken at jumps, at poles and where f has no real value."""
    from numexam.templates.figures.sampling import graph

    points, reach = graph(f, inputs.number(a), inputs.number(b))
    return Trace(inputs.chains(points), reach if fit else (), str(label), _style(style))


def piecewise(
    pieces: Iterable[Function], knots: Iterable[Real], *, label: str = "", style: str | None = None
) -> list[Trace]:
    """Piece i between knots i and i + 1. Without a `style` they are black and grey in turn."""
    return [
        curve(f, a, b, label=label if i == 0 else "", style=style or ("solid", "grey")[i % 2])
        for i, (f, (a, b)) in enumerate(_between(pieces, knots))
    ]


def parametric(
    x: Function, y: Function, a: Real = 0, b: Real = 1, *, label: str = "", style: str = "auto"
) -> Trace:
    """The curve (x(t), y(t)) for t in [a, b], such as a Bézier curve."""
    from numexam.templates.figures.sampling import SAMPLES, real_values

    start, end = inputs.number(a), inputs.number(b)
    ts = [start + (end - start) * k / SAMPLES for k in range(SAMPLES + 1)]
    points = zip(real_values(x, ts).tolist(), real_values(y, ts).tolist(), strict=True)
    return _trace(inputs.chains(points), label, style, None, True)


def line(
    points: Iterable[Place],
    *,
    label: str = "",
    style: str = "auto",
    marker: str | bool = False,
    fit: bool = True,
) -> Trace:
    """Straight lines from point to point. `marker` is a name, or `true` for the next unused one."""
    name = "auto" if marker is True else marker or None
    return _trace(inputs.chains(map(inputs.point, points)), label, style, name, fit)


def dots(
    points: Iterable[Place],
    *,
    label: str = "",
    marker: str = "auto",
    text: Iterable[str] | str = (),
    fit: bool = True,
) -> list[Mark]:
    """A marker at each point. `text` is a list of notes, or one in which `#` counts from 0: `"$P_{#}$"`."""
    places = [inputs.point(place) for place in points]
    texts = [text.replace("#", str(i)) for i in range(len(places))] if isinstance(text, str) else text
    notes = [Note(at, str(words)) for at, words in zip(places, texts, strict=False) if inputs.drawable(at)]
    return [_trace(inputs.chains(places), label, None, marker, fit), *notes]


def segments(
    pairs: Iterable[Iterable[Place]], *, label: str = "", style: str = "thin", fit: bool = True
) -> Trace:
    """Separate lines in one style, such as tangents. Each is a pair of points, or a longer list."""
    runs = tuple(run for pair in pairs for run in inputs.chains(map(inputs.point, pair)))
    return _trace(runs, label, style, None, fit)


def residuals(points: Iterable[Place], f: Function, *, label: str = "", style: str = "thin") -> Trace:
    """A vertical line from each point to the graph of f."""
    from numexam.templates.figures.sampling import real_values

    places = [inputs.point(place) for place in points]
    fitted = real_values(f, [x for x, _ in places]).tolist()
    pairs = [(place, (place[0], y)) for place, y in zip(places, fitted, strict=True)]
    return segments(pairs, label=label, style=style)


def arrow(start: Place, end: Place, *, label: str = "", style: str = "thin", fit: bool = True) -> Trace:
    """A line with a head at `end`."""
    runs = inputs.chains(map(inputs.point, (start, end)))
    return Trace(runs, _points(runs) if fit else (), str(label), _style(style), arrow=True)


def area(points: Iterable[Place], *, label: str = "", dark: bool = False) -> Patch:
    """A shaded polygon with a thin outline."""
    ring = tuple(filter(inputs.drawable, map(inputs.point, points)))
    return Patch((ring,), _points((ring,)), str(label), 0.28 if dark else 0.12)


def area_under(f: Function, a: Real, b: Real, *, label: str = "", dark: bool = False) -> Patch:
    """The area between the graph of f and the x axis over [a, b]."""
    from numexam.templates.figures.sampling import graph

    points, reach = graph(f, inputs.number(a), inputs.number(b), 61)
    rings = tuple(((run[0][0], 0.0), *run, (run[-1][0], 0.0)) for run in inputs.chains(points))
    return Patch(
        rings, (*reach, *((x, 0.0) for x, _ in reach[:1] + reach[-1:])), str(label), 0.28 if dark else 0.12
    )


def panels(pieces: Iterable[Function], knots: Iterable[Real], *, label: str = "") -> list[Patch]:
    """The area under piece i between knots i and i + 1: a rule's constants, chords or parabolas."""
    return [area_under(f, a, b, label=label) for f, (a, b) in _between(pieces, knots)]


def vline(x: Real | Iterable[Real], *, label: str = "", style: str = "dotted") -> Rule:
    """A vertical line across the plot at x, or at each of several."""
    return Rule("x", inputs.numbers(x), str(label), inputs.choice(style, PENS, "style"))


def hline(y: Real | Iterable[Real], *, label: str = "", style: str = "dotted") -> Rule:
    """A horizontal line across the plot at y, or at each of several."""
    return Rule("y", inputs.numbers(y), str(label), inputs.choice(style, PENS, "style"))


def rug(xs: Iterable[Real], *, label: str = "") -> Rule:
    """A short stroke on the lower edge at each x, to show a grid."""
    return Rule("x", inputs.numbers(xs), str(label), "solid", short=True)


def note(point: Place, text: str, *, side: str | None = None) -> Note | None:
    """Text beside a point, where it covers least, or on `side`: above, below, left, right or centre."""
    at = inputs.point(point)
    return Note(at, str(text), side and inputs.choice(side, SIDES, "side")) if inputs.drawable(at) else None


def region(f: Function, x_range: Pair, y_range: Pair, *, label: str = "", style: str | None = None) -> Patch:
    """Shade where |f(x + iy)| <= 1: a stability region. With a `style`, draw only its boundary."""
    from numexam.templates.figures.sampling import unit_region

    xs, ys = inputs.window(x_range), inputs.window(y_range)
    outline = inputs.choice(style or "solid", PENS, "style")
    corners = tuple(zip(xs, ys, strict=True))
    return Patch(unit_region(f, xs, ys), corners, str(label), 0 if style else 0.16, outline, window=True)


def classes(
    grid: Sequence[Sequence[int]], x_range: Pair, y_range: Pair, labels: Sequence[str] = ()
) -> list[Patch]:
    """Shade class k = 0, 1, ... in its own grey, named `labels[k]`: Newton's basins.

    `grid[j][i]` is the class at the i-th x and j-th y of equal steps from low to high, ends included. About
    120 a side prints well. Negative cells stay blank.
    """
    from numexam.templates.figures.sampling import class_regions

    xs, ys = inputs.window(x_range), inputs.window(y_range)
    found = class_regions(grid, xs, ys)
    names = dict(enumerate(map(str, labels)))
    last = max([1, *found, *names])
    corners = tuple(zip(xs, ys, strict=True))
    return [
        Patch(rings, corners, names.get(k, ""), 0.07 + min(0.5, 0.2 * last) * k / last, None, window=True)
        for k, rings in found.items()
    ]


def _flattened(marks: Iterable[Marks]) -> Iterator[Mark]:
    for mark in marks:
        if isinstance(mark, Mark):
            yield mark
        elif isinstance(mark, Iterable) and not isinstance(mark, str):
            yield from _flattened(mark)
        elif mark is not None:
            raise InputError(f"A figure takes marks such as curve(...) or dots(...), not {mark!r}.")


def _between(pieces: Iterable[Function], knots: Iterable[Real]) -> Iterator[tuple[Function, Point]]:
    functions, intervals = list(pieces), list(pairwise(map(inputs.number, knots)))
    if len(functions) != len(intervals):
        raise InputError(f"A figure with {len(functions)} pieces needs {len(functions) + 1} knots.")
    return zip(functions, intervals, strict=True)


def _style(name: str) -> str:
    return inputs.choice(name, ("auto", *PENS), "style")


def _points(runs: tuple[Chain, ...]) -> Chain:
    return tuple(chain.from_iterable(runs))


def _trace(runs: tuple[Chain, ...], label: str, style: str | None, marker: str | None, fit: bool) -> Trace:
    marker = marker and inputs.choice(marker, ("auto", *MARKERS), "marker")
    return Trace(runs, _points(runs) if fit else (), str(label), style and _style(style), marker)
