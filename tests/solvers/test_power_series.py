import mpmath
import pytest
import sympy

from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.tree import TRIGONOMETRIC
from numexam.solvers.power_series import NotSmooth, derivative_at, power_series
from numexam.solvers.taylor_expansion import derivatives_at

BEYOND_ONE = {"arcsec", "arccsc", "arccosh", "arccoth"}


@pytest.mark.parametrize(
    "name", [*TRIGONOMETRIC, *("arc" + name for name in TRIGONOMETRIC), "exp", "ln", "sqrt", "cbrt"]
)
def test_every_function_agrees_with_mpmath(name):
    at = 1.5 if name in BEYOND_ONE else 0.375
    function = getattr(mpmath, name.replace("arc", "a"))
    expected = mpmath.taylor(lambda x: function(x + x * x / 4), at, 4)
    series = power_series(Formula(f"{name}(x + x^2/4)"), {"x": Num(at)}, 4)
    assert [float(series[(k,)]) for k in range(5)] == pytest.approx(list(map(float, expected)), rel=1e-9)


@pytest.mark.parametrize("text", ["x^y", "(x - y)^3/(1 + x*y)", "sqrt(x^2 + y)*exp(x - y)"])
def test_partial_derivatives_agree_with_sympy(text):
    x, y = sympy.symbols("x y", real=True)
    f = Formula(text)
    for (i, j), value in derivatives_at(f, {"x": 2, "y": 3}, 2).items():
        assert float(value) == pytest.approx(float(f.sympy.diff(x, i, y, j).subs({x: 2, y: 3})))


def test_left_of_zero_roots_and_sizes_stay_real():
    assert derivative_at(Formula("cbrt(x)"), -8) == Num("1/12")
    assert derivative_at(Formula("abs(x)^3"), -2, 2) == 12


@pytest.mark.parametrize("text", ["abs(x)", "sign(x)", "sqrt(x)", "cbrt(x)", "x^(3/2)", "arcsin(x + 1)"])
def test_kinks_and_steep_places_are_refused(text):
    with pytest.raises(NotSmooth, match="2 times at x = 0"):
        power_series(Formula(text), {"x": 0}, 2)
