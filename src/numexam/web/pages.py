"""The site's Jinja pages, its words and its assets."""

from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from numexam.api import KindInfo, kinds
from numexam.generator.registry import TOPICS
from numexam.messages import DEFAULT_LANGUAGE, Message, catalogue, word
from numexam.templates.feedback import topic_title
from numexam.templates.layouts.words import Words
from numexam.templates.writers.html import fragment_css, html_inlines
from numexam.web import addresses

_FOLDER = Path(__file__).parent
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FOR_SCRIPTS = "web.script-"

WORDS = Words()


@dataclass(frozen=True)
class Asset:
    content: bytes
    media_type: str
    tag: str


def say(key: str, **values: object) -> str:
    return word(Message(f"web.{key}", values))


def rich(markup: str) -> Markup:
    """Our own words, with their maths and emphasis set."""
    return Markup(html_inlines(WORDS.inlines(markup)))


def render(name: str, path: str, **values: object) -> str:
    """Links are relative to `path`, the page's own, so the site works under any prefix behind a proxy."""
    root = "../" * (path.count("/") - 1) or "./"
    section = path.removeprefix("/").partition("/")[0]
    return _environment().get_template(f"{name}.html").render(root=root, section=section, **values)


@cache
def fixed(name: str, path: str) -> str:
    return render(name, path)


@cache
def assets() -> dict[str, Asset]:
    """All that the site ever sends from disk. A request only picks from this table."""
    files = {
        path.name: path.read_bytes() for path in (_FOLDER / "assets").iterdir() if path.suffix in _MEDIA_TYPES
    }
    files["site.css"] = fragment_css().encode() + files["site.css"]
    return {
        name: Asset(content, _MEDIA_TYPES[Path(name).suffix], f'"{sha256(content).hexdigest()[:16]}"')
        for name, content in files.items()
    }


@cache
def course() -> dict[str, KindInfo]:
    return {kind.id: kind for kind in kinds()}


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {
        "language": DEFAULT_LANGUAGE,
        "say": say,
        "words": WORDS,
        "addresses": addresses,
        "topic_title": topic_title,
        "topics": {topic: [kind for kind in course().values() if kind.topic == topic] for topic in TOPICS},
        "script_words": {
            key.removeprefix(_FOR_SCRIPTS): text
            for key, text in sorted(catalogue().items())
            if key.startswith(_FOR_SCRIPTS)
        },
    }
    environment.filters["rich"] = rich
    return environment
