"""numexam build"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from numexam.cli.options import Engine, Jobs
from numexam.cli.terminal import progress_bar, say, show_engine, show_notices, show_places

if TYPE_CHECKING:
    from numexam.exams.builds.building import Built


def run(
    exam_file: Annotated[Path, typer.Argument(help="The exam file; `numexam new` writes one.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to build into.")],
    roster: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A table with student,name, or Moodle's, Canvas's or Blackboard's."
        ),
    ] = None,
    variants: Annotated[
        int | None, typer.Option(metavar="N", help="Numbered exams, without a roster.")
    ] = None,
    formats: Annotated[
        str | None,
        typer.Option("--format", metavar="pdf,tex,html|none", help="Default: pdf, or what DIR has already."),
    ] = None,
    engine: Engine = "auto",
    jobs: Jobs = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace exams that may have been handed out.")
    ] = False,
) -> None:
    """Give each student their own exam, and yourself the keys.

    Build into the same folder again to add late students, or to change points, tolerances or dropped
    questions after the exam.
    """
    from numexam.exams.builds.building import build

    with progress_bar() as progress:
        built = build(
            exam_file,
            output,
            roster=roster,
            variants=variants,
            formats=formats,
            engine=engine,
            force=force,
            jobs=jobs,
            progress=progress,
        )
    show_built(built)


def show_built(built: Built) -> None:
    from numexam.exams.builds import files
    from numexam.exams.wording import counted, listed

    folder, total = built.folder, len(built.students)
    if len(built.added) == total:
        say(f"Built {counted(total, 'exam')} in {folder}.")
    else:
        say(f"{folder} holds {counted(total, 'exam')}. Added: {listed(built.added) or 'none'}.")
    show_engine(built.engine)
    places = {
        "handouts": files.HANDOUT,
        "for printing": files.PRINT,
        "keys": files.KEYS,
        "answers": files.ANSWERS,
        "typing in": files.ENTRY,
    }
    show_places((name, folder / path) for name, path in places.items() if (folder / path).exists())
    show_notices(built.notices, all_in=folder / files.NOTICES)
