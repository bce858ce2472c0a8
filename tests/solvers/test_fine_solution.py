import numpy as np
import pytest
from scipy.integrate import solve_ivp

from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.fine_solution import fine_solution


def solved(texts, start, end):
    formulas = [Formula(text) for text in texts]
    return fine_solution(formulas, "uv"[: len(texts)], Num(0), tuple(map(Num, start)), Num(end))


@pytest.mark.parametrize(
    ("texts", "f", "start", "end"),
    [
        (["x - u^2"], lambda x, y: x - y**2, [1], 2),
        (["u*cos(x)"], lambda x, y: y * np.cos(x), [2], -9),
        (["-40*(u - sin(x))"], lambda x, y: -40 * (y - np.sin(x)), [1], 2),
        (["v", "(1 - u^2)*v - u"], lambda _, y: [y[1], (1 - y[0] ** 2) * y[1] - y[0]], [2, 0], 7),
    ],
)
def test_states_are_scipys(texts, f, start, end):
    xs = [Num(end) * k / 7 for k in range(8)]
    expected = solve_ivp(f, (0, end), start, "DOP853", np.array(xs, float), rtol=1e-12, atol=1e-13).y.T
    assert np.array(solved(texts, start, end).states(xs), float) == pytest.approx(
        expected, rel=1e-7, abs=1e-9
    )


@pytest.mark.parametrize("text", ["u^2", "1/(x - 1)", "sqrt(1 - x)", "-10^6*u"])
def test_none_beyond_a_pole_or_the_domain_and_where_it_is_too_stiff(text):
    assert solved([text], [1], 2) is None
