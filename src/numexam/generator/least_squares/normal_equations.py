from functools import cache, cached_property
from itertools import combinations

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Functions, Number, Points
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares import fitting
from numexam.generator.least_squares.data import design_of, observations
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees, numerical_slope
from numexam.grader.parts import part
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import PI, Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers import least_squares
from numexam.solvers.elimination import Elimination, eliminate
from numexam.solvers.least_squares import design_matrix, fitted_function, gram_matrix, independent_columns
from numexam.solvers.matrices import Matrix, Vector, as_vector

_PARABOLA, _WAVE = ("1", "x", "x^2"), ("1", "cos(x)", "sin(x)")
_PAIRS = [("1", "x^2"), ("x", "x^2"), ("1", "abs(x)"), ("1", "2^x"), ("1", "sqrt(x)"), ("x", "x^3")]
_TRIPLES = [
    _PARABOLA,
    _PARABOLA,
    _WAVE,
    ("1", "x", "abs(x)"),
    ("1", "x", "cos(pi*x)"),
    ("1", "x^2", "sin(pi*x/2)"),
]
_CANDIDATES = {"2^x": (0, 1, 2, 3), "sqrt(x)": (0, 1, 4, 9, 16), "x^3": range(-2, 3)}
_QUARTER_TURNS = tuple((PI * k / 2) for k in range(-2, 5))
_SPREAD = (-3, -1, 0, 1, 3)  # with mean 0 and deviation 2


@cache
def _is_workable(basis: tuple[str, ...], nodes: Vector) -> bool:
    """The equations are coupled, and their elimination meets only small fractions."""
    normal = gram_matrix(design_of(basis, nodes))
    is_regular = is_tidy(normal, 1, 180) and len(independent_columns(normal)) == len(basis)
    return is_regular and fitting.is_coupled(normal) and is_tidy(eliminate(normal).U, 7)


def _draw_nodes(rng: Rng, basis: tuple[str, ...]) -> Vector:
    whole = as_vector(_CANDIDATES.get(basis[-1], range(-3, 4)))
    candidates = _QUARTER_TURNS if basis == _WAVE else whole
    shuffled = rng.shuffled(list(combinations(candidates, len(basis) + 2)))
    return next(nodes for nodes in shuffled if _is_workable(basis, nodes))


