import pytest

import numexam
from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind

ROD = {"f": "6x", "interval": [1, 2], "boundary": [1, 3]}
SHOT = {
    "f": "y + x",
    "interval": [0, 1],
    "boundary": [0, 1],
    "slopes": [0, 1],
    "tableau": "euler",
    "steps": 2,
}
STRING = {"length": 1, "right": "dirichlet"}


def statuses(kind, given, answers):
    marks = numexam.solve(kind, given).grade(answers)
    return [str(marks.parts[name].status) for name in answers]


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("bvp-exact", ROD | {"f": "exp(-x^2)"}, "no antiderivative"),
        ("bvp-exact", ROD | {"f": "1/(2x - 3)^2"}, "x = 3/2"),
        ("bvp-exact", ROD | {"interval": [2, 1]}, "interval"),
        ("bvp-finite-differences", ROD | {"n": 0}, "n: "),
        ("bvp-finite-differences", ROD | {"f": "1/(2x - 3)", "n": 1}, "x = 3/2"),
        ("bvp-shooting", SHOT | {"slopes": [1, 1]}, "slopes: .*differ"),
        ("bvp-shooting", SHOT | {"f": "-8*y1/2"}, "slopes: .*same amount"),
        ("bvp-shooting", SHOT | {"f": "z"}, "f: .*uses z"),
        ("eigen-finite-differences", STRING | {"n": 2, "mode": 3}, "mode: "),
        ("eigen-finite-differences", STRING | {"n": 2, "length": 0}, "length: "),
        ("eigen-shooting", STRING | {"start": [3, 3], "steps": 1}, "start: .*differ"),
        ("eigen-shooting", STRING | {"start": [-1, 1], "steps": 1}, "same value"),
    ],
)
def test_illegal_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize("level", ["easy", "medium", "hard"])
@pytest.mark.parametrize(
    ("kind", "setting"),
    [
        (kind, {"right": end})
        for kind in ("bvp-exact", "bvp-finite-differences", "eigen-finite-differences", "eigen-shooting")
        for end in ("dirichlet", "neumann")
    ]
    + [("bvp-shooting", {"tableau": name}) for name in ("euler", "rk4")],
)
def test_every_setting_is_drawn_at_every_level(kind, setting, level):
    assert draw(find_kind(kind), "1", level, setting).given.items() >= setting.items()


@pytest.mark.parametrize("constant", ["", " + 5", " + C", " + C1", " + c_1"])
def test_a_wrong_first_integral_carries_whatever_its_constant(constant):
    answers = {"slope": "-6x^2" + constant, "solution": "-2x^3 + 16x - 13"}
    assert statuses("bvp-exact", ROD, answers) == ["wrong", "follow_through"]
    assert statuses("bvp-exact", ROD, {"slope": "-3x^2" + constant}) == ["correct"]


def test_a_system_with_opposite_signs_is_charged_once():
    given = {"f": "x^2", "interval": [0, 3], "boundary": [1, 2], "n": 2}
    answers = {"matrix": "[[-2, 1], [1, -2]]", "rhs": "[-2, -6]", "values": "[10/3, 14/3]"}
    assert statuses("bvp-finite-differences", given, answers) == ["wrong", "follow_through", "correct"]


def test_a_slip_in_a_shot_costs_once():
    answers = {
        "first_shot": "[[0, 0], [0, 0.25]]",
        "second_shot": "[[0.5, 2], [1.5, 2.5]]",  # v is 1 after the first step
        "misses": "[-1, 0.5]",
        "next_slope": "2/3",
    }
    assert statuses("bvp-shooting", SHOT, answers) == [
        "correct",
        "partial",
        "follow_through",
        "follow_through",
    ]
    assert numexam.solve("bvp-shooting", SHOT).grade(answers).parts["second_shot"].points == 1.5


def test_eigenvalues_follow_from_the_students_matrix():
    answers = {
        "matrix": "[[-2, 1], [1, -1]]",
        "spectrum": "[-0.381966, -2.61803]",
        "eigenvalues": "[1.854, 4.854]",
    }
    given = {"length": 1, "n": 2, "right": "neumann"}
    assert statuses("eigen-finite-differences", given, answers) == [
        "partial",
        "follow_through",
        "follow_through",
    ]


@pytest.mark.parametrize("typed", ["sin(lambda)/lambda", "sin(λ)/λ", r"\frac{\sin\lambda}{\lambda}"])
def test_lambda_may_be_typed_in_any_spelling(typed):
    assert statuses("eigen-shooting", STRING | {"start": [3, 4], "steps": 1}, {"function": typed}) == [
        "correct"
    ]


@pytest.mark.parametrize(
    ("kind", "given", "part", "expected"),
    [
        ("bvp-exact", ROD | {"right": "neumann"}, "solution", "-x^3 + 15x - 13"),
        ("bvp-exact", {"f": "6abs(x)", "interval": [-1, 1], "boundary": [0, 0]}, "solution", "1 - abs(x)^3"),
        ("bvp-finite-differences", ROD | {"n": 1}, "rhs", "[25/4]"),
        ("eigen-finite-differences", {"length": 2, "n": 1, "right": "neumann"}, "eigenvalues", "[sqrt(2/3)]"),
        # F(0) is the limit 1, and F(pi/2) is 2/pi.
        ("eigen-shooting", STRING | {"start": [0, "pi/2"], "steps": 1}, "iterates", "[pi/2/(1 - 2/pi)]"),
    ],
)
def test_edge_cases(kind, given, part, expected):
    assert numexam.check(numexam.solve(kind, given).answers[part], expected, digits=15).correct
