from collections.abc import Mapping
from functools import cached_property
from typing import Annotated

from pydantic import PlainValidator

from numexam.generator.givens import number, whole_number
from numexam.generator.initial_value.methods import draw_tableau
from numexam.generator.initial_value.tableau_givens import is_name, read_tableau, tableau_entries
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.maths.tree import Word
from numexam.solvers.matrices import Matrix, Vector, dot, times
from numexam.solvers.tableau_gaps import Condition, Deduction, GappedTableau, Place, complete, deduce
from numexam.solvers.tableaux import (
    HIGHEST_ORDER,
    Tableau,
    density,
    elementary_weight,
    order_of,
    rooted_trees,
)


def _entry(value: object) -> Num | None:
    """None for a gap, which is a word where its whole row was typed as text."""
    return None if value == Word("?") or str(value).strip() == "?" else number(value)


def read_gapped(value: object) -> GappedTableau:
    if is_name(value):
        named = read_tableau(value)
        return GappedTableau(named.A, named.b, named.c)
    A, vectors = tableau_entries(value, _entry)
    return GappedTableau(A, vectors["b"], vectors.get("c"), vectors.get("b_hat"))


def _draw_gaps(rng: Rng, level: Level, stages: range) -> set[Place]:
    """One for each row sum. Beyond that, a weight needs order 2, and a second gap in a row of A order 3."""
    gaps = {Place("b", i) for i in rng.sample(stages, level.pick(1, 2, 2))}
    for i in stages[1:-1]:
        gaps.add(rng.choice([Place("c", i), *(Place("a", i, j) for j in range(1, i))]))
    last = [Place("a", stages[-1], j) for j in stages[:-1]]
    if level is Level.HARD:
        return gaps | set(rng.sample(last, 2))
    return gaps | {rng.choice([*last, Place("c", stages[-1])])}


def _is_instructive(drawn: Tableau, gaps: set[Place]) -> bool:
    """Gaps that share an equation need different nodes, and guessing 1 or equal weights must not pay."""
    weights = [gap.i - 1 for gap in gaps if gap.letter == "b"]
    rows = [[gap.j - 1 for gap in gaps if gap.letter == "a" and gap.i == i + 1] for i in range(drawn.size)]
    return (
        all(len({drawn.c[i] for i in shared}) == len(shared) for shared in (weights, rows[-1]))
        and (len({drawn.b[i] for i in weights}) > 1 if weights[1:] else drawn.b[weights[0]] * drawn.size != 1)
        and any(len(row) == 1 and node != 1 for row, node in zip(rows, drawn.c, strict=True))
    )


