"""The tree of a formula as Typst maths."""

from functools import lru_cache

from numexam.templates.equations.breaking import Piece, display_pieces, inline_pieces
from numexam.templates.equations.metrics import gap, height, row_pitch, width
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
    remembered,
    role_of,
)
from numexam.templates.equations.symbols import ACCENTS, BIG_EM

# An empty comment parts two tokens. A blank would do so too, but Typst prints it beside words and bars.
_APART = "/**/"
_CLASSES: dict[Role, str] = {
    "ord": "normal",
    "op": "large",
    "bin": "binary",
    "sign": "unary",
    "rel": "relation",
    "open": "opening",
    "close": "closing",
    "punct": "punctuation",
    "inner": "normal",
}
_CLASS_AGREES = frozenset("=<>≤≥≠≈→⇒()[]{}⌊⌋⌈⌉⟨⟩,;∑∏∫∬∞∂")
_FONTS = {
    "mathrm": "upright({})",
    "mathbf": "bold(upright({}))",
    "mathit": "italic({})",
    "mathtt": "mono({})",
    "mathsf": "sans(upright({}))",
    "mathbb": "bb({})",
    "mathcal": "cal({})",
    "mathfrak": "frak({})",
    "boldsymbol": "bold({})",
    "textbf": "bold({})",
    "textit": "italic({})",
    "texttt": "mono({})",
}
_SCRAP = 3.0  # em
_STYLES = {"display": "display", "text": "inline", "script": "script"}
_QUOTED = str.maketrans({"\\": "\\\\", '"': '\\"'} | dict.fromkeys("\n\r\t", " "))


def quoted(text: str) -> str:
    return f'"{text.translate(_QUOTED)}"'


def inline(latex: str, room: float) -> tuple[Piece, ...]:
    return tuple(Piece(_row(_glued(row)), width(row, "text")) for row in inline_pieces(latex, room))


def _glued(row: Row) -> Row:
    """Typst breaks a line after any operator. It may not do so inside brackets, or to leave a scrap."""
    nodes: list[Node] = []
    depth = 0
    for i, node in enumerate(row):
        role = role_of(node)
        depth += (role == "open") - (role == "close")
        is_operator = type(node) is Atom and role in ("bin", "rel") and 0 < i < len(row) - 1
        if is_operator and (depth > 0 or min(width(row[:i], "text"), width(row[i + 1 :], "text")) < _SCRAP):
            before, after = gap(role_of(row[i - 1]), role, "text"), gap(role, role_of(row[i + 1]), "text")
            nodes += [Space(before), Group((node,)), Space(after)]
        else:
            nodes.append(node)
    return tuple(nodes)


@lru_cache(maxsize=10_000)
def display(latex: str, room: float) -> tuple[Piece, ...]:
    return tuple(
        Piece(" \\ ".join(map(_aligned, grid.rows)), width((grid,))) for grid in display_pieces(latex, room)
    )


def _aligned(cells: tuple[Row, ...]) -> str:
    marks = ["", *("&" if j % 2 else "&wide " for j in range(1, len(cells)))]
    return _APART.join(mark + _row(cell) for mark, cell in zip(marks, cells, strict=True))


def _row(row: Row) -> str:
    pieces = []
    before: Node | None = None
    for i, node in enumerate(row):
        source = _node(node)
        if type(node) is Atom:
            if node.text in ("+", "−") and _is_plain(node, before):
                source = node.text
            elif node.role == "inner":
                source = _thin(before, "open", "punct") + source + _thin((*row, None)[i + 1], "close")
        pieces.append(source)
        before = node
    return _APART.join(pieces) or '""'


def _is_plain(sign: Atom, before: Node | None) -> bool:
    """Whether Typst tells a sign from an operator here as we do, unaided."""
    if sign.kind != "symbol":
        return False
    if sign.role == "sign":
        return before is None or role_of(before) in ("rel", "open", "punct")
    return before != NOTHING and not isinstance(before, Space)


def _thin(neighbour: Node | None, *unless: Role) -> str:
    spaced = neighbour is None or role_of(neighbour) in ("rel", "bin", *unless)
    return "" if spaced else f"{_APART}thin{_APART}"


