"""What a figure shows, in the coordinates of its data. Every number here is finite."""

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Chain = tuple[Point, ...]
Range = tuple[float, float]
Ticks = tuple[tuple[float, str], ...]

# Leaves room to subtract and pad without overflow.
LARGEST = 1e300


@dataclass(frozen=True)
class Trace:
    """Lines, markers or both. `style` and `marker` are names, "auto", or None for none."""

    chains: tuple[Chain, ...]
    reach: Chain  # the points that the axes must take in
    label: str = ""
    style: str | None = "auto"
    marker: str | None = None
    arrow: bool = False


@dataclass(frozen=True)
class Patch:
    """A shaded set. A ring inside another is a hole."""

    rings: tuple[Chain, ...]
    reach: Chain
    label: str = ""
    tone: float = 0.14
    outline: str | None = "thin"
    window: bool = False  # known only inside `reach`, so the axes end there


@dataclass(frozen=True)
class Rule:
    """Lines across the plot where one coordinate is constant, or short strokes on the x axis."""

    axis: Literal["x", "y"]
    positions: tuple[float, ...]
    label: str = ""
    style: str = "dotted"
    short: bool = False


@dataclass(frozen=True)
class Note:
    point: Point
    text: str
    side: str | None = None


Mark = Trace | Patch | Rule | Note


@dataclass(frozen=True)
class Axis:
    label: str = ""
    limits: tuple[float | None, float | None] = (None, None)
    log: bool = False
    ticks: Ticks | None = None


@dataclass(frozen=True)
class Figure:
    marks: tuple[Mark, ...]
    x: Axis = Axis()
    y: Axis = Axis()
    equal: bool = False
    caption: str = ""
