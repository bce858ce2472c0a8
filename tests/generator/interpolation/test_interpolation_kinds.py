"""What is particular to the kinds of interpolation. The expected values were worked out on paper."""

import pytest

import numexam

POINTS = [[0, 1], [1, 1], [2, 2], [4, 5]]
LEFT_PIECE = [[0, 0, 0], [0, 1, 0], [0, 2, 0], [2, 0, 1], [2, 2, 0]]
ONE_GAP = {"conditions": [[0, 0, 1], [1, 0, 2], [1, 2, 6]]}
GRID = {"x": [0, 1], "y": [1, 3], "values": [[1, 5], [2, 12]]}


@pytest.mark.parametrize(
    ("kind", "given", "answers"),
    [
        ("vandermonde", {"points": POINTS, "ask_determinant": True}, {"determinant": "48"}),
        ("vandermonde", {"points": [[2, 3]]}, {"matrix": "[[1]]", "polynomial": "3"}),
        (
            "lagrange",
            {"points": [[0, 1], [1, 3], [2, 2]], "at": 3, "data_error": 0.1},
            {"basis": "[(x-1)(x-2)/2, -x(x-2), x(x-1)/2]", "value": "-2", "worst_change": "0.7"},
        ),
        (
            "neville",
            {"points": POINTS[:3], "at": 3, "extra_point": [4, 5]},
            {"table": "[1, 3]", "value": "4", "new_entries": "[7/2, 10/3, 7/2]"},
        ),
        (
            "hermite",
            {"conditions": [[0, 0, 0], [0, 1, 1], [2, 0, 6]], "at": 3, "derivative_bound": 2},
            {"table": "[[1, 3], [1]]", "polynomial": "x + x^2", "bound": "3"},
        ),
        ("hermite-gaps", ONE_GAP, {"table": "[[1, a, a], [a-1, 3], [4-a]]", "unknowns": "a = 4"}),
        (
            "hermite-gaps",
            {"conditions": LEFT_PIECE, "next_conditions": [[2, 2, 0], [4, 0, 2], [4, 1, 0], [4, 2, 0]]},
            {"unknowns": "1", "next_polynomial": "x^4/16 - 3x^3/4 + 3x^2 - 4x + 2"},
        ),
        (
            "hermite-gaps",
            {"conditions": [[0, 0, 1], [0, 2, 0], [1, 0, 2], [1, 2, 6]]},
            {"unknowns": "[0, 3]", "polynomial": "x^3 + 1"},
        ),
        (
            "interpolation-error",
            {"f": "cbrt(x)", "nodes": [8, 1], "at": 2},
            {"polynomial": "(x + 6)/7", "derivative": "-2/9*x^(-5/3)", "bound": "2/3"},
        ),
        ("interpolation-error", {"f": "x^3", "nodes": [1, 2, 1], "at": 0}, {"error": "-2", "bound": "2"}),
        ("interpolation-error", {"f": "x^2", "nodes": [0, 1, 2], "at": 5}, {"error": "0", "bound": "0"}),
        (
            "chebyshev-nodes",
            {"interval": [-1, 1], "count": 2, "f": "exp(x)", "tolerance": 0.01},
            {"nodes": "[-0.7071, 0.7071]", "derivative_bound": "e", "bound": "e/4", "count_needed": "5"},
        ),
        (
            "tensor-interpolation",
            GRID | {"degrees": [1, 2, 4]},
            {"polynomial": "1 + x + (2 + 3x)(y - 1)", "condition_counts": "[8, 64, 30]"},
        ),
    ],
)
def test_answers_as_a_student_types_them(kind, given, answers):
    marks = numexam.solve(kind, given).grade(answers)
    assert {part: marks.parts[part].status for part in answers} == dict.fromkeys(answers, "correct")


