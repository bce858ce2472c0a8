"""The feedback and the report."""

import html
import json
import re
from statistics import correlation

import pytest

import numexam
from numexam.exams.results.grading import grade
from numexam.exams.results.statistics import question_statistics
from tests.exams.term import DRAWN, HEAD, LU, MANUAL, NEWTON, RIGHT, needs_poppler, needs_tex, pdf_text

MARKUP = r'<script>alert(1)</script> \input{x} #panic("x") $ % &'
SCRIPT = RIGHT | {"1c": "[3, 6]", "1d": "[0.5, 2]", "2a": MARKUP, "3a": "To be safe."}


def page_text(path):
    source = re.sub(r"<style>.*?</style>", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", source)).split())


@pytest.mark.parametrize(
    ("suffix", "engine"),
    [
        ("html", "auto"),
        pytest.param("pdf", "typst", marks=needs_poppler),
        pytest.param("pdf", "latex", marks=[needs_poppler, needs_tex]),
    ],
)
def test_feedback_has_the_answer_the_verdict_and_the_solution(term, suffix, engine):
    term.build(LU + NEWTON + MANUAL)
    overrides = term.write("o.csv", "student,question,points,comment\ns1,3a,0.5,Safe from what?")
    term.grade({"s1": SCRIPT}, feedback=suffix, engine=engine, overrides=overrides)
    (path,) = (term.results / "feedback").iterdir()  # none for absentees
    assert path.name == f"s1.{suffix}"
    text = (page_text if suffix == "html" else pdf_text)(path)
    for shown in (
        MARKUP,
        "[3, 6]",
        "9 of 12",
        "0.5 of 2",
        "Safe from what?",
        "Small multipliers.",
        "Each multiplier",
    ):
        assert shown in text
    assert term.marks["s1", "1c"]["feedback"].split(". ")[-1] in text


@pytest.mark.parametrize("suffix", ["html", "pdf"])
def test_no_character_in_an_answer_stops_the_class(term, suffix):
    term.build(LU + MANUAL)
    odd = {"1a": "\ud800", "1b": "a\x00\x1b[2J\u202e", "1c": "😀 学", "1d": "9" * 30_000, "2a": "\ud800 x"}
    term.write("answers.csv", json.dumps({"s1": odd, "s2": {"1a": RIGHT["1a"]}}))
    graded = term.grade(feedback=suffix, overrides=term.overrides("s1,2a,1"))
    assert [sheet.total for sheet in graded.sheets] == [1, 2, None]
    assert len(list((term.results / "feedback").iterdir())) == 2


def test_the_report_stands_alone_and_keeps_text_as_text(term):
    term.build(head=HEAD.replace('"Midterm"', f"'{MARKUP}'") + "[scale]\nbands = { A = 80, C = 50, F = 0 }\n")
    term.grade({"s1": RIGHT, "s2": {"2a": "2x"}, "<img src=x>": RIGHT})
    source = (term.results / "report.html").read_text(encoding="utf-8")
    assert not re.search(r"<(script|img|link)|https?:", source)
    text = page_text(term.results / "report.html")
    for shown in (
        MARKUP,
        "<img src=x>",
        "Handed in 2 of 3",
        "Mean 5.5",
        "Lowest 1 Highest 10",
        "F C A grade",
    ):
        assert shown in text


def test_difficulty_and_discrimination(term):
    earned = [("1a", "1b", "2a"), ("1a", "1b"), ("1a", "2a"), ("1b",), ("2a",)]
    scripts = {f"s{n}": {label: RIGHT[label] for label in labels} for n, labels in enumerate(earned)}
    term.build(students=dict.fromkeys([*scripts, "absent"], ""))
    first, *_, last = question_statistics(term.grade(scripts))
    assert first.mean_share == pytest.approx(3 / 5)
    assert first.discrimination == pytest.approx(correlation([2, 2, 2, 0, 0], [3, 2, 1, 2, 1]))
    assert (last.mean_share, last.discrimination) == (0, None)


def test_the_report_counts_named_mistakes(term):
    exercise = numexam.solve("lu", {"A": [[2, 1], [4, 5]], "b": [3, 9]})
    mistake = exercise.mistakes[0]
    answers = dict(zip(RIGHT, map(mistake.answers.get, exercise.answers), strict=False))
    term.build(LU)
    term.grade({"s1": answers, "s2": answers, "s3": {"1a": RIGHT["1a"]}})
    assert f"2 1. LU factorisation {mistake.id} {mistake.feedback}" in page_text(term.results / "report.html")


def test_the_report_names_who_gave_another_students_key(term):
    term.build(DRAWN)
    term.grade(term.keys | {"s3": term.keys["s1"]})
    matches = page_text(term.results / "report.html").partition("Gave the key of Answers ")[2]
    assert matches.startswith("s3 Student 03 s1 Student 01 1a:")
    assert "s2" not in matches
    grade(term.exam, term.exam / "private/answers.csv", term.results)
    assert "Gave the key of" not in page_text(term.results / "report.html")
