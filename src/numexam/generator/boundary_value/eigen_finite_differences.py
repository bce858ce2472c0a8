from functools import cached_property
from itertools import pairwise
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.boundary_value.vibration import ENDS, VibratingString
from numexam.generator.givens import MOST_POINTS, whole_number
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.boundary_value import difference_matrix
from numexam.solvers.eigenvalues import characteristic_polynomial, eigenvector, exact_eigenvalue
from numexam.solvers.eigenvalues import spectrum as spectrum_of
from numexam.solvers.matrices import Matrix, Vector
from numexam.solvers.tridiagonal import tridiagonal


def _frequencies(spectrum: Vector, h: Num) -> Vector:
    return tuple((-value if value < 0 else value).sqrt() / h for value in spectrum)


class EigenFiniteDifferences(VibratingString):
    """The eigenvalues of the difference matrix beside the exact ones; for one `mode`, its error and shape."""

    n: Annotated[int, whole_number(1, MOST_POINTS)]
    mode: Annotated[int, whole_number(1, MOST_POINTS)] | None = None
    with_eigenvector: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        right = rng.setting("right", ENDS[: level.pick(1, 2, 2)])
        # With a Neumann end, three points would give a cubic that has no rational root.
        n = 2 if level is Level.EASY or right == "neumann" else 3
        return {
            "length": rng.decimal(0.3, 24, 0.03) if level is Level.EASY else rng.decimal(0.5, 12, 0.01),
            "n": n,
            "right": right,
            "mode": None if level is Level.EASY else rng.integer(1, n),
            "with_eigenvector": level is Level.HARD or None,
        }

    def check(self) -> None:
        if self.mode is not None and self.mode > self.n:
            raise InputError(f"mode: n = {self.n} gives only the modes up to {self.n}, not {self.mode}.")
        if self.with_eigenvector and self.mode is None:
            raise InputError("with_eigenvector needs the `mode` whose eigenvector is asked.")

    @property
    def minutes(self) -> int:
        return 3 + 2 * self.n + 2 * (self.right == "neumann") + bool(self.mode) + 3 * self.with_eigenvector

    @cached_property
    def h(self) -> Num:
        return self.length / (self.n + 1)

    @property
    def characteristic(self) -> Polynomial:
        return characteristic_polynomial(self.matrix)

    def shape(self, mode: int) -> Vector:
        """The computed eigenfunction on the whole grid."""
        return (Num(0), *eigenvector(self.spectrum[mode - 1], self.n + 1))

    @part(2, structural=lambda _, row, column: abs(row - column) > 1)
    def matrix(self) -> Matrix:
        return difference_matrix(self.n, self.right, sign=-1)

    @matrix.mistake("fixed-end")
    def _(self) -> Matrix | None:
        return difference_matrix(self.n, sign=-1) if self.right == "neumann" else None

    @matrix.mistake("two-point-end")
    def _(self) -> Matrix | None:
        return tridiagonal([*[(1, -2, 1)] * (self.n - 1), (1, -1, 0)]) if self.right == "neumann" else None

    @part(2, any_order=True)
    def spectrum(self, matrix: Matrix) -> Vector:
        return spectrum_of(matrix)

    @part(2)
    def eigenvalues(self, spectrum: Vector) -> Vector:
        return _frequencies(spectrum, self.h)

    @eigenvalues.mistake("step-from-n")
    def _(self, spectrum: Vector) -> Vector:
        return _frequencies(spectrum, self.length / self.n)

    @eigenvalues.mistake("no-root")
    def _(self, spectrum: Vector) -> Vector:
        return tuple(abs(value) / self.h**2 for value in spectrum)

    @eigenvalues.mistake("true-eigenvalues", skips=True)
    def _(self) -> Vector:
        return self.exact

    @part(1)
    def exact(self) -> Vector:
        return tuple(map(self.eigenvalue, range(1, self.n + 1)))

    @exact.mistake("other-end")
    def _(self) -> Vector:
        return tuple(exact_eigenvalue(k, self.length, self.other_end) for k in range(1, self.n + 1))

    @part(1)
    def error(self, eigenvalues: Vector, exact: Vector) -> Num | None:
        return None if self.mode is None else abs(eigenvalues[self.mode - 1] - exact[self.mode - 1])

    @part(1, structural=lambda _, row, column: column == 0)
    def eigenvector(self, spectrum: Vector) -> Vector | None:
        return eigenvector(spectrum[self.mode - 1], self.n) if self.with_eigenvector and self.mode else None

    def verify(self) -> bool:
        """Marching the difference equation with each λ meets the condition at the right end."""

        def fits(frequency: Num) -> bool:
            *_, before, last, end = Num(0), *eigenvector(-((self.h * frequency) ** 2), self.n + 1)
            return agrees(3 * end - 4 * last + before if self.right == "neumann" else end, 0, scale=1)

        condition = "cos" if self.right == "neumann" else "sin"
        return (
            all(map(fits, self.eigenvalues))
            and all(low < high for low, high in pairwise(self.eigenvalues))
            and all(agrees((value * self.length).call(condition), 0, scale=1) for value in self.exact)
        )
