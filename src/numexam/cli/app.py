"""The `numexam` program: its commands, and how it ends."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from numexam.cli import audit, build, check, demo, export, grade, listing, new, practice, serve, solve
from numexam.cli.terminal import complain
from numexam.errors import InputError
from numexam.exams.tuning import tune_process

app = typer.Typer(
    no_args_is_help=True, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
)
app.command("demo")(demo.run)
app.command("list")(listing.run)
app.command("practice")(practice.run)
app.command("solve")(solve.run)
app.command("check", context_settings=check.CONTEXT)(check.run)
app.command("new")(new.run)
app.command("build")(build.run)
app.command("grade")(grade.run)
app.command("audit")(audit.run)
app.command("export")(export.run)
app.command("serve")(serve.run)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"numexam {version('numexam')}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Individual exams, worked keys and fair marking for numerical-methods courses.

    Start with `numexam demo`. For your own exam: new, then build, then grade.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Exits with 2 on bad input, and with 130 on Ctrl-C."""
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name must not crash a legacy console
    try:
        app(args=arguments, prog_name="numexam", windows_expand_args=False)
    except InputError as error:
        complain("Error", str(error))
        raise SystemExit(2) from None
