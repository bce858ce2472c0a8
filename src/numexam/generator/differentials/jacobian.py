from fractions import Fraction
from functools import cached_property, reduce
from itertools import product
from typing import Annotated

import numpy as np
from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.differentials.coordinates import CURVILINEAR, POLYNOMIAL, SPATIAL
from numexam.generator.differentials.variables import (
    Coordinates,
    InVariables,
    one_each,
    value_at,
)
from numexam.generator.givens import Functions, Names, interval, list_of
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import Num, total
from numexam.maths.sampling import sample
from numexam.maths.tree import Call, walk
from numexam.solvers.coordinate_changes import FormulaMatrix, jacobian_matrix, symbolic_determinant
from numexam.solvers.determinants import determinant, diagonals, minor
from numexam.solvers.matrices import Vector
from numexam.solvers.power_series import gradient_at
from numexam.solvers.tidying import tidied

MOST_COORDINATES = 5
_ZERO = Formula("0")
_SHARES = (37, 71, 13, 89, 53, 29, 61)  # in 101sts of each interval, for points in no special position

Box = Annotated[
    tuple[tuple[Num, Num], ...], PlainValidator(lambda value: list_of(value, interval, noun="interval"))
]


def _multiplied(factors: tuple[Formula, ...]) -> Formula:
    return reduce(Formula.__mul__, factors)


