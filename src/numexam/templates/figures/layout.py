"""From a figure to a drawing: scales, frame, marks, notes and legend."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import inf

from numexam.templates.figures.annotation import place_notes
from numexam.templates.figures.drawing import ANCHOR_SHARES, FONT_SIZE, HALF_HEIGHT, Drawing, Label, Path, Pen
from numexam.templates.figures.legend import ROW, draw_legend, legend_entries, legend_width
from numexam.templates.figures.lettering import text_width
from numexam.templates.figures.model import Axis, Figure, Mark, Note, Patch, Rule, Trace
from numexam.templates.figures.painting import Plot
from numexam.templates.figures.scales import PADDING, Scale, choose_ticks, fit_scale
from numexam.templates.figures.styles import assign_styles

# In points. With its legend a figure fits the text width of an A4 or letter page.
WIDTH, HEIGHT = 240.0, 135.0
EQUAL_HEIGHT = 170.0
SHORTEST = 90.0
WIDEST = 420.0
TICK = 3.0

FRAME = Pen(0.5, tone=0.7)
ZERO = Pen(0.4, tone=0.45)


@lru_cache(maxsize=32)
def lay_out(figure: Figure) -> Drawing:
    marks = assign_styles(figure.marks)
    plot = _fit(figure)
    frame, lettering = _axes(figure, plot)
    paths = _paint(plot, marks, frame)
    notes = [replace(m, point=plot.place([m.point])[0]) for m in marks if isinstance(m, Note) and m.text]
    labels = place_notes([note for note in notes if plot.inside.holds(note.point)], paths, plot.frame)
    labels += lettering

    entries = legend_entries(marks)
    left, bottom, right, _ = _bounds([frame], labels)
    beside = plot.x.length + 12
    if beside - left + legend_width(entries) <= WIDEST and len(entries) <= plot.y.length / ROW:
        samples, names = draw_legend(entries, beside, plot.y.length)
    else:
        samples, names = draw_legend(entries, max(left, min(0, right - legend_width(entries))), bottom - 3)
    return _cropped(paths + samples, labels + names)


def _values(figure: Figure, index: int) -> list[float]:
    """What one axis must take in: for y, only the data within the limits of x."""
    low, high = figure.x.limits
    low, high = sorted((-inf if low is None else low, inf if high is None else high))
    values: list[float] = []
    for mark in figure.marks:
        if isinstance(mark, Rule):
            values += mark.positions if mark.axis == "xy"[index] else ()
        elif not isinstance(mark, Note):
            seen = [point for point in mark.reach if low <= point[0] <= high] if index else []
            values += [point[index] for point in (seen if len(seen) > 1 else mark.reach)]
    return values


def _fit(figure: Figure) -> Plot:
    windows = [mark for mark in figure.marks if isinstance(mark, Patch) and mark.window]
    for_notes = 3 if figure.equal else 2  # equal scales can make an axis short
    padding = 0 if windows else PADDING * (for_notes if any(isinstance(m, Note) for m in figure.marks) else 1)
    shown = replace(figure, marks=tuple(windows)) if windows else figure
    x = fit_scale(figure.x, _values(shown, 0), WIDTH, padding * 2 / 3)
    y = fit_scale(figure.y, _values(shown, 1), HEIGHT, padding)
    if figure.equal:
        unit = min(WIDTH / (x.high - x.low), EQUAL_HEIGHT / (y.high - y.low))
        x, y = x.at_unit(unit, SHORTEST), y.at_unit(unit, SHORTEST)
    return Plot(x, y)


def _paint(plot: Plot, marks: Sequence[Mark], frame: Path) -> list[Path]:
    """Shades lie under all lines, and lines under all markers, whatever their order in the template."""
    patches = [mark for mark in marks if isinstance(mark, Patch)]
    traces = [mark for mark in marks if isinstance(mark, Trace)]
    zero_lines = [replace(path, pen=ZERO) for axis in ("x", "y") for path in plot.rule(Rule(axis, (0,)))]
    layers = [
        *map(plot.shade, patches),
        [*zero_lines, frame],
        *map(plot.outline, patches),
        *(plot.rule(mark) for mark in marks if isinstance(mark, Rule)),
        *sorted(
            map(plot.stroke, traces), key=lambda paths: [path.pen and path.pen.tone for path in paths[:1]]
        ),
        *map(plot.markers, traces),
    ]
    return [path for layer in layers for path in layer if path.chains]


def _ticks(figure: Figure, axis: Axis, scale: Scale, index: int) -> list[tuple[float, str]]:
    ticks = axis.ticks
    if ticks is None:
        places = {p[index] for m in figure.marks if isinstance(m, Trace) for run in m.chains for p in run}
        counts = index == 0 and len(places) > 2 and all(place % 1 == 0 for place in places)
        ticks = choose_ticks(scale, horizontal=index == 0, whole=counts and scale.high - scale.low > 2)
    placed = zip(scale.positions([at for at, _ in ticks]), (text for _, text in ticks), strict=True)
    return [(at, text) for at, text in placed if -0.01 <= at <= scale.length + 0.01]


def _axes(figure: Figure, plot: Plot) -> tuple[Path, list[Label]]:
    across, up = _ticks(figure, figure.x, plot.x, 0), _ticks(figure, figure.y, plot.y, 1)
    strokes = [((x, 0.0), (x, -TICK)) for x, _ in across] + [((0.0, y), (-TICK, y)) for y, _ in up]
    below = -TICK - FONT_SIZE - 1
    labels = [
        *(Label(x, below, text, "middle") for x, text in across),
        *(Label(-TICK - 2.5, y - HALF_HEIGHT, text, "end") for y, text in up),
        Label(plot.x.length / 2, below - FONT_SIZE - 3, figure.x.label, "middle"),
        # Upright above its axis, the name reads without turning the page.
        Label(-min(text_width(figure.y.label) / 2, 14), plot.y.length + 7, figure.y.label),
    ]
    return Path((plot.frame.ring, *strokes), FRAME), [label for label in labels if label.markup]


def _bounds(paths: Sequence[Path], labels: Sequence[Label]) -> tuple[float, float, float, float]:
    corners = [point for path in paths for chain in path.chains for point in chain]
    for label in labels:
        width = text_width(label.markup)
        left = label.x - width * ANCHOR_SHARES[label.anchor]
        corners += [
            (left, label.baseline - 0.3 * FONT_SIZE),
            (left + width, label.baseline + 0.9 * FONT_SIZE),
        ]
    xs, ys = zip(*corners, strict=True)
    return min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1


def _cropped(paths: Sequence[Path], labels: Sequence[Label]) -> Drawing:
    left, bottom, right, top = _bounds(paths, labels)
    moved = (
        Path(tuple(tuple([(x - left, y - bottom) for x, y in chain]) for chain in p.chains), p.pen, p.fill)
        for p in paths
    )
    shifted = (Label(label.x - left, label.baseline - bottom, label.markup, label.anchor) for label in labels)
    return Drawing(right - left, top - bottom, tuple(moved), tuple(shifted))
