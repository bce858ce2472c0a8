"""numexam export"""

from pathlib import Path
from typing import Annotated

import typer

from numexam.cli.options import Jobs
from numexam.cli.terminal import progress_bar, say, show_notices


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `numexam build` wrote.")],
    to: Annotated[
        str, typer.Option("--to", metavar="moodle-xml|canvas-qti|gradescope", help="The platform's format.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="An .xml file for Moodle, else a .zip.")
    ],
    variants: Annotated[
        int | None,
        typer.Option(metavar="N", help="For Moodle and Canvas: at most N variants of each exercise."),
    ] = None,
    each_part: Annotated[
        bool, typer.Option("--each-part", help="For Canvas: ask every part, each on a variant of its own.")
    ] = False,
    jobs: Jobs = None,
) -> None:
    """Export an exam to Moodle, Canvas or Gradescope.

    The file holds the keys, so keep it from the students. Whatever the platform cannot carry is listed.
    """
    from numexam.platforms.exporting import export

    with progress_bar() as progress:
        exported = export(
            folder, to, output, variants=variants, each_part=each_part, jobs=jobs, progress=progress
        )
    say(f"Wrote {exported.path}: {exported.summary}.")
    say(exported.next_step)
    show_notices(exported.notices)
