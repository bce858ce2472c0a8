import math

import numpy as np
import pytest
from scipy.integrate import simpson

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.adaptive_simpson import adaptive_simpson


def by_recursion(f, a, b, tolerance):
    xs = np.linspace(a, b, 5)
    coarse, fine = (simpson([f(x) for x in nodes], x=nodes) for nodes in (xs[::2], xs))
    if abs(fine - coarse) / 15 < tolerance:
        return [fine]
    return by_recursion(f, a, xs[2], tolerance / 2) + by_recursion(f, xs[2], b, tolerance / 2)


@pytest.mark.parametrize("tolerance", [1e-1, 1e-3, 1e-5])
@pytest.mark.parametrize(
    ("text", "f"),
    [("sqrt(x)", math.sqrt), ("sin(3*x)", lambda x: math.sin(3 * x)), ("exp(-x)", lambda x: math.exp(-x))],
)
def test_pieces_are_those_of_a_recursion_on_scipys_rule(text, f, tolerance):
    result = adaptive_simpson(Formula(text).numeric, 0, 3, Num(tolerance))
    assert [float(piece.s2.value) for piece in result.pieces] == pytest.approx(
        by_recursion(f, 0, 3, tolerance)
    )


def test_an_estimate_equal_to_the_tolerance_is_refused():
    assert adaptive_simpson(lambda x: x**4, 0, 1, Num("1/1920")).ends == (0, Num("1/2"), 1)


def test_no_value_is_computed_twice():
    asked = []
    result = adaptive_simpson(lambda x: asked.append(x) or 1 / x, 1, 5, Num("0.0005"))
    assert len(asked) == 4 * len(result.pieces) + 1


def test_a_jump_ends_in_a_refusal_that_says_where():
    with pytest.raises(InputError, match=r"near x = 0\.333333"):
        adaptive_simpson(lambda x: Num(int(3 * x > 1)), 0, 1, Num("1e-6"))
