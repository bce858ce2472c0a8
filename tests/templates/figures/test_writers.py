import shutil
import subprocess
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
import typst
from jinja2 import Environment
from PIL import Image

from numexam.templates.figures import GLOBALS, LATEX_PACKAGES, to_latex, to_png, to_svg, to_typst
from numexam.templates.figures import marks as m
from numexam.templates.figures.lettering import plain_text
from tests.templates.figures.gallery import COURSE, DEGENERATE

SVG = "{http://www.w3.org/2000/svg}"
needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftoppm"))), reason="needs TeX and Poppler"
)


@pytest.fixture(scope="module")
def figures():
    return [build() for build in (*COURSE, *DEGENERATE.values())]


@pytest.fixture(scope="module")
def corner():
    """Shaded in its upper left quarter only, with no ticks to shift the frame."""
    square = m.area([(0, 1), (1, 1), (1, 2), (0, 2)], dark=True)
    return m.figure(square, x_range=(0, 2), y_range=(0, 2), x_ticks=[], y_ticks=[])


def assert_upper_left_is_shaded(png):
    pixels = np.asarray(Image.open(BytesIO(png)).convert("L"))
    rows, columns = np.nonzero(pixels < 250)
    ys, xs = (np.linspace(at.min(), at.max(), 5).astype(int)[[1, 3]] for at in (rows, columns))
    assert pixels[np.ix_(ys, xs)].ravel().tolist() == pytest.approx([0.72 * 255, 255, 255, 255], abs=2)


def typst_source(figures):
    boxes = (to_typst(figure, lambda markup: f'#"{plain_text(markup)}"') for figure in figures)
    return "\n\n".join(boxes).encode()


def test_a_template_builds_a_figure():
    source = 'figure(curve(f, 0, 4, label="$p$"), dots(points) if points else none, caption="Cap")'
    figure = Environment().compile_expression(source)(**GLOBALS, f=abs, points=[])
    assert (figure.caption, len(figure.marks)) == ("Cap", 1)


def test_svg_needs_no_css_or_script(figures):
    for figure in figures:
        elements = list(ElementTree.fromstring(to_svg(figure)).iter())
        assert {element.tag.removeprefix(SVG) for element in elements} <= {
            "svg",
            "title",
            "g",
            "path",
            "text",
            "tspan",
        }
        assert not any("style" in element.attrib for element in elements)
        paints = {element.get(part) for element in elements for part in ("fill", "stroke")}
        assert paints <= {None, "none", "currentColor", "Canvas"}


def test_svg_keeps_text_as_text():
    words = '<script>&"</svg>'
    root = ElementTree.fromstring(to_svg(m.figure(m.curve(1, 0, 1, label=words), caption=words + " $x^2$")))
    assert root.find(f"{SVG}title").text.startswith(words)
    assert words in [element.text for element in root.iter(f"{SVG}text")]


def test_decimal_commas_reach_the_ticks():
    figure = m.figure(m.curve(abs, 0, 1))
    assert ">0,4<" in to_svg(figure, ",")
    assert "$0,4$" in to_typst(figure, lambda markup: markup.replace(".", ","))


def test_png(corner):
    assert_upper_left_is_shaded(to_png(corner))
    for figure in (COURSE[3](), DEGENERATE["constant"]()):
        assert Image.open(BytesIO(to_png(figure))).width > 400


def test_typst(corner, figures):
    assert_upper_left_is_shaded(
        typst.compile(typst_source([corner]), format="png", ppi=60, ignore_system_fonts=True)
    )
    assert typst.compile(typst_source(figures), ignore_system_fonts=True).startswith(b"%PDF")


@needs_tex
def test_latex(corner, figures, tmp_path):
    packages = "".join(rf"\usepackage{{{name}}}" for name in LATEX_PACKAGES)
    body = to_latex(corner) + "\\newpage\n" + "\n\n".join(map(to_latex, figures))
    source = (
        rf"\documentclass{{article}}{packages}\pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "a.tex").write_text(source, encoding="utf-8")
    subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, check=True, capture_output=True
    )
    image = subprocess.run(
        ["pdftoppm", "-png", "-r", "60", "-l", "1", "a.pdf"], cwd=tmp_path, capture_output=True
    )
    assert_upper_left_is_shaded(image.stdout)
