import datetime as dt
import zipfile
from xml.etree import ElementTree

import pytest

from numexam.exams.submissions import answer_sheet, write_entry_workbook
from numexam.exams.tables import cells, read_table
from tests.exams.submissions.course import EXAM, LABELS, ONE, STUDENTS, THREE, TWO, read, said, texts
from tests.exams.tables.files import ods, xlsx, zipped

ANSWERS = {"1a": "-0.5", "1b": "[1, 2]", "2a": "x^(2)"}
SHEET = "1a: -0.5\n1b: [1, 2]\n2a: x^(2)\n"
CELLS = '-0.5,"[1, 2]",x^(2)'
WIDE = [["student", "1a", "1b", "2a"], [2, -0.5, "[1, 2]", "x^(2)"]]
JSON = '"1a": -0.5, "1b": [1, 2], "2a": "x^(2)"'
HTML = "<html><![if x]><![ 7><p>1a: -0.5<br>1b:&nbsp;[1, 2]</p><p>2a: x<sup>2</sup></p>"
GOOGLE = (
    "Timestamp,Username,Total score,What is your student number?,"
    "Question 1a: slope,Question 1a: slope [Score],Question 1a: slope [Feedback],1 (b),Q2\n"
    '2030/01/15 9:05:00 AM MDT,s2@example.org,0.00 / 0,2,-0.5,-- / 0,,"[1, 2]",x^(2)\n'
)
MICROSOFT = [
    ["ID", "Start time", "Completion time", "Email", "Name", "Total points", "1a", "Points - 1a", "1b", "2"],
    [11, *[dt.datetime(2030, 1, 15, 9)] * 2, "anonymous", "Student Two", 0, "-0.5", 1, "[1, 2]", "x^(2)"],
]
QUIZ = "Last name,First name,Email address,State,Started on,Completed,Time taken,Grade/10.00,"
ATTEMPT = "Two,Student,s2@example.org,Finished,15 January 2030 9:00 AM,15 January 2030 9:30 AM,30 mins,5,"

