"""Every example of the students' guide is marked as the guide says."""

import re
from pathlib import Path

import pytest

import numexam

GUIDE = (Path(__file__).parents[2] / "docs" / "typing-answers.md").read_text(encoding="utf-8")
ROWS = [
    [re.findall("`(.+?)`", cell) for cell in line.strip("|").split("|")]
    for line in GUIDE.splitlines()
    if line.startswith("| `")
]


@pytest.mark.parametrize(
    ("key", "answer"), [(row[0][0], answer) for row in ROWS if len(row) == 2 for answer in row[1]], ids=ascii
)
def test_each_spelling_is_correct(key, answer):
    assert numexam.check(answer, key).correct


@pytest.mark.parametrize("row", [row for row in ROWS if len(row) == 4], ids=lambda row: row[0][0])
def test_doubtful_text_is_read_as_stated(row):
    (typed,), (read,), (meant,), (better,) = row
    assert numexam.check(typed, read).correct
    assert not numexam.check(typed, meant).correct
    assert numexam.check(better, meant).correct
