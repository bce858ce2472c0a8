from functools import cached_property
from math import prod
from typing import Annotated

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import MOST_ROWS, Matrix, Pair, distinct, list_of, number, vector
from numexam.generator.interpolation.data import NewtonsForm, draw_place
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import DifferenceTable, newton_form
from numexam.solvers.matrices import Vector, as_vector, transpose
from numexam.solvers.tensor_interpolation import Blend, blend, in_two_variables, section_tables

Sections = tuple[Polynomial, ...]


def _axis(value: object) -> Vector:
    distinct(nodes := vector(value, most=MOST_ROWS))
    return nodes


def _degree(value: object) -> int:
    if not ((degree := number(value)).is_integer and 0 <= degree <= MOST_ROWS):
        raise InputError(f"a degree must be a whole number from 0 to {MOST_ROWS}, not {degree}")
    return int(degree)


def _draw_axis(rng: Rng, count: int) -> Vector:
    """With a step other than 1, so that forgetting to divide shows."""
    start = rng.integer(-2, 1)
    return as_vector(
        start + step for step in rng.choice([(0, 2), (0, 3)] if count == 2 else [(0, 1, 3), (0, 2, 3)])
    )


class TensorInterpolation(Kind):
    """The polynomial in x and y through the values on a rectangular grid."""

    function_of = ("x", "y")

    x: Annotated[Vector, PlainValidator(_axis)]
    y: Annotated[Vector, PlainValidator(_axis)]
    values: Matrix
    at: Pair | None = None
    # In x, y and z: asks to count the conditions for tri-linear, tri-cubic and these degrees.
    degrees: (
        Annotated[tuple[int, ...], PlainValidator(lambda value: list_of(value, _degree, 3, 3))] | None
    ) = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        rows, columns = level.pick((2, 2), (3, 2), (3, 3))
        x, y = _draw_axis(rng, rows), _draw_axis(rng, columns)
        at = draw_place(rng, x), draw_place(rng, y)
        require(at[0] != at[1] and any(place.is_integer for place in at), "a poor place")
        in_y = [
            newton_form(y, [rng.nonzero(4 if i + j < 2 else 2) for j in range(columns)]) for i in range(rows)
        ]
        sections = [newton_form(x, [one(v) for one in in_y]) for v in y]
        values = tuple(tuple(section(u) for section in sections) for u in x)
        require(is_tidy(values, 1, 50))
        degrees = rng.sample(range(1, 6), 3) if level is Level.HARD else None
        return {"x": x, "y": y, "values": values, "at": at, "degrees": degrees}

    def check(self) -> None:
        if (len(self.values), len(self.values[0])) != (len(self.x), len(self.y)):
            raise InputError(
                f"values: it must be {len(self.x)}×{len(self.y)}, a row for each x and a column for each y, "
                f"not {len(self.values)}×{len(self.values[0])}."
            )

    @property
    def minutes(self) -> int:
        return 2 * len(self.x) * len(self.y) + (3 if self.degrees else 0)

    @cached_property
    def tables(self) -> tuple[DifferenceTable, ...]:
        return section_tables(self.x, self.values)

    @property
    def newtons_forms(self) -> list[NewtonsForm]:
        return [NewtonsForm(self.x, table.top_edge) for table in self.tables]

    @cached_property
    def blended(self) -> Blend:
        return blend(self.y, self.sections)

    @property
    def shapes(self) -> list[tuple[int, ...]]:
        return [(1, 1, 1), (3, 3, 3), self.degrees] if self.degrees else []

    @part(3)
    def sections(self) -> Sections:
        return tuple(table.polynomial for table in self.tables)

    @sections.mistake("rows-for-columns")
    def _(self) -> Sections | None:
        if len(self.x) != len(self.y):
            return None
        return tuple(table.polynomial for table in section_tables(self.x, transpose(self.values)))

    @part(3)
    def polynomial(self, sections: Sections) -> Formula:
        return in_two_variables(blend(self.y, sections).coefficients)

    @polynomial.mistake("no-mixed-terms")
    def _(self, sections: Sections) -> Formula:
        first, *others = blend(self.y, sections).top_edge
        edge = [first, *(Polynomial([other(self.x[0])]) for other in others)]
        return in_two_variables(Blend(self.y, tuple((entry,) for entry in edge)).coefficients)

    @polynomial.mistake("undivided")
    def _(self, sections: Sections) -> Formula | None:
        steps = blend(range(len(self.y)), sections).columns
        unit_steps = all(self.y[j] - self.y[0] == j for j in range(len(self.y)))
        return None if unit_steps else in_two_variables(Blend(self.y, steps).coefficients)

    @polynomial.mistake("unshifted")
    def _(self, sections: Sections) -> Formula | None:
        origin = as_vector([0] * len(self.y))
        columns = blend(self.y, sections).columns
        return in_two_variables(Blend(origin, columns).coefficients) if any(self.y[:-1]) else None

    @part(1)
    def value(self, polynomial: Formula) -> Num | None:
        return None if self.at is None else polynomial(x=self.at[0], y=self.at[1])

    @value.mistake("swapped-coordinates")
    def _(self, polynomial: Formula) -> Num | None:
        return None if self.at is None else polynomial(x=self.at[1], y=self.at[0])

    @part(2, exact=True)
    def condition_counts(self) -> Vector | None:
        return as_vector(prod(degree + 1 for degree in shape) for shape in self.shapes) or None

    @condition_counts.mistake("degrees-multiplied")
    def _(self) -> Vector:
        return as_vector(map(prod, self.shapes))

    @condition_counts.mistake("counts-added")
    def _(self) -> Vector:
        return as_vector(sum(degree + 1 for degree in shape) for shape in self.shapes)

    def verify(self) -> bool:
        scale = total(abs(value) for row in self.values for value in row)
        in_y = [Polynomial(row) for row in self.blended.coefficients]
        sections = [Polynomial(one(v) for one in in_y) for v in self.y]
        corner = self.polynomial(x=self.x[-1], y=self.y[-1])
        return agrees(corner, self.values[-1][-1], scale=scale) and all(
            agrees(section(u), value, scale=scale)
            for u, row in zip(self.x, self.values, strict=True)
            for section, value in zip(sections, row, strict=True)
        )