class NormalEquations(Kind):
    """A linear combination of any basis functions, fitted through G^T G c = G^T y."""

    settings = ("normalise",)

    points: Points
    basis: Functions
    at: Number | None = None
    normalise: bool = False  # the basis functions then take (x - mean)/deviation in place of x

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if rng.setting("normalise", [level is Level.HARD]):
            basis: tuple[str, ...] = _PARABOLA[: level.pick(2, 3, 3)]
            step = rng.choice([1, 2, 5])
            center = rng.integer(4, 12) * step if step < 5 else rng.choice([20, 25, 40, 50, 100])
            nodes = as_vector(center + step * offset for offset in _SPREAD)
            design = design_of(basis, tuple(Num(offset) / 2 for offset in _SPREAD))
            coefficients = [rng.integer(3, 15), 2 * rng.nonzero(3), 4 * rng.nonzero(1)][: len(basis)]
            values = observations(rng, design, coefficients, largest=4)
            at = Num(center + step * rng.choice([-4, -2, 2, 4]))
            return {
                "points": list(zip(nodes, values, strict=True)),
                "basis": basis,
                "at": at,
                "normalise": True,
            }
        basis = rng.setting("family", _PAIRS if level is Level.EASY else _TRIPLES)
        nodes = _draw_nodes(rng, basis)
        values = observations(rng, design_of(basis, nodes), [rng.nonzero(4) for _ in basis], largest=4)
        require(is_tidy(values, 1, 25))
        between = (
            [PI * k / 6 for k in (1, 2, 4, 5)] if basis == _WAVE else [Num(k) / 2 for k in (-3, -1, 1, 3)]
        )
        inside = [x for x in between if nodes[0] < x < nodes[-1]]
        points = list(zip(nodes, values, strict=True))
        return {"points": points, "basis": basis, "at": None if level is Level.EASY else rng.choice(inside)}

    def check(self) -> None:
        if self.normalise and not self.deviation:
            raise InputError("normalise: all the points have the same x, so its deviation is 0.")
        least_squares.require_independent(self.normal_matrix, len(self.points))

    @property
    def minutes(self) -> int:
        size = len(self.basis)
        return 3 + len(self.points) * size // 3 + size**2 + 3 * (self.at is not None) + 4 * self.normalise

    @property
    def G(self) -> Matrix:
        return self.design

    @property
    def observed(self) -> Vector:
        return self.points.y

    @cached_property
    def elimination(self) -> Elimination:
        return fitting.elimination_of(self.normal_matrix, self.rhs)

    @property
    def shown_basis(self) -> list[Formula]:
        return [g.substitute(x=Formula("u")) if self.normalise else g for g in self.basis]

    @property
    def arguments(self) -> Vector:
        return self._arguments(self.mean, self.deviation)

    def _arguments(self, mean: Num | None, deviation: Num | None) -> Vector:
        xs = self.points.x
        return xs if mean is None or deviation is None else tuple((x - mean) / deviation for x in xs)

    def _is_smooth_at(self, x: Num) -> bool:
        """Not at a kink, nor at the edge of the domain."""
        if isinstance(self.fit, Polynomial):
            return True
        derivative, step = self.fit.diff(), (abs(x) or Num(1)) / 10**17
        try:
            left, here, right = (derivative(x + side * step) for side in (-1, 0, 1))
        except Undefined:
            return False
        return all(
            agrees(side, here, digits=8, scale=total(map(abs, self.observed))) for side in (left, right)
        )

    @part(1)
    def mean(self) -> Num | None:
        return least_squares.mean(self.points.x) if self.normalise else None

    @part(1)
    def deviation(self, mean: Num | None) -> Num | None:
        return None if mean is None else least_squares.deviation(self.points.x, mean)

    @deviation.mistake("variance")
    def _(self, mean: Num) -> Num | None:
        return unless_right(least_squares.deviation(self.points.x, mean) ** 2, self.deviation)

    @deviation.mistake("sample-deviation")
    def _(self, mean: Num) -> Num:
        count = Num(len(self.points))
        return least_squares.deviation(self.points.x, mean) * (count / (count - 1)).sqrt()

    @part(1)
    def design(self, mean: Num | None, deviation: Num | None) -> Matrix:
        return design_matrix(self.basis, [[u] for u in self._arguments(mean, deviation)])

    normal_matrix = fitting.normal_matrix
    rhs = fitting.rhs
    coefficients = fitting.coefficients

    @part(1)
    def fit(self, mean: Num | None, deviation: Num | None, coefficients: Vector) -> Polynomial | Formula:
        plain = fitted_function(coefficients, self.basis)
        if mean is None or deviation is None:
            return plain
        if isinstance(plain, Polynomial):
            return Polynomial([c / deviation**k for k, c in enumerate(plain.coefficients)], center=mean)
        u = (Formula("x") - mean) / deviation
        return fitted_function(coefficients, [g.substitute(x=u) for g in self.basis])

    @fit.mistake("left-normalised")
    def _(self, coefficients: Vector) -> Polynomial | Formula | None:
        return unless_right(fitted_function(coefficients, self.basis), self.fit) if self.normalise else None

    @fit.mistake("coefficients-of-powers")
    def _(self, coefficients: Vector) -> Polynomial | None:
        is_plain = isinstance(self.fit, Polynomial) and not self.normalise
        return unless_right(Polynomial(coefficients), self.fit) if is_plain else None

    @part(1)
    def value(self, fit: Polynomial | Formula) -> Num | None:
        return None if self.at is None else fit(self.at)

    @part(1)
    def slope(self, fit: Polynomial | Formula) -> Num | None:
        return fit.diff()(self.at) if self.at is not None and self._is_smooth_at(self.at) else None

    @slope.mistake("no-inner-derivative")
    def _(self, deviation: Num | None, fit: Polynomial | Formula) -> Num | None:
        return None if deviation is None or self.at is None else fit.diff()(self.at) * deviation

    def verify(self) -> bool:
        scale = total(map(abs, self.observed))
        fitted = [total(map(Num.__mul__, row, self.coefficients)) for row in self.design]
        return (
            fitting.is_best_fit(self.design, self.observed, self.coefficients)
            and all(agrees(self.fit(x), y, scale=scale) for x, y in zip(self.points.x, fitted, strict=True))
            and (self.at is None or self.slope is None or self._slope_holds(self.at, self.slope, scale))
        )

    def _slope_holds(self, at: Num, slope: Num, scale: Num) -> bool:
        return agrees(slope, numerical_slope(self.fit, at), digits=8, scale=scale)
