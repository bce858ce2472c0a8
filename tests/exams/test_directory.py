import pytest

from numexam.exams.roster import Directory, Student

DIRECTORY = Directory(
    [
        Student("0000003", "Stüdént O'Three", "s3@example.org", {"canvas": "7000001", "username": "login3"}),
        Student("7000001", "Student Twin", other_ids={"canvas": "11"}),
        Student("04", "Student Twin"),
        Student("004", "Student Four"),
        Student("AB12"),
    ]
)


@pytest.mark.parametrize(
    "text",
    ["0000003", "3", "03", "3.0", " S3@Example.org", "login3", "s3", "o’three, stüdént", "Student OThree"],
)
def test_a_student_is_found_by_anything_that_is_theirs_alone(text):
    assert DIRECTORY.find(text).id == "0000003"


@pytest.mark.parametrize(
    ("text", "student_id"),
    [
        ("7000001", "7000001"),
        ("7,000,001", "7000001"),
        ("11", "7000001"),
        ("04", "04"),
        ("ab12\u200b", "AB12"),
    ],
)
def test_the_id_comes_first(text, student_id):
    assert DIRECTORY.find(text).id == student_id


@pytest.mark.parametrize("text", ["4", "Student Twin", "Student", "", "30", "s3@example.com"])
def test_nobody_is_guessed(text):
    assert DIRECTORY.find(text) is None
