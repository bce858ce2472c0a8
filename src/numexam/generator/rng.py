"""Random choices that are the same on every platform and Python version."""

from collections.abc import Collection, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from hashlib import sha256
from typing import Any, TypeVar

from numexam.errors import InputError, did_you_mean
from numexam.maths.number import Num

T = TypeVar("T")


class Level(StrEnum):
    EASY = "easy"
    MEDIUM = "medium"
    HARD = "hard"

    @classmethod
    def named(cls, name: str) -> "Level":
        if name not in list(cls):
            raise InputError(f"There is no level '{name}'.{did_you_mean(str(name), map(str, cls))}")
        return cls(name)

    def pick(self, easy: T, medium: T, hard: T) -> T:
        return {Level.EASY: easy, Level.MEDIUM: medium, Level.HARD: hard}[self]


class Redraw(Exception):
    """This draw makes a poor exercise."""


def require(condition: object, reason: str = "untidy") -> None:
    """Inside a kind's `draw`: start again unless the condition holds."""
    if not condition:
        raise Redraw(reason)


class Rng:
    """SHA-256 in counter mode, so that a variant tells nothing about the seed or about other variants."""

    def __init__(self, seed: str, fixed: Mapping[str, object] = {}) -> None:
        self._secret = sha256(seed.encode("utf-8", "surrogatepass")).digest()
        self._count = 0
        self._fixed = fixed
        self._kept: dict[str, Any] = {}

    def below(self, limit: int) -> int:
        self._count += 1
        return int.from_bytes(sha256(self._secret + self._count.to_bytes(8)).digest()) % limit

    def integer(self, low: int, high: int, *, avoid: Collection[int] = ()) -> int:
        """From `low` to `high`, both included."""
        if avoid:
            return self.choice([number for number in range(low, high + 1) if number not in avoid])
        return low + self.below(high - low + 1)

    def nonzero(self, limit: int) -> int:
        """From `-limit` to `limit`, without zero."""
        return self.sign() * self.integer(1, limit)

    def sign(self) -> int:
        return self.choice((-1, 1))

    def decimal(self, low: float, high: float, step: float = 0.1) -> Num:
        """A multiple of `step` from `low` to `high`, which is printed as a decimal."""
        unit = Fraction(str(step))
        return Num(self.integer(round(low / step), round(high / step)) * unit, decimal=True)

    def choice(self, options: Sequence[T]) -> T:
        require(options, "nothing to choose from")
        return options[self.below(len(options))]

    def sample(self, options: Sequence[T], count: int) -> list[T]:
        """Different ones, in random order."""
        rest = list(options)
        require(count <= len(rest), "nothing to choose from")
        return [rest.pop(self.below(len(rest))) for _ in range(count)]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        return self.sample(options, len(options))

    def nodes(self, count: int, low: int = -3, high: int = 5) -> list[Num]:
        """Different integers, ascending."""
        return [Num(node) for node in sorted(self.sample(range(low, high + 1), count))]

    def setting(self, name: str, options: Sequence[T]) -> T:
        """A choice of method or function family: the instructor's if they fixed the given of that name.

        It is kept when the variant is redrawn, so that options which are often unfair do not become rare.
        """
        if name not in self._kept:
            self._kept[name] = self._fixed[name] if name in self._fixed else self.choice(options)
        choice: T = self._kept[name]
        return choice

    def forget_settings(self) -> None:
        self._kept.clear()
