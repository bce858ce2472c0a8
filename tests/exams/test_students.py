import json
import re

import pytest

from numexam.errors import InputError
from numexam.exams.roster import Student, file_stem

UNSAFE = [
    *(
        "../x",
        "..\\x",
        "/x",
        "C:x",
        ".",
        "..",
        ".x",
        "x.",
        "x ",
        "-x",
        "CON",
        "nul.txt",
        "COM1",
        "a/b",
        "a\\b",
    ),
    *("a*b", "a\nb", "a\x00b", "e\u0301", "x" * 300, "x" * 301, "学" * 90, "$(x)", ""),
]


@pytest.mark.parametrize("student_id", ["0000003", "s-1_a", "a.b+c@example.org", "Student 01", "学生", "x"])
def test_an_ordinary_id_is_its_own_file_name(student_id):
    assert file_stem(student_id) == student_id


def test_any_other_id_gets_a_safe_name_of_its_own():
    stems = [file_stem(student_id) for student_id in UNSAFE]
    assert all(re.fullmatch(r"[A-Za-z0-9_]{1,40}~[0-9a-f]{12}", stem) for stem in stems)
    assert len({stem.lower() for stem in [*stems, *map(file_stem, stems)]}) == 2 * len(UNSAFE)


def test_a_student_survives_json():
    student = Student("007", "Student 01", "s@example.org", {"canvas": "11"}, "Student", "01", "Lab 1")
    assert Student.from_json(json.loads(json.dumps(student.to_json()))) == student


@pytest.mark.parametrize("stored", [None, {}, {"id": 7}, {"id": "7", "other_ids": {"canvas": 1}}])
def test_a_damaged_student_is_refused(stored):
    with pytest.raises(InputError, match="damaged"):
        Student.from_json(stored)
