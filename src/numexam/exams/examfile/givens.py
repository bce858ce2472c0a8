"""An instructor's givens, from a JSON or TOML file."""

import json
from pathlib import Path

from pydantic import JsonValue

from numexam.errors import InputError
from numexam.exams.examfile.source import Source


def plain_data(value: object) -> JsonValue:
    """Parsed TOML as JSON data. A decimal becomes its text, which the kinds read exactly."""
    if isinstance(value, dict):
        return {name: plain_data(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [plain_data(inner) for inner in value]
    return value if value is None or isinstance(value, int | str) else str(value)


def read_givens(path: Path) -> dict[str, object]:
    """The file holds the givens, or a table `given` of them, as `solve --json` prints."""
    source = Source.read(path)
    is_json = source.text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    data = _parse_json(source) if is_json else plain_data(source.parse())
    data = data.get("given", data) if isinstance(data, dict) else data
    if not isinstance(data, dict):
        raise InputError(f'{path}: the givens must be names with values, as in {{"steps": 3}}.')
    return data


def _parse_json(source: Source) -> object:
    try:
        return json.loads(source.text, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        remedy = 'Write JSON such as {"f": "x^2 - 2", "steps": 3}, without comments or a trailing comma.'
        raise InputError(f"{source.path}, line {error.lineno}: {error.msg}. {remedy}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{source.path}: a number is too long, or lists are nested too deep.") from None
