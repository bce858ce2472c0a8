"""A class of three, and an exam of three questions."""

from numexam.exams.roster import Student
from numexam.exams.submissions import read_submissions
from tests.exams.tables.files import saved

STUDENTS = [
    Student("7000001", "Stüdént Oné", "s1@example.org", {"canvas": "11"}),
    Student("0000002", "Student Two", "s2@example.org", {"username": "login2"}),
    Student("7000003", "Student Three", "s3@example.org"),
]
ONE, TWO, THREE = (student.id for student in STUDENTS)
LABELS = {student.id: ["1a", "1b", "2a"] for student in STUDENTS}
EXAM = "c0ffee12"


def read(folder, files):
    """Saves the files, by name, and reads what is at the top of the folder in that order."""
    for name, content in files.items():
        saved(folder, name, content)
    return read_submissions([folder / name.split("/")[0] for name in files], STUDENTS, LABELS, EXAM)


def texts(submissions):
    return {
        student: {label: answer.text for label, answer in answers.items()}
        for student, answers in submissions.answers.items()
    }


def said(submissions, kind):
    return [str(notice) for notice in submissions.notices if notice.kind == kind]
