"""The tokens of a formula, with its macros expanded."""

import re

from numexam.errors import InputError
from numexam.templates.equations.macros import MACROS

_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\\S|\\\s?|.|\Z)", re.DOTALL)
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_PARAMETER = re.compile(r"#(\d)")


class Scanner:
    """`token` is the next command or character, and empty at the end."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.move_to(0)

    def move_to(self, position: int) -> None:
        self.position = position
        self.token, self._end = self._token_at(position)
        while self.token in MACROS:
            self._expand()

    def _token_at(self, position: int) -> tuple[str, int]:
        found = _TOKEN.match(self.source, position)
        assert found
        return "\\ " if found[1][1:].isspace() else found[1], found.end()

    def _expand(self) -> None:
        count, replacement = MACROS[self.token]
        end = self._end + bool(count and self.source.startswith("*", self._end))
        arguments = []
        for _ in range(count):
            argument, end = self._token_at(end)
            if argument == "{":
                start, end = end, self._closing(end)
                argument = self.source[start : end - 1]
            elif argument in ("", "}"):
                raise self.error("an argument is missing")
            arguments.append(argument)
        replacement = _PARAMETER.sub(lambda found: arguments[int(found[1]) - 1], replacement)
        self.source = f"{self.source[: self.position]} {replacement} {self.source[end:]}"
        self.token, self._end = self._token_at(self.position)

    def _closing(self, start: int) -> int:
        """The place after the brace that closes the one before `start`."""
        depth = 1
        for found in _BRACE.finditer(self.source, start):
            depth += (found[0] == "{") - (found[0] == "}")
            if not depth:
                return found.end()
        raise self.error("} is missing")

    def take(self) -> str:
        token = self.token
        self.move_to(self._end)
        return token

    def take_with(self, pattern: re.Pattern[str]) -> str:
        """The next token, and what the pattern matches right after it."""
        token, found = self.token, pattern.match(self.source, self._end)
        self.move_to(found.end() if found else self._end)
        return token + found[0] if found else token

    def accept(self, token: str) -> bool:
        if self.token != token:
            return False
        self.move_to(self._end)
        return True

    def require(self, token: str) -> None:
        if self.token != token:
            raise self.error(f"{token} is missing" + (f" before {self.token}" if self.token else ""))

    def expect(self, token: str) -> None:
        self.require(token)
        self.move_to(self._end)

    def braced(self) -> str:
        """The source between a pair of braces, as it stands."""
        self.require("{")
        start, end = self._end, self._closing(self._end)
        self.move_to(end)
        return self.source[start : end - 1]

    def error(self, cause: str) -> InputError:
        shown = " ".join(self.source.split())
        if len(shown) > 90:
            near = self.source[max(0, self.position - 60) : self.position + 25]
            shown = f"… {' '.join(near.split())} …"
        return InputError(f"In the formula ${shown}$: {cause}{'' if cause[-1] in '.?' else '.'}")
