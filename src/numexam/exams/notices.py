"""What the instructor is told about the files that were read, so that nothing is lost silently."""

from dataclasses import dataclass
from enum import StrEnum


class NoticeKind(StrEnum):
    UNREADABLE_FILE = "unreadable file"
    OTHER_EXAM = "other exam"
    UNKNOWN_STUDENT = "unknown student"
    UNKNOWN_COLUMN = "unknown column"
    IDENTITY = "identity"
    DUPLICATE = "duplicate"
    SKIPPED = "skipped"
    ENCODING = "encoding"
    BLANK = "blank"
    ABSENT = "absent"


@dataclass(frozen=True, slots=True)
class Notice:
    kind: NoticeKind
    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


def printable(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def quoted(text: str, limit: int = 60) -> str:
    shown = printable(text[:limit])
    return f"'{shown}…'" if len(text) > limit else f"'{shown}'"
