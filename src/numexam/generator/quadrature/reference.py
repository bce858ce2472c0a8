"""The true integral, which a rule's result is compared with and must not be confused with."""

from functools import cache

import numpy as np

from numexam.grader.parts import BREAKDOWNS
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.sampling import Samples
from numexam.solvers.integrals import integral


def true_integral(f: Formula, a: Num, b: Num) -> Num | None:
    """In closed form if there is one. None if it diverges or is out of reach: a rule applies all the same."""
    try:
        return integral(f, a, b)
    except BREAKDOWNS:
        return None


def quick_integral(f: Formula, a: Num, b: Num) -> Num | None:
    """To twelve digits. Floats do that for a smooth f in a fraction of the time, and every draw needs it."""
    with np.errstate(all="ignore"):
        coarse, fine = (_gauss(f, float(a), float(b), panels) for panels in (32, 53))
        if (np.abs(coarse - fine) < 1e-14 * np.abs(fine)).all():
            return Num(f"{fine[0]:.11e}")
    return true_integral(f, a, b)


@cache
def _legendre() -> tuple[Samples, Samples]:
    return np.polynomial.legendre.leggauss(20)


def _gauss(f: Formula, a: float, b: float, panels: int) -> Samples:
    """The integrals of f and of its square, in which the two sides of a pole cannot cancel."""
    (nodes, weights), half = _legendre(), (b - a) / (2 * panels)
    values = f.sample(a + half * (2 * np.arange(panels)[:, None] + 1 + nodes))
    return np.array([half * (power * weights).sum() for power in (values, values**2)])
