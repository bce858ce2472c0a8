"""Completing a Butcher tableau from its row sums and its order conditions, the simplest equations first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from numexam.errors import InputError
from numexam.maths.arithmetic import mp
from numexam.maths.number import Num, total
from numexam.solvers.matrices import Matrix, Vector, is_structural_zero
from numexam.solvers.tableaux import Tree, check_shape, density, rooted_trees

MOST_GAPS = 20
_MOST_TERMS = 2000
_MOST_FREE_GAPS = 4  # of those that only nonlinear equations hold


class Place(NamedTuple):
    """An entry of a tableau: `Place("a", 3, 2)`, `Place("c", 2)`. Indices count from 1."""

    letter: str  # a, b, b_hat or c
    i: int
    j: int = 0

    def __str__(self) -> str:
        return f"{self.letter}{self.i}{self.j or ''}"


Row: TypeAlias = tuple[Num | None, ...]
Values: TypeAlias = Mapping[Place, Num]
Term: TypeAlias = list[tuple[Num | Place, int]]  # factors with their powers
GapPolynomial: TypeAlias = dict[tuple[Place, ...], Num]  # () is the constant term


@dataclass(frozen=True)
class GappedTableau:
    """None is a gap. Without `c`, the nodes are the row sums. The method may be implicit."""

    A: tuple[Row, ...]
    b: Row
    c: Row | None = None
    b_hat: Row | None = None

    def __post_init__(self) -> None:
        check_shape(self.A, self.b, self.c, self.b_hat)
        if len(self.gaps) > MOST_GAPS:
            raise InputError(f"a tableau may have at most {MOST_GAPS} gaps, not {len(self.gaps)}.")

    @property
    def stages(self) -> range:
        return range(1, len(self.b) + 1)

    @cached_property
    def entries(self) -> dict[Place, Num | None]:
        """In reading order: each row's node and then its row of A, and the weights last."""
        found: dict[Place, Num | None] = {}
        for i, row in enumerate(self.A, start=1):
            found |= {Place("c", i): self.c[i - 1]} if self.c else {}
            found |= {Place("a", i, j): row[j - 1] if j <= len(row) else Num(0) for j in self.stages}
        for letter, weights in [("b", self.b), ("b_hat", self.b_hat or ())]:
            found |= {Place(letter, i): weight for i, weight in enumerate(weights, start=1)}
        return found

    @cached_property
    def gaps(self) -> tuple[Place, ...]:
        return tuple(place for place, entry in self.entries.items() if entry is None)

    @property
    def known(self) -> dict[Place, Num]:
        return {place: entry for place, entry in self.entries.items() if entry is not None}

    def filled(self, values: Iterable[Num]) -> tuple[Matrix, Vector, Vector]:
        """A, b and c, with those values in the gaps."""
        entry = self.known | dict(zip(self.gaps, values, strict=True))
        A = tuple(tuple(entry[Place("a", i, j)] for j in self.stages) for i in self.stages)
        c = tuple(entry[Place("c", i)] for i in self.stages) if self.c else tuple(map(total, A))
        return A, tuple(entry[Place("b", i)] for i in self.stages), c

    def terms_of(self, condition: Condition, found: Values) -> list[Term]:
        """A condition's sum as one writes it out, with the gaps that are still open and without zeros."""
        entry: dict[Place, Num | Place] = {gap: gap for gap in self.gaps} | self.known | dict(found)

        def node(i: int) -> Num | Place:
            row = [entry[Place("a", i, j)] for j in self.stages]
            numbers = [value for value in row if isinstance(value, Num)]
            return entry.get(Place("c", i), total(numbers) if numbers == row else Place("c", i))

        def below(tree: Tree, letter: str, row: int = 0) -> list[Term]:
            terms = []
            for i in self.stages:
                own = [
                    (entry[Place(letter, row, i) if row else Place(letter, i)], 1),
                    *([(node(i), tree.count(()))] if () in tree else []),
                ]
                if all(factor for factor, _ in own):
                    choices = product(*(below(branch, "a", i) for branch in tree if branch))
                    terms += [[*own, *chain(*choice)] for choice in choices]
            return terms

        return below((), "a", condition.row) if condition.row else below(condition.tree, condition.weights)

    def as_json(self) -> object:
        def written(row: Row | None) -> object:
            return row and ["?" if entry is None else entry for entry in row]

        rows = [written(row) for row in self.A]
        return {"A": rows, "b": written(self.b), "c": written(self.c), "b_hat": written(self.b_hat)}


@dataclass(frozen=True)
class Condition:
    """The sum of a row of A, or else the order condition of a tree."""

    row: int | None = None
    tree: Tree = ()
    weights: str = "b"


