"""What the two engines have in common."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from numexam.templates.document import Document

Warn = Callable[[str], object]


class MissingGlyphWarning(UserWarning):
    """A character was printed as its code, as no font has it."""


def python_warning(text: str) -> None:
    warnings.warn(text, MissingGlyphWarning, stacklevel=2)


@dataclass(frozen=True)
class Engine(ABC):
    """Holds no state, so it can be sent to worker processes."""

    name: ClassVar[str]
    batch_size: ClassVar[int] = 2  # the students whose documents it should get together
    reason: str = ""  # why this one was chosen, as a clause

    @abstractmethod
    def pdfs(self, documents: Sequence[Document], warn: Warn = python_warning) -> list[bytes]:
        """One PDF a document; a batch is much faster than its documents one by one.

        A character that no font has is printed as its code, such as [U+5B66], and `warn` is told.
        """

    @abstractmethod
    def missing(self, text: str) -> list[str]:
        """The characters of the text that this engine cannot set."""


def with_stand_ins(source: str, missing: Iterable[str], document: Document, warn: Warn, remedy: str) -> str:
    codes = {character: f"U+{ord(character):04X}" for character in missing}
    if not codes:
        return source
    named = [
        f"{character} ({code})" if character.isprintable() else code for character, code in codes.items()
    ]
    owner = "".join(character if character.isprintable() else "?" for character in document.owner)
    listed = ", ".join(named[:8]) + (f" and {len(named) - 8} more" if len(named) > 8 else "")
    warn(f"{owner or document.title}: no font has {listed}, so the code is printed in its place. {remedy}")
    return source.translate({ord(character): f"[{code}]" for character, code in codes.items()})
