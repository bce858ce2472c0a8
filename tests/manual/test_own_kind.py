"""The example of an instructor's own kind."""

import math
from pathlib import Path

import pytest

from numexam import InputError
from numexam.generator.audit import audit
from numexam.generator.drawing import pose
from numexam.generator.registry import load_kind
from numexam.generator.rng import Level
from numexam.templates.proofreading import faults

FILE = Path(__file__).parents[2] / "examples" / "own-kind" / "fixed_point.py"


@pytest.mark.parametrize("level", Level)
def test_its_audit_is_clean(level):
    assert audit(load_kind(FILE), level, 3, faults, 3).faults == []


def test_its_key_and_follow_through():
    exercise = pose(load_kind(FILE), {"g": "cos(x)/2", "start": 1, "steps": 2, "lipschitz": 0.5})
    first = math.cos(1) / 2
    assert float(exercise.key["bound"]) == pytest.approx(math.cos(first) / 2 - first)
    slipped = math.cos(0.3) / 2
    marks = exercise.judge({"iterates": f"0.3, {slipped:.5f}", "bound": f"{slipped - 0.3:.5f}"})
    assert (marks["iterates"].status, marks["bound"].status) == ("partial", "follow_through")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("class FixedPoint(Kind)", "class FixedPoint(Kind"), r"mine\.py, line \d+: SyntaxError"),
        (("def verify", "def test"), "must define `verify`"),
        (("bound(self, iterates", "bound(self, values"), "depends on values, which is no earlier part"),
        (("class FixedPoint(Kind)", "class FixedPoint"), "exactly one subclass of Kind"),
    ],
)
def test_a_faulty_file_is_refused_with_the_cause(tmp_path, change, cause):
    (tmp_path / "mine.jinja").write_bytes(FILE.with_suffix(".jinja").read_bytes())
    (tmp_path / "mine.py").write_text(FILE.read_text(encoding="utf-8").replace(*change), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        load_kind(tmp_path / "mine.py")
