from collections.abc import Mapping
from functools import cached_property
from math import factorial

from numexam.generator.givens import Function, Number, Vector
from numexam.generator.interpolation.data import MOST_TABULATED, NewtonsForm, meets
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar
from numexam.maths.polynomial import Polynomial
from numexam.solvers.derivatives import without_kinks
from numexam.solvers.differences import DifferenceTable
from numexam.solvers.extrema import largest_absolute
from numexam.solvers.hermite import Condition, as_conditions, hermite_table
from numexam.solvers.interpolation_error import ErrorBound, conditions_from, error_bound, node_product


def _sampled_function(rng: Rng, family: str) -> tuple[Formula, list[int]]:
    """A function, and neighbouring whole numbers at which its values are simple."""
    a, c = rng.nonzero(6), rng.integer(-2, 3)
    if family == "reciprocal":
        return Formula("a/(x + c)", a=12 * rng.nonzero(4), c=c), [k - c for k in (1, 2, 3, 4)]
    if family == "root":
        return Formula("a*sqrt(x + c)", a=a, c=c), [k - c for k in (1, 4, 9)]
    if family == "power":
        return Formula("a*b^x + c", a=a, b=rng.integer(2, 3), c=c), [0, 1, 2, 3]
    if family == "logarithm":
        return Formula("a*ln(x + c)", a=a, c=c), [k - c for k in (1, 2, 3)]
    if family == "sine":
        return Formula("a*sin(pi*x/2) + c", a=a, c=c).expanded(), [-1, 0, 1, 2, 3]
    return Formula("a*cos(pi*x/3) + c", a=2 * a, c=c).expanded(), [-1, 0, 1, 2, 3]


class InterpolationError(Kind):
    """The error of an interpolant at one place, and its bound from the error formula."""

    f: Function
    nodes: Vector
    at: Number

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        families = level.pick(
            ["reciprocal", "root", "logarithm", "power"],
            ["reciprocal", "root", "power", "sine", "cosine"],
            ["reciprocal", "root", "logarithm", "cosine"],
        )
        family = rng.setting("family", families)
        f, places = _sampled_function(rng, family)
        half = Num("0.5" if family in ("root", "logarithm", "power") else "1/2")
        nodes = sorted(rng.sample(places, level.pick(2, 3, 2)))
        if level is Level.HARD:  # a slope is matched too, and the place lies outside the nodes
            at = rng.choice([nodes[0] - half, nodes[1] + half, nodes[1] + 2 * half])
            return {"f": f, "nodes": sorted([*nodes, rng.choice(nodes)]), "at": at}
        at = half * rng.integer(2 * nodes[0], 2 * nodes[-1], avoid=[2 * node for node in nodes])
        return {"f": f, "nodes": nodes, "at": at}

    @property
    def minutes(self) -> int:
        return 3 * len(self.nodes) + 3

    @property
    def hull(self) -> tuple[Num, Num]:
        return min(*self.nodes, self.at), max(*self.nodes, self.at)

    @property
    def answer_domain(self) -> Mapping[str, tuple[Scalar, Scalar]]:
        """Where f has a corner outside the hull, its derivatives have other formulas beyond it."""
        low, high = self.hull
        cornered = low < high and without_kinks(self.f, lambda inner: inner(low)) != self.f
        return {"x": self.hull} if cornered else {}

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        exact = as_conditions(conditions_from(self.f, self.nodes))
        if len(exact) <= MOST_TABULATED:
            return exact
        return tuple(one._replace(value=one.value.approximate()) for one in exact)

    @cached_property
    def differences(self) -> DifferenceTable:
        return hermite_table(self.conditions)

    @property
    def newtons_form(self) -> NewtonsForm:
        return NewtonsForm(self.differences.nodes, self.differences.top_edge)

    @property
    def node_polynomial(self) -> Polynomial:
        return Polynomial.with_roots(self.nodes)

    @property
    def divisor(self) -> int:
        return factorial(len(self.nodes))

    @cached_property
    def estimate(self) -> ErrorBound:
        return error_bound(self.f, self.nodes, self.at)

    @part(2)
    def polynomial(self) -> Polynomial:
        return self.differences.polynomial

    @part(1)
    def error(self, polynomial: Polynomial) -> Num:
        return self.f(self.at) - polynomial(self.at)

    @error.mistake("reversed-error")
    def _(self, polynomial: Polynomial) -> Num:
        return polynomial(self.at) - self.f(self.at)

    @part(1)
    def derivative(self) -> Formula:
        return self.estimate.derivative

    @derivative.mistake("order-too-low")
    def _(self) -> Formula:
        return self.estimate.derivatives[-2]

    @part(1)
    def derivative_bound(self, derivative: Formula) -> Num:
        if derivative is self.estimate.derivative:
            return self.estimate.maximum.value
        return largest_absolute(derivative, *self.hull).value

    @derivative_bound.mistake("at-the-place")
    def _(self, derivative: Formula) -> Num | None:
        return None if self.estimate.maximum.at == self.at else abs(derivative(self.at))

    @derivative_bound.mistake("between-nodes-only")
    def _(self, derivative: Formula) -> Num | None:
        low, high = min(self.nodes), max(self.nodes)
        return (
            None if low <= self.estimate.maximum.at <= high else largest_absolute(derivative, low, high).value
        )

    @part(2)
    def bound(self, derivative_bound: Num) -> Num:
        return derivative_bound * self.estimate.node_factor / self.divisor

    @bound.mistake("true-error", skips=True)
    def _(self) -> Num:
        return abs(self.error)

    @bound.mistake("no-factorial")
    def _(self, derivative_bound: Num) -> Num | None:
        return derivative_bound * self.estimate.node_factor if len(self.nodes) > 1 else None

    @bound.mistake("repeats-ignored")
    def _(self, derivative_bound: Num) -> Num | None:
        once = abs(node_product(dict.fromkeys(self.nodes), self.at))
        return None if once == self.estimate.node_factor else derivative_bound * once / self.divisor

    def verify(self) -> bool:
        """The theorem itself: the bound holds."""
        noise = sum((abs(value) for _, _, value in self.conditions), self.bound) / 10**20
        return meets(self.polynomial, self.conditions) and abs(self.error) <= self.bound + noise
