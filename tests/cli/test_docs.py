"""The instructor's pages, followed as a reader would."""

import re
import shlex
from pathlib import Path

import pytest

from numexam.exams.examfile.reading import read_exam_file
from numexam.exams.examfile.schema import ExamTable, ExerciseTable
from tests.exams.term import HEAD, LU, ROOT, rows


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name):
    """Each fenced block's language, the file that it stands for, and its text."""
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)


def test_the_guide_leads_to_a_gradebook_and_the_files_are_as_documented(numexam, monkeypatch):
    monkeypatch.setenv("PATH", "")
    for _, file, text in blocks("instructors-guide.md"):
        if file:
            Path(file).write_text(text, encoding="utf-8")
            continue
        for line in text.splitlines():
            program, *arguments = shlex.split(line)
            assert (program, numexam(*arguments).code) == ("numexam", 0), line
    totals = [row["Numerical Methods: midterm"] for row in rows(Path("results/gradebook-moodle.csv"))]
    assert totals == ["8", "6.5", "7"]
    for path in re.findall(r"`((?:exam|results)/[^`]+)`", page("instructors-guide.md")):
        assert Path(path.replace("<student>", "0000003")).exists()
    for table in ("results/marks.csv", "results/review.csv", "exam/private/answers.csv"):
        assert f"`{','.join(rows(Path(table))[0])}`" in page("file-formats.md")


@pytest.mark.parametrize("text", [text for *_, text in blocks("exam-file.md")], ids=lambda text: text[:14])
def test_the_exam_files_in_the_reference_are_valid(tmp_path, text):
    whole = text if text.startswith("title") else HEAD + text + LU
    (tmp_path / "exam.toml").write_text(whole, encoding="utf-8")
    read = read_exam_file(tmp_path / "exam.toml")
    assert len(read.exam.slots) == whole.count("[[exercise]]")


def test_the_reference_has_every_key():
    cells = " ".join(re.findall(r"^\| (`.+?) \|", page("exam-file.md"), re.MULTILINE))
    assert set(re.findall(r"\w+", cells)) == {*ExamTable.model_fields, *ExerciseTable.model_fields}
