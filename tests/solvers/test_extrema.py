import random

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.extrema import largest_absolute


def number(text):
    return Formula(str(text))()


@pytest.mark.parametrize(
    ("f", "left", "right", "at", "value"),
    [
        ("24/x^5", 1, 2, 1, 24),
        ("-7", 0, 1, 0, 7),
        ("x^2", 3, 3, 3, 9),
        ("cos(x)", 0, 1, 0, 1),
        ("sqrt(x)", 0, 4, 4, 2),
        ("-pi^3*cos(pi*x/2)/8", "1/2", 3, 2, "pi^3/8"),
        ("sin(3*x)", 0, 1, "pi/6", 1),
        ("x^3 - x", 0, 1, "1/sqrt(3)", "2/(3*sqrt(3))"),
        ("ln(x)/x", 1, 5, "e", "1/e"),
        ("exp(-x) - exp(-2*x)", 0, 3, "ln(2)", "1/4"),
        ("3*sin(x) + 4*cos(x)", 0, 2, "arctan(3/4)", 5),
        ("1 - (x - 1/3)^4", 0, 1, "1/3", 1),
        ("2 - abs(x - 1/7)", 0, 1, "1/7", 2),
        ("1/(1 + 25*x^2)", -1, 2, 0, 1),
        ("1/(10^-8 + (x - 3/10)^2)", 0, 1, "3/10", 10**8),
        ("exp(1000*x)", 0, 1, 1, "exp(1000)"),
        ("sin(x)^2 + cos(x)^2 - 1", 0, 1, 0, 0),
    ],
)
def test_closed_forms(f, left, right, at, value):
    maximum = largest_absolute(Formula(f), number(left), number(right))
    assert (maximum.at, maximum.value) == (number(at), number(value))
    assert maximum.value.exact


def test_candidates_are_the_ends_and_the_turns():
    maximum = largest_absolute(Formula("x^3 - 3*x"), -3, Num("3/2"))
    assert [(c.at, c.value) for c in maximum.candidates] == [
        (-3, -18),
        (-1, 2),
        (1, -2),
        (Num("3/2"), Num("-9/8")),
    ]


def test_against_scipy():
    rng = random.Random(1)
    for frequency in (1, 2, 3, 5, 9, 400):
        f = Formula(
            "(x + a)*sin(b*x + 1)*exp(-x^2/c)", a=rng.randint(-2, 2), b=frequency, c=rng.randint(1, 5)
        )
        xs = np.linspace(-2, 3, 200_001)
        i = np.abs(f.sample(xs)).argmax()
        around = xs[max(i - 1, 0)], xs[min(i + 1, len(xs) - 1)]
        found = minimize_scalar(
            lambda x, f=f: -abs(f.sample(np.asarray(x))), bounds=around, options={"xatol": 1e-12}
        )
        assert float(largest_absolute(f, -2, 3).value) == pytest.approx(-found.fun, rel=1e-7)


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        ("1/(x - 1/3)", "not defined at 1/3"),
        ("1/(x^2 - 2*x/3 + 1/9)", "not defined at 1/3"),
        ("(x^2 - 2)^-2", r"not defined at sqrt\(2\)"),
        ("1/(cos(x) - x)^2", "not defined at 0.739"),
        ("tan(x)", "not defined at pi/2"),
        ("ln(x)", "not defined at 0"),
        ("sqrt((x - 1)^2 - 10^-12)", "no real value"),
        ("sin(10^6*x)", "oscillates too fast"),
    ],
)
def test_refusals(f, cause):
    with pytest.raises(InputError, match=cause):
        largest_absolute(Formula(f), 0, 2)
