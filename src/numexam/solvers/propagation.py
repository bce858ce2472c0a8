"""How errors in the arguments of a function reach its value."""

from itertools import product

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, total
from numexam.solvers.matrices import Vector, VectorLike, as_vector


def contributions(gradient: VectorLike, errors: VectorLike) -> Vector:
    return tuple(abs(slope) * error for slope, error in zip(as_vector(gradient), errors, strict=True))


def worst_case(gradient: VectorLike, errors: VectorLike) -> Num:
    """The largest value of the differential.

    >>> int(worst_case([3, -2], [1, 5]))
    13
    """
    return total(contributions(gradient, errors))


def equal_effects(gradient: VectorLike, target: Scalar) -> Vector:
    """The errors that each use the same share of a worst case of `target`."""
    slopes = as_vector(gradient)
    if not all(slopes):
        raise InputError("a partial derivative is zero, so to first order its variable may have any error.")
    return tuple(target / (len(slopes) * abs(slope)) for slope in slopes)


def largest_change(f: Formula, at: dict[str, Num], errors: VectorLike) -> Num:
    """What the differential estimates: the greatest change of f at a corner of the box of errors."""
    sides = [(x - error, x + error) for x, error in zip(at.values(), errors, strict=True)]
    middle = f(**at)
    return max(abs(f(**dict(zip(at, corner, strict=True))) - middle) for corner in product(*sides))
