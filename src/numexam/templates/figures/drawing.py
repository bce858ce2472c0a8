"""A laid-out figure: paths and labels in points (1/72 inch), from the lower left corner."""

from dataclasses import dataclass
from typing import Literal

from numexam.templates.figures.model import Chain

FONT_SIZE = 9.0
# How far a baseline lies below the middle of a line of digits.
HALF_HEIGHT = 0.33 * FONT_SIZE

Anchor = Literal["start", "middle", "end"]
# How much of a label lies to the left of its x.
ANCHOR_SHARES: dict[Anchor, float] = {"start": 0, "middle": 0.5, "end": 1}


@dataclass(frozen=True)
class Pen:
    """Tones run from 0, the paper, to 1, the ink of the text. Ends and corners are round."""

    width: float
    dashes: tuple[float, ...] = ()
    tone: float = 1.0


@dataclass(frozen=True)
class Path:
    """Stroked if it has a pen; closed and filled by the even-odd rule if it has a fill tone."""

    chains: tuple[Chain, ...]
    pen: Pen | None
    fill: float | None = None


@dataclass(frozen=True)
class Label:
    x: float
    baseline: float
    markup: str
    anchor: Anchor = "start"


@dataclass(frozen=True)
class Drawing:
    """Paths are painted in order, and the labels over them."""

    width: float
    height: float
    paths: tuple[Path, ...]
    labels: tuple[Label, ...]
