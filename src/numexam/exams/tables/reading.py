"""The one reader of rosters, answers and overrides. A file's format is told by its content."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.tables import limits
from numexam.exams.tables.cells import unguard
from numexam.exams.tables.delimited import split_text
from numexam.exams.tables.headers import Columns, Headers, header_key
from numexam.exams.tables.table import Line, Row, Table
from numexam.exams.tables.text import decode, read_bytes
from numexam.exams.tables.workbooks import ZIP_STARTS, is_workbook, read_worksheets


class NoHeaderError(InputError):
    """Nothing in the file looks like the table that was asked for."""


def read_table(
    path: Path | str, columns: Columns, *, required: Sequence[str] = (), encoding: str | None = None
) -> Table:
    """The table in a CSV, TSV, xlsx, xls or ods file; of several sheets, the one whose header fits best.

    `columns` gives each column's name and its synonyms, and `required` the names that must be there.
    """
    tables = parse_tables(read_bytes(Path(path)), str(path), columns, required=required, encoding=encoding)
    best = max(tables, key=lambda table: (bool(table.rows), len(table.columns)))
    left_out = [
        Notice(NoticeKind.SKIPPED, table.source, "only one sheet of a workbook is read, and not this one.")
        for table in tables
        if table is not best and table.rows
    ]
    return replace(best, notices=[*(notice for table in tables for notice in table.notices), *left_out])


def parse_tables(
    data: bytes,
    place: str,
    columns: Columns,
    *,
    required: Sequence[str] = (),
    is_title: Callable[[str], bool] | None = None,
    encoding: str | None = None,
) -> list[Table]:
    """Every table in a file's bytes: at least one. `is_title` knows titles that cannot be listed."""
    headers = Headers(columns, required, is_title)
    if is_workbook(data):
        return _workbook_tables(data, place, columns, headers)
    if data.startswith(ZIP_STARTS):
        raise InputError(f"{place}: this is not a workbook, or it is damaged. Save the table as xlsx or CSV.")
    decoded = decode(data, place, encoding)
    table = _table(split_text(decoded.text, place, headers), place, columns, headers)
    return [replace(table, notices=[*decoded.notices, *table.notices])]


def _workbook_tables(data: bytes, place: str, columns: Columns, headers: Headers) -> list[Table]:
    sheets = [sheet for sheet in read_worksheets(data, place) if sheet.lines]
    tables, faults, notices = [], [], []
    for sheet in sheets:
        source = f"{place}, sheet {quoted(sheet.name)}" if len(sheets) > 1 else place
        if sheet.hidden:
            notices.append(Notice(NoticeKind.SKIPPED, source, "the sheet is hidden and was not read."))
            continue
        try:
            tables.append(replace(_table(sheet.lines, source, columns, headers), unit="row"))
        except InputError as fault:
            faults.append(fault)
            notices.append(Notice(NoticeKind.SKIPPED, source, "the sheet has no header that fits."))
    if not tables:
        raise faults[0] if faults else InputError(f"{place}: the workbook is empty.")
    return [replace(tables[0], notices=[*tables[0].notices, *notices]), *tables[1:]]


def _table(lines: Sequence[Line], source: str, columns: Columns, headers: Headers) -> Table:
    if not lines:
        raise InputError(f"{source}: the file is empty.")
    score, index = headers.find(lines[: limits.HEADER_ROWS])
    header = [unguard(cell) for cell in lines[index].cells]
    positions = headers.positions(header)
    seen = f"line {lines[index].number} has {quoted(', '.join(filter(None, header)), 100)}"
    if not score:
        wanted = ", ".join(headers.required or [n for n in ("student", "name") if n in columns] or columns)
        raise NoHeaderError(f"{source}: no header was found; {seen}. Put a row of titles first: {wanted}.")
    if missing := [name for name in headers.required if name not in positions]:
        raise InputError(f"{source}: there is no column '{missing[0]}'; {seen}. Add or rename a column.")
    rows = []
    for line in lines[index + 1 :]:
        cells = [unguard(cell) for cell in line.cells]
        if cells != header:  # files joined end to end repeat it
            rows.append(Row(line.number, cells, positions, line.damage))
    keys = [header_key(title) for title in header]
    notices = [
        Notice(NoticeKind.DUPLICATE, source, f"there are two columns {quoted(header[at])}; the first counts.")
        for name, at in positions.items()
        if name in headers.required and keys.count(keys[at]) > 1
    ]
    return Table(source, header, positions, rows, notices)
