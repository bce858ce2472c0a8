import numpy as np
import pytest
from nodepy import rk

from numexam.generator.initial_value.methods import draw_tableau
from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.maths.polynomial import Polynomial
from numexam.solvers.stability import stability_boundary, stability_polynomial
from numexam.solvers.tableaux import NAMES, named_tableau

TABLEAUX = [
    *map(named_tableau, NAMES),
    *(draw_tableau(Rng(str(seed)), order, order + 1) for order in (1, 2, 3) for seed in range(3)),
]


@pytest.mark.parametrize("tableau", TABLEAUX)
def test_the_polynomial_is_nodepys_and_the_interval_that_of_a_fine_scan(tableau):
    method = rk.ExplicitRungeKuttaMethod(np.array(tableau.A, dtype=float), np.array(tableau.b, dtype=float))
    expected, _ = method.stability_function(mode="float")
    R, zs = stability_polynomial(tableau), np.linspace(-1e-4, -20, 200_000)
    assert np.allclose(R.sample(zs[::5000]), expected(zs[::5000]))
    first_unstable = zs[np.argmax(np.abs(expected(zs)) > 1 + 1e-12)]
    assert float(stability_boundary(R).z) == pytest.approx(first_unstable, abs=2e-4)


@pytest.mark.parametrize(
    ("R", "end", "level"),
    [
        ("1 + z + z^2/8", "-8", 1),  # touches -1 at -4
        ("1 + z + z^2/10", "sqrt(5) - 5", -1),  # stable again further left
        ("1 + z + 4*z^2/27 + 4*z^3/729", "-18", -1),  # Chebyshev's T_3(1 + z/9)
    ],
)
def test_the_interval_ends_at_the_first_crossing_and_not_at_a_touch(R, end, level):
    boundary = stability_boundary(Polynomial.of(Formula(R), "z"))
    assert (boundary.z, boundary.level) == (Formula(end)(), level)
