"""The tree of a formula as MathML Core, which browsers set by themselves."""

import unicodedata
from functools import lru_cache
from html import escape

from numexam.templates.equations.breaking import Piece, display_pieces
from numexam.templates.equations.metrics import gap, row_pitch, width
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
    Role,
    Root,
    Row,
    Scripts,
    Space,
    Stack,
    Style,
    has_limits,
    role_of,
    smaller,
)
from numexam.templates.equations.parser import parse_inline
from numexam.templates.equations.symbols import BIG_EM

_TIGHT = 'lspace="0" rspace="0"'
_STYLES = {
    "display": 'displaystyle="true" scriptlevel="0"',
    "text": 'displaystyle="false" scriptlevel="0"',
    "script": 'displaystyle="false" scriptlevel="1"',
}
# MathML Core has no font attribute: such letters are characters of their own.
_ALPHABETS = {
    "mathbf": "BOLD",
    "boldsymbol": "BOLD ITALIC",
    "mathbb": "DOUBLE-STRUCK",
    "mathcal": "SCRIPT",
    "mathfrak": "FRAKTUR",
    "mathsf": "SANS-SERIF",
}
_FONT_CLASSES = {"bf": "nx-bold", "ol": "nx-bold", "tt": "nx-mono", "it": "nx-italic"}
_ACCENTS = {
    "hat": "ˆ",
    "widehat": "ˆ",
    "tilde": "˜",
    "widetilde": "˜",
    "bar": "¯",
    "breve": "˘",
    "dot": "˙",
    "ddot": "¨",
    "check": "ˇ",
    "acute": "´",
    "grave": "`",
    "mathring": "˚",
    "dddot": "\u20db",
    "overleftarrow": "←",
    "vec": "\u20d7",
    "overrightarrow": "→",
    "overbrace": "⏞",
}


@lru_cache(maxsize=10_000)
def inline(latex: str, room: float) -> tuple[Piece, ...]:
    """One `<math>` element for each stretch between two places where the line may break."""
    row = parse_inline(latex)
    total = width(row, "text")
    pieces, start = [], 0
    spaced = _spaced(row, "text")
    for i, node in enumerate(row):
        if i == len(row) - 1 or (total > 12 and role_of(node) in ("rel", "bin", "punct")):
            pieces.append(f"<math>{''.join(spaced[start : i + 1])}</math>")
            start = i + 1
    return (Piece("<wbr>".join(pieces), total),)


@lru_cache(maxsize=10_000)
def display(latex: str, room: float) -> tuple[Piece, ...]:
    def element(grid: Grid) -> str:
        alone = len(grid.rows) == len(grid.align) == 1
        return f'<math display="block">{_row(grid.rows[0][0], "display") if alone else _grid(grid)}</math>'

    return tuple(Piece(element(grid), width((grid,))) for grid in display_pieces(latex, room))


def _spaced(row: Row, style: Style) -> list[str]:
    """Each node with the space before it. TeX's spacing is spelt out, as browsers differ in theirs."""
    elements = []
    before: Role | None = None
    for node in row:
        em = 0.0
        if not isinstance(node, Space):
            em = gap(before, role_of(node), style) if before else 0
            before = role_of(node)
        elements.append((_space(em) if em else "") + ("" if node == NOTHING else _node(node, style)))
    return elements


def _space(em: float) -> str:
    return f'<mspace width="{max(em, 0):.3g}em"></mspace>'


def _row(row: Row, style: Style) -> str:
    if len(row) == 1 and not (isinstance(row[0], Atom) and row[0].kind == "symbol"):
        return _node(row[0], style)
    return f"<mrow>{''.join(_spaced(row, style))}</mrow>"


def _styled(element: str, style: Style | None) -> str:
    return f"<mstyle {_STYLES[style]}>{element}</mstyle>" if style else element


def _stretchy(sign: str) -> str:
    return f'<mo stretchy="true" symmetric="true" {_TIGHT}>{escape(sign)}</mo>'


def _node(node: Node, style: Style) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Space(em):
            return _space(em)
        case Group(items, _, own):
            return _styled(_row(items, own or style), own)
        case Fraction(above, below, own, binomial):
            parts = _row(above, smaller(own or style)) + _row(below, smaller(own or style))
            if binomial:
                stacked = f'<mfrac linethickness="0">{parts}</mfrac>'
                return _styled(f"<mrow>{_stretchy('(')}{stacked}{_stretchy(')')}</mrow>", own)
            return _styled(f"<mfrac>{parts}</mfrac>", own)
        case Root(body, index) if index:
            return f"<mroot>{_row(body, style)}{_row(index, 'script')}</mroot>"
        case Root(body):
            return f"<msqrt>{_row(body, style)}</msqrt>"
        case Scripts():
            return _scripts(node, style)
        case Stack(base, below, above, arrow):
            padding = (Space(0.3),) * bool(arrow)
            middle = _stretchy("→" if "right" in arrow else "←") if arrow else _row(base, style)
            scripts = "".join(_row((*padding, *row, *padding), "script") for row in (below, above))
            return f"<munderover>{middle}{scripts}</munderover>"
        case Decorated():
            return _decorated(node, style)
        case Fenced(left, body, right):
            first, last = (_stretchy(side.text) if side else "" for side in (left, right))
            return f"<mrow>{first}{''.join(_spaced(body, style))}{last}</mrow>"
        case Middle(bar):
            return _stretchy(bar.text)
        case Grid():
            return _grid(node)


