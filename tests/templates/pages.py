"""Looking at PDFs as a reader would: their words and their ink."""

import re
import shutil
import subprocess
import unicodedata

import numpy as np
import pytest

from numexam.templates.engines.latex import find_tex, run_tex, tex_source
from numexam.templates.engines.typst import TypstEngine

needs_poppler = pytest.mark.skipif(
    not (shutil.which("pdftotext") and shutil.which("pdftoppm")), reason="poppler-utils is not installed"
)
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
ENGINES = [pytest.param("latex", marks=needs_tex), "typst"]

_DOTS_PER_MM = 1
_TEXT_MM, _TOP_MM, _BOTTOM_MM = 166, 25, 24


def set_strictly(engine, document):
    """The document's PDF. With LaTeX it is made from its own `.tex` file, and has no overfull box."""
    if engine == "typst":
        return TypstEngine().pdfs([document], warn=pytest.fail)[0]
    program, why_not = find_tex()
    if not program:
        pytest.skip(why_not)
    pdf, log = run_tex(program, tex_source(document, pytest.fail))
    assert re.findall(r"^(?:Overfull|Missing character).*", log, re.MULTILINE) == []
    return pdf


def page_texts(pdf):
    """Each page's words in reading order, with single blanks between them."""
    text = _poppler(pdf, "pdftotext", "-layout", "-enc", "UTF-8", "-", "-").decode()
    return [" ".join(unicodedata.normalize("NFKC", page).split()) for page in text.split("\f")[:-1]]


def pages_with_ink_in_margins(pdf):
    """The numbers of the pages with ink beside the text, or above or below it but for the running lines."""
    faulty = []
    for number, ink in enumerate(_inks(pdf), 1):
        height, width = ink.shape
        side = (width - _TEXT_MM * _DOTS_PER_MM) // 2 - 2
        foot = height - _BOTTOM_MM * _DOTS_PER_MM
        strips = [ink[:, :side], ink[:, -side:], ink[:11], ink[_TOP_MM - 4 : _TOP_MM - 2]]
        if any(strip.any() for strip in (*strips, ink[foot + 2 : foot + 4], ink[-11:])):
            faulty.append(number)
    return faulty


def _inks(pdf):
    data = _poppler(pdf, "pdftoppm", "-gray", "-r", str(25.4 * _DOTS_PER_MM), "-")
    start = 0
    while head := re.compile(rb"P5\s(\d+)\s(\d+)\s255\s").match(data, start):
        width, height = int(head[1]), int(head[2])
        yield np.frombuffer(data, np.uint8, width * height, head.end()).reshape(height, width) < 245
        start = head.end() + width * height
    assert start == len(data) > 0


def _poppler(pdf, *command):
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
