"""Why a text cannot be read, and the limits on what is read at all."""

from numexam.messages import Message

MAX_LENGTH = 10_000
MAX_DEPTH = 100
MAX_DIGITS = 2_000  # room for the exact value of any double


class Unreadable(ValueError):
    """Text that is not understood. `position` indexes it; the message counts characters from 1."""

    def __init__(self, cause: str, position: int = 0, values: dict[str, object] | None = None) -> None:
        super().__init__(cause, position, values)
        self.message = Message(f"reading.{cause}", {"position": position + 1, **(values or {})})
        self.position = position
