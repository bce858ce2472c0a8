"""The class list: a plain table, or Moodle's, Canvas's or Blackboard's as downloaded."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.directory import Directory, tidy
from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.students import CANVAS, USERNAME, Student, file_stem, id_key
from numexam.exams.tables import Row, Table, cells, header_key, read_table
from numexam.exams.titles import STUDENT_COLUMNS

__all__ = ["Directory", "Roster", "Student", "file_stem", "id_key", "read_roster"]

_COLUMNS = {
    **STUDENT_COLUMNS,
    "section": ("groups", "group", "Gruppen", "Gruppe", "groupes", "grupos"),
    "role": ("roles", "Rolle", "Rollen"),
    "availability": (),
}
_STAFF = re.compile(r"teacher|instructor|lecturer|tutor|assistant|observer|designer|manager|grader|\bta\b")
_COMMENT_OR_TOTAL = re.compile(r"#\s.*|(?:totals?|sum|count|summe)\b[\d\s:.,]*(?:students)?", re.I)
_ROUNDED_NUMBER = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d+")
_LONGEST_ID = 254  # that of an e-mail address


@dataclass(frozen=True, slots=True)
class Roster:
    students: tuple[Student, ...]
    notices: tuple[Notice, ...] = ()


def read_roster(path: Path | str, encoding: str | None = None) -> Roster:
    table = read_table(path, _COLUMNS, encoding=encoding)
    layout = _layout(table)
    notices = list(table.notices)
    found: dict[str, tuple[Student, Row]] = {}
    for row in table.rows:
        place = table.place(row)
        fields = {role: tidy(row[index]) for role, index in layout.items()}
        if CANVAS in layout and not fields[CANVAS] and not fields.get("number"):
            if header_key(fields["name"]) in ("", "pointspossible") or not row["username"]:
                continue
        elif reason := _not_a_student(fields, row):
            notices.append(Notice(NoticeKind.SKIPPED, place, f"{reason} and was left out."))
            continue
        _check_intact(row, layout, place)
        student = _student(fields, place)
        if "number" in layout and not fields["number"]:
            remark = f"{quoted(student.name)} has no student number, so the id is {quoted(student.id)}."
            notices.append(Notice(NoticeKind.IDENTITY, place, remark))
        if header_key(row["availability"]) == "no":
            remark = f"{quoted(student.id)} is marked as unavailable, and gets an exam all the same."
            notices.append(Notice(NoticeKind.IDENTITY, place, remark))
        first, first_row = found.setdefault(id_key(student.id), (student, row))
        if first_row is not row:
            notices.append(_repeated(student, first, place, f"{table.unit} {first_row.line}"))
    if not found:
        raise InputError(f"{table.source}: the roster has a header but no students.")
    students = tuple(student for student, _ in found.values())
    return Roster(students, (*notices, *_short_numbers(students, table.source)))


def _layout(table: Table) -> dict[str, int]:
    """The column of each field. What 'Student', 'ID' and 'Name' mean depends on the other columns."""
    at = dict(table.columns)
    keys = {header_key(title) for title in table.header}
    is_canvas = "id" in at and (
        bool(keys & {"sisuserid", "sisloginid"})
        or any(header_key(row[0]) == "pointspossible" for row in table.rows[:3])
    )
    if is_canvas:
        at[CANVAS] = at.pop("id")
    has_name = bool(at.keys() & {"name", "first name", "last name"})
    if is_canvas or (not has_name and at.keys() & {"student id", "id"}):
        numbers = ["student id", "id"]
        at.setdefault("name", at.get("student", at.get("last name", 0) if is_canvas else -1))
    else:
        numbers = ["student id", "student", "id"]
    if number := next((name for name in numbers if name in at), None):
        at["number"] = at[number]
    # 'Vorname, Name' and 'Nombre, Apellidos': beside one half of a name, 'Name' is the other.
    halves = [half for half in ("first name", "last name") if half not in at]
    if len(halves) == 1 and "name" in at and header_key(table.header[at["name"]]) != "fullname":
        at[halves[0]] = at.pop("name")
    if not at.keys() & {"number", "email", "username", CANVAS, "name", "last name"}:
        raise InputError(f"{table.source}: there is no column of student ids. Title it 'student'.")
    if not at.keys() & {"number", "email", "username", CANVAS}:
        _check_no_unknown_id(table)
    return at


def _check_no_unknown_id(table: Table) -> None:
    """Names can serve as ids, but not while the real ids may be there under a title that we lack."""
    for index, title in enumerate(table.header):
        if index not in table.columns.values() and any(row[index] for row in table.rows):
            raise InputError(
                f"{table.source}: there is no column of student ids. If it is {quoted(title)}, "
                "change its title to 'student'; otherwise add one."
            )


def _not_a_student(fields: dict[str, str], row: Row) -> str | None:
    name = fields.get("name") or f"{fields.get('first name', '')} {fields.get('last name', '')}".strip()
    username, role = fields.get("username", ""), row["role"].casefold()
    if CANVAS in fields and not fields.get("number"):
        named_test = sorted(re.findall(r"\w+", f"{name} {fields.get('first name', '')}".casefold()))
        if set(named_test) == {"student", "test"} or re.fullmatch("[0-9a-f]{40}", username):
            return "this is Canvas's test student"
    if username.endswith("_previewuser"):
        return "this is Blackboard's preview user"
    if _STAFF.search(role) and not re.search(r"\bstudent\b", role):
        return f"{quoted(name)} has the role {quoted(row['role'])}"
    filled = [cell for cell in row.cells if cell]
    if _COMMENT_OR_TOTAL.fullmatch(" ".join(filled)):
        return f"{quoted(' '.join(filled))} is a comment or a total"
    return None


def _check_intact(row: Row, layout: dict[str, int], place: str) -> None:
    column = layout.get("number", -1)
    damage = cells.ROUNDED if _ROUNDED_NUMBER.fullmatch(row[column]) else row.damage(column)
    if damage == cells.DATE and not row.known_damage:
        return  # some universities' numbers look like dates
    if cells.SHIFTED in (damage, row.damage(0)):
        # 'Last, First' without quotes is harmless when the name is all that follows the id.
        if (column, layout.get("name"), len(row.cells)) != (0, 1, 2):
            raise InputError(f"{place}: {cells.SHIFTED}. Put a name with a comma in double quotes.")
    elif damage:
        raise InputError(
            f"{place}: the id {quoted(row[column])} is damaged: {damage}. "
            "Download the roster again, or format the column as text and retype it."
        )


def _student(fields: dict[str, str], place: str) -> Student:
    name, first, last = (fields.get(key, "") for key in ("name", "first name", "last name"))
    if CANVAS in fields and not first and name.count(", ") == 1:
        last, first = name.split(", ")
        name = ""
    name = f"{first} {last}" if first and last and name in ("", last) else name or first or last
    other_ids = {key: _whole(fields[key]) for key in (CANVAS, USERNAME) if fields.get(key)}
    number = _whole(fields.get("number", ""))
    username = fields.get(USERNAME, "")
    email = fields.get("email") or next((text for text in (username, number) if "@" in text), "")
    only_names = not fields.keys() & {"number", "email", USERNAME, CANVAS}
    student_id = name if only_names else number or username or email or fields.get(CANVAS)
    if not student_id:
        who = quoted(name) if name else "this row"
        raise InputError(f"{place}: {who} has no student id. Fill it in, or delete the row.")
    if len(student_id) > _LONGEST_ID:
        raise InputError(f"{place}: the id {quoted(student_id)} is longer than {_LONGEST_ID} characters.")
    return Student(student_id, name, email, other_ids, first, last, fields.get("section", ""))


def _whole(number: str) -> str:
    """Data-frame libraries write 7.0 for 7 in a column that has a gap."""
    return re.sub(r"^([0-9]+)\.0$", r"\1", number)


def _repeated(student: Student, first: Student, place: str, first_place: str) -> Notice:
    if student.id != first.id:
        raise InputError(
            f"{place}: the id {quoted(student.id)} differs from {quoted(first.id)} on {first_place} only "
            "in case, so their files would overwrite each other. Change one."
        )
    if replace(student, section=first.section) != first:
        raise InputError(
            f"{place}: the id {quoted(student.id)} is a duplicate; {first_place} gives it to "
            f"{quoted(first.name)}. Each student needs an id of their own."
        )
    return Notice(NoticeKind.DUPLICATE, place, f"{quoted(student.id)} repeats {first_place} and counts once.")


def _short_numbers(students: Sequence[Student], source: str) -> list[Notice]:
    """Nothing in a roster says how many zeros were lost, so they are reported and not restored."""
    numbers = [student.id for student in students if student.id.isdecimal()]
    if not numbers:
        return []
    usual = Counter(map(len, numbers)).most_common(1)[0][0]
    short = [number for number in numbers if len(number) < usual]
    if usual < 5 or not short or any(number.startswith("0") for number in numbers):
        return []
    remark = (
        f"most ids have {usual} digits, but {', '.join(map(quoted, short[:5]))} "
        f"{'has' if len(short) == 1 else 'have'} fewer. A spreadsheet may have dropped leading zeros."
    )
    return [Notice(NoticeKind.IDENTITY, source, remark)]
