"""The legend. It stands outside the frame, where it can hide no data."""

from collections.abc import Sequence

from numexam.templates.figures.drawing import HALF_HEIGHT, Label, Path
from numexam.templates.figures.geometry import Box
from numexam.templates.figures.lettering import text_width
from numexam.templates.figures.model import Mark, Note, Patch, Rule, Trace
from numexam.templates.figures.painting import arrow_head
from numexam.templates.figures.styles import PENS, stamp

ROW = 15.0
SAMPLE = 18.0
INDENT = SAMPLE + 5

Entries = dict[str, list[Trace | Patch | Rule]]


def legend_entries(marks: Sequence[Mark]) -> Entries:
    entries: Entries = {}
    for mark in marks:
        if not isinstance(mark, Note) and mark.label:
            entries.setdefault(mark.label, []).append(mark)
    return entries


def legend_width(entries: Entries) -> float:
    return max((INDENT + text_width(label) for label in entries), default=0)


def draw_legend(entries: Entries, left: float, top: float) -> tuple[list[Path], list[Label]]:
    paths: list[Path] = []
    labels = []
    for row, (label, marks) in enumerate(entries.items()):
        y = top - (row + 0.5) * ROW
        paths += dict.fromkeys(path for mark in marks for path in _sample(mark, left, y))
        labels.append(Label(left + INDENT, y - HALF_HEIGHT, label))
    return paths, labels


def _sample(mark: Trace | Patch | Rule, left: float, y: float) -> list[Path]:
    middle, right = left + SAMPLE / 2, left + SAMPLE
    across = ((left, y), (right, y))
    if isinstance(mark, Patch):
        ring = Box(left + 1, y - 4, right - 1, y + 4).ring
        return [Path((ring,), PENS[mark.outline or "faint"], mark.tone or None)]
    if isinstance(mark, Rule):
        upright = ((middle, y - 3), (middle, y + 3))
        return [Path((upright if mark.short else across,), PENS[mark.style])]
    paths = [Path((across,), PENS[mark.style])] if mark.style else []
    if mark.arrow:
        paths += arrow_head(*across)
    return paths + (stamp(mark.marker, [(middle, y)]) if mark.marker else [])
