import json
import os
import shutil
import subprocess
import sys
import sysconfig
from base64 import urlsafe_b64encode
from hashlib import sha256
from zipfile import ZipFile

import pytest

from numexam.cli import main as numexam
from numexam.errors import InputError
from numexam.platforms.exporting import export
from numexam.platforms.gradescope.autograder import main
from tests.exams.term import HEAD, LU, MANUAL, NEWTON, RIGHT, ROOT, SEED, Term, said, save

needs_bash = pytest.mark.skipif(
    sys.platform == "win32" or not shutil.which("bash"), reason="there is no bash"
)
ROSTER = [
    ("student", "name", "email"),
    ("s1", "Student 01", "one@example.edu"),
    ("s2", "Student 02", "two@example.edu"),
    ("s3", "Student 03", ""),
]


def sheet(answers=RIGHT, student="s1"):
    return "".join(f"{label}: {text}\n" for label, text in ({"student": student} | answers).items() if text)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    term = Term(tmp_path_factory.mktemp("course"))
    shutil.copytree(ROOT / "examples/own-kind", term.home / "kinds")
    roster = save(term.home / "emails.csv", ROSTER)
    own = '[[exercise]]\nkind = "kinds/fixed_point.py"\n'
    term.build(LU + NEWTON + MANUAL + own, head=HEAD + 'drop = ["4"]\n', roster=roster)
    return export(term.exam, "gradescope", term.home / "autograder.zip")


class Gradescope:
    """A copy of /autograder."""

    def __init__(self, root, package):
        self.root = root
        with ZipFile(package) as archive:
            for member in archive.infolist():
                archive.extract(member, root / "source")
                (root / "source" / member.filename).chmod(member.external_attr >> 16)
        shutil.copy(root / "source/run_autograder", root)

    def hand_in(self, files, emails=("one@example.edu",)):
        shutil.rmtree(self.root / "submission", ignore_errors=True)
        (self.root / "submission").mkdir()
        for name, content in files.items():
            (self.root / "submission" / name).write_bytes(
                content.encode() if isinstance(content, str) else content
            )
        users = [{"email": email, "id": 7, "name": "Student 02"} for email in emails]
        (self.root / "submission_metadata.json").write_text(json.dumps({"id": 1, "users": users}))

    def grade(self, *files, **options):
        self.hand_in(*files, **options)
        main("grade", self.root)
        return self.results

    @property
    def results(self):
        return json.loads((self.root / "results/results.json").read_bytes())


@pytest.fixture
def gradescope(tmp_path, exported):
    return Gradescope(tmp_path / "auto grader", exported.path)


def seen_at_once(results):
    """By Gradescope's rules, in which a test's visibility wins over the whole's."""
    return [test for test in results["tests"] if test.get("visibility", results["visibility"]) == "visible"]


def test_the_package_says_what_it_lacks_and_holds_nothing_of_the_seed(exported, gradescope):
    assert "with 10 autograder points" in exported.next_step
    assert "cannot be marked: s3." in said(exported)
    assert "manually graded: 3a." in said(exported)
    record = (gradescope.root / "source/exam/private/exam.json").read_text(encoding="utf-8")
    assert SEED not in record
    assert json.loads(record)["seed_check"] == ""


def test_the_wheel_records_each_of_its_files(gradescope):
    with ZipFile(next(gradescope.root.glob("source/numexam-*-py3-none-any.whl"))) as wheel:
        files = {name: wheel.read(name) for name in wheel.namelist()}
    (record,) = (name for name in files if name.endswith(".dist-info/RECORD"))
    lines = files.pop(record).decode().splitlines()
    digests = {
        name: urlsafe_b64encode(sha256(data).digest()).decode().rstrip("=") for name, data in files.items()
    }
    assert set(lines) == {f"{name},sha256={digests[name]},{len(files[name])}" for name in files} | {
        f"{record},,"
    }
    assert b"Requires-Dist: sympy" in files[record.replace("RECORD", "METADATA")]
    assert not any(name.endswith(".pyc") for name in files)


@needs_bash
def test_the_scripts_install_the_wheel_and_mark_a_sheet(gradescope):
    """The libraries are borrowed from this environment, so that no network is needed."""
    environment = os.environ | {
        "PATH": f"{sysconfig.get_path('scripts')}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "PIP_NO_INDEX": "1",
        "PIP_NO_DEPS": "1",
        "PIP_COMPILE": "0",
    }
    subprocess.run(["bash", gradescope.root / "source/setup.sh"], env=environment, check=True)
    assert list(gradescope.root.glob("source/venv/lib/*/site-packages/numexam/platforms/gradescope/setup.sh"))
    gradescope.hand_in({"answers.txt": sheet()})
    subprocess.run([gradescope.root / "run_autograder"], env=environment, check=True)
    assert gradescope.results["score"] == 10


