import json
from fractions import Fraction

import pytest
from python_calamine import CalamineWorkbook

from numexam.errors import InputError
from numexam.exams.results import marker
from numexam.exams.results.grading import grade
from tests.exams.term import DRAWN, HEAD, LU, MANUAL, NEWTON, RIGHT, rows, said, save, snapshot

# y2 is wrong, and x is worked correctly from it.
CARRIED = RIGHT | {"1c": "[3, 6]", "1d": "[0.5, 2]"}


def test_the_stored_answers_earn_full_marks(term):
    term.build(DRAWN + "points = 7\n")
    graded = grade(term.exam, term.exam / "private/answers.csv", term.results)
    assert {row["status"] for row in term.marks.values()} == {"correct"}
    assert [sheet.total for sheet in graded.sheets] == [graded.max_points] * 3
    assert not graded.notices


def test_the_tables_of_grades_and_marks(term):
    term.build()
    term.grade({"s1": CARRIED, "s2": {"1a": RIGHT["1a"], "2a": "2x +* 1", "2b": "[40, 50]"}})
    assert (term.results / "grades.csv").read_text().splitlines() == [
        "student,name,1a,1b,1c,1d,2a,2b,total,max,pending",
        "s1,Student 01,2,2,0.5,1,1,3,9.5,10,0",
        "s2,Student 02,2,0,0,0,,0,2,10,1",
        "s3,Student 03,,,,,,,,10,0",
    ]
    assert ",".join(term.marks["s1", "1a"]) == "student,question,answer,status,points,max,mistake,feedback"
    assert [row["status"] for row in term.marks.values()] == [
        *("correct", "correct", "partial", "follow_through", "correct", "correct"),
        *("correct", "blank", "blank", "blank", "unreadable", "wrong"),
    ]


@pytest.mark.parametrize(
    ("setting", "answers", "total"),
    [
        ("follow_through = 0.5", CARRIED, "9"),
        ("partial_credit = false", CARRIED, "9"),
        ("", RIGHT | {"2b": "[4, 2.88]"}, "8.5"),
        ("digits = 3", RIGHT | {"2b": "[4, 2.88]"}, "10"),
        ("atol = 0.01", RIGHT | {"2b": "[4, 2.88]"}, "10"),
        ('decimal = ","', RIGHT | {"2b": "[4; 2,875]"}, "10"),
        ('form = "decimal"', RIGHT, "8.5"),
    ],
)
def test_the_exam_file_sets_the_marking(term, setting, answers, total):
    term.build(head=f"{HEAD}{setting}\n")
    term.grade({"s1": answers})
    assert term.grades["s1"]["total"] == total


@pytest.mark.parametrize(
    ("head", "exercises", "changes"),
    [
        (HEAD, LU + NEWTON + "rtol = 0.01", ["s2: 8.5/10 -> 10/10 (2b 1.5/3 -> 3/3)"]),
        (
            HEAD,
            LU + NEWTON.replace("[1, 3]", "[1, 5]"),
            ["s1: 10/10 -> 12/12 (2b 3/3 -> 5/5)", "s2: 8.5/10 -> 9.5/12 (2b 1.5/3 -> 2.5/5)"],
        ),
        (
            HEAD + 'drop = ["2b"]\n',
            LU + NEWTON,
            ["s1: 10/10 -> 7/7 (2b 3/3 -> 0/0)", "s2: 8.5/10 -> 7/7 (2b 1.5/3 -> 0/0)"],
        ),
        (HEAD, LU + NEWTON, []),
    ],
)
def test_marking_can_change_after_the_exam_and_the_papers_stay(term, head, exercises, changes):
    term.build(formats="html")
    papers = snapshot(term.exam / "handout")
    assert term.grade({"s1": RIGHT, "s2": RIGHT | {"2b": "[4, 2.88]"}}).changes is None
    term.build(exercises, head, students=None, formats=None)
    assert list(map(str, term.grade().changes)) == changes
    assert snapshot(term.exam / "handout") == papers


