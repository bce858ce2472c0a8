from fractions import Fraction

import mpmath
import pytest
import sympy

import numexam
from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.solvers.integrals import antiderivative, integral

TABLE_AND_LINEAR = (
    "3; 4x^3-2/x^2+sqrt(x); (2x+1)^7; 1/(3-2x); 2^x; exp(1-3x); tan(2x); 1/cos(x)^2; 1/sqrt(4-x^2)"
)
PARTS = (
    "x^2*exp(-x); (x+1)*sin(2x); x*ln(x); ln(x)^2; x*arctan(x); exp(x)*cos(2x); x*exp(x)*sin(x); arcsin(x)"
)
RATIONAL = "1/(1+x^2); (x^3+1)/(x^2-4); (2x+5)/(x^2+2x+5); 1/(x*(x+1)^2); 1/(x^2+1)^2; x/(1+x^4); 1/(x^2-2)"
INNER = "x*exp(x^2); x^3*exp(-x^2); cos(x)*sin(x)^3; ln(x)/x; 1/(x*ln(x)); x/sqrt(1+x^2); exp(x)/(1+exp(x))"
REWRITTEN = (
    "sin(x)^2; sin(x)*cos(3x); (x+1/x)^2; x*sqrt(x+1); cosh(x)^2; (x^2+1)/sqrt(x); sqrt(1-x^2); 1/(1+exp(x))"
)


@pytest.mark.parametrize("text", "; ".join([TABLE_AND_LINEAR, PARTS, RATIONAL, INNER, REWRITTEN]).split("; "))
def test_antiderivative_gives_the_area_that_mpmath_finds(text):
    f = Formula(text)
    F = antiderivative(f)
    area = mpmath.quad(sympy.lambdify(sympy.Symbol("x", real=True), f.sympy, "mpmath"), [0.25, 0.75])
    assert float(F(Fraction(3, 4)) - F(Fraction(1, 4))) == pytest.approx(float(area), rel=1e-12)


def test_logarithms_are_real_on_both_sides():
    assert numexam.check(str(antiderivative(Formula("1/(x-2)"))), "ln(abs(x-2))").correct
    assert antiderivative(Formula("1/x"))(-1) == 0


def test_other_variables_are_constants():
    assert numexam.check(str(antiderivative(Formula("y*cos(t*y)"), "t")), "sin(t*y)").correct


@pytest.mark.parametrize(
    "text", ["exp(-x^2)", "sin(x)/x", "x^x", "1/(x^5+x+3)", "(1+x+sin(x))^900", "sin(sin(sin(x)))*ln(x)^9"]
)
def test_none_where_the_rules_find_nothing(text):
    assert antiderivative(Formula(text)) is None


@pytest.mark.parametrize(
    ("text", "left", "right", "expected"),
    [
        ("x^2", "2", "0", "-8/3"),
        ("sin(x)", "0", "pi", "2"),
        ("1/x", "-2", "-1", "-ln(2)"),
        ("ln(x)", "0", "1", "-1"),
        ("1/sqrt(x)", "0", "4", "4"),
        ("1/sqrt(1-x^2)", "-1", "1", "pi"),
        ("abs(x-1/3)", "0", "1", "5/18"),
        ("abs(sin(x))", "0", "2*pi", "4"),
        ("sign(x)*x^2", "-1", "2", "7/3"),
        ("(3x^2-1)*sqrt(x+1)", "-1", "0", "-22/105"),
        ("x^2*sqrt(1-x^2)", "-1", "1", "pi/8"),
        ("x^2/sqrt(4-x^2)", "0", "2", "pi"),
        ("cbrt(x)", "-1", "8", "45/4"),
        ("1/(1+25x^2)", "-1", "1", "2*arctan(5)/5"),
    ],
)
def test_closed_forms_are_exact(text, left, right, expected):
    result = integral(Formula(text), Formula(left)(), Formula(right)())
    assert result.exact
    assert result == Formula(expected)()


@pytest.mark.parametrize(
    ("text", "left", "right", "expected"),
    [
        ("exp(-x^2)", 0, 1, mpmath.sqrt(mpmath.pi) / 2 * mpmath.erf(1)),
        ("sin(x)/x", -1, 2, mpmath.si(1) + mpmath.si(2)),
        ("exp(-x)/x^0.9", 0, 1, mpmath.gammainc(mpmath.mpf(1) / 10, 0, 1)),
        ("ln(x)/(1-x)", 0, 1, -(mpmath.pi**2) / 6),
        ("exp(-10^6*x^2)", -1, 2, mpmath.sqrt(mpmath.pi) / 1000),
        ("abs(x^2-2)", 0, 2, 8 * mpmath.sqrt(2) / 3 - mpmath.mpf(4) / 3),
        ("x^40*exp(x/100)", 0, 1, mpmath.hyp1f1(41, 42, 0.01) / 41),
        ("sin(x^3)", -1, 1, 0),
        ("1/(2+cos(x))", 0, 7, mpmath.quad(lambda x: 1 / (2 + mpmath.cos(x)), [0, 2, 4, 7])),
    ],
)
def test_numerics_take_over(text, left, right, expected):
    assert float(integral(Formula(text), left, right)) == pytest.approx(float(expected), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/x", "diverges at x = 0"),
        ("1/(x-1)^2", "diverges at x = 1"),
        ("1/(x^2-2)^2", "diverges at x = 1.414"),
        ("tan(x)", "diverges at x = pi/2"),
        ("exp(x)/(x-2)", "diverges at x = 2"),
        ("tan(x^2)", "diverges at x = 1.2533"),
        ("ln(-2)", "no real value"),
        ("sqrt(x)", "no real value"),
        ("ln(x^2-1/100)", "no real value"),
        ("sin(1000*exp(5x))", "too wildly"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        integral(Formula(text), -1, 2)
