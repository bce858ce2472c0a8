"""numexam practice"""

from pathlib import Path
from typing import Annotated

import typer

from numexam.cli.options import Engine
from numexam.cli.terminal import say, show_engine, show_notices, show_places


def run(
    subjects: Annotated[
        list[str] | None, typer.Argument(metavar="KIND|TOPIC", help="Default: the whole course.")
    ] = None,
    seed: Annotated[str | None, typer.Option(metavar="S", help="The same seed gives the same exam.")] = None,
    level: Annotated[str, typer.Option(metavar="easy|medium|hard")] = "medium",
    count: Annotated[
        int | None, typer.Option(metavar="N", help="Exercises. Default: one for each name given, or 4.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = Path("numexam-practice"),
    formats: Annotated[str, typer.Option("--format", metavar="pdf,tex,html")] = "pdf",
    engine: Engine = "auto",
) -> None:
    """Write a practice exam and its worked solutions.

    Example: numexam practice newton splines --level hard
    """
    from numexam.exams.practice import write_practice

    practice = write_practice(
        subjects or [], output, seed=seed, level=level, count=count, formats=formats, engine=engine
    )
    say(f"Practice exam with --seed {practice.seed}: {', '.join(practice.kinds)}.")
    show_engine(practice.engine)
    show_places((path.stem, path) for path in practice.files)
    show_notices(practice.notices)
