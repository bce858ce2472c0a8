r"""From markup to blocks.

Blank lines part paragraphs. There are `**bold**`, `*emphasis*`, `` `code` ``, `$maths$`, `$$ displays $$`,
`- lists`, `# headings` and `| pipe | tables |`; `\$`, `\*`, `\|` and ``\` `` are the signs themselves.
An instructor's text may also hold the LaTeX that `habits` knows.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from numexam.errors import InputError
from numexam.templates.decimal_commas import POINT, with_decimal_commas
from numexam.templates.document import (
    Block,
    Blocks,
    Bullets,
    Cell,
    Code,
    Display,
    Emphasis,
    Heading,
    Inline,
    Inlines,
    Math,
    Paragraph,
    Strong,
    Table,
    Text,
)
from numexam.templates.equations.parser import parse_display, parse_inline
from numexam.templates.habits import as_markup

_OPEN, _CLOSE = "\ufdd0", "\ufdd1"  # noncharacters, which Unicode keeps for such uses
_HELD = re.compile(f"{_OPEN}(\\d+){_CLOSE}")
_VERBATIM = re.compile(
    r"""\\(?P<sign>[$*`|])
      | `(?P<code>[^`\n]+)`
      | \$\$(?P<display>(?:[^$\\]++|\\.|\$(?!\$))*+)\$\$
      | \$(?P<math>(?:[^$\\\n]++|\\text\{[^{}]*\}|\\.|\n(?![ \t]*\n))++)\$
      | \$""",
    re.VERBOSE | re.DOTALL,
)
_SPAN = re.compile(
    rf"""{_OPEN}(?P<held>\d+){_CLOSE}
      | (?<![\w*])\*\*(?P<strong>[^\s*](?:[^*]|\*[^\s*][^*]*\*)*+)(?<!\s)\*\*
      | (?<![\w*])\*(?P<emphasis>[^\s*][^*]*+)(?<!\s)\*(?![\w*])""",
    re.VERBOSE,
)
_HEADING = re.compile(r"(#{1,6}) +(.+)")
_RULE = re.compile(r":?-+:?")
_OPENING_QUOTE = re.compile(r'(?<![^\s(])"')


class Markup:
    """Reads our own templates, which may hand over finished blocks by way of `hold`."""

    def __init__(self, decimal: str = ".") -> None:
        self.decimal = decimal
        self._held: list[Block | Inline] = []

    def hold(self, finished: Block | Inline) -> str:
        """A placeholder that stands for `finished` in the markup."""
        self._held.append(finished)
        return f"{_OPEN}{len(self._held) - 1}{_CLOSE}"

    @property
    def holds(self) -> bool:
        return bool(self._held)

    def blocks(self, source: str) -> Blocks:
        blocks: list[Block] = []
        lines: list[str] = []
        for i, piece in enumerate(_HELD.split(_VERBATIM.sub(self._verbatim, source))):
            if i % 2 == 0:
                lines.append(piece)
            elif isinstance(held := self._held[int(piece)], Inline):
                lines.append(f"{_OPEN}{piece}{_CLOSE}")
            else:
                blocks += [*self._text_blocks("".join(lines)), held]
                lines = []
        return (*blocks, *self._text_blocks("".join(lines)))

    def inlines(self, source: str) -> Inlines:
        return self._spans(_VERBATIM.sub(self._verbatim, source))

    def formula(self, latex: str) -> str:
        """The formula with the paper's decimal mark."""
        if _OPEN in latex:
            latex = _HELD.sub(lambda found: self._held_in_maths(int(found[1])), latex)
        return (latex if self.decimal == "." else with_decimal_commas(latex)).strip()

    def prose(self, text: str) -> str:
        text = _OPENING_QUOTE.sub("“", text).replace('"', "”") if '"' in text else text
        text = text.replace("'", "’").replace("---", "—").replace("--", "–")
        return text if self.decimal == "." else POINT.sub(",", text)

    def _held_in_maths(self, index: int) -> str:
        held = self._held[index]
        if not isinstance(held, Text):
            raise InputError("A table or a figure cannot stand inside maths.")
        return text_in_maths(held.text)

    def _verbatim(self, found: re.Match[str]) -> str:
        match found.lastgroup:
            case "sign":
                return self.hold(Text(found["sign"]))
            case "code":
                return self.hold(Code(_HELD.sub(self._held_text, found["code"])))
            case "display":
                return self.hold(Display(self.formula(found["display"])))
            case "math":
                return self.hold(Math(self.formula(found["math"])))
        near = " ".join(found.string[found.start() : found.start() + 40].split())
        raise InputError(f"The $ in '{near}' is never closed. For a dollar sign, write \\$.")

    def _held_text(self, found: re.Match[str]) -> str:
        held = self._held[int(found[1])]
        return held.text if isinstance(held, Text) else ""

    def _text_blocks(self, source: str) -> Iterator[Block]:
        lines = [line.strip() for line in source.splitlines()]
        for kind, group in groupby(lines, _line_kind):
            if kind == "table":
                yield self._table(list(group))
            elif kind == "heading":
                for heading in filter(None, map(_HEADING.fullmatch, group)):
                    yield Heading(self._spans(heading[2]), level=2)
            elif kind == "text":
                lead, *items = re.split(r"(?:^|\n)- +", "\n".join(group))
                if lead:
                    yield Paragraph(self._spans(lead))
                if items:
                    yield Bullets(tuple(map(self._spans, items)))

    def _table(self, lines: list[str]) -> Table:
        rows = [[cell.strip() for cell in line[1:-1].split("|")] for line in lines]
        columns = max(map(len, rows))
        rules = rows.pop(1) if len(rows) > 1 and all(map(_RULE.fullmatch, rows[1])) else []
        cells = [tuple(Cell(self._spans(cell)) for cell in row + [""] * (columns - len(row))) for row in rows]
        align = "".join("l" if rule[-1] != ":" else "c" if rule[0] == ":" else "r" for rule in rules)
        header = cells.pop(0) if len(cells) > 1 else ()
        return Table(tuple(cells), align.ljust(columns, "l"), header)

    def _spans(self, source: str) -> Inlines:
        return tuple(self._each_span(" ".join(filter(None, re.split(r"[ \t\r\n]+", source)))))

    def _each_span(self, source: str) -> Iterator[Inline]:
        start = 0
        for found in _SPAN.finditer(source):
            if found.start() > start:
                yield Text(self.prose(source[start : found.start()]))
            start = found.end()
            if found["held"] is None:
                style = Strong if found["strong"] else Emphasis
                yield style(self._spans(found["strong"] or found["emphasis"]))
            elif isinstance(held := self._held[int(found["held"])], Inline):
                yield held
            elif isinstance(held, Display):
                yield Math(held.latex)
            else:
                raise InputError("A table or a figure cannot stand in a label, a heading or a cell.")
        if start < len(source):
            yield Text(self.prose(source[start:]))


class _TypedMarkup(Markup):
    """An instructor's markup: its text stays as typed, and its maths is checked at once."""

    def prose(self, text: str) -> str:
        return text

    def hold(self, finished: Block | Inline) -> str:
        if isinstance(finished, Math):
            parse_inline(finished.latex)
        elif isinstance(finished, Display):
            parse_display(finished.latex)
        return super().hold(finished)


def instructor_blocks(source: str, place: str = "") -> Blocks:
    """An instructor's own markup. Raises InputError, naming `place`, for maths that cannot be set."""
    try:
        return _typed_blocks(source)
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


@lru_cache(maxsize=256)
def _typed_blocks(source: str) -> Blocks:
    return _TypedMarkup().blocks(as_markup(source.replace(_OPEN, "\ufffd").replace(_CLOSE, "\ufffd")))


def _line_kind(line: str) -> str:
    if len(line) > 2 and line[0] == line[-1] == "|":
        return "table"
    return "heading" if _HEADING.fullmatch(line) else "text" if line else "blank"


_IN_MATHS = str.maketrans(
    {sign: f"\\{sign}" for sign in "%&#$_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def text_in_maths(text: str) -> str:
    r"""The text, escaped to stand inside `\text{…}`."""
    return text.translate(_IN_MATHS)


def as_formula(inlines: Inlines) -> str:
    """The inlines as one piece of maths."""
    pieces = []
    for inline in inlines:
        match inline:
            case Math(latex):
                pieces.append(f"{latex} ")
            case Text(text) | Code(text):
                pieces.append(rf"\text{{{text_in_maths(text)}}}")
            case Strong(inner) | Emphasis(inner):
                pieces.append(as_formula(inner))
    return "".join(pieces)
