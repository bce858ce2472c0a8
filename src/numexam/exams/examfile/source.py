"""A TOML file that can say on which line a key stands."""

import re
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.tables.text import decode, read_bytes

Key = tuple[str | int, ...]

MAX_BYTES = 2**20
_BACKSLASH = "Put text with backslashes in single quotes, as in '$\\frac{1}{2}$'."


@dataclass(frozen=True)
class Source:
    path: Path
    text: str
    notices: tuple[str, ...] = ()

    @classmethod
    def read(cls, path: Path) -> "Source":
        decoded = decode(read_bytes(path, MAX_BYTES), str(path))
        return cls(path, decoded.text, tuple(map(str, decoded.notices)))

    def parse(self) -> dict[str, object]:
        """Floats arrive as decimals, so 0.1 stays 1/10."""
        try:
            return tomllib.loads(self.text, parse_float=Decimal)
        except tomllib.TOMLDecodeError as error:
            raise InputError(self._explain(str(error))) from None
        except (RecursionError, ValueError, ArithmeticError):
            raise InputError(f"{self.path}: a number is too long, or lists are nested too deep.") from None

    def _explain(self, error: str) -> str:
        cause, _, place = error.partition(" (at ")
        lines = self.text.rstrip().split("\n")
        found = re.match(r"line (\d+)", place)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        line = lines[number - 1].strip(" \t")
        return f"{self.path}, line {number}: {cause}, in `{line[:80]}`. {_remedy(cause, line)}"

    def place(self, key: Key) -> str:
        """Such as `exam.toml, line 7, exercise 2, points`."""
        lines = self._lines()
        line = next((lines[key[:end]] for end in range(len(key), 0, -1) if key[:end] in lines), None)
        words = [str(self.path), *([f"line {line}"] if line else [])]
        if key[:1] == ("exercise",) and len(key) > 1 and isinstance(key[1], int):
            words.append(f"exercise {key[1] + 1}")
            key = key[2:]
        return ", ".join([*words, *([".".join(map(str, key))] if key else [])])

    def error(self, key: Key, cause: str) -> InputError:
        return InputError(f"{self.place(key)}: {cause}")

    def _lines(self) -> dict[Key, int]:
        """tomllib keeps no positions, so each statement is found as the fewest lines that it accepts."""
        lines: dict[Key, int] = {}
        table: Key = ()
        exercises, first, statement = 0, 1, ""
        for number, line in enumerate(self.text.split("\n"), start=1):
            statement += line + "\n"
            try:
                key = _first_key(tomllib.loads(statement))
            except tomllib.TOMLDecodeError:
                continue
            if statement.lstrip().startswith("["):
                if key[0] == "exercise":
                    exercises += len(key) == 1
                    key = ("exercise", exercises - 1, *key[1:])
                table = key
            else:
                key = (*table, *key)
            for end in range(1, len(key) + 1):
                lines.setdefault(key[:end], first)
            first, statement = number + 1, ""
        return lines

    def refuse_eaten_backslashes(self, value: object, key: Key = ()) -> None:
        """In double quotes TOML silently reads the start of \\frac, \\beta, \\theta or \\nu as an escape."""
        if isinstance(value, dict):
            for name, inner in value.items():
                self.refuse_eaten_backslashes(inner, (*key, name))
        elif isinstance(value, list):
            for index, inner in enumerate(value):
                self.refuse_eaten_backslashes(inner, (*key, index))
        elif isinstance(value, str) and key != ("seed",):
            maths = " ".join(re.split(r"\$+", value)[1::2])
            for control, rest in re.findall(r"([\b\f\r])(\w*)", value) + re.findall(r"([\t\n])(\w+)", maths):
                typed = "\\" + "bfrtn"["\b\f\r\t\n".index(control)] + rest
                if re.search(rf"(?<!\\){re.escape(typed)}\b", self.text) and control + rest not in self.text:
                    raise self.error(key, f"in double quotes, {typed} loses its backslash. {_BACKSLASH}")


def _first_key(parsed: object) -> Key:
    if isinstance(parsed, dict) and parsed:
        name = next(iter(parsed))
        return (name, *_first_key(parsed[name]))
    return ()


def _remedy(cause: str, line: str) -> str:
    if odd := re.search("[\xa0\u2000-\u200f\u202f\u3000\ufeff]", line):
        return f"The line holds an invisible character (U+{ord(odd[0]):04X}), perhaps pasted. Type it again."
    if re.search("[“”„‘’]", line) and "statement" not in cause:
        return "Use straight quotes (\") instead of a word processor's curly ones."
    if "\\" in line:
        return _BACKSLASH
    if re.search("overwrite|twice|Duplicate", cause):
        return "Set each key once, and head each exercise with [[exercise]] in double brackets."
    if re.search(r"=\s*\d+,\d+\s*(#|$)", line):
        return "Write decimals with a point, as in 2.5."
    if re.search("Illegal character|Unterminated|Unclosed", cause):
        return "Close each quote and bracket; a { } table must stay on one line."
    return 'Write key = value, with text and formulas in quotes, as in kind = "newton" or h = "1/3".'
