"""The size of a formula in em, estimated from the widths of Computer Modern."""

from functools import cache
from unicodedata import east_asian_width

from numexam.templates.equations.nodes import (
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
from numexam.templates.equations.symbols import BIG_EM

THIN, MEDIUM, THICK = 3 / 18, 4 / 18, 5 / 18
COLUMN_GAP = 0.92
_SCRIPT = 0.77  # script fonts are smaller, but cut wider


def _widths(listing: dict[str, float]) -> dict[str, float]:
    return {sign: em for signs, em in listing.items() for sign in signs}


_TEXT = _widths(
    {"iljI.,:;!'’|[]": 0.29, " ftrs()": 0.37, "mwMW%@—": 0.86, "ABCDEFGHKLNOPQRTUVXYZ&#+=<>−": 0.75}
)
_LETTERS = _widths(
    {"iltι": 0.35, "cejorsbgzϵε": 0.47, "mwΔΛΩΦΨΘΠΣ": 0.82, "MW": 1.08, "ABCDEFGHKLNOPQRSTUVXYZ": 0.79}
)
_SYMBOLS = _widths(
    {
        ",;.:!|[]⋅⋮′∣": 0.28,
        "()⟨⟩⌊⌋⌈⌉°ℓ": 0.4,
        "/{}‖∗∘∂": 0.5,
        "→←↔⇒⇐⇔↦∞∑∏∫": 1.0,
        "…⋯⋱": 1.2,
        "⟶⟵⟷⟹⟸⟺⟼": 1.9,
    }
)


def text_width(text: str) -> float:
    return sum(_TEXT.get(sign) or (1.0 if east_asian_width(sign) == "W" else 0.52) for sign in text)


@cache
def gap(before: Role, after: Role, style: Style) -> float:
    """TeX's space between neighbours."""
    if (before == "op" and after in ("ord", "op", "sign")) or (after == "op" and before in ("ord", "close")):
        return THIN
    if style == "script":
        return 0
    if "rel" in (before, after):
        return 0 if before in (after, "open") or after in ("close", "punct") else THICK
    if "bin" in (before, after):
        return MEDIUM
    if before == "punct" or ("inner" in (before, after) and before != "open" and after != "close"):
        return THIN
    return 0


def width(row: Row, style: Style = "display") -> float:
    total = 0.0
    before: Role | None = None
    for node in row:
        if (known := node.known.get(style)) is None:
            known = node.known[style] = _width(node, style), None if type(node) is Space else role_of(node)
        wide, role = known
        total += wide
        if role:
            total += gap(before, role, style) if before else 0
            before = role
    return total


def _width(node: Node, style: Style) -> float:
    match node:
        case Atom():
            return _atom_width(node, style) * (_SCRIPT if style == "script" else 1)
        case Space():
            return node.em
        case Group():
            return width(node.items, node.style or style)
        case Fraction():
            inner = smaller(node.style or style)
            return max(width(node.above, inner), width(node.below, inner)) + (1.4 if node.binomial else 0.24)
        case Root():
            return width(node.body, style) + 0.95
        case Scripts():
            above = width(node.above or (), "script") + 0.25 * node.primes
            scripts = max(width(node.below or (), "script"), above)
            base = _width(node.base, style)
            return max(base, scripts) if has_limits(node, style) else base + scripts + 0.05
        case Stack():
            scripts = max(width(node.below, "script"), width(node.above, "script"))
            return max(width(node.base, style), scripts + (0.7 if node.arrow else 0))
        case Decorated():
            return width(node.body, style) + (0.65 if node.command == "boxed" else 0)
        case Fenced():
            bracket = min(0.9, 0.2 + 0.25 * height(node.body, style))
            return width(node.body, style) + bracket * (bool(node.left) + bool(node.right)) + THIN
        case Middle():
            return 0.4
        case Grid():
            columns = [
                max(width(cell, node.style) for cell in cells) for cells in zip(*node.rows, strict=True)
            ]
            gaps = 2 * ((len(columns) - 1) // 2) if node.paired else COLUMN_GAP * (len(columns) - 1)
            return sum(columns) + gaps


def _atom_width(atom: Atom, style: Style) -> float:
    if atom.font in ("mathtt", "texttt"):
        return 0.525 * len(atom.text)
    bold = 1.15 if atom.font in ("mathbf", "boldsymbol", "textbf") else 1
    if atom.kind == "number":
        return bold * (0.5 * len(atom.text) - 0.22 * ("." in atom.text or "," in atom.text))
    if atom.kind == "symbol":
        large = 0.44 if atom.limits and style == "display" else 0
        return _SYMBOLS.get(atom.text, 0.78) + 0.1 * atom.size + large
    if atom.kind == "letter" and len(atom.text) == 1:
        return bold * _LETTERS.get(atom.text, 0.57)
    return bold * text_width(atom.text)


def height(row: Row, style: Style = "display") -> float:
    """From the lowest point to the highest; a plain line is 1."""
    tallest, key = 1.0, f"{style} height"
    for node in row:
        if (tall := node.known.get(key)) is None:
            tall = node.known[key] = _height(node, style)
        if tall > tallest:
            tallest = tall
    return tallest


def _height(node: Node, style: Style) -> float:
    match node:
        case Atom(size=size) if size:
            return BIG_EM[size - 1]
        case Atom(kind="symbol", role="op") if style == "display":
            return 1.5 if node.limits else 2.2
        case Group():
            return height(node.items, node.style or style)
        case Fraction():
            inner = smaller(node.style or style)
            both = height(node.above, inner) + height(node.below, inner)
            return both + 0.15 if inner == "text" else 0.68 * both
        case Root():
            return height(node.body, style) + 0.15
        case Scripts():
            scripts = [height(script, "script") for script in (node.above, node.below) if script]
            share = 0.8 if has_limits(node, style) else 0.12
            return _height(node.base, style) + share * sum(scripts)
        case Stack():
            return height(node.base, style) + 0.6 * (bool(node.above) + bool(node.below))
        case Decorated():
            return height(node.body, style) + (0.55 if node.command.endswith(("boxed", "brace")) else 0)
        case Fenced():
            return height(node.body, style)
        case Grid():
            return len(node.rows) * row_pitch(node)
    return 1.0


def row_pitch(grid: Grid) -> float:
    """The distance between a grid's baselines that leaves air between its tallest cells."""
    tallest = max(height(cell, grid.style) for row in grid.rows for cell in row)
    return 0.8 if grid.style == "script" else max(1.25, tallest + (0.35 if tallest > 1.2 else 0.2))
