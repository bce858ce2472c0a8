"""The message catalogue: the TOML files in a language's `messages` folder."""

import tomllib
from functools import cache
from pathlib import Path

from numexam.messages import Message

FOLDER = Path(__file__).parent
DEFAULT_LANGUAGE = "en"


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
