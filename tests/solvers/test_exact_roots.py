import pytest
import scipy.optimize

from numexam.generator.givens import complex_number
from numexam.maths.formula import Formula
from numexam.solvers.exact_roots import exact_limit


@pytest.mark.parametrize(
    ("f", "start", "root"),
    [
        ("z^3 - 2", "-1 + i", "2^(1/3)*(-1 + sqrt(3)*i)/2"),
        ("z^5 - 1", "i", "cos(2*pi/5) + i*sin(2*pi/5)"),
        ("z^2 - z - 1", "2 + i", "(1 + sqrt(5))/2"),
        ("exp(z) + 1", "3*i", "pi*i"),
        ("(z - i)^2", "1 + i", "i"),
        ("z^3 - z", "0.1 + 0.1*i", "0"),
    ],
)
def test_simple_limits_are_found_in_closed_form(f, start, root):
    limit = exact_limit(Formula(f), Formula(f).diff("z"), complex_number(start))
    assert limit.exact and limit == complex_number(root)


def test_other_limits_are_scipys():
    f = Formula("z^3 - 2*z + 2")
    expected = scipy.optimize.newton(lambda z: z**3 - 2 * z + 2, 1 + 1j, lambda z: 3 * z * z - 2)
    assert complex(exact_limit(f, f.diff("z"), complex_number("1 + i"))) == pytest.approx(expected)
