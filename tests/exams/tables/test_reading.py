import datetime as dt

import pytest

from numexam.errors import InputError
from numexam.exams.tables import cells, limits, read_table
from tests.exams.tables.files import ods, saved, xlsx, zipped

COLUMNS = {"student": ["student id"], "answer": ["response"]}
ROWS = [["student", "answer"], ["007", "[1, 2]"], ["8", "-0.5"]]


@pytest.fixture
def read(tmp_path):
    return lambda content: read_table(saved(tmp_path, "table.dat", content), COLUMNS, required=list(COLUMNS))


@pytest.mark.parametrize(
    "content",
    [
        'student,answer\n007,"[1, 2]"\n8,-0.5',
        "student;answer\r\n007;[1, 2]\r\n8;-0.5\r\n",
        "student\tanswer\n007\t[1, 2]\n8\t-0.5\n",
        "sep=|\nstudent|answer\n007|[1, 2]\n8|-0.5\n",
        'Midterm, May; lab 4\nStudent:,all\n\n Student_ID ; RESPONSE \n;\n007 ; "[1, 2]"\n\n8;-0.5;;\n;\n',
        "response,student\n[1, 2],007\n'-0.5,8\n",
        'student,answer\n="007",[1, 2]\nstudent,answer\n8,-0.5\n',
        xlsx([["Midterm"], [], *ROWS[:2], [], [8, -0.5]]),
        xlsx([["Read me first"]], ROWS),
        ods([*ROWS[:2], [8, -0.5]]),
    ],
    ids=range(10),
)
def test_every_form_gives_the_clean_table(read, content):
    assert [[row["student"], row["answer"]] for row in read(content).rows] == ROWS[1:]


def test_rows_know_their_line(read):
    table = read('Title\n\nstudent,answer\n1,"a\nb"\n\n2,c\n')
    assert [(row.line, row["answer"]) for row in table.rows] == [(4, "a\nb"), (7, "c")]
    assert table.place(table.rows[1]).endswith("table.dat, line 7")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("1,2\n3,4\n", "no header.*student, answer"),
        ("student,grade\n1,2\n", "no column 'answer'"),
        ('student,answer\n1,"2\n3,4\n5,"6"\n', "line 2: a quotation mark"),
        ('student,answer\n1,2\n3,"4\n', "line 3: a quotation mark"),
        (xlsx(ROWS)[:900], "damaged"),
        (zipped({"xl/workbook.xml": "<workbook"}), "damaged"),
        (zipped({"xl/workbook.xml": '<?xml version="1.0" encoding="odd"?><workbook/>'}), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "password"),
    ],
    ids=range(9),
)
def test_a_bad_table_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "02-Jan",
        "Mar-04",
        "01. Feb",
        "1/2/2030",
        "2030-03-04",
        "04.03.2030",
        "01/02/30",
        "#NAME?",
        "#¿NOMBRE?",
    ],
)
def test_damage_that_shows_in_csv(read, text):
    assert read(f"student,answer\n1,{text}\n").rows[0].damage("answer")


@pytest.mark.parametrize("text", ["1/2", "3-4", "1/2/3", "2 sec(x)", "1-2-3", "2030", "1e-10", "1.5"])
def test_mathematics_is_not_damage(read, text):
    assert read(f"student,answer\n1,{text}\n").rows[0].damage("answer") is None


def test_a_row_with_too_many_cells_is_flagged(read):
    assert read("answer,student\n0,5,1\n").rows[0].damage("answer") == cells.SHIFTED


def test_damage_in_a_workbook(read):
    def formulas(page):
        page.write_formula("B6", "=-x+1", None, "#NAME?")
        page.write_formula("B7", "=-X1+1", None, 1)
        page.write_formula("B8", "=-1/3", None, -1 / 3)
        page.write_formula("B9", "=SQRT(4)", None, 2)
        page.write_formula("B10", "=SQRT(4)", None, "")

    typed = [[1, dt.date(2030, 1, 2)], [2, 1100110011001100110011], [3, 6.02e23], [4, 1e-7]]
    table = read(xlsx([ROWS[0], *typed], amend=formulas))
    assert [(row["answer"], row.damage("answer")) for row in table.rows] == [
        ("2030-01-02", cells.DATE),
        ("1.1001100110011e+21", cells.ROUNDED),
        ("6.02e+23", None),
        ("1e-07", None),
        ("-x+1", cells.ERROR),
        ("-X1+1", cells.FORMULA),
        ("-1/3", None),
        ("2", None),
        ("SQRT(4)", cells.UNCOMPUTED),
    ]


def test_an_error_cell_in_ods(read):
    cell = (
        '<table:table-cell table:formula="of:=-x+1" office:value-type="string" office:string-value="">'
        "<text:p>#NAME?</text:p></table:table-cell>"
    )
    (row,) = read(ods([ROWS[0], [1, cell]])).rows
    assert (row["answer"], row.damage("answer")) == ("-x+1", cells.ERROR)


def test_a_sheet_that_is_not_read_is_reported(read):
    assert "Sheet2" in read(xlsx(ROWS, ROWS)).notices[0].place


def test_a_stray_cell_far_away_is_refused_before_memory_is_taken(read):
    with pytest.raises(InputError, match="limit of 10,000,000 cells"):
        read(xlsx(ROWS, amend=lambda page: page.write(900_000, 1_900, "x")))
    far = '<table:table-cell table:number-columns-repeated="9999999" office:value="1"/>'
    with pytest.raises(InputError, match="limit of 2,000 columns"):
        read(ods([ROWS[0], [far]]))


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 20, "student,answer\n1,2\n3,4\n"),
        ("ROWS", 2, "student,answer\n1,2\n3,4\n5,6\n"),
        ("CELLS", 5, "student,answer\n1,2\n3,4\n"),
        ("ROWS", 2, xlsx(ROWS)),
        ("WORKBOOK_UNPACKED_BYTES", 1000, xlsx(ROWS)),
    ],
    ids=range(5),
)
def test_limits(read, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        read(content)
