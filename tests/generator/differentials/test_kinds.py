import pytest

import numexam
from numexam.generator.drawing import pose
from numexam.generator.registry import find_kind
from numexam.maths.formula import Formula
from numexam.maths.number import Num

GIVENS = {
    "error-propagation": {"f": "x/y", "variables": ["x", "y"], "at": [6, 2], "errors": [0.1, 0.05]},
    "taylor-polynomial": {"f": "sqrt(x)", "variables": ["x"], "at": [4], "order": 2, "near": [5]},
    "jacobian": {"f": ["u*v", "u + v^2"], "variables": ["u", "v"], "domain": [[0, 1], [1, 2]]},
    "resection-error": {"A": [4, 0], "B": [0, 3], "C": [-4, 0], "P": [0, -1], "angle_errors": [0.5, 0.25]},
    "finite-differences": {"f": "x^4", "at": 1, "h": 0.5},
    "calculus-drill": {"f": "1/(2*x - 3)"},
    "matrix-drill": {"A": [[1, 2], [3, 4]], "B": [[1], [5]]},
}


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("error-propagation", {"at": [1]}, "at: it needs one entry for each variable"),
        ("error-propagation", {"errors": [0.1, -0.1]}, "errors: .* cannot be -0.1"),
        ("error-propagation", {"at": [1, 0]}, "division by zero"),
        ("error-propagation", {"f": "abs(x - 6)*y"}, "cannot be differentiated"),
        ("error-propagation", {"variables": ["t", "y"]}, "uses x"),
        ("error-propagation", {"f": "x", "target": 1}, "derivative is zero"),
        ("taylor-polynomial", {"at": [0]}, "cannot be differentiated 2 times"),
        ("taylor-polynomial", {"near": [-1]}, "near: .* remainder = false"),
        (
            "taylor-polynomial",
            {"variables": ["x", "y"], "at": [1, 1], "near": None, "order": 20},
            "231 terms",
        ),
        ("jacobian", {"f": ["u + v", "(u + v)^2"]}, "no inverse"),
        ("jacobian", {"f": ["u"]}, "f: it needs one entry"),
        ("jacobian", {"f": ["ln(u - 5)", "v"]}, "domain: .* no real value"),
        ("jacobian", {"at": [3, 1]}, "u = 3 lies outside"),
        ("resection-error", {"B": [0, 4], "P": [0, -4]}, "on the circle"),
        ("resection-error", {"B": [1, 0], "P": [9, 0]}, "on the line"),
        ("resection-error", {"P": [0, 3]}, "B and P are the same"),
        ("resection-error", {"angle_errors": [-1, 1]}, "negative"),
        ("finite-differences", {"f": "ln(x)"}, "x = 0.* smaller h"),
        ("finite-differences", {"formulas": ["forward"], "extrapolate": True}, "needs 'central'"),
        ("calculus-drill", {"f": "exp(x^2)"}, "no elementary antiderivative"),
        ("calculus-drill", {"f": "sqrt(-1 - x^2)"}, "is real"),
        ("matrix-drill", {"B": [[1, 2]]}, "B must have 2 rows"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, change, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, GIVENS[kind] | change)


@pytest.mark.parametrize(
    ("kind", "change", "part", "expected"),
    [
        ("error-propagation", {"f": "x - 3*y"}, "relative", None),
        ("error-propagation", {"target": 0.3}, "allowed", "[0.3, 0.1]"),
        ("error-propagation", {"f": "pi*x*y", "at": [2.5, 4]}, "gradient", "[4*pi, 5*pi/2]"),
        ("taylor-polynomial", {}, "bound", "1/512"),
        ("taylor-polynomial", {"order": 0}, "polynomial", "2"),
        (
            "taylor-polynomial",
            {"f": "sin(x)", "at": "pi/6", "order": 1},
            "polynomial",
            "1/2 + sqrt(3)/2*(x - pi/6)",
        ),
        (
            "taylor-polynomial",
            {"f": "x*y^2", "variables": ["x", "y"], "at": [1, 1], "near": [2, 3]},
            "bound",
            "4",
        ),
        ("jacobian", {"at": [1, 2]}, "scale", "7"),
        ("resection-error", {"A": [-4, 0], "C": [4, 0]}, "determinant", "26/289"),
        ("finite-differences", {"extrapolate": True}, "extrapolated", "4"),
        ("finite-differences", {"f": "1/x", "formulas": "forward, forward3"}, "orders", "[1, 2]"),
        ("calculus-drill", {"f": "exp(x^2)", "integrate": False}, "antiderivative", None),
        ("matrix-drill", {"A": [[1, 2]]}, "determinant", None),
    ],
)
def test_unusual_but_legal_givens(kind, change, part, expected):
    key = numexam.solve(kind, GIVENS[kind] | change).answers.get(part)
    assert key is None if expected is None else numexam.check(key, expected).correct


@pytest.mark.parametrize(
    ("kind", "slip", "carried"),
    [
        (
            "error-propagation",
            {"partials": "1/y, -x/y"},
            {"gradient": "0.5, -3", "absolute": "0.2", "relative": "0.06667"},
        ),
        (
            "taylor-polynomial",
            {"derivatives": "2, 1/4, -1/16"},
            {"polynomial": "2 + (x-4)/4 - (x-4)^2/32", "value": "2.219"},
        ),
        (
            "jacobian",
            {"matrix": "[v, u; 1, v]"},
            {"determinant": "v^2 - u", "inverse_determinant": "1/(v^2 - u)"},
        ),
        ("resection-error", {"determinant": "0.2"}, {"area": "0.0001904"}),
        ("finite-differences", {"values": "0, 0.0625, 1, 5.5, 16"}, {"forward": "9", "forward3": "3"}),
    ],
)
def test_a_slip_costs_once(kind, slip, carried):
    parts = numexam.solve(kind, GIVENS[kind]).grade(slip | carried).parts
    assert all(parts[name].status in ("wrong", "partial") for name in slip)
    assert {name: parts[name].status for name in carried} == dict.fromkeys(carried, "follow_through")


@pytest.mark.parametrize("answer", ["ln(2x-3)/2", "0.5 ln|x - 1.5| + C", "ln(abs(3 - 2x))/2 + 7"])
def test_any_antiderivative_counts(answer):
    marks = numexam.solve("calculus-drill", GIVENS["calculus-drill"]).grade({"antiderivative": answer})
    assert marks.parts["antiderivative"].status == "correct"


@pytest.mark.parametrize(
    ("kind", "part", "error"),
    [
        ("error-propagation", "absolute", Num("1e-6")),
        ("taylor-polynomial", "polynomial", Formula("(x - 4)^2/10^6")),
        ("jacobian", "determinant", Formula("u/10^6")),
        ("resection-error", "area", Num("1e-9")),
        ("finite-differences", "backward3", Num("1e-6")),
        ("calculus-drill", "antiderivative", Formula("x/10^6")),
        ("matrix-drill", "determinant", Num("1e-6")),
    ],
)
def test_verify_notices_a_wrong_key(kind, part, error):
    problem = pose(find_kind(kind), GIVENS[kind]).problem
    vars(problem)[part] += error
    assert not problem.verify()
