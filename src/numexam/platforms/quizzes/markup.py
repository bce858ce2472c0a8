"""HTML with its figures as files, and XML in which any text stays text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import sha256
from xml.sax.saxutils import escape, quoteattr

from numexam.templates.document import Block, Item, Strong, Text
from numexam.templates.figures import Figure, to_png
from numexam.templates.layouts.frame import led_by
from numexam.templates.layouts.words import Words
from numexam.templates.writers.html import html_fragment, html_inlines

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Html:
    """Writes blocks for MathJax, and keeps the images that they refer to."""

    words: Words
    folder: str  # the address that the platform gives the images
    images: dict[str, bytes] = field(default_factory=dict)

    def blocks(self, blocks: Iterable[Block]) -> str:
        flat = (inner for block in blocks for inner in _unhung(block))
        return html_fragment(flat, "mathjax", self._address, self.words.language)

    def markup(self, markup: str) -> str:
        return html_inlines(self.words.inlines(markup), "mathjax")

    def _address(self, figure: Figure) -> str:
        png = to_png(figure, self.words.decimal)
        name = f"figure-{sha256(png).hexdigest()[:12]}.png"
        self.images[name] = png
        return f"{self.folder}/{name}"


def _unhung(block: Block) -> Iterable[Block]:
    """Without a style sheet a part's letter cannot hang beside it."""
    return led_by((Strong((Text(block.label),)),), block.blocks) if isinstance(block, Item) else (block,)


class Xml(str):
    """Finished XML, as opposed to text that has yet to be escaped."""

    __slots__ = ()


def element(tag: str, /, *children: str, **attributes: str) -> Xml:
    """A trailing underscore lets an attribute be named by a keyword."""
    named = "".join(f" {name.rstrip('_')}={quoteattr(_legal(text))}" for name, text in attributes.items())
    inside = "".join(child if isinstance(child, Xml) else escape(_legal(child)) for child in children)
    return Xml(f"<{tag}{named}>{inside}</{tag}>\n" if inside else f"<{tag}{named}/>\n")


def cdata(text: str) -> Xml:
    return Xml(f"<![CDATA[{_legal(text).replace(']]>', ']]]]><![CDATA[>')}]]>")


def xml_file(root: Xml) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}'.encode()


def _legal(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)
