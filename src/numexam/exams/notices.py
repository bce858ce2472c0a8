"""What the instructor is told beside the result, so that nothing is lost silently."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class NoticeKind(StrEnum):
    CHANGED_KEY = "changed key"
    FAULT = "fault"
    EXAM = "exam"
    ROSTER = "roster"
    OVERRIDE = "override"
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
    FONT = "font"
    OUTPUT = "output"


@dataclass(frozen=True, slots=True)
class Notice:
    kind: NoticeKind
    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


def tagged(kind: NoticeKind, texts: Iterable[str]) -> list[Notice]:
    return [Notice(kind, "", text) for text in texts]


def as_lines(notices: Iterable[object]) -> bytes:
    return "".join(f"{printable(str(notice))}\n" for notice in notices).encode()


def printable(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def quoted(text: str, limit: int = 60) -> str:
    shown = printable(text[:limit])
    return f"'{shown}…'" if len(text) > limit else f"'{shown}'"
