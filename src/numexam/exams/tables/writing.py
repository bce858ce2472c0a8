"""CSV files and workbooks in which text stays text, and which our reader gives back unchanged."""

import csv
import datetime as dt
import io
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from numexam.exams.tables.cells import guard, keep_literal

if TYPE_CHECKING:
    from xlsxwriter import Workbook

Value = str | int | float | Fraction | Decimal | None

_PLACES = 4
_TEXT_FORMAT = 49  # Excel's built-in "Text"
_WIDEST_COLUMN = 60
_LONGEST_CELL = 32_767  # Excel's own limit


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    frozen_columns: int = 1
    text_columns: Collection[int] = ()  # formatted as text, so that 1/2 typed there stays 1/2
    min_width: int = 6


def decimal_text(number: Fraction | Decimal | float, places: int = _PLACES) -> str:
    """A number in plain decimals, halves rounded away from zero, without trailing zeros."""
    top, bottom = number.as_integer_ratio()
    units = (2 * abs(top) * 10**places + bottom) // (2 * bottom)
    whole, part = divmod(units, 10**places)
    sign = "-" if top < 0 and units else ""
    return f"{sign}{whole}.{part:0{places}}".rstrip("0").rstrip(".")


def write_csv(path: Path | str, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    """UTF-8 without a byte-order mark, which would hide the first column's name from other programs."""
    with Path(path).open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(guard, header))
        writer.writerows(map(_csv_text, row) for row in rows)


def _csv_text(value: Value) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, Fraction):
        return decimal_text(value)
    return "" if value is None else str(value)


def write_workbook(path: Path | str, sheets: Iterable[Sheet]) -> None:
    """An xlsx file with a bold, frozen header on each sheet. The same content gives the same bytes."""
    from xlsxwriter import Workbook

    # Built in memory, so that a full disk is a plain OSError and no temporary file holds marks.
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as workbook:
        workbook.set_properties({"created": dt.datetime(2000, 1, 1)})
        for sheet in sheets:
            _write_sheet(workbook, sheet)
    Path(path).write_bytes(content.getvalue())


def _write_sheet(workbook: "Workbook", sheet: Sheet) -> None:
    page = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", sheet.name)[:31])
    heading = workbook.add_format(
        {"bold": True, "bottom": 1, "bg_color": "#E8EDF3", "num_format": _TEXT_FORMAT}
    )
    as_text = workbook.add_format({"num_format": _TEXT_FORMAT})
    widths = dict.fromkeys(range(len(sheet.header)), sheet.min_width)
    rows = [sheet.header, *sheet.rows]
    for row, values in enumerate(rows):
        for column in sheet.text_columns:  # not every program heeds a column's format
            page.write_blank(row, column, None, as_text)
        for column, value in enumerate(values):
            if isinstance(value, str) and value:
                text, style = keep_literal(value)[:_LONGEST_CELL], as_text if row else heading
                text = text.encode("utf-8", "replace").decode()
                if text.startswith("<r>") and text.endswith("</r>"):
                    # XlsxWriter would take this for its own markup and copy it into the XML.
                    page.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
                else:
                    page.write_string(row, column, text, style)
                widths[column] = max(widths.get(column, 0), len(text) + (0 if row else 2))
            elif value is not None and not isinstance(value, str):
                page.write_number(row, column, float(_csv_text(value)))
    for column, width in widths.items():
        style = as_text if column in sheet.text_columns else None
        page.set_column(column, column, min(width + 2, _WIDEST_COLUMN), style)
    page.freeze_panes(1, sheet.frozen_columns)
    page.autofilter(0, 0, len(rows) - 1, len(sheet.header) - 1)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