class Jacobian(InVariables):
    """The Jacobian matrix of a change of coordinates, its determinant, and that of the inverse map."""

    f: Functions
    variables: Names = ("x",)
    domain: Box
    at: Coordinates | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        chart = rng.setting("chart", level.pick(POLYNOMIAL, CURVILINEAR, SPATIAL))
        return {
            "f": chart.draw(rng),
            "variables": list(chart.domain),
            "domain": list(chart.domain.values()),
            "at": [rng.choice(values) for values in chart.points],
        }

    def check(self) -> None:
        one_each(self.variables, f=self.f, domain=self.domain, at=self.at)
        if len(self.variables) > MOST_COORDINATES:
            raise InputError(f"variables: there may be at most {MOST_COORDINATES}.")
        for name, x, (low, high) in zip(self.variables, self.at or (), self.domain, strict=False):
            if not low <= x <= high:
                raise InputError(f"at: {name} = {x} lies outside the domain [{low}, {high}].")
        try:
            for point, component in product(self.probes, self.f):
                value_at(component, self.variables, point)
        except Undefined as error:
            raise InputError(f"domain: {error} The map must be defined all over it.") from error
        if not any(value_at(self.determinant, self.variables, point) for point in self.probes):
            raise InputError("f: the determinant is zero everywhere, so the map has no inverse.")

    @property
    def minutes(self) -> int:
        return 4 + len(self.f) ** 2 + 2 * len(self.identities) + bool(self.at)

    @property
    def answer_domain(self) -> dict[str, tuple[Num, Num]]:
        return dict(zip(self.variables, self.domain, strict=True))

    @cached_property
    def probes(self) -> list[Vector]:
        return [
            tuple(
                low + (high - low) * Fraction(share, 101)
                for (low, high), share in zip(self.domain, _SHARES[i:], strict=False)
            )
            for i in range(3)
        ]

    @property
    def point(self) -> dict[str, Num]:
        return dict(zip(self.variables, self.at or (), strict=True))

    @property
    def targets(self) -> list[str]:
        """The names of the new coordinates."""
        count = len(self.f)
        choices = [list("xyz"), list("uvw"), *([f"{stem}{i + 1}" for i in range(count)] for stem in "yfghpq")]
        return next(
            names[:count] for names in choices if len(names) >= count and not set(names) & set(self.variables)
        )

    @property
    def signed_diagonals(self) -> list[tuple[int, tuple[Formula, ...]]]:
        scheme = diagonals(self.matrix)
        signed = [(1, factors) for factors in scheme.falling] + [(-1, factors) for factors in scheme.rising]
        return [(sign, factors) for sign, factors in signed if len(self.f) == 2 or _ZERO not in factors]

    @property
    def products(self) -> list[Formula]:
        terms = (
            sign * _multiplied(factors) for sign, factors in self.signed_diagonals if _ZERO not in factors
        )
        return [term.transformed(lambda expression: expression) for term in terms]

    @property
    def minors(self) -> list[Formula]:
        return [symbolic_determinant(minor(self.matrix, 0, j)) for j in range(len(self.f))]

    @property
    def identities(self) -> list[str]:
        """Each pair of functions of which the matrix holds both, and the determinant at most one."""

        def called(*formulas: Formula) -> set[str]:
            return {node.function for g in formulas for node in walk(g.node) if isinstance(node, Call)}

        before, after = called(*sum(self.matrix, ())), called(self.determinant)
        pairs = {"cos": {"cos", "sin"}, "cosh": {"cosh", "sinh"}}
        return [name for name, pair in pairs.items() if pair <= before and not pair <= after]

    @property
    def grid_lines(self) -> list[list[list[tuple[float, float]]]]:
        """The images of lines on which the first variable is constant, and of those for the second."""
        if len(self.f) != 2:
            return []
        first, second = (np.linspace(float(low), float(high), 37) for low, high in self.domain)
        mesh = dict(zip(self.variables, np.meshgrid(first, second, indexing="ij"), strict=True))
        images = np.stack([sample(component.node, mesh).real for component in self.f], axis=-1)
        return [images[::6].tolist(), images.swapaxes(0, 1)[::6].tolist()]

    @part(3)
    def matrix(self) -> FormulaMatrix:
        return jacobian_matrix(self.f, self.variables)

    @matrix.mistake("transposed")
    def _(self) -> FormulaMatrix | None:
        return None if (flipped := tuple(zip(*self.matrix, strict=True))) == self.matrix else flipped

    @matrix.mistake("no-chain-rule")
    def _(self) -> FormulaMatrix | None:
        slipped = tuple(
            tuple(
                slipped_derivative(g, "no-chain-rule", name) or right
                for name, right in zip(self.variables, row, strict=True)
            )
            for g, row in zip(self.f, self.matrix, strict=True)
        )
        return None if slipped == self.matrix else slipped

    @part(2)
    def determinant(self, matrix: FormulaMatrix) -> Formula:
        return symbolic_determinant(matrix)

    @determinant.mistake("added-products")
    def _(self, matrix: FormulaMatrix) -> Formula | None:
        scheme = diagonals(matrix)
        if len(matrix) > 3 or all(_ZERO in factors for factors in scheme.rising):
            return None
        return symbolic_determinant(matrix, sign=1)

    @part(1)
    def inverse_determinant(self, determinant: Formula) -> Formula:
        return determinant.transformed(lambda expression: 1 / expression)

    @inverse_determinant.mistake("entrywise-inverse")
    def _(self, matrix: FormulaMatrix) -> Formula | None:
        if len(matrix) != 2 or _ZERO in sum(matrix, ()):
            return None
        (a, b), (c, d) = matrix
        return tidied(1 / (a * d) - 1 / (b * c))

    @inverse_determinant.mistake("negated-determinant")
    def _(self, determinant: Formula) -> Formula:
        return -determinant

    @part(1)
    def scale(self, determinant: Formula) -> Num | None:
        return abs(determinant(**self.point)) if self.at else None

    @scale.mistake("inverse-scale")
    def _(self, determinant: Formula) -> Num:
        return 1 / abs(determinant(**self.point))

    def verify(self) -> bool:
        """At a point, power series give the same matrix, and arithmetic the same determinants."""
        point = dict(zip(self.variables, self.probes[0], strict=True))
        slopes = [gradient_at(component, point) for component in self.f]
        numbers = [slope for row in slopes for slope in row]
        size, value = total(map(abs, numbers)) / 10**10, determinant(slopes)
        return (
            all(
                agrees(g(**point), slope, scale=size)
                for g, slope in zip(sum(self.matrix, ()), numbers, strict=True)
            )
            and agrees(self.determinant(**point), value)
            and (not value or agrees(self.inverse_determinant(**point) * value, 1))
        )
