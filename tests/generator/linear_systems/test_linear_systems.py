import numpy as np
import pytest
import scipy.linalg

import numexam
from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind

SYSTEM = {"A": [[-2, 2, -1], [6, -6, 7], [3, -8, 4]], "b": [-1, 15, -1]}


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("gauss-elimination", SYSTEM, "pivot in column 2 is zero"),
        ("gauss-elimination", {"A": [[1, 2], [2, 4]], "b": [1, 2]}, "singular"),
        ("lu-pivoting", {"A": [[1, 2], [2, 4]]}, "singular"),
        ("lu-pivoting", SYSTEM | {"b": [1]}, "b must have 3 entries"),
        ("operation-count", {"algorithm": "product", "n": 2.5, "seconds": 1, "new_n": 4}, "n: .* whole"),
    ],
)
def test_bad_givens_are_refused_with_the_cause(kind, given, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve(kind, given)


@pytest.mark.parametrize("seed", "012")
def test_factors_and_determinant_are_scipys_even_on_a_tie(seed):
    problem = draw(find_kind("lu-pivoting"), seed, "hard").problem
    A = np.array(problem.A, dtype=float)
    P, L, U = scipy.linalg.lu(A)
    for ours, expected in [(problem.P, P.T), (problem.L, L), (problem.U, U)]:
        assert np.array(ours, dtype=float) == pytest.approx(expected)
    assert float(problem.determinant) == pytest.approx(np.linalg.det(A))


def test_factors_follow_from_another_permutation_but_not_from_none():
    exercise = numexam.solve("lu-pivoting", {"A": [[1, 0, 1], [2, 1, 0], [4, 0, 1]]})
    other = {"P": "[[0,1,0],[1,0,0],[0,0,1]]", "L": "[[1,0,0],[1/2,1,0],[2,4,1]]"}
    none = {"P": "[[1,0,0],[0,1,0],[0,0,1]]", "L": "[[1,0,0],[2,1,0],[4,0,1]]"}
    assert exercise.grade(other).parts["L"].status == "follow_through"
    marks = exercise.grade(none).parts
    assert marks["P"].mistake == "no-pivoting" and marks["L"].status in ("wrong", "partial")


def test_back_substitution_follows_from_a_slip_in_the_echelon_form():
    exercise = numexam.solve("gauss-elimination", {"A": [[2, 1], [4, 5]], "b": [3, 9]})
    marks = exercise.grade({"echelon": "[[2, 1, 3], [0, 3, 15]]", "x": "[-1, 5]"}).parts
    assert (marks["echelon"].mistake, marks["x"].status) == (None, "follow_through")


@pytest.mark.parametrize(
    ("algorithm", "total", "size"),
    [("elimination", 285 + 6 * 55, 40), ("substitution", 285 + 6 * 55, 80), ("product", 6 * 10 * 19, 40)],
)
def test_work_for_several_vectors_and_the_size_for_a_budget(algorithm, total, size):
    given = {"algorithm": algorithm, "n": 10, "seconds": 1, "new_n": 20, "budget": 64, "vectors": 3}
    answers = numexam.solve("operation-count", given).answers
    assert (int(answers["total"]), float(answers["budget_size"])) == (total, size)
