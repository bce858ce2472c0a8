"""What exams, keys and feedback say, before any engine sets them."""

from fractions import Fraction

import pytest

from numexam.templates.document import AnswerBox, Item, Note, Paragraph, Result, plain_text
from numexam.templates.feedback import mark
from numexam.templates.papers import Answered, exam_document, feedback_document, key_document
from numexam.templates.writers.page import flow, result_formula
from tests.templates.samples import LU, own, paper


def every(kind, blocks):
    for block in blocks:
        if isinstance(block, kind):
            yield block
        if isinstance(block, Item | Note):
            yield from every(kind, block.blocks)


def sentences(document):
    return [plain_text(paragraph.inlines) for paragraph in every(Paragraph, document.blocks)]


@pytest.mark.parametrize(("size", "grid"), [(2, (2, 2)), (13, None)])
def test_a_matrix_gets_a_grid_if_a_page_can_hold_one(size, grid):
    matrix = [[1 + size * (i == j) for j in range(size)] for i in range(size)]
    exam = exam_document(paper(own(1, "lu", {"A": matrix, "b": [1] * size})))
    assert next(every(AnswerBox, exam.blocks)).grid == grid


def test_a_box_does_not_tell_whether_there_is_a_solution():
    # A line has one slope, so two different ones admit none.
    unique, none = [[0, 0, 1], [1, 1, 2]], [[0, 1, 1], [1, 1, 2]]
    tasks = [own(1, "hermite-gaps", {"conditions": conditions}) for conditions in (unique, none)]
    assert tasks[1].exercise.answers["polynomial"] == "none"
    assert len({list(every(AnswerBox, exam_document(paper(task)).blocks))[-1].size for task in tasks}) == 1


def test_a_question_stays_with_its_box_and_in_a_key_with_its_working():
    exam = flow(exam_document(paper(own(1, "lu", LU))).blocks)
    first_question = next(i for i, placed in enumerate(exam) if placed.label)
    assert all(placed.stays != isinstance(placed.block, AnswerBox) for placed in exam[first_question - 2 :])
    assert all(placed.stays for placed in flow(key_document(paper()).blocks) if placed.label)


def test_a_list_of_formulas_is_boxed_one_equation_a_row():
    key = key_document(paper(own(1, "lagrange", {"points": [[0, 2], [1, 5]]})))
    assert next(every(Result, key.blocks)).latex.replace(" ", "") in (
        r"L_0&=-x+1\\L_1&=x",
        r"L_{0}&=-x+1\\L_{1}&=x",
    )


def test_a_triangular_table_is_boxed_a_row_a_line():
    key = key_document(paper(own(1, "divided-differences", {"points": [[0, 1], [1, 1], [3, 7]]})))
    assert r"0,\;3\\1" in next(every(Result, key.blocks)).latex.replace(" ", "")


def test_feedback_gives_each_answer_its_verdict():
    task = own(1, "lu", LU)
    # The multiplier is 4/2 = 2, so U = [[2, 1], [0, 3]]; y = (3, 3) and x = (1, 1).
    typed = {"L": "[[1, 0], [-2, 1]]", "U": "[[2, 1], [0, 3]]", "x": "1 +"}
    marks = mark(task.exercise, typed).parts
    answered = Answered(
        answers={task.labels[part]: text for part, text in typed.items()},
        marks={label: marks[part] for part, label in task.labels.items()},
        total=Fraction(2),
    )
    sheet = feedback_document(paper(task), answered)
    assert [note.tone for note in every(Note, sheet.blocks)] == ["bad", "good", "bad", "waiting"]
    said = "\n".join(sentences(sheet))
    assert "Your answer: [[1, 0], [-2, 1]]\nNot correct: 0 of 2 points." in said
    assert "opposite sign" in said
    assert "Not answered: 0 of 2 points." in said
    assert "Still waiting for a person to mark: 1d." in said


def boxed(kind, given):
    results = every(Result, key_document(paper(own(1, kind, given))).blocks)
    return [result_formula(result).replace(" ", "") for result in results]


def test_a_rounded_key_is_not_boxed_as_equal():
    # One trapezoid on [0, 1] gives (1 + e)/2 for exp(x), and 1/2 for x^2.
    trapezoid = {"interval": [0, 1], "rule": "trapezoid", "n": 1}
    assert boxed("quadrature", {"f": "exp(x)", **trapezoid})[-1].endswith(r"\approx1.8591")
    assert boxed("quadrature", {"f": "x^2", **trapezoid})[-1].endswith(r"=\frac{1}{2}")


def test_decimals_are_not_boxed_twice():
    # Each step multiplies by 1.11.
    (values,) = boxed("euler", {"f": "y", "x0": 0, "y0": 1.5, "h": 0.11, "steps": 3})
    assert values.endswith(r":}\;(1.665,\;1.84815,\;2.0514)")


def test_a_negative_number_is_converted_in_full():
    key = key_document(paper(own(1, "base-conversion", {"value": -77.40625})))
    assert any("= 77.40625" in sentence for sentence in sentences(key))
