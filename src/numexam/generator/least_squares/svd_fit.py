from functools import cache, cached_property
from itertools import combinations, pairwise
from math import isqrt

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Functions, Points
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares.data import design_of, observations
from numexam.generator.least_squares.fitting import below_diagonal, is_best_fit, is_coupled
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.least_squares import design_matrix, fitted_function, gram_matrix, square_sum
from numexam.solvers.matrices import Matrix, Vector, as_vector, dot, times, transpose
from numexam.solvers.singular_values import (
    Eigenpair,
    by_singular_values,
    characteristic_polynomial,
    eigenpairs,
    shortest_solution,
)

Setup = tuple[tuple[str, ...], tuple[int, ...]]  # a basis and its nodes

_ORTHOGONAL: list[Setup] = [
    (("1", "x", "x^2 - 2"), (-2, -1, 0, 1, 2)),
    (("1", "x/2", "x^2/2 - 1"), (-2, -1, 0, 1, 2)),
    (("1", "x - 2", "(x - 2)^2 - 2"), (0, 1, 2, 3, 4)),
    (("1", "x", "x^2 - 4"), (-3, -1, 0, 1, 3)),
    (("1", "x", "(x^2 - 5)/2"), (-3, -1, 1, 3)),
    (("1", "x", "2*abs(x) - 3"), (-2, -1, 1, 2)),
]
_FUNCTIONS = ("1", "x", "2*x", "x + 2", "x + 1", "x - 1", "2 - x", "abs(x)", "x^2", "x^2 - 1", "x^2 - x")
_DEPENDENT: list[tuple[str, ...]] = [
    *[("1", "x", last) for last in ("x + 1", "x - 1", "2 - x", "x + 2")],
    *[(first, "1 + x", "1 - x") for first in ("1", "x")],
    *[("1", "x^2", last) for last in ("x^2 - 1", "2 - x^2")],
    *[("x", "abs(x)", last) for last in ("x + abs(x)", "abs(x) - x")],
    ("x", "x^2", "x^2 - x"),
]


@cache
def _column(g: str) -> dict[int, int]:
    return {x: int(Formula(g)(x=x)) for x in range(-3, 4)}


@cache
def _node_sets(basis: tuple[str, ...]) -> list[tuple[int, ...]]:
    """Four nodes on which G^T G is not diagonal and has just two eigenvalues above 0, whole and different."""
    columns = [_column(g) for g in basis]
    found: list[tuple[int, ...]] = []
    for nodes in combinations(range(-3, 4), 4):
        normal = [[sum(first[x] * second[x] for x in nodes) for second in columns] for first in columns]
        trace = sum(row[i] for i, row in enumerate(normal))
        gap = 2 * sum(entry**2 for row in normal for entry in row) - trace**2  # their difference, squared
        if 0 < gap == isqrt(gap) ** 2 < trace**2 <= 60**2 and normal[0][-1]:
            found.append(nodes)
    return found


@cache
def _bases(level: Level) -> list[tuple[str, ...]]:
    candidates: list[tuple[str, ...]] = _DEPENDENT if level is Level.HARD else [*combinations(_FUNCTIONS, 2)]
    return [basis for basis in candidates if _node_sets(basis)]


