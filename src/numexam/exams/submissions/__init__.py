"""What the students handed in, from any mix of tables, answer sheets, JSON, folders and ZIPs."""

from numexam.exams.notices import Notice, NoticeKind
from numexam.exams.submissions.blanks import answer_sheet, write_entry_workbook
from numexam.exams.submissions.labels import Labels, find_label
from numexam.exams.submissions.model import Answer, Submissions
from numexam.exams.submissions.reading import read_submissions

__all__ = [
    "Answer",
    "Labels",
    "Notice",
    "NoticeKind",
    "Submissions",
    "answer_sheet",
    "find_label",
    "read_submissions",
    "write_entry_workbook",
]