@dataclass(frozen=True)
class Equation:
    condition: Condition
    left: GapPolynomial
    right: GapPolynomial

    @cached_property
    def residual(self) -> GapPolynomial:
        """Right minus left, so that its constant is computed as by hand."""
        difference = dict(self.right)
        for gaps, factor in self.left.items():
            difference[gaps] = difference[gaps] - factor if gaps in difference else -factor
        return {gaps: factor for gaps, factor in difference.items() if factor or not gaps}

    @property
    def gaps(self) -> set[Place]:
        return {gap for gaps in self.residual for gap in gaps}

    @property
    def is_linear(self) -> bool:
        return all(len(gaps) <= 1 for gaps in self.residual)


@dataclass(frozen=True)
class Deduction:
    """Equations, with all that was known put in, and the gaps that they fill."""

    equations: tuple[Equation, ...]
    values: Values


def _sum(polynomials: Iterable[GapPolynomial]) -> GapPolynomial:
    result: GapPolynomial = {}
    for polynomial in polynomials:
        for gaps, factor in polynomial.items():
            result[gaps] = result[gaps] + factor if gaps in result else factor
    return result


def _product(left: GapPolynomial, right: GapPolynomial) -> GapPolynomial:
    if len(left) * len(right) > _MOST_TERMS:
        raise InputError("too many gaps hang together in the order conditions. Fill in more entries.")
    return _sum({tuple(sorted(one + other)): a * b} for one, a in left.items() for other, b in right.items())


def _equations(tableau: GappedTableau, order: int, found: Values) -> Iterator[Equation]:
    known, stages = {**tableau.known, **found}, tableau.stages

    def entry(letter: str, i: int, j: int = 0) -> GapPolynomial:
        if (place := Place(letter, i, j)) not in known:
            return {(place,): Num(1)}
        return {} if is_structural_zero(known[place]) else {(): known[place]}

    A = [[entry("a", i, j) for j in stages] for i in stages]
    c = [entry("c", i) if tableau.c else _sum(A[i - 1]) for i in stages]
    b = [entry("b", i) for i in stages]

    def by_stage(tree: Tree) -> list[GapPolynomial]:
        branches = [times_A(by_stage(branch)) if branch else c for branch in tree]
        return [reduce(_product, factors) for factors in zip(*branches, strict=True)]

    def times_A(vector: list[GapPolynomial]) -> list[GapPolynomial]:
        return [_sum(map(_product, row, vector)) for row in A]

    for i in stages if tableau.c else ():
        yield Equation(Condition(row=i), _sum(A[i - 1]), c[i - 1])
    for letter in ("b", "b_hat") if tableau.b_hat else ("b",):
        yield Equation(Condition(weights=letter), _sum(entry(letter, i) for i in stages), {(): Num(1)})
    for tree in (tree for size in range(2, order + 1) for tree in rooted_trees(size)):
        weight = _sum(map(_product, b, by_stage(tree)))
        yield Equation(Condition(tree=tree), weight, {(): Num(1) / density(tree)})


def _eliminated(equations: Sequence[Equation]) -> Iterator[dict[Place, dict[object, Num]]]:
    """Gauss–Jordan, after each further equation: by pivot, a row that also holds its equations' numbers."""
    rows: dict[Place, dict[object, Num]] = {}

    def cleared(row: dict[object, Num], pivot: Place, by: dict[object, Num]) -> dict[object, Num]:
        if (factor := row.get((pivot,))) is None:
            return row
        merged = row | {key: row.get(key, Num(0)) - factor * value for key, value in by.items()}
        return {key: value for key, value in merged.items() if value or key == ()}

    for number, equation in enumerate(equations):
        row: dict[object, Num] = dict([*equation.residual.items(), (number, Num(1))])
        for pivot, earlier in rows.items():
            row = cleared(row, pivot, earlier)
        if open_gaps := [key[0] for key in row if isinstance(key, tuple) and key]:
            row = {key: value / row[(open_gaps[0],)] for key, value in row.items()}
            rows = {pivot: cleared(other, open_gaps[0], row) for pivot, other in rows.items()}
            rows[open_gaps[0]] = row
            yield rows


