"""numexam check"""

import re
from typing import Annotated

import typer

from numexam.cli.terminal import say
from numexam.errors import InputError, did_you_mean

# An answer such as -x+1 is not an option. For the same reason this command has no short ones.
CONTEXT = {"ignore_unknown_options": True, "allow_extra_args": True}
_OPTIONS = ("--digits", "--rtol", "--atol", "--decimal", "--domain", "--form")


def run(
    context: typer.Context,
    answer: Annotated[str, typer.Argument(help="What was typed, in quotes.")],
    expected: Annotated[str, typer.Argument(help="The key, in quotes.")],
    digits: Annotated[
        str | None, typer.Option(metavar="N", help="Significant digits that must agree.")
    ] = None,
    rtol: Annotated[str | None, typer.Option(metavar="X", help="Relative tolerance.")] = None,
    atol: Annotated[str | None, typer.Option(metavar="X", help="Absolute tolerance.")] = None,
    decimal: Annotated[str | None, typer.Option(metavar=".|,", help="The decimal mark.")] = None,
    domain: Annotated[
        list[str] | None, typer.Option(metavar="x=LOW,HIGH", help="Where to compare; once for each variable.")
    ] = None,
    form: Annotated[
        str | None, typer.Option(metavar="NAME", help="Demand expanded, exact, decimal or lowest-terms.")
    ] = None,
) -> None:
    """Mark one answer: exit 0 if it is correct, 1 if not.

    With no tolerance the check is exact. Example: numexam check "(x+1)^2" "x^2+2x+1"
    """
    from numexam.api import check

    for word in (answer, expected, *context.args):
        if found := re.fullmatch(r"(--[a-z]{3,})(=.*)?", word):
            raise InputError(f"There is no option {found[1]}.{did_you_mean(found[1], _OPTIONS)}")
    if context.args:
        raise InputError("Give one answer and one key, each in quotes if it holds a space.")
    ranges = dict(map(_range, domain)) if domain else None
    verdict = check(
        answer, expected, digits=digits, rtol=rtol, atol=atol, decimal=decimal, domain=ranges, form=form
    )
    say(f"{verdict.status}: {verdict.feedback}")
    if verdict.read_as:
        say(f"read as: {verdict.read_as}")
    raise typer.Exit(0 if verdict.correct else 1)


def _range(text: str) -> tuple[str, list[str]]:
    name, _, ends = text.partition("=")
    bounds = re.split(r",|:|\.\.", ends.strip().removeprefix("[").removesuffix("]"))
    if len(bounds) != 2:
        raise InputError(f"--domain: '{text}' is not a variable with its range. Write it as x=0,5.")
    return name.strip(), [bound.strip() for bound in bounds]
