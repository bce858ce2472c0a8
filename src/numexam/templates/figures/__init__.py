"""Figures as data, laid out once and written as each engine's own vectors.

A template builds a `Figure` from the functions in `marks`. `layout` turns it into the paths and labels of a
`Drawing`, which the four writers only spell out. Labels are plain text with `$maths$`.
"""

from collections.abc import Callable, Mapping

from numexam.templates.figures import marks
from numexam.templates.figures.latex import LATEX_PACKAGES, to_latex
from numexam.templates.figures.model import Figure
from numexam.templates.figures.png import to_png
from numexam.templates.figures.svg import to_svg
from numexam.templates.figures.typst import to_typst

GLOBALS: Mapping[str, Callable[..., object]] = {name: getattr(marks, name) for name in marks.__all__}

__all__ = ["GLOBALS", "LATEX_PACKAGES", "Figure", "to_latex", "to_png", "to_svg", "to_typst"]