@pytest.mark.parametrize(
    ("kind", "given", "answers"),
    [
        (
            "hermite",  # the slope is copied wrongly
            {"conditions": [[0, 0, 1], [0, 1, 2], [1, 0, 4], [1, 1, 7]]},
            {
                "table": "[[-2, 3, 7], [5, 4], [-1]]",
                "coefficients": "[1, -2, 5, -1]",
                "polynomial": "1-2x+6x^2-x^3",
            },
        ),
        (
            "hermite-gaps",
            ONE_GAP,
            {"table": "[[3, a, a], [a-3, 3], [6-a]]", "unknowns": "6", "polynomial": "1 + 3x + 3x(x-1)"},
        ),
        ("neville", {"points": POINTS, "at": 3}, {"table": "[[2, 3, 7/2], [7/2, 10/3]]", "value": "27/8"}),
        (
            "lagrange",
            {"points": [[0, 1], [1, 3], [2, 2]], "at": 3},
            {"basis": "[(x-1)(x-2)/2, x(x-2), x(x-1)/2]", "polynomial": "4.5x^2 - 8.5x + 1", "value": "16"},
        ),
        ("tensor-interpolation", GRID, {"sections": "[x + 1, 5x + 5]", "polynomial": "(x + 1)(2y - 1)"}),
        (
            "interpolation-error",
            {"f": "1/x", "nodes": [1, 2], "at": 1.5},
            {"derivative": "3/x^3", "derivative_bound": "3", "bound": "3/8"},
        ),
    ],
)
def test_an_early_slip_costs_once(kind, given, answers):
    marks = numexam.solve(kind, given).grade(answers)
    first, *later = (marks.parts[part] for part in answers)
    assert first.status in ("partial", "wrong")
    assert [part.status for part in later] == ["follow_through"] * len(later)


def test_a_slip_in_a_table_with_an_unknown_costs_one_entry():
    marks = numexam.solve("hermite-gaps", ONE_GAP).grade({"table": "[[1, a, a], [a+1, 3], [2-a]]"})
    assert marks.parts["table"].points == 2.25


def test_none_and_many_are_told_apart():
    exercise = numexam.solve("hermite-gaps", {"conditions": [[-1, 0, 0], [0, 1, 0], [1, 0, 1]]})
    statuses = [
        exercise.grade({"polynomial": text}).parts["polynomial"].status for text in ("none", "many", "x")
    ]
    assert statuses == ["correct", "wrong", "wrong"]


@pytest.mark.parametrize("kind", ["vandermonde", "lagrange", "divided-differences", "neville"])
def test_more_points_than_a_table_holds(kind):
    points = [[x, x**3 - 2] for x in (5, -4, 0, 1, 9, -2, 3, 7, -6, 2, 11, -1)]
    assert numexam.solve(kind, {"points": points, "at": 4}).answers["value"] == "62"


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("vandermonde", {"points": [[1, 2], [1, 3]]}, "points: the node 1 is repeated"),
        ("lagrange", {"points": POINTS, "data_error": 0.1}, "give 'at'"),
        ("neville", {"points": POINTS, "at": 3, "extra_point": [2, 0]}, "extra_point: 2 is a node already"),
        ("hermite", {"conditions": LEFT_PIECE}, "order 1 at 2 is missing.*hermite-gaps"),
        ("hermite", {"conditions": [[0, 0, 1], [0, 0, 2]]}, "conditions: the value at 0 is given twice"),
        ("hermite", {"conditions": [[0, 0.5, 1]]}, "condition 1: .*order must be a whole number"),
        ("hermite-gaps", {"conditions": [[0, 30, 1]]}, "at most 12 derivatives"),
        ("hermite-gaps", ONE_GAP | {"next_conditions": [[1, 1, 0]]}, "come from the first piece"),
        ("hermite-gaps", {"conditions": [[0, 1, 1]], "next_conditions": [[1, 0, 0]]}, "none can follow"),
        ("interpolation-error", {"f": "1/x", "nodes": [1, 2], "at": -1}, "x = 0"),
        ("interpolation-error", {"f": "abs(x)", "nodes": [-1, 2], "at": 1}, "not smooth"),
        ("interpolation-error", {"f": "sqrt(x)", "nodes": [0, 1], "at": 0.5}, "derivative of order 2"),
        ("chebyshev-nodes", {"interval": [1, 1], "count": 2}, "interval: "),
        ("chebyshev-nodes", {"interval": [0, 1], "count": 0}, "count: "),
        ("chebyshev-nodes", {"interval": [0, 1], "count": 2, "tolerance": 1}, "give f"),
        ("chebyshev-nodes", {"interval": [1, 9], "count": 2, "f": "1/x", "tolerance": 0.1}, "stays above"),
        ("tensor-interpolation", GRID | {"x": [0, 1, 2]}, "values: it must be 3×2"),
        ("tensor-interpolation", GRID | {"y": [1, 1]}, "y: the node 1 is repeated"),
    ],
)
def test_bad_givens_are_refused_with_their_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


def test_drawn_gaps_have_one_solution():
    """Else some students would answer one word, and their neighbours write out a polynomial."""
    drawn = (numexam.generate("hermite-gaps", seed).answers["polynomial"] for seed in range(12))
    assert not {"none", "many"} & set(drawn)
