"""A person's decisions: read from a filled-in review file, and kept from one grading to the next."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.builds.folder import Build
from numexam.exams.directory import Directory
from numexam.exams.notices import quoted
from numexam.exams.points import Exact, exact
from numexam.exams.submissions import find_label
from numexam.exams.tables import Row, Table, decimal_text, read_table
from numexam.exams.titles import STUDENT_COLUMNS

WITHDRAW = "auto"

_COLUMNS = {
    "student": ("student id", *STUDENT_COLUMNS["student id"], "id", "email", "username"),
    "question": ("label", "part", "item", "question id", "Frage", "Aufgabe"),
    "points": ("override", "new points", "score", "mark", "marks", "pts", "Punkte"),
    "max": ("max points", "out of"),
    "corrected_answer": ("corrected", "meant"),
    "comment": ("comments", "note", "notes", "remark", "Kommentar"),
}
_ROUNDING = Fraction(1, 10_000)  # our tables show four places


@dataclass(frozen=True, slots=True)
class Override:
    share: Exact | None = None  # of the question's points, so that it outlasts a change of them
    corrected_answer: str = ""  # marked in place of what was typed
    comment: str = ""
    judged: str | None = None  # the student's answer when this was first applied

    @property
    def decision(self) -> tuple[Fraction | None, str] | None:
        """None for a mere comment."""
        return (
            (self.share, self.corrected_answer) if self.share is not None or self.corrected_answer else None
        )


Overrides = dict[str, dict[str, Override]]
"""By student id and question."""

_Cell = tuple[str, str]


def gather_overrides(
    build: Build, stored: Overrides, review: Path, files: Sequence[Path]
) -> tuple[Overrides, list[str]]:
    """Those of earlier runs, then the results folder's review file, then the named files; the later wins."""
    before = {(student, label): one for student, own in stored.items() for label, one in own.items()}
    reader = _Reader(build, dict(before))
    decided_in: dict[_Cell, str] = {}
    named = [path for path in files if not (path.exists() and review.exists() and path.samefile(review))]
    for path in [review] * review.is_file() + named:
        rows = reader.read(path)
        for cell, (place, override) in rows.items():
            earlier = reader.overrides.get(cell, Override())
            if override is None:
                reader.overrides.pop(cell, None)
            elif override.decision in (None, earlier.decision):
                reader.overrides[cell] = replace(earlier, comment=override.comment or earlier.comment)
            else:
                if earlier.decision:
                    origin = decided_in.get(cell, "an earlier run")
                    reader.notices.append(f"{place}: this replaces the override from {origin}.")
                reader.overrides[cell], decided_in[cell] = override, place
        if path == review:
            reader.notices += _cleared(before, rows, path)
    overrides: Overrides = {}
    for (student, label), override in reader.overrides.items():
        overrides.setdefault(student, {})[label] = override
    return overrides, reader.notices


def _cleared(
    stored: Mapping[_Cell, Override], rows: Mapping[_Cell, tuple[str, Override | None]], path: Path
) -> Iterator[str]:
    """An empty cell withdraws nothing, because the file may be an older copy saved over ours."""
    for cell, override in stored.items():
        found = rows.get(cell, ("", Override()))[1]
        if override.decision and found and not found.decision:
            yield (
                f"{path}: the override of {cell[0]}, {cell[1]} is gone from the file but still counts. "
                f"To withdraw it, write {WITHDRAW} as its points."
            )


class _Reader:
    def __init__(self, build: Build, overrides: dict[_Cell, Override]) -> None:
        self.build, self.overrides = build, overrides
        self.notices: list[str] = []
        self._directory: Directory | None = None

    def read(self, path: Path) -> dict[_Cell, tuple[str, Override | None]]:
        """Each filled-in row with its place. None withdraws an override."""
        table = read_table(path, _COLUMNS, required=("student", "question"))
        if not table.columns.keys() & {"points", "corrected_answer"}:
            raise InputError(f"{table.source}: there is no column 'points'. Add one, or fill in review.csv.")
        self.notices += map(str, table.notices)
        found: dict[_Cell, tuple[str, Override | None]] = {}
        for row in table.rows:
            if any(row[column] for column in ("points", "corrected_answer", "comment")):
                place, cell = table.place(row), self._cell(table, row)
                override = self._override(place, row, cell)
                first, same = found.setdefault(cell, (place, override))
                if same != override:
                    raise InputError(f"{place}: {first} decides {cell[0]}, {cell[1]} otherwise. Delete one.")
        return found

    def _cell(self, table: Table, row: Row) -> _Cell:
        self._directory = self._directory or Directory(self.build.students)
        if not (student := self._directory.find(row["student"])):
            raise InputError(
                f"{table.place(row)}: no one student of this exam is {quoted(row['student'])}. "
                "Write the id as grades.csv has it."
            )
        labels = self.build.variant(student.id).labels
        if not (label := find_label(row["question"], labels)):
            raise InputError(
                f"{table.place(row)}: there is no question {quoted(row['question'])}. "
                f"Choose from: {', '.join(labels)}."
            )
        return student.id, label

    def _override(self, place: str, row: Row, cell: _Cell) -> Override | None:
        for column in ("points", "corrected_answer"):
            if damage := row.damage(column):
                raise InputError(f"{place}: {column} is {quoted(row[column])}, but {damage}. Type it again.")
        if row["points"].casefold() == WITHDRAW:
            return None
        share = self._share(place, row, cell) if row["points"] else None
        return Override(share, row["corrected_answer"], row["comment"])

    def _share(self, place: str, row: Row, cell: _Cell) -> Fraction:
        text, worth = row["points"], self.build.worth(cell[0])[cell[1]]
        out_of = _out_of(place, row, worth)
        points = _number(place, "points", text) * (out_of if text.endswith("%") else 1)
        if "/" in text and out_of == int(text.partition("/")[2].rstrip("% ")) != 1:
            raise InputError(f"{place}: {quoted(text)} may be a fraction or a score. Write the points alone.")
        if not 0 <= points < out_of + _ROUNDING:
            raise InputError(
                f"{place}: {quoted(text)} points is out of range for {cell[1]}. "
                f"Give 0 to {decimal_text(out_of)}."
            )
        stored = self.overrides.get(cell, Override()).share
        shares = (*(() if stored is None else (stored,)), Fraction(0), Fraction(1))
        near = (share for share in shares if abs(share * out_of - points) < _ROUNDING)
        share = next(near, None)
        share = points / out_of if share is None else share
        if out_of != worth:
            self.notices.append(
                f"{place}: {cell[1]} is now worth {decimal_text(worth)}, so {text} of {decimal_text(out_of)} "
                f"counts as {decimal_text(share * worth)}."
            )
        return share


def _out_of(place: str, row: Row, worth: Fraction) -> Fraction:
    """The row's own maximum, unless it is the present one, or what a spreadsheet has made of that."""
    if not row["max"] or row.damage("max"):
        return worth
    whole, _, places = decimal_text(worth).partition(".")
    if len(places) > 2 and re.sub(r"\D", "", row["max"]) == whole + places:  # 1.125 read as 1125
        return worth
    out_of = _number(place, "max", row["max"])
    return worth if not out_of or abs(out_of - worth) < _ROUNDING else out_of


def _number(place: str, column: str, text: str) -> Fraction:
    try:
        return exact(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise InputError(f"{place}: {column} is {quoted(text)}. Write a number such as 1.5.") from None
