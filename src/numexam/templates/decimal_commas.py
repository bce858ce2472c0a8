"""Maths for papers that write 0,5: beside decimal commas, semicolons part a list of numbers."""

import re
from dataclasses import dataclass, field

POINT = re.compile(r"(?<=\d)\.(?=\d)")
_NUMBER = r"(?:\s|\\[ ,;:!])*[-+]?\s*(?:\d|\\[td]?frac|\\sqrt|\\pi\b)"
_STARTS_A_NUMBER = re.compile(_NUMBER)
_TOKEN = re.compile(
    r"""(?:[_^]|\\text[a-z]*)\{[^{}]*\} | \{,\}
      | (?P<open>[(\[]|\\\{|\\langle) | (?P<close>[)\]]|\\\}|\\rangle) | \\.
      | (?P<comma>,) | (?P<point>(?<=\d)\.(?=\d))""",
    re.VERBOSE,
)


@dataclass(slots=True)
class _Brackets:
    of_numbers: bool
    commas: list[int] = field(default_factory=list)


def with_decimal_commas(latex: str) -> str:
    if "," in latex:
        signs = list(latex)
        for place in _list_commas(latex):
            signs[place] = ";"
        latex = "".join(signs)
    return POINT.sub("{,}", latex)


def _list_commas(latex: str) -> list[int]:
    """All the commas of a bracket that lists a number; outside brackets, those between decimals."""
    has_decimals = bool(POINT.search(latex))
    places: list[int] = []
    around: list[_Brackets] = []
    for token in _TOKEN.finditer(latex):
        before_number = bool(_STARTS_A_NUMBER.match(latex, token.end()))
        match token.lastgroup:
            case "open":
                around.append(_Brackets(before_number))
            case "close" if around and (closed := around.pop()).of_numbers:
                places += closed.commas
            case "point" if around:
                around[-1].of_numbers = True
            case "comma" if around:
                around[-1].commas.append(token.start())
                around[-1].of_numbers |= before_number
            case "comma" if before_number and has_decimals:
                places.append(token.start())
    return places
