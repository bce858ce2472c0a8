"""A figure as a PNG image on white, for platforms that take no SVG."""

from __future__ import annotations

from collections.abc import Iterator
from io import BytesIO
from typing import TYPE_CHECKING

from numexam.templates.figures.drawing import ANCHOR_SHARES, FONT_SIZE, Label, Path, Pen
from numexam.templates.figures.layout import lay_out
from numexam.templates.figures.lettering import runs
from numexam.templates.figures.model import Figure

if TYPE_CHECKING:
    from matplotlib.patches import PathPatch

DPI = 144
FONTS = ["STIXGeneral", "DejaVu Sans"]  # both come with matplotlib


def to_png(figure: Figure, decimal: str = ".") -> bytes:
    """Two pixels a point, without the caption."""
    from matplotlib.figure import Figure as Canvas
    from matplotlib.transforms import Affine2D

    drawing = lay_out(figure)
    canvas = Canvas(figsize=(drawing.width / 72, drawing.height / 72), dpi=DPI)
    to_pixels = Affine2D().scale(DPI / 72)
    letters = (run for label in drawing.labels for run in _letters(label, decimal))
    for patch in (*map(_shape, drawing.paths), *letters):
        patch.set_transform(to_pixels)
        canvas.add_artist(patch)
    file = BytesIO()
    canvas.savefig(file, format="png", dpi=DPI, facecolor="white", metadata={"Software": None})
    return file.getvalue()


def _shape(path: Path) -> PathPatch:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path as Outline

    closed = path.fill is not None
    pen = path.pen or Pen(0)
    return PathPatch(
        Outline.make_compound_path(
            *(Outline(chain + chain[:closed], closed=closed) for chain in path.chains)
        ),
        facecolor="none" if path.fill is None else str(1 - path.fill),
        edgecolor=str(1 - pen.tone),
        linewidth=pen.width,
        # matplotlib counts dashes in line widths.
        linestyle=(0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "solid",
        capstyle="round",
        joinstyle="round",
    )


def _letters(label: Label, decimal: str) -> Iterator[PathPatch]:
    from matplotlib.font_manager import FontProperties
    from matplotlib.patches import PathPatch
    from matplotlib.textpath import TextPath, text_to_path

    pieces, width = [], 0.0
    for run in runs(label.markup, decimal):
        font = FontProperties(
            family=FONTS, style="italic" if run.italic else "normal", size=run.size * FONT_SIZE
        )
        pieces.append((width, run, font))
        width += text_to_path.get_text_width_height_descent(run.text, font, ismath=False)[0]
    left = label.x - width * ANCHOR_SHARES[label.anchor]
    for x, run, font in pieces:
        if run.text.strip():
            at = left + x, label.baseline + run.rise * FONT_SIZE
            yield PathPatch(TextPath(at, run.text.replace("$", r"\$"), prop=font), color="black", linewidth=0)
