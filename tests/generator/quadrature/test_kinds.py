from fractions import Fraction

import pytest

import numexam
from numexam.generator.drawing import draw, pose
from numexam.generator.registry import find_kind

RULE = {"rule": "simpson", "f": "1/x", "interval": [1, 2], "n": 4}
ERROR = RULE | {"tolerance": 1e-5}
ADAPTIVE = {"f": "1/x", "interval": [1, 5], "tolerance": 0.0005}
TABLE = [[0, 1], [1, 3], [3, 2]]


def statuses(kind, given, answers):
    parts = numexam.solve(kind, given).grade(answers).parts
    return [str(parts[name].status) for name in answers]


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("quadrature", RULE | {"n": 3}, "even number"),
        ("quadrature", RULE | {"interval": [-1, 1]}, "at x = 0"),
        ("quadrature", RULE | {"points": TABLE}, "not points and f"),
        ("quadrature", RULE | {"n": 6, "extrapolate": True}, "multiple of 4"),
        ("quadrature", RULE | {"f": "i*x"}, "f: it must be a real function"),
        ("quadrature", {"rule": "simpson", "f": "x", "n": 2}, "'interval' is missing"),
        ("quadrature", {"rule": "simpson", "points": TABLE}, "equidistant"),
        ("quadrature", {"rule": "simpson", "points": TABLE[:2]}, "odd number"),
        ("quadrature", {"rule": "midpoint", "points": TABLE}, "needs f between"),
        ("quadrature", {"rule": "trapezoid", "points": TABLE[:1]}, "at least two"),
        ("quadrature-error", ERROR | {"n": 5}, "even number"),
        ("quadrature-error", ERROR | {"interval": [-1, 2]}, "not smooth at x = 0"),
        ("quadrature-error", ERROR | {"f": "sqrt(x - 1)"}, "4 derivatives"),
        ("quadrature-error", ERROR | {"tolerance": 1e-90}, "tolerance"),
        ("adaptive-simpson", ADAPTIVE | {"tolerance": 0}, "greater than 0"),
        ("adaptive-simpson", ADAPTIVE | {"interval": [0, 1]}, "at x = 0"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize(
    ("kind", "given", "part", "expected"),
    [
        ("quadrature", {"rule": "trapezoid", "points": TABLE[::-1]}, "value", "7"),
        ("quadrature", RULE | {"f": "sin(x)", "interval": [0, "pi"], "n": 2}, "value", "2*pi/3"),
        ("quadrature", RULE | {"rule": "midpoint", "interval": [0, 2], "n": 2}, "value", "8/3"),
        ("quadrature", RULE | {"f": "x^5", "interval": [0, 2], "extrapolate": True}, "richardson", "32/3"),
        ("quadrature-error", ERROR | {"f": "x^3"}, "n_needed", "2"),
        ("quadrature-error", ERROR | {"f": "1/(1 + x^2)", "interval": [-1, 3]}, "maximum", "24"),
        ("adaptive-simpson", ADAPTIVE, "ends", "[1, 2, 3, 5]"),
    ],
)
def test_unusual_but_legal_givens(kind, given, part, expected):
    assert numexam.check(numexam.solve(kind, given).answers[part], expected).correct


@pytest.mark.parametrize("rule", ["midpoint", "trapezoid", "simpson"])
@pytest.mark.parametrize("level", ["easy", "medium", "hard"])
@pytest.mark.parametrize("kind", ["quadrature", "quadrature-error"])
def test_every_rule_can_be_fixed(kind, level, rule):
    assert draw(find_kind(kind), "1", level, {"rule": rule}).given["rule"] == rule


def test_a_wrong_function_value_costs_once():
    answers = {"values": "1, 0.8, 0.7667, 0.5714, 0.5", "value": "0.7099"}
    assert statuses("quadrature", RULE, answers) == ["partial", "follow_through"]


def test_a_wrong_maximum_is_carried_into_bound_and_grid():
    answers = {"maximum": "12", "bound": "0.0002604", "n_needed": "10"}
    assert statuses("quadrature-error", ERROR, answers) == ["wrong", "follow_through", "follow_through"]


def test_the_integral_does_not_pass_for_the_adaptive_result():
    assert (
        numexam.solve("adaptive-simpson", ADAPTIVE | {"answer_digits": 6}).grade({"value": "ln(5)"}).points
        == 0
    )


@pytest.mark.parametrize(
    ("kind", "given", "part"),
    [
        ("quadrature", RULE, "value"),
        ("quadrature-error", ERROR, "n_needed"),
        ("adaptive-simpson", ADAPTIVE, "value"),
        ("adaptive-simpson", ADAPTIVE, "richardson"),
    ],
)
def test_verify_notices_a_wrong_key(kind, given, part):
    problem = pose(find_kind(kind), given).problem
    vars(problem)[part] += 2
    assert not problem.verify()


def test_no_drawn_value_vanishes_beside_the_others():
    for seed in range(25):
        values = numexam.generate("adaptive-simpson", seed).answers["values"].strip("[]").split(", ")
        sizes = [abs(float(Fraction(value))) for value in values]
        assert sizes[-1] > 1e-5 * max(sizes)
