import pytest

from numexam.maths.formula import Formula
from numexam.solvers.tidying import tidied


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x*sin(y)^2 + x*cos(y)^2", "x"),
        ("cosh(x)^2 - sinh(x)^2", "1"),
        ("(x + 2)*exp(-x) - 2*exp(-x)", "x*exp(-x)"),
        ("y/(x + y) - x*y/(x + y)^2", "y^2/(x + y)^2"),
    ],
)
def test_known_identities(text, expected):
    assert str(tidied(Formula(text))) == expected


def test_what_would_multiply_out_to_millions_of_terms_is_left_alone():
    f = Formula("sin((x + y + z + 1)^300) + (x + y + z)^200")
    assert tidied(f).sympy == f.sympy
