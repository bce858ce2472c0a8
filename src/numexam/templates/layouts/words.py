"""The layouts' own words, and numbers as they print them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from numexam.messages import DEFAULT_LANGUAGE, catalogue
from numexam.templates.document import Inline, Inlines, Math, Paragraph, Text
from numexam.templates.markup import Markup

_SCRIPT = r"[({][-−+/, A-Za-z0-9]+[)}]|-?[A-Za-z0-9]+"
_SCRIPTED = re.compile(
    rf"""(?P<base>\b[A-Za-z]'*|(?<=[\w)|])(?=\^))
    (?:_(?P<below>{_SCRIPT})|\[(?P<indexed>[-+i-n0-9]+)\]|(?P<numbered>\d)\b|(?=\^(?:{_SCRIPT})))
    (?:\^(?P<above>{_SCRIPT}))?""",
    re.VERBOSE,
)
_MINUS = re.compile(r"(?<= )-(?= )|(?<![^ (])-(?=\w)")


@dataclass(frozen=True, slots=True)
class Words:
    language: str = DEFAULT_LANGUAGE
    decimal: str = "."

    def __call__(self, key: str, **values: object) -> str:
        return catalogue(self.language)[f"pages.{key}"].format_map(values)

    def inlines(self, markup: str) -> Inlines:
        return _inlines(markup, self.decimal)

    def explained(self, text: str) -> Inlines:
        """A mistake's explanation, which is plain text, with its x_k, y[i+1] and h^2 set as maths."""
        return _explained(text, self.decimal)

    def paragraph(self, markup: str) -> Paragraph:
        return Paragraph(self.inlines(markup))

    def number(self, value: Fraction) -> str:
        """To two decimals at most."""
        return f"{float(value):.2f}".rstrip("0").rstrip(".").replace(".", self.decimal)

    def in_full(self, value: Fraction) -> str:
        return f"{(Decimal(value.numerator) / value.denominator).normalize():f}"[:24]

    def points(self, value: Fraction) -> str:
        return self("point" if value == 1 else "points", points=self.number(value))

    def listed(self, items: Sequence[str], joiner: str = "and") -> str:
        return items[0] if len(items) == 1 else self(joiner, most=", ".join(items[:-1]), last=items[-1])


@lru_cache(maxsize=2_000)
def _inlines(markup: str, decimal: str) -> Inlines:
    return Markup(decimal).inlines(markup)


@lru_cache(maxsize=2_000)
def _explained(text: str, decimal: str) -> Inlines:
    def prose(words: str) -> Text:
        return Text(Markup(decimal).prose(words))

    inlines: list[Inline] = []
    start, text = 0, _MINUS.sub("−", text)
    for found in _SCRIPTED.finditer(text):
        scripts = {"_": found["below"] or found["indexed"] or found["numbered"], "^": found["above"]}
        marked = (f"{mark}{{{script.strip('(){}')}}}" for mark, script in scripts.items() if script)
        inlines += [prose(text[start : found.start()]), Math(found["base"] + "".join(marked))]
        start = found.end()
    return (*inlines, prose(text[start:]))
