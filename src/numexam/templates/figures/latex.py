"""A figure as LaTeX source: a `picture` with the labels, over paths in PDF's own operators.

TeX passes the operators through unread, so a figure costs little more than its labels, and needs no drawing
package. They work in pdfLaTeX, LuaLaTeX and XeLaTeX, but not by way of dvips.
"""

from collections.abc import Callable

from numexam.templates.figures.drawing import FONT_SIZE, Path
from numexam.templates.figures.layout import lay_out
from numexam.templates.figures.lettering import spans
from numexam.templates.figures.model import Figure

LATEX_PACKAGES = ("amsmath",)

_LITERAL = (
    r"\ifdefined\pdfliteral\let\ink\pdfliteral\else\ifdefined\pdfextension\def\ink{\pdfextension literal}"
    r"\else\def\ink#1{\special{pdf:content #1}}\fi\fi"
)
_POSITIONS = {"start": "[bl]", "middle": "[b]", "end": "[br]"}
_ESCAPES = {
    **{ord(sign): "\\" + sign for sign in "#$%&_{}"},
    ord("\\"): r"\textbackslash{}",
    ord("^"): r"\textasciicircum{}",
    ord("~"): r"\textasciitilde{}",
    ord("<"): r"\textless{}",
    ord(">"): r"\textgreater{}",
    ord("|"): r"\textbar{}",
    ord("\n"): " ",
}


def _label(markup: str) -> str:
    return "".join(
        f"${piece}$" if is_maths else piece.translate(_ESCAPES) for piece, is_maths in spans(markup)
    )


def to_latex(figure: Figure, text: Callable[[str], str] = _label) -> str:
    """One box, without the caption. `text` turns a label into LaTeX."""
    drawing = lay_out(figure)
    lines = [
        rf"\begingroup\setlength{{\unitlength}}{{1bp}}\fontsize{{{FONT_SIZE:g}}}{{11}}\selectfont",
        _LITERAL,
        rf"\begin{{picture}}({drawing.width:.1f},{drawing.height:.1f})",
        r"\put(0,0){\ink{q 1 J 1 j",
        *map(_operators, drawing.paths),
        "Q}}",
        *(
            rf"\put({label.x:.1f},{label.baseline:.1f})"
            rf"{{\makebox(0,0){_POSITIONS[label.anchor]}{{\smash{{{text(label.markup)}}}}}}}"
            for label in drawing.labels
        ),
        r"\end{picture}\endgroup",
    ]
    return "\n".join(lines)


def _operators(path: Path) -> str:
    state = [] if path.fill is None else [f"{1 - path.fill:.2f} g"]
    if pen := path.pen:
        state.append(f"{1 - pen.tone:.2f} G {pen.width:g} w [{' '.join(map(str, pen.dashes))}] 0 d")
    end = "" if path.fill is None else " h"
    chains = [
        f"{x0:.2f} {y0:.2f} m " + " ".join([f"{x:.2f} {y:.2f} l" for x, y in rest]) + end
        for (x0, y0), *rest in path.chains
    ]
    paint = "S" if path.fill is None else "B*" if path.pen else "f*"
    return "\n".join([" ".join(state), *chains, paint])
