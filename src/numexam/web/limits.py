"""What one request may cost, and how the site says no."""

from dataclasses import dataclass

from numexam.messages import Message, word


@dataclass(frozen=True)
class Limits:
    address_bytes: int = 2_000
    body_bytes: int = 64_000
    sending_seconds: float = 5  # for the headers, and again for the body
    quick_seconds: float = 5  # drawing, reading and marking
    heavy_seconds: float = 15  # own problems, mock exams and PDFs
    waiting_seconds: float = 20  # for a free worker
    most_waiting: int = 500


class Refusal(Exception):
    """An HTTP status, with the key of its explanation in web.toml and the values for it."""

    def __init__(self, status: int, cause: str, values: dict[str, object] | None = None) -> None:
        super().__init__(status, cause, values)  # so that it can travel between processes
        self.status, self.cause, self.values = status, cause, values or {}

    def __str__(self) -> str:
        return word(Message(f"web.refusal-{self.cause}", self.values))