def _atom(atom: Atom) -> str:
    text = escape(atom.text)
    if atom.kind == "symbol":
        if atom.size:
            size = BIG_EM[atom.size - 1]
            sized = f'<mo stretchy="true" symmetric="true" minsize="{size}em" maxsize="{size}em" {_TIGHT}>'
            return f"<mrow>{sized}{text}</mo></mrow>"
        return f'<mo stretchy="false" movablelimits="false" {_TIGHT}>{text}</mo>'
    if atom.kind == "letter" and atom.font in _ALPHABETS:
        return f"<mi>{''.join(_in_alphabet(letter, _ALPHABETS[atom.font]) for letter in atom.text)}</mi>"
    font = _FONT_CLASSES.get(atom.font[-2:])
    attributes = f' class="{font}"' if font else ""
    if atom.kind == "text":
        return f"<mtext{attributes}>{text.replace(' ', chr(0xA0))}</mtext>"
    if atom.kind == "number":
        return f"<mn{attributes}>{text}</mn>"
    if atom.font or atom.kind == "name" or (atom.tex and atom.text.isupper()):
        attributes += ' mathvariant="normal"'
    return f"<mi{attributes}>{text}</mi>"


def _in_alphabet(letter: str, alphabet: str) -> str:
    name = unicodedata.name(letter).replace("LATIN ", "").replace("GREEK ", "").replace("LETTER ", "")
    for candidate in (f"MATHEMATICAL {alphabet} {name}", f"{alphabet} {name}"):
        try:
            return unicodedata.lookup(candidate.replace("LUNATE ", ""))
        except KeyError:
            continue
    return letter


def _scripts(node: Scripts, style: Style) -> str:
    base = _node(node.base, style)
    if node.primes:
        # The glyph is raised already, and Chromium would raise and shrink it again as a superscript.
        marks = f"<mo {_TIGHT}>{'′' * node.primes}</mo>"
        if not node.above and node.below:
            return f"<mrow><msub>{base}{_row(node.below, 'script')}</msub>{marks}</mrow>"
        base = f"<mrow>{base}{marks}</mrow>"
    below, above = (_row(script, "script") if script else "" for script in (node.below, node.above))
    lower, upper = ("under", "over") if has_limits(node, style) else ("sub", "sup")
    tag = "m" + lower * bool(below) + upper * bool(above)
    return f"<{tag}>{base}{below}{above}</{tag}>" if below or above else base


def _decorated(node: Decorated, style: Style) -> str:
    body = _row(node.body, style)
    if node.command in _ACCENTS:
        stretchy = str(node.command.startswith(("wide", "over"))).lower()
        return f'<mover accent="true">{body}<mo stretchy="{stretchy}">{_ACCENTS[node.command]}</mo></mover>'
    if node.command == "underbrace":
        return f'<munder accentunder="true">{body}<mo stretchy="true">⏟</mo></munder>'
    if node.command == "phantom":
        return f"<mphantom>{body}</mphantom>"
    return f'<mrow class="nx-{node.command}">{body}</mrow>'


def _grid(grid: Grid) -> str:
    rows = []
    for i, row in enumerate(grid.rows):
        cells = []
        for j, cell in enumerate(row):
            lines = {
                "nx-top": i in grid.row_lines,
                "nx-bottom": i + 1 == len(grid.rows) and i + 1 in grid.row_lines,
                "nx-left": j in grid.column_lines,
                "nx-right": j + 1 == len(row) and j + 1 in grid.column_lines,
            }
            classes = " ".join([f"nx-{grid.align[j]}", *(name for name, drawn in lines.items() if drawn)])
            cells.append(f'<mtd class="{classes}">{_row(cell, grid.style)}</mtd>')
        rows.append(f"<mtr>{''.join(cells)}</mtr>")
    kind = "nx-paired" if grid.paired else "nx-airy" if row_pitch(grid) > 1.5 else "nx-matrix"
    return f'<mtable class="{kind}" {_STYLES[grid.style]}>{"".join(rows)}</mtable>'
