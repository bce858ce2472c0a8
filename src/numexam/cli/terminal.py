"""Printing. Users' text is never read as Rich markup, and never reaches the terminal as an escape."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from numexam.exams.notices import Notice

_Item = TypeVar("_Item")

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0]).strip("'"), text)


def say(text: str = "") -> None:
    print(harmless(text))


def complain(kind: str, text: str) -> None:
    sys.stdout.flush()
    print(f"{kind}: {harmless(text)}", file=sys.stderr)


def show_notices(notices: Iterable[Notice], all_in: Path | None = None) -> None:
    """If a file holds them all, only the first few of a kind are shown."""
    by_kind: dict[str, list[Notice]] = {}
    for notice in notices:
        by_kind.setdefault(notice.kind, []).append(notice)
    for kind, alike in by_kind.items():
        shown = few(alike) if all_in else alike
        for notice in shown:
            complain("Note", str(notice))
        if len(shown) < len(alike):
            complain("Note", f"{len(alike) - len(shown)} more of this kind ({kind}) are in {all_in}.")


def few(items: Sequence[_Item], most: int = 8) -> Sequence[_Item]:
    """All of a short list, and the start of a long one."""
    return items if len(items) <= most else items[: most // 2]


def show_engine(description: str | None) -> None:
    if description:
        say(f"PDFs set with {description}.")


def show_table(
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    numeric: Collection[int] = (),
    optional: Iterable[Collection[int]] = (),
) -> None:
    """The first group of `optional` columns that makes the table fit the terminal is left out."""
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(width=None if sys.stdout.isatty() else 200)
    lines = [list(map(harmless, line)) for line in (header, *rows)]
    widths = [max(map(cell_len, column)) + 2 for column in zip_longest(*lines, fillvalue="")]
    for hidden in ((), *optional):
        shown = [index for index in range(len(header)) if index not in hidden]
        if sum(widths[index] for index in shown) - 2 <= console.width:
            break
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index in shown:
        table.add_column(
            Text(header[index]), justify="right" if index in numeric else "left", overflow="fold"
        )
    for line in lines[1:]:
        table.add_row(*(Text(cell) for index, cell in enumerate(line) if index in shown))
    console.print(table)


def show_places(places: Iterable[tuple[str, object]]) -> None:
    for name, path in places:
        say(f"  {name:<14}{path}")


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """A callback that moves a bar, or None where nobody watches."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)

        def move(activity: str, done: int, total: int) -> None:
            if done == 0:
                bar.reset(task)
            bar.update(task, description=activity, completed=done, total=total)

        yield move
