"""Placing notes beside their points, clear of the lines and of each other."""

from collections import Counter
from collections.abc import Sequence
from math import dist, floor

from numexam.templates.figures.drawing import FONT_SIZE, HALF_HEIGHT, Anchor, Label, Path
from numexam.templates.figures.geometry import Box, along
from numexam.templates.figures.lettering import text_width
from numexam.templates.figures.model import Note, Point

SIDES = {"above": (0, 1), "below": (0, -1), "right": (1, 0), "left": (-1, 0), "centre": (0, 0)}
_DIRECTIONS = ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0))
_ANCHORS: dict[int, Anchor] = {1: "start", 0: "middle", -1: "end"}
_CELL = 2.0


def place_notes(notes: Sequence[Note], paths: Sequence[Path], frame: Box) -> list[Label]:
    """Labels for notes whose points are already on the page.

    A note is left out if it could only be printed over an earlier one, or if the eye could not tell its point
    from an earlier one's, as happens where iterates converge.
    """
    if not notes:
        return []
    ink: Counter[tuple[int, int]] = Counter()
    for path in paths:
        if path.pen:
            cells = {(floor(x / _CELL), floor(y / _CELL)) for x, y in along(path.chains, _CELL)}
            ink.update(dict.fromkeys(cells, 3 if path.pen.tone == 1 else 1))

    def cost(box: Box) -> float:
        columns = range(floor(box.left / _CELL), floor(box.right / _CELL) + 1)
        rows = range(floor(box.bottom / _CELL), floor(box.top / _CELL) + 1)
        outside = max(0, *(sign * (bound - p[axis]) for axis, bound, sign in frame.edges for p in box.ring))
        return sum(ink.get((i, j), 0) for i in columns for j in rows) + 8 * outside

    labels: list[Label] = []
    taken: list[Box] = []
    for i, note in enumerate(notes):
        if not note.side and any(0 < dist(note.point, earlier.point) < 3 for earlier in notes[:i]):
            continue
        directions = [SIDES[note.side]] if note.side else _DIRECTIONS
        options = [_beside(note.point, note.text, *direction) for direction in directions]
        free = [option for option in options if note.side or not any(map(option[0].overlaps, taken))]
        if free:
            box, label = min(free, key=lambda option: cost(option[0]))
            taken.append(box.grown(1))
            labels.append(label)
    return labels


def _beside(point: Point, text: str, dx: int, dy: int) -> tuple[Box, Label]:
    half_width, half_height = text_width(text) / 2, FONT_SIZE / 2
    gap = 3.0 if dx and dy else 5.0
    x, y = point[0] + dx * gap, point[1] + dy * (gap + half_height)
    middle = x + dx * half_width
    box = Box(middle - half_width, y - half_height, middle + half_width, y + half_height)
    return box, Label(x, y - HALF_HEIGHT + 0.5, text, _ANCHORS[dx])