@remembered
def _node(node: Node) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Space(em):
            return f"#h({em:.3f}em);"
        case Group(items, role, style):
            if style:
                return f"{_STYLES[style]}({_row(items)}, cramped: #false)"
            if role == "op":
                return f"op({_row(items)}, limits: #true)"
            return f'class("{_CLASSES[role]}", {_row(items)})' if items else '""'
        case Fraction(above, below, style, binomial):
            source = f"{'binom' if binomial else 'frac'}({_row(above)}, {_row(below)})"
            return f"{_STYLES[style]}({source})" if style else source
        case Root(body, index):
            return f"root({_row(index)}, {_row(body)})" if index else f"sqrt({_row(body)})"
        case Scripts():
            return _scripts(node)
        case Stack(base, below, above, arrow):
            middle = f"stretch({_row(base)}, size: #(100% + 0.7em))" if arrow else _row(base)
            source = f"attach(limits({middle}){_named('t', above)}{_named('b', below)})"
            return f'class("{_CLASSES[role_of(node)]}", {source})'
        case Decorated():
            return _decorated(node)
        case Fenced(left, body, right):
            first, last = (_sign(side.text) if side else "zws" for side in (left, right))
            return f'class("normal", lr({first}{_APART}{_row(body)}{_APART}{last}))'
        case Middle(bar):
            return f'class("normal", mid({_sign(bar.text)}))'
        case Grid():
            return _grid(node)


def _sign(sign: str) -> str:
    return f"\\{sign}" if sign.isascii() or sign in "⌊⌋⌈⌉⟨⟩‖′√" else sign


def _atom(atom: Atom) -> str:
    if atom.kind == "name":
        if atom.role == "bin":
            return f'class("binary", {quoted(atom.text)})'
        return f"op({quoted(atom.text)}{', limits: #true' * atom.limits})"
    if atom.kind == "symbol":
        sign = _sign(atom.text)
        if atom.size:
            sign = f"stretch({sign}, size: #{BIG_EM[atom.size - 1] - 0.1:.1f}em)"
        elif atom.text in _CLASS_AGREES or atom.role == "op":
            return sign
        return f'class("{_CLASSES[atom.role]}", {sign})'
    whole = atom.kind == "text" or "," in atom.text or (atom.kind == "letter" and len(atom.text) > 1)
    source = quoted(atom.text) if whole else atom.text
    if atom.font in _FONTS:
        return _FONTS[atom.font].format(source)
    return f"upright({source})" if atom.kind == "text" else source


def _named(name: str, row: Row | None) -> str:
    return f", {name}: {_row(row)}" if row else ""


def _scripts(node: Scripts) -> str:
    base = _node(node.base)
    match node.above:
        case (Atom(text="∘"),) if not node.below:
            return f"{base}{_APART}°"
    if node.limits is not None:
        base = f"{'limits' if node.limits else 'scripts'}({base})"
    elif isinstance(node.base, Decorated) and node.base.command.endswith("brace"):
        note = node.below if node.base.command == "underbrace" else node.above
        return f"{node.base.command}({_row(node.base.body)}, {_row(note or ())})"
    if isinstance(node.base, Space):
        base += '""'
    below = f"_({_row(node.below)})" if node.below else ""
    above = f"^({_row(node.above)})" if node.above else ""
    return base + "'" * node.primes + below + above


def _decorated(node: Decorated) -> str:
    body = _row(node.body)
    if node.command in ACCENTS:
        return f'accent({body}, "\\u{{{ord(ACCENTS[node.command]):x}}}")'
    if node.command == "phantom":
        return f"#h({width(node.body, 'text'):.2f}em);"
    return f"{node.command}({body})"


def _grid(grid: Grid) -> str:
    def styled(cell: Row) -> str:
        return _row(cell) if grid.style == "text" else f"{_STYLES[grid.style]}({_row(cell)})"

    def placed(cell: Row, side: str) -> str:
        return {"l": "&{}", "c": "{}", "r": "{}&"}[side].format(styled(cell))

    if grid.paired:
        rows = [
            ", ".join("&".join(map(styled, row[j : j + 2])) for j in range(0, len(row), 2))
            for row in grid.rows
        ]
    else:
        rows = [", ".join(map(placed, row, grid.align)) for row in grid.rows]
    tallest = max(height(cell, grid.style) for row in grid.rows for cell in row)
    between = 0 if grid.style == "script" else row_pitch(grid) - tallest + 0.1 * bool(grid.row_lines)
    options = f"row-gap: #{between:.2f}em" + ", column-gap: #2em" * grid.paired
    if grid.row_lines or grid.column_lines:
        options += f", augment: #(hline: {grid.row_lines}, vline: {grid.column_lines}, stroke: 0.4pt)"
    source = f"display(mat({options}, {'; '.join(rows)};))"
    return source if grid.style == "script" else f"thin{_APART}{source}{_APART}thin"
