"""What the PDFs of both engines show."""

import re
from fractions import Fraction
from io import BytesIO

import pikepdf
import pytest

from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind, kind_ids
from numexam.templates.document import Document, PageBreak, Paragraph, Text
from numexam.templates.feedback import mark
from numexam.templates.papers import (
    Answered,
    Task,
    exam_document,
    feedback_document,
    instructor_blocks,
    key_document,
)
from tests.templates.pages import ENGINES, needs_poppler, page_texts, pages_with_ink_in_margins, set_strictly
from tests.templates.samples import AWKWARD, LU, own, paper, prose

pytestmark = [needs_poppler, pytest.mark.parametrize("engine", ENGINES)]


@pytest.fixture(scope="module")
def every_kind():
    exercises = (draw(find_kind(kind), "pages", "hard") for kind in kind_ids())
    whole = paper(*(Task.of(*each) for each in enumerate(exercises, 1)), formula_sheet=True, paper="letter")
    return {"exam": exam_document(whole), "key": key_document(whole)}


@pytest.mark.parametrize("which", ["exam", "key"])
def test_every_kind_fits_the_page_and_strands_no_heading(engine, which, every_kind):
    pdf = set_strictly(engine, every_kind[which])
    assert pages_with_ink_in_margins(pdf) == []
    pages = page_texts(pdf)
    assert len(re.findall(r"Exercise \d+\. ", " ".join(pages))) == len(kind_ids())
    stranded = re.compile(r"(\d points?( · about \d+ min)?|Formula sheet) Midterm( – solutions)? Page \d+ of")
    assert [number for number, page in enumerate(pages, 1) if stranded.search(page)] == []


def test_every_page_of_65_exercises_bears_name_variant_and_number(engine):
    pdf = set_strictly(engine, exam_document(paper(*map(prose, range(1, 66)), student_name=AWKWARD)))
    pages = page_texts(pdf)
    assert len(pages) > 10
    for number, page in enumerate(pages, 1):
        assert page.startswith(f"{AWKWARD} · s01 Variant K7")
        assert page.endswith(f"Midterm Page {number} of {len(pages)}")
    strips = re.findall(r"Exercise ([\d ]+)(?:Total )?Points", pages[0])
    assert " ".join(strips).split() == [str(number) for number in range(1, 66)]
    assert " 2 130 Score" in pages[0]
    assert pages_with_ink_in_margins(pdf) == []


def test_a_very_long_paper_still_counts_its_pages(engine):
    blocks = tuple(block for n in range(45) for block in (Paragraph((Text(f"Sheet {n + 1}."),)), PageBreak()))
    pdf = set_strictly(engine, Document("Long", blocks, "Student 01"))
    assert page_texts(pdf) == [f"Student 01 Sheet {n}. Long Page {n} of 45" for n in range(1, 46)]
    assert pages_with_ink_in_margins(pdf) == []


def test_titles_answers_and_comments_print_as_typed(engine):
    task = own(1, "lu", LU)
    marks = mark(task.exercise, {"L": AWKWARD, "U": "[[2, 1], [0, 3]]"}).parts
    answered = Answered(
        answers={"1a": AWKWARD, "1b": "[[2, 1], [0, 3]]", "2a": "w" * 3000},
        marks={task.labels[part]: marks[part] for part in task.labels},
        total=Fraction(5, 2),
        comments={"1b": AWKWARD},
    )
    sheet = paper(task, prose(2), title=AWKWARD, course=AWKWARD, student_name="N" * 150, decimal=",")
    pdf = set_strictly(engine, feedback_document(sheet, answered))
    text = " ".join(page_texts(pdf))
    for shown in (f"{AWKWARD} {AWKWARD} – feedback", f"Your answer: {AWKWARD}", f"comment: {AWKWARD}"):
        assert shown.replace(" ", "") in text.replace(" ", "")
    assert "Total: 2,5 of" in text
    assert "mark: 1a, 2a." in text
    assert text.count("w") >= 3000
    assert pages_with_ink_in_margins(pdf) == []


def dominant(size):
    return [[(3 * i + 5 * j) % 7 - 3 + 40 * (i == j) for j in range(size)] for i in range(size)]


LARGE = {
    "20 by 20": ("lu", {"A": dominant(20), "b": list(range(20))}),
    "60 digits": (
        "lu",
        {"A": [[7**70 + entry for entry in row] for row in dominant(3)], "b": [3**125, 1, 2]},
    ),
    "50 nodes": ("divided-differences", {"points": [[x, x**3] for x in range(50)]}),
    "1,000 steps": (
        "runge-kutta",
        {"f": "x", "x0": 0, "y0": 1, "h": 0.001, "steps": 1000, "tableau": "heun"},
    ),
}


@pytest.fixture(scope="module")
def large_problems():
    whole = paper(*(own(number, *problem) for number, problem in enumerate(LARGE.values(), 1)))
    return exam_document(whole), key_document(whole)


def test_large_own_problems_stay_on_the_page(engine, large_problems):
    for document in large_problems:
        assert pages_with_ink_in_margins(set_strictly(engine, document)) == []


def test_what_is_too_wide_is_cut_and_stays_legible(engine):
    terms = " + ".join(f"{n} x" for n in range(100, 160))
    row = "| name | " + " | ".join(map(str, range(5000, 5060))) + " |\n"
    source = rf"${terms}$ $$\frac{{{terms}}}{{7}} = \sqrt{{{terms}}}$$" + "\n\n" + 2 * row
    pdf = set_strictly(engine, Document("Wide", instructor_blocks(source)))
    text = " ".join(page_texts(pdf))
    assert re.findall(r"\b1\d\d(?!\d)", text) == 3 * [str(n) for n in range(100, 160)]
    assert sorted(re.findall(r"50\d\d", text)) == sorted(2 * [str(n) for n in range(5000, 5060)])
    assert text.count("name") >= 8  # before both rows of each strip
    assert pages_with_ink_in_margins(pdf) == []


@pytest.mark.parametrize(("size", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_a_handout_has_its_paper_size_and_tells_no_secret(engine, size, points):
    handout = exam_document(paper(prose(1, solution="Hidden"), paper=size, exam_id="c0ffee"))
    with pikepdf.open(BytesIO(set_strictly(engine, handout))) as pdf:
        assert tuple(round(side) for side in pdf.pages[0].mediabox)[2:] == points
        streams = b"".join(each.read_bytes() for each in pdf.objects if isinstance(each, pikepdf.Stream))
        held = streams + b"".join(
            each.unparse(resolved=True) for each in pdf.objects if isinstance(each, pikepdf.Dictionary)
        )
        assert not pdf.attachments
    assert b"Hidden" not in held
    assert b"c0ffee" not in held
