"""What a released numexam stored opens in every later one. Never edit or rebuild the files in `stored`."""

import json
import shutil
from pathlib import Path

import pytest

from numexam.errors import InputError
from numexam.exams.builds.building import build
from numexam.exams.builds.record import FORMAT_VERSION
from numexam.exams.results.grading import grade
from numexam.exams.students import Student
from tests.exams.term import RIGHT, said

STORED = Path(__file__).with_name("stored")
VERSIONS = range(1, FORMAT_VERSION + 1)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stored_exam_grades_the_same_for_ever(term, version):
    shutil.copytree(STORED / f"format-{version}", term.home, dirs_exist_ok=True)
    graded = term.grade(feedback="html")
    assert (term.results / "grades.csv").read_text() == (term.home / "expected.csv").read_text()
    assert graded.changes == []
    assert [notice.kind for notice in graded.notices] == ["absent"]


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stored_exam_takes_a_late_student(term, version):
    shutil.copytree(STORED / f"format-{version}", term.home, dirs_exist_ok=True)
    before = json.loads((term.exam / "private/exam.json").read_text())
    built = build(term.home / "exam.toml", term.exam, roster=[Student("late")], formats="none")
    after = json.loads((term.exam / "private/exam.json").read_text())
    assert built.added == ["late"]
    assert (after["id"], after["variants"][:-1]) == (before["id"], before["variants"])


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: "", "damaged: it has no format version"),
        (lambda text: text[: len(text) // 2], "damaged: Invalid JSON"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 99'), "newer numexam.*Upgrade"),
        (lambda text: '{"format_version": 1}', "damaged at id"),
        (lambda text: text.replace('"s2"', '"s1"'), "damaged: a student is listed twice"),
        (lambda text: text.replace('"language": "en"', '"language": "xx"'), "no texts in 'xx'"),
        (lambda text: text.replace('"label":"2a"', '"label":"7a"'), "student 's1' are incomplete"),
        (lambda text: text.replace('"step": "1/10"', '"step": "0"'), "damaged"),
    ],
)
def test_a_damaged_or_newer_record_is_refused(term, damage, cause):
    scale = 'title = "Midterm"\nseed = "a"\n[scale]\nlinear = [1, 6]\n'
    term.build(head=scale)
    record = term.exam / "private/exam.json"
    record.write_text(damaged := damage(record.read_text()))
    for command in (lambda: term.grade({"s1": RIGHT}), lambda: term.build(head=scale)):
        with pytest.raises(InputError, match=cause):
            command()
    assert record.read_text() == damaged
    assert not term.results.exists()


def test_givens_that_no_longer_solve_go_to_review(term):
    term.build()
    record = term.exam / "private/exam.json"
    record.write_text(record.read_text().replace('"A":[[2,1],[4,5]]', '"A":[[2,1],[4,2]]'))
    graded = term.grade({"s1": RIGHT})
    assert (graded.sheets[0].total, graded.sheets[0].pending) == (4, 6)
    assert "singular" in said(graded)
    with pytest.raises(InputError, match="Exercise 1 of student 's1' cannot be set"):
        term.grade(feedback="html")


@pytest.mark.parametrize(("text", "cause"), [("{", "damaged"), ('{"format_version": 2}', "newer numexam")])
def test_damaged_or_newer_results_are_not_overwritten(term, text, cause):
    term.build()
    term.write("results/results.json", text)
    with pytest.raises(InputError, match=cause):
        term.grade({"s1": RIGHT})


def test_a_folder_that_is_no_exam_is_refused(term):
    with pytest.raises(InputError, match=r"not a built exam: it has no private/exam\.json"):
        grade(term.home, term.write("answers.csv", ""), term.results)