FORMS = {
    "wide": f"student,name,1a,1b,2a\n{TWO},Student Two,{CELLS}\n",
    "wide by name": f"Surname,First name,Q1a,Q1b,Q2\nTwo,Student,{CELLS}\n",
    "wide unquoted": f"student,1a,1b,2a\n{TWO},-0.5,[1, 2],x^(2)\n",
    "long": f"student,question,answer\n{TWO},1a,'-0.5\n2,1B,[1, 2]\ns2@example.org,2,x^(2)\n",
    "long with parts": "id;question;part;response\n2;1;a;-0.5\n2;1;b;[1, 2]\n2;2;;x^(2)\n",
    "xlsx": xlsx(WIDE),
    "ods": ods(WIDE),
    "google": GOOGLE,
    "google zipped": zipped({"Midterm.csv": GOOGLE}),
    "microsoft": xlsx(MICROSOFT),
    "quiz by part": f"{QUIZ}Response 1,Response 2,Response 3\n{ATTEMPT}'{CELLS}\n",
    "quiz cloze": f'{QUIZ}Response 1,Response 2\n{ATTEMPT}"partie 1 : -0.5; partie 2 : [1, 2]",x^(2)\n',
    "sheet": f"student: {TWO}\nexam: {EXAM}\n# a comment\n{SHEET}",
    "sheet from Notepad": f"Student ID : 2\r\n{SHEET}".encode("utf-16"),
    "sheet typed freely": "Name: Student Two\n1(a) -0.5\n1b = [1, 2]\nQuestion 2:\n  x^(2)\n",
    "sheet with headings": f"student: Student 2 ({TWO})\nQuestion 1\n"
    + SHEET.replace("2a", "---\nQuestion 2\n2"),
    "json with a comment": f'// answers\n{{"student": 2, {JSON}}}',
    "json": f'{{"student": "{TWO}", "exam": "{EXAM}", "answers": {{{JSON}}}}}',
    "json flat": f'[{{"student": 2, {JSON}}}]',
    "json by student": f'{{"{TWO}": {{{JSON}}}}}',
    "json wrapped": f'{{"exam": "{EXAM}", "submissions": [{{"student": {{"id": 2}}, {JSON}}}]}}',
    "json by student, with exam": f'{{"exam": "{EXAM}", "answers": {{"{TWO}": {{{JSON}}}}}}}',
    "json nested": '{"id": 2, "answers": {"1": {"a": -0.5, "b": "[1, 2]"}, "2": "x^(2)"}}',
    "json lines": "\n".join(
        f'{{"student": "{TWO}", "question": "{label}", "answer": "{text}"}}'
        for label, text in ANSWERS.items()
    ),
    "named after the student": zipped({f"class/midterm_{TWO}.txt": SHEET, "__MACOSX/._x": b"\0\5"}),
    "json named after the student": zipped({f"{TWO}.json": f'{{"answers": {{{JSON}}}}}'}),
    "table named after the student": zipped({f"{TWO}.csv": "question,answer\n" + SHEET.replace(": ", ",")}),
    "moodle": zipped({"Student Two_11_assignsubmission_file/answers.txt": SHEET}),
    "moodle flat": zipped({"Student Two_11_assignsubmission_file_a.zip": zipped({"a.txt": SHEET})}),
    "moodle typed": zipped({"Student Two_11_assignsubmission_onlinetext/onlinetext.html": HTML}),
    "canvas": zipped({"twostudent_LATE_12_900_answers.txt": SHEET}),
    "blackboard": zipped({"Midterm_login2_attempt_2030-01-15-09-00-00_a.txt": SHEET}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_answers_and_no_complaint(tmp_path, form):
    submissions = read(tmp_path, {"upload.dat": FORMS[form]})
    assert texts(submissions) == {TWO: ANSWERS}
    assert not any(answer.damage for answer in submissions.answers[TWO].values())
    assert [notice.kind for notice in submissions.notices] == ["absent", "absent"]
    assert submissions.absent == [ONE, THREE]


def test_canvas_is_matched_by_its_own_id(tmp_path):
    upload = zipped({"renamed_11_900_a.txt": "1a: 1", "renamed_11_text.html": "<p>1b: 2</p>"})
    assert texts(read(tmp_path, {"c.zip": upload})) == {ONE: {"1a": "1", "1b": "2"}}


def test_our_blank_sheet_filled_in(tmp_path):
    blank = answer_sheet(STUDENTS[0], LABELS[ONE], EXAM, "Midterm\n1a: 9")
    assert blank.startswith(f"student: {ONE}\nexam: {EXAM}\n")
    filled = blank.replace("\n1b: ", "\n1b: [1 2\n# a remark\n\n2a = 4]")
    submissions = read(tmp_path, {"a.txt": filled})
    assert texts(submissions) == {ONE: {"1b": "[1 2\n2a = 4]"}}
    assert submissions.answers[ONE]["1b"].place.endswith(f"line {filled.splitlines().index('1b: [1 2') + 1}")


def test_a_blank_sheet_is_a_zero_only_if_it_was_handed_in(tmp_path):
    blanks = [answer_sheet(student, LABELS[ONE], EXAM, "Midterm") for student in STUDENTS]
    submissions = read(tmp_path, {"in/a.txt": blanks[0], "handout/b.txt": blanks[1]})
    assert texts(submissions) == {ONE: {}}
    assert ONE in said(submissions, "blank")[0]


def test_numbered_lines_stay_in_their_answer(tmp_path):
    sheet = f"student: {ONE}\n1a:\n1: 1.5\n2: 1.42\nlast = 1.41\n2a: 7\n"
    assert texts(read(tmp_path, {"a.txt": sheet})) == {ONE: {"1a": "1: 1.5\n2: 1.42\nlast = 1.41", "2a": "7"}}


def test_sheets_pasted_into_one_file(tmp_path):
    submissions = read(tmp_path, {"a.txt": f"student: {ONE}\n1a: 1\n\nstudent: {TWO}\n1a: 2\n"})
    assert texts(submissions) == {ONE: {"1a": "1"}, TWO: {"1a": "2"}}


def test_the_entry_workbook_is_text_and_its_empty_rows_are_absentees(tmp_path):
    path = tmp_path / "entry.xlsx"
    write_entry_workbook(path, STUDENTS, LABELS)
    table = read_table(path, {"student": ()})
    assert table.header == ["student", "name", "1a", "1b", "2a"]
    assert [row["student"] for row in table.rows] == [ONE, TWO, THREE]
    with zipfile.ZipFile(path) as archive:
        styles = ElementTree.fromstring(archive.read("xl/styles.xml")).find("{*}cellXfs")
        cell = ElementTree.fromstring(archive.read("xl/worksheets/sheet1.xml")).find(".//{*}c[@r='E4']")
    assert styles[int(cell.get("s"))].get("numFmtId") == "49"  # the standard's number for text
    assert read(tmp_path, {"e.xlsx": path.read_bytes()}).absent == [ONE, TWO, THREE]


def test_a_dash_records_a_script_with_nothing_on_it(tmp_path):
    assert texts(read(tmp_path, {"w.csv": f"student,1a,1b\n{ONE},-,\n{TWO},,\n"})) == {ONE: {}}


def test_damage_reaches_the_answer(tmp_path):
    wide = f"student,1a,1b,2a\n{ONE},02-Jan,#NAME?,1/2\n{TWO},0,5,1,2\n"
    answers = read(tmp_path, {"w.csv": wide}).answers
    assert [answer.damage for answer in answers[ONE].values()] == [cells.DATE, cells.ERROR, None]
    assert {answer.damage for answer in answers[TWO].values()} == {cells.SHIFTED}


def test_json_numbers_keep_their_digits(tmp_path):
    record = f'{{"student": "{ONE}", "1a": 1.50, "1b": 0.1234567890123456789012, "2a": null}}'
    assert texts(read(tmp_path, {"a": record})) == {ONE: {"1a": "1.50", "1b": "0.1234567890123456789012"}}


def test_cloze_semicolons_and_blanks(tmp_path):
    report = f"{QUIZ}Response 1,Response 2\n{ATTEMPT}part 1: ; part 2: [1; 2],-\nOverall average,,,,,,,5,,\n"
    submissions = read(tmp_path, {"r.csv": report})
    assert texts(submissions) == {TWO: {"1b": "[1; 2]"}}
    assert not said(submissions, "unknown student")


def test_a_quiz_that_does_not_fit_the_exam_is_not_guessed(tmp_path):
    submissions = read(tmp_path, {"r.csv": f"{QUIZ}Response 1\n{ATTEMPT}4\n"})
    assert not submissions.answers
    assert "1 responses" in said(submissions, "unreadable file")[0]
    unsplit = read(tmp_path, {"r.csv": f"{QUIZ}Response 1,Response 2\n{ATTEMPT}4,5\n"}).answers[TWO]
    assert [bool(answer.damage) for answer in unsplit.values()] == [True, True, False]
