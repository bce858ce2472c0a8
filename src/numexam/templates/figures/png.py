"""A figure as a PNG image on white, for platforms that take no SVG."""

from io import BytesIO

from numexam.templates.figures.drawing import FONT_SIZE
from numexam.templates.figures.layout import lay_out
from numexam.templates.figures.lettering import runs
from numexam.templates.figures.model import Figure

DPI = 144


def to_png(figure: Figure) -> bytes:
    """Two pixels a point, without the caption."""
    from matplotlib.backends.backend_agg import RendererAgg
    from matplotlib.font_manager import FontProperties
    from matplotlib.path import Path
    from matplotlib.textpath import TextPath, text_to_path
    from matplotlib.transforms import Affine2D
    from PIL import Image

    drawing = lay_out(figure)
    zoom = DPI / 72
    size = round(drawing.width * zoom), round(drawing.height * zoom)
    renderer = RendererAgg(*size, DPI)  # type: ignore[no-untyped-call]
    to_pixels = Affine2D().scale(zoom)

    def paint(shape: Path, fill: float | None, width: float, tone: float, dashes: tuple[float, ...]) -> None:
        context = renderer.new_gc()
        context.set_linewidth(width)
        context.set_foreground((1 - tone,) * 3)
        context.set_dashes(0, dashes or None)
        context.set_capstyle("round")
        context.set_joinstyle("round")
        renderer.draw_path(context, shape, to_pixels, None if fill is None else (1 - fill,) * 3)

    for path in drawing.paths:
        closed = path.fill is not None
        shape = Path.make_compound_path(*(Path(c + c[:closed], closed=closed) for c in path.chains))
        paint(
            shape, path.fill, *((path.pen.width, path.pen.tone, path.pen.dashes) if path.pen else (0, 0, ()))
        )

    for label in drawing.labels:
        pieces, x = [], 0.0
        for run in runs(label.markup):
            style = "italic" if run.italic else "normal"
            font = FontProperties(["STIXGeneral", "DejaVu Sans"], style, size=run.size * FONT_SIZE)
            pieces.append((x, run, font))
            x += text_to_path.get_text_width_height_descent(run.text, font, ismath=False)[0]
        left = label.x - x * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        for x, run, font in pieces:
            if run.text.strip():
                at = left + x, label.baseline + run.rise * FONT_SIZE
                paint(TextPath(at, run.text.replace("$", r"\$"), prop=font, usetex=False), 1, 0, 0, ())

    ink = Image.frombytes("RGBA", size, bytes(renderer.buffer_rgba()))
    image = Image.alpha_composite(Image.new("RGBA", size, "white"), ink).convert("L")
    file = BytesIO()
    image.save(file, "PNG", dpi=(DPI, DPI))
    return file.getvalue()