@needs_bash
@pytest.mark.parametrize(("ppa_status", "installed"), [(0, "python3.12"), (1, "python3.11")])
def test_setup_gets_a_newer_python_where_the_default_is_too_old(gradescope, tmp_path, ppa_status, installed):
    """Every program is a stand-in. The Python that gets installed only notes that it was asked for a venv."""
    programs = tmp_path / "bin"
    programs.mkdir()
    for name in ("dirname", "cp"):
        (programs / name).symlink_to(shutil.which(name))
    scripts = {
        "python3": "exit 1",
        "new": '[ "$1" = -c ] || { echo "${0##*/} $1 $2"; exit 9; }',
        "add-apt-repository": f"exit {ppa_status}",
        "apt-get": 'for it; do case $it in python3.*-venv) cp "$PATH/new" "$PATH/${it%-venv}";; esac; done',
    }
    for name, script in scripts.items():
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    command = [shutil.which("bash"), gradescope.root / "source/setup.sh"]
    run = subprocess.run(command, env={"PATH": str(programs)}, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (9, f"{installed} -m venv\n")


def test_setup_fails_if_a_printed_key_is_not_right(gradescope):
    record = gradescope.root / "source/exam/private/exam.json"
    record.write_bytes(record.read_bytes().replace(b"[4, 23/8]", b"[4, 25/8]"))
    with pytest.raises(InputError, match="key of 2b"):
        main("check", gradescope.root)


def test_the_full_grader_marks_and_the_marks_wait_until_they_are_published(gradescope):
    # The first iterate is wrong, and the second follows from it: (3 + 7/3)/2.
    answers = RIGHT | {"2b": "[3, 8/3]", "3a": "<b>To be stable.</b>"}
    results = gradescope.grade({"any name.txt": sheet(answers)}, emails=["One@Example.edu"])
    tests = {test["name"]: test for test in results["tests"]}
    assert results["score"] == sum(test.get("score", 0) for test in tests.values()) == 8.5
    assert (tests["Question 2b"]["score"], tests["Question 2b"]["max_score"]) == (1.5, 3)
    assert sum(test.get("max_score", 0) for test in tests.values()) == 10
    assert "<b>To be stable.</b>" in tests["Question 3a"]["output"]
    assert {test["output_format"] for test in (results, *tests.values())} == {"text"}
    assert (results["visibility"], results["stdout_visibility"]) == ("after_published", "hidden")
    (receipt,) = seen_at_once(results)
    assert "2b: read as [3, 8/3]" in receipt["output"]
    assert not {"score", "max_score"} & receipt.keys()


def test_what_is_seen_at_once_does_not_tell_right_from_wrong(gradescope):
    """Only the unusual reading of the first is right, so it goes to a person. That must not show."""
    results = [gradescope.grade({"a.txt": sheet({"2a": f"{top}x^2/2x"})}) for top in (4, 6)]
    assert ["review" in one["tests"][5]["tags"] for one in results] == [True, False]
    first, second = (json.dumps(seen_at_once(one)) for one in results)
    assert first.replace("4*x", "6*x") == second


def test_an_unreadable_answer_is_shown_at_once_and_tagged_for_review(gradescope):
    results = gradescope.grade({"a.txt": sheet(RIGHT | {"2a": "2*(x"})})
    (receipt,) = seen_at_once(results)
    assert (results["score"], receipt["status"]) == (9, "failed")
    assert "2a: CANNOT BE READ. The “(”" in receipt["output"]
    assert [test["name"] for test in results["tests"] if "review" in test.get("tags", ())] == ["Question 2a"]


def test_a_sheet_that_names_nobody_is_the_uploaders(gradescope):
    assert gradescope.grade({"s2.txt": sheet(student=""), "scan.png": b"\x89PNG\r\n\x1a\n\0"})["score"] == 10


@pytest.mark.parametrize(
    ("files", "emails", "cause"),
    [
        ({"a.txt": sheet()}, ["nobody@example.edu"], "nobody with the e-mail address nobody@example.edu"),
        ({"a.txt": sheet()}, ["s1"], "nobody with the e-mail address"),
        ({"a.txt": sheet()}, [], "names no student"),
        ({"a.txt": sheet()}, ["one@example.edu", "two@example.edu"], "not as a group"),
        ({}, ["one@example.edu"], "No answers were found"),
        ({"a.txt": "student: s1\n1a: \n"}, ["one@example.edu"], "No answers were found"),
        ({"scan.pdf": b"%PDF-1.7\n\0\xff"}, ["one@example.edu"], "scan.pdf"),
        (
            {"s1.txt": sheet(student="s2")},
            ["one@example.edu"],
            "not yours: it must begin with the line “student: s1”",
        ),
        ({"a.txt": "exam: other\n" + sheet()}, ["one@example.edu"], "another exam"),
    ],
    ids=range(9),
)
def test_what_cannot_be_marked_is_said_at_once(gradescope, files, emails, cause):
    results = gradescope.grade(files, emails=emails)
    (receipt,) = results["tests"]
    assert (results["score"], receipt["visibility"], receipt["status"]) == (0, "visible", "failed")
    assert cause in receipt["output"]
    assert "numexam-" not in receipt["output"]  # no path of ours
    assert "Student 02" not in receipt["output"]


def test_the_command_writes_the_same_file_again_and_says_what_to_do(exported, tmp_path, capsys):
    folder, again = exported.path.with_name("exam"), tmp_path / "again.zip"
    with pytest.raises(SystemExit) as end:
        numexam(["export", str(folder), "--to", "gradescope", "-o", str(again)])
    out, err = capsys.readouterr()
    assert (end.value.code, again.read_bytes()) == (0, exported.path.read_bytes())
    assert f"Wrote {again}: an autograder for 2 students." in out
    assert "Note: No e-mail address" in err
