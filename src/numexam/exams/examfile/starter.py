"""The commented exam file that `numexam new` writes."""

import secrets
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.staging import write_file


def write_starter(path: Path) -> None:
    if path.exists():
        raise InputError(f"{path} exists already, and may hold an exam's seed. Name another file.")
    text = Path(__file__).with_name("starter.toml").read_text(encoding="utf-8")
    write_file(path, text.replace("<seed>", secrets.token_hex(16)).encode())
