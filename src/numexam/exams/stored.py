"""Our own JSON files. Each carries a format version, and one that we cannot trust is refused."""

import re
from pathlib import Path
from typing import TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import from_json

from numexam.errors import InputError

Stored = TypeVar("Stored")

_VERSION = re.compile(rb'"format_version"\s*:\s*(\d{1,9})\s*[,}]')


def read_stored(path: Path, adapter: TypeAdapter[Stored], newest: int, remedy: str) -> Stored:
    try:
        content = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if not (found := _VERSION.search(content)) or int(found[1]) == 0:
        raise InputError(f"{path} is damaged: it has no format version. {remedy}")
    if int(found[1]) > newest:
        raise InputError(
            f"{path} has format version {int(found[1])}, from a newer numexam; this one reads up to "
            f"version {newest}. Upgrade numexam."
        )
    try:
        # `validate_json` would leave memory behind that Python's objects cannot reuse.
        return adapter.validate_python(from_json(content))
    except ValidationError as error:
        fault = error.errors(include_input=False)[0]
        place = f" at {'.'.join(map(str, fault['loc']))}" if fault["loc"] else ""
        cause = fault["msg"].removeprefix("Value error, ").rstrip(".")
        raise InputError(f"{path} is damaged{place}: {cause}. {remedy}") from None
    except ValueError as error:
        raise InputError(f"{path} is damaged: Invalid JSON: {error}. {remedy}") from None
