import json
from pathlib import Path

import numpy as np
import pytest
import sympy
from nodepy import ivp, rk

import numexam
from numexam.generator.initial_value.methods import draw_tableau
from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.runge_kutta import integrate, right_side
from numexam.solvers.tableaux import NAMES, named_tableau, rooted_trees

PUBLISHED = json.loads((Path(__file__).parent / "tableaux.json").read_text(encoding="utf-8"))


def oracle(tableau):
    return rk.ExplicitRungeKuttaMethod(np.array(tableau.A, dtype=float), np.array(tableau.b, dtype=float))


@pytest.mark.parametrize("name", PUBLISHED)
def test_named_tableaux_are_the_published_ones(name):
    ours, published = named_tableau(name), PUBLISHED[name]
    for field in published.keys() & {"A", "b", "c", "b_hat"}:
        expected = np.vectorize(lambda text: float(sympy.sympify(str(text))))(published[field])
        assert np.allclose(np.array(getattr(ours, field), dtype=float), expected, rtol=1e-14, atol=0)
    assert (ours.order, ours.embedded_order) == (published["order"], published.get("embedded_order"))


def test_the_trees_are_counted_as_cayley_did():
    assert [len(rooted_trees(order)) for order in range(1, 9)] == [1, 1, 2, 4, 9, 20, 48, 115]


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("seed", range(5))
def test_drawn_tableaux_have_their_order_by_nodepy(order, seed):
    assert oracle(draw_tableau(Rng(str(seed)), order)).order() == order


@pytest.mark.parametrize("name", NAMES)
def test_steps_of_a_system_are_nodepys(name):
    problem = ivp.IVP(f=lambda x, u: np.array([u[1] * x, -np.sin(u[0])]), u0=np.array([1.0, 2.0]), T=0.75)
    _, expected = oracle(named_tableau(name))(problem, dt=0.25)
    f = right_side([Formula("v*x"), Formula("-sin(u)")], ["u", "v"])
    ours = integrate(f, named_tableau(name), 0, [1, 2], Num("1/4"), 3)
    assert np.allclose(np.array([step.next_y for step in ours], dtype=float), expected[1:], rtol=1e-12)


@pytest.mark.parametrize(
    ("tableau", "cause"),
    [
        ({"A": [[0, 0], [1, 0]], "b": [1, 1]}, "weights b sum to 2"),
        ({"A": [[0, 0], [1, 0]], "b": [0, 1], "c": [0, "1/2"]}, "c2 is 1/2, but row 2 of A sums to 1"),
        ({"A": [[1]], "b": [1]}, "must be explicit"),
        ({"A": [[0]], "b": [0, 1]}, "A must have 2"),
        ("rk-4", "Did you mean 'rk4'"),
    ],
)
def test_a_bad_tableau_is_named(tableau, cause):
    with pytest.raises(numexam.InputError, match=cause):
        numexam.solve("runge-kutta", {"f": "y", "x0": 0, "y0": 1, "h": 1, "steps": 1, "tableau": tableau})
