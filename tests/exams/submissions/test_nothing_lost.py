import random

import pytest

from numexam.errors import InputError
from numexam.exams.roster import Student
from numexam.exams.submissions import read_submissions
from numexam.exams.tables import limits
from tests.exams.submissions.course import EXAM, LABELS, ONE, STUDENTS, THREE, TWO, read, said, texts
from tests.exams.submissions.test_formats import FORMS
from tests.exams.tables.files import saved, xlsx, zipped

GOOD = f"student: {ONE}\n1a: 1\n"


def test_the_last_given_wins_and_a_blank_erases_nothing(tmp_path):
    submissions = read(tmp_path, {"b.txt": GOOD + "1b: 2", "a.csv": f"student,1a,1b\n{ONE},7,\n"})
    assert texts(submissions) == {ONE: {"1a": "7", "1b": "2"}}
    (notice,) = said(submissions, "duplicate")
    assert "the last given counts: '7'" in notice
    assert "not '1'" in notice


def test_copies_in_a_folder_count_in_the_order_they_were_made(tmp_path):
    files = {f"in/a{copy}.txt": f"student: {ONE}\n1a: x{copy}" for copy in (" (10)", "", " (2)")}
    assert texts(read(tmp_path, files)) == {ONE: {"1a": "x (10)"}}


@pytest.mark.parametrize(
    ("first", "second", "winner"),
    [
        ("2030/01/15 1:05:00 PM MDT", "2030/01/15 9:05:00 AM MDT", "first"),
        ("2030/01/15 12:05:00 AM", "2030/01/15 9:05:00 AM", "second"),
        ("2030-01-15T09:00:00Z", "2030-01-15T09:30:00+01:00", "first"),
        ("1/2/2030 9:00", "31/1/2030 9:00", "first"),
        ("1/2/2030 10:00", "1/2/2030 9:00", "first"),
        ("2/1/2030 9:00", "1/2/2030 9:00", "second"),
        ("01.02.2030 09:00", "02.01.2030 09:00", "first"),
        ("1 February 2030 9:00 AM", "15 January 2030 9:00 AM", "first"),
        ("soon", "2030-01-15", "second"),
    ],
)
def test_the_latest_wins_where_the_times_are_sure(tmp_path, first, second, winner):
    form = f"Timestamp,student,1a\n{first},{ONE},first\n{second},{ONE},second\n"
    assert texts(read(tmp_path, {"f.csv": form})) == {ONE: {"1a": winner}}


def test_a_repeated_json_key_is_a_duplicate(tmp_path):
    assert said(read(tmp_path, {"a.json": f'{{"student": "{ONE}", "1a": 1, "1a": 2}}'}), "duplicate")


def test_an_unknown_student_is_listed_once(tmp_path):
    submissions = read(tmp_path, {"l.csv": "student,question,answer\n999,1a,1\n999,1b,2\n,1a,3\n"})
    first, second = said(submissions, "unknown student")
    assert "line 2: '999' is not on the roster" in first
    assert "line 4: no student is named" in second


def test_unknown_columns_and_labels_are_listed(tmp_path):
    wide = f"student,1a,1a comment,1,9z,\n{TWO},1,neat,2,3,4\n"
    submissions = read(tmp_path, {"w.csv": wide, "s.txt": GOOD + "7c: 5\n"})
    assert texts(submissions) == {ONE: {"1a": "1"}, TWO: {"1a": "1"}}
    notices = said(submissions, "unknown column")
    expected = ["'1a comment'", "'1' does not say which part", "'9z'", "column 6", "'7c'"]
    assert all(words in notice for words, notice in zip(expected, notices, strict=True))


def test_text_outside_any_answer_is_listed(tmp_path):
    assert "'42'" in said(read(tmp_path, {"s.txt": f"student: {ONE}\n42\n1a: 1"}), "skipped")[0]


@pytest.mark.parametrize(
    "content",
    [f"student: {TWO}\nexam: 0ld\n1a: 1", f'{{"exam": "0ld", "students": {{"{TWO}": {{"1a": 1}}}}}}'],
)
def test_another_exam_is_not_marked(tmp_path, content):
    submissions = read(tmp_path, {"old": content})
    assert not submissions.answers
    assert "'0ld'" in said(submissions, "other exam")[0]
    assert "could not be used" in said(submissions, "absent")[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"PK\x03\x04 cut", "damaged"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "office document"),
        (zipped({}), "empty"),
        ('{"student": ', "not valid JSON"),
        ('{"a": ' * 5000, "too deeply"),
        ("[]", "no answers"),
        ("Dear lecturer, I was ill.", "no answers"),
        ("<html><body>Nothing</body></html>", "no answers"),
        ("student,name\n0000002,Student Two\n", "no column is titled with a question"),
        ("1a,1b\n1,2\n3,4\n", "whose answers"),
        ("student,name,1a,total,max,pending\n0000002,x,1,1,3,0\n", "table of grades"),
    ],
    ids=range(13),
)
def test_one_bad_file_does_not_stop_the_class(tmp_path, content, cause):
    for files in ({"in/a": content, "in/b": GOOD}, {"in.zip": zipped({"a": content, "b": GOOD})}):
        submissions = read(tmp_path, files)
        assert texts(submissions) == {ONE: {"1a": "1"}}
        (notice,) = said(submissions, "unreadable file")
        assert cause in notice


