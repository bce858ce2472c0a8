"""Tables of typed answers: a line `expected   keyword=value ...` and below it the answers, indented.

An answer's line starts with its verdict: + correct, - wrong, ~ partial, ? unreadable, 0 blank. `⏎` is a line
break and `⇥` a tab. Several answers with one verdict may share a line, three spaces apart.
"""

import json

import pytest

from numexam.grader.check import check
from numexam.messages import word

VERDICTS = {"+": "correct", "-": "wrong", "~": "partial", "?": "unreadable", "0": "blank"}


def groups(table):
    """One test for each expected text."""
    found = []
    for line in filter(str.strip, table.splitlines()):
        if line.startswith(" "):
            sign, answers = line.strip().split(" ", 1)
            typed = (answer.replace("⏎", "\n").replace("⇥", "\t") for answer in answers.split("   "))
            found[-1][2].extend((answer, VERDICTS[sign]) for answer in typed)
        else:
            expected, *settings = line.split("   ")
            options = {name: json.loads(value) for name, value in (item.split("=") for item in settings)}
            found.append((expected, options, []))
    return [pytest.param(*group, id=ascii(group[0])[1:-1]) for group in found]


def verdicts(table):
    return pytest.mark.parametrize(("expected", "options", "cases"), groups(table))


def assert_verdicts(expected, options, cases):
    faults = []
    for answer, status in cases:
        result = check(answer, expected, **options)
        feedback = word(result.message) if result.message else ""
        if result.status != status or (status == "unreadable" and not feedback):
            faults.append(f"{answer!r} is {result.status}, not {status}: {result.read_as!r} {feedback}")
    assert not faults, "\n".join(faults)
