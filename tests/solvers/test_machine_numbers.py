import decimal
import math
import struct
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from numexam.solvers.cancellation import small_root
from numexam.solvers.ieee import decode, encode, gap_powers
from numexam.solvers.positional import expand, nibbles

FINITE = st.floats(allow_nan=False, allow_infinity=False).filter(bool)
FRACTIONS = st.fractions(-5000, 5000, max_denominator=200)


@given(FINITE)
def test_words_are_the_processors(x):
    assert encode(Fraction(x), "double").word.hex == struct.pack(">d", x).hex()
    assert decode(struct.pack(">d", x).hex()).value == Fraction(x)
    with np.errstate(all="ignore"):
        assert encode(Fraction(x), "single").word.hex == np.array(x, dtype=">f4").tobytes().hex()


@given(st.integers(0, 0x7F7FFFFE))
def test_ties_go_to_the_even_word(word):
    low, high = struct.unpack(">2f", word.to_bytes(4) + (word + 1).to_bytes(4))
    assert encode((Fraction(low) + Fraction(high)) / 2, "single").word.hex == f"{word + word % 2:08x}"


@given(FINITE.filter(lambda x: abs(x) < 1e308) | st.integers(-1074, 1000).map(lambda power: -(2.0**power)))
def test_gaps_reach_the_next_numbers(x):
    gaps = [abs(math.nextafter(x, side) - x) for side in (-math.inf, math.inf)]
    assert [2.0**power for power in gap_powers(encode(Fraction(x), "double").word)] == gaps


@given(FRACTIONS, st.sampled_from([2, 16]))
def test_digits_are_those_of_integer_division(value, base):
    digits = expand(value, base)
    written = digits.whole + (digits.places + (digits.block or "0") * 60)[:60]
    assert int(written, base) == math.floor(abs(value) * base**60)


@given(FRACTIONS)
def test_groups_of_four_bits_are_the_hexadecimal_digits(value):
    digits = expand(value, 16)
    grouped = ["".join(f"{int(group, 2):x}" for group in groups) for groups in nibbles(expand(value, 2))]
    assert grouped == [digits.whole, digits.places, digits.block]


@given(st.decimals("0.5", 999, places=2), st.decimals("0.1", 20, places=1), st.integers(2, 16))
def test_short_arithmetic_is_the_decimal_modules(b, c, precision):
    with decimal.localcontext(prec=precision):
        root = (b * b + c).sqrt()
        expected = root - b, c / (b + root)
    found = small_root(Fraction(b), Fraction(c), precision)
    assert (found.naive.kept, found.stable.kept) == tuple(map(Fraction, expected))
