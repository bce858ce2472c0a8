import shutil

import pytest

from numexam.errors import InputError
from numexam.exams.tables import Sheet, write_workbook
from tests.exams.term import LU, MANUAL, NEWTON, RIGHT, rows, said, snapshot

EXERCISES = LU + NEWTON + MANUAL
SCRIPT = RIGHT | {"1c": "three, and six?", "3a": "It keeps errors small."}


@pytest.fixture
def term(term):
    term.build(EXERCISES)
    term.grade({"s1": SCRIPT})
    return term


def mark(term, question, student="s1"):
    return term.marks[student, question]["status"], term.marks[student, question]["points"]


def test_the_review_lists_what_needs_a_person(term):
    shown = ("student", "question", "status", "answer", "key", "max", "points")
    review = rows(term.results / "review.csv")
    assert [tuple(map(row.get, shown)) for row in review] == [
        ("s1", "1c", "unreadable", "three, and six?", "[3, 3]", "1", ""),
        ("s1", "3a", "manual", "It keeps errors small.", "Small multipliers.", "2", ""),
    ]
    assert "read_as" in review[0]
    assert term.grades["s1"]["pending"] == "3"


def test_a_filled_in_review_counts_and_survives_every_regrade(term):
    term.fill_in("s1", "3a", points="1,5", comment="Say which errors.")
    assert list(map(str, term.grade().changes)) == ["s1: 9/12 -> 10.5/12 (3a pending -> 1.5/2)"]
    assert "Say which errors." in term.marks["s1", "3a"]["feedback"]
    assert term.grade().changes == []
    (term.results / "review.csv").unlink()
    term.grade()
    assert mark(term, "3a") == ("overridden", "1.5")
    (term.results / "results.json").unlink()
    term.grade()
    assert mark(term, "3a") == ("overridden", "1.5")


def test_a_filled_in_review_is_the_overrides_file_for_another_folder(term):
    term.fill_in("s1", "3a", points="2")
    term.grade(overrides=term.results / "review.csv")
    review = shutil.copy(term.results / "review.csv", term.home)
    term.results = term.home / "other"
    term.grade(overrides=review)
    assert mark(term, "3a") == ("overridden", "2")


def test_a_corrected_answer_is_marked_and_carries_into_later_parts(term):
    term.fill_in("s1", "1c", corrected_answer="[3, 6]")
    term.grade({"s1": SCRIPT | {"1d": "[0.5, 2]"}})
    assert (mark(term, "1c"), mark(term, "1d")) == (("overridden", "0.5"), ("follow_through", "1"))
    assert term.marks["s1", "1c"]["answer"] == "three, and six?"


def test_any_question_can_be_overridden_and_the_override_withdrawn(term):
    term.grade(overrides=term.overrides("s1,Q2 (b),50%", "s1,1a,0", "s1,3,2"))
    assert [mark(term, question)[1] for question in ("2b", "1a", "3a")] == ["1.5", "0", "2"]
    term.fill_in("s1", "2b", points="")
    assert "gone from the file but still counts" in said(term.grade())
    term.fill_in("s1", "2b", points="auto")
    term.grade()
    assert (mark(term, "2b"), mark(term, "1a")) == (("correct", "3"), ("overridden", "0"))


def test_overrides_may_be_a_workbook(term):
    write_workbook(
        term.home / "o.xlsx", [Sheet("Marks", ["Student ID", "Part", "Score"], [["s1", "3a", 0.5]])]
    )
    term.grade(overrides=term.home / "o.xlsx")
    assert mark(term, "3a") == ("overridden", "0.5")


def test_an_override_keeps_its_share_when_the_points_change(term):
    term.fill_in("s1", "3a", points="1")
    term.grade()
    term.build(EXERCISES.replace("points = 2", "points = 5"))
    assert "1 of 2 counts as 2.5" in said(term.grade())
    assert term.grade().changes == []
    assert mark(term, "3a") == ("overridden", "2.5")


@pytest.mark.parametrize("maximum", ["1125", "1'125", "01. Mai"])
def test_a_maximum_that_a_spreadsheet_changed_does_not_scale_the_points(term, maximum):
    term.build(EXERCISES.replace("points = 2", "points = 1.125"))
    term.fill_in("s1", "3a", points="1", max=maximum)
    term.grade()
    assert mark(term, "3a") == ("overridden", "1")


def test_an_override_of_an_answer_that_has_since_changed_is_pointed_out(term):
    term.grade(overrides=term.overrides("s1,1c,0"))
    assert "was made for 'three, and six?', but now it is '[3, 3]'" in said(term.grade({"s1": RIGHT}))
    assert mark(term, "1c") == ("overridden", "0")


def test_a_student_marked_by_hand_alone_is_not_absent(term):
    graded = term.grade(overrides=term.overrides("s2,3a,2"))
    assert [sheet.total for sheet in graded.sheets] == [9, 2, None]
    assert [notice.text[:2] for notice in graded.notices if notice.kind == "absent"] == ["s3"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("s9,3a,1", "line 3: no one student of this exam is 's9'"),
        ("s1,4a,1", "line 3: there is no question '4a'"),
        ("s1,3a,2.5", "line 3: .* Give 0 to 2"),
        ("s1,3a,-1", "line 3: .*out of range"),
        ("s1,3a,good", "line 3: .*Write a number"),
        ("s1,3a,1/2", "line 3: .*a fraction or a score"),
        ("s1,3a,01-May", "line 3: .*date"),
        ("s1,3a,1,5", "line 3: .*more cells"),
        ("s1,1c,0", "line 3: .*line 2 decides s1, 1c otherwise"),
    ],
)
def test_a_bad_override_is_refused_and_nothing_changes(term, line, cause):
    before = snapshot(term.results)
    with pytest.raises(InputError, match=cause):
        term.grade(overrides=term.overrides("s1,1c,1", line))
    assert snapshot(term.results) == before
