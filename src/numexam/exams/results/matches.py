"""Wrong answers that are another student's key.

Each answer and key becomes a few numbers. Keys are filed by the logarithm of their size, so that an
answer is compared with a bounded number of them, and the whole search is linear in the class.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from typing import TypeAlias

from numexam.errors import InputError
from numexam.exams.results.graded import Graded
from numexam.exams.results.sheets import Marked
from numexam.exams.workers import Workers
from numexam.grader.verdicts import Status
from numexam.maths.formula import value_of
from numexam.maths.number import Num
from numexam.maths.reading import Unreadable, read_value
from numexam.maths.tree import Items, Node, symbols

Numbers: TypeAlias = tuple[float, ...]
_Shelf: TypeAlias = tuple[int, int, int]

TOLERANCE = 1e-3  # a copy may be rounded to four digits
MOST_OWNERS = 3  # a key that more students share points at nobody
MOST_COMPARED = 40
LONGEST_TEXT = 2000
_PROBES = (Fraction(731, 1000), Fraction(1913, 1000), Fraction(3307, 1000))


@dataclass(frozen=True, slots=True)
class Match:
    student: str
    owner: str  # whose key it is
    answers: tuple[tuple[str, str], ...]  # question and answer


def find_matches(graded: Graded, workers: Workers) -> list[Match]:
    """The pairs with the most matching answers first. One plain number alone proves nothing."""
    wrong = [
        (sheet.student.id, mark) for sheet in graded.sheets for mark in sheet.marks if _is_unexplained(mark)
    ]
    labels = {mark.label for _, mark in wrong}
    owners: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for student, variant in graded.build.variants.items():
        for question in variant.questions:
            if question.label in labels:
                owners[question.label][question.key].append(student)
    rare = {
        label: {key: who for key, who in keys.items() if len(who) <= MOST_OWNERS}
        for label, keys in owners.items()
    }
    texts = [*(key for keys in rare.values() for key in keys), *(mark.answer for _, mark in wrong)]
    texts = list(dict.fromkeys(texts))
    numbers = dict(zip(texts, workers.run("Comparing", _read_all, texts, batch_size=2000), strict=True))
    indexes = {label: _Index({key: numbers[key] for key in keys}) for label, keys in rare.items()}

    found: dict[tuple[str, str], list[Marked]] = defaultdict(list)
    for student, mark in wrong:
        keys = indexes[mark.label].matching(numbers[mark.answer])
        sources = [owner for key in keys for owner in rare[mark.label][key]]
        if len(sources) <= MOST_OWNERS and student not in sources:
            for owner in sources:
                found[student, owner].append(mark)
    matches = [
        Match(student, owner, tuple((mark.label, mark.answer) for mark in marks))
        for (student, owner), marks in found.items()
        if sum(len(numbers[mark.answer]) for mark in marks) > 1
    ]
    return sorted(matches, key=lambda match: -len(match.answers))


def _is_unexplained(mark: Marked) -> bool:
    """Partial marks and follow-through count too: a copied sheet is consistent in itself."""
    return mark.status in (Status.WRONG, Status.PARTIAL, Status.FOLLOW_THROUGH) and not mark.mistake


class _Index:
    def __init__(self, keys: dict[str, Numbers]) -> None:
        self._keys = keys
        self._shelves: dict[_Shelf, list[str]] = defaultdict(list)
        for key, numbers in keys.items():
            if any(numbers):
                self._shelves[_shelf(numbers)].append(key)

    def matching(self, numbers: Numbers) -> Iterator[str]:
        if any(numbers):
            length, first, second = _shelf(numbers)
            for up, across in product((0, -1, 1), repeat=2):
                for key in islice(
                    self._shelves.get((length, first + up, second + across), ()), MOST_COMPARED
                ):
                    pairs = zip(numbers, self._keys[key], strict=True)
                    if all(math.isclose(one, other, rel_tol=TOLERANCE) for one, other in pairs):
                        yield key


def _shelf(numbers: Numbers) -> _Shelf:
    """Two weighted sizes, neither of which rounding moves further than to the next shelf."""
    first, second = (
        math.log(
            sum(abs(number) * (2 + wave(place + (number < 0) / 2)) for place, number in enumerate(numbers))
        )
        for wave in (math.sin, math.cos)
    )
    return len(numbers), math.floor(first / (2 * TOLERANCE)), math.floor(second / (2 * TOLERANCE))


def _read_all(texts: Sequence[str]) -> list[Numbers]:
    return [_read(text) for text in texts]


def _read(text: str) -> Numbers:
    """The entries' values, a formula's at three points. Empty for anything else."""
    try:
        numbers = tuple(_numbers(read_value(text))) if len(text) <= LONGEST_TEXT else ()
    except (Unreadable, InputError, ArithmeticError, ValueError):
        return ()
    return numbers if all(abs(number) < 1e300 for number in numbers) else ()


def _numbers(node: Node) -> Iterator[float]:
    if isinstance(node, Items):
        for item in node.items:
            yield from _numbers(item)
        return
    names = sorted(symbols(node))
    for probe in _PROBES if names else _PROBES[:1]:
        value = complex(value_of(node, {name: Num(probe + Fraction(i, 7)) for i, name in enumerate(names)}))
        yield from (value.real, value.imag) if value.imag else (value.real,)