class ButcherTableau(Kind):
    """The gaps in a tableau, and the order of its method. The given `order` is one that it must reach."""

    tableau: Annotated[GappedTableau, PlainValidator(read_gapped)]
    order: Annotated[int, whole_number(1, HIGHEST_ORDER)] | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        size = level.pick(3, 3, 4)
        drawn = draw_tableau(rng, rng.setting("true order", [size - 1, size - 1, size]), size)
        require(sum(map(bool, drawn.b)) >= level.pick(3, 2, 3), "a weight is zero")
        stages = range(1, size + 1)
        gaps = _draw_gaps(rng, level, stages)
        require(_is_instructive(drawn, gaps), "the gaps hide a mistake, or have no unique filling")

        def shown(place: Place, entry: Num) -> Num | None:
            return None if place in gaps else entry

        A = tuple(tuple(shown(Place("a", i, j), drawn.A[i - 1][j - 1]) for j in stages) for i in stages)
        b = tuple(shown(Place("b", i), drawn.b[i - 1]) for i in stages)
        tableau = GappedTableau(A, b, tuple(shown(Place("c", i), drawn.c[i - 1]) for i in stages))
        return {"tableau": tableau, "order": level.pick(None, 2, 3)}

    @property
    def minutes(self) -> int:
        return 1 + len(self.tableau.gaps) + 2 * min(len(self.tableau.b), 5) + 2 * ((self.order or 1) - 1)

    @cached_property
    def working(self) -> tuple[Deduction, ...]:
        return complete(self.tableau, self.order or 1)

    @cached_property
    def completed(self) -> tuple[Matrix, Vector, Vector]:
        return self.tableau.filled(self.missing)

    @cached_property
    def tests(self) -> list[tuple[int, Condition, Num, Num]]:
        """The conditions until one fails, each with its order, its sum and what that should be."""
        found = []
        for order in range(1, HIGHEST_ORDER + 1):
            for tree in rooted_trees(order):
                weight, wanted = elementary_weight(tree, *self.completed), Num(1) / density(tree)
                found.append((order, Condition(tree=tree), weight, wanted))
                if weight != wanted:
                    return found
        return found

    def known_before(self, steps: int) -> dict[Place, Num]:
        return {gap: value for step in self.working[:steps] for gap, value in step.values.items()}

    def _carried_on(self, slips: Mapping[Place, Num]) -> Vector | None:
        """The gaps of someone who fills some of them thus, and works on from there."""
        _, found = deduce(self.tableau, self.order or 1, slips) if slips else (None, {})
        gaps = self.tableau.gaps
        values = tuple(found.get(gap, right) for gap, right in zip(gaps, self.missing, strict=True))
        return values if values != self.missing else None

    @cached_property
    def _from_row_sums(self) -> dict[Place, Num]:
        """The entries of A that a row sum gave."""
        rows = (step.values for step in self.working if all(each.condition.row for each in step.equations))
        return {gap: value for values in rows for gap, value in values.items() if gap.letter == "a"}

    @part(4)
    def missing(self) -> Vector:
        found = self.known_before(len(self.working))
        return tuple(found[gap] for gap in self.tableau.gaps)

    @missing.mistake("node-copied")
    def _(self) -> Vector | None:
        return self._carried_on({gap: self.completed[2][gap.i - 1] for gap in self._from_row_sums})

    @missing.mistake("rows-sum-to-one")
    def _(self) -> Vector | None:
        nodes = self.completed[2]
        return self._carried_on(
            {gap: value + 1 - nodes[gap.i - 1] for gap, value in self._from_row_sums.items()}
        )

    @missing.mistake("equal-weights")
    def _(self) -> Vector | None:
        gaps = [gap for gap in self.tableau.gaps if gap.letter == "b"]
        rest = 1 - total(weight for weight in self.tableau.b if weight is not None)
        share = rest / len(gaps) if len(gaps) > 1 else Num(1) / len(self.tableau.b)
        return self._carried_on(dict.fromkeys(gaps, share))

    @part(2, exact=True)
    def order_(self, missing: Vector | None) -> Num:
        # A rounded entry stands for the exact one, since the conditions are tested exactly.
        pairs = zip(missing or (), self.missing, strict=True)
        entries = [right if 500 * abs(own - right) <= abs(right) else own for own, right in pairs]
        return Num(order_of(*self.tableau.filled(entries)))

    @order_.mistake("order-from-stages")
    def _(self) -> Num | None:
        return Num(len(self.tableau.b)) if len(self.tableau.b) != self.order_ else None

    @order_.mistake("stopped-early")
    def _(self) -> Num | None:
        return (
            Num(self.order) if self.order and self.order not in (self.order_, len(self.tableau.b)) else None
        )

    def verify(self) -> bool:
        """Rows sum to the nodes, and one step is right on y' = y and on y' = x^k up to the order found."""
        A, b, c = self.completed
        order, powers = int(self.order_), (Num(1),) * len(b)
        for k in range(1, order + 1):
            if dot(b, powers) != 1 or k * dot(b, (node ** (k - 1) for node in c)) != 1:
                return False
            powers = tuple((k + 1) * entry for entry in times(A, powers))
        return tuple(map(total, A)) == c and order >= (self.order or 1)
