"""A cache for formulas that differ only in their digits, as those of two students mostly do.

A formula is converted once with a numbered slot for each digit, and the slots are then filled.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from numexam.errors import InputError

_FIRST_SLOT = 0xF0000  # a private-use plane
SLOTS = "\U000f0000-\U000ffffd"
_SLOT = re.compile(f"[{SLOTS}]")
_DIGIT = re.compile("[0-9]")
ZEROED = str.maketrans("123456789", "0" * 9)
_DIGITS_MATTER = re.compile(rf"\\hspace|\*\{{|[{SLOTS}]")


class Piece(NamedTuple):
    """A formula in a writer's language, and its estimated width in em."""

    source: str
    width: float


Converter = Callable[[str, float], tuple[Piece, ...]]


def cached_by_shape(convert: Converter) -> Converter:
    """Speed up a function of a formula and the width that it may take."""

    @lru_cache(maxsize=20_000)
    def with_slots(shape: str, room: float) -> tuple[Piece, ...]:
        slots = count(_FIRST_SLOT)
        pieces = convert(_DIGIT.sub(lambda _: chr(next(slots)), shape), room)
        return tuple(Piece(_as_format(source), width) for source, width in pieces)

    @lru_cache(maxsize=5_000)
    def cached(latex: str, room: float) -> tuple[Piece, ...]:
        if _DIGITS_MATTER.search(latex):
            return convert(latex, room)
        try:
            pieces = with_slots(latex.translate(ZEROED), room)
        except InputError:
            return convert(latex, room)  # so that the error quotes the digits
        digits = _DIGIT.findall(latex)
        return tuple(Piece(source.format(*digits), width) for source, width in pieces)

    return cached


def _as_format(source: str) -> str:
    escaped = source.replace("{", "{{").replace("}", "}}")
    return _SLOT.sub(lambda slot: f"{{{ord(slot[0]) - _FIRST_SLOT}}}", escaped)
