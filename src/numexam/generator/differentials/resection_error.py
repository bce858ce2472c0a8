from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise, product

from numexam.errors import InputError
from numexam.generator.givens import Pair
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import PI, Num, total
from numexam.solvers.determinants import determinant
from numexam.solvers.matrices import Matrix, Vector, as_matrix
from numexam.solvers.resection import Sight, angle_jacobian, circumcircle, radians, sight, worst_shifts

# Offsets whose squared length divides a power of ten, so that the gradients are short decimals.
_OFFSETS = [
    (u, v) for u, v in product(range(-7, 8), repeat=2) if u * u + v * v in (4, 5, 8, 10, 20, 25, 40, 50)
]


def _draw_sights(rng: Rng) -> list[tuple[int, int]]:
    """Three offsets, each between about 25 and 155 degrees anticlockwise of the one before."""
    offsets = [rng.choice(_OFFSETS)]
    for _ in range(2):
        x, y = offsets[-1]
        offsets.append(rng.choice([(u, v) for u, v in _OFFSETS if 2 * (x * v - y * u) > abs(x * u + y * v)]))
    return offsets


class ResectionError(Kind):
    """From the errors of two measured angles to the area in which the observer may stand."""

    A: Pair
    B: Pair
    C: Pair
    P: Pair
    angle_errors: Pair
    hint: bool = False  # print the derivatives of a direction
    position_errors: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        unit, (x, y) = level.pick(1, 10, 100), (rng.integer(-4, 9), rng.integer(-4, 9))
        marks = [(unit * (x + u), unit * (y + v)) for u, v in _draw_sights(rng)]
        P = (unit * x, unit * y)
        (a, b), (c, d) = angle_jacobian(tuple(sight(P, mark).gradient for mark in marks))
        require(a * b * c * d and 3 * abs(a * d - b * c) > abs(a * d) + abs(b * c), "P is badly fixed")
        errors = level.pick(["0.5", "1", "1.5", "2"], ["0.1", "0.2", "0.3", "0.5"], ["0.05", "0.1", "0.2"])
        return dict(zip("ABC", marks, strict=True)) | {
            "P": P,
            "angle_errors": [Num(rng.choice(errors)) for _ in range(2)],
            "hint": level is Level.EASY or None,
            "position_errors": level is Level.HARD or None,
        }

    def check(self) -> None:
        for first, second in combinations("ABCP", 2):
            if getattr(self, first) == getattr(self, second):
                raise InputError(f"{first} and {second} are the same point; all four must differ.")
        if min(self.angle_errors) < 0:
            raise InputError("angle_errors: an error is a size, so it cannot be negative.")
        if not self.determinant:
            curve = "circle" if circumcircle(self.A, self.B, self.C) else "line"
            raise InputError(
                f"P lies on the {curve} through A, B and C, where the angles do not fix it: "
                "the determinant is 0."
            )

    @property
    def minutes(self) -> int:
        return (9 if self.hint else 13) + 5 * self.position_errors

    @cached_property
    def sights(self) -> tuple[Sight, ...]:
        """In decimals if all the gradients have short ones."""
        marks = (self.A, self.B, self.C)
        lines = tuple(sight(self.P, mark) for mark in marks)
        if any(entry != entry.rounded(4) for line in lines for entry in line.gradient):
            return lines
        return tuple(sight([x * Num(1, decimal=True) for x in self.P], mark) for mark in marks)

    @cached_property
    def spreads(self) -> Vector:
        return tuple(map(radians, self.angle_errors))

    @property
    def danger_circle(self) -> list[complex]:
        if (circle := circumcircle(self.A, self.B, self.C)) is None:
            return []
        (x, y), radius = circle
        return [complex(float(x), float(y)) + float(radius) * 1j ** (k / 45) for k in range(181)]

    @part(3)
    def gradients(self) -> Matrix:
        return tuple(line.gradient for line in self.sights)

    @gradients.mistake("moved-landmark")
    def _(self) -> Matrix:
        return as_matrix([-entry for entry in row] for row in self.gradients)

    @gradients.mistake("distance-not-squared")
    def _(self) -> Matrix:
        lengths = [line.squared_length.sqrt().approximate() for line in self.sights]
        return as_matrix([entry * d for entry in row] for row, d in zip(self.gradients, lengths, strict=True))

    @part(1)
    def jacobian(self, gradients: Matrix) -> Matrix:
        return angle_jacobian(gradients)

    @part(1)
    def determinant(self, jacobian: Matrix) -> Num:
        return abs(determinant(jacobian))

    @determinant.mistake("added-products")
    def _(self, jacobian: Matrix) -> Num:
        (a, b), (c, d) = jacobian
        return abs(a * d + b * c)

    @determinant.mistake("signed-determinant")
    def _(self, jacobian: Matrix) -> Num | None:
        return signed if (signed := determinant(jacobian)) < 0 else None

    @part(2)
    def area(self, determinant: Num) -> Num:
        return self.spreads[0] * self.spreads[1] / determinant

    @area.mistake("errors-in-degrees")
    def _(self, determinant: Num) -> Num:
        return self.angle_errors[0] * self.angle_errors[1] / determinant

    @area.mistake("times-determinant")
    def _(self, determinant: Num) -> Num:
        return self.spreads[0] * self.spreads[1] * determinant

    @part(2)
    def shifts(self, jacobian: Matrix, determinant: Num) -> Vector | None:
        return worst_shifts(jacobian, determinant, self.spreads) if self.position_errors else None

    @shifts.mistake("errors-in-degrees")
    def _(self, jacobian: Matrix, determinant: Num) -> Vector:
        return worst_shifts(jacobian, determinant, self.angle_errors)

    @shifts.mistake("signed-shifts")
    def _(self, jacobian: Matrix, determinant: Num) -> Vector | None:
        ((a, b), (c, d)), (first, second) = jacobian, self.spreads
        sums = (abs((d * first - b * second) / determinant), abs((a * second - c * first) / determinant))
        return None if sums == self.shifts else sums

    def verify(self) -> bool:
        """Small moves of P turn the angles as J says, and the in-circle test gives the same determinant."""
        step = min(line.squared_length for line in self.sights).sqrt().approximate() * Fraction(1, 10**20)
        for column, (right, up) in enumerate([(step, Num(0)), (Num(0), step)]):
            turns = [
                (s.dy * right - s.dx * up) / (s.squared_length - s.dx * right - s.dy * up)
                for s in self.sights
            ]
            for row, (before, after) in zip(self.jacobian, pairwise(turns), strict=True):
                if not agrees(after - before, row[column] * step, scale=Fraction(1, 10**20)):
                    return False
        in_circle = determinant([(s.dx / s.squared_length, s.dy / s.squared_length, 1) for s in self.sights])
        scale = total(1 / line.squared_length for line in self.sights) / 10**20
        in_degrees = self.area * self.determinant * (180 / PI) ** 2
        return agrees(abs(in_circle), self.determinant, scale=scale) and agrees(
            in_degrees, self.angle_errors[0] * self.angle_errors[1]
        )
