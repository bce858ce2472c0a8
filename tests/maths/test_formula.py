import pytest

from numexam.maths.formula import Formula
from numexam.maths.polynomial import Polynomial
from numexam.templates.notation import put


@pytest.mark.parametrize(
    ("f", "order", "x", "expected"),
    [("cbrt(x)", 1, -8, 1 / 12), ("cbrt(x)", 2, -8, 1 / 144), ("x*abs(x)", 2, -3, -2), ("abs(x)", 1, -3, -1)],
)
def test_derivatives_of_real_roots_and_absolute_values(f, order, x, expected):
    assert float(Formula(f).diff(order=order)(x)) == pytest.approx(expected)


def test_a_kink_has_no_second_derivative():
    with pytest.raises(ArithmeticError):
        Formula("abs(x)").diff(order=2)


def test_a_float_parameter_is_its_shortest_decimal():
    assert str(Formula("a*x", a=0.1)) == "0.1*x"


def test_a_form_about_a_center_keeps_its_brackets():
    assert str(Polynomial([2, 1, 3], center=1)) == "2 + (x - 1) + 3*(x - 1)^2"
    assert str(Polynomial([2, -1], center=1)) == "2 - (x - 1)"


@pytest.mark.parametrize(
    ("formula", "x", "expected"), [("exp(-x/2)", -3, "e^{-(-3/2)}"), ("3*x*exp(x)", 1, r"3 \cdot 1 \cdot e")]
)
def test_numbers_put_in_keep_their_signs_apart(formula, x, expected):
    assert put(formula, x=x) == expected
