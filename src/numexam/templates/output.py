"""From a document to a file: PDF by either engine, LaTeX source, or HTML."""

from collections.abc import Iterable
from pathlib import Path

from numexam.errors import InputError, did_you_mean
from numexam.templates.document import Document
from numexam.templates.engines.engine import Engine, MissingGlyphWarning, Warn, python_warning
from numexam.templates.engines.latex import LatexEngine, find_tex, tex_source
from numexam.templates.engines.pdf_files import merge_for_print
from numexam.templates.engines.typst import TypstEngine
from numexam.templates.writers.html import fragment_css, html_fragment, html_inlines
from numexam.templates.writers.html_page import to_html

__all__ = [
    "Engine",
    "MissingGlyphWarning",
    "choose_engine",
    "fragment_css",
    "html_fragment",
    "html_inlines",
    "merge_for_print",
    "to_html",
    "write_tex",
]

_ENGINES = ("auto", "latex", "typst")


def choose_engine(requested: str = "auto", texts: Iterable[str] = ()) -> Engine:
    """ "auto" takes LaTeX where a TeX has the packages and can set `texts`, such as the names; else Typst."""
    if requested not in _ENGINES:
        raise InputError(f"There is no engine '{requested}'.{did_you_mean(requested, _ENGINES)}")
    if requested == "typst":
        return TypstEngine("it was asked for")
    if requested == "auto" and (missing := LatexEngine().missing("".join(texts))):
        return TypstEngine(f"pdfLaTeX cannot set {missing[0]!r} (U+{ord(missing[0]):04X})")
    program, why_not = find_tex()
    if program:
        return LatexEngine("it was asked for" if requested == "latex" else "a TeX is installed", program)
    if requested == "latex":
        raise InputError(f"The latex engine cannot run: {why_not}. The typst engine needs no TeX.")
    return TypstEngine(why_not)


def write_tex(document: Document, path: Path, warn: Warn = python_warning) -> None:
    """A `.tex` file that needs no other file, and one run of pdflatex."""
    path.write_text(tex_source(document, warn), encoding="utf-8", newline="\n")
