"""A first pass over a workbook's XML, for the two things that calamine does not do.

It allocates the whole rectangle around a sheet's cells, so the limits must be checked before it runs.
And it gives '' for an error such as #NAME?, which would turn a damaged answer into a blank one.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import cache
from xml.parsers import expat

from numexam.errors import InputError
from numexam.exams.tables import cells, limits

ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # zipfile unpacks the others without a bound

Findings = dict[int, dict[int, tuple[str, str | None]]]
"""By row and column from 0: the text to use instead of the cell's value, and the damage."""

_Attributes = dict[str, str]
_ARITHMETIC = re.compile(r"[-+*/^().\d ]+")
_CELL_NAME = re.compile(r"\b[A-Z]{1,3}\d+\b(?!\()")


def survey(data: bytes, place: str) -> dict[str, Findings]:
    """The findings of each sheet. Raises InputError if the workbook is beyond the limits."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.check_size(place, unpacked, limits.WORKBOOK_UNPACKED_BYTES, "unpacks to")
            # calamine trusts no stated size, so make sure that they are true.
            if any(m.compress_type not in ZIP_METHODS for m in archive.infolist()) or archive.testzip():
                raise zipfile.BadZipFile
            if "xl/workbook.xml" in archive.namelist():
                return _survey_excel(archive, place)
            sheets = _OpenDocumentSheets(place)
            _parse(archive, "content.xml", sheets.start, sheets.end, sheets.text)
            return sheets.findings
    except InputError:
        raise
    except (*ZIP_FAULTS, LookupError, expat.ExpatError):
        raise InputError(f"{place}: the workbook is damaged. Save it again as xlsx or CSV.") from None


def _parse(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, _Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse(*_: object) -> None:
        raise expat.ExpatError  # no spreadsheet declares entities, which can expand without bound

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(member) as file:
        while chunk := file.read(1 << 20):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _finding(formula: str, value: str, is_error: bool, has_value: bool) -> tuple[str, str | None] | None:
    """Typing -x+1 or -1/3 into a cell makes a formula of it, which still holds what was typed."""
    if is_error:
        return formula or value or "#VALUE!", cells.ERROR
    if not formula:
        return None
    if _ARITHMETIC.fullmatch(formula) and (formula[0] in "+-" or not has_value):
        return formula, None
    if not has_value:
        return formula, cells.UNCOMPUTED
    if formula[0] in "+-" and _CELL_NAME.search(formula):
        return formula, cells.FORMULA
    return None


class _Extent:
    """The rectangles around the filled cells of a workbook's sheets."""

    def __init__(self, place: str) -> None:
        self._place = place
        self._rows = self._columns = self._earlier_cells = 0

    def next_sheet(self) -> None:
        self._earlier_cells += self._rows * self._columns
        self._rows = self._columns = 0

    def reach(self, rows: int, columns: int) -> None:
        if rows > self._rows or columns > self._columns:
            self._rows, self._columns = max(rows, self._rows), max(columns, self._columns)
            count = self._earlier_cells + self._rows * self._columns
            limits.check_extent(self._place, self._rows, self._columns, count)


def _survey_excel(archive: zipfile.ZipFile, place: str) -> dict[str, Findings]:
    relations: dict[str, str] = {}
    targets: dict[str, str] = {}

    def note(tag: str, attributes: _Attributes) -> None:
        if _local(tag) == "sheet":
            relations[attributes["name"]] = {_local(key): value for key, value in attributes.items()}["id"]
        elif _local(tag) == "Relationship":
            targets[attributes["Id"]] = posixpath.normpath(posixpath.join("/xl", attributes["Target"]))[1:]

    _parse(archive, "xl/workbook.xml", note)
    _parse(archive, "xl/_rels/workbook.xml.rels", note)
    extent = _Extent(place)
    findings = {}
    for name, relation in relations.items():
        extent.next_sheet()
        sheet = _ExcelSheet(extent)
        _parse(archive, targets[relation], sheet.start, sheet.end, sheet.text)
        findings[name] = sheet.findings
    return findings


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


class _ExcelSheet:
    def __init__(self, extent: _Extent) -> None:
        self.findings: Findings = {}
        self._extent = extent
        self._row = self._column = 0
        self._type = self._inside = ""
        self._content: dict[str, str] = {}

    def start(self, tag: str, attributes: _Attributes) -> None:
        self._inside = tag = _local(tag)
        if tag == "c":
            self._type, self._content = attributes.get("t", ""), {}
            if name := attributes.get("r"):
                letters = name.rstrip("0123456789")
                self._row, self._column = int(name[len(letters) :]), _column_number(letters[:4])
            else:
                self._column += 1
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag in ("v", "f", "is"):
            self._extent.reach(self._row, self._column)

    def text(self, text: str) -> None:
        if self._inside in ("v", "f"):
            self._content[self._inside] = self._content.get(self._inside, "") + text

    def end(self, tag: str) -> None:
        self._inside = ""
        if ("f" in self._content or self._type == "e") and _local(tag) == "c":
            formula, value = self._content.get("f", ""), self._content.get("v", "")
            if found := _finding(formula, value, self._type == "e", bool(value) or self._type == "str"):
                self._extent.reach(self._row, self._column)
                self.findings.setdefault(self._row - 1, {})[self._column - 1] = found


class _OpenDocumentSheets:
    def __init__(self, place: str) -> None:
        self.findings: dict[str, Findings] = {}
        self._extent = _Extent(place)
        self._sheet: Findings = {}
        self._rows = self._columns = range(0)  # one element may stand for many equal rows or cells
        self._cell: _Attributes = {}
        self._shown = ""

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "table:table":
            self._extent.next_sheet()
            self._sheet = self.findings.setdefault(attributes.get("table:name", ""), {})
            self._rows = range(0)
        elif tag == "table:table-row":
            self._rows = _next_run(self._rows, attributes.get("table:number-rows-repeated", "1"))
            self._columns = range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = _next_run(self._columns, attributes.get("table:number-columns-repeated", "1"))
            self._cell, self._shown = attributes, ""
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self._extent.reach(self._rows.stop, self._columns.stop)

    def text(self, text: str) -> None:
        if "table:formula" in self._cell:
            self._shown += text

    def end(self, tag: str) -> None:
        if tag != "table:table-cell" or "table:formula" not in self._cell:
            return
        formula = re.sub(r"\[\.(\w+)\]", r"\1", self._cell["table:formula"].partition("=")[2])
        shown = self._shown.strip()
        is_error = (
            self._cell.get("calcext:value-type") == "error" or cells.visible_damage(shown) == cells.ERROR
        )
        if found := _finding(formula, shown, is_error, "office:value-type" in self._cell):
            for row in self._rows:
                self._sheet.setdefault(row, {}).update(dict.fromkeys(self._columns, found))
        self._cell = {}


def _next_run(previous: range, repeats: str) -> range:
    return range(previous.stop, previous.stop + max(int(repeats), 1))
