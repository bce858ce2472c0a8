"""The neutral document: what a page says, with nothing of LaTeX, Typst or HTML but maths as LaTeX."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from numexam.templates.figures import Figure

PaperSize: TypeAlias = Literal["a4", "letter"]
Tone: TypeAlias = Literal["plain", "waiting", "good", "mixed", "bad"]


@dataclass(frozen=True, slots=True)
class Text:
    """Printed as typed, whatever it holds."""

    text: str


@dataclass(frozen=True, slots=True)
class Code:
    text: str


@dataclass(frozen=True, slots=True)
class Math:
    latex: str


@dataclass(frozen=True, slots=True)
class Strong:
    inlines: Inlines


@dataclass(frozen=True, slots=True)
class Emphasis:
    inlines: Inlines


Inline: TypeAlias = Text | Code | Math | Strong | Emphasis
Inlines: TypeAlias = tuple[Inline, ...]


@dataclass(frozen=True, slots=True)
class Paragraph:
    inlines: Inlines


@dataclass(frozen=True, slots=True)
class Display:
    r"""Displayed maths: `\\` separates rows and `&` aligns them."""

    latex: str


@dataclass(frozen=True, slots=True)
class Bullets:
    items: tuple[Inlines, ...]


@dataclass(frozen=True, slots=True)
class Heading:
    inlines: Inlines
    level: Literal[1, 2] = 1
    aside: str = ""  # at the right margin, such as the points


@dataclass(frozen=True, slots=True)
class Cell:
    inlines: Inlines = ()
    highlighted: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """Rows of equal length. A column's alignment is one of the letters l, c and r."""

    rows: tuple[tuple[Cell, ...], ...]
    align: str
    header: tuple[Cell, ...] = ()
    # ruled: a line above, below and under the header; grid: every line; open: only those named below;
    # staggered: ruled, with rows of half the height, for entries that stand between their neighbours.
    style: Literal["ruled", "grid", "open", "staggered"] = "ruled"
    lines_after_columns: tuple[int, ...] = ()  # counted from 1
    lines_after_rows: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Picture:
    figure: Figure
    caption: Inlines = ()
    decimal: str = "."  # for the labels


@dataclass(frozen=True, slots=True)
class Title:
    title: str
    subtitle: str = ""
    details: str = ""  # date, duration
    # Such as ("Name", "Student 01"). An empty value is a line to fill in.
    fields: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, slots=True)
class Item:
    """A lettered part: its blocks hang beside the label."""

    label: str
    blocks: Blocks


@dataclass(frozen=True, slots=True)
class Room:
    """Blank space to work in, which stays on the page of the question before it."""

    millimetres: int


@dataclass(frozen=True, slots=True)
class AnswerBox:
    question: str  # its label on the answer sheet, such as "2a"
    label: Inlines = ()
    grid: tuple[int, ...] | None = None  # cells in each row; None is one free box
    nested: bool = False  # the grid is typed as rows, [[1, 2], [3, 4]], not as [1, 2]
    size: Literal["short", "line", "tall"] = "short"  # of the free box; a grid's cells are wide unless short
    prose: bool = False  # written in the room above it; only a form on screen shows a box


@dataclass(frozen=True, slots=True)
class Result:
    """A key's boxed answer."""

    label: Inlines
    latex: str


@dataclass(frozen=True, slots=True)
class Note:
    """Set off from the working: a marking scheme in plain small print, or a verdict in its tone."""

    blocks: Blocks
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


Block: TypeAlias = (
    Paragraph
    | Display
    | Bullets
    | Heading
    | Table
    | Picture
    | Title
    | Item
    | Room
    | AnswerBox
    | Result
    | Note
    | PageBreak
)
Blocks: TypeAlias = tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class AnswerSheet:
    """What the HTML form of an exam writes at the top of the file that it saves."""

    student: str
    exam: str


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    blocks: Blocks
    owner: str = ""  # on every page: the student's name and id
    variant: str = ""  # on every page
    paper: PaperSize = "a4"
    language: str = "en"
    sheet: AnswerSheet | None = None


def plain_text(inlines: Inlines) -> str:
    """The inlines without their styles; maths stays LaTeX."""
    pieces = []
    for inline in inlines:
        match inline:
            case Text(text) | Code(text) | Math(text):
                pieces.append(text)
            case Strong(inner) | Emphasis(inner):
                pieces.append(plain_text(inner))
    return "".join(pieces)
