"""An instructor's folder, and a small exam whose key was worked by hand."""

import csv
import shutil
import subprocess
from pathlib import Path

import pytest

from numexam.exams.builds.building import build
from numexam.exams.results.grading import grade

ROOT = Path(__file__).parents[2]
SEED = "quartz-lantern-7731"
HEAD = f'title = "Midterm"\nseed = "{SEED}"\n'
LU = '[[exercise]]\nkind = "lu"\ngiven = { A = [[2, 1], [4, 5]], b = [3, 9] }\npoints = [2, 2, 1, 1]\n'
NEWTON = '[[exercise]]\nkind = "newton"\ngiven = { f = "x^2 - 7", start = 1, steps = 2 }\npoints = [1, 3]\n'
MANUAL = "[[exercise]]\nkind = 'manual'\ntext = 'Why pivot?'\nsolution = 'Small multipliers.'\npoints = 2\n"
DRAWN = '[[exercise]]\nkind = "divided-differences"\n[[exercise]]\nkind = "lu"\n'
RIGHT = {
    "1a": "[[1, 0], [2, 1]]",
    "1b": "[[2, 1], [0, 3]]",
    "1c": "[3, 3]",
    "1d": "[1, 1]",
    "2a": "2x",
    "2b": "[4, 23/8]",
}
CLASS = {"s1": "Student 01", "s2": "Student 02", "s3": "Student 03"}

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")


class Term:
    def __init__(self, home):
        self.home = home
        self.exam, self.results = home / "exam", home / "results"

    def write(self, name, text):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def build(self, exercises=LU + NEWTON, head=HEAD, students=CLASS, folder=None, **options):
        roster = students and save(self.home / "roster.csv", [("student", "name"), *students.items()])
        options = {"roster": roster, "formats": "none", "engine": "typst"} | options
        return build(self.write("exam.toml", head + exercises), folder or self.exam, **options)

    def grade(self, scripts=None, **options):
        """Without `scripts`, the last ones are graded again."""
        if scripts is not None:
            rows = [(who, *pair) for who, answers in scripts.items() for pair in answers.items()]
            save(self.home / "answers.csv", [("student", "question", "answer"), *rows])
        return grade(self.exam, self.home / "answers.csv", self.results, **{"engine": "typst"} | options)

    def overrides(self, *lines):
        return self.write("overrides.csv", "\n".join(["student,question,points", *lines]))

    def fill_in(self, student, question, **cells):
        """As a person edits review.csv."""
        review = rows(self.results / "review.csv")
        (row,) = (row for row in review if (row["student"], row["question"]) == (student, question))
        row.update(cells)
        save(self.results / "review.csv", [review[0].keys(), *(row.values() for row in review)])

    @property
    def grades(self):
        return {row["student"]: row for row in rows(self.results / "grades.csv")}

    @property
    def marks(self):
        return {(row["student"], row["question"]): row for row in rows(self.results / "marks.csv")}

    @property
    def keys(self):
        keys = {}
        for row in rows(self.exam / "private/answers.csv"):
            keys.setdefault(row["student"], {})[row["question"]] = row["answer"]
        return keys


def save(path, table):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(table)
    return path


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def said(outcome):
    return "\n".join(map(str, outcome.notices))


def pdf_text(path):
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True).stdout.decode()
    return " ".join(text.replace("\u200b", "").split())  # Typst gets those to break long words
