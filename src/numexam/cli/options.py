"""Options that several commands share."""

from typing import Annotated

import typer

Engine = Annotated[
    str,
    typer.Option(metavar="auto|latex|typst", help="What sets PDFs. auto takes LaTeX if it can, else Typst."),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Processes. Default: every core, if that pays."),
]
