"""From the paths that the instructor gives to the class's answers. A file's format is told by its content."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.students import Student
from numexam.exams.submissions.collector import Collector
from numexam.exams.submissions.files import File, unreadable, walk
from numexam.exams.submissions.grids import read_grids
from numexam.exams.submissions.labels import Labels, all_labels
from numexam.exams.submissions.model import Contents, Submissions
from numexam.exams.submissions.records import is_json, read_records
from numexam.exams.submissions.sheets import begins_like_a_sheet, read_sheets
from numexam.exams.submissions.webtext import html_to_text, is_html
from numexam.exams.tables.text import decode
from numexam.exams.tables.workbooks import is_workbook


def read_submissions(
    paths: Iterable[Path | str],
    students: Sequence[Student],
    labels: Labels,
    exam_id: str,
    encoding: str | None = None,
) -> Submissions:
    """Only a path that does not exist raises InputError. Whatever else cannot be used gives a notice."""
    given = [Path(path) for path in paths]
    for path in given:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder.")
    collector = Collector(students, labels, exam_id)
    known = frozenset(all_labels(labels))
    for file in walk(given):
        if file.fault:
            collector.refuse(file, file.fault)
            continue
        try:
            contents = _read(file, known, encoding)
        except InputError as error:
            collector.refuse(file, unreadable(file.place, error))
        else:
            collector.add(file, contents)
    return collector.submissions()


def _read(file: File, labels: Collection[str], encoding: str | None) -> Contents:
    if is_workbook(file.data):
        contents = read_grids(file.data, file.place, labels, encoding)
    else:
        decoded = decode(file.data, file.place, encoding)
        contents = _read_text(decoded.text, file.place, labels)
        contents.notices.extend(decoded.notices)
    if not any(entry.answers or entry.claim for entry in contents.entries):
        raise InputError(f"{file.place}: no answers were found in the file.")
    return contents


def _read_text(text: str, place: str, labels: Collection[str]) -> Contents:
    if is_json(text):
        return read_records(text, place, labels)
    if is_html(text):
        return read_sheets(html_to_text(text), place, labels)
    if begins_like_a_sheet(text) and (sheets := read_sheets(text, place, labels)).entries:
        return sheets
    try:
        table = read_grids(text.encode(), place, labels, None)
    except InputError:
        # A broken table must not pass for a sheet because a line of it begins with a label.
        sheets = read_sheets(text, place, labels)
        if sheets.entries and (not sheets.notices or not _is_delimited(text)):
            return sheets
        raise
    if any(entry.claim for entry in table.entries):
        return table
    sheets = read_sheets(text, place, labels)
    return sheets if sheets.entries and (":" in text or not table.entries) else table


def _is_delimited(text: str) -> bool:
    first = text.lstrip().partition("\n")[0]
    return ":" not in first and any(first.count(delimiter) > 1 for delimiter in ",;\t")
