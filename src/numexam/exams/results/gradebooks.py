"""The files that Moodle, Canvas and Blackboard import grades from."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from numexam.errors import InputError, did_you_mean
from numexam.exams.notices import quoted
from numexam.exams.students import CANVAS, USERNAME, Student
from numexam.exams.tables import Value, decimal_text, write_csv

Totals = Sequence[tuple[Student, Fraction | None]]
"""Each student's total, or None for an absentee, who gets no grade rather than a zero."""

_CANVAS_RESERVED = re.compile(r"\b(final|current)\s+(score|grade|points)", re.IGNORECASE)
_BLACKBOARD_COLUMN = re.compile(r"\|\s*\d+$")


class _Gradebook(NamedTuple):
    header: list[str]
    rows: list[list[Value]]
    notices: list[str]


def gradebook_name(platform: str) -> str:
    check_platform(platform)
    return f"gradebook-{platform}.csv"


def write_gradebook(platform: str, path: Path, title: str, max_points: Fraction, totals: Totals) -> list[str]:
    """Writes the import file, and returns what the instructor should know before importing it."""
    check_platform(platform)
    gradebook = _LAYOUTS[platform](" ".join(title.split()) or "Exam", Fraction(max_points), totals)
    write_csv(path, gradebook.header, gradebook.rows)
    return gradebook.notices


def check_platform(platform: str) -> None:
    if platform not in _LAYOUTS:
        raise InputError(f"There is no gradebook format '{platform}'.{did_you_mean(platform, _LAYOUTS)}")


def _email(student: Student) -> str:
    return student.email or (student.id if "@" in student.id else "")


def _username(student: Student) -> str:
    return student.other_ids.get(USERNAME, "")


def _listed(students: Sequence[Student]) -> str:
    return ", ".join(quoted(student.id) for student in students)


def _moodle(title: str, max_points: Fraction, totals: Totals) -> _Gradebook:
    """One blank identifier cancels Moodle's whole import, so only complete columns are written."""
    identifiers: dict[str, Callable[[Student], str]] = {
        "ID number": lambda student: student.number,
        "Email address": _email,
        "Username": _username,
    }
    best = max(identifiers, key=lambda name: sum(bool(identifiers[name](student)) for student, _ in totals))
    kept = [(student, total) for student, total in totals if identifiers[best](student)]
    complete = {name: get for name, get in identifiers.items() if all(get(student) for student, _ in kept)}
    rows: list[list[Value]] = [
        [*(get(student) for get in complete.values()), student.name, total] for student, total in kept
    ]
    notices = []
    if left_out := [student for student, _ in totals if not identifiers[best](student)]:
        notices.append(
            f"Moodle matches students by '{best}', which the roster lacks for {_listed(left_out)}. "
            "They are not in the file: enter their grades by hand."
        )
    return _Gradebook([*complete, "Full name", title], rows, notices)


def _canvas(title: str, max_points: Fraction, totals: Totals) -> _Gradebook:
    """`ID` is Canvas's own number: the university's there could give the grade to someone else."""
    column = _CANVAS_RESERVED.sub(r"\1-\2", title)
    notices = []
    if column != title:
        notices.append(f"Canvas drops a column titled {quoted(title)}, so it is titled {quoted(column)}.")
    rows: list[list[Value]] = [["    Points Possible", "", "", "", "", max_points]]
    for student, total in totals:
        has_both = student.first_name and student.last_name
        name = f"{student.last_name}, {student.first_name}" if has_both else student.name or student.id
        login = _username(student) or _email(student)
        rows.append([name, student.other_ids.get(CANVAS, ""), student.number, login, student.section, total])
    if any(CANVAS not in student.other_ids for student, _ in totals):
        notices.append(
            "The roster does not give every student's Canvas ID, so Canvas will match them by SIS User ID, "
            "login or name. Check its preview before you save."
        )
    return _Gradebook(["Student", "ID", "SIS User ID", "SIS Login ID", "Section", column], rows, notices)


def _blackboard(title: str, max_points: Fraction, totals: Totals) -> _Gradebook:
    """Blackboard matches rows by username, and an existing column by the number that ends its title."""
    column = title if _BLACKBOARD_COLUMN.search(title) else f"{title} [Total Pts: {decimal_text(max_points)}]"
    rows: list[list[Value]] = [
        [s.last_name or s.name, s.first_name, _username(s) or s.id, s.number, total] for s, total in totals
    ]
    notices = []
    if lacking := [student for student, _ in totals if not _username(student)]:
        who = "any student" if len(lacking) == len(totals) else _listed(lacking)
        notices.append(
            f"Blackboard matches students by username, which the roster does not give for {who}. "
            "The student id stands in for it: correct the Username column where the two differ."
        )
    return _Gradebook(["Last Name", "First Name", "Username", "Student ID", column], rows, notices)


_LAYOUTS = {"moodle": _moodle, "canvas": _canvas, "blackboard": _blackboard}
