"""Excel and OpenDocument workbooks, read by calamine."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from numexam.errors import InputError
from numexam.exams.tables import cells
from numexam.exams.tables.survey import ZIP_FAULTS, Findings, survey
from numexam.exams.tables.table import Line

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
_EXACT_BELOW = 1e15  # spreadsheets keep 15 digits


@dataclass(frozen=True, slots=True)
class Worksheet:
    name: str
    lines: list[Line]
    hidden: bool


def is_old_excel(data: bytes) -> bool:
    return data.startswith(_OLD_EXCEL_START)


def is_workbook(data: bytes) -> bool:
    if not data.startswith(ZIP_STARTS):
        return is_old_excel(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = set(archive.namelist())
    except ZIP_FAULTS:
        return False
    return "xl/workbook.xml" in names or ("content.xml" in names and b"opendocument.text" not in data[:200])


def read_worksheets(data: bytes, place: str) -> list[Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    findings = {} if is_old_excel(data) else survey(data, place)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Worksheet(
                sheet.name,
                list(
                    _lines(
                        workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
                        findings.get(sheet.name, {}),
                    )
                ),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except BaseException as error:
        # A panic in calamine arrives as a BaseException of a class that cannot be imported.
        expected = isinstance(error, CalamineError | ValueError | OSError | OverflowError)
        if not expected and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{place}: this is not a workbook that can be read. It may be damaged or have a password; "
            "save it again as xlsx or CSV."
        ) from None


def _lines(rows: Sequence[Sequence[object]], findings: Findings) -> Iterator[Line]:
    for index in range(max(len(rows), max(findings, default=-1) + 1)):
        texts: list[str] = []
        damage: dict[int, str] = {}
        for column, value in enumerate(rows[index] if index < len(rows) else ()):
            text, reason = (value, None) if isinstance(value, str) else _as_text(value)
            texts.append(text)
            if reason:
                damage[column] = reason
        for column, (text, reason) in findings.get(index, {}).items():
            texts += [""] * (column + 1 - len(texts))
            texts[column] = text
            if reason:
                damage[column] = reason
        if any(map(str.strip, texts)):
            yield Line(index + 1, texts, damage)


def _as_text(value: object) -> tuple[str, str | None]:
    if isinstance(value, bool):
        return str(value).lower(), None
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        return str(value), cells.DATE
    if not isinstance(value, int | float):
        return str(value), None
    if abs(value) < _EXACT_BELOW:
        return str(int(value) if value == int(value) else value), None
    # 6.02e23 is as it was typed. A long id or a bit pattern is not.
    digits = "".join(map(str, Decimal(repr(value)).normalize().as_tuple().digits))
    rounded = len(digits) > 12 or re.fullmatch("[01]{2,}", digits)
    return repr(value), cells.ROUNDED if rounded else None