def test_a_dropped_exercise_waits_for_nobody(term):
    term.build(LU + NEWTON + MANUAL, HEAD + "drop = [2, 3]\n")
    graded = term.grade({"s1": RIGHT | {"2a": "?!"}})
    assert (graded.waiting, graded.max_points, graded.sheets[0].total) == (0, 6, 6)
    assert term.marks["s1", "2a"]["status"] == "dropped"


def test_a_stricter_tolerance_than_the_printed_one_is_warned_of(term):
    term.build()
    assert "digits or a form that its papers did not ask for" in said(term.build(LU + NEWTON + "digits = 9"))


@pytest.mark.parametrize(("printed", "is_told"), [("[4, 3]", True), ("[4.0, 2.875]", False)])
def test_a_changed_key_is_told_from_a_changed_spelling(term, printed, is_told):
    term.build()
    record = term.exam / "private/exam.json"
    stored = json.loads(record.read_text())
    stored["variants"][0]["problems"][1]["questions"][1]["key"] = printed
    record.write_text(json.dumps(stored))
    graded = term.grade({"s1": RIGHT})
    assert ("The key of 2b has changed" in said(graded)) == is_told
    assert graded.sheets[0].total == 10


def test_a_fault_of_ours_is_not_charged_to_the_student(term, monkeypatch):
    def failing(exercise, texts, language, mark=marker.mark):
        if "[3, 6]" in texts.values():
            raise RuntimeError("our bug")
        return mark(exercise, texts, language)

    monkeypatch.setattr(marker, "mark", failing)
    term.build()
    graded = term.grade({"s1": CARRIED, "s2": RIGHT})
    assert [(row["question"], row["status"]) for row in rows(term.results / "review.csv")] == [
        ("1c", "error"),
        ("1d", "error"),
    ]
    assert "RuntimeError: our bug. That is our fault" in said(graded)
    assert [(sheet.total, sheet.pending) for sheet in graded.present] == [(8, 2), (10, 0)]


def test_a_grade_is_given_only_when_nothing_is_pending(term):
    term.build(head=HEAD + "[scale]\nlinear = [1, 6]\nstep = 0.25\n")
    term.grade({"s1": CARRIED, "s2": RIGHT | {"2a": "?!"}})
    assert [row["grade"] for row in term.grades.values()] == ["5.75", "", ""]
    term.grade(pending_as_zero=True)
    assert [row["grade"] for row in term.grades.values()] == ["5.75", "5.5", ""]


def test_a_gradebook_waits_for_pending_marks(term):
    term.build()
    term.grade({"s1": CARRIED, "s2": RIGHT | {"2a": "?!"}})
    before = snapshot(term.results)
    with pytest.raises(InputError, match=r"pending \(1 answer\).*--pending-as-zero"):
        term.grade(gradebook="moodle")
    assert snapshot(term.results) == before
    term.grade(gradebook="moodle", pending_as_zero=True)
    assert [row["Midterm"] for row in rows(term.results / "gradebook-moodle.csv")] == ["9.5", "9", ""]


def test_a_canvas_roster_comes_back_with_its_own_ids(term):
    roster = "Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n"
    term.build(roster=term.write("canvas.csv", roster + '"One, Student",41,0000003,one,A\n'))
    term.grade({"3": CARRIED}, gradebook="canvas")
    last = (term.results / "gradebook-canvas.csv").read_text().splitlines()[-1]
    assert last == '"One, Student",41,0000003,one,A,9.5'


def test_outdated_feedback_and_gradebooks_are_removed(term):
    term.build()
    term.grade({"s1": CARRIED}, feedback="html", gradebook="blackboard")
    extras = {"feedback/s1.html", "gradebook-blackboard.csv"}
    term.grade()
    assert extras <= set(snapshot(term.results))
    assert "outdated files are removed" in said(term.grade({"s1": RIGHT}))
    assert not extras & set(snapshot(term.results))


