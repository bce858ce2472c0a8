"""PDFs from the Typst compiler that comes with the `typst` package."""

from __future__ import annotations

import re
import threading
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, ClassVar

from numexam.templates.document import Document
from numexam.templates.engines.engine import Engine, Warn, python_warning, with_stand_ins
from numexam.templates.writers.typst import to_typst
from numexam.templates.writers.typst_math import quoted

if TYPE_CHECKING:
    from typst import Compiler

_UNUSUAL = re.compile(r"[^\n -~\u00a0-\u017e\u200b–—‘’“”…]")
_REMEDY = "Install a font that has it, such as one of the Noto family, or spell the text in other letters."
_lock = threading.Lock()  # a compiler serves one thread at a time


@dataclass(frozen=True)
class TypstEngine(Engine):
    name: ClassVar[str] = "typst"

    def pdfs(self, documents: Sequence[Document], warn: Warn = python_warning) -> list[bytes]:
        return [self._pdf(document, warn) for document in documents]

    def missing(self, text: str) -> list[str]:
        return [
            character for character in _not_embedded(text) if not _has_glyph(character, system_fonts=True)
        ]

    def _pdf(self, document: Document, warn: Warn) -> bytes:
        source = to_typst(document)
        # The machine's fonts are slow to list and differ between machines, so they are the last resort.
        system_fonts = bool(_not_embedded(source))
        if system_fonts:
            source = with_stand_ins(source, self.missing(source), document, warn, _REMEDY)
        with _lock:
            pdf = _compiler(system_fonts).compile(source.encode(), format="pdf", pdf_tags=False)
        assert isinstance(pdf, bytes)
        return pdf


@cache
def _compiler(system_fonts: bool) -> Compiler:
    from typst import Compiler, Fonts

    return Compiler(font_paths=Fonts(include_system_fonts=system_fonts))


def _not_embedded(text: str) -> list[str]:
    return [
        character for character in dict.fromkeys(_UNUSUAL.findall(text)) if not _has_glyph(character, False)
    ]


@cache
def _has_glyph(character: str, system_fonts: bool) -> bool:
    """Typst draws a box for a missing glyph and says nothing, except when asked for PDF/A."""
    from typst import TypstError

    if unicodedata.category(character) in ("Cc", "Cs", "Cn"):
        return False
    probe = f'#set text(font: "New Computer Modern")\n#{quoted(f"a{character}")}'
    try:
        with _lock:
            _compiler(system_fonts).compile(probe.encode(), format="pdf", pdf_standards=["a-2b"], timestamp=0)
    except TypstError:
        return False
    return True
