"""Labels as runs of letters on one line, to measure them and to set them where no typesetter is at hand."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from numexam.templates.equations import nodes
from numexam.templates.equations.nodes import Row
from numexam.templates.equations.parser import parse_inline
from numexam.templates.equations.symbols import ACCENTS
from numexam.templates.figures.drawing import FONT_SIZE

_MATHS = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$", re.DOTALL)
_POINT = re.compile(r"(?<=\d)\.(?=\d)")
THIN_SPACE = "\u2009"


class Run(NamedTuple):
    """`size` and `rise` are shares of the font size."""

    text: str
    italic: bool = False
    size: float = 1.0
    rise: float = 0.0


def spans(markup: str) -> Iterator[tuple[str, bool]]:
    """The pieces of a label, each with whether it is maths."""
    for i, piece in enumerate(_MATHS.split(markup)):
        if piece:
            yield (piece, True) if i % 2 else (piece.replace(r"\$", "$"), False)


@lru_cache(maxsize=4096)
def runs(markup: str, decimal: str = ".") -> tuple[Run, ...]:
    merged: list[Run] = []
    for piece, is_maths in spans(markup):
        for run in _row(parse_inline(piece)) if is_maths else [Run(piece)]:
            if merged and merged[-1][1:] == run[1:]:
                merged[-1] = run._replace(text=merged[-1].text + run.text)
            elif run.text:
                merged.append(run)
    return tuple(run._replace(text=_POINT.sub(decimal, run.text)) for run in merged)


def plain_text(markup: str, decimal: str = ".") -> str:
    return "".join(run.text for run in runs(markup, decimal))


@lru_cache(maxsize=4096)
def text_width(markup: str) -> float:
    """An estimate in points, on the wide side, as each engine has its own font."""
    return FONT_SIZE * sum(run.size * sum(map(_letter_width, run.text)) for run in runs(markup))


def _letter_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    if letter in " \u2009.,:;'′|!()[]ijlt":
        return 0.35
    return 0.8 if letter.isupper() or letter in "mw" or unicodedata.category(letter) == "Sm" else 0.58


def _row(row: Row, size: float = 1, rise: float = 0) -> list[Run]:
    line: list[Run] = []
    for node, following in zip_longest(row, row[1:]):
        inner, role = _node(node, size, rise), nodes.role_of(node)
        before_factor = following is not None and nodes.role_of(following) in ("ord", "op")
        space = [Run(THIN_SPACE)] * (size == 1)
        if isinstance(node, nodes.Fraction) and before_factor:
            inner = _bracketed(inner, size, rise)
        line += space * (role in ("bin", "rel")) + inner
        line += space * (role in ("bin", "rel", "punct") or (role == "op" and before_factor))
    return line


def _bracketed(inner: list[Run], size: float, rise: float) -> list[Run]:
    return [Run("(", False, size, rise), *inner, Run(")", False, size, rise)]


def _node(node: nodes.Node, size: float, rise: float) -> list[Run]:
    def sign(text: str) -> Run:
        return Run(text, False, size, rise)

    def operand(row: Row) -> list[Run]:
        return _bracketed(_row(row, size, rise), size, rise) if len(row) > 1 else _row(row, size, rise)

    def scripts(below: Row | None, above: Row | None) -> list[Run]:
        return _row(below or (), 0.72 * size, rise - 0.2 * size) + _row(
            above or (), 0.72 * size, rise + 0.4 * size
        )

    match node:
        case nodes.Atom(text, kind):
            return [
                Run(
                    text,
                    kind == "letter" and not node.font and (text.isascii() or text.islower()),
                    size,
                    rise,
                )
            ]
        case nodes.Space(em):
            return [sign(THIN_SPACE if em < 0.25 else " ")] * (em > 0)
        case nodes.Group(items):
            return _row(items, size, rise)
        case nodes.Fraction(above, below, binomial=False):
            return [*operand(above), sign("/"), *operand(below)]
        case nodes.Fraction(above, below):
            return [sign("C("), *_row(above, size, rise), sign(", "), *_row(below, size, rise), sign(")")]
        case nodes.Root(body, index):
            return [*scripts(None, index), sign("√"), *operand(body)]
        case nodes.Scripts(base, below, above, primes):
            return [*_node(base, size, rise), sign("′" * primes), *scripts(below, above)]
        case nodes.Stack(base, below, above):
            return _row(base, size, rise) + scripts(below, above)
        case nodes.Decorated(command, body):
            accent = ACCENTS.get("bar" if command == "overline" else command, "")
            return [run._replace(text=run.text + accent) for run in _row(body, size, rise)]
        case nodes.Fenced(left, body, right):
            return [
                sign(left.text if left else ""),
                *_row(body, size, rise),
                sign(right.text if right else ""),
            ]
        case nodes.Middle(bar):
            return [sign(bar.text)]
        case nodes.Grid(rows):
            cells = [[sign(", " if j else "; "), *_row(c, size, rise)] for r in rows for j, c in enumerate(r)]
            return [run for cell in cells for run in cell][1:]
