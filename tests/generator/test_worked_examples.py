"""Problems whose answers were worked out apart from numexam."""

import json
import re
from pathlib import Path

import pytest

import numexam

CASES = [
    case
    for path in sorted((Path(__file__).parent / "cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]
ROUNDED = re.compile(r"\.\d{12}")  # the cases round to 14 digits, and are exact otherwise


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}:{case['id']}")
def test_key_is_the_known_answer(case):
    exercise = numexam.solve(case["kind"], case["given"])
    questions = {question.id: question for question in exercise._inner.questions}
    for part, expected in case["expect"].items():
        key, question = exercise.answers[part], questions[part]
        if question.entry_type in ("word", "digits") or key in question.part.words:
            assert key == expected
        elif not question.part.up_to_constant:
            digits = 12 if ROUNDED.search(expected) else None
            assert numexam.check(key, expected, digits=digits, domain=question.domain).correct, (part, key)
    marks = exercise.grade(case["expect"])
    for part in case["expect"]:
        if not questions[part].form:
            assert marks.parts[part].status == "correct", (part, marks.parts[part])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}:{case['id']}")
def test_givens_survive_json_and_the_key_earns_full_marks(case):
    exercise = numexam.solve(case["kind"], case["given"])
    again = numexam.solve(case["kind"], json.loads(json.dumps(exercise.given)))
    assert (again.given, again.answers) == (exercise.given, exercise.answers)
    marks = again.grade(exercise.answers)
    assert marks.points == marks.max_points
    for mistake in exercise.mistakes:
        assert exercise.grade(mistake.answers).parts[mistake.part].mistake == mistake.id
