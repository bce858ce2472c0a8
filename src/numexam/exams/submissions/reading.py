"""From the paths on the command line to the class's answers."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from numexam.exams.directory import Directory
from numexam.exams.students import Student
from numexam.exams.submissions.labels import Labels
from numexam.exams.submissions.model import Answer, Submissions
from numexam.exams.tables import read_table


def read_submissions(
    paths: Iterable[Path | str], students: Sequence[Student], labels: Labels, exam_id: str
) -> Submissions:
    directory = Directory(students)
    answers: dict[str, dict[str, Answer]] = {}
    for path in paths:
        table = read_table(path, {"student": (), "question": (), "answer": ()})
        for row in table.rows:
            if student := directory.find(row["student"]):
                answer = Answer(row["answer"], table.place(row), row.damage("answer"))
                answers.setdefault(student.id, {})[row["question"]] = answer
    return Submissions(answers, [], [student.id for student in students if student.id not in answers])
