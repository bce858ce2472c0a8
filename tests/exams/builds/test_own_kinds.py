import shutil

import pytest

from numexam.errors import InputError
from numexam.exams.builds.building import build
from tests.exams.term import HEAD, ROOT, said

EXAMPLE = ROOT / "examples/own-kind"
EXERCISE = '[[exercise]]\nkind = "mine/fixed_point.py"\n'


@pytest.fixture
def edit(term):
    shutil.copytree(EXAMPLE, term.home / "mine")

    def replace(old, new):
        source = term.home / "mine/fixed_point.py"
        assert old in source.read_text()
        source.write_text(source.read_text().replace(old, new))

    return replace


def test_the_example_builds_and_is_graded_without_its_source(term, edit):
    build(term.home / "mine/exam.toml", term.exam, variants=2, formats="html")
    assert "Fixed-point iteration" in (term.exam / "handout/001.html").read_text(encoding="utf-8")
    shutil.rmtree(term.home / "mine")
    graded = term.grade(term.keys, feedback="html")
    assert [sheet.total for sheet in graded.sheets] == [graded.max_points] * 2


def test_a_corrected_solver_changes_the_key_and_grading_says_so(term, edit):
    own = EXERCISE + 'given = { g = "x/2 + 1", start = 0, steps = 2, lipschitz = 0.5 }\n'
    edit("* abs(last - before)", "* abs(last + before)")
    term.build(own)
    scripts = {"s1": {"1a": "[1, 1.5]", "1b": "0.5"}, "s2": {"1a": "[1, 1.5]", "1b": "2.5"}}
    assert [sheet.total for sheet in term.grade(scripts).sheets] == [3, 4, None]
    edit("* abs(last + before)", "* abs(last - before)")
    term.build(own)
    graded = term.grade()
    assert [sheet.total for sheet in graded.sheets] == [4, 3, None]
    assert "The key of 1b has changed since the exam was built, for s1, s2." in said(graded)
    assert [change.student for change in graded.changes] == ["s1", "s2"]


def test_a_kind_with_few_variants_is_warned_of(term, edit):
    edit("rng.decimal(0.4, 0.9), rng.decimal(0.1, 3.0)", "rng.decimal(0.9, 0.9), rng.decimal(0.1, 0.1)")
    edit("rng.decimal(-2, 2)", "2")
    notices = said(term.build(EXERCISE))
    assert "Exercise 1 (fixed-point, medium) has only" in notices
    assert "among 3 students" in notices


def test_a_fault_in_the_instructors_code_names_its_line(term, edit):
    edit("return 2 + self.steps", "return 2 + stepz")
    lines = (term.home / "mine/fixed_point.py").read_text().splitlines()
    line = lines.index("        return 2 + stepz") + 1
    with pytest.raises(InputError, match=rf"fixed_point\.py, line {line}: NameError"):
        term.build(EXERCISE)


def test_a_record_cannot_name_code_outside_its_folder(term, edit):
    term.build(EXERCISE)
    record = term.exam / "private/exam.json"
    record.write_text(record.read_text().replace("private/kinds/1/", "../mine/"))
    with pytest.raises(InputError, match="outside private/kinds"):
        term.grade(term.keys)


@pytest.fixture
def uneven(term, edit):
    """Some variants have the part `bound`, and some do not."""
    edit("a if level is Level.HARD else None", "a if 2 * b > 3 else None")
    return lambda drop: term.build(EXERCISE + "points = 6", f"{HEAD}drop = {drop}\n", None, variants=8)


def test_variants_with_different_parts_are_worth_the_same(term, uneven):
    uneven([])
    graded = term.grade(term.keys)
    assert {len(sheet.marks) for sheet in graded.sheets} == {1, 2}
    assert {(sheet.total, sheet.max_points) for sheet in graded.sheets} == {(6, 6)}


def test_dropping_a_part_that_only_some_have_is_warned_of(uneven):
    assert "1b is not the same part in every variant" in said(uneven(["1b"]))
    with pytest.raises(InputError, match="no student has a question '1c'"):
        uneven(["1c"])
