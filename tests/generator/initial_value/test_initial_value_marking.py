"""Sheets that were worked by hand, each with one slip."""

import math

import pytest

import numexam

GAPS = {"tableau": {"A": [[], ["1/2"], [0, "?"]], "b": ["1/6", "2/3", "?"], "c": [0, "1/2", 1]}}
RLC = {"coefficients": [1, 3, 2], "initial": [1, 0]}
CONTROL = {"f": "-y", "x0": 0, "y0": 1, "h": 0.1, "tableau": "heun-euler", "ag": 2, "pg": 2, "accepted": 2}
SPRING = {"f": "-4y - y1", "x0": 0, "initial": [1, 2], "h": 0.1, "steps": 1, "tableau": "euler"}


def statuses(kind, given, answers):
    parts = numexam.solve(kind, given).grade(answers).parts
    return " ".join(parts[name].status for name in answers)


@pytest.mark.parametrize(
    ("kind", "given", "answers"),
    [
        ("ode-exact", RLC, {"roots": "-3, -4", "solution": "4e^(-3x) - 3e^(-4x)"}),
        (
            "taylor-method",
            {"f": "x + y^2", "x0": 0, "y0": 1, "h": 0.5, "steps": 1, "order": 2},
            {"derivatives": "x + y^2, 2y(x + y^2)", "values": "1.75"},
        ),
        (
            "stability",
            {"tableau": "heun", "lambda": -8},
            {"polynomial": "1 + z + z^2/4", "left_end": "-4", "max_step": "0.5"},
        ),
        (
            "stiffness",
            {"f": "-5y^3", "x0": 0, "y0": 2, "h": 0.1, "tableau": "heun"},
            {"derivative": "-10y^2", "f_y": "-40", "critical_step": "0.05"},
        ),
        (
            "ode-system",
            SPRING,
            {
                "system": "y1, -3y - y1",
                "values": "1.2, 1.5",
                "jacobian": "[0, 1; -3, -1]",
                "second_derivative": "-5, -1",
            },
        ),
        # The ratio is 1/4. With 0.36 the next step is 1/6, and a step multiplies y by 1 - h + h²/2.
        (
            "adaptive-step",
            CONTROL,
            {"first_ratio": "0.36", "step_sizes": "0.1, 0.16667", "values": "0.905, 0.76674"},
        ),
    ],
)
def test_a_slip_in_the_first_part_costs_once(kind, given, answers):
    first, *later = statuses(kind, given, answers).split()
    assert first in ("wrong", "partial")
    assert set(later) == {"follow_through"}


def test_a_slip_in_an_euler_step_costs_that_entry():
    given = {"f": "x + y", "x0": 0, "y0": 1, "h": 0.5, "steps": 3, "exact": "2exp(x) - x - 1"}
    error = 2 * math.exp(1.5) - 2.5 - 4.475
    marks = numexam.solve("euler", given).grade(
        {"values": "1.6, 2.65, 4.475", "global_error": f"{error:.4f}"}
    )
    assert (marks.points, marks.max_points) == (3, 4)


def test_the_last_error_is_not_the_global_one():
    given = {"f": "-y", "x0": 0, "y0": 1, "h": 0.5, "steps": 4, "exact": "exp(-x)"}
    marks = numexam.solve("euler", given).grade({"global_error": f"{math.exp(-2) - 1 / 16:.5f}"})
    assert marks.parts["global_error"].mistake == "final-error"


def test_rounded_gaps_do_not_excuse_a_wrong_order():
    assert statuses("butcher-tableau", GAPS, {"missing": "1, 0.1667", "order": "2"}) == "correct correct"
    for order in "01":
        assert statuses("butcher-tableau", GAPS, {"missing": "1, 0.1667", "order": order}) == "correct wrong"


def test_the_order_follows_from_a_wrong_gap():
    answers = {"missing": "2, 1/6", "order": "3"}  # with a32 = 2 the last condition of order 3 holds
    assert statuses("butcher-tableau", GAPS, answers) == "partial follow_through"


@pytest.mark.parametrize(("frequency", "status"), [(31225, "correct"), (31620, "wrong")])
def test_a_real_circuit_is_marked_on_its_own_time_scale(frequency, status):
    given = {"coefficients": [0.001, 10, 1e6], "initial": [1, 0]}
    answer = f"exp(-5000x)(cos({frequency}x) + 0.16013 sin({frequency}x))"
    assert statuses("ode-exact", given, {"solution": answer}) == status


def test_components_that_are_updated_in_turn_are_named():
    marks = numexam.solve("ode-system", SPRING).grade({"values": "1.2, 1.32"})
    assert marks.parts["values"].mistake == "updated-in-turn"


def test_the_roots_may_come_in_either_order():
    exercise = numexam.solve("ode-exact", {"coefficients": [1, 2, 5], "initial": [2, 0]})
    marks = exercise.grade({"roots": "-1-2i, -1+2i", "solution": "exp(-x)*(2cos(2x) + sin(2x))"})
    assert marks.points == marks.max_points
