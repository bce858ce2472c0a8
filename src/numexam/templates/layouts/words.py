"""The layouts' own words, and numbers as they print them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from numexam.templates.catalogue import DEFAULT_LANGUAGE, catalogue
from numexam.templates.document import Inlines, Paragraph
from numexam.templates.markup import Markup


@dataclass(frozen=True, slots=True)
class Words:
    language: str = DEFAULT_LANGUAGE
    decimal: str = "."

    def __call__(self, key: str, **values: object) -> str:
        return catalogue(self.language)[f"pages.{key}"].format_map(values)

    def inlines(self, markup: str) -> Inlines:
        return Markup(self.decimal).inlines(markup)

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
