"""Properties of reading and comparing, over random text and random expressions."""

import random

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import numexam
from numexam.maths.printing import plain
from numexam.maths.reading import read_expression
from numexam.maths.symbolic import symbol, to_sympy
from numexam.maths.tree import Call, Negative, Numeral, Symbol, rebuilt, walk
from tests.grader.expressions import EXPRESSIONS, SYNTAXES

KEYS = ["3/2", "x^2 - sin(x)", "[1, 2, 3]", "[[1, 0], [2, x]]", "{1, 2}", "yes", "0x3F800000", "1 + 2*i"]
PIECES = r"""0 1 9 2.5 1e9 , . ; : + - * / ^ ** ! ( ) [ ] { } | = ≈ x y e i pi sin ln sqrt √ ² ⁻ ½ % ° _ ' $ &
    \frac \left( \right) \sqrt[ \begin{pmatrix} \end{pmatrix} \\ \text{ \cdot inf nan 0x ... ± np."""
NEARLY_MATHS = st.lists(st.sampled_from([*PIECES.split(), " ", "\n"]), max_size=14).map("".join)
POINTS = [(sympy.Rational(a, 17), sympy.Rational(b, 13)) for a, b in [(7, 5), (-29, 9), (40, -31), (-3, -20)]]
REWRITES = [
    sympy.expand,
    sympy.together,
    sympy.expand_trig,
    sympy.factor_terms,
    lambda expression: expression.replace(sympy.cos, lambda angle: 1 - 2 * sympy.sin(angle / 2) ** 2),
    lambda expression: expression.rewrite([sympy.sinh, sympy.tanh], sympy.exp),
]


def values(node):
    """By SymPy, at a few points."""
    expression = to_sympy(node)
    return [expression.evalf(40, subs={symbol("x"): x, symbol("y"): y}) for x, y in POINTS]


def differ(first, second):
    return any(abs(a - b) > 1e-25 * (1 + abs(a)) for a, b in zip(values(first), values(second), strict=True))


@settings(max_examples=400)
@given(st.text(max_size=30) | NEARLY_MATHS, st.sampled_from(KEYS), st.sampled_from([None, 4]))
def test_any_text_gets_a_verdict_with_a_reason(text, key, digits):
    verdict = numexam.check(text, key, digits=digits)
    assert verdict.feedback
    assert verdict == numexam.check(text, key, digits=digits)


@pytest.mark.parametrize("syntax", SYNTAXES)
@given(node=EXPRESSIONS)
def test_what_is_printed_reads_back_the_same(syntax, node):
    assert not differ(read_expression(syntax(node), "xy"), node)
    assert numexam.check(syntax(node), plain(node)).correct


@given(EXPRESSIONS)
def test_read_as_reads_as_itself(node):
    once = numexam.check(plain(node), "x + y").read_as
    assert numexam.check(once, "x + y").read_as == once


@settings(max_examples=80)
@given(EXPRESSIONS, st.sampled_from(REWRITES))
def test_an_expression_equals_its_rewrites(node, rewrite):
    text = str(rewrite(to_sympy(node)))
    assume(len(text) < 400)
    assert numexam.check(text, plain(node)).correct


def mutated(node):
    match node:
        case Numeral(value, decimal):
            return Numeral(value + 1, decimal)
        case Symbol(name):
            return Symbol("y" if name == "x" else "x")
        case Call(function, argument):
            return Call("cos" if function == "sin" else "sin", argument)
    return Negative(node)


@settings(max_examples=80)
@given(EXPRESSIONS, st.integers(0, 30))
def test_an_expression_differs_from_its_mutations(node, place):
    places = iter(range(size := len(list(walk(node)))))
    mutant = rebuilt(node, lambda inner: mutated(inner) if next(places) == place % size else inner)
    assume(all(value.is_real for value in values(mutant)) and differ(node, mutant))
    assert not numexam.check(plain(mutant), plain(node)).correct


@pytest.mark.parametrize(
    "shape",
    [
        "exp({0}x)({1}cos({2}x) + {3}sin({2}x))",
        "({0} + {1}x)exp({2}x) + {3}",
        "{0}ln(x) + {1}/x + {2}x + {3}",
        "({0}x + {1})/(x^2 + {2}x + {3})",
        "{0}cos({1}x + {2}) + {3}",
        "{0} + {1}(x - 1) + {2}(x - 1)(x - 2) + {3}(x - 1)(x - 2)(x - 4)",
    ],
)
def test_rounded_coefficients_pass_in_any_formula_and_a_slip_in_one_does_not(shape):
    rng = random.Random(shape)
    for slipped in [*range(4)] * 3:
        numbers = [rng.choice([-1, 1]) * 10 ** rng.uniform(-1, 1.3) for _ in range(4)]
        key = shape.format(*(f"({number:.20f})" for number in numbers))
        assert numexam.check(shape.format(*(f"({number:.4g})" for number in numbers)), key, digits=4).correct
        numbers[slipped] *= 1.02
        assert not numexam.check(
            shape.format(*(f"({number:.4g})" for number in numbers)), key, digits=4
        ).correct
