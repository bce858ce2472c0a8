import hashlib
import pickle
import random
import subprocess
import sys

import pytest

import numexam
from numexam.generator.audit import audit
from numexam.generator.drawing import FailedVerification, draw, only_settings, pose
from numexam.generator.kind import Kind
from numexam.generator.registry import find_kind
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.grader.rules import Rules
from numexam.maths.number import Num


class Doubling(Kind):
    n: int
    claimed: int = 2

    @classmethod
    def draw(cls, rng, level):
        return {"n": rng.integer(0, 3)}

    @part(1)
    def twice(self):
        return Num(2) * self.n

    @twice.mistake("squared")
    def _(self):
        return Num(self.n) ** 2

    def decisions(self):
        return [(Num(self.n), 1)]

    def verify(self):
        return self.twice == self.claimed * self.n


def test_the_generator_is_sha256_in_counter_mode():
    block = hashlib.sha256(hashlib.sha256(b"seed").digest() + (1).to_bytes(8)).digest()
    assert Rng("seed").below(10**9) == int.from_bytes(block) % 10**9


def test_a_seed_fixes_the_variant_in_any_process_and_touches_no_global_state():
    state = random.getstate()
    here = numexam.generate("newton", seed=7).given
    assert random.getstate() == state
    code = "import numexam; print(numexam.generate('newton', seed=7).given)"
    there = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert there.stdout.strip() == str(here)


def test_the_rules_do_not_change_the_variant():
    kind = find_kind("runge-kutta")
    assert draw(kind, "1", rules=Rules(digits=2)).given == draw(kind, "1").given


def test_only_fair_variants_are_drawn():
    # 0 and 2 hide the mistake, and 1 lies on the threshold.
    assert {draw(Doubling, str(seed)).given["n"] for seed in range(10)} == {3}


def test_own_givens_get_warnings_but_a_failed_check_is_an_error():
    assert "'squared' cannot be told from the key" in pose(Doubling, {"n": 2}).warnings[0]
    assert pose(Doubling, {"n": 2}).mistakes == ()
    assert "within rounding" in pose(Doubling, {"n": 1}).warnings[0]
    with pytest.raises(FailedVerification):
        pose(Doubling, {"n": 3, "claimed": 5})


def test_a_longer_mistake_that_holds_the_key_is_not_told_from_it():
    # By hand, the sums of x y and of x^3 y are both 3, as are the two middle observations.
    given = {"points": [[-2, -4], [0, 3], [1, 3], [2, -4]], "basis": ["x", "x^3"]}
    exercise = numexam.solve("normal-equations", given)
    assert exercise.answers["rhs"] == "[3, 3]"
    assert "'observations-as-right-side' cannot be told from the key in 'rhs'" in " ".join(exercise.warnings)
    assert "observations-as-right-side" not in {mistake.id for mistake in exercise.mistakes}


def test_drawing_is_bounded():
    class NeverFair(Doubling):
        @classmethod
        def draw(cls, rng, level):
            return {"n": 2}

    with pytest.raises(numexam.InputError, match=r"no fair medium variant.*'squared'"):
        draw(NeverFair, "1")


def test_the_audit_finds_too_little_variety_and_too_few_mistakes():
    found = audit(Doubling, Level.MEDIUM, 100, lambda _: [], 0).faults
    assert found[0] == "seed 0: fewer than two named mistakes apply"
    assert found[-1] == "a class of 100 gets only 1 different variants"


def test_a_setting_fixes_the_method_and_leaves_the_data_to_be_drawn():
    kind, fixed = find_kind("runge-kutta"), {"tableau": "ralston"}
    assert only_settings(kind, fixed)
    assert not only_settings(kind, fixed | {"h": 1})
    assert draw(kind, "1", "hard", fixed).given["tableau"] == "ralston"
    with pytest.raises(numexam.InputError, match="Did you mean 'ralston'"):
        draw(kind, "1", fixed={"tableau": "ralstone"})


def test_an_exercise_can_be_sent_to_another_process():
    exercise = numexam.generate("lu", seed=1)
    assert pickle.loads(pickle.dumps(exercise)).answers == exercise.answers


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("newtn", {}, "Did you mean 'newton'"),
        ("roots", {}, "is a topic"),
        ("newton", [], "must be a table"),
        ("newton", {"f": "x", "strat": 1, "steps": 1}, "no given 'strat'. Did you mean 'start'"),
        ("newton", {"f": "x", "steps": 1}, "'start' is missing"),
        ("newton", {"f": "x + t", "start": 1, "steps": 1}, "f: .* uses t"),
        ("newton", {"f": "2*(x", "start": 1, "steps": 1}, "f: cannot read"),
        ("newton", {"f": "__import__('os')", "start": 1, "steps": 1}, "f: "),
        ("newton", {"f": "x", "start": True, "steps": 1}, "start: "),
        ("newton", {"f": "x", "start": float("nan"), "steps": 1}, "not a finite number"),
        ("newton", {"f": "x", "start": "9^9^9", "steps": 1}, "start: "),
        ("newton", {"f": "x", "start": "i", "steps": 1}, "not a real number"),
        ("newton", {"f": "x", "start": 1, "steps": 1001}, "from 1 to 1000"),
        ("newton", {"f": "ln(x)", "start": 5, "steps": 2}, "no real value at x = -3"),
        ("lu", {"A": [[1, 2], [3]], "b": [1, 2]}, "A: row 2 has length 1"),
        ("lu", {"A": [[1, 2]], "b": [1]}, "must be square"),
        ("lu", {"A": [[1, "t"], [3, 4]], "b": [1, 2]}, "A: row 1: entry 2: "),
        ("lu", {"A": [[1, 2], [2, 4]], "b": [1, 2]}, "singular"),
        ("lu", {"A": [[1] * 21] * 21, "b": [1] * 21}, "at most 20"),
        ("divided-differences", {"points": [[0, 1], ["2/4", 2], [0.5, 3]]}, "node 0.5 is repeated"),
    ],
)
def test_bad_givens_name_the_place_and_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


def test_givens_may_be_text_floats_or_arrays():
    import numpy as np

    written = [[[0.5, 1], [4, 5]], "[[0.5, 1], [4, 5]]", "[0.5 1; 4 5]", np.array([[0.5, 1], [4, 5]])]
    for A in written:
        assert numexam.solve("lu", {"A": A, "b": (1.5, 9.0)}).given == {
            "A": [["0.5", 1], [4, 5]],
            "b": ["1.5", 9],
        }


def test_own_givens_ask_four_digits_unless_they_say_otherwise():
    given = {"f": "x^2 - 2", "start": 3, "steps": 3}  # the third iterate is 1.41500, the root 1.41421
    assert (numexam.solve("newton", given).digits, len(numexam.solve("newton", given).warnings)) == (4, 1)
    finer = numexam.solve("newton", given | {"answer_digits": 5})
    assert (finer.digits, finer.warnings) == (5, [])
