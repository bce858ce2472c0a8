"""The real or complex root that Newton's method leads to, in closed form where it has a simple one."""

from collections.abc import Iterator
from fractions import Fraction

from numexam.maths.arithmetic import floating, mp
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import IMAGINARY_UNIT, PI, Num, Scalar
from numexam.solvers.newton import newton_limit


def exact_limit(f: Formula, derivative: Formula, start: Scalar) -> Num | None:
    """The root that the iterates settle on, in closed form if it has a simple one.

    >>> f = Formula("z^2 + z + 1")
    >>> exact_limit(f, f.diff("z"), IMAGINARY_UNIT) == (Num(-3).sqrt() - 1) / 2
    True
    """
    if (root := newton_limit(f, derivative, start)) is None:
        return None
    size = abs(complex(root))
    real, imaginary = (next(_closed_forms(part, size), None) for part in (root.real, root.imag))
    if real is not None and imaginary is not None:
        guess = real + imaginary * IMAGINARY_UNIT if imaginary else real
        try:
            if not f(guess):
                return guess
        except Undefined:
            pass
    noise = size * 1e-25
    parts = [part.value if abs(float(part)) > noise else 0 for part in (root.real, root.imag)]
    return Num.approximately(mp.mpc(*map(floating, parts)))


def _closed_forms(value: Num, size: float) -> Iterator[Num]:
    """Guesses, the simplest first: a fraction, a root of one, a multiple of pi, a surd, its root."""
    if abs(float(value)) <= size * 1e-11:
        yield Num(0)
    sign = 1 if value > 0 else -1
    for degree in (1, 2, 3, 4, 6):
        if power := _fraction_near(abs(value) ** degree):
            yield sign * (power if degree == 1 else power ** Fraction(1, degree))
    if multiple := _fraction_near(value / PI):
        yield multiple * PI
    if surd := _surd_near(value):
        yield surd
    if square := _surd_near(value**2):
        yield sign * square.sqrt()


def _surd_near(value: Num) -> Num | None:
    """The root of a quadratic with small whole coefficients."""
    if not 1e-6 < abs(float(value)) < 1e6:
        return None
    a, b, c = [0, 0, 0, *(mp.findpoly(floating(value.value), 2, maxcoeff=1000, tol=1e-22) or ())][-3:]
    if not a:
        return None
    middle = Num(Fraction(-b, 2 * a))
    return middle + (1 if value > middle else -1) * (middle**2 - Fraction(c, a)).sqrt()


def _fraction_near(value: Num) -> Num | None:
    near = value.fraction.limit_denominator(1000)
    return Num(near) if abs(near - value.fraction) * 10**11 < min(abs(near), Fraction(1)) else None
