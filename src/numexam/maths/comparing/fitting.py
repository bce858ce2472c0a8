"""Whether an expression is the key with its coefficients rounded, in whatever form it is written.

Each coefficient of the answer becomes a parameter that may move by its slack. The answer fits if some such
move makes it equal to the key. A bounded least-squares fit decides that, at more points than parameters.
"""

import math
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import islice
from operator import mul

from numexam.maths.comparing.equivalence import CONSTANTS_OF_INTEGRATION
from numexam.maths.comparing.floating import Ball, Unsure, estimate
from numexam.maths.comparing.points import Domain, Point, moderate_points, points
from numexam.maths.comparing.rational import rational
from numexam.maths.comparing.work import NoValue, Work
from numexam.maths.tree import (
    Call,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    symbols,
    walk,
)

_MOST_PARAMETERS = 40
_SPARE_POINTS = 6
_ROUNDS = 10
_RETRIES = 2
_DAMPING = 0.02  # of the misfit (Levenberg-Marquardt), for parameters that can stand in for each other
_HOPELESS = 20  # slacks, by which a parameter would have to move
_AT_THE_BOUND = 1 + 1e-6
_ONE = Numeral(Fraction(1))


class Fit(Enum):
    YES = auto()
    NO = auto()
    ONLY_BY_CANCELLING = auto()  # as 1e9*x - 1e9*x fits any line


@dataclass(frozen=True, slots=True)
class Slack:
    of: Callable[[Fraction], float]  # how far a coefficient may be from the one that it stands for
    negligible: Callable[[Sequence[Fraction]], float]  # what passes for zero among these coefficients
    drift: float  # the share of the key's size by which an honest answer's values may be off
    nodes: Container[Fraction] | None  # the a in factors (x - a) that may be rounded; None for all


class _Parameters:
    """Rewrites a tree with a symbol for each coefficient."""

    def __init__(self, slack: Slack) -> None:
        self.slack = slack
        self.values: dict[str, Fraction] = {}
        self.nodes: dict[Fraction, Node] = {}
        self.arguments: dict[Node, Node] = {}  # cos(3.122x) and sin(3.122x) have one frequency

    def parameter(self, value: Fraction) -> Node:
        name = f"#{len(self.values)}"
        self.values[name] = value
        return Symbol(name)

    def sum(self, node: Node, is_factor: bool = False) -> Node:
        terms = _terms(node)
        fixed = [term for term in terms if not symbols(term)]
        moving = [term for term in terms if symbols(term)]
        is_shift = is_factor and _is_shift(node)
        rewritten = moving if is_shift else [self.term(term) for term in moving]
        if fixed:
            constant = _constant_value(Sum(tuple(fixed)))
            rewritten.append(self.node(constant) if is_shift else self.parameter(constant))
        return Sum(tuple(rewritten))

    def node(self, value: Fraction) -> Node:
        size = abs(value)
        if size not in self.nodes:
            is_rounded = self.slack.nodes is None or size in self.slack.nodes
            self.nodes[size] = self.parameter(size) if is_rounded else Numeral(size)
        return Negative(self.nodes[size]) if value < 0 else self.nodes[size]

    def term(self, node: Node) -> Node:
        above, below = _factors(node)
        fixed = [[factor for factor in side if not symbols(factor)] for side in (above, below)]
        top, bottom = ([self.factor(factor) for factor in side if symbols(factor)] for side in (above, below))
        decimals = [
            [factor for factor in side if isinstance(factor, Numeral) and factor.decimal] for side in fixed
        ]
        if (
            any(decimals)
            and sum(map(len, fixed)) <= 6
            and not any(isinstance(factor, Power) for factor in fixed[0])
        ):
            for side, constants, rounded in zip((top, bottom), fixed, decimals, strict=True):
                side += [
                    self.parameter(_constant_value(factor)) if factor in rounded else factor
                    for factor in constants
                ]
        elif not any(fixed) and any(isinstance(factor, Sum) and not _is_shift(factor) for factor in above):
            pass  # the coefficients are inside the bracket, as in Horner's form
        else:
            top.append(self.parameter(_constant_value(Quotient(*(Product((_ONE, *side)) for side in fixed)))))
        return Quotient(Product(tuple(top)), Product(tuple(bottom))) if bottom else Product(tuple(top))

    def factor(self, node: Node) -> Node:
        match node:
            case Sum():
                return self.sum(node, is_factor=True)
            case Call("ln", Symbol()):
                pass  # a factor inside would stand in for a wrong constant term
            case Call(function, argument):
                if argument not in self.arguments:
                    self.arguments[argument] = self.sum(argument)
                return Call(function, self.arguments[argument])
            case Power(base, exponent):
                power = rational(exponent)
                is_whole = power is not None and power.denominator == 1
                is_number = isinstance(base, Numeral) and base.decimal
                base = self.sum(base) if is_number else self.factor(base) if symbols(base) else base
                return Power(base, exponent if is_whole else self.sum(exponent))
            case Product() | Quotient() | Negative():
                return self.term(node)
        return node


