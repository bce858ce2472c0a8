"""Changes of coordinates to draw, each with a domain on which it can be inverted."""

from dataclasses import dataclass

from numexam.generator.rng import Rng
from numexam.maths.formula import Formula, read_pattern
from numexam.maths.number import Num


@dataclass(frozen=True)
class Chart:
    """In the patterns, a, b and c are positive, k is 2 or 3, and p and q are shifts."""

    patterns: tuple[str, ...]
    domain: dict[str, tuple[str, str]]
    points: tuple[tuple[str, ...], ...]  # for each variable, values at which the determinant is tidy

    def draw(self, rng: Rng) -> list[Formula]:
        numbers = {name: Num(rng.integer(1, 5)) for name in "abc"} | {"k": Num(rng.integer(2, 3))}
        numbers |= {name: Num(rng.integer(-3, 3)) for name in "pq"}
        return [
            Formula(read_pattern(pattern, (*numbers, *self.domain)), **numbers) for pattern in self.patterns
        ]


_WHOLE = ("1", "2", "3")
_ANGLES = ("pi/6", "pi/4", "pi/3")
_SQUARE = {"u": ("0", "4"), "v": ("0", "4")}
_POLAR = {"r": ("1/2", "4"), "phi": ("0", "pi/2")}

POLYNOMIAL = (
    Chart(("a*u^2 - b*v^2", "c*u*v + p"), _SQUARE, (_WHOLE, _WHOLE)),
    Chart(("a*u^k - b*v", "c*u + v^2 + p"), _SQUARE, (_WHOLE, _WHOLE)),
    Chart(("a*u*v + p", "b*v^k - c*u"), _SQUARE, (_WHOLE, _WHOLE)),
)
CURVILINEAR = (
    Chart(("a*r*cos(phi) + p", "b*r*sin(phi) + q"), _POLAR, (_WHOLE, _ANGLES)),
    Chart(("a*r^2*cos(k*phi) + p", "b*r^2*sin(k*phi) + q"), _POLAR, (_WHOLE, _ANGLES)),
    Chart(
        ("a*exp(k*u)*cos(v) + p", "b*exp(k*u)*sin(v) + q"),
        {"u": ("-1/3", "1/3"), "v": ("0", "pi")},
        (("0", "1/4", "-1/4"), _ANGLES),
    ),
    Chart(
        ("a*cosh(u)*cos(v) + p", "b*sinh(u)*sin(v) + q"),
        {"u": ("1/2", "2"), "v": ("0", "pi")},
        (("ln(2)", "ln(3)"), _ANGLES),
    ),
    Chart(
        ("a*sigma*tau + p", "b*sqrt(sigma^2 - 1)*sqrt(1 - tau^2)"),
        {"sigma": ("1.1", "3"), "tau": ("-0.9", "0.9")},
        (("5/4", "5/3"), ("3/5", "4/5", "-3/5")),
    ),
    Chart(
        ("a*v*exp(k*u) + p", "b*v*exp(-k*u) + q"),
        {"u": ("-1/3", "1/3"), "v": ("1", "4")},
        (("0", "1/4"), ("2", "3")),
    ),
)
SPATIAL = (
    Chart(
        ("a*r*sin(theta)*cos(phi) + p", "b*r*sin(theta)*sin(phi)", "c*r*cos(theta) + q"),
        {"r": ("1/2", "4"), "theta": ("pi/12", "pi/2"), "phi": ("0", "pi")},
        (_WHOLE, _ANGLES, _ANGLES),
    ),
    Chart(
        ("a*r*cos(theta)*cos(phi)", "b*r*cos(theta)*sin(phi) + p", "c*r*sin(theta) + q"),
        {"r": ("1/2", "4"), "phi": ("0", "pi"), "theta": ("-pi/3", "pi/3")},
        (_WHOLE, _ANGLES, _ANGLES),
    ),
    Chart(
        ("a*u*v*cos(phi) + p", "b*u*v*sin(phi) + q", "c*(u^2 - v^2)"),
        _SQUARE | {"phi": ("0", "pi")},
        (_WHOLE, _WHOLE, _ANGLES),
    ),
)
