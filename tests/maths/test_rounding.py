from decimal import Context, Decimal
from fractions import Fraction
from random import Random

import pytest

from numexam.maths.number import Num


@pytest.mark.parametrize("digits", [1, 2, 4, 9])
def test_rounding_agrees_with_the_decimal_module(digits):
    random = Random(digits)
    for _ in range(300):
        top = random.choice([-1, 1]) * random.randint(1, 10 ** random.randint(1, 12))
        bottom = random.choice([1, 2, 8, 40, 1000, 3, 7, 10**15])  # the first five give ties
        expected = Context(prec=digits).divide(Decimal(top), bottom)
        assert Num(Fraction(top, bottom)).rounded(digits).fraction == Fraction(expected)
