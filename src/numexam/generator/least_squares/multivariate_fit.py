from functools import cached_property
from itertools import product
from typing import Annotated

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Functions, Names, Vector, list_of, vector
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares import fitting
from numexam.generator.least_squares.data import observations
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.elimination import Elimination, eliminate
from numexam.solvers.least_squares import design_matrix, gram_matrix, require_independent
from numexam.solvers.matrices import Matrix, times

MOST_PLACES = 100
_LARGEST_DESIGN_ASKED = 24  # entries
_BASES = {
    "plane": ("1", "x", "y"),
    "bilinear": ("1", "x", "y", "x*y"),
    "complete": ("1", "x", "y", "x^2", "2*x*y", "y^2"),
    "product": ("1", "y", "y^2", "x", "x*y", "x*y^2"),
}


def _draw_places(rng: Rng, family: str) -> list[tuple[int, ...]]:
    """Grids are symmetric in one direction at least, which splits the system into small ones."""
    if family == "plane":
        return sorted(rng.sample(list(product(range(-1, 3), repeat=2)), 4))
    if family == "complete":
        return list(product((-1, 0, 1), repeat=2))
    if family == "product":
        return list(product((-1, 1), rng.choice([(-1, 0, 1, 2), (-2, -1, 0, 1), (-2, -1, 1, 2)])))
    even, uneven = rng.choice(
        [
            ((-1, 1), (0, 1, 2)),
            ((-1, 1), (-1, 0, 2)),
            ((-1, 1), (0, 1, 3)),
            ((-1, 0, 1), (0, 1)),
            ((-1, 0, 1), (1, 2)),
        ]
    )
    return list(product(*rng.shuffled([even, uneven])))


class MultivariateFit(Kind):
    """A surface fitted through the normal equations: a plane, or a complete or a product basis."""

    function_of = ("x", "y")

    points: Annotated[
        Matrix, PlainValidator(lambda value: list_of(value, vector, most=MOST_PLACES, noun="point"))
    ]
    basis: Functions
    at: Vector | None = None
    variables: Names = ("x", "y")

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        family = rng.setting("family", level.pick(["plane"], ["bilinear"], ["complete", "product"]))
        basis, places = _BASES[family], _draw_places(rng, family)
        design = design_matrix([Formula(g) for g in basis], places, "xy")
        if family == "plane":
            require(is_tidy(eliminate(gram_matrix(design)).U, 4))
        values = observations(rng, design, [rng.nonzero(4 if len(basis) < 6 else 3) for _ in basis])
        require(is_tidy(values, 1, 20))
        at = rng.choice([place for place in product((-1, 1, 2, 3), repeat=2) if place not in places])
        points = [(*place, z) for place, z in zip(places, values, strict=True)]
        return {"points": points, "basis": basis, "at": None if level is Level.EASY else at}

    def check(self) -> None:
        count, listed = len(self.variables), ", ".join(self.variables)
        for position, point in enumerate(self.points, start=1):
            if len(point) != count + 1:
                raise InputError(
                    f"points: point {position} has {len(point)} numbers, but needs {count + 1}: "
                    f"{listed} and the value there."
                )
        if self.at is not None and len(self.at) != count:
            raise InputError(f"at: it needs {count} numbers ({listed}), not {len(self.at)}.")
        if unknown := {name for g in self.basis for name in g.variables} - set(self.variables):
            raise InputError(f"basis: it uses {min(unknown)}, but it may use only {listed}.")
        require_independent(self.normal_matrix, len(self.points))

    @property
    def minutes(self) -> int:
        return 4 + len(self.points) + 2 * len(self.basis) + (self.at is not None)

    @cached_property
    def G(self) -> Matrix:
        return design_matrix(self.basis, [point[:-1] for point in self.points], self.variables)

    @property
    def observed(self) -> tuple[Num, ...]:
        return tuple(point[-1] for point in self.points)

    @cached_property
    def elimination(self) -> Elimination:
        return fitting.elimination_of(self.normal_matrix, self.rhs)

    @property
    def place(self) -> dict[str, Num]:
        return dict(zip(self.variables, self.at or (), strict=False))

    @property
    def fitted(self) -> tuple[Num, ...]:
        return times(self.G, self.coefficients)

    @part(1)
    def design(self) -> Matrix | None:
        return self.G if len(self.points) * len(self.basis) <= _LARGEST_DESIGN_ASKED else None

    normal_matrix = fitting.normal_matrix
    rhs = fitting.rhs
    coefficients = fitting.coefficients

    @part(1)
    def fit(self, coefficients: tuple[Num, ...]) -> Formula:
        return Formula.combination(coefficients, self.basis)

    @part(1)
    def value(self, fit: Formula) -> Num | None:
        return None if self.at is None else fit(**self.place)

    @value.mistake("swapped-coordinates")
    def _(self, fit: Formula) -> Num | None:
        if self.at is None or self.at == self.at[::-1]:
            return None
        return fit(**dict(zip(self.variables, self.at[::-1], strict=True)))

    def verify(self) -> bool:
        return fitting.is_best_fit(self.G, self.observed, self.coefficients)