def _deduction(equations: Iterable[Equation]) -> Deduction | None:
    """From one linear equation if any has a single gap, else from the first few that settle something."""
    linear: list[Equation] = []
    for equation in equations:
        if equation.gaps and equation.is_linear:
            linear = [equation] if len(equation.gaps) == 1 else [*linear, equation]
            if len(equation.gaps) == 1:
                break
    for rows in _eliminated(linear):
        settled = {
            gap: row
            for gap, row in rows.items()
            if not any(isinstance(key, tuple) for key in row.keys() - {(), (gap,)})
        }
        if settled:
            used = sorted({key for row in settled.values() for key in row if isinstance(key, int)})
            values = {gap: -row.get((), Num(0)) for gap, row in sorted(settled.items())}
            return Deduction(tuple(linear[number] for number in used), values)
    return None


def deduce(
    tableau: GappedTableau, order: int, assumed: Values | None = None
) -> tuple[list[Deduction], dict[Place, Num]]:
    """All that linear equations give, with no check that the others hold; and the values so far."""
    working, found = [], dict(assumed or {})
    while len(found) < len(tableau.gaps) and (step := _deduction(_equations(tableau, order, found))):
        working.append(step)
        found |= step.values
    return working, found


class Contradiction(InputError):
    """No values of the gaps meet the conditions."""


def _violated(equation: Equation, order: int) -> Contradiction:
    condition, left, right = (
        equation.condition,
        *(side.get((), 0) for side in (equation.left, equation.right)),
    )
    if condition.row:
        fault = f"c{condition.row} is {right}, but row {condition.row} of A sums to {left}"
    elif not condition.tree:
        fault = f"the weights {condition.weights} sum to {left}, not to 1"
    else:
        return Contradiction(f"the tableau cannot reach order {order}: a sum that must be {right} is {left}.")
    return Contradiction(f"the tableau is inconsistent: {fault}.")


def _candidates(equations: Sequence[Equation], gaps: Sequence[Place]) -> list[Num] | None:
    """The real values that nonlinear equations leave for the last gap. None if the solutions are endless."""
    import sympy

    if len(equations) < len(gaps) or any(all(gap not in each.gaps for each in equations) for gap in gaps):
        return None
    *_, rows = [{}, *_eliminated([equation for equation in equations if equation.is_linear])]
    degree = max(len(term) for equation in equations for term in equation.residual)
    is_rational = all(factor.is_rational for equation in equations for factor in equation.residual.values())
    if not is_rational or len(gaps) - len(rows) > (_MOST_FREE_GAPS if degree <= 4 else 2):
        raise InputError("too many gaps hang together in nonlinear conditions. Fill in the nodes c.")
    unknown = {gap: sympy.Dummy() for gap in gaps}
    polynomials = [
        sum(factor.fraction * sympy.Mul(*map(unknown.get, term)) for term, factor in each.residual.items())
        for each in equations
    ]
    basis = sympy.groebner(polynomials, *unknown.values(), order="grevlex", domain=sympy.QQ)
    if basis.exprs == [1]:
        return []
    if not basis.is_zero_dimensional:
        return None
    roots = sympy.Poly(basis.fglm("lex").exprs[-1], unknown[gaps[-1]]).sqf_part().real_roots()
    return [
        Num(str(root)) if root.is_Rational else Num.approximately(mp.mpf(str(root.n(70)))) for root in roots
    ]


def complete(tableau: GappedTableau, order: int = 1, assumed: Values | None = None) -> tuple[Deduction, ...]:
    """The working that fills every gap so that the method has at least that order. Raises InputError.

    >>> tableau = GappedTableau(((), (Num("2/3"),)), (None, None))
    >>> [f"{gap} = {value}" for step in complete(tableau, 2) for gap, value in step.values.items()]
    ['b2 = 3/4', 'b1 = 1/4']
    """
    working, found = deduce(tableau, order, assumed)
    equations = list(_equations(tableau, order, found))
    if broken := [each for each in equations if not each.gaps and each.residual.get(())]:
        raise _violated(broken[0], order)
    if not (gaps := [gap for gap in tableau.gaps if gap not in found]):
        return tuple(working)

    gaps.sort(key=lambda gap: gap.letter == "c")  # once a node is known, the rest is mostly linear
    remaining = tuple(each for each in equations if each.gaps)
    candidates, completions = _candidates(remaining, gaps), []
    for value in candidates or ():
        try:
            rest = complete(tableau, order, found | {gaps[-1]: value})
        except Contradiction:
            continue
        completions.append((*working, Deduction(remaining, {gaps[-1]: value}), *rest))
    if candidates is None or len(completions) > 1:
        raise InputError(
            f"the row sums and the conditions up to order {order} leave more than one choice for "
            f"{', '.join(map(str, gaps))}. Fill in more entries, or give a higher `order` to be reached."
        )
    if not completions:
        raise Contradiction(f"the tableau cannot reach order {order}, whatever fills its gaps.")
    return completions[0]
