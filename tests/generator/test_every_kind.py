"""A quick, seeded audit. `numexam audit --seeds 1000` is the long one."""

import pytest

from numexam.generator.audit import audit
from numexam.generator.drawing import pose
from numexam.generator.registry import find_kind, kind_ids
from numexam.generator.rng import Level
from numexam.templates.proofreading import faults
from tests.generator.test_worked_examples import CASES


@pytest.mark.parametrize("level", Level)
@pytest.mark.parametrize("kind", kind_ids())
def test_drawn_variants_are_fair_and_well_written(kind, level):
    assert audit(find_kind(kind), level, 3, faults, 3).faults == []


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}:{case['id']}")
def test_own_problems_are_well_written(case):
    assert list(faults(pose(find_kind(case["kind"]), case["given"]))) == []
