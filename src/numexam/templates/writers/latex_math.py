"""The tree of a formula as LaTeX again."""

import re
from functools import lru_cache

from numexam.templates.equations.breaking import Piece, display_pieces, inline_pieces
from numexam.templates.equations.metrics import row_pitch, width
from numexam.templates.equations.nodes import (
    NOTHING,
    Atom,
    Decorated,
    Fenced,
    Fraction,
    Grid,
    Group,
    Middle,
    Node,
    Root,
    Row,
    Scripts,
    Space,
    Stack,
    remembered,
    role_of,
)
from numexam.templates.equations.symbols import BIG, SPACES
from numexam.templates.writers.latex_text import escape

_SPACES = {em: command for command, em in reversed(SPACES.items())}
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_BARS = {
    ("|", "open"): r"\lvert",
    ("|", "close"): r"\rvert",
    ("‖", "open"): r"\lVert",
    ("‖", "close"): r"\rVert",
}
_BIG_SUFFIX = {"open": "l", "close": "r", "rel": "m"}
_BASELINES_EM = 1.24


def inline(latex: str, room: float) -> tuple[Piece, ...]:
    return tuple(Piece(_row(row) or "{}", width(row, "text")) for row in inline_pieces(latex, room))


@lru_cache(maxsize=10_000)
def display(latex: str, room: float) -> tuple[Piece, ...]:
    return tuple(
        Piece(
            _row(grid.rows[0][0]) if len(grid.rows) == len(grid.align) == 1 else _grid(grid), width((grid,))
        )
        for grid in display_pieces(latex, room)
    )


def _row(row: Row) -> str:
    return "".join(map(_spaced, row)).lstrip()


@remembered
def _spaced(node: Node) -> str:
    source = _node(node)
    if role_of(node) in ("rel", "bin"):
        return f" {source} "
    return source + " " * bool(_ENDS_IN_COMMAND.search(source))


def _node(node: Node) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Space(em):
            return _SPACES.get(em) or rf"\hspace{{{em:.2f}em}}"
        case Group(items, role, style):
            body = (rf"\{style}style " if style else "") + _row(items)
            return f"{{{body}}}" if role == "ord" else rf"\math{role}{{{body}}}"
        case Fraction(above, below, style, binomial):
            name = (style or "")[:1] + ("binom" if binomial else "frac")
            return rf"\{name}{{{_row(above)}}}{{{_row(below)}}}"
        case Root(body, index):
            return r"\sqrt" + (f"[{{{_row(index)}}}]" if index else "") + f"{{{_row(body)}}}"
        case Scripts():
            return _scripts(node)
        case Stack(_, below, above, arrow) if arrow:
            return rf"\{arrow}" + (f"[{{{_row(below)}}}]" if below else "") + f"{{{_row(above)}}}"
        case Stack(base, below, above):
            return rf"\{'under' if below else 'over'}set{{{_row(below or above)}}}{{{_row(base)}}}"
        case Decorated(command, body):
            return rf"\{command}{{{_row(body)}}}"
        case Fenced(left, body, right):
            # In braces, or TeX would put a space after the f of f(x).
            return rf"{{\left{left.tex if left else '.'} {_row(body)}\right{right.tex if right else '.'}}}"
        case Middle(bar):
            return rf"\middle{bar.tex}"
        case Grid():
            return _grid(node)


def _atom(atom: Atom) -> str:
    if atom.kind == "text":
        return rf"\{atom.font or 'text'}{{{escape(atom.text)}}}"
    if atom.kind == "name" and not atom.tex:
        return rf"\operatorname{'*' * atom.limits}{{\text{{\upshape {escape(atom.text)}}}}}"
    if atom.size:
        return rf"\{BIG[atom.size - 1]}{_BIG_SUFFIX.get(atom.role, '')}{atom.tex}"
    source = _BARS.get((atom.text, atom.role)) or atom.tex or atom.text.replace(",", "{,}")
    return rf"\{atom.font}{{{source}}}" if atom.font else source


def _scripts(node: Scripts) -> str:
    base = _node(node.base)
    if base.endswith(r"^{\circ}") or isinstance(node.base, Space):
        base = f"{{{base}}}"
    if node.limits is not None and role_of(node.base) == "op":
        base += r"\limits" if node.limits else r"\nolimits"
    above = "" if node.above is None else f"^{{{_row(node.above)}}}"
    below = "" if node.below is None else f"_{{{_row(node.below)}}}"
    return base + "'" * node.primes + above + below


def _grid(grid: Grid) -> str:
    if grid.paired or (grid.style == "display" and grid.align == "c"):
        name = "aligned" if grid.paired else "gathered"
        rows = [" & ".join(_cell(cell, j % 2 == 1) for j, cell in enumerate(row)) for row in grid.rows]
        return f"\\begin{{{name}}}\n" + (" \\\\\n".join(rows) or "{}") + f"\n\\end{{{name}}}"
    if grid.style == "script" and grid.align == "c":
        return r"\substack{" + r" \\ ".join(_cell(cell) for (cell,) in grid.rows) + "}"
    style = "" if grid.style == "text" else rf"\{grid.style}style "
    lines = [
        r"\hline " * (i in grid.row_lines) + " & ".join(style + _cell(cell) for cell in row)
        for i, row in enumerate(grid.rows)
    ]
    body = r" \\ ".join(lines) + r" \\ \hline" * (len(lines) in grid.row_lines)
    edges = {0: "@{}", len(grid.align): "@{}"} | dict.fromkeys(grid.column_lines, "|")
    columns = edges[0] + "".join(side + edges.get(j, "") for j, side in enumerate(grid.align, 1))
    stretch = row_pitch(grid) / _BASELINES_EM
    return rf"{{\def\arraystretch{{{stretch:.2f}}}\begin{{array}}{{{columns}}}{body}\end{{array}}}}"


def _cell(cell: Row, after_mark: bool = False) -> str:
    source = _row(cell[1:] if after_mark and cell[:1] == (NOTHING,) else cell)
    return "{}" * source.startswith(("[", "*")) + source  # or \\ would take it for its own
