"""Students who keep more digits than they write, or round on the way, and those who only guess.

Each sheet is worked here in floats, apart from the solvers.
"""

import math
import re

import pytest

import numexam

LU = {"A": [[-3, 2, -1], [6, -6, 7], [3, -4, 4]], "b": [-1, -7, -6]}
TABLE = {"points": [[0, 1], [1, 1], [2, 2], [4, 5]], "at": 3}
HEUN = {"f": "y", "x0": 0, "y0": 1, "h": 0.1, "steps": 2, "tableau": "heun", "exact": "exp(x)"}


def shown(*values, digits=4):
    return ", ".join(f"{value:.{digits}g}" for value in values)


def marked(kind, given, answers):
    return numexam.solve(kind, given).grade(answers).parts


def carried(parts):
    return [name for name, part in parts.items() if "follow_through" in (part.status, *part.entries)]


def test_an_error_follows_from_values_that_are_written_rounded():
    y1 = 1 + 0.05 * (1 + 1.17)  # the second stage should be 1.1
    y2 = y1 * 1.105
    answers = {"stages": "1, 1.17", "values": shown(y1, y2), "global_error": shown(y2 - math.exp(0.2))}
    assert carried(marked("runge-kutta", HEUN, answers)) == ["values", "global_error"]


def test_a_slip_stands_for_any_number_that_rounds_to_it():
    y2 = 1.23546
    answers = {"values": shown(1.105, y2), "global_error": shown(y2 - math.exp(0.2))}
    assert carried(marked("runge-kutta", HEUN, answers)) == ["global_error"]
    beyond = answers | {"global_error": shown(1.2357 - math.exp(0.2))}
    assert carried(marked("runge-kutta", HEUN, beyond)) == []


def test_right_values_that_are_written_rounded_loosen_nothing():
    answers = {"values": "1.105, 1.221", "global_error": shown(math.exp(0.2) - 1.2212)}
    assert marked("runge-kutta", HEUN, answers)["global_error"].status == "wrong"


def test_rounding_on_the_way_is_forgiven_where_a_slip_makes_the_numbers_long():
    # With the slope 17/7 for 2, the intercept is 5.5 - 2.25 * 17/7 = 0.035714.
    given = {"points": [[0, 1], [2, 5], [3, 7], [4, 9]]}
    sums = numexam.solve("line-fit", given).answers["sums"]
    answers = {"sums": sums, "slope": "17/7", "intercept": shown(5.5 - round(2.25 * 17 / 7, 3))}
    assert carried(marked("line-fit", given, answers)) == ["intercept"]
    assert carried(marked("line-fit", given, answers | {"intercept": "0.037"})) == []


def test_a_slip_may_lead_to_zeros_and_ones():
    given = {"A": [[1, 1, 1], [0, 1, 2], [0, 0, 1]], "b": [-1, -4, -3]}  # x = (0, 2, -3)
    part = marked("lu", given, {"x": "1, 0, -2"})["x"]
    assert part.entries == ("follow_through", "follow_through", "wrong")


def test_a_slip_may_land_next_to_the_root():
    parts = marked("newton", {"f": "x^2 - 2", "start": 3, "steps": 3}, {"iterates": "1.833, 1.416, 1.414"})
    assert parts["iterates"].entries[1] == "wrong" != parts["iterates"].entries[2]


@pytest.mark.parametrize(
    ("kind", "given", "answers"),
    [
        (
            "divided-differences",
            TABLE,
            {"coefficients": "1, 1, 1, 1", "polynomial": "x^3 - 2x^2 + 2x + 1", "value": "16"},
        ),
        ("divided-differences", TABLE, {"coefficients": "1, 0, 0, 0", "polynomial": "1", "value": "1"}),
        ("divided-differences", TABLE, {"polynomial": "x", "value": "3"}),
        ("gauss-elimination", LU, {"echelon": "1 0 0 5; 0 1 0 6; 0 0 1 7", "x": "5, 6, 7"}),
        ("runge-kutta", HEUN, {"stages": "0, 0", "values": "1, 1.105", "global_error": "0.1164"}),
        ("lu", LU, {"L": "1 1 1; 1 1 1; 1 1 1", "y": "-1, -6, 1", "x": "13/12, 7/4, -1/2"}),
    ],
)
def test_nothing_carries_from_what_was_worked_out_from_made_up_values(kind, given, answers):
    assert carried(marked(kind, given, answers)) == []


@pytest.mark.parametrize("kind", ["machine-spacing", "neville", "quadrature", "error-propagation", "bezier"])
@pytest.mark.parametrize("value", ["0", "1", "-1", "7"])
def test_one_value_throughout_carries_nothing(kind, value):
    exercise = numexam.generate(kind, seed=1, level="hard")
    answers = {name: filled(key, value) for name, key in exercise.answers.items()}
    assert carried(exercise.grade(answers).parts) == []


def filled(key, value):
    return re.sub(r"[^\[\],\s][^\[\],]*", value, key)


def test_one_value_in_every_slot_earns_no_lucky_entry():
    assert marked("lu", LU, {"x": "-1, -1, -1"})["x"].points == 0
    assert marked("lu", LU, {"x": "2, 2, 2"})["x"].status == "partial"  # one entry is wrong
