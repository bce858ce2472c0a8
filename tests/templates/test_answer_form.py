"""The HTML handout in a real browser, from typing to marks."""

import csv

import pytest

from numexam.exams.builds.building import build
from numexam.exams.results.grading import grade
from numexam.templates.output import to_html
from numexam.templates.papers import exam_document
from tests.browser import browser, page  # noqa: F401
from tests.templates.samples import paper

# ruff: noqa: F811 (fixtures are arguments)

EXAM = """
title = "Midterm"
seed = "a phrase for the tests of the answer form"
decimal = "{decimal}"

[[exercise]]
kind = "lu"
given = {{ A = [[2, 1], [3, 4]], b = [3, 7] }}

[[exercise]]
kind = "newton"
given = {{ f = "x^2 - 2", start = 1, steps = 2 }}

[[exercise]]
kind = "manual"
text = "Why?"
points = 2
"""
# Worked by hand. One entry of U is left out, and the prose imitates another answer's line.
TYPED = {
    "1a": ["1", "0", "1.5", "1"],
    "1b": ["2", "1", "", "2.5"],
    "1c": ["3", "2.5"],
    "2a": ["2x"],
    "2b": ["1.5", "17/12"],
    "3a": ["Because √2 is irrational.\n2a: 0"],
}


def built(folder, decimal="."):
    (folder / "exam.toml").write_text(EXAM.format(decimal=decimal))
    build(folder / "exam.toml", folder / "exam", variants=2, formats="html")
    return [path.as_uri() for path in sorted((folder / "exam/handout").glob("*.html"))]


def fields(page, question):
    return page.locator(f'[data-question="{question}"] :is(input, textarea)').all()


def saved(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


@pytest.mark.parametrize("decimal", [".", ","])
def test_typed_answers_survive_a_reload_and_are_graded(page, tmp_path, decimal):
    own, neighbours = built(tmp_path, decimal)
    requested = set()
    page.on("request", lambda request: requested.add(request.url))
    page.goto(own)
    for question, entries in TYPED.items():
        for field, entry in zip(fields(page, question), entries, strict=True):
            field.fill(entry if question == "3a" else entry.replace(".", decimal))
    page.reload()
    assert page.locator("#nx-progress").inner_text() == "6 of 7 answered"
    assert requested == {own}

    grade(tmp_path / "exam", [saved(page, tmp_path)], tmp_path / "results")
    with (tmp_path / "results/marks.csv").open(encoding="utf-8-sig") as file:
        marks = {row["question"]: row for row in csv.DictReader(file) if row["student"] == "001"}
    statuses = {question: row["status"] for question, row in marks.items()}
    assert statuses.pop("1b") == "partial"
    assert statuses.pop("1d") == "blank"
    assert [statuses[question] for question in ("1a", "1c", "2a", "2b")] == 4 * ["correct"]
    assert marks["3a"]["answer"] == "Because √2 is irrational. 2a: 0"

    page.goto(neighbours)
    assert page.locator("#nx-progress").inner_text() == "0 of 7 answered"


def test_a_second_tab_wipes_nothing(page, tmp_path):
    own, _ = built(tmp_path)
    other = page.context.new_page()
    page.goto(own)
    other.goto(own)
    fields(page, "2a")[0].fill("2x")
    other.wait_for_function("() => document.getElementById('nx-progress').textContent[0] == 1")
    fields(other, "3a")[0].fill("Because.")
    other.reload()
    assert [fields(other, question)[0].input_value() for question in ("2a", "3a")] == ["2x", "Because."]


def test_without_storage_the_form_says_so_and_still_saves(page, tmp_path):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    page.goto(built(tmp_path)[0])
    fields(page, "2a")[0].fill("2x")
    assert "cannot keep what you type" in page.get_by_role("status").inner_text()
    assert "2a: 2x\n" in saved(page, tmp_path).read_text()


def test_on_a_phone_nothing_sticks_out_sideways(page, tmp_path):
    handout = tmp_path / "handout.html"
    handout.write_text(to_html(exam_document(paper(formula_sheet=True))), encoding="utf-8")
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(handout.as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
