import pytest
import sympy

import numexam
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.taylor_method import partial_derivative, taylor_steps, total_derivatives

x = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("f", "solution"),
    [
        ("1 + y^2", sympy.tan(x + sympy.pi / 4)),
        ("y*cos(x)", sympy.exp(sympy.sin(x))),
        ("(x + 1)/y^2", (3 * x**2 / 2 + 3 * x + 1) ** sympy.Rational(1, 3)),
        ("-x*abs(y)", sympy.exp(-(x**2) / 2)),
    ],
)
def test_a_step_is_the_taylor_polynomial_of_the_solution(f, solution):
    expected = sum(solution.diff(x, k).subs(x, 0) / sympy.factorial(k) / 4**k for k in range(6))
    (step,) = taylor_steps(total_derivatives(Formula(f), 5), 0, 1, Num("1/4"), 1)
    assert step.next_y == Num(str(expected))


def test_constants_have_the_derivative_zero():
    assert [partial_derivative(Formula(text), "y")() for text in ("0", "3", "pi")] == [0, 0, 0]


def test_derivatives_that_explode_are_refused():
    f = Formula("(x + y)*(x - y^2)*(1 + x*y)*(2 + y)*(y^3 + x)*(x^2 + y)*(y - 3)")
    with pytest.raises(numexam.InputError, match="lower order"):
        total_derivatives(f, 10)
