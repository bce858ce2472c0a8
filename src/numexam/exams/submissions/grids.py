"""Answers in a table: long (a row an answer) or wide (a row a student), as forms export them too."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

from numexam.errors import InputError
from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.submissions import quizzes
from numexam.exams.submissions.fields import FIELDS, WHO, claim_from, field_of
from numexam.exams.submissions.labels import find_label, split_label, why_unknown
from numexam.exams.submissions.model import Answer, Claim, Contents, Entry, Stamp
from numexam.exams.submissions.stamps import read_stamps
from numexam.exams.tables import Row, Table, cells, header_key, parse_tables
from numexam.exams.tables.reading import NoHeaderError
from numexam.exams.tables.workbooks import is_old_excel

# What platforms, and our own marks.csv, put beside the answers.
_BESIDE_ANSWERS = re.compile(
    r"starttime|startzeit|heurededebut|horadeinicio|lastmodifiedtime|total(?:score|points)|quizfeedback"
    r"|gradepostedtime|score|state|status|started(?:on)?|timetaken|duration|grade\d+|rightanswer\d+"
    r"|institution|department|groups?|section|points|max|mistake|feedback"
)
_ABOUT_A_QUESTION = re.compile(
    r"^(?:points|feedback|punkte)\s[-–]\s|\[(?:score|feedback|punktzahl)\]$", re.IGNORECASE
)
_MICROSOFT_FORMS = {"starttime", "completiontime", "startzeit", "heurededebut", "horadeinicio"}
_GRADES = {"total", "max", "pending"}


def read_grids(data: bytes, place: str, labels: Collection[str], encoding: str | None) -> Contents:
    def is_title(title: str) -> bool:
        return bool(find_label(title, labels) or field_of(title) or quizzes.response_number(title))

    contents = Contents([])
    faults = []
    try:
        tables = parse_tables(data, place, FIELDS, is_title=is_title, encoding=encoding)
    except NoHeaderError:
        raise InputError(
            f"{place}: no answers were found. A sheet needs lines such as '1a: …', and a table needs the "
            "header 'student,1a,1b,…' or 'student,question,answer'."
        ) from None
    if is_old_excel(data):
        remark = "in an .xls file, a cell with an error such as #NAME? reads as blank. Save it as xlsx."
        contents.notices.append(Notice(NoticeKind.SKIPPED, place, remark))
    for table in tables:
        contents.notices.extend(table.notices)
        try:
            _read_grid(table, labels, contents)
        except InputError as fault:
            faults.append(fault)
            remark = str(fault).removeprefix(f"{table.source}: ")
            contents.notices.append(Notice(NoticeKind.SKIPPED, table.source, remark))
    if len(faults) == len(tables):
        raise faults[0]
    return contents


def _read_grid(table: Table, labels: Collection[str], contents: Contents) -> None:
    keys = [header_key(title) for title in table.header]
    if _GRADES.issubset(keys):
        raise InputError(f"{table.source}: this is a table of grades, not of answers.")
    who = {
        index: field
        for index, title in enumerate(table.header)
        if (field := field_of(title)) in WHO
        and not split_label(title)
        and not _ABOUT_A_QUESTION.search(title)
    }
    used = {*who, *table.columns.values()}
    if _MICROSOFT_FORMS.intersection(keys):
        who.pop(table.columns.get("id", -1), None)  # it counts the responses
    claim = lru_cache(maxsize=64)(lambda texts: claim_from(zip(map(str, who.values()), texts, strict=True)))
    claims = [claim(tuple(row[index] for index in who)) for row in table.rows]
    stamps = read_stamps([row["time"] for row in table.rows])
    if "question" in table.columns and "answer" in table.columns:
        entries = list(_long(table, claims, stamps))
    else:
        questions, entries = _wide(table, labels, claims, stamps)
        used.update(questions)
    if not who and len(table.rows) > 1 and any(entry.is_whole for entry in entries):
        raise InputError(f"{table.source}: no column says whose answers these are. Title one 'student'.")
    contents.entries.extend(entries)
    contents.notices.extend(_unknown_columns(table, used, labels))


def _long(table: Table, claims: Sequence[Claim], stamps: Sequence[Stamp | None]) -> Iterator[Entry]:
    status = next((index for index, title in enumerate(table.header) if header_key(title) == "status"), -1)
    answer_is_last = table.columns["answer"] == len(table.header) - 1
    for row, claim, stamp in zip(table.rows, claims, stamps, strict=True):
        if _is_comment(row):
            continue
        place, damage = table.place(row), row.damage("answer")
        if damage == cells.SHIFTED and answer_is_last:
            damage = None  # the rest of the line can only be the answer
        answers = [(row["question"] + row["part"], Answer(row["answer"], place, damage))]
        handed_in = row[status] != "absent" or bool(row["answer"])
        yield Entry(place, claim, answers, row["exam"], stamp, handed_in, is_whole=False)


def _wide(
    table: Table, labels: Collection[str], claims: Sequence[Claim], stamps: Sequence[Stamp | None]
) -> tuple[Collection[int], list[Entry]]:
    """The columns that hold answers, and an entry a row."""
    quiz = quizzes.Quiz.of(table, labels)
    questions = {} if quiz else _question_columns(table.header, labels)
    if not quiz and not questions:
        raise InputError(
            f"{table.source}: no column is titled with a question of this exam, such as "
            f"'{min(labels, default='1a')}', and there are no columns 'question' and 'answer'. "
            f"The header is {quoted(', '.join(table.header), 100)}."
        )
    entries = []
    for row, claim, stamp in zip(table.rows, claims, stamps, strict=True):
        if _is_comment(row):
            continue
        place = table.place(row)
        answers = (
            quiz.answers(row, place)
            if quiz
            else [(label, Answer(row[at], place, row.damage(at))) for at, label in questions.items()]
        )
        handed_in = bool(stamp) or any(answer.text for _, answer in answers)
        entries.append(Entry(place, claim, answers, row["exam"], stamp, handed_in))
    return quiz.columns if quiz else questions, entries


def _is_comment(row: Row) -> bool:
    return row[0].startswith("# ") and not any(row.cells[1:])


def _question_columns(header: Sequence[str], labels: Collection[str]) -> dict[int, str]:
    """Beside a column '1a', one titled '1a comment' is something else."""
    found = {
        index: label
        for index, title in enumerate(header)
        if not _ABOUT_A_QUESTION.search(title) and (label := find_label(title, labels))
    }
    bare = {index for index in found if not (split := split_label(header[index])) or not split[1]}
    with_bare = {found[index] for index in bare}
    return {index: label for index, label in found.items() if index in bare or label not in with_bare}


def _unknown_columns(table: Table, used: Collection[int], labels: Collection[str]) -> Iterator[Notice]:
    width = max((len(row.cells) for row in table.rows), default=0)
    for index in range(max(width, len(table.header))):
        title = table.header[index] if index < len(table.header) else ""
        if index in used or _BESIDE_ANSWERS.fullmatch(header_key(title)) or _ABOUT_A_QUESTION.search(title):
            continue
        if title:
            remark = f"the column {quoted(title)} {why_unknown(title, labels)}, and was not read."
        elif any(row[index] for row in table.rows):
            remark = f"column {index + 1} has no title, and was not read."
        else:
            continue
        yield Notice(NoticeKind.UNKNOWN_COLUMN, table.source, remark)
