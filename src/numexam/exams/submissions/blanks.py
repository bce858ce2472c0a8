"""The blank forms that answers are typed into."""

from collections.abc import Sequence
from pathlib import Path

from numexam.exams.students import Student
from numexam.exams.submissions.labels import Labels, all_labels, question_number
from numexam.exams.tables import Sheet, write_workbook
from numexam.messages import Message, word


def answer_sheet(student: Student, labels: Sequence[str], exam_id: str, title: str) -> str:
    """The text of one student's blank sheet. `labels` are that student's."""
    about = [" ".join(text.split()) for text in (title, student.name) if text.strip()]
    comments = [*about, "", *word(Message("answer-sheet.instructions")).splitlines()]
    lines = [f"student: {student.id}", f"exam: {exam_id}", "", *(f"# {text}".rstrip() for text in comments)]
    previous = None
    for label in labels:
        if question_number(label) != previous:
            lines.append("")
        previous = question_number(label)
        lines.append(f"{label}: ")
    return "\n".join(lines) + "\n"


def write_entry_workbook(path: Path, students: Sequence[Student], labels: Labels) -> None:
    """A row a student and a column a question, formatted as text, for typing in answers from paper."""
    header = ["student", "name", *all_labels(labels)]
    rows = [[student.id, student.name] for student in students]
    sheet = Sheet("Answers", header, rows, frozen_columns=2, text_columns=range(len(header)), min_width=16)
    write_workbook(path, [sheet])
