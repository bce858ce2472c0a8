"""The limits and ticks of an axis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count
from math import ceil, floor, log10

from numexam.templates.figures.drawing import FONT_SIZE
from numexam.templates.figures.lettering import text_width
from numexam.templates.figures.model import Axis, Ticks

PADDING = 0.06
# Below this share of its size, a variation is rounding noise and the data is drawn as constant.
NOISE = 1e-12
FAR = 1e9


@dataclass(frozen=True)
class Scale:
    """Maps data to points from the start of an axis. On a logarithmic one `low` and `high` are exponents."""

    low: float
    high: float
    length: float
    log: bool = False

    def positions(self, values: Sequence[float]) -> list[float]:
        if self.log:
            values = [log10(value) if value > 0 else -FAR for value in values]
        low, factor = self.low, self.length / (self.high - self.low)
        places = [(value - low) * factor for value in values]
        if places and (min(places) < -FAR or max(places) > FAR):
            return [max(-FAR, min(FAR, place)) for place in places]
        return places

    def at_unit(self, unit: float, shortest: float) -> "Scale":
        """With `unit` points a unit, and widened about its middle if it would be too short."""
        length = unit * (self.high - self.low)
        extra = max(0, shortest - length) / unit / 2
        return replace(self, low=self.low - extra, high=self.high + extra, length=max(length, shortest))


def fit_scale(axis: Axis, values: Sequence[float], length: float, padding: float = PADDING) -> Scale:
    """A scale with the limits that the axis sets, and otherwise with room for the values."""
    start, end = axis.limits
    if axis.log:
        values = [log10(value) for value in values if value > 0]
        start, end = (log10(limit) if limit and limit > 0 else None for limit in axis.limits)
    if start is not None and end is not None:
        start, end = sorted((start, end))
    low = min([*values, *([] if end is None else [end])], default=0) if start is None else start
    high = max([*values, low]) if end is None else end
    size = max(abs(low), abs(high))
    if high - low <= max(NOISE * size, 1e-290):
        half = 1 if axis.log or size < 1e-280 else size / 2
        return Scale(low - half, high + half, length, axis.log)
    margin = padding * (high - low)
    return Scale(low - margin * (start is None), high + margin * (end is None), length, axis.log)


def choose_ticks(scale: Scale, horizontal: bool, whole: bool = False) -> Ticks:
    """The finest round values whose labels stay well apart. `whole` keeps to integers, for counts."""
    for ticks, gap in _log_candidates(scale) if scale.log else _candidates(scale, whole):
        widest = max((text_width(text) for _, text in ticks), default=0)
        if gap >= (max(26, widest + 12) if horizontal else 2 * FONT_SIZE):
            return ticks
    raise AssertionError("the candidates never end")


def _steps(smallest: float) -> Iterator[Decimal]:
    steps = (Decimal(digit).scaleb(power) for power in count(floor(log10(smallest))) for digit in (1, 2, 5))
    return (step for step in steps if float(step) >= smallest)


def _multiples(step: float, low: float, high: float) -> range:
    return range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)


def _candidates(scale: Scale, whole: bool) -> Iterator[tuple[Ticks, float]]:
    span = scale.high - scale.low
    plain = 1e-3 <= max(abs(scale.low), abs(scale.high)) < 1e6
    for step in _steps(max(span * 2 * FONT_SIZE / scale.length, 1 if whole else 0)):
        values = [k * step for k in _multiples(float(step), scale.low, scale.high)]
        ticks = tuple((float(value), f"${value:f}$" if plain else _scientific(value)) for value in values)
        yield tuple((at, text if at else "$0$") for at, text in ticks), float(step) / span * scale.length


def _log_candidates(scale: Scale) -> Iterator[tuple[Ticks, float]]:
    span = scale.high - scale.low
    if span < 1:
        for ticks, gap in _candidates(Scale(10**scale.low, 10**scale.high, scale.length), False):
            yield ticks, gap / 10 ** (span / 2)
    if span < 2.5:
        rounds = (
            Decimal(d).scaleb(p) for p in range(floor(scale.low), ceil(scale.high) + 1) for d in (1, 2, 5)
        )
        values = [value for value in rounds if scale.low <= value.log10() <= scale.high]
        plain = scale.low > -4 and scale.high < 5
        ticks = tuple((float(value), f"${value:f}$" if plain else _scientific(value)) for value in values)
        yield ticks, log10(2) / span * scale.length
    for step in map(int, _steps(1)):
        powers = [k * step for k in _multiples(step, max(scale.low, -307), min(scale.high, 307))]
        yield tuple((10.0**power, f"$10^{{{power}}}$") for power in powers), step / span * scale.length


def _scientific(value: Decimal) -> str:
    power = value.adjusted()
    factor = f"{value.scaleb(-power).normalize():f}"
    return "$" + {"1": "", "-1": "-"}.get(factor, factor + r"{\cdot}") + f"10^{{{power}}}$"