def test_a_mistyped_path_is_an_error(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_submissions([tmp_path / "gone"], STUDENTS, LABELS, EXAM)


def test_nobody_hands_in_for_a_classmate(tmp_path):
    upload = {
        "Student Two_1_assignsubmission_file/a.txt": f"student: {ONE}\n1a: 9",
        "Student Three_2_assignsubmission_file/a.csv": f"student,1a\n{ONE},8\n{THREE},3\n",
        "Unlisted_3_assignsubmission_file/a.txt": f"student: {ONE}\n1a: 7",
    }
    submissions = read(tmp_path, {"a.txt": GOOD, "m.zip": zipped(upload)})
    assert texts(submissions) == {ONE: {"1a": "1"}, TWO: {"1a": "9"}, THREE: {"1a": "3"}}
    assert f"{TWO} uploaded it" in said(submissions, "identity")[0]
    assert f"{THREE} uploaded it" in said(submissions, "unknown student")[0]


def test_a_sheet_copied_from_a_classmate_does_not_overwrite_theirs(tmp_path):
    submissions = read(tmp_path, {f"{ONE}.txt": GOOD, f"{THREE}.txt": f"student: {ONE}\n1a: 3"})
    assert texts(submissions) == {ONE: {"1a": "1"}}
    assert f"named after {THREE}" in said(submissions, "identity")[0]


def test_a_mistyped_id_does_not_overwrite_a_classmate(tmp_path):
    form = f"Email,Student ID,1a\ns1@example.org,{ONE},1\ns3@example.org,{ONE},3\ns2@example.org,555,2\n"
    submissions = read(tmp_path, {"f.csv": form})
    assert texts(submissions) == {ONE: {"1a": "1"}, TWO: {"1a": "2"}, THREE: {"1a": "3"}}
    assert len(said(submissions, "identity")) == 2


def test_lost_zeros_that_fit_two_students_are_not_guessed(tmp_path):
    path = saved(tmp_path, "w.xlsx", xlsx([["student", "1a"], [3, 1]]))
    submissions = read_submissions(
        [path], [Student("03"), Student("003")], {"03": ["1a"], "003": ["1a"]}, EXAM
    )
    assert not submissions.answers
    assert "several students ('03', '003')" in said(submissions, "unknown student")[0]


def test_an_archive_writes_nothing_to_disk(tmp_path):
    assert texts(read(tmp_path / "in", {"a.zip": zipped({"../../out.txt": GOOD})})) == {ONE: {"1a": "1"}}
    assert [path.name for path in tmp_path.rglob("*.*")] == ["a.zip"]


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("ARCHIVE_BYTES", 5000, zipped({"a": "x" * 3000, "b": "x" * 3000})),
        ("ARCHIVE_BYTES", 5000, zipped({"a.zip": zipped({"a": "x" * 4990})})),
        ("ARCHIVE_FILES", 1, zipped({"a": GOOD, "b": GOOD})),
        ("FILE_BYTES", 1000, zipped({"a": GOOD * 100})),
        ("ARCHIVE_DEPTH", 2, zipped({"a": zipped({"b": zipped({"c": GOOD})})})),
    ],
    ids=range(5),
)
def test_archive_limits(tmp_path, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    submissions = read(tmp_path, {"a.zip": content})
    assert not submissions.answers
    assert "limit" in said(submissions, "unreadable file")[0]


def test_a_huge_answer_goes_to_review_and_spares_the_rest(tmp_path):
    answers = read(tmp_path, {"w.csv": f"student,1a\n{ONE},{'1+' * 150_000}1\n{TWO},2\n"}).answers
    assert "longer than the limit" in answers[ONE]["1a"].damage
    assert answers[TWO]["1a"].text == "2"


@pytest.mark.parametrize("form", FORMS)
def test_a_corrupted_file_is_reported_and_never_crashes(tmp_path, form):
    rng = random.Random(form)
    original = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    for _ in range(8):
        data = bytearray(original)
        data[rng.randrange(len(data))] = rng.randrange(256)
        submissions = read(tmp_path, {"a.txt": GOOD, "b": bytes(data)})
        assert ONE in submissions.answers
        assert TWO in submissions.answers or len(submissions.notices) > len(submissions.absent)