def _terms(node: Node) -> list[Node]:
    return [inner for term in node.terms for inner in _terms(term)] if isinstance(node, Sum) else [node]


def _is_shift(node: Node) -> bool:
    """Whether this is x - a."""
    moving = [term for term in _terms(node) if symbols(term)]
    return len(moving) == 1 and isinstance(
        moving[0].operand if isinstance(moving[0], Negative) else moving[0], Symbol
    )


def _factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Those above the line and those below."""
    match node:
        case Negative(operand):
            above, below = _factors(operand)
            return [Negative(_ONE), *above], below
        case Product(factors):
            sides = [_factors(factor) for factor in factors]
            return [part for above, _ in sides for part in above], [
                part for _, below in sides for part in below
            ]
        case Quotient(numerator, denominator):
            top, bottom = _factors(numerator), _factors(denominator)
            return top[0] + bottom[1], top[1] + bottom[0]
    return [node], []


def _constant_value(node: Node) -> Fraction:
    exact = rational(node)
    return Fraction(estimate(node, {})[0]) if exact is None else exact


def fit(answer: Node, key: Node, slack: Slack, domain: Domain, up_to_constant: bool, work: Work) -> Fit:
    work.spend(_path_length(answer))  # taking terms apart visits each node once for each level above it
    parameters = _Parameters(slack)
    try:
        model = parameters.sum(answer)
        if len(parameters.values) > _MOST_PARAMETERS:
            return Fit.NO
        work.spend(2 * len(parameters.values) ** 2)
        values = [value for value in parameters.values.values() if value]
        negligible = slack.negligible(values) if values else 0.0
        slacks = {name: slack.of(value) if value else negligible for name, value in parameters.values.items()}
        for name, value in parameters.values.items():
            if (
                0
                < abs(value)
                <= slack.negligible([other for other in values if other != value] or [Fraction(0)])
            ):
                slacks[name] = max(slacks[name], abs(float(value)))
        centre = {name: float(value) for name, value in parameters.values.items()}
    except (NoValue, Unsure, OverflowError):
        return Fit.NO
    problem = _Problem(model, key, centre, slacks, up_to_constant, work)
    try:
        return problem.solve(answer, domain, slack)
    except (NoValue, Unsure):
        return Fit.NO


def _path_length(node: Node) -> int:
    total, depth, level = 0, 1, [node]
    while level:
        total += depth * len(level)
        depth, level = depth + 1, [child for parent in level for child in children(parent)]
    return total


class _Problem:
    def __init__(
        self,
        model: Node,
        key: Node,
        centre: dict[str, float],
        slacks: dict[str, float],
        up_to_constant: bool,
        work: Work,
    ) -> None:
        self.model, self.key, self.centre, self.slacks = model, key, centre, slacks
        self.up_to_constant, self.work = up_to_constant, work
        self.size = sum(1 for _ in walk(Sum((model, key))))
        self.points: list[Point] = []
        self.targets: list[Ball] = []
        self.constants: dict[str, Ball] = {}

    def solve(self, answer: Node, domain: Domain, slack: Slack) -> Fit:
        names = sorted(symbols(Sum((self.model, self.key))) - self.centre.keys())
        if self.up_to_constant:
            self.constants = dict.fromkeys(CONSTANTS_OF_INTEGRATION - symbols(self.key), (0.7, 0.0))
            names = [name for name in names if name not in self.constants]
        wanted = len(self.centre) + _SPARE_POINTS
        for point in islice(moderate_points(names, domain), 8 * wanted):
            if not self.admits(point):
                return Fit.NO
            if len(self.points) == wanted:
                break
        moderate = len(self.points)
        for point in islice(points(names, domain, Sum((answer, self.key)), self.work), 12, 60):
            if not self.admits(point, is_fitted=len(self.points) < wanted + 6):
                return Fit.NO
        if len(self.points) < len(self.centre) + 2 or not self.has_solution():
            return Fit.NO
        gaps = self.residuals([0.0] * len(self.centre))[: moderate or None]
        size = max(abs(value) for value, _ in self.targets[: moderate or None])
        return Fit.YES if max(abs(gap) for gap, _ in gaps) <= slack.drift * size else Fit.ONLY_BY_CANCELLING

    def admits(self, point: Point, is_fitted: bool = True) -> bool:
        """Keeps a point where both sides are real. False if no move within the slack closes the gap there."""
        self.work.spend(self.size)
        loose = {name: (value, self.slacks[name]) for name, value in self.centre.items()}
        try:
            target = estimate(self.key, point)
            value, reach = estimate(self.model, point | self.constants | loose)
        except (NoValue, Unsure):
            return True
        if abs(value - target[0]) > 2 * (reach + target[1]) and not self.up_to_constant:
            return False
        if is_fitted:
            self.points.append(point | self.constants)
            self.targets.append(target)
        return True

    def residuals(self, moves: Sequence[float]) -> list[Ball]:
        """Key minus model at each point, each parameter moved by that share of its slack."""
        self.work.spend(self.size * len(self.points) / 2)
        moved = {}
        for (name, value), move in zip(self.centre.items(), moves, strict=True):
            moved[name] = value + move * self.slacks[name], abs(value) * 1e-15
        gaps = []
        for point, (target, spread) in zip(self.points, self.targets, strict=True):
            value, error = estimate(self.model, point | moved)
            gaps.append((target - value, error + spread))
        if self.up_to_constant:
            offset, spread = gaps[0]
            return [(gap - offset, error + spread) for gap, error in gaps]
        return gaps

    def slopes(self, moves: Sequence[float], weights: Sequence[float]) -> list[list[float]]:
        """For each parameter, how the weighted residuals fall as it moves."""
        columns = []
        for index in range(len(moves)):
            below, above = (
                self.residuals([move + nudge * (other == index) for other, move in enumerate(moves)])
                for nudge in (-0.25, 0.25)
            )
            columns.append(
                [2 * (a[0] - b[0]) * weight for a, b, weight in zip(below, above, weights, strict=True)]
            )
        return columns

    def has_solution(self) -> bool:
        count = len(self.centre)
        moves = [0.0] * count
        gaps = self.residuals(moves)
        weights = [1 / (1000 * error + 1e-9 * abs(gap) + 1e-290) for gap, error in gaps]
        columns, retries = self.slopes(moves, weights), _RETRIES
        free, misfit = list(range(count)), math.inf
        for _ in range(_ROUNDS + 2 * count):
            misses = [gap * weight for (gap, _), weight in zip(gaps, weights, strict=True)]
            previous, misfit = misfit, max(map(abs, misses))
            if misfit > 10:
                if misfit >= previous / 2:
                    # A rounded rate or frequency is not linear, so the slopes may only be out of date.
                    if not retries or max(map(abs, moves), default=math.inf) > _HOPELESS:
                        return False
                    columns, retries = self.slopes(moves, weights), retries - 1
                self.work.spend(len(free) ** 2 * (len(misses) + len(free)) / 15)
                step = _least_squares([columns[index] for index in free], misses, max(1, _DAMPING * misfit))
                for index, change in zip(free, step, strict=True):
                    moves[index] += change
            else:
                worst = max(free, key=lambda index: abs(moves[index]), default=None)
                if worst is None or abs(moves[worst]) <= _AT_THE_BOUND:
                    return True
                moves[worst], misfit = math.copysign(1, moves[worst]), math.inf
                free.remove(worst)
            gaps = self.residuals(moves)
        return False


def _least_squares(columns: list[list[float]], target: list[float], damping: float) -> list[float]:
    """The shortest good solution, by Gram-Schmidt on the columns above a multiple of the unit matrix."""
    count = len(columns)
    vectors = [
        column + [damping * (row == index) for row in range(count)] for index, column in enumerate(columns)
    ]
    vectors.append(target + [0.0] * count)
    for index in range(count):
        pivot = vectors[index]
        length = math.hypot(*pivot)
        unit = [entry / length for entry in pivot]
        for later in range(index + 1, count + 1):
            overlap = sum(map(mul, unit, vectors[later]))
            vectors[later] = [
                entry - overlap * part for entry, part in zip(vectors[later], unit, strict=True)
            ]
    # What is left of the target is its residual, whose lower rows are minus the solution.
    return [-entry / damping for entry in vectors[count][len(target) :]]
