"""What the lower layers say to a student: an id and values, worded from a language's catalogue."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "templates"  # holds a folder for each language
DEFAULT_LANGUAGE = "en"


@dataclass(frozen=True, slots=True)
class Message:
    id: str
    values: Mapping[str, object] = field(default_factory=dict)


@cache
def catalogue(language: str = DEFAULT_LANGUAGE) -> dict[str, str]:
    """Every wording by its id, which is `<file name>.<key>`."""
    return {
        f"{path.stem}.{key}": wording
        for path in (FOLDER / language / "messages").glob("*.toml")
        for key, wording in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


def word(message: Message, language: str = DEFAULT_LANGUAGE) -> str:
    """The message as plain text. A value that is itself a message is worded too."""
    values = {
        name: word(value, language) if isinstance(value, Message) else value
        for name, value in message.values.items()
    }
    return catalogue(language)[message.id].format_map(values)
