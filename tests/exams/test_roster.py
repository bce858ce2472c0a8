import pytest

from numexam.errors import InputError
from numexam.exams.roster import Student, read_roster
from tests.exams.tables.files import saved, xlsx

MOODLE = """\ufeff"First name","Last name","ID number","Email address",Groups
Stüdént,01,7000001,s01@example.org,"Lab 1, Lab 2"
Student,02,0000002,s02@example.org,
"""
CANVAS = f"""Student,ID,SIS User ID,SIS Login ID,Section,Quiz (77),Final Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"01, Stüdént",11,7000001,s01,Lab 1,,0.00
"02, Student",12,0000002,s02,Lab 1,,0.00
"Student, Test",19,,{"ab" * 20},Lab 1,,0.00
"""
BLACKBOARD = """"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"Availability"
"01"\t"Stüdént"\t"s01"\t"7000001"\t"2030-02-01 10:00:00"\t"Yes"
"02"\t"Student"\t"s02"\t"0000002"\t""\t"Yes"
"Preview"\t"Staff"\t"staff_previewuser"\t""\t""\t"Yes"
""".encode("utf-16")


@pytest.fixture
def read(tmp_path):
    return lambda content: read_roster(saved(tmp_path, "roster.xls", content))


@pytest.mark.parametrize(
    "content",
    [
        MOODLE,
        CANVAS,
        BLACKBOARD,
        CANVAS.replace("Student,ID", "LastName,FirstName,ID")
        .replace('"', "")
        .replace("\n,", "\n,,")
        .replace("Possible,", "Possible,,"),
        "student,name\n7000001,Stüdént 01\n0000002,Student 02\n",
        "Student,Student No.\nStüdént 01,7000001\nStudent 02,'0000002\n",
        "ID,Matrikelnummer,Vorname,Name\n1,7000001,Stüdént,01\n2,0000002,Student,02\n",
        "Nom;Prénom;N° étudiant\n01;Stüdént;7000001\n02;Student;0000002\n".encode("cp1252"),
        "id,name,role\n7000001,Stüdént 01,Student\n5,Staff 01,Teacher\n0000002,Student 02,Student\n",
        xlsx([["Class list"], ["Full name", "ID"], ["Stüdént\xa0 01", 7000001], ["Student 02", "0000002"]]),
    ],
    ids=range(10),
)
def test_every_roster_gives_the_same_class(read, content):
    assert [(s.id, s.name) for s in read(content).students] == [
        ("7000001", "Stüdént 01"),
        ("0000002", "Student 02"),
    ]


def test_other_ids_are_kept(read):
    assert read(MOODLE).students[0].email == "s01@example.org"
    assert read(CANVAS).students[0].other_ids == {"canvas": "11", "username": "s01"}
    assert read(BLACKBOARD).students[0].other_ids == {"username": "s01"}


def test_whoever_is_left_out_is_listed(read):
    assert "test student" in read(CANVAS).notices[0].text
    assert "preview user" in read(BLACKBOARD).notices[0].text


@pytest.mark.parametrize(
    ("content", "student_id"),
    [
        ("First name,Surname,Email address\nStudent,01,s01@example.org", "s01@example.org"),
        ("First name,Last name,ID number,Email address\nStudent,01,,s01@example.org", "s01@example.org"),
        ('Student,ID,Section\n    Points Possible,,\n"01, Student",11,A', "11"),
        ("name\nStudent 01", "Student 01"),
    ],
)
def test_another_id_stands_in_for_a_missing_number(read, content, student_id):
    (student,) = read(content).students
    assert (student.id, student.number) == (student_id, "")


@pytest.mark.parametrize("name", ["01, Student", "A_B & C% #1 $x$ \\par", "=1+1"])
def test_a_name_stays_as_typed(read, name):
    assert read(f"student,name\ns1,{name}\n").students == (Student("s1", name),)


@pytest.mark.parametrize("student_id", ["total", "count", "#1", "1-2", "may-1", "1e5"])
def test_an_odd_id_is_still_a_student(read, student_id):
    assert read(f"student,name\n{student_id},Student 01\n").students[0].id == student_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("student,name\n", "no students"),
        ("student,name\n1,A\n1,B\n", "line 3.*duplicate.*line 2"),
        ("student,name\nab,A\nAB,B\n", "only in case"),
        ("student,name\n1,A\n,B\n", "line 3: 'B' has no student id"),
        ("student,name\n1.23457E+11,A\n", "damaged"),
        ("name,student\n01, Student,1\n", "more cells"),
        ("code,name\n1,A\n", "If it is 'code'"),
        ("1,A\n2,B\n", "no header"),
    ],
)
def test_a_bad_roster_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_repeated_row_counts_once(read):
    roster = read("student,name,section\n1,A,x\n1,A,y\n")
    assert (len(roster.students), roster.notices[0].kind) == (1, "duplicate")


def test_lost_zeros_are_reported_and_not_guessed(read):
    roster = read("student\n7000001\n7000002\n3\n")
    assert roster.students[2].id == "3"
    assert "leading zeros" in roster.notices[0].text
