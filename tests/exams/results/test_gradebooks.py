import csv
from fractions import Fraction

import pytest

from numexam.errors import InputError
from numexam.exams.results.gradebooks import gradebook_name, write_gradebook
from numexam.exams.roster import Student

ONE = Student("007", "Student 01", "s1@example.org", {"canvas": "11", "username": "s1"}, "Student", "01", "A")
TWO = Student("008", "=Student 02")
BY_EMAIL = Student("s3@example.org", "Student 03", "s3@example.org")


@pytest.fixture
def write(tmp_path):
    def written(platform, *totals, title="Midterm"):
        path = tmp_path / gradebook_name(platform)
        notices = write_gradebook(platform, path, title, Fraction(20), totals)
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file)), " ".join(notices)

    return written


def test_moodle_has_no_blank_identifier_and_no_zero_for_an_absentee(write):
    rows, notices = write("moodle", (ONE, Fraction(35, 3)), (TWO, None))
    assert rows == [
        ["ID number", "Full name", "Midterm"],
        ["007", "Student 01", "11.6667"],
        ["008", "'=Student 02", ""],
    ]
    assert not notices


def test_moodle_falls_back_on_email(write):
    rows, _ = write("moodle", (ONE, Fraction(1)), (BY_EMAIL, Fraction(0)))
    assert [row[0] for row in rows] == ["Email address", "s1@example.org", "s3@example.org"]


def test_moodle_names_whom_it_cannot_match(write):
    rows, notices = write("moodle", (TWO, Fraction(1)), (BY_EMAIL, Fraction(2)))
    assert len(rows) == 2
    assert "s3@example.org" in notices


def test_canvas_never_has_the_university_number_as_its_id(write):
    rows, notices = write("canvas", (ONE, Fraction(25, 2)), (TWO, None))
    assert rows == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Midterm"],
        ["    Points Possible", "", "", "", "", "20"],
        ["01, Student", "11", "007", "s1", "A", "12.5"],
        ["'=Student 02", "", "008", "", "", ""],
    ]
    assert "Canvas ID" in notices


def test_canvas_gets_no_title_that_it_would_drop(write):
    rows, notices = write("canvas", (ONE, None), title="Methods: Final Score")
    assert rows[0][-1] == "Methods: Final-Score"
    assert "drops" in notices


def test_blackboard_goes_by_username(write):
    rows, notices = write("blackboard", (ONE, Fraction(3)), (TWO, None))
    assert rows[:2] == [
        ["Last Name", "First Name", "Username", "Student ID", "Midterm [Total Pts: 20]"],
        ["01", "Student", "s1", "007", "3"],
    ]
    assert "'008'" in notices


def test_blackboard_keeps_a_column_number(write):
    assert write("blackboard", title="Quiz |123")[0][0][-1] == "Quiz |123"


def test_an_unknown_platform():
    with pytest.raises(InputError, match="Did you mean 'moodle'"):
        gradebook_name("modle")
