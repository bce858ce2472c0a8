from fractions import Fraction

import pytest
from sympy import finite_diff_weights

from numexam.solvers.difference_formulas import STENCILS


@pytest.mark.parametrize("stencil", STENCILS.values(), ids=STENCILS)
def test_weights_are_fornbergs(stencil):
    expected = finite_diff_weights(stencil.derivative, list(stencil.weights), 0)[-1][-1]
    assert [Fraction(weight, stencil.divisor) for weight in stencil.weights.values()] == expected


def test_orders_and_error_constants_are_the_textbook_ones():
    leading = [(stencil.order, str(stencil.error_constant)) for stencil in STENCILS.values()]
    assert leading == [(1, "1/2"), (1, "-1/2"), (2, "1/6"), (2, "1/12"), (2, "-1/3"), (2, "-1/3")]