class SvdFit(Kind):
    """A fit through G = U D V^T, which also works where the basis functions depend on each other."""

    points: Points
    basis: Functions
    vectors: bool = False  # asks for V

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.EASY:
            basis, nodes = rng.choice(_ORTHOGONAL)
        else:
            basis = rng.choice(_bases(level))
            nodes = rng.choice(_node_sets(basis))
        design = design_of(basis, nodes)
        pairs = [pair for pair in eigenpairs(gram_matrix(design)) if pair.value]
        directions = tuple(pair.direction for pair in pairs)
        require(is_tidy(directions, 1, 5), "long eigenvectors")
        if level is Level.HARD:  # the shortest solution has no share of the null space
            coefficients = times(
                transpose(directions), [Num(rng.nonzero(2)) / rng.integer(1, 2) for _ in pairs]
            )
        else:
            coefficients = tuple(Num(rng.nonzero(4)) for _ in basis)
        values = observations(rng, design, coefficients)
        require(is_tidy(values, 1, 25) and all(dot(v, coefficients) for v in directions))
        points = list(zip(nodes, values, strict=True))
        return {"points": points, "basis": basis, "vectors": level is not Level.EASY or None}

    def check(self) -> None:
        if self.vectors and any(first.value == second.value for first, second in pairwise(self.pairs)):
            raise InputError("vectors: an eigenvalue of G^T G is repeated, so V is not unique. Leave it out.")

    @property
    def minutes(self) -> int:
        return 4 + len(self.points) + len(self.basis) * (1 + 3 * self.vectors)

    @cached_property
    def G(self) -> Matrix:
        return design_matrix(self.basis, [[x] for x in self.points.x])

    @cached_property
    def pairs(self) -> tuple[Eigenpair, ...]:
        return eigenpairs(self.normal_matrix)

    @cached_property
    def rhs(self) -> Vector:
        return times(transpose(self.G), self.points.y)

    @property
    def projections(self) -> Vector:
        """The entries of U^T y that belong to singular values above 0."""
        pairs = zip(self.singular_values, self.pairs, strict=False)
        return tuple(dot(pair.vector, self.rhs) / sigma for sigma, pair in pairs if sigma)

    @property
    def is_diagonal(self) -> bool:
        return not is_coupled(self.normal_matrix)

    @property
    def characteristic(self) -> Polynomial | None:
        """Only where its zeros can be found by hand."""
        return characteristic_polynomial(self.normal_matrix) if len(self.basis) <= 3 else None

    @property
    def fit(self) -> Polynomial | Formula:
        return fitted_function(self.coefficients, self.basis)

    def _pairs_of(self, normal_matrix: Matrix) -> tuple[Eigenpair, ...]:
        return self.pairs if normal_matrix is self.normal_matrix else eigenpairs(normal_matrix)

    @part(1, exact=True)
    def shapes(self) -> Vector:
        rows, columns = len(self.points), len(self.basis)
        return as_vector([rows, rows, rows, columns, columns, columns])

    @shapes.mistake("reduced-shapes")
    def _(self) -> Vector | None:
        rows, columns = len(self.points), len(self.basis)
        return as_vector([rows, *[columns] * 5]) if rows > columns else None

    @part(2, hide_length=True, structural=below_diagonal)
    def normal_matrix(self) -> Matrix:
        return gram_matrix(self.G)

    @part(2, hide_length=True)
    def singular_values(self, normal_matrix: Matrix) -> Vector:
        return tuple(pair.value.sqrt() for pair in self._pairs_of(normal_matrix)[: len(self.points)])

    @singular_values.mistake("no-root")
    def _(self, normal_matrix: Matrix) -> Vector | None:
        values = tuple(pair.value for pair in self._pairs_of(normal_matrix)[: len(self.points)])
        return unless_right(values, self.singular_values)

    @singular_values.mistake("diagonal-as-eigenvalues")
    def _(self, normal_matrix: Matrix) -> Vector | None:
        roots = sorted((row[i].sqrt() for i, row in enumerate(normal_matrix)), reverse=True)
        return unless_right(tuple(roots[: len(self.points)]), self.singular_values)

    @part(2, hide_length=True)
    def V(self, normal_matrix: Matrix, singular_values: Vector) -> Matrix | None:
        if not self.vectors:
            return None
        columns = [pair.vector for pair in self._pairs_of(normal_matrix)]
        if len(set(singular_values)) == len(columns):  # they follow the student's own order
            descending = sorted(singular_values, reverse=True)
            columns = [columns[descending.index(sigma)] for sigma in singular_values]
        return transpose(columns)

    @V.mistake("not-normalised")
    def _(self, normal_matrix: Matrix) -> Matrix | None:
        return unless_right(transpose(pair.direction for pair in self._pairs_of(normal_matrix)), self.V)

    @part(2)
    def coefficients(self, normal_matrix: Matrix, singular_values: Vector, V: Matrix | None) -> Vector:
        vectors = transpose(V) if V else tuple(pair.vector for pair in self._pairs_of(normal_matrix))
        found = by_singular_values(singular_values, vectors, self.rhs)
        is_key = singular_values is self.singular_values and V is self.V
        if is_key and not all(c.is_rational for c in found):  # the roots cancel, which 60 digits cannot show
            return shortest_solution(normal_matrix, self.rhs)
        return tuple(c.approximate() for c in found)

    @coefficients.mistake("divided-once")
    def _(self, normal_matrix: Matrix, singular_values: Vector) -> Vector | None:
        vectors = tuple(pair.vector for pair in self._pairs_of(normal_matrix))
        roots = tuple(sigma.sqrt().approximate() for sigma in singular_values)
        return unless_right(by_singular_values(roots, vectors, self.rhs), self.coefficients)

    def verify(self) -> bool:
        size, length = total(map(square_sum, self.G)).sqrt(), total(map(abs, self.coefficients))
        stretches = [square_sum(times(self.G, pair.vector)).sqrt() for pair in self.pairs]
        return (
            is_best_fit(self.G, self.points.y, self.coefficients)
            and all(agrees(*both, scale=size) for both in zip(stretches, self.singular_values, strict=False))
            and agrees(square_sum(self.singular_values), size**2)
            and all(
                agrees(dot(p.vector, self.coefficients), 0, scale=length) for p in self.pairs if not p.value
            )
        )