def test_the_workbook_has_numbers_as_numbers_and_answers_as_text(term):
    term.build(students={"007": "=Student()"})
    term.grade({"007": CARRIED | {"2a": "=2*x"}})
    workbook = CalamineWorkbook.from_path(term.results / "grades.xlsx")
    assert workbook.sheet_names == ["Grades", "Questions", "Marks"]
    grades = workbook.get_sheet_by_name("Grades").to_python()
    assert grades[1] == ["007", "=Student()", 2, 2, 0.5, 1, 1, 3, 9.5, 10, 0]
    assert workbook.get_sheet_by_name("Marks").to_python()[5][:3] == ["007", "2a", "=2*x"]


def test_the_table_of_marks_reads_back_as_the_same_answers(term):
    answers = {
        "1a": "=cmd|' /C calc'!A0",
        "1b": '@"x", y\nz',
        "1c": "-3",
        "1d": "+1",
        "2a": "-x+3x",
        "2b": "'",
    }
    term.build()
    first = term.grade({"s1": answers})
    assert not any(row["answer"][0] in "=@+" for row in term.marks.values())
    again = grade(term.exam, term.results / "marks.csv", term.home / "again")
    assert {mark.label: mark.answer for mark in again.sheets[0].marks} == answers
    assert again.sheets == first.sheets


def test_sheets_json_and_a_bad_file_are_graded_together(term):
    term.build()
    sheet = (term.exam / "handout/s1.txt").read_text()
    term.write("in/s1.txt", sheet.replace("2a: ", "2a: 2*x"))
    term.write("in/s2.json", json.dumps({"student": "s2", "answers": RIGHT}))
    term.write("in/s3.txt", "student: s3\nexam: 00000000\n2a: 2x\n")
    term.write("in/scan.pdf", "%PDF-1.7")
    save(term.home / "in/table.csv", [("student", "2a", "9z"), ("s9", "2x", ""), ("s1", "", "1")])
    graded = grade(term.exam, term.home / "in", term.results)
    assert [sheet.total for sheet in graded.sheets] == [1, 10, None]
    kinds = {"other exam", "unreadable file", "unknown student", "unknown column", "absent"}
    assert kinds <= {notice.kind for notice in graded.notices}
    assert (term.results / "notices.txt").read_text(encoding="utf-8") == said(graded) + "\n"


def test_a_search_through_a_folder_does_not_take_keys_or_marks_for_answers(term):
    term.build(formats="html")
    term.grade({"s2": RIGHT})
    term.write("exam/handout/s1.txt", "student: s1\n2a: 2x\n")
    graded = grade(term.exam, [term.exam, term.results], term.results)
    assert [sheet.total for sheet in graded.sheets] == [1, None, None]
    assert "own files are not read as answers: answers.csv" in said(graded)
    assert "Graded last time, but without a submission now: s2." in said(graded)


def test_a_cell_that_a_spreadsheet_damaged_goes_to_review(term):
    term.build()
    term.grade({"s1": RIGHT | {"2a": "#NAME?", "1d": "02-Jan"}})
    reasons = {row["question"]: row["reason"] for row in rows(term.results / "review.csv")}
    assert "date" in reasons["1d"]
    assert "formula" in reasons["2a"]
    assert term.grades["s1"]["pending"] == "2"


def test_points_that_are_not_decimals_add_up_exactly(term):
    term.build(LU.replace("[2, 2, 1, 1]", '["1/3", "1/3", "1/6", "1/6"]'))
    assert term.grade(term.keys).sheets[0].total == Fraction(1)
    assert (term.grades["s1"]["1a"], term.grades["s1"]["total"]) == ("0.3333", "1")


def test_nothing_is_written_if_nothing_can_be_graded(term):
    term.build()
    with pytest.raises(InputError, match=r"No answers to this exam.*'nobody' is not on the roster"):
        term.grade({"nobody": RIGHT})
    assert not term.results.exists()


def test_the_results_of_another_exam_are_not_overwritten(term):
    term.build()
    term.grade({"s1": RIGHT})
    term.build(LU, force=True)
    with pytest.raises(InputError, match="results of another exam"):
        term.grade()
