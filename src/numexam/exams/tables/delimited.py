"""CSV and its relatives. The delimiter is the one that gives the best header."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from numexam.errors import InputError
from numexam.exams.tables import limits
from numexam.exams.tables.cells import SHIFTED
from numexam.exams.tables.headers import Headers
from numexam.exams.tables.table import Line

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_TEXT_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_PREVIEW_CHARACTERS = 200_000


def split_text(text: str, place: str, headers: Headers) -> list[Line]:
    """The rows that are not empty, from the header on."""
    newlines = text.count("\n")
    limits.check_extent(place, newlines - 1, 0, 0)
    # The default of 128 kB would let one student's pasted essay stop the whole class.
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    preview = _TEXT_LINE.findall(text, 0, _PREVIEW_CHARACTERS)
    heads = {
        delimiter: list(islice(_preview(preview, delimiter), limits.HEADER_ROWS))
        for delimiter in (declared[1] if declared else _DELIMITERS)
    }
    delimiter = max(heads, key=lambda candidate: _merit(heads[candidate], headers))
    if not heads[delimiter]:
        return []
    score, index = headers.find(heads[delimiter])
    if not score:
        return heads[delimiter]
    limits.check_extent(place, 0, 0, text.count(delimiter) + newlines)
    return list(_rows(_TEXT_LINE.findall(text), heads[delimiter][index], delimiter, place))


def _merit(head: Sequence[Line], headers: Headers) -> tuple[int, int]:
    score, index = headers.find(head)
    return score, len(head[index].cells) if head else 0


def _preview(lines: Sequence[str], delimiter: str) -> Iterator[Line]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    for cells in reader:
        if any(map(str.strip, cells)):
            yield Line(start, cells[: limits.COLUMNS + 1])
        start = reader.line_num + 1


def _rows(lines: list[str], header: Line, delimiter: str, place: str) -> Iterator[Line]:
    width = len(header.cells)
    limits.check_extent(place, 0, width, 0)
    start = skipped = header.number - 1
    reader = csv.reader(islice(lines, skipped, None), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        end = skipped + reader.line_num
        if end - start > 1 or (cells and cells[-1].endswith("\n")):
            _check_quotes(lines[start:end], delimiter, f"{place}, line {start + 1}")
        if len(cells) > width and (any(map(str.strip, cells[width:])) or any(map(_opened, cells))):
            yield _mend(start + 1, next(csv.reader(lines[start:end], delimiter=delimiter)), width, delimiter)
        elif any(map(str.strip, cells)):
            yield Line(start + 1, cells[:width])
        start = end


def _check_quotes(record: list[str], delimiter: str, place: str) -> None:
    """A quotation mark left open swallows the rows after it, and their students with them."""
    try:
        list(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(
            f'{place}: a quotation mark (") opens a cell and is not closed. Close it or delete it.'
        ) from None


def _opened(text: str) -> int:
    """How many more brackets the text opens than it closes."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _mend(number: int, pieces: list[str], width: int, delimiter: str) -> Line:
    """A row that is too long, because a cell with the delimiter in it was typed without quotes."""
    groups: list[list[str]] = []
    depth = 0
    for piece in pieces:
        if depth <= 0:
            groups.append([])
            depth = 0
        groups[-1].append(piece)
        depth += _opened(piece)
    cells = [delimiter.join(group) for group in groups]
    while len(cells) > width and not cells[-1].strip():
        cells.pop()
    if len(cells) == width and depth <= 0:
        return Line(number, cells)
    cells = [*pieces[: width - 1], delimiter.join(pieces[width - 1 :]).rstrip(delimiter)]
    return Line(number, cells, dict.fromkeys(range(width), SHIFTED))
