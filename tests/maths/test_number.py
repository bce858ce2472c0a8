import math
import operator
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from numexam.maths.formula import Formula, Undefined
from numexam.maths.history import by_hand
from numexam.maths.number import IMAGINARY_UNIT, PI, Num
from numexam.maths.numerals import key_tree
from numexam.maths.polynomial import Polynomial
from numexam.maths.printing import latex, plain
from numexam.maths.tree import FUNCTIONS

fractions = st.fractions(-50, 50, max_denominator=20)
coefficients = st.lists(fractions, min_size=1, max_size=5)


@given(
    fractions,
    fractions.filter(bool),
    st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv]),
)
def test_rational_arithmetic_is_exact(a, b, operation):
    assert operation(Num(a), Num(b)).fraction == operation(a, b)


@pytest.mark.parametrize("name", sorted(FUNCTIONS))
def test_functions_agree_with_sympy_exactly_and_when_sampled(name):
    x = sympy.Rational(3, 2) if name in ("arcsec", "arccsc", "arccosh", "arccoth") else sympy.Rational(1, 3)
    theirs = {"ln": "log", "abs": "Abs"}.get(name, name.replace("arc", "a"))
    expected = float(getattr(sympy, theirs)(x))
    f = Formula(f"{name}(x)")
    assert float(f(Fraction(x.p, x.q))) == pytest.approx(expected)
    assert f.sample(np.array([float(x)]))[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ((PI / 3).call("sin"), "sqrt(3)/2"),
        (PI.call("sin"), "0"),
        (1 / (1 + Num(2).sqrt()), "sqrt(2) - 1"),
        ((1 + IMAGINARY_UNIT) ** 3, "-2 + 2*i"),
        (Num("0.1") + Num("0.2"), "0.3"),
        (Num(2) ** -149, "1/2^149"),
        (Num(2).sqrt().approximate(), "1.4142135623730950488"),
    ],
)
def test_keys_are_exact_where_they_can_be(number, text):
    assert plain(key_tree(number)) == text


@pytest.mark.parametrize(
    "text", ["9^9^9", "exp(10^10)", "sin(10^100)", "100000!", "1/0", "ln(0)", "tan(pi/2)"]
)
def test_what_has_no_value_is_refused(text):
    with pytest.raises(Undefined):
        Formula(text)()


def test_a_real_function_does_not_turn_complex():
    with pytest.raises(Undefined, match="no real value at x = -1"):
        Formula("sqrt(x)")(-1)


def test_a_hand_calculation_rounds_every_step():
    assert by_hand([(Num(1) / 3 + 100) - 100], 4)[0] == Num("0.3")


@given(coefficients, coefficients, fractions, fractions)
def test_polynomial_algebra_is_that_of_its_values(first, second, center, x):
    def value(terms, at):
        return sum(term * at**power for power, term in enumerate(terms))

    p, q = Polynomial(first, center=center), Polynomial(second)
    assert (p * q - q)(x) == (value(first, x - center) - 1) * value(second, x)
    assert p.compose(q)(x) == value(first, value(second, x) - center)
    assert Formula(plain(p.formula.tree))(x=x) == value(first, x - center)
    assert q.about(center)(x) == q.antiderivative().diff()(x) == value(second, x)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Formula("a*x^2 + b*x + c", a=-1, b=1, c=-3), "-x^{2} + x - 3"),
        (Formula("a*x + b", a=0, b=0), "0"),
        (Formula("x - a*y", a=-2), "x + 2 y"),
        (Formula("exp(a*x)", a=Fraction(-1, 2)), "e^{-x/2}"),
        (Formula("(x - a)^n", a=-1, n=1), "x + 1"),
        (Formula("2*3^x"), r"2 \cdot 3^{x}"),
        (Formula("x - (y - 1)"), "x - (y - 1)"),
    ],
)
def test_formulas_are_printed_as_one_writes_them(formula, expected):
    assert latex(formula.tree) == expected


def test_fractions_that_explode_turn_into_sixty_digits():
    x = Num(1)
    for _ in range(200):
        x = (x + 2 / x) / 2
    assert not x.exact
    assert float(x) == math.sqrt(2)
