"""A quick look at two entries in floating point, which spares most comparisons of a draw or a wrong sheet."""

from dataclasses import dataclass
from itertools import zip_longest
from math import hypot

from numexam.grader.values import Entry, numeric_tree
from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.points import Domain, first_point
from numexam.maths.comparing.work import NoValue
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Sum

_FOR_VALUES = 10  # a rounded rate or node moves a formula's value by more than a rounded coefficient


@dataclass(frozen=True, slots=True)
class Margins:
    """A relative and an absolute gap that are well beyond the tolerance of every entry of a question."""

    relative: float
    absolute: float
    domain: Domain
    up_to_constant: bool

    def plainly_apart(self, one: Entry, other: Entry) -> bool | None:
        """False if they are the same, True if neither could pass for the other, and None if in doubt."""
        if one is other:
            return False
        if isinstance(one, Num) and isinstance(other, Num):
            return self._numbers_apart((one,), (other,)) if other or not one else None
        if self.up_to_constant:
            return None
        if isinstance(one, Polynomial) and isinstance(other, Polynomial):
            if one.center == other.center:
                return self._numbers_apart(one.coefficients, other.coefficients)
            x = complex(other.center or 0) + 0.7
            return self._sums_apart(_terms_at(one, x), _terms_at(other, x))
        if isinstance(one, Formula) and isinstance(other, Formula):
            return self._formulas_apart(one, other)
        return None

    def _numbers_apart(self, ours: tuple[Num, ...], theirs: tuple[Num, ...]) -> bool | None:
        if [number.value for number in ours] == [number.value for number in theirs]:
            return False
        pairs = list(zip_longest(map(complex, ours), map(complex, theirs), fillvalue=0j))
        size = max(_size(number) for pair in pairs for number in pair)
        return (
            max(_size(first - second) for first, second in pairs) > self.relative * size + self.absolute
            or None
        )

    def _formulas_apart(self, one: Formula, other: Formula) -> bool | None:
        point = first_point(sorted(one.variables | other.variables), self.domain)
        try:
            ours, theirs = (
                [
                    complex(estimate(term, point)[0])
                    for term in (tree.terms if isinstance(tree, Sum) else [tree])
                ]
                for tree in (one.written(numeric_tree), other.written(numeric_tree))
            )
        except (NoValue, Unsure):
            return None
        return self._sums_apart(ours, theirs)

    def _sums_apart(self, ours: list[complex], theirs: list[complex]) -> bool | None:
        gap, size = _size(sum(ours) - sum(theirs)), sum(map(_size, ours + theirs))
        return (not self.absolute and gap > _FOR_VALUES * self.relative * size) or None


def _size(number: complex) -> float:
    return hypot(number.real, number.imag)  # abs() raises where this gives infinity


def _terms_at(polynomial: Polynomial, x: complex) -> list[complex]:
    offset, power, terms = x - complex(polynomial.center or 0), 1 + 0j, []
    for coefficient in polynomial.coefficients:
        terms.append(complex(coefficient) * power)
        power *= offset
    return terms
