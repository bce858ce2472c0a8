import pytest
import scipy.optimize

import numexam
from numexam.generator.drawing import draw, pose
from numexam.generator.registry import find_kind
from numexam.templates.proofreading import faults

BISECTION = {"f": "x^2 - 2", "interval": [1, 2], "steps": 4, "tolerance": 0.001}
SECANT = {"f": "x^2 - 2", "start": [1, 2], "steps": 3}
COMPLEX = {"f": "z^3 - 1", "start": "-1 + i", "steps": 2}
ORDER = {"f": "x^2 - 2", "root": "sqrt(2)", "errors": [0.1, 0.01, 0.0002]}
SYSTEM = {"f": ["x^2 + y^2 - 4", "x*y - 1"], "variables": ["x", "y"], "start": [2, 0], "steps": 2}


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("bisection", BISECTION | {"interval": [2, 3]}, "opposite signs"),
        ("bisection", BISECTION | {"tolerance": 0}, "tolerance"),
        ("secant", SECANT | {"start": [1, 1]}, "must differ"),
        ("secant", SECANT | {"start": [-1, 1]}, "same value at -1 and at 1"),
        ("secant", SECANT | {"start": [2, 3], "with_false_position": True}, "opposite signs"),
        ("newton-complex", COMPLEX | {"start": 0}, "derivative is zero at z0"),
        ("newton-complex", COMPLEX | {"f": "abs(z) - 1"}, "abs, which has no complex derivative"),
        ("bisection", BISECTION | {"f": "i*x - 1.5i"}, "must be a real function"),
        ("secant", SECANT | {"f": "i*x"}, "must be a real function"),
        ("newton", {"f": "i*x", "start": 1, "steps": 2}, "must be a real function"),
        ("newton-system", SYSTEM | {"f": ["x - i", "y"]}, "must be a real function"),
        ("convergence-order", ORDER | {"root": 1}, "not a root"),
        ("convergence-order", ORDER | {"f": "x^2", "root": 0}, "not simple"),
        ("convergence-order", ORDER | {"errors": [0.1, 0.01]}, "at least 3"),
        ("convergence-order", ORDER | {"errors": [0.1, 0.01, 0]}, "is 0"),
        ("newton-system", SYSTEM | {"start": [1, 1]}, "singular at the start"),
        ("newton-system", SYSTEM | {"start": [1]}, "start: there are 2 variables"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("bisection", BISECTION),
        ("newton", SECANT | {"start": 1}),
        ("newton", {"f": "cbrt(x) + x*abs(x) - 3", "start": 1}),
        ("secant", SECANT | {"with_false_position": True}),
        ("newton-complex", COMPLEX),
        ("newton-system", SYSTEM),
    ],
)
def test_a_long_iteration_has_a_readable_key(kind, given):
    assert list(faults(pose(find_kind(kind), given | {"steps": 15}))) == []


def test_one_wrong_half_costs_one_midpoint():
    # After 1.5 the right half is kept by mistake; f is positive at 1.75 and 1.625, so then the left ones.
    answers = {"midpoints": "[1.5, 1.75, 1.625, 1.5625]", "bracket": "[1.5, 1.5625]"}
    marks = numexam.solve("bisection", BISECTION).grade(answers).parts
    assert marks["midpoints"].points == 2.25
    assert marks["bracket"].status == "follow_through"


def test_a_midpoint_that_is_a_root_is_kept():
    answers = numexam.solve("bisection", BISECTION | {"f": "x^2 - 4", "interval": [0, 4]}).answers
    assert (answers["midpoints"], answers["bracket"]) == ("[2, 2, 2, 2]", "[2, 2]")


def test_bisection_finds_one_of_several_roots():
    # f(1) < 0 at the first midpoint, which leaves only the largest root.
    given = BISECTION | {"f": "(3*x - 1)*(x^2 - 5)", "interval": [-3, 5], "with_limit": True}
    assert numexam.solve("bisection", given).answers["limit"] == "sqrt(5)"


def test_a_wrong_start_value_of_the_secant_method_costs_once():
    # With f(2) = 3: x2 = 2 - 3/4, and x3 = 5/4 + (7/16)(3/4)/(55/16).
    exercise = numexam.solve("secant", SECANT | {"steps": 2})
    marks = exercise.grade({"values": "[-1, 3]", "iterates": "[5/4, 74/55]"}).parts
    assert (marks["values"].status, marks["iterates"].status) == ("partial", "follow_through")


def test_a_real_start_that_never_settles_has_no_root_part():
    assert "root" not in numexam.solve("newton-complex", COMPLEX | {"f": "z^2 + 1", "start": 2}).answers


def test_the_next_error_follows_the_law_of_the_method():
    golden, constant = (1 + 5**0.5) / 2, 2**0.5 / 4
    laws = {"bisection": 1e-4, "newton": constant * 4e-8, "secant": constant ** (golden - 1) * 2e-4**golden}
    for method, expected in laws.items():
        answers = numexam.solve("convergence-order", ORDER | {"method": method}).answers
        assert numexam.check(answers["next_error"], repr(expected), digits=12).correct


@pytest.mark.parametrize("seed", "012")
def test_newtons_constant_predicts_scipys_next_error(seed):
    problem = draw(find_kind("convergence-order"), seed, "medium").problem
    root, error = float(problem.root), 1e-4
    f, slope = (lambda x, g=g: float(g.sample(x)) for g in (problem.f, problem.f.diff()))
    after = scipy.optimize.newton(f, root + error, slope, maxiter=1, disp=False)
    assert abs(after - root) / error**2 == pytest.approx(float(problem.newton_constant), rel=0.01)


def test_a_transposed_jacobian_costs_once():
    # The transpose at (2, 1) is [[4, 1], [2, 2]], and F = (1, 1).
    exercise = numexam.solve("newton-system", SYSTEM | {"start": [2, 1], "steps": 1})
    marks = exercise.grade({"jacobian": "[[2x, y], [2y, x]]", "iterates": "(11/6, 2/3)"}).parts
    assert (marks["jacobian"].mistake, marks["iterates"].status) == ("transposed-jacobian", "follow_through")


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("newton", {"f": "arctan(x)", "start": 1.5, "steps": 5}),  # beyond the range of floats
        ("secant", {"f": "exp(x) - 2", "start": [-4, -3], "steps": 2}),  # stalls at about -3
    ],
)
def test_the_key_names_no_root_where_the_iterates_reach_none(kind, given):
    assert pose(find_kind(kind), given).problem.root is None


@pytest.mark.parametrize("seed", "012")
def test_a_drawn_secant_leaves_the_bracket_in_its_second_step(seed):
    problem = draw(find_kind("secant"), seed, "hard").problem
    assert problem.f(problem.start[1]) * problem.f(problem.iterates[0]) > 0
    assert problem.bracketed[1] != problem.iterates[1]


def test_complex_roots_inside_a_mistake_are_written_in_decimals():
    exercise = numexam.solve("newton-complex", {"f": "z^(1/3)", "start": "-0.7 - 0.3i", "steps": 2})
    # Each step takes z to -2z.
    assert exercise.grade({"iterates": "1.4 + 0.6i, -2.8 - 1.2i"}).parts["iterates"].status == "correct"
    by_parts = next(mistake for mistake in exercise.mistakes if mistake.id == "divided-by-parts")
    assert "re(" not in by_parts.answers["iterates"]
    assert exercise.grade(by_parts.answers).parts["iterates"].mistake == "divided-by-parts"
