"""Answers that are a word, with the spellings that the catalogue lists for it."""

import re
from collections.abc import Collection
from functools import cache

from numexam.messages import catalogue

_PREFIX = "answer.spellings-"
_REASON = re.compile(r"[,;:.(]|\s-\s|\b(?:because|since|as)\b")
_PADDING = re.compile(r"(?i)\b(?:(?:it|this)(?: is|['’]s)|the|method|rule|iteration)\b|['’]s\b")

BESIDE_EXPRESSIONS = frozenset({"none", "many", "inf", "-inf", "nan"})
FAMILIES = (("inf", "-inf", "nan"), ("yes", "no"), ("accept", "reject"), ("none", "many"))


def _folded(text: str) -> str:
    letters = re.sub(r"[\s.!'\"()\[\]{}_]|(?<=\w)-(?=\w)", "", text.casefold())
    return letters.removeprefix("+")


@cache
def _spellings() -> dict[str, frozenset[str]]:
    return {
        key.removeprefix(_PREFIX): frozenset(map(_folded, spellings.split("|")))
        for key, spellings in catalogue().items()
        if key.startswith(_PREFIX)
    }


def recognise(text: str, words: Collection[str]) -> str | None:
    """The word of the vocabulary that the text spells."""
    folded = _folded(text)
    for word in words:
        if folded == _folded(word):
            return word
    if found := next((word for word in words if folded in _spellings().get(word, ())), None):
        return found
    bare = _folded(_PADDING.sub("", text))
    return next((word for word in words if bare == _folded(word)), None)


def recognise_with_reason(text: str, words: Collection[str]) -> str | None:
    """As `recognise`, but a reason may follow, as long as it does not name another choice."""
    if word := recognise(text, words):
        return word
    first, *rest = _REASON.split(text, maxsplit=1)
    word = recognise(first, words)
    if word is None or not rest or len(first.strip()) < 2 or not re.search(r"[^\W\d_]{2}", rest[0]):
        return None
    others = [other for other in words if other != word]
    named = (recognise(part, others) for part in re.split(r"[,;:.()]|\b(?:or|and|maybe)\b", rest[0]))
    return None if any(named) else word


def recognise_run(text: str, words: Collection[str]) -> list[str] | None:
    """Words with any marks between them, or their initials with none: `A/R/A`, `ARA`."""
    pieces = re.findall(r"[^\s,;/()\[\]-]+", text[:1000])
    if len(pieces) == 1 and not recognise(pieces[0], words):
        pieces = list(pieces[0])
    found = [word for piece in pieces if (word := recognise(piece, words))]
    return found if len(found) == len(pieces) > 1 and len(text) <= 1000 else None
