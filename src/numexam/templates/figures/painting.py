"""Marks as paths inside the frame, whose lower left corner is the origin."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import hypot

from numexam.templates.figures.drawing import Path
from numexam.templates.figures.geometry import TOLERANCE, Box, clip_line, clip_ring, simplified
from numexam.templates.figures.inputs import chains
from numexam.templates.figures.model import Chain, Patch, Point, Rule, Trace
from numexam.templates.figures.scales import Scale
from numexam.templates.figures.styles import PENS, stamp

# With more markers than this in one mark, they are drawn smaller.
CROWD = 30


@dataclass(frozen=True)
class Plot:
    x: Scale
    y: Scale

    @property
    def frame(self) -> Box:
        return Box(0, 0, self.x.length, self.y.length)

    @property
    def inside(self) -> Box:
        """The frame, with room for the rounding of a point that lies on it."""
        return self.frame.grown(1e-6)

    def place(self, points: Sequence[Point]) -> list[Point]:
        xs, ys = self.x.positions([x for x, _ in points]), self.y.positions([y for _, y in points])
        return list(zip(xs, ys, strict=True))

    def lines(self, runs: Iterable[Chain]) -> tuple[Chain, ...]:
        return tuple(simplified(part) for run in runs for part in clip_line(self.place(run), self.inside))

    def stroke(self, trace: Trace) -> list[Path]:
        if not trace.style:
            return []
        runs = trace.chains
        if self.x.log or self.y.log:
            runs = tuple(part for run in runs for part in chains(map(self._on_scale, run)))
        lines = self.lines(runs)
        heads = [head for line in lines if trace.arrow for head in arrow_head(line[-2], line[-1])]
        return [Path(lines, PENS[trace.style]), *heads]

    def markers(self, trace: Trace) -> list[Path]:
        if not trace.marker:
            return []
        points = [at for run in trace.chains for at in self.place(run) if self.inside.holds(at)]
        distinct = dict.fromkeys((round(x, 1), round(y, 1)) for x, y in points)
        return stamp(trace.marker, distinct, 0.6 if len(points) > CROWD else 1)

    def shade(self, patch: Patch) -> list[Path]:
        if not patch.tone:
            return []
        # An edge with no line on it hides a coarser path, and the basins' edges are long.
        tolerance = TOLERANCE if patch.outline else 4 * TOLERANCE
        rings = (simplified(clip_ring(self.place(ring), self.inside), tolerance) for ring in patch.rings)
        return [Path(tuple(ring for ring in rings if len(ring) > 2), None, patch.tone)]

    def outline(self, patch: Patch) -> list[Path]:
        if not patch.outline:
            return []
        # Where a window cuts a region off, its edge is no boundary.
        box = Box(*(c for at in self.place(patch.reach) for c in at)).grown(-0.01) if patch.window else None
        rings = [self.place((*ring, *ring[:1])) for ring in patch.rings]
        parts = [part for ring in rings for part in (clip_line(ring, box) if box else [ring])]
        lines = tuple(simplified(line) for part in parts for line in clip_line(part, self.inside))
        return [Path(lines, PENS[patch.outline])]

    def rule(self, rule: Rule) -> list[Path]:
        if rule.axis == "x":
            top = 6 if rule.short else self.y.length
            lines = [((x, 0.0), (x, top)) for x in self.x.positions(rule.positions)]
        else:
            lines = [((0.0, y), (self.x.length, y)) for y in self.y.positions(rule.positions)]
        return [Path(tuple(line for line in lines if self.inside.holds(line[0])), PENS[rule.style])]

    def _on_scale(self, point: Point) -> Point:
        lost = (self.x.log and point[0] <= 0) or (self.y.log and point[1] <= 0)
        return (float("nan"), 0) if lost else point


def arrow_head(start: Point, tip: Point) -> list[Path]:
    length = hypot(tip[0] - start[0], tip[1] - start[1])
    if length < 1:
        return []
    u, v = (tip[0] - start[0]) / length, (tip[1] - start[1]) / length
    corners = ((0, 0), (6, 2), (4.8, 0), (6, -2))
    ring = tuple((tip[0] - back * u - side * v, tip[1] - back * v + side * u) for back, side in corners)
    return [Path((ring,), PENS["thin"], 1)]
