"""Which root Newton's method leads to, from each start in a square of the complex plane."""

from collections import Counter
from dataclasses import dataclass

from numexam.maths.formula import Formula

_SIDE = 121
_STEPS = 40
_MOST_BASINS = 6


@dataclass(frozen=True)
class Basins:
    """`grid[j][i]` is the index in `roots` that the i-th x and j-th y lead to, or -1 for none of them."""

    roots: tuple[complex, ...]
    grid: list[list[int]]
    reach: float  # x and y run from minus this to this


def basins(f: Formula, derivative: Formula, reach: float) -> Basins:
    """The largest basins of attraction in a square about the origin, in floating point."""
    import numpy as np

    axis = np.linspace(-reach, reach, _SIDE)
    z = axis[None, :] + 1j * axis[:, None] + reach * (1e-4 + 1.3e-4j)  # off the lines of symmetry
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            value = f.sample(z)
            correction = np.where(value == 0, 0, value / derivative.sample(z))
            z = z - correction
        z = np.where(np.abs(correction) < 1e-4 * reach, z, np.nan)
        roots: list[complex] = []
        for near, _ in Counter(np.round(z[np.isfinite(z)] / reach, 4).tolist()).most_common(50):
            if len(roots) < _MOST_BASINS and all(abs(near * reach - root) > 5e-3 * reach for root in roots):
                roots.append(near * reach)
        roots.sort(key=lambda root: np.angle(root + 1e-3j * reach) % (2 * np.pi))
        grid = np.full(z.shape, -1)
        for index, root in enumerate(roots):
            grid[np.abs(z - root) <= 5e-3 * reach] = index
    return Basins(tuple(roots), grid.tolist(), reach)
