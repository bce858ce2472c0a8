"""numexam demo"""

from pathlib import Path
from typing import Annotated

import typer

from numexam.cli.build import show_built
from numexam.cli.grade import show_graded
from numexam.cli.options import Engine
from numexam.cli.terminal import progress_bar, say


def run(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = Path("numexam-demo"),
    engine: Engine = "auto",
) -> None:
    """Build a small class's exam, and grade simulated answers."""
    from numexam.exams.demo import CLASS, run_demo

    with progress_bar() as progress:
        built, graded = run_demo(output, engine, progress)
    show_built(built)
    say(f"\nThe simulated class, whose answers are in {output / 'submissions.csv'}:")
    for simulated in CLASS:
        say(f"  {simulated.id}  {simulated.habit}")
    say()
    show_graded(graded)
    say("\nNext, try `numexam practice`, or start your own exam with `numexam new`.")
