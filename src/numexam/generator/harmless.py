"""Mistakes that some givens forgive."""

from typing import TypeVar

T = TypeVar("T")


def unless_right(wrong: T, key: object) -> T | None:
    """For a mistake that does not apply where it changes nothing, such as transposing a symmetric matrix."""
    return None if wrong == key else wrong
