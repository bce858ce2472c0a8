"""numexam new"""

from pathlib import Path
from typing import Annotated

import typer

from numexam.cli.terminal import say


def run(file: Annotated[Path, typer.Argument(help="The file to write.")] = Path("exam.toml")) -> None:
    """Write a commented exam file with a fresh secret seed."""
    from numexam.exams.examfile.starter import write_starter

    write_starter(file)
    say(f"Wrote {file}. Edit it, and then build it:")
    say(f"  numexam build {file} --roster roster.csv -o exam")
