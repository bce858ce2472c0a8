"""A figure as inline SVG, in the page's own text colour and with no CSS or script."""

from collections.abc import Callable
from html import escape

from numexam.templates.figures.drawing import FONT_SIZE, Drawing, Label, Path
from numexam.templates.figures.layout import lay_out
from numexam.templates.figures.lettering import plain_text, runs
from numexam.templates.figures.model import Figure, Note

# Pixels a point: labels come out near the size of a page's text.
ZOOM = 1.55

Paint = Callable[[str, float], str]


def to_svg(figure: Figure, decimal: str = ".") -> str:
    """An `<svg class="plot">` element. Hollow markers are filled with the `color-scheme`'s background."""
    drawing = lay_out(figure)
    names = dict.fromkeys(mark.label for mark in figure.marks if not isinstance(mark, Note) and mark.label)
    title = figure.caption or ", ".join(names or filter(None, (figure.y.label, figure.x.label)))
    labels = "".join(_text(label, drawing.height, decimal) for label in drawing.labels)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" {view_box(drawing)} '
        'overflow="visible" '
        f'width="{drawing.width * ZOOM:.0f}" height="{drawing.height * ZOOM:.0f}">'
        f"<title>{escape(plain_text(title, decimal))}</title>{svg_paths(drawing, _text_colour)}"
        f'<g fill="currentColor" font-size="{FONT_SIZE:g}">{labels}</g></svg>'
    )


def view_box(drawing: Drawing) -> str:
    return f'viewBox="0 0 {drawing.width:.2f} {drawing.height:.2f}"'


def svg_paths(drawing: Drawing, paint: Paint) -> str:
    """`paint` writes the attributes for a "fill" or "stroke" of some tone."""
    return (
        f'<g transform="matrix(1 0 0 -1 0 {drawing.height:.2f})" fill="none" fill-rule="evenodd" '
        f'stroke-linecap="round" stroke-linejoin="round">'
        f"{''.join(_path(path, paint) for path in drawing.paths)}</g>"
    )


def _text_colour(part: str, tone: float) -> str:
    if tone == 0:
        return f'{part}="Canvas"'
    return f'{part}="currentColor"' + (f' {part}-opacity="{tone:.2f}"' if tone < 1 else "")


def _path(path: Path, paint: Paint) -> str:
    end = "" if path.fill is None else "Z"
    data = "".join("M" + " ".join([f"{x:.2f} {y:.2f}" for x, y in chain]) + end for chain in path.chains)
    attributes = [] if path.fill is None else [paint("fill", path.fill)]
    if pen := path.pen:
        attributes += [paint("stroke", pen.tone), f'stroke-width="{pen.width:g}"']
        if pen.dashes:
            attributes.append(f'stroke-dasharray="{" ".join(map(str, pen.dashes))}"')
    return f'<path d="{data}" {" ".join(attributes)}/>'


def _text(label: Label, height: float, decimal: str) -> str:
    spans, rise = [], 0.0
    for run in runs(label.markup, decimal):
        attributes = ' font-style="italic"' if run.italic else ""
        if run.size != 1:
            attributes += f' font-size="{run.size * FONT_SIZE:.1f}"'
        if run.rise != rise:
            attributes += f' dy="{(rise - run.rise) * FONT_SIZE:.1f}"'
        rise = run.rise
        spans.append(f"<tspan{attributes}>{escape(run.text)}</tspan>" if attributes else escape(run.text))
    place = f'x="{label.x:.1f}" y="{height - label.baseline:.1f}" text-anchor="{label.anchor}"'
    return f"<text {place}>{''.join(spans)}</text>"
