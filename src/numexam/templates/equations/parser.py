"""From LaTeX maths to its tree. Whatever is not known is an error."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from string import ascii_letters

from numexam.errors import InputError, did_you_mean
from numexam.templates.equations import symbols
from numexam.templates.equations.macros import MACROS
from numexam.templates.equations.metrics import height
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
)
from numexam.templates.equations.roles import settle_roles, with_role
from numexam.templates.equations.scanner import Scanner
from numexam.templates.equations.symbols import SYMBOLS

Rows = tuple[tuple[Row, ...], ...]

_MAX_DEPTH = 40
_PLAIN_HEIGHT = 1.3  # em; a letter with its scripts
_ENDS_ROW = frozenset(["", "}", "&", "\\\\", r"\end", r"\right"])
_IS_DIGIT = re.compile("[0-9]")
_REST_OF_NUMBER = re.compile(r"[0-9]*+(?:(?:\.|\{,\})[0-9]++)?+")
_ROW_GAP = re.compile(r"\*?\[-?[0-9.]+ ?(?:pt|em|ex|mm|cm)\]")
_SCRIPT_MARKS = frozenset(["^", "_", "'", r"\limits", r"\nolimits"])
_LETTERS = {letter: Atom(letter, "letter") for letter in ascii_letters}
_BRACED = r"\{(?:[^{}\\]++|\\.|\{(?:[^{}\\]++|\\.|\{[^{}\\]*+\})*+\})*+\}"
# A letter, number, symbol, fraction or text with all its scripts: what formulas have most in common.
_TERM = re.compile(
    rf"""\s*+((?>[0-9]{_REST_OF_NUMBER.pattern} | \\frac{_BRACED}{_BRACED} | \\text{_BRACED}
        | \\[A-Za-z]+ | \\[,;: ] | [-+=<>()\[\],.;:/|!A-Za-z])
      (?:[_^](?:{_BRACED}|[0-9A-Za-z])|')*+) (?!\s*+(?:[_^']|\\(?:no)?limits|[^\0-~]))""",
    re.VERBOSE,
)
_COMMAND = re.compile(r"\\[A-Za-z]*")
_TERM_COMMANDS = frozenset([*SYMBOLS, r"\frac", r"\text"]) - {r"\dots"}
_LENGTH = re.compile(r"\s*(-?(?:\d{1,2}(?:\.\d*)?|\.\d+))\s*(em|ex|pt|mm|cm)\s*")
_EM_PER_UNIT = {"em": 1.0, "ex": 0.43, "pt": 1 / 11, "mm": 0.26, "cm": 2.6}
_BIG = re.compile(r"([bB]igg?)([lrm]?)")
_BIG_ROLES: dict[str, Role] = {"l": "open", "r": "close", "m": "rel"}
_IN_TEXT = re.compile(r"\$((?:\\.|[^$\\])*)\$|(\\[A-Za-z]+\s*|\\.|.)", re.DOTALL)
_TEXT_ESCAPES = {f"\\{sign}": sign for sign in "%&#$_{} "} | {
    "~": " ",
    "{": "",
    "}": "",
    r"\,": " ",
    r"\;": " ",
    r"\:": " ",
    r"\!": "",
    r"\-": "",
    r"\quad": "   ",
    r"\qquad": "      ",
    r"\dots": "…",
    r"\ldots": "…",
    r"\checkmark": "✓",
    r"\textbackslash": "\\",
    r"\textasciitilde": "~",
    r"\textasciicircum": "^",
}


def parse_inline(latex: str) -> Row:
    parser = _Parser(latex)
    row = parser.row()
    parser.finish()
    return row


def standard_latex(latex: str) -> str:
    """The source of a display, checked, and with its macros expanded."""
    parser = _Parser(latex)
    parser.recalls = False
    parser.rows()
    parser.finish()
    return parser.source


def parse_display(latex: str) -> Rows:
    """The rows of a display, each split at its alignment marks."""
    parser = _Parser(latex)
    rows, lines = parser.rows()
    parser.finish()
    if lines:
        raise parser.error(r"\hline belongs in an array")
    return grid.rows if (grid := _alone(rows)) else _joined(rows)


def _alone(rows: Rows) -> Grid | None:
    """The block of equations that is all there is."""
    match rows:
        case (((Grid(style="display") as grid,),),) if grid.paired or grid.align == "c":
            return grid
    return None


class _Parser(Scanner):
    font = ""
    depth = 0
    recalls = True  # takes terms that were read before, and so leaves their macros in the source
    fenced_at = -1  # the depth of the innermost \left

    def finish(self) -> None:
        if token := self.token:
            in_display = token in ("&", "\\\\")
            raise self.error(f"{token} " + ("belongs in a $$ display $$" if in_display else "closes nothing"))

    def row(self, until: str = "") -> Row:
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise self.error("it is nested too deeply")
        items: list[Node] = []
        while (token := self.token) not in _ENDS_ROW and token != until:
            if self.recalls and not self.font and not until and (terms := self.known_terms()):
                items += terms
            elif token == r"\left":
                self.take()
                *first, last = _plainly(self.fenced())
                items += [*first, self.scripts(last)]
            elif token in symbols.SPACES:
                items.append(Space(symbols.SPACES[self.take()]))
            elif token in symbols.STYLES:
                self.take()
                items.append(Group(self.row(until), style=symbols.STYLES[token]))
            elif token in symbols.FONT_SWITCHES:
                items.append(self.in_font(symbols.FONT_SWITCHES[self.take()], lambda: self.row(until)))
            elif token in (r"\over", r"\choose"):
                self.take()
                items = [Fraction(settle_roles(items), self.row(until), binomial=token == r"\choose")]
            else:
                items.append(self.scripts(NOTHING if token in "^_'" else self.nucleus()))
        self.depth -= 1
        return settle_roles(items)

    def known_terms(self) -> list[Node]:
        terms, position = [], self.position
        while (found := _TERM.match(self.source, position)) and (term := _term(found[1])):
            terms.append(term)
            position = found.end()
        if terms:
            self.move_to(position)
        return terms

    def rows(self) -> tuple[Rows, tuple[int, ...]]:
        """Cells up to the end of an environment, and the places of its horizontal lines."""
        rows: list[tuple[Row, ...]] = []
        lines = set()
        while True:
            while self.accept(r"\hline"):
                lines.add(len(rows))
            cells = [self.row()]
            while self.accept("&"):
                cells.append(self.row())
            more = self.token == "\\\\"
            if cells != [()] or (not more and not rows):
                rows.append(tuple(cells))
            if not more:
                return tuple(rows), tuple(sorted(lines))
            self.take_with(_ROW_GAP)  # the writers space rows by what they hold

    def scripts(self, base: Node) -> Node:
        if self.token not in _SCRIPT_MARKS:
            return base
        limits = True if self.accept(r"\limits") else False if self.accept(r"\nolimits") else None
        found: dict[str, Row] = {}
        primes = 0
        while (token := self.token) in ("^", "_", "'"):
            self.take()
            if token in found or (token == "'" and "^" in found):
                raise self.error(f"there are two {'sub' if token == '_' else 'super'}scripts in a row")
            if token == "'":
                primes += 1
            else:
                found[token] = self.argument()
        above = found.get("^")
        if above and all(node == SYMBOLS[r"\prime"] for node in above):
            primes, above = primes + len(above), None
        if not found and not primes:
            return base
        return Scripts(base, found.get("_"), above, primes, limits)

    def argument(self) -> Row:
        token = self.token
        if token in _ENDS_ROW or token in ("^", "_"):
            raise self.error("an argument is missing")
        if self.accept("{"):
            row = self.row()
            self.expect("}")
            return row
        if _IS_DIGIT.fullmatch(token):
            return (self.number(self.take()),)
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise self.error("it is nested too deeply")
        row = settle_roles([self.nucleus()])
        self.depth -= 1
        return row

    def optional(self) -> Row:
        if not self.accept("["):
            return ()
        row = self.row(until="]")
        self.expect("]")
        return row

    def number(self, digits: str) -> Atom:
        font = "" if self.font in ("mathcal", "mathfrak", "mathrm") else self.font.replace("bb", "bf")
        return Atom(digits.replace("{,}", ","), "number", font=font)

    def nucleus(self) -> Node:
        if self.token == "{":
            return _grouped(self.argument())
        if _IS_DIGIT.fullmatch(self.token):
            return self.number(self.take_with(_REST_OF_NUMBER))
        token = self.take()
        if token in _LETTERS:
            if self.font in ("mathbb", "mathcal") and token.islower():
                raise self.error(f"\\{self.font} has capital letters only")
            return Atom(token, "letter", font=self.font)
        if atom := SYMBOLS.get(token):
            if token == r"\dots" and (after := SYMBOLS.get(self.token)) and after.role in ("bin", "rel"):
                return SYMBOLS[r"\cdots"]
            bold = atom.kind == "letter" and self.font in ("mathbf", "boldsymbol")
            return replace(atom, font="boldsymbol") if bold else atom
        if token.startswith("\\"):
            return self.command(token[1:])
        remedy = f"write \\{token}" if token in "%#$" else r"put it in \text{…}"
        raise self.error(f"the character {token!r} cannot stand in maths; {remedy}")

    def command(self, name: str) -> Node:
        if name in symbols.FRACTIONS:
            return Fraction(self.argument(), self.argument(), symbols.FRACTIONS[name], "binom" in name)
        if name in symbols.DECORATIONS:
            return Decorated(name, self.argument())
        if name in symbols.FONTS:
            return self.in_font(name, self.argument)
        if name in symbols.TEXT_FONTS:
            return self.text(symbols.TEXT_FONTS[name])
        if name in symbols.ROLES:
            return Group(self.argument(), symbols.ROLES[name])
        if name in symbols.ARROWS:
            return Stack((SYMBOLS[symbols.ARROWS[name]],), self.optional(), self.argument(), name)
        if big := _BIG.fullmatch(name):
            sign = self.delimiter()
            size = symbols.BIG.index(big[1]) + 1
            return replace(sign, size=size, role=_BIG_ROLES.get(big[2], sign.role)) if sign else NOTHING
        match name:
            case "sqrt":
                index = self.optional()
                return Root(self.argument(), index)
            case "left":
                return self.fenced()
            case "middle" if self.fenced_at == self.depth - 1:
                return Middle(self.delimiter() or SYMBOLS["|"])
            case "begin":
                return self.environment()
            case "operatorname":
                limits = self.accept("*")
                return Atom(self.plain(self.braced()), "name", "op", limits=limits)
            case "overset" | "stackrel":
                return Stack(above=self.argument(), base=self.argument())
            case "underset":
                return Stack(below=self.argument(), base=self.argument())
            case "substack":
                self.expect("{")
                rows, _ = self.rows()
                self.expect("}")
                return self.grid(rows, "c", "script")
            case "pmod":
                mod = (Space(0.45), SYMBOLS["("], Atom("mod", "text"), Space(1 / 3))
                return Group((*mod, *self.argument(), SYMBOLS[")"]))
            case "not" if (sign := SYMBOLS.get(self.take())) and sign.text in symbols.NEGATED:
                return replace(sign, text=symbols.NEGATED[sign.text], tex=rf"\not{sign.tex}")
            case "hspace":
                self.accept("*")
                if not (length := _LENGTH.fullmatch(self.braced())):
                    raise self.error(r"\hspace needs a length such as 2em or 5mm")
                return Space(max(-1.0, min(20.0, float(length[1]) * _EM_PER_UNIT[length[2]])))
            case "not" | "middle" | "hline" | "limits" | "over" | "choose":
                raise self.error(f"\\{name} cannot be used like this")
        known = [
            *SYMBOLS,
            *MACROS,
            *(f"\\{n}" for n in (*symbols.FRACTIONS, *symbols.DECORATIONS, *symbols.FONTS)),
        ]
        advice = did_you_mean(f"\\{name}", known)
        raise self.error(f"\\{name} is not among the maths commands that numexam sets.{advice}")

    def in_font(self, font: str, read: Callable[[], Row]) -> Node:
        outer, self.font = self.font, font
        row = read()
        self.font = outer
        letters = [n.text for n in row if isinstance(n, Atom) and n.kind == "letter" and not n.tex]
        if len(letters) == len(row) > 1 and font in ("mathrm", "mathit", "mathtt", "mathsf"):
            return Atom("".join(letters), "letter", font=font)
        return _grouped(row)

    def text(self, font: str) -> Node:
        items: list[Node] = []
        self.depth += 1
        for is_text, run in groupby(_IN_TEXT.finditer(self.braced()), lambda found: found[1] is None):
            if is_text:
                items.append(Atom(self.plain("".join(found[2] for found in run)), "text", font=font))
                continue
            for found in run:
                inner = _Parser(found[1])
                inner.depth = self.depth
                items.append(Group(inner.row()))
                inner.finish()
        self.depth -= 1
        return _grouped(tuple(items))

    def plain(self, source: str) -> str:
        def character(found: re.Match[str]) -> str:
            token = found[0] if found[0] == "\\ " else found[0].rstrip() or " "
            if token in _TEXT_ESCAPES:
                return _TEXT_ESCAPES[token]
            if token[0] in "\\$":
                raise self.error(f"{token} cannot stand in text inside maths")
            return token

        return _IN_TEXT.sub(character, " ".join(f"<{source}>".split())[1:-1])

    def delimiter(self) -> Atom | None:
        token = self.take()
        if token == ".":
            return None
        sign = SYMBOLS.get({"<": "⟨", ">": "⟩"}.get(token, token))
        if not sign or sign.text not in symbols.DELIMITERS:
            raise self.error(f"a bracket is missing before {token or 'the end'}")
        return sign

    def fenced(self) -> Fenced:
        left = self.delimiter()
        outer, self.fenced_at = self.fenced_at, self.depth
        body = self.row()
        self.fenced_at = outer
        self.expect(r"\right")
        return Fenced(left, body, self.delimiter())

    def environment(self) -> Node:
        name = self.braced()
        plain_name = name.removesuffix("*")
        columns = self.braced() if name in ("array", "subarray") else "c"
        if plain_name in ("alignat", "alignedat"):
            self.braced()  # the number of columns
        if name != plain_name and plain_name in symbols.MATRICES and self.accept("["):
            columns = self.take()
            self.expect("]")
        outer, self.fenced_at = self.fenced_at, -1
        rows, lines = self.rows()
        self.fenced_at = outer
        self.expect(r"\end")
        if (closed := self.braced()) != name:
            raise self.error(f"\\begin{{{name}}} is closed by \\end{{{closed}}}")
        widest = max(map(len, rows))
        if plain_name in symbols.MATRICES:
            grid = self.grid(rows, columns * widest, "script" if "small" in name else "text", lines)
            left, right = symbols.MATRICES[plain_name]
            return grid if left == "." else Fenced(SYMBOLS[left], (grid,), SYMBOLS[right])
        match plain_name:
            case "array" | "subarray":
                return self.grid(rows, columns, "text" if name == "array" else "script", lines)
            case "cases" | "dcases":
                grid = self.grid(rows, "l" * widest, "text" if plain_name == "cases" else "display")
                return Fenced(SYMBOLS[r"\{"], (grid,), None)
            case "rcases":
                return Fenced(None, (self.grid(rows, "l" * widest, "text"),), SYMBOLS[r"\}"])
            case "aligned" | "align" | "split" | "alignat" | "alignedat" | "flalign":
                return self.paired(rows)
            case "eqnarray":
                return self.paired(tuple((row[0], settle_roles(sum(row[1:], ()))) for row in rows))
            case "gathered" | "gather" | "multline" | "equation" | "displaymath":
                return _alone(rows) or self.grid(rows, "c", "display")
        raise self.error(f"the environment {name} is not among those that numexam sets")

    def paired(self, rows: Rows) -> Grid:
        widest = max(map(len, rows))
        return replace(self.grid(_joined(rows), ("rl" * widest)[:widest], "display"), paired=True)

    def grid(self, rows: Rows, columns: str, style: Style, row_lines: tuple[int, ...] = ()) -> Grid:
        columns = re.sub(r"@\{[^{}]*\}|\s", "", columns)
        columns = re.sub(r"\*\{(\d{1,2})\}\{([lcr|]+)\}", lambda found: int(found[1]) * found[2], columns)
        align = columns.replace("|", "")
        if set(align) - set("lcr"):
            raise self.error("an array's columns are l, c, r and |")
        if (widest := max(map(len, rows))) > len(align):
            raise self.error(f"a row has {widest} cells, but there is room for {len(align)}")
        lines = {len(columns[:i].replace("|", "")) for i, sign in enumerate(columns) if sign == "|"}
        padded = tuple(row + ((),) * (len(align) - len(row)) for row in rows)
        return Grid(padded, align, style, column_lines=tuple(sorted(lines)), row_lines=row_lines)


@lru_cache(maxsize=20_000)
def _term(source: str) -> Node | None:
    """The node, unless its meaning depends on what stands around it."""
    if source in symbols.SPACES:
        return Space(symbols.SPACES[source])
    command = _COMMAND.match(source)
    if command and command[0] not in _TERM_COMMANDS:
        return None
    try:
        parser = _Parser(source)
        return parser.scripts(parser.nucleus())
    except InputError:
        return None


def _plainly(node: Fenced) -> Row:
    """Brackets that have nothing to grow for are plain ones, which look better and let a line break."""
    if not node.left or not node.right or any(isinstance(part, Middle | Grid) for part in node.body):
        return (node,)
    if height(node.body) > _PLAIN_HEIGHT:
        return (node,)
    return (with_role(node.left, "open"), *node.body, with_role(node.right, "close"))


def _grouped(row: Row) -> Node:
    match row:
        case (Atom(role="ord") | Fraction() | Root() | Fenced() as only,):
            return only
    return Group(row)


def _joined(rows: Rows) -> Rows:
    """After an alignment mark, an operator continues the left side: it is not a sign."""
    return tuple(
        tuple(settle_roles([NOTHING, *cell]) if i % 2 else cell for i, cell in enumerate(row)) for row in rows
    )
