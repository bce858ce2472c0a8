import math
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Matrix
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, product, total
from numexam.solvers import determinants
from numexam.solvers.determinants import Cofactor, Diagonals, diagonals
from numexam.solvers.matrices import Vector, as_matrix, dot, matrix_product, times, transpose


def _draw_matrix(rng: Rng, rows: int, columns: int, low: int, high: int) -> list[list[int]]:
    return [[rng.integer(low, high, avoid=[0]) for _ in range(columns)] for _ in range(rows)]


class MatrixDrill(Kind):
    """Transpose, product and determinant."""

    A: Matrix
    B: Matrix

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        size, low, high = level.pick((3, -1, 4), (3, -4, 5), (4, -3, 3))
        A, B = (
            _draw_matrix(rng, size, size, low, high),
            _draw_matrix(rng, size, level.pick(2, 3, 2), low, high),
        )
        line, across = rng.below(size), rng.below(2)
        for place in rng.sample(range(size), level.pick(1, 0, 2)):
            A[line if across else place][place if across else line] = 0
        determinant = determinants.determinant(A)
        require(determinant and is_tidy(determinant))
        return {"A": A, "B": B}

    def check(self) -> None:
        if len(self.A[0]) != len(self.B):
            raise InputError(
                f"A has {len(self.A[0])} columns, so B must have {len(self.A[0])} rows for the product AB, "
                f"not {len(self.B)}."
            )

    @property
    def minutes(self) -> int:
        return 2 + len(self.A) * len(self.B) * len(self.B[0]) // 6 + 3 * max(len(self.A) - 2, 0)

    @property
    def line(self) -> list[tuple[int, int]]:
        return determinants.sparsest_line(self.A)

    @cached_property
    def expansion(self) -> tuple[Cofactor, ...]:
        return determinants.cofactors(self.A) if len(self.A) == 4 else ()

    @cached_property
    def pivots(self) -> tuple[int, Vector]:
        return determinants.by_elimination(self.A)

    @staticmethod
    def diagonals_of(rows: Matrix) -> Diagonals[Num]:
        return diagonals(rows)

    @staticmethod
    def signed_products(rows: Matrix) -> Vector:
        scheme = diagonals(rows)
        return (*map(product, scheme.falling), *(-product(factors) for factors in scheme.rising))

    @part(1, structural=lambda _, row, column: row == column)
    def transpose(self) -> Matrix:
        return transpose(self.A)

    @transpose.mistake("other-diagonal")
    def _(self) -> Matrix | None:
        mirrored = tuple(row[::-1] for row in self.transpose[::-1])
        return mirrored if len(self.A) == len(self.B) > 1 else None

    @part(3, structural=lambda *_: False)
    def product(self) -> Matrix:
        return matrix_product(self.A, self.B)

    @property
    def _both_square(self) -> bool:
        return len(self.A) == len(self.B) == len(self.B[0]) > 1

    @product.mistake("reversed-product")
    def _(self) -> Matrix | None:
        return matrix_product(self.B, self.A) if self._both_square else None

    @product.mistake("entrywise")
    def _(self) -> Matrix | None:
        pairs = zip(self.A, self.B, strict=True)
        return (
            as_matrix(map(product, zip(*rows, strict=True)) for rows in pairs) if self._both_square else None
        )

    @product.mistake("columns-of-A")
    def _(self) -> Matrix | None:
        return matrix_product(self.transpose, self.B) if len(self.A) == len(self.B) > 1 else None

    @part(2)
    def determinant(self) -> Num | None:
        return determinants.determinant(self.A) if len(self.A) == len(self.A[0]) else None

    @determinant.mistake("all-added")
    def _(self) -> Num | None:
        scheme = diagonals(self.A)
        return total(map(product, scheme.falling + scheme.rising)) if len(self.A) in (2, 3) else None

    @determinant.mistake("two-diagonals")
    def _(self) -> Num | None:
        scheme = diagonals(self.A)
        return product(scheme.falling[0]) - product(scheme.rising[0]) if len(self.A) == 3 else None

    @determinant.mistake("sarrus-beyond-three")
    def _(self) -> Num | None:
        return determinants.sarrus(self.A) if len(self.A) > 3 else None

    @determinant.mistake("no-cofactor-signs")
    def _(self) -> Num | None:
        return total(term.entry * term.determinant for term in self.expansion) if len(self.A) == 4 else None

    def verify(self) -> bool:
        """(AB)v = A(Bv) and u·(Aw) = (Aᵀu)·w for probes, and other pivots give the same determinant."""
        u, v = ([math.isqrt(7 * k**3) for k in range(1, size + 1)] for size in (len(self.A), len(self.B[0])))
        w = times(self.B, v)
        sizes = [total(map(abs, row)) for row in self.A]
        scale = 10**4 * total(sizes) * total(abs(entry) for row in self.B for entry in row)
        routes = (dot(u, times(self.product, v)), dot(times(self.transpose, u), w))
        if not all(agrees(route, dot(u, times(self.A, w)), 30, scale) for route in routes):
            return False
        if self.determinant is None:
            return True
        sign, pivots = determinants.by_elimination(self.transpose)
        return agrees(sign * product(pivots), self.determinant, 30, product(sizes))
