from math import comb
from typing import Annotated

from numexam.generator.givens import Positive, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.solvers.operations import COSTS, Algorithm, Cost

Size = Annotated[int, whole_number(1, 10**12)]


class OperationCount(Kind):
    """The operations of a matrix algorithm, and how its running time scales."""

    algorithm: Algorithm
    n: Size
    seconds: Positive
    new_n: Size
    budget: Positive | None = None  # seconds: asks which size fits into them
    vectors: Size | None = None  # asks for the work of applying the matrices to that many

    settings = ("algorithm",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        n = 10 * rng.integer(2, 12) if level is Level.EASY else 20 * rng.integer(6, 45)
        growth = rng.choice(level.pick(["2", "3", "4", "10"], *[["1.5", "2.5", "3", "4", "5", "6", "8"]] * 2))
        return {
            "algorithm": rng.setting("algorithm", list(COSTS)),
            "n": n,
            "seconds": rng.decimal(0.02, 0.98, 0.02),
            "new_n": n * Num(growth),
            "budget": None if level is Level.EASY else rng.choice([30, 60, 120, 300, 600, 3600]),
            "vectors": rng.integer(3, 25) if level is Level.HARD else None,
        }

    @property
    def minutes(self) -> int:
        return 5 + 2 * (self.budget is not None) + 4 * (self.vectors is not None)

    @property
    def cost(self) -> Cost:
        return COSTS[self.algorithm]

    @property
    def costs(self) -> dict[Algorithm, Cost]:
        return COSTS

    @part(2, exact=True)
    def count(self) -> Num:
        return self.cost.count(self.n)

    @count.mistake("leading-term-only")
    def _(self) -> Num | None:
        return unless_right(Num(round(self.cost.factor * self.n**self.cost.power)), self.count)

    @count.mistake("one-step-too-many")
    def _(self) -> Num | None:
        return self.cost.count(self.n + 1) if self.algorithm == "elimination" else None

    @count.mistake("no-divisions")
    def _(self) -> Num | None:
        return self.count - self.n if self.algorithm == "substitution" else None

    @count.mistake("no-additions")
    def _(self) -> Num | None:
        return unless_right(Num(self.n**3), self.count) if self.algorithm == "product" else None

    @part(2)
    def new_seconds(self) -> Num:
        return self.cost.seconds(self.n, self.seconds, self.new_n)

    @new_seconds.mistake("linear-scaling")
    def _(self) -> Num:
        return self.seconds * self.new_n / self.n

    @new_seconds.mistake("wrong-power")
    def _(self) -> Num:
        return self._other_cost.seconds(self.n, self.seconds, self.new_n)

    @property
    def _other_cost(self) -> Cost:
        return COSTS["substitution" if self.cost.power == 3 else "elimination"]

    @part(1)
    def budget_size(self) -> Num | None:
        return None if self.budget is None else self.cost.size(self.n, self.seconds, self.budget)

    @budget_size.mistake("linear-scaling")
    def _(self) -> Num | None:
        return None if self.budget is None else self.n * self.budget / self.seconds

    @budget_size.mistake("wrong-power")
    def _(self) -> Num | None:
        return None if self.budget is None else self._other_cost.size(self.n, self.seconds, self.budget)

    def _work(self, count: Num, factorisations: int, passes: int) -> Num | None:
        """For the vectors: so many eliminations in all, and so many substitutions or products for each."""
        if self.vectors is None:
            return None
        if self.algorithm == "product":
            return passes * self.vectors * count / self.n
        counts = {name: cost.count(self.n) for name, cost in COSTS.items()} | {self.algorithm: count}
        return factorisations * counts["elimination"] + passes * self.vectors * counts["substitution"]

    @part(2, exact=True)
    def total(self, count: Num) -> Num | None:
        return self._work(count, factorisations=1, passes=2)

    @total.mistake("one-pass")
    def _(self, count: Num) -> Num | None:
        return self._work(count, factorisations=1, passes=1)

    @total.mistake("factored-each-time")
    def _(self, count: Num) -> Num | None:
        return unless_right(self._work(count, factorisations=self.vectors or 1, passes=2), self.total)

    def verify(self) -> bool:
        """The loops counted as choices of their indices, and the time per leading term unchanged."""
        n, power = self.n, self.cost.power
        counted = {
            "elimination": 2 * comb(n, 3) + comb(n, 2),  # k < i and k < j, with i and j different or equal
            "substitution": comb(n, 2) + n,
            "product": n * n * n + n * n * (n - 1),
        }
        rate = self.seconds / n**power
        return (
            self.count == counted[self.algorithm]
            and agrees(rate * self.new_n**power, self.new_seconds)
            and (self.budget_size is None or agrees(rate * self.budget_size**power, self.budget or 0))
        )
