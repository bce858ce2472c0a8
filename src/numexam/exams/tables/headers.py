"""Finding the header row, and the caller's columns in it."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from numexam.exams.tables.table import Line

Columns = Mapping[str, Sequence[str]]
"""Each column's name, with the other titles that it may go by, the best first."""

_LONGEST_TITLE = 200


def header_key(title: str) -> str:
    """The title without case, accents, spaces and punctuation: 'E-Mail ' and 'email' are the same."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", title[:_LONGEST_TITLE]).casefold())


class Headers:
    """Tells a header from the titles above it and the data below it."""

    def __init__(
        self, columns: Columns, required: Sequence[str] = (), is_title: Callable[[str], bool] | None = None
    ) -> None:
        self.required = required
        self._is_title = is_title
        self._keys = {
            name: [header_key(title) for title in (name, *titles)] for name, titles in columns.items()
        }
        self._known = {key for keys in self._keys.values() for key in keys}

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        index_of = {header_key(title): index for index, title in reversed(list(enumerate(header)))}
        found: dict[str, int] = {}
        for name, keys in self._keys.items():
            free = (index_of[key] for key in keys if key in index_of and index_of[key] not in found.values())
            if (index := next(free, None)) is not None:
                found[name] = index
        return found

    def score(self, cells: Sequence[str]) -> int:
        """How many of the cells are titles that the caller knows."""
        known = {key for cell in cells if (key := header_key(cell)) in self._known}
        further = {
            cell
            for cell in cells
            if self._is_title and header_key(cell) not in known and self._is_title(cell.strip())
        }
        # A named column outweighs a further title, which a cell of data may resemble.
        return 2 * len(known) + len(further) if known or len(further) > 1 else 0

    def find(self, lines: Sequence[Line]) -> tuple[int, int]:
        """The best score among these lines, and the index of the first line that has it."""
        scores = [self.score(line.cells) for line in lines]
        best = max(scores, default=0)
        return best, scores.index(best) if scores else 0
