"""numexam solve"""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from numexam.cli.options import Engine
from numexam.cli.terminal import complain, say, show_notices
from numexam.errors import InputError


def run(
    kind: Annotated[str, typer.Argument(help="A kind from `numexam list`, or your own kind's .py file.")],
    pairs: Annotated[list[str] | None, typer.Argument(metavar="KEY=VALUE", help="The givens.")] = None,
    given: Annotated[Path | None, typer.Option(metavar="FILE", help="Givens as JSON or TOML.")] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the givens and the answers as JSON.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="The worked key: .pdf, .tex or .html."),
    ] = None,
    engine: Engine = "auto",
) -> None:
    """Solve your own problem, and write its worked key.

    Example: numexam solve lu "A=[[2,1],[4,5]]" "b=[3,9]" -o key.pdf
    """
    from numexam.exams.examfile.givens import read_givens
    from numexam.exams.own_kinds import blaming
    from numexam.generator.drawing import pose
    from numexam.generator.registry import find_kind, load_kind

    found = load_kind(Path(kind)) if kind.endswith(".py") else find_kind(kind)
    with blaming([Path(kind)]):
        exercise = pose(found, (read_givens(given) if given else {}) | _givens(pairs or []))
        answers, warnings = exercise.answers, exercise.warnings
        if output:
            from numexam.exams.practice import write_key

            engine_used, notices = write_key(exercise, output, engine)
    if as_json:
        print(json.dumps({"kind": found.id, "given": exercise.given, "answers": answers}, indent=2))
    else:
        for part, answer in answers.items():
            say(f"{part} = {answer}")
    for warning in warnings:
        complain("Note", f"if you set this in an exam, {warning}.")
    if output:
        show_notices(notices)
        complain("Worked key", f"{output}, set with {engine_used}" if engine_used else str(output))


def _givens(pairs: list[str]) -> dict[str, object]:
    givens: dict[str, object] = {}
    for pair in pairs:
        name, equals, value = (piece.strip() for piece in pair.partition("="))
        if not (name and equals and value):
            raise InputError(
                f"'{pair}' is not KEY=VALUE. Put a given with spaces in quotes, as in \"b=[3, 9]\"."
            )
        if name in givens:
            raise InputError(f"The given '{name}' is set twice. Set it once.")
        givens[name] = _object(name, value) if re.match(r'{\s*"', value) else value
    return givens


def _object(name: str, text: str) -> object:
    try:
        return json.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name}: this is not valid JSON ({error}). Put fractions in double quotes."
        ) from None
