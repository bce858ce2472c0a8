import numpy as np
import pytest

import numexam
from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind

POINTS = [[0, 1], [1, 3], [2, 2], [4, 7]]
EVEN = [[1, 2], [3, 3], [5, 5], [7, 6]]
UNIT = {"interval": [0, 1], "degree": 1}


def statuses(exercise, answers):
    parts = exercise.grade(answers).parts
    return [str(parts[name].status) for name in answers]


def assert_keys(exercise, **expected):
    for name, value in expected.items():
        assert numexam.check(exercise.answers[name], value).correct, (name, exercise.answers[name])


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("line-fit", {"points": [[1, 2], [1, 3]]}, "points: .* different x"),
        ("line-fit", {"points": [[1, 2], [2, -3]], "model": "exponential"}, "points: .* ln y"),
        ("line-fit", {"points": POINTS, "model": "power"}, "points: .* ln x"),
        ("line-fit", {"points": [[1, 2], [2, 2]], "goodness": True}, "goodness: .* equal"),
        ("normal-equations", {"points": POINTS[:1], "basis": ["1", "x"]}, "points: .* at least 2"),
        ("normal-equations", {"points": POINTS, "basis": ["1", "sin(x)^2", "cos(x)^2"]}, "function 3"),
        ("normal-equations", {"points": POINTS, "basis": ["sin(pi*x)"]}, "function 1 is zero"),
        ("normal-equations", {"points": POINTS, "basis": ["1/x"]}, "at x = 0"),
        ("normal-equations", {"points": [[1, 2], [1, 3]], "basis": ["1"], "normalise": True}, "normalise"),
        ("orthogonal-fit", {"points": POINTS, "degree": 1}, "points: .* equidistant"),
        ("orthogonal-fit", {"points": EVEN, "degree": 4}, "degree: .* at most 3"),
        ("savitzky-golay", {"values": [1, 2, 3, 4], "window": 4, "degree": 1}, "window: .* odd"),
        ("savitzky-golay", {"values": [1, 2, 3], "window": 3, "degree": 3}, "degree: .* less than"),
        ("savitzky-golay", {"values": [1, 2, 3], "window": 5, "degree": 1}, "values: .* too few"),
        ("svd-fit", {"points": [[1, 2], [-1, 3]], "basis": ["1", "x"], "vectors": True}, "not unique"),
        ("multivariate-fit", {"points": POINTS, "basis": ["1"]}, "points: point 1 has 2"),
        ("multivariate-fit", {"points": [[k, k, 1] for k in range(4)], "basis": ["x", "y"]}, "singular"),
        ("multivariate-fit", {"points": [[1, 2, 3]], "basis": ["x"], "variables": ["u", "v"]}, "uses x"),
        ("orthogonal-expansion", {"f": "sin(x)", "family": "legendre"}, "f: .* polynomial"),
        ("orthogonal-expansion", {"f": "x", "family": "chebyshev", "method": "rodrigues"}, "method"),
        ("chebyshev-economization", {"f": "1/x", **UNIT}, "f: .* polynomial"),
        ("chebyshev-fit", {"f": "x", "count": 1, **UNIT}, "degree: .* less than"),
        ("continuous-fit", {"f": "1/x", "family": "legendre", **UNIT}, "f: .* diverges"),
        ("continuous-fit", {"f": "1/sqrt(x)", "family": "chebyshev", **UNIT}, "f: .* diverges"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


def test_a_law_is_fitted_to_the_logarithms():
    exercise = numexam.solve("line-fit", {"points": POINTS, "model": "exponential", "at": 5})
    slope, intercept = np.polyfit([0, 1, 2, 4], np.log([1, 3, 2, 7]), 1)
    assert float(exercise.answers["value"]) == pytest.approx(np.exp(intercept + 5 * slope))


def test_normalising_changes_the_coefficients_but_not_the_fit():
    given = {"points": POINTS, "basis": ["1", "x", "x^2"], "at": 3}
    plain = numexam.solve("normal-equations", given).answers
    normalised = numexam.solve("normal-equations", {**given, "normalise": True})
    assert_keys(normalised, mean="7/4", deviation="sqrt(35)/4", fit=plain["fit"], slope=plain["slope"])


@pytest.mark.parametrize("function", ["abs(x)", "sqrt(x)"])
def test_no_slope_is_asked_where_there_is_none(function):
    answers = numexam.solve("normal-equations", {"points": POINTS, "basis": ["1", function], "at": 0}).answers
    assert "value" in answers
    assert "slope" not in answers


def test_one_wrong_sum_costs_once_though_it_stands_twice():
    exercise = numexam.solve("normal-equations", {"points": POINTS, "basis": ["1", "x"]})
    answers = {"normal_matrix": "[[4, 8], [8, 21]]", "rhs": "[13, 35]", "coefficients": "[-0.35, 1.8]"}
    answers["fit"] = "1.8x - 0.35"
    assert statuses(exercise, answers) == ["partial", "correct", "follow_through", "follow_through"]
    assert exercise.grade(answers).parts["normal_matrix"].points * 3 == 4


def test_shuffled_equidistant_points_are_sorted():
    shuffled = numexam.solve(
        "orthogonal-fit", {"points": [EVEN[k] for k in (2, 0, 3, 1)], "degree": 1, "at": 4}
    )
    assert_keys(shuffled, coefficients="[4, -21/10]", value="4", slope="7/10")


def test_dependent_functions_get_the_shortest_coefficients():
    exercise = numexam.solve("svd-fit", {"points": [[-1, 1], [1, 5]], "basis": ["1", "x", "2"]})
    assert_keys(exercise, singular_values="[sqrt(10), sqrt(2)]", coefficients="[3/5, 2, 6/5]")


def test_the_columns_of_v_follow_the_students_order():
    given = {"points": [[-2, -3], [-1, 0], [2, 3], [3, 2]], "basis": ["2", "2 - x"], "vectors": True}
    answers = {"singular_values": "2.828, 5.831", "V": "[[0.8321, 0.5547], [-0.5547, 0.8321]]"}
    assert statuses(numexam.solve("svd-fit", given), answers) == ["wrong", "follow_through"]


def test_a_fit_in_three_named_variables():
    points = [[0, 0, 0, 1], [1, 0, 0, 3], [0, 1, 0, 0], [0, 0, 1, 4], [1, 1, 1, 5]]
    given = {"points": points, "basis": ["1", "u", "v", "w"], "variables": ["u", "v", "w"], "at": [1, 2, 3]}
    assert_keys(numexam.solve("multivariate-fit", given), fit="1 + 2u - v + 3w", value="10")


def test_a_slip_in_the_recurrence_costs_once():
    exercise = numexam.solve("orthogonal-expansion", {"f": "4x^3", "family": "chebyshev"})
    answers = {"polynomials": "[2x^2 - 2, 4x^3 - 5x]", "coefficients": "[0, 5, 0, 1]"}
    assert statuses(exercise, answers) == ["partial", "follow_through"]


def test_the_lowest_degree_counts_every_dropped_term():
    given = {"f": "8x^4 - 4x^3", "interval": [-1, 1], "degree": 2, "tolerance": 1.5}
    assert_keys(numexam.solve("chebyshev-economization", given), bound="2", lowest_degree="3")


@pytest.mark.parametrize(
    ("f", "interval", "count", "coefficients"),
    [("x^3", [0, "pi"], 4, "[5pi^3/16, 15pi^3/32]"), ("1/(2 + x)", [-1, 1], 4, "[56/97, -30/97]")],
)
def test_a_fit_on_the_nodes_is_exact_where_their_roots_cancel(f, interval, count, coefficients):
    exercise = numexam.solve("chebyshev-fit", {"f": f, "interval": interval, "count": count, "degree": 1})
    assert_keys(exercise, coefficients=coefficients)


@pytest.mark.parametrize(
    ("f", "family", "coefficients"),
    [
        ("ln(x)", "legendre", "[-1, 3/2]"),
        ("sqrt(x)", "chebyshev", "[2/pi, 4/(3pi)]"),
        ("1/sqrt(x)", "legendre", "[2, -2]"),
    ],
)
def test_a_singular_end_is_integrated_exactly(f, family, coefficients):
    assert_keys(
        numexam.solve("continuous-fit", {"f": f, "family": family, **UNIT}), coefficients=coefficients
    )


def test_the_least_square_error():
    given = {"f": "x^2", "interval": [-1, 1], "degree": 1, "family": "legendre", "measure": "square"}
    assert_keys(numexam.solve("continuous-fit", given), error="8/45")


@pytest.mark.parametrize("level", ["easy", "medium", "hard"])
@pytest.mark.parametrize(
    ("kind", "fixed"),
    [
        ("line-fit", {"model": "line"}),
        ("line-fit", {"model": "power"}),
        ("normal-equations", {"normalise": True}),
        ("normal-equations", {"normalise": False}),
        ("savitzky-golay", {"window": 3}),
        ("savitzky-golay", {"degree": 4}),
        ("savitzky-golay", {"window": 9, "degree": 0}),
        ("orthogonal-expansion", {"family": "legendre"}),
        ("continuous-fit", {"family": "chebyshev"}),
    ],
)
def test_a_fixed_setting_is_drawn_at_every_level(kind, fixed, level):
    exercise = draw(find_kind(kind), "1", level, fixed)
    assert fixed.items() <= exercise.given.items()
    assert len(exercise.mistakes) >= 2
