"""The words that an export adds to an exercise."""

from dataclasses import dataclass

from numexam.messages import Message, word
from numexam.templates.document import Paragraph
from numexam.templates.layouts.words import Words


@dataclass(frozen=True, slots=True)
class Wording:
    words: Words

    def __call__(self, key: str, **values: object) -> str:
        """As markup."""
        return word(Message(f"export.{key}", values), self.words.language)

    def paragraph(self, key: str, **values: object) -> Paragraph:
        return self.words.paragraph(self(key, **values))

    def decimals_only(self, platform: str) -> str:
        return self("decimals-comma" if self.words.decimal == "," else "decimals", platform=platform)
