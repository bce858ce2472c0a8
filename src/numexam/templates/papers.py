"""Exams, keys and feedback as neutral documents, and the pieces that they are made of."""

from numexam.templates.layouts.exam import answer_box, exam_document
from numexam.templates.layouts.key import key_document
from numexam.templates.layouts.marked import feedback_document
from numexam.templates.layouts.paper import Answered, Paper, Task
from numexam.templates.layouts.pieces import Step, ask_blocks, label_inlines, solution_steps, statement_blocks
from numexam.templates.markup import instructor_blocks

__all__ = [
    "Answered",
    "Paper",
    "Step",
    "Task",
    "answer_box",
    "ask_blocks",
    "exam_document",
    "feedback_document",
    "instructor_blocks",
    "key_document",
    "label_inlines",
    "solution_steps",
    "statement_blocks",
]
