"""The manual, followed as a reader would."""

import re
import shlex
import shutil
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


def follow(name, numexam):
    """Writes the page's files and runs its numexam commands. `serve` never ends, and has tests of its own."""
    commands = 0
    for language, file, text in blocks(name):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        for line in text.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line)
            if program == "numexam" and arguments != ["serve"]:
                assert numexam(*arguments).code == 0, line
                commands += 1
    return commands


def test_the_readme_leads_to_grades_and_keys(numexam, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert follow("../README.md", numexam)
    assert {row["total"] == row["max"] for row in rows(Path("results/grades.csv"))} == {True}
    assert Path("key.pdf").read_bytes().startswith(b"%PDF")


def test_the_readme_has_the_test_command_that_ci_runs():
    (command,) = [text.strip() for *_, text in blocks("../README.md") if "pytest" in text]
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


def test_an_own_kind_is_audited_as_documented(numexam):
    shutil.copytree(ROOT / "examples", "examples")
    assert follow("writing-a-kind.md", numexam)


def test_the_exports_are_written_as_documented(numexam):
    Path("exam.toml").write_text(HEAD + LU)
    Path("roster.csv").write_text("student,name,email\ns1,Student 01,s1@example.org\n")
    numexam("build", "exam.toml", "--roster", "roster.csv", "--format", "none", "-o", "exam")
    assert follow("platforms.md", numexam) == len(list(Path().glob("midterm*"))) == 3


@pytest.mark.parametrize("path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(
        r"\]\((?!https:)([\w./-]*)#?([\w-]*)\)", path.read_text(encoding="utf-8")
    ):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_guide_leads_to_a_gradebook_and_the_files_are_as_documented(numexam, monkeypatch):
    monkeypatch.setenv("PATH", "")
    follow("instructors-guide.md", numexam)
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
