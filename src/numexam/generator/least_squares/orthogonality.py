"""The defining property of a continuous fit: its error is orthogonal to every polynomial of its degree."""

import numpy as np

from numexam.generator.verification import agrees
from numexam.maths.formula import Formula
from numexam.maths.number import total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import Mapping, as_polynomial, limits, weighted_mean
from numexam.solvers.integrals import integral
from numexam.solvers.orthogonal_polynomials import Family

_NODES = 4096
_ROUGH_AGREEMENT = 1e-6  # what the midpoint rule reaches with kinks in the function


def is_orthogonal(f: Formula, fit: Polynomial, mapping: Mapping, family: Family, degree: int) -> bool:
    p = fit.compose(mapping.x)
    if (powers := as_polynomial(f)) is not None:
        g = powers.compose(mapping.x)
        error, scale = g - p, total(map(abs, g.coefficients))
        shifted = (Polynomial([*[0] * k, *error.coefficients]) for k in range(degree + 1))
        return all(agrees(weighted_mean(product, family), 0, scale=scale) for product in shifted)
    g_of_t = f.substitute(x=mapping.x.formula)
    return _by_midpoints(g_of_t, p, family, degree) or _by_integrals(g_of_t, p, family, degree)


def _by_midpoints(g: Formula, p: Polynomial, family: Family, degree: int) -> bool:
    """In the angle, which crowds the nodes towards the ends."""
    angles = (np.arange(_NODES) + 0.5) * np.pi / _NODES
    t, weights = np.cos(angles), np.sin(angles) if family == "legendre" else 1
    values = g.sample(t)
    error, scale = weights * (values - p.sample(t)), np.mean(weights * np.abs(values))
    return all(abs(np.mean(error * t**k)) <= _ROUGH_AGREEMENT * scale for k in range(degree + 1))


def _by_integrals(g: Formula, p: Polynomial, family: Family, degree: int) -> bool:
    """For functions with poles or jumps, which a fixed grid cannot follow."""
    t = Formula("cos(t)" if family == "chebyshev" else "t")
    ends = limits(family)
    error, scale = (g - p.formula).substitute(t=t), total(map(abs, p.coefficients)) or 1
    return all(agrees(integral(error * t**k, *ends), 0, digits=8, scale=scale) for k in range(degree + 1))
