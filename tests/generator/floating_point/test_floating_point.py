import pytest

import numexam


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("base-conversion", {"value": "pi"}, "irrational"),
        ("base-conversion", {"value": 3.14159}, "more than 1900 digits"),
        ("ieee-encode", {"value": 1, "format": "half"}, "not a choice"),
        ("ieee-decode", {"hex": "3f80"}, "8 hexadecimal digits"),
        ("ieee-decode", {"hex": "3f800000", "format": "double"}, "single precision, not double"),
        ("machine-spacing", {"value": 1e39, "format": "single"}, "finite neighbours"),
        ("cancellation", {"b": 1, "c": -2, "precision": 4}, "not real"),
        ("cancellation", {"b": -1000, "c": 1, "precision": 4}, "denominator"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize(
    ("value", "word"),
    [
        ("pi", "40490fdb"),
        (-1e39, "ff800000"),
        ("2 - 2^-30", "40000000"),
        ("2^-150", "00000000"),
        (0, "00000000"),
    ],
)
def test_encoding_at_the_edges(value, word):
    assert numexam.solve("ieee-encode", {"value": value, "format": "single"}).answers["hex"] == word


@pytest.mark.parametrize(
    ("kind", "given", "answers", "mistake"),
    [
        ("base-conversion", {"value": 26.375}, {"binary": "1011.011", "hex": "B.6"}, "reversed-remainders"),
        (
            "ieee-encode",
            {"value": "1/3", "format": "single"},
            {"significand": "1.0101 0101 0101 0101 0101 010", "hex": "0x3EAAAAAA"},
            "chopped",
        ),
        ("ieee-decode", {"hex": "41480000"}, {"exponent": "65", "value": "1.5625*2^-62"}, "sign-in-exponent"),
        (
            "machine-spacing",
            {"value": 5, "format": "single"},
            {"epsilon": "2^-24", "gap_above": "2.384e-7"},
            "unit-roundoff",
        ),
        (
            "cancellation",
            {"b": 20, "c": 3, "precision": 4},
            {"square_root": "20.0749", "naive": "0.0749"},
            "decimal-places",
        ),
    ],
)
def test_a_slip_is_named_and_costs_once(kind, given, answers, mistake):
    marks = numexam.solve(kind, given).grade(answers).parts
    first, second = answers
    assert (marks[first].mistake, marks[second].status) == (mistake, "follow_through")


def test_nothing_follows_from_trivial_digits():
    conversion = numexam.solve("base-conversion", {"value": 26.375})
    assert conversion.grade({"binary": "1", "hex": "1"}).points == 0
    assert (
        numexam.solve("ieee-decode", {"hex": "41480000"}).grade({"exponent": "255", "value": "nan"}).points
        == 0
    )


def test_zero_does_not_pass_for_the_smallest_gap():
    exercise = numexam.solve("machine-spacing", {"value": 0, "format": "double"})
    marks = exercise.grade({"gap_above": "0", "gap_below": "4.941e-324"}).parts
    assert (marks["gap_above"].status, marks["gap_below"].status) == ("wrong", "correct")
