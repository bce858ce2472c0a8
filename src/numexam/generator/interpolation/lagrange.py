from functools import cached_property

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number, Positive
from numexam.generator.interpolation.data import draw_nodes, draw_place, draw_polynomial, passes_through
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.collocation import LagrangeFactor, lagrange_basis, lagrange_form

Basis = tuple[Polynomial, ...]


class Lagrange(Kind):
    """The interpolation polynomial as a sum of Lagrange's basis polynomials."""

    points: DistinctPoints
    at: Number | None = None
    data_error: Positive | None = None  # asks how far errors of this size in the y_i can move p(at)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        nodes = draw_nodes(rng, level.pick(3, 4, 4), rng.integer(3, 5), -3, level.pick(4, 3, 3))
        p = draw_polynomial(rng, len(nodes) - 1)
        values = tuple(map(p, nodes))
        require(all(values) and is_tidy(values, 1, 40))
        if level is not Level.HARD:
            return {"points": list(zip(nodes, values, strict=True)), "at": draw_place(rng, nodes)}
        return {
            "points": rng.shuffled(list(zip(nodes, values, strict=True))),
            "at": rng.choice([x for x in (nodes[0] - 1, nodes[-1] + 1) if x]),
            "data_error": rng.decimal(0.01, 0.05, 0.01),
        }

    def check(self) -> None:
        if self.data_error is not None and self.at is None:
            raise InputError("data_error asks for the effect on p at a point, so give 'at' as well.")

    @property
    def minutes(self) -> int:
        return len(self.points) ** 2 + (0 if self.data_error is None else 4)

    @cached_property
    def factors(self) -> tuple[LagrangeFactor, ...]:
        return lagrange_basis(self.points.x)

    @part(4)
    def basis(self) -> Basis:
        return tuple(factor.polynomial for factor in self.factors)

    @basis.mistake("no-denominator")
    def _(self) -> Basis:
        return tuple(factor.numerator for factor in self.factors)

    @basis.mistake("reversed-differences")
    def _(self) -> Basis | None:
        return None if len(self.points) % 2 else tuple(-one for one in self.basis)

    @basis.mistake("added-nodes")
    def _(self) -> Basis:
        mirrored = lagrange_basis(-x for x in self.points.x)
        return tuple(
            wrong.numerator / right.denominator for wrong, right in zip(mirrored, self.factors, strict=True)
        )

    @part(2)
    def polynomial(self, basis: Basis) -> Polynomial:
        return lagrange_form(self.points.y, basis)

    @polynomial.mistake("nodes-as-weights")
    def _(self, basis: Basis) -> Polynomial:
        return lagrange_form(self.points.x, basis)

    @part(1)
    def value(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else polynomial(self.at)

    @part(2)
    def worst_change(self, basis: Basis) -> Num | None:
        if self.data_error is None or self.at is None:
            return None
        return self.data_error * total(abs(one(self.at)) for one in basis)

    @worst_change.mistake("no-absolute-values", skips=True)
    def _(self) -> Num | None:
        return self.data_error

    def verify(self) -> bool:
        return passes_through(self.polynomial, self.points)
