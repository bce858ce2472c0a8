"""How much we read. A table of 10,000 students with 35 answers each, long or wide, is well inside."""

from numexam.errors import InputError

MEGABYTE = 1_000_000

FILE_BYTES = 200 * MEGABYTE
WORKBOOK_UNPACKED_BYTES = 400 * MEGABYTE
ROWS = 1_000_000
COLUMNS = 2_000
CELLS = 10_000_000
HEADER_ROWS = 50  # the header is sought among this many rows that are not empty

ARCHIVE_BYTES = 1_000 * MEGABYTE  # packed, and again unpacked with all that is nested in it
ARCHIVE_FILES = 100_000
ARCHIVE_DEPTH = 3
ANSWER_CHARACTERS = 20_000


def check_size(place: str, size: int, limit: int, verb: str = "holds") -> None:
    if size > limit:
        raise InputError(
            f"{place}: the file {verb} more than the limit of {limit / MEGABYTE:g} MB. "
            "Split it, or take out what is not needed."
        )


def check_extent(place: str, rows: int, columns: int, cells: int) -> None:
    for count, limit, unit in ((rows, ROWS, "rows"), (columns, COLUMNS, "columns"), (cells, CELLS, "cells")):
        if count > limit:
            raise InputError(
                f"{place}: the table has more than the limit of {limit:,} {unit}. "
                "Split it, or delete stray cells far from the rest."
            )
