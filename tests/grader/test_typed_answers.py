"""Typed answers whose verdicts were settled apart from numexam. `a|b` allows either."""

import json
from pathlib import Path

import pytest

import numexam

CASES = json.loads(Path(__file__).with_name("typed-answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: ascii(case["answer"]))
def test_verdict(case):
    allowed = case["status"].split("|")
    if "wrong" in allowed and case["expected"].startswith("["):
        allowed.append("partial")
    verdict = numexam.check(case["answer"], case["expected"], **case.get("options", {}))
    assert verdict.status in allowed
    assert verdict.feedback
    assert verdict.read_as or verdict.status in ("blank", "unreadable")
