import csv
import zipfile
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numexam.exams.tables import Sheet, decimal_text, read_table, write_csv, write_workbook
from numexam.exams.tables.cells import guard, unguard

HEADER = ["student", "answer"]
TEXTS = [
    *("=1+1", "+x", "-x+1", "@SUM(A1)", "-0.5", "-", "'", "'-3", "''=x", "'abc", "'1/2", '="7"', "{=1+1}"),
    *("0000003", "1.50", 'say "a"', "a,b;c\td", "[1 2\n3 4]", "学生", "<r><t>x</t></r>", "_x0041_"),
    "https://example.org",
]
ROWS = [[str(number), text] for number, text in enumerate(TEXTS)]


def read_back(path):
    return [list(row.cells) for row in read_table(path, dict.fromkeys(HEADER, ())).rows]


def test_csv_reads_back_unchanged_and_holds_no_formula(tmp_path):
    write_csv(tmp_path / "t.csv", HEADER, ROWS)
    assert read_back(tmp_path / "t.csv") == ROWS
    with (tmp_path / "t.csv").open(encoding="utf-8", newline="") as file:
        raw = list(csv.DictReader(file))
    assert list(raw[0]) == HEADER
    assert [row["answer"] for row in raw if row["answer"][0] in "=+-@"] == ["-0.5"]


def test_workbook_reads_back_unchanged_and_holds_no_formula(tmp_path):
    write_workbook(tmp_path / "t.xlsx", [Sheet("Marks", HEADER, [*ROWS, ["n", Fraction(7, 2)]])])
    assert read_back(tmp_path / "t.xlsx") == [*ROWS, ["n", "3.5"]]
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        xml = archive.read("xl/worksheets/sheet1.xml").decode()
    assert "<f" not in xml
    assert "hyperlink" not in xml
    assert "<v>3.5</v>" in xml


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.text("'=+-@\" \t1x.", max_size=6).map(str.strip))
def test_unguard_undoes_guard(text):
    assert unguard(guard(text)) == text


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (Fraction(2, 3), "0.6667"),
        (100, "100"),
        (0, "0"),
        (Fraction(-1, 10**6), "0"),
        (Fraction(-5, 2), "-2.5"),
    ],
)
def test_decimal_text(number, text):
    assert decimal_text(number) == text
