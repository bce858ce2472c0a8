"""Text that would take unbounded work gets a verdict all the same. The benchmarks say how fast."""

import pytest

import numexam


def joined(sign, pattern, count):
    return sign.join(pattern.format(k) for k in range(1, count))


COSTLY = [
    "9^9^9",
    "1000000!",
    "1e999999999",
    "1e-999999999",
    "sin(10^10^10)",
    "(x+1)^1000000",
    "exp(exp(exp(exp(x))))",
    "(1+1e-400)^(1e400)",
    "999!^999",
    "9" + "!" * 9000,
    "2^" * 4000 + "2",
    "-" * 9000 + "1",
    "√" * 5000 + "2",
    "|" * 9999,
    " " * 9999 + "1",
    "tan(" * 99 + "x" + ")" * 99,
    joined("*", "(x+{}.5)", 900),
    joined("+", "0.1234x^{}", 700),
    joined("+", "(x/{})!", 900),
]


@pytest.mark.parametrize("text", COSTLY, ids=lambda text: ascii(text[:20]))
def test_costly_text_gets_a_verdict(text):
    for key, digits in [("0.3333*x^2 + 1", 4), ("yes", None)]:
        assert numexam.check(text, key, digits=digits).status in ("wrong", "unreadable")


@pytest.mark.parametrize("text", ["[,\u03a2"], ids=ascii)
def test_text_that_fuzzing_found(text):
    assert numexam.check(text, "3/2").status == "unreadable"


def test_length_is_limited_to_ten_thousand_characters():
    assert numexam.check("1".ljust(10_000), "1").correct
    assert "longer than 10000" in numexam.check("1".ljust(10_001), "1").feedback


def test_nesting_is_limited_to_a_hundred():
    assert numexam.check("(" * 99 + "x" + ")" * 99, "x").correct
    assert "more than 100 deep" in numexam.check("(" * 101 + "x" + ")" * 101, "x").feedback


def test_a_sprawling_answer_blocks_nothing():
    exercise = numexam.solve("divided-differences", {"points": [[0, 1], [1, 3], [3, 1]], "at": 2})
    marks = exercise.grade({"polynomial": joined("+", "0.1234x^{}", 700), "value": "3"})
    assert (marks.parts["polynomial"].status, marks.parts["value"].status) == ("wrong", "correct")


def test_a_key_longer_than_any_answer_earns_its_marks():
    given = {"f": "-y", "x0": 0, "y0": 1, "h": "1/700", "steps": 700, "tableau": "euler"}
    exercise = numexam.solve("runge-kutta", given)
    assert len(exercise.answers["values"]) > 10_000
    assert exercise.grade(exercise.answers).parts["values"].status == "correct"


def test_many_rounded_pieces_fit_the_bound_on_work():
    points = [[i, i**3 % 19 - 9] for i in range(50)]
    exercise = numexam.solve("cubic-spline", {"points": points, "boundary": "natural"})
    assert exercise.grade(exercise.answers).parts["pieces"].status == "correct"


def test_a_drift_beyond_the_range_of_floats_is_survived():
    given = {
        "f": "-y*y1",
        "interval": [1, 2],
        "boundary": [1, 2],
        "slopes": [1e-200, 1e200],
        "tableau": "euler",
    }
    assert "next_slope" in numexam.solve("bvp-shooting", given | {"steps": 4}).answers


def test_a_pole_of_the_factorial_is_bad_input():
    with pytest.raises(numexam.InputError):
        numexam.solve("continuous-fit", {"f": "x!", "interval": [-1, 1], "degree": 1, "family": "legendre"})


def test_long_closed_forms_fit_the_bound_on_work():
    points = [[f"{i}*pi/7", f"sin({i}*pi/7)"] for i in range(15)]
    exercise = numexam.solve("cubic-spline", {"points": points, "boundary": "natural"})
    assert exercise.grade(exercise.answers).parts["pieces"].status == "correct"
