import json
import re
import tomllib
from pathlib import Path

import pytest

from numexam import generate, kinds
from tests.exams.term import HEAD, LU, ROOT, rows, snapshot

LU_GIVENS = ("A=[[2,1],[4,5]]", "b=[3, 9]")


def test_demo_runs_without_tex_and_shows_each_kind_of_mark(numexam, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run = numexam("demo")
    assert run.code == 0
    assert "typst, as no pdflatex" in run.out
    assert re.search(r"s02 +Student 02 .* (\d+)/\1 +A", run.out)
    places = re.findall(r"^  [a-z ]+  (numexam-demo\S+)$", run.out, re.MULTILINE)
    assert len(places) > 8
    assert all(Path(place).exists() for place in places)
    marks = rows(Path("numexam-demo/results/marks.csv"))
    statuses = {"correct", "follow_through", "partial", "wrong", "blank", "unreadable"}
    assert {mark["status"] for mark in marks} == statuses
    assert {mark["status"] for mark in marks if mark["student"] in ("s01", "s02")} == {"correct"}
    assert any(mark["mistake"] for mark in marks)


def test_demo_leaves_an_instructors_files_alone(numexam):
    Path("roster.csv").write_text("mine")
    assert numexam("demo", "-o", ".", "--engine", "typst").code == 2
    assert snapshot(Path()) == {"roster.csv": b"mine"}


def test_list_shows_every_kind_under_its_topic(numexam):
    listed = re.findall(r"^  (\S+)", numexam("list").out, re.MULTILINE)
    assert listed == [kind.id for kind in kinds()]
    assert "lu" not in numexam("list", "roots").out.split()


def test_new_writes_a_fresh_seed_and_never_overwrites(numexam):
    assert [numexam("new", *name).code for name in ([], ["other.toml"], [])] == [0, 0, 2]
    seeds = {tomllib.loads(Path(name).read_text())["seed"] for name in ("exam.toml", "other.toml")}
    assert [len(seed) for seed in seeds] == [32, 32]


def test_the_starter_builds_with_every_commented_setting_switched_on(numexam):
    numexam("new")
    text = re.sub(r"^# (?=\w+ = |\[)", "", Path("exam.toml").read_text(), flags=re.MULTILINE)
    Path("exam.toml").write_text(text)
    assert numexam("build", "exam.toml", "--variants", 1, "-o", "exam", "--format", "none").code == 0


def test_the_example_exam_builds_and_its_key_earns_all_but_the_prose_question(numexam):
    built = numexam(
        "build", ROOT / "examples/midterm.toml", "--variants", 2, "-o", "exam", "--format", "none"
    )
    assert (built.code, built.err) == (0, "")
    assert numexam("grade", "exam", "exam/private/answers.csv", "-o", "results").code == 0
    for row in rows(Path("results/grades.csv")):
        assert (float(row["max"]) - float(row["total"]), row["pending"]) == (3, "3")


def test_practice_is_repeatable_and_matches_the_library(numexam):
    for folder in ("one", "two"):
        run = numexam("practice", "lu", "roots", "--seed", 7, "--count", 3, "--format", "tex", "-o", folder)
    assert re.search(r"--seed 7: lu, \S+, lu\.", run.out)
    assert snapshot(Path("one")) == snapshot(Path("two"))
    first_row = "&".join(map(str, generate("lu", seed=7).given["A"][0]))
    for name in ("exam.tex", "solutions.tex"):
        assert first_row in re.sub(r"[\s{}]", "", Path("one", name).read_text(encoding="utf-8"))


def test_practice_replaces_the_last_solutions_with_the_exam(numexam):
    numexam("practice", "lu", "--format", "html")
    assert numexam("practice", "lu", "--engine", "typst").code == 0
    assert set(snapshot(Path("numexam-practice"))) == {"exam.pdf", "solutions.pdf", ".numexam-files.json"}


def test_solve_prints_the_key_and_reads_its_own_json(numexam):
    assert "x = [1, 1]" in numexam("solve", "lu", *LU_GIVENS).out
    Path("lu.json").write_text(numexam("solve", "lu", *LU_GIVENS, "--json").out)
    solved = json.loads(numexam("solve", "lu", "--given", "lu.json", "b=[2, 4]", "--json").out)
    assert solved["answers"] == {
        "L": "[[1, 0], [2, 1]]",
        "U": "[[2, 1], [0, 3]]",
        "y": "[2, 0]",
        "x": "[1, 0]",
    }


def test_solve_writes_a_worked_key_and_warns_of_unfair_givens(numexam):
    run = numexam(
        "solve", "newton", "f=x^2-2", "start=1.4142", "steps=2", "-o", "key.pdf", "--engine", "typst"
    )
    assert Path("key.pdf").read_bytes().startswith(b"%PDF")
    assert "cannot be told from the key" in run.err


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["(x+1)^2", "x^2+2x+1"], 0),
        (["-x+1", "1-x"], 0),
        (["0.3333", "1/3"], 1),
        (["0.3333", "1/3", "--digits", "4"], 0),
        (["-0,33", "-1/3", "--rtol=0.02", "--decimal", ","], 0),
        (["abs(x)", "x"], 1),
        (["abs(x)", "x", "--domain", "x=0,5"], 0),
        (["2/4", "1/2", "--form", "lowest-terms"], 1),
        (["1+", "2"], 1),
    ],
)
def test_check_exits_with_the_verdict(numexam, arguments, code):
    assert numexam("check", *arguments).code == code


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "luu"], "Did you mean 'lu'?"),
        (["solve", "lu", "A=[[1,2],[2,4]]", "b=[1,2]", "-o", "key.pdf"], "singular"),
        (["solve", "lu", "A"], "not KEY=VALUE"),
        (["solve", "lu", *LU_GIVENS, "-o", "key.docx"], ".pdf, .tex or .html"),
        (["solve", "lu", "--given", "none.json"], "none.json"),
        (["solve", "divided-differences", "points=[[1,2],[1,3]]"], "points"),
        (["practice", "newtn"], "Did you mean 'newton'?"),
        (["practice", "--level", "hrd"], "Did you mean 'hard'?"),
        (["practice", "--count", "0"], "out of range"),
        (["list", "rots"], "Did you mean 'roots'?"),
        (["check", "1", "1+"], "1+"),
        (["check", "1", "1", "--digit", "4"], "Did you mean '--digits'?"),
        (["build", "none.toml", "--variants", "1", "-o", "exam"], "none.toml"),
        (["build", ".", "--variants", "1", "-o", "exam"], "folder"),
        (["build", ROOT / "examples/midterm.toml", "--roster", "none.csv", "-o", "exam"], "none.csv"),
        (["grade", "exam", "answers.csv", "-o", "results"], "no such folder"),
        (
            ["grade", "exam", "answers.csv", "-o", "results", "--gradebook", "moodel"],
            "Did you mean 'moodle'?",
        ),
        (["grade", "exam", "answers.csv", "-o", "results", "--feedback", "htm"], "Did you mean 'html'?"),
        (["demo", "--engine", "latex"], "no pdflatex"),
    ],
)
def test_bad_input_gets_one_plain_message_and_writes_nothing(numexam, monkeypatch, arguments, cause):
    monkeypatch.setenv("PATH", "")
    run = numexam(*arguments)
    assert (run.code, run.out) == (2, "")
    assert re.fullmatch(r"Error: .*\n", run.err)
    assert cause in run.err
    assert not list(Path().iterdir())


def test_long_lists_are_folded_and_a_file_holds_them_all(numexam):
    Path("exam.toml").write_text(HEAD + LU)
    numexam("build", "exam.toml", "--variants", 60, "-o", "exam", "--format", "none")
    Path("answers.csv").write_text('student,1d\n001,"[1, 1]"\n\x1b[2Jnobody,1\n')
    run = numexam("grade", "exam", "answers.csv", "-o", "results")
    assert "Graded 1 student, with 59 absent." in run.out
    assert "nobody' is not on the roster" in run.err
    assert "\x1b" not in run.err
    assert run.err.count("is absent") == 4
    assert "55 more of this kind (absent)" in run.err
    assert Path("results/notices.txt").read_text().count("is absent") == 59
    run = numexam("grade", "exam", "exam/private/answers.csv", "-o", "results")
    assert "the marks of 60 students changed:\n  001: 1/6 -> 6/6 (1a 0/2 -> 2/2" in run.out
    assert "The other 40 are in" in run.out
    assert Path("results/notices.txt").read_text().count("Changed: ") == 60
