"""Question labels as people write them: 1a, Q1a, 1 (a), 1.a, 'Question 1a: the coefficients'."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

Labels = Mapping[str, Sequence[str]]
"""Each student's question labels, by student id."""

_PREFIX = (
    r"(?:(?:your\s+)?answer(?:\s+(?:to|for))?[\s_]*)?"
    r"(?:(?:question|exercise|problem|task|part|aufgabe|frage|exercice|pregunta|ejercicio|ans|ex|no|nr|q)"
    r"[\s_.#-]*)?"
)
_PART = (
    r"(?P<attached>[a-z]{1,2})(?![^\W_])\)?"
    r"|[\s.,_-]*[(\[]\s*(?P<bracketed>[a-z]{1,2})\s*[)\]]"
    r"|[\s.,_-]*part[\s_]*\(?(?P<named>[a-z])\b\)?"
    r"|[._-](?P<joined>[a-z])(?![^\W_])\)?"
    # Not the article in '1. A polynomial ...'.
    r"|[\s.,_)-]+(?P<apart>[a-z])(?:\)|(?=\s*$|\s*[:.(\[–—]|\s+-))"
)
_LABEL = re.compile(rf"[\s(\[]*{_PREFIX}0*(?P<number>[0-9]{{1,3}})(?:{_PART}|(?![^\W_]|[.,][0-9]))")
_MATHEMATICS = re.compile(r"[*/^+=,;\]]|-\s*[0-9]")  # '2*x' and '1/2' are answers, not titles
_LONGEST = 120


@lru_cache(maxsize=4096)
def split_label(title: str) -> tuple[str, str] | None:
    """The label that a title begins with, such as '1a' or '3', and the rest of the title."""
    folded = " ".join(unicodedata.normalize("NFKC", title[:_LONGEST]).casefold().split())
    if not (match := _LABEL.match(folded)):
        return None
    number, *parts = match.groups()
    rest = folded[match.end() :].strip()
    return None if _MATHEMATICS.match(rest) else (number + "".join(filter(None, parts)), rest)


def find_label(title: str, labels: Collection[str]) -> str | None:
    """The label that a title means. A bare number means a question's only part."""
    if title in labels:
        return title
    if not (split := split_label(title)):
        return None
    label = split[0]
    if label in labels:
        return label
    return f"{label}a" if label.isdecimal() and f"{label}a" in labels and f"{label}b" not in labels else None


def why_unknown(title: str, labels: Collection[str]) -> str:
    split = split_label(title)
    if split and f"{split[0]}b" in labels:
        return f"does not say which part it is ({split[0]}a, {split[0]}b, …)"
    return "is not a question of this exam"


def question_number(label: str) -> int:
    return int(match[0]) if (match := re.match("[0-9]+", label)) else 0


def exam_order(label: str) -> tuple[int, int, str]:
    return question_number(label), len(label), label


def all_labels(labels: Labels) -> list[str]:
    """The labels that any student has, in the exam's order."""
    distinct = {label for own in labels.values() for label in own}
    return sorted(distinct, key=exam_order)
