import numpy as np
import pytest
import sympy
from scipy.interpolate import CubicSpline

import numexam
from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind

LINE = [[0, 0], [1, 1]]
CLAMPED = {"points": [[0, 0], [1, 2], [3, 0]], "boundary": "clamped", "slopes": [1, -2], "at": 2}


def statuses(kind, given, answers):
    marks = numexam.solve(kind, given).grade(answers)
    return {name: str(marks.parts[name].status) for name in answers}


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("linear-spline", {"points": [[0, 1]]}, "points: .*at least two"),
        ("linear-spline", {"points": LINE, "at": 2}, "at: 2 lies outside"),
        ("linear-spline", {"points": LINE, "target": 2}, "target: .*never 2"),
        ("cubic-spline", {"points": [*LINE, [1, 2]], "boundary": "natural"}, "points: .*repeated"),
        ("cubic-spline", {"points": LINE, "boundary": "clamped"}, "slopes: .*needs"),
        ("cubic-spline", {"points": LINE, "boundary": "natural", "slopes": [0, 0]}, "slopes: only"),
        ("cubic-spline", {"points": LINE, "boundary": "periodic"}, "points: .*equal end values"),
        ("spline-error", {"f": "1/x", "nodes": [-1, 1]}, "not defined at 0"),
        ("spline-error", {"f": "abs(x)", "nodes": [-1, 1]}, "f: .*fourth derivative"),
        ("spline-error", {"f": "x^5", "nodes": [1, 1]}, "nodes: .*repeated"),
        ("bernstein", {"index": 4, "degree": 3, "interval": [0, 1]}, "index: .*exceed"),
        ("bezier", {"control_points": LINE, "at": 2}, r"at: .*\[0, 1\]"),
        ("bezier", {"control_points": [[0, 0], [1, 1, 1]], "at": 0}, "point 2 has 3 coordinates"),
        ("bezier-join", {"left": LINE, "right": LINE, "smoothness": 3}, "smoothness"),
        ("bezier-join", {"left": LINE, "right": [[0, 0, 0], [1, 1, 1]], "smoothness": 1}, "coordinates"),
        ("bezier-spline", {"points": LINE, "at": 2}, r"at: .*\[0, 1\]"),
    ],
)
def test_illegal_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize("level", ["easy", "medium", "hard"])
@pytest.mark.parametrize(
    ("kind", "setting"),
    [("cubic-spline", {"boundary": name}) for name in ("natural", "clamped", "not-a-knot", "periodic")]
    + [("bezier-join", {"smoothness": order}) for order in (1, 2)],
)
def test_every_setting_is_drawn_at_every_level(kind, setting, level):
    assert draw(find_kind(kind), "1", level, setting).given.items() >= setting.items()


@pytest.mark.parametrize("level", ["easy", "medium", "hard"])
@pytest.mark.parametrize("seed", "01")
def test_the_error_bounds_use_sympys_maximum_and_hold_for_scipys_spline(seed, level):
    problem = draw(find_kind("spline-error"), seed, level).problem
    (x,), nodes = problem.f.sympy.free_symbols, np.array(problem.nodes, dtype=float)
    f = [sympy.lambdify(x, problem.f.sympy.diff(x, order)) for order in range(5)]
    grid = np.linspace(nodes[0], nodes[-1], 4001)
    spline = CubicSpline(nodes, f[0](nodes), bc_type=[(1, f[1](nodes[end])) for end in (0, -1)])
    maximum, gap = np.abs(f[4](grid)).max(), np.diff(nodes).max()
    bounds = [problem.bound, problem.slope_bound, problem.curvature_bound]
    for order, constant in enumerate([5 / 384, 1 / 24, 3 / 8]):
        assert float(bounds[order]) == pytest.approx(constant * gap ** (4 - order) * maximum, rel=1e-5)
        assert np.abs(f[order](grid) - spline(grid, order)).max() <= float(bounds[order])


def test_the_given_end_slope_earns_nothing():
    assert numexam.solve("cubic-spline", CLAMPED).grade({"b": "[1, 7]"}).points == 0


def test_a_slip_in_the_splines_equation_costs_once():
    # With the right side -6 for -9, the rows (2, 1, 0 | 3), (1, 6, 2 | -6), (0, 2, 4 | -3) give these.
    answers = {
        "chords": "[2, -1]",
        "equations": "[[1, 6, 2, -6]]",
        "c": "[13/6, -4/3]",
        "c_end": "-1/12",
        "b": "[1, 5/6]",
        "d": "[-7/6, 5/24]",
        "pieces": "[x + 13/6 x^2 - 7/6 x^3, 2 + 5/6 (x-1) - 4/3 (x-1)^2 + 5/24 (x-1)^3]",
        "value": "41/24",
    }
    expected = dict.fromkeys(answers, "follow_through") | {"chords": "correct", "equations": "partial"}
    assert statuses("cubic-spline", CLAMPED, answers) == expected


def test_a_single_equation_may_be_typed_as_a_plain_list():
    assert statuses("cubic-spline", CLAMPED, {"equations": "1, 6, 2, -9"}) == {"equations": "correct"}


def test_a_slip_in_de_casteljaus_scheme_costs_once():
    given = {"control_points": [[0, 0], [0, 4], [4, 4], [8, 0]], "at": "1/2"}
    answers = {"scheme": "(0,2), (2,6), (6,2), (1,4), (4,4)", "point": "(2.5, 4)", "tangent": "(9, 0)"}
    marks = numexam.solve("bezier", given).grade(answers)
    assert [float(marks.parts[name].points) for name in answers] == [2.7, 1, 1]


def test_a_bernstein_polynomial_must_be_multiplied_out():
    given = {"index": 1, "degree": 3, "interval": [0, 1]}
    answers = {"polynomial": "3x(1-x)^2", "derivative": "3(1-x)(1-3x)"}
    assert statuses("bernstein", given, answers) == {"polynomial": "wrong", "derivative": "correct"}


@pytest.mark.parametrize(
    ("kind", "given", "part", "expected"),
    [
        ("linear-spline", {"points": [[0, 0], [1, 1], [3, 5], [4, 0]], "target": 2}, "crossing", "3/2"),
        ("spline-error", {"f": "x^3", "nodes": [0, 1]}, "bound", "0"),
        ("spline-error", {"f": "sin(x)", "nodes": [3, 0, 1]}, "bound", "5/24"),
        # 5/384 * 24 / n^4 is exactly the tolerance at n = 2.
        ("spline-error", {"f": "x^4", "nodes": [0, 1], "tolerance": "5/256"}, "pieces_needed", "2"),
        ("bernstein", {"index": 0, "degree": 2, "interval": [1, 3]}, "peak", "1"),
        ("bernstein", {"index": 0, "degree": 0, "interval": [1, 3]}, "polynomial", "1"),
        (
            "bezier",
            {"control_points": [[0, 0], [2, 4], [4, 0]], "at": 0.5, "split": True},
            "second_part",
            "[[2, 2], [3, 2], [4, 0]]",
        ),
        ("bezier-spline", {"points": [[0, 0], [3, 6]], "at": 1}, "inner_points", "[[1, 2], [2, 4]]"),
    ],
)
def test_edge_cases(kind, given, part, expected):
    assert numexam.check(numexam.solve(kind, given).answers[part], expected).correct
