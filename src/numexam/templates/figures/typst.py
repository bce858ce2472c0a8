"""A figure as Typst source."""

import re
from collections.abc import Callable

from numexam.templates.figures.drawing import ANCHOR_SHARES, FONT_SIZE, HALF_HEIGHT
from numexam.templates.figures.layout import lay_out
from numexam.templates.figures.model import Figure
from numexam.templates.figures.svg import svg_paths, view_box

_INTEGER = re.compile(r"\$(-?\d+)\$")
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def to_typst(figure: Figure, math: Callable[[str], str]) -> str:
    """A `#box(...)` for markup mode, without the caption. `math` turns a label into Typst markup."""
    drawing = lay_out(figure)
    width, height = drawing.width, drawing.height
    size = f"width: {width:.2f}pt, height: {height:.2f}pt"
    # The paths go in as SVG, which stays vectors in the PDF and spares Typst a function call a point.
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {view_box(drawing)}>{svg_paths(drawing, _grey)}</svg>'
    quoted = svg.replace('"', "'")
    lines = [
        f"set text(size: {FONT_SIZE:g}pt)",
        f'place(top + left, image(bytes("{quoted}"), format: "svg", {size}))',
    ]
    for label in drawing.labels:
        side, share = _ALIGNMENTS[label.anchor], ANCHOR_SHARES[label.anchor]
        dx, dy = label.x - share * width, height / 2 - label.baseline - HALF_HEIGHT
        # Most ticks are integers, which look the same as text and cost less than as maths.
        integer = _INTEGER.fullmatch(label.markup)
        content = f'"{integer[1]}"'.replace("-", "−") if integer else f"[{math(label.markup)}]"
        lines.append(f"place(horizon + {side}, dx: {dx:.1f}pt, dy: {dy:.1f}pt, {content})")
    return f"#box({size}, {{\n" + "\n".join(lines) + "\n})"


def _grey(part: str, tone: float) -> str:
    level = f"{round(255 * (1 - tone)):02x}"
    return f'{part}="#{level * 3}"'
