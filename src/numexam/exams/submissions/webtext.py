"""The text of an answer sheet that was pasted into Moodle's or Canvas's editor, and so saved as HTML."""

import re
from html.parser import HTMLParser

_HTML = re.compile(r"\s*<(?:!doctype|!--|\?xml|html|head|body|meta|p|div|pre|span|br|h[1-6]|ul|ol)\b", re.I)
_BLOCKS = {"p", "div", "br", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}
# Dropping these tags would silently turn x² into x2.
_OPENS = {"sup": "^(", "sub": "_", "img": " [picture] ", "td": "\t"}


def is_html(text: str) -> bool:
    return _HTML.match(text) is not None


def html_to_text(html: str) -> str:
    parser = _TextParser()
    # The parser fails on a malformed '<![', which at best opens one of Word's conditional comments.
    parser.feed(html.replace("<![", "<!-["))
    parser.close()
    return "".join(parser.pieces).replace("\xa0", " ")


class _TextParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN
        self.pieces.append("\n" if tag in _BLOCKS else _OPENS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        self.pieces.append("\n" if tag in _BLOCKS else ")" if tag == "sup" else "")

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.pieces.append(data)
