from functools import cached_property
from itertools import pairwise

from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number
from numexam.generator.interpolation.data import MOST_TABULATED, draw_place, draw_polynomial, passes_through
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, product
from numexam.maths.polynomial import Polynomial
from numexam.solvers.collocation import vandermonde_determinant, vandermonde_matrix
from numexam.solvers.differences import divided_differences
from numexam.solvers.elimination import Elimination, eliminate, solve
from numexam.solvers.matrices import Matrix, Vector, as_vector, times, transpose


class Vandermonde(Kind):
    """The interpolation polynomial from the linear system for its coefficients."""

    points: DistinctPoints
    at: Number | None = None
    ask_determinant: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        # Always a negative node, and except at the hard level the node 0, which gives a_0 at once.
        fixed = [-rng.integer(1, 3), *([] if level is Level.HARD else [0])]
        free = [x for x in range(-3, level.pick(5, 4, 4)) if x and x not in fixed]
        nodes = as_vector(sorted(fixed + rng.sample(free, level.pick(3, 4, 4) - len(fixed))))
        p = draw_polynomial(rng, len(nodes) - 1)
        require(is_tidy(tuple(map(p, nodes)), 1, 60))
        return {
            "points": [(x, p(x)) for x in (rng.shuffled(nodes) if level is Level.HARD else nodes)],
            "at": draw_place(rng, nodes),
            "ask_determinant": level is Level.HARD or None,
        }

    @property
    def minutes(self) -> int:
        free = sum(1 for x in self.points.x if x)
        return len(self.points) + free * (free + 1) // 2 + (3 if self.ask_determinant else 1)

    @property
    def by_hand(self) -> bool:
        return len(self.points) <= MOST_TABULATED

    @cached_property
    def system(self) -> Matrix:
        """The augmented matrix. The row of a node 0 comes first, since it gives a_0 at once."""
        rows = zip(self.points, self.matrix, strict=True)
        return tuple((*row, y) for (_, y), row in sorted(rows, key=lambda pair: bool(pair[0][0])))

    @cached_property
    def elimination(self) -> Elimination | None:
        return eliminate(self.system) if self.by_hand else None

    @part(2, structural=lambda _, row, column: column < 2)
    def matrix(self) -> Matrix:
        return vandermonde_matrix(self.points.x)

    @matrix.mistake("transposed")
    def _(self) -> Matrix:
        return transpose(self.matrix)

    @matrix.mistake("falling-powers")
    def _(self) -> Matrix:
        return tuple(row[::-1] for row in self.matrix)

    @matrix.mistake("negative-squares")
    def _(self) -> Matrix | None:
        if min(self.points.x) >= 0 or len(self.points) < 3:
            return None
        return tuple((row[0], *(abs(x) * row[1].call("sign") for x in row[1:])) for row in self.matrix)

    @part(1)
    def determinant(self) -> Num | None:
        return vandermonde_determinant(self.points.x) if self.ask_determinant else None

    @determinant.mistake("neighbours-only")
    def _(self) -> Num | None:
        x = self.points.x
        return product(later - earlier for earlier, later in pairwise(x)) if len(x) > 2 else None

    @part(3)
    def coefficients(self, matrix: Matrix) -> Vector:
        if not self.by_hand:  # the same solution in n² steps
            return divided_differences(self.points.x, self.points.y).polynomial.coefficients
        return solve(matrix, self.points.y)

    @coefficients.mistake("multiplied-by-matrix")
    def _(self, matrix: Matrix) -> Vector:
        return times(matrix, self.points.y)

    @part(1)
    def polynomial(self, coefficients: Vector) -> Polynomial:
        return Polynomial(coefficients)

    @polynomial.mistake("reversed-coefficients")
    def _(self, coefficients: Vector) -> Polynomial:
        return Polynomial(reversed(coefficients))

    @part(1)
    def value(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else polynomial(self.at)

    def verify(self) -> bool:
        if self.determinant is not None and not agrees(self.determinant, eliminate(self.matrix).determinant):
            return False
        return passes_through(self.polynomial, self.points)
