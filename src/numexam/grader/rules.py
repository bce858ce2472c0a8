"""The marking rules that a caller or an exam file can set."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Literal


class Form(StrEnum):
    EXPANDED = "expanded"
    EXACT = "exact"
    DECIMAL = "decimal"
    LOWEST_TERMS = "lowest-terms"


@dataclass(frozen=True, slots=True)
class Rules:
    """A value passes if it meets any tolerance that is set.

    With none set, a single check is exact, and an exercise chooses its own digits.
    """

    digits: int | None = None
    rtol: Fraction | None = None
    atol: Fraction | None = None
    form: Form | None = None
    decimal: Literal[".", ","] | None = None  # None: either mark, where the text is not ambiguous
    follow_through: Fraction = Fraction(1)  # the share of the points that a carried answer earns
    partial_credit: bool = True
