"""The tokens of a formula."""

import re

from numexam.errors import InputError
from numexam.templates.equations.shapes import SLOTS

DIGIT = f"[0-9{SLOTS}]"
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|.|\Z)", re.DOTALL)


class Scanner:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0

    def peek(self) -> str:
        """The next command or character; empty at the end."""
        return self._next()[0]

    def take(self) -> str:
        token, self.position = self._next()
        return token

    def _next(self) -> tuple[str, int]:
        found = _TOKEN.match(self.source, self.position)
        assert found
        token = found[1]
        return "\\ " if token[1:].isspace() else token, found.end()

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        if found:
            self.take()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.error(f"{token} is missing" + (f" before {self.peek()}" if self.peek() else ""))

    def match(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.source, self.position)
        if not found:
            return ""
        self.position = found.end()
        return found[0]

    def braced(self) -> str:
        """The source between a pair of braces, as it stands."""
        self.expect("{")
        start, depth = self.position, 1
        while depth:
            token = self.take()
            if not token:
                raise self.error("} is missing")
            depth += (token == "{") - (token == "}")
        return self.source[start : self.position - 1]

    def error(self, cause: str) -> InputError:
        shown = " ".join(self.source.split())
        if len(shown) > 90:
            near = self.source[max(0, self.position - 60) : self.position + 25]
            shown = f"… {' '.join(near.split())} …"
        return InputError(f"In the formula ${shown}$: {cause}{'' if cause[-1] in '.?' else '.'}")
