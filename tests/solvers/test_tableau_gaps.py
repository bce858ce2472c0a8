import numpy as np
import pytest
from nodepy import rk

from numexam.errors import InputError
from numexam.generator.initial_value.butcher_tableau import read_gapped
from numexam.generator.initial_value.methods import draw_pair, draw_tableau
from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.solvers.tableau_gaps import complete
from numexam.solvers.tableaux import order_of


def gapped(rows, b, c=None):
    A = [row.split() for row in rows.split(";")]
    return read_gapped({"A": A, "b": b.split(), "c": c and c.split()})


def filling(tableau, order):
    found = {gap: value for step in complete(tableau, order) for gap, value in step.values.items()}
    return [found[gap] for gap in tableau.gaps]


@pytest.mark.parametrize(
    ("tableau", "order", "published"),
    [
        # Kutta's 3/8 rule from its nodes, and the classical method from its weights
        (gapped(";?;? ?;? ? ?", "? ? ? ?", "0 1/3 2/3 1"), 4, "1/3 -1/3 1 1 -1 1 1/8 3/8 3/8 1/8"),
        (gapped(";?;0 ?;0 0 ?", "1/6 1/3 1/3 1/6"), 4, "1/2 1/2 1"),
        # Heun's third-order method, whose nodes only nonlinear conditions give
        (gapped(";?;0 ?", "1/4 0 3/4", "? ? ?"), 3, "0 1/3 1/3 2/3 2/3"),
        # the implicit Gauss method
        (gapped("1/4 ?;1/4+sqrt(3)/6 1/4", "? 1/2", "1/2-sqrt(3)/6 ?"), 4, "1/4-sqrt(3)/6 1/2+sqrt(3)/6 1/2"),
    ],
)
def test_known_methods_are_recovered(tableau, order, published):
    values = filling(tableau, order)
    assert values == [Formula(text)() for text in published.split()]
    assert order_of(*tableau.filled(values)) == order


@pytest.mark.parametrize(
    ("tableau", "order", "cause"),
    [
        (gapped(";?", "? ?", "0 1"), 1, "more than one choice for b1, b2"),
        (gapped(";?", "? ?", "0 ?"), 2, "more than one choice"),
        (gapped(";?;? ?", "1/6 2/3 1/6", "0 ? ?"), 3, "more than one choice"),  # c2 is 1/2 or 7/10
        (gapped(";?", "? ?", "0 1"), 3, "cannot reach order 3"),
        (gapped(";1", "? 1/2", "0 1/2"), 1, "c2 is 1/2, but row 2 of A sums to 1"),
        (gapped(";?", "1 1", "0 1"), 1, "weights b sum to 2"),
    ],
)
def test_gaps_without_just_one_filling_are_refused(tableau, order, cause):
    with pytest.raises(InputError, match=cause):
        complete(tableau, order)


def nodepy_order(A, b):
    return rk.ExplicitRungeKuttaMethod(np.array(A, dtype=float), np.array(b, dtype=float)).order(tol=1e-12)


@pytest.mark.parametrize(("order", "stages"), [(1, 2), (2, 3), (3, 4), (4, 4)])
def test_drawn_tableaux_have_just_their_order(order, stages):
    for seed in range(4):
        drawn = draw_tableau(Rng(str(seed)), order, stages)
        assert (drawn.size, nodepy_order(drawn.A, drawn.b)) == (stages, order)


def test_drawn_pairs_have_the_orders_three_and_two():
    for seed in range(4):
        pair = draw_pair(Rng(str(seed)))
        assert (nodepy_order(pair.A, pair.b), nodepy_order(pair.A, pair.b_hat)) == (3, 2)
