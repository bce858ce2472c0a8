"""The error that a user can mend, as opposed to a fault of ours."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The text names the place, the cause and, where there is one, the remedy."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error: the nearest known word, or all of them if they are few."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    if near := get_close_matches(word.casefold(), by_folded, n=1):
        return f" Did you mean '{by_folded[near[0]]}'?"
    return f" Choose from: {', '.join(by_folded.values())}." if 0 < len(by_folded) <= 16 else ""
