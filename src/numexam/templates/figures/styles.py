"""Line styles and markers, told apart by shape so that they survive a photocopier."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle
from math import cos, pi, sin

from numexam.templates.figures.drawing import Path, Pen
from numexam.templates.figures.model import Chain, Mark, Point, Trace

PENS = {
    "solid": Pen(1.0),
    "dashed": Pen(0.9, (4, 3)),
    "dotted": Pen(1.0, (0.1, 2.3)),
    "dashdot": Pen(0.9, (6, 2.6, 0.1, 2.6)),
    "grey": Pen(1.8, tone=0.38),
    "thin": Pen(0.5),
    "faint": Pen(0.5, tone=0.42),
    "bold": Pen(1.7),
}


def _polygon(corners: int, radius: float, turn: float = 0) -> Chain:
    angles = (2 * pi * k / corners + turn for k in range(corners))
    return tuple((radius * sin(angle), radius * cos(angle)) for angle in angles)


# The outline about the origin, and the fill tone.
MARKERS: dict[str, tuple[tuple[Chain, ...], float | None]] = {
    "dot": ((_polygon(14, 1.8),), 1),
    "circle": ((_polygon(16, 2.3),), 0),
    "square": ((_polygon(4, 2.5, pi / 4),), 1),
    "triangle": ((_polygon(3, 3.0),), 0),
    "cross": ((((-2.3, -2.3), (2.3, 2.3)), ((-2.3, 2.3), (2.3, -2.3))), None),
    "diamond": ((_polygon(4, 2.9),), 0),
    "plus": ((((-3, 0), (3, 0)), ((0, -3), (0, 3))), None),
}


def stamp(marker: str, points: Iterable[Point], size: float = 1) -> list[Path]:
    """One path a point: under the even-odd rule, two that overlap in one path would cancel."""
    outline, fill = MARKERS[marker]
    pen = Pen(0.7 * size)
    return [
        Path(tuple(tuple((x + size * u, y + size * v) for u, v in chain) for chain in outline), pen, fill)
        for x, y in points
    ]


def assign_styles(marks: Sequence[Mark]) -> list[Mark]:
    """Replace each "auto" by the next style or marker that no mark asks for by name.

    Marks with the same label get the same one, as they share an entry in the legend.
    """
    traces = [mark for mark in marks if isinstance(mark, Trace)]
    styles = _Supply(PENS, {trace.style for trace in traces})
    markers = _Supply(MARKERS, {trace.marker for trace in traces})
    return [
        replace(mark, style=styles.pick(mark.style, mark.label), marker=markers.pick(mark.marker, mark.label))
        if isinstance(mark, Trace)
        else mark
        for mark in marks
    ]


class _Supply:
    def __init__(self, names: Iterable[str], taken: set[str | None]) -> None:
        self.free = cycle(sorted(names, key=taken.__contains__))
        self.by_label: dict[str, str] = {}

    def pick(self, wish: str | None, label: str) -> str | None:
        if wish != "auto":
            return wish
        if not label or label not in self.by_label:
            self.by_label[label] = next(self.free)
        return self.by_label[label]
