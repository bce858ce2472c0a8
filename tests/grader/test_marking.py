"""Marking across parts and entries. Every follow-through value here was worked out by hand."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import numexam
from numexam.generator.drawing import pose
from numexam.generator.registry import find_kind
from numexam.grader.rules import Form, Rules
from numexam.templates.feedback import mark

LU = {"A": [[-3, 2, -1], [6, -6, 7], [3, -4, 4]], "b": [-1, -7, -6]}
LU_KEY = {"L": "[1 0 0; -2 1 0; -1 1 1]", "U": "[-3 2 -1; 0 -2 5; 0 0 -2]", "y": "-1, -9, 2", "x": "2, 2, -1"}
NEWTON = {"f": "x^2 - 2", "start": 3, "steps": 3}  # 11/6, 193/132, 72097/50952
TABLE = {"points": [[0, 1], [1, 1], [2, 2], [4, 5]], "at": 3}
HEUN = {"f": "x - y^2", "x0": 0, "y0": 1, "h": "1/2", "steps": 2, "tableau": "heun"}


def marked(kind, given, answers, **rules):
    return mark(pose(find_kind(kind), given, Rules(**rules)), answers).parts


def share(part):
    return part.points / part.max_points


def statuses(parts):
    return [str(part.status) for part in parts.values()]


def newton_from(x, steps):
    path = [x]
    for _ in range(steps):
        path.append((path[-1] + 2 / path[-1]) / 2)
    return path


def test_points_are_exact_and_add_up():
    marks = numexam.solve("lu", LU).grade(LU_KEY | {"x": "[5, 2, -1]"})
    assert marks.parts["x"].points == Fraction(4, 3)
    assert (marks.points, marks.max_points) == (Fraction(22, 3), 8)


def test_a_slip_in_one_part_is_carried_into_the_next():
    parts = marked("lu", LU, LU_KEY | {"y": "[-1, -9, 4]", "x": "[2/3, -1/2, -2]"})
    assert statuses(parts) == ["correct", "correct", "partial", "follow_through"]
    assert share(parts["x"]) == 1


def test_a_slip_in_a_multiplier_is_carried_back_and_forth_between_l_and_u():
    # With l21 = 2, row 2 becomes (0, -10, 9); then l32 = 1/5 and u33 = 3 - 9/5.
    parts = marked("lu", LU, {"L": "[1 0 0; 2 1 0; -1 1/5 1]", "U": "[-3 2 -1; 0 -10 9; 0 0 6/5]"})
    assert share(parts["L"]) == Fraction(2, 3)
    assert parts["U"].status == "follow_through"


def test_a_slip_in_back_substitution_costs_one_entry():
    part = marked("lu", LU, LU_KEY | {"x": "[14/3, 7, 1]"})["x"]
    assert (part.status, share(part)) == ("partial", Fraction(2, 3))
    assert part.entries == ("follow_through", "follow_through", "wrong")


@pytest.mark.parametrize("digits", [4, 6, 12])
def test_a_slip_in_an_iterate_costs_that_iterate(digits):
    typed = ", ".join(f"{x:.{digits}g}" for x in newton_from(2.5, 2))
    part = marked("newton", NEWTON, {"iterates": typed})["iterates"]
    assert (part.status, share(part)) == ("partial", Fraction(2, 3))


def test_a_slip_in_a_table_costs_that_entry():
    answers = {
        "table": "[[0, 3, 3/2], [3/2, -1/2], [-1/2]]",
        "coefficients": "[1, 0, 3/2, -1/2]",
        "polynomial": "1 + 1.5x(x-1) - 0.5x(x-1)(x-2)",
        "value": "7",
    }
    parts = marked("divided-differences", TABLE, answers)
    assert statuses(parts) == ["partial", "follow_through", "follow_through", "follow_through"]
    assert share(parts["table"]) == Fraction(5, 6)


def test_a_slip_in_a_stage_is_carried_into_the_steps():
    # k1 = -2 gives k2 = f(1/2, 0) = 1/2 and y1 = 5/8; then k = 7/64 and 1 - (87/128)^2.
    y2 = 5 / 8 + (7 / 64 + 1 - (87 / 128) ** 2) / 4
    parts = marked("runge-kutta", HEUN, {"stages": "-2; 0.5", "values": f"0.625; {y2:.4f}"})
    assert statuses(parts) == ["partial", "follow_through"]


def test_a_wrong_derivative_is_carried_into_the_iterates():
    parts = marked("newton", NEWTON, {"derivative": "3x", "iterates": "2.222, 1.781, 1.562"})
    assert statuses(parts) == ["wrong", "follow_through"]


@pytest.mark.parametrize("earlier", ["", "[1, 2", "[1, 2]", "no idea", "[x, y, z]", "[9^9^9, 1, 1/0]"])
def test_an_unusable_earlier_part_blocks_nothing(earlier):
    assert marked("lu", LU, LU_KEY | {"y": earlier})["x"].status == "correct"


@pytest.mark.parametrize(
    ("kind", "given", "answers"),
    [
        ("lu", LU, {"y": "[0, 0, 0]", "x": "[0, 0, 0]"}),
        (
            "lu",
            LU,
            {
                "L": "[1 0 0; 0 1 0; 0 0 1]",
                "y": "[-1, 0, 0]",
                "U": "[1 0 0; 0 1 0; 0 0 1]",
                "x": "[-1, 0, 0]",
            },
        ),
        ("newton", NEWTON, {"iterates": "[sqrt(2), sqrt(2), sqrt(2)]"}),
        ("newton", NEWTON, {"iterates": "[-1.414, -1.414, -1.414]"}),
        ("newton", NEWTON, {"iterates": "[7, -1.4142, -1.4142]"}),
        ("newton", NEWTON, {"derivative": "1", "iterates": "[-4, -18, -340]"}),
        ("divided-differences", TABLE, {"coefficients": "[0, 0, 0, 0]", "polynomial": "0", "value": "0"}),
        ("divided-differences", TABLE, {"polynomial": "5", "value": "5"}),
        ("runge-kutta", HEUN, {"stages": "[0, 0]", "values": "[1, 1]"}),
    ],
)
def test_follow_through_cannot_be_farmed(kind, given, answers):
    parts = marked(kind, given, answers)
    assert not any("follow_through" in (part.status, *part.entries) for part in parts.values())


def test_structural_entries_earn_nothing_but_must_be_right():
    assert marked("lu", LU, {"L": "[1 0 0; 0 1 0; 0 0 1]"})["L"].points == 0
    assert marked("lu", LU, {"U": "[-3 2 -1; 0 7 7; 0 0 7]"})["U"].entries[:3] == ("correct",) * 3
    assert marked("lu", LU, {"U": "[-3 2 -1; 0 7 7; 0 0 7]"})["U"].points == 0
    assert marked("lu", LU, {"L": "[1 0 0; -2 1 0; -1 1 2]"})["L"].status == "partial"


def test_a_named_mistake_is_recognised_when_rounded():
    part = marked("newton", NEWTON, {"iterates": "4.167, 6.010, 8.849"})["iterates"]
    assert (part.status, part.mistake) == ("wrong", "added-correction")
    assert "subtracted" in part.feedback


def test_a_mistake_that_recurs_is_charged_once():
    # Without the nodes c, k2 = f(0, 1/2) = -1/4 and y1 = 11/16.
    k1 = 0.5 - (11 / 16) ** 2
    y2 = 11 / 16 + (k1 + 0.5 - (11 / 16 + k1 / 2) ** 2) / 4
    parts = marked("runge-kutta", HEUN, {"stages": "-1, -1/4", "values": f"11/16, {y2:.4f}"})
    assert (parts["stages"].mistake, parts["values"].status) == ("frozen-x", "follow_through")
    alone = marked("runge-kutta", HEUN, {"values": f"11/16, {y2:.4f}"})["values"]
    assert (alone.status, alone.mistake) == ("wrong", "frozen-x")


@pytest.mark.parametrize(
    ("part", "answer", "slip"),
    [
        ("x", "[-2, -2, 1]", "sign"),
        ("x", "[-1, 2, 2]", "reversed"),
        ("x", "[6, 6, -3]", "factor"),
        ("L", "[1 -2 -1; 0 1 1; 0 0 1]", "transpose"),
    ],
)
def test_general_slips_are_named(part, answer, slip):
    assert marked("lu", LU, {part: answer})[part].mistake == slip


def test_too_few_digits_are_named():
    assert marked("newton", NEWTON, {"iterates": "1.8, 1.5, 1.4"})["iterates"].mistake == "too-few-digits"


@pytest.mark.parametrize(
    ("answer", "key"), [("16", "pi^3/2"), ("-2.0", "-53/27"), ("[7.2, 6.0]", "[7.2, 6.048]")]
)
def test_too_few_digits_are_named_where_the_value_looks_whole(answer, key):
    assert numexam.check(answer, key, digits=4).mistake == "too-few-digits"


def test_a_factor_is_named_in_an_antiderivative():
    assert numexam.check("x^2 + 5 + C", "x^2/2", up_to_constant=True).mistake == "factor"


def test_a_calculator_in_degrees_is_named():
    x1 = 1 - (math.cos(math.radians(1)) - 1) / (-math.sin(math.radians(1)) - 1)
    part = marked("newton", {"f": "cos(x) - x", "start": 1, "steps": 1}, {"iterates": f"{x1:.5f}"})[
        "iterates"
    ]
    assert part.mistake == "degrees"


@pytest.mark.parametrize(
    ("answer", "status"),
    [("3 - (3^2 - 2)/(2*3)", "wrong"), ("(3 + 2/3)/2", "wrong"), ("11/6", "correct"), ("1 + 5/6", "correct")],
)
def test_the_formula_with_the_numbers_put_in_is_no_answer(answer, status):
    assert marked("newton", NEWTON | {"steps": 1}, {"iterates": answer})["iterates"].status == status


def test_a_start_value_may_lead_the_list():
    assert marked("newton", NEWTON, {"iterates": "3, 11/6, 1.462, 1.415"})["iterates"].status == "correct"


def test_cancellation_raises_the_digits_to_carry_and_early_rounding_is_named():
    given = {"f": "y", "x0": 0, "y0": 1, "h": 0.2, "steps": 1, "tableau": "kutta3", "exact": "exp(x)"}
    exercise = pose(find_kind("runge-kutta"), given, Rules(digits=4))
    assert exercise.carry >= 8  # the error is 6.9e-5, of values near 1
    early = mark(exercise, {"values": "1.221", "global_error": f"{math.exp(0.2) - 1.221:.4g}"}).parts
    assert (early["values"].status, early["global_error"].mistake) == ("correct", "early-rounding")


def test_the_exam_sets_the_follow_through_share_and_partial_credit():
    answers = LU_KEY | {"y": "[-1, -9, 4]", "x": "[2/3, -1/2, -2]"}
    parts = marked("lu", LU, answers, follow_through=Fraction(1, 2), partial_credit=False)
    assert (parts["y"].status, parts["y"].points) == ("wrong", 0)
    assert (parts["x"].status, share(parts["x"])) == ("follow_through", Fraction(1, 2))


def test_the_exam_sets_the_tolerance():
    answer = {"iterates": "1.83, 1.46, 1.41"}
    assert marked("newton", NEWTON, answer, digits=3)["iterates"].status == "correct"
    assert marked("newton", NEWTON, answer, rtol=Fraction(1, 100))["iterates"].status == "correct"
    assert pose(find_kind("newton"), NEWTON, Rules(rtol=Fraction(1, 10**7))).digits == 8


@pytest.mark.parametrize(
    ("form", "part", "right", "wrong"),
    [
        (Form.EXACT, "value", "7/2", "3.5001"),
        (Form.DECIMAL, "value", "3.5", "7/2"),
        (Form.LOWEST_TERMS, "value", "7/2", "14/4"),
        (Form.EXPANDED, "polynomial", "1 - 2x/3 + 3x^2/4 - x^3/12", "1 + x(x-1)/2 - x(x-1)(x-2)/12"),
    ],
)
def test_the_exam_sets_a_form_and_the_key_has_it(form, part, right, wrong):
    exercise = pose(find_kind("divided-differences"), TABLE, Rules(form=form))
    assert set(statuses(mark(exercise, exercise.answers).parts)) == {"correct"}
    assert mark(exercise, {part: right}).parts[part].status == "correct"
    assert mark(exercise, {part: wrong}).parts[part].status == "wrong"


def test_a_list_in_any_order_is_marked_in_the_order_of_the_key():
    (roots, *_) = pose(find_kind("ode-exact"), {"coefficients": [1, 3, 2], "initial": [2, 0]}).questions
    question = replace(roots, part=replace(roots.part, any_order=True))
    assert question.compare("-1, -2").status == question.compare("-2, -1").status == "correct"
    assert question.compare("-2, 5").right == question.compare("5, -2").right != (False, False)


def test_a_named_mistake_may_give_one_value_throughout():
    given = {"points": [[-1, -2], [0, 2], [3, -10]], "at": 1}
    parts = marked("neville", given, {"table": "[[-6, -6]]", "value": "-6"})
    assert parts["value"].status == "follow_through"


def test_an_unknown_part_is_the_callers_error():
    with pytest.raises(numexam.InputError, match="Did you mean 'iterates'"):
        numexam.solve("newton", NEWTON).grade({"iterate": "1"})


def test_a_carried_closed_form_may_be_longer_than_the_key():
    exercise = numexam.solve("lu", {"A": [[2, 1], [4, 5]], "b": [3, 9]})
    y, x = "sqrt(2)*pi^3 + sqrt(6)*pi^3", "sqrt(2)*pi^3/3 + sqrt(6)*pi^3/3"
    marks = exercise.grade({"y": f"[3, {y}]", "x": f"[-18.47, {x}]"})
    assert marks.parts["x"].status == "follow_through"


def test_a_slip_is_carried_through_a_part_that_was_left_out():
    exercise = numexam.solve("divided-differences", {"points": [[0, 1], [1, 3], [3, 1]], "at": 2})
    marks = exercise.grade({"coefficients": "1, 2, -3", "value": "-1"})  # 1 + 2*2 - 3*2*1
    assert marks.parts["value"].status == "follow_through"


@pytest.mark.parametrize(
    ("answer", "status"), [("0.00005x + 1.000", "correct"), ("0.01x + 1", "wrong"), ("x", "wrong")]
)
def test_a_polynomial_that_comes_out_constant_forgives_what_rounding_leaves_of_its_slope(answer, status):
    # f is -1, 5, -1 at the three nodes, so the best line is their mean.
    given = {"f": "2x^3 + 4x^2 - 4x - 1", "interval": [-3, 1], "count": 3, "degree": 1}
    marks = numexam.solve("chebyshev-fit", given).grade({"polynomial": answer})
    assert marks.parts["polynomial"].status == status
