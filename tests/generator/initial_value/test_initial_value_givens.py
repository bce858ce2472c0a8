import pytest

import numexam
from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind

START = {"f": "x - y^2", "x0": 0, "y0": 1, "h": 0.1}
STEPS = START | {"steps": 2}
CONTROL = START | {"tableau": "heun-euler", "ag": 2, "pg": 2, "accepted": 1}
SECOND_ORDER = {"f": "-y", "x0": 0, "initial": [1, 0], "h": 0.1, "steps": 1, "tableau": "heun"}
PAIR = {"f": ["y", "x"], "y0": [1, 2]}


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("euler", STEPS | {"h": 0}, "h must not be zero"),
        ("euler", STEPS | {"f": "y", "exact": "exp(2x)"}, "exact does not solve"),
        ("euler", STEPS | {"f": "y", "exact": "2exp(x)"}, "exact does not have the value y0"),
        ("euler", STEPS | {"halve": True}, "halve needs the solution"),
        ("euler", STEPS | {"f": "-30sqrt(y)"}, "no real value at x = 0.1, y = -2"),
        ("euler", STEPS | PAIR, "names of its unknowns"),
        ("runge-kutta", STEPS | {"tableau": "heun", "order": 3}, "the tableau has order 2"),
        ("runge-kutta", STEPS | {"tableau": "heun", "local_errors": True}, "local_errors needs"),
        ("taylor-method", STEPS | PAIR | {"variables": ["y", "z"], "order": 2}, "single equation"),
        ("butcher-tableau", {"tableau": {"A": [[0]], "b": ["what"]}}, "b: entry 1"),
        ("adaptive-step", CONTROL | {"tableau": "rk4"}, "embedded pair"),
        ("adaptive-step", CONTROL | {"ag": 400}, "ag is a number of digits"),
        ("stability", {"tableau": "rk4", "lambda": 0}, "lambda must be negative"),
        ("stability", {"tableau": "rk4", "matrix": [[0, 1], [-1, 0]]}, "real and negative eigenvalues"),
        ("ode-exact", {"coefficients": [1, 2, 3], "initial": [1]}, r"needs y\(0\) and y'\(0\)"),
        ("ode-exact", {"coefficients": [0, 3], "initial": [1]}, "no derivative"),
        ("ode-exact", {"coefficients": [1, 0], "initial": [1], "source": 1}, "no steady state"),
        ("taylor-method", STEPS | {"f": "i*y", "order": 2}, "imaginary unit"),
        ("ode-system", SECOND_ORDER | {"f": "i"}, "imaginary unit"),
        (
            "stiffness",
            START | {"f": "y + sqrt(x - 1)", "tableau": "heun"},
            r"^stiffness: y \+ .* no real value",
        ),
        ("ode-system", SECOND_ORDER | {"f": "y2"}, "f uses y2, but initial"),
    ],
)
def test_bad_givens_are_refused_with_their_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_an_order_alone_draws_a_random_tableau_of_that_order(order):
    tableau = draw(find_kind("runge-kutta"), "1", fixed={"order": order}).problem.tableau
    assert (tableau.name, tableau.size, tableau.order) == (None, order, order)


def test_gaps_may_be_typed_inside_rows_of_text():
    tableau = {"A": "[[0, 0], [?, 0]]", "b": "[1/2, ?]", "c": "[0, 1]"}
    assert numexam.solve("butcher-tableau", {"tableau": tableau}).answers["missing"] == "[1, 1/2]"


def test_a_step_on_the_boundary_is_stiff():
    assert numexam.solve("stiffness", START | {"f": "-20y", "tableau": "euler"}).answers["stiff"] == "yes"


@pytest.mark.parametrize("f", ["-50sqrt(y)", "0"])
def test_stiffness_is_tested_where_the_stages_give_no_estimate(f):
    answers = numexam.solve("stiffness", START | {"f": f, "tableau": "ss32"}).answers
    assert (answers["stiff"], answers.get("estimate")) == ("no", None)


def test_a_system_is_stepped_where_it_has_no_jacobian():
    answers = numexam.solve("ode-system", SECOND_ORDER | {"f": "sqrt(y)", "initial": [0, 1]}).answers
    assert list(answers) == ["system", "values"]
