"""Where Newton's method leads in the complex plane."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from numexam.maths.arithmetic import floating, mp
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import IMAGINARY_UNIT, PI, Num, Scalar
from numexam.solvers.newton import newton_limit

_SIDE = 121
_STEPS = 40
_MOST_BASINS = 6


@dataclass(frozen=True)
class Basins:
    """`grid[j][i]` is the index in `roots` that the i-th x and j-th y lead to, or -1 for none of them."""

    roots: tuple[complex, ...]
    grid: list[list[int]]
    reach: float  # x and y run from minus this to this


def exact_limit(f: Formula, derivative: Formula, start: Scalar) -> Num | None:
    """The root that the iterates settle on, in closed form if it has a simple one.

    >>> f = Formula("z^2 + z + 1")
    >>> exact_limit(f, f.diff("z"), IMAGINARY_UNIT) == (Num(-3).sqrt() - 1) / 2
    True
    """
    if (root := newton_limit(f, derivative, start)) is None:
        return None
    size = abs(complex(root))
    real, imaginary = (next(_closed_forms(part, size), None) for part in (root.real, root.imag))
    if real is not None and imaginary is not None:
        guess = real + imaginary * IMAGINARY_UNIT if imaginary else real
        try:
            if not f(guess):
                return guess
        except Undefined:
            pass
    noise = size * 1e-25
    parts = [part.value if abs(float(part)) > noise else 0 for part in (root.real, root.imag)]
    return Num.approximately(mp.mpc(*map(floating, parts)))


def _closed_forms(value: Num, size: float) -> Iterator[Num]:
    """Guesses, the simplest first: a fraction, a root of one, a multiple of pi, a surd, its root."""
    if abs(float(value)) <= size * 1e-11:
        yield Num(0)
    sign = 1 if value > 0 else -1
    for degree in (1, 2, 3, 4, 6):
        if power := _fraction_near(abs(value) ** degree):
            yield sign * (power if degree == 1 else power ** Fraction(1, degree))
    if multiple := _fraction_near(value / PI):
        yield multiple * PI
    if surd := _surd_near(value):
        yield surd
    if square := _surd_near(value**2):
        yield sign * square.sqrt()


def _surd_near(value: Num) -> Num | None:
    """The root of a quadratic with small whole coefficients."""
    if not 1e-6 < abs(float(value)) < 1e6:
        return None
    a, b, c = [0, 0, 0, *(mp.findpoly(floating(value.value), 2, maxcoeff=1000, tol=1e-22) or ())][-3:]
    if not a:
        return None
    middle = Num(Fraction(-b, 2 * a))
    return middle + (1 if value > middle else -1) * (middle**2 - Fraction(c, a)).sqrt()


def _fraction_near(value: Num) -> Num | None:
    near = value.fraction.limit_denominator(1000)
    return Num(near) if abs(near - value.fraction) * 10**11 < min(abs(near), 1) else None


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
