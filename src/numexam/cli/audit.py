"""numexam audit"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from numexam.cli.options import Jobs
from numexam.cli.terminal import progress_bar, say, show_table

if TYPE_CHECKING:
    from numexam.generator.audit import Audit

_HEADER = ("kind", "level", "faults", "different", "steps", "digits", "rejected", "ms", "slowest")
_FAULTS_SHOWN = 5


def run(
    subjects: Annotated[
        list[str] | None,
        typer.Argument(metavar="KIND|TOPIC|FILE.py", help="Default: the whole course."),
    ] = None,
    seeds: Annotated[int, typer.Option(metavar="N", help="Variants for each kind and level.")] = 100,
    proofread: Annotated[
        int, typer.Option(metavar="N", help="How many of them have their key proofread.")
    ] = 100,
    reasons: Annotated[bool, typer.Option("--reasons", help="Show why draws were rejected.")] = False,
    jobs: Jobs = None,
) -> None:
    """Draw many variants, and test their keys, marking and texts. Exits with 1 on a fault.

    The table shows the different variants among the first hundred, the arithmetic steps of a key (5th to 95th
    percentile), the digits asked, the share of draws rejected, and the median and longest time of a draw.
    """
    from numexam.exams.auditing import audits
    from numexam.exams.workers import Workers

    with progress_bar() as progress:
        results = list(audits(subjects or [], seeds, proofread, Workers(jobs, progress=progress)))
    show_table(_HEADER, map(_row, results), numeric=range(2, len(_HEADER)))
    for result in results:
        lines = result.faults[:_FAULTS_SHOWN]
        if reasons:
            lines += [f"{count} rejected: {reason}" for reason, count in result.rejections.most_common(3)]
        for line in lines:
            say(f"{result.kind}, {result.level}: {line}")
    count = sum(len(result.faults) for result in results)
    say(f"Faults: {count} in {sum(result.seeds for result in results)} variants.")
    raise typer.Exit(1 if count else 0)


def _row(result: Audit) -> list[str]:
    work, seconds = sorted(result.work) or [0], sorted(result.seconds) or [0]
    return [
        result.kind,
        result.level,
        str(len(result.faults)),
        str(result.variety),
        f"{work[len(work) // 20]}-{work[-1 - len(work) // 20]}",
        ",".join(map(str, sorted(result.digits))),
        f"{result.rejection_rate:.0%}",
        f"{1000 * seconds[len(seconds) // 2]:.1f}",
        f"{1000 * seconds[-1]:.0f}",
    ]
