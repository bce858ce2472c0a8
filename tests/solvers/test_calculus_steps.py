"""The lines between a term and its result are printed in keys, so each must be true by itself."""

import pytest

from numexam.maths.formula import Formula
from numexam.solvers.calculus_steps import derivative_step, integral_steps, terms_of


def same(left, right):
    return all(float(left(x)) == pytest.approx(float(right(x))) for x in (2, 3))


def only_step(text, rule):
    (step,) = integral_steps(Formula(text))
    assert step.rule == rule
    assert same(step.result.diff(), step.term)
    return step


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("3*cos(2*x)", "linear"),
        ("2/(3*x + 1)", "linear"),
        ("-x*exp(x^2)", "substitution"),
        ("ln(x)^2/x", "substitution"),
    ],
)
def test_substitution(text, rule):
    step = only_step(text, rule)
    inner, slope, outer, primitive = step.parts
    assert same(outer.substitute(w=inner) * slope, step.term)
    assert same(primitive.substitute(w=inner), step.result)


def test_by_parts_once():
    step = only_step("4*x^2*ln(x)", "parts")
    u, _, _, v, rest = step.parts
    assert same((u * v).diff() - rest, step.term)


def test_by_parts_repeatedly():
    step = only_step("-2*x^2*sin(3*x)", "ladder")
    us, vs = step.parts[::2], step.parts[1::2]
    assert same(us[0] * vs[1] - us[1] * vs[2] + us[2] * vs[3], step.result)


def test_by_parts_back_to_the_start():
    step = only_step("5*exp(-2*x)*cos(3*x)", "cycle")
    first, second, factor, between = step.parts
    assert same(first.diff() - between, step.term)
    assert same((first + second) / (1 - factor), step.result)


@pytest.mark.parametrize(
    ("text", "rule"),
    [("3*sin(2*x)*cos(5*x)", "waves"), ("2/(x*(x + 5))", "fractions"), ("(x + 1)^2*sqrt(x)", "sum")],
)
def test_a_term_is_split_into_a_sum(text, rule):
    step = only_step(text, rule)
    assert len(terms_of(step.parts[0])) > 1 and same(step.parts[0], step.term)


def test_a_logarithm_is_not_written_upside_down():
    assert str(only_step("x/(x^2 + 7)", "substitution").result) == "ln(x^2 + 7)/2"


def test_product_and_quotient_rule():
    product, quotient = (derivative_step(Formula(text)) for text in ("-3*x^2*exp(-x)", "2*x/(x^2 + 1)"))
    (u, du), (v, dv) = product.parts
    assert product.rule == "product" and same(du * v + u * dv, product.result)
    (u, du), (v, dv) = quotient.parts
    assert quotient.rule == "quotient" and same((du * v - u * dv) / v**2, quotient.result)
