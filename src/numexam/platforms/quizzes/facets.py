"""The real numbers that stand for one entry: itself, its coefficients, or its values at some points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from numexam.grader.questions import Question
from numexam.grader.rounding import drift, size_of
from numexam.grader.rules import Rules
from numexam.grader.tolerance import allowance, neighbour_scale
from numexam.grader.values import Entry, Value, entries
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.numerals import decimal_tree
from numexam.maths.polynomial import Polynomial
from numexam.maths.printing import latex, terminating
from numexam.maths.tree import Symbol
from numexam.platforms.quizzes.keys import FLOAT_PRECISION, Number
from numexam.platforms.quizzes.wording import Wording

Point = dict[str, Num]

# Neither whole nor halves, where different formulas tend to agree.
_PLACES = (
    "0.7",
    "1.3",
    "0.4",
    "1.9",
    "2.6",
    "0.2",
    "3.7",
    "-0.6",
    "-1.4",
    "6.3",
    "0.07",
    "-13.2",
    "27.3",
    "113.7",
)
_SHARES_OF_A_DOMAIN = ("0.37", "0.81", "0.14", "0.62", "0.93")
_WIDEST = Fraction(1, 100)  # of the value


class NoNumbers(Exception):
    """A formula has no value at any point that was tried."""


@dataclass(frozen=True, slots=True)
class Facet:
    caption: str  # markup above its boxes
    name: Callable[[str], str]  # what it is called, given what the entry is called
    read: Callable[[Entry], Num | None]  # None for a mistake's entry that has no such number
    drifts: bool = False  # it is worked out from an answer whose coefficients may be rounded
    component: Callable[[Num], Num] = lambda number: number

    def number(self, entry: Entry, scale: Fraction, question: Question, widen: Fraction) -> Number | None:
        """With the tolerance that numexam gives it. `scale` is the size that a zero takes."""
        if (whole := self.read(entry)) is None or not (part := self.component(whole)).is_real:
            return None
        value, size = part.fraction, size_of(whole)
        if question.exact and not self.drifts and part.is_rational and terminating(value) is not None:
            return Number(value)
        rules = Rules(digits=question.digits) if question.exact else question.rules
        tolerance = allowance(size, scale, rules, widen)
        if self.drifts:
            moved = 2 * widen * _drift(whole, question.digits)
            tolerance = max(tolerance, min(tolerance + moved, _WIDEST * (size or scale)))
        return Number(value, max(tolerance, size * FLOAT_PRECISION))


def _drift(number: Num, digits: int) -> Fraction:
    return Fraction(str(drift([number], digits)[0])) / Fraction(10) ** digits


def scale_of(facets: Sequence[Facet], cells: Sequence[Entry]) -> Fraction:
    numbers = (facet.read(cell) for cell in cells for facet in facets)
    return neighbour_scale(size_of(number) for number in numbers if number is not None)


ITSELF = Facet("", str, lambda entry: entry if isinstance(entry, Num) else None)


def split(facet: Facet, say: Wording) -> Iterator[Facet]:
    """Its real and imaginary part."""

    def half(key: str, component: Callable[[Num], Num]) -> Facet:
        return replace(
            facet,
            caption=", ".join(filter(None, (facet.caption, say(key)))),
            name=lambda entry: say(f"name-{key}", entry=facet.name(entry)),
            component=component,
        )

    yield half("real", lambda number: number.real)
    yield half("imaginary", lambda number: number.imag)


def base_of(polynomial: Polynomial) -> str:
    """`x` or `(x - 2)`, in LaTeX."""
    if not polynomial.center:
        return latex(Symbol(polynomial.variable))
    return rf"\left({latex(Polynomial([-polynomial.center, 1], polynomial.variable).formula.tree)}\right)"


def coefficients(key: Polynomial, count: int, say: Wording) -> list[Facet]:
    """In the powers that the key has, lowest first."""

    def facet(power: int) -> Facet:
        shown = base_of(key) + (f"^{{{power}}}" if power != 1 else "")

        def read(entry: Entry) -> Num | None:
            if not isinstance(entry, Polynomial):
                return None
            alike = entry if entry.center == key.center else entry.about(key.center or 0)
            return alike.coefficient(power)

        caption = f"${shown}$" if power else say("constant")
        return Facet(caption, str, read)  # it is never asked alone

    return [facet(power) for power in range(count)]


def shown(point: Point) -> str:
    return ", ".join(f"${latex(Symbol(name))} = {latex(decimal_tree(at, 6))}$" for name, at in point.items())


def value_at(point: Point, say: Wording) -> Facet:
    return Facet(
        say("at", point=shown(point)),
        lambda entry: say("name-value", point=shown(point), entry=entry),
        partial(_value, point=point),
        drifts=True,
    )


def difference(start: Point, end: Point, say: Wording) -> Facet:
    """For an antiderivative, whose constant cancels."""

    def read(entry: Entry) -> Num | None:
        low, high = _value(entry, start), _value(entry, end)
        return None if low is None or high is None else high - low

    def name(entry: str) -> str:
        return say("name-difference", start=shown(start), end=shown(end), entry=entry)

    return Facet(say("difference"), name, read, drifts=True)


def _value(entry: Entry, point: Point) -> Num | None:
    if isinstance(entry, Num):
        return entry
    if not isinstance(entry, Polynomial | Formula):
        return None
    # Without their history: the student starts from the coefficients that they have written down.
    written = entry.with_numbers(lambda number: Num(number.fraction) if number.is_real else number)
    try:
        return (written.formula if isinstance(written, Polynomial) else written)(**point)
    except ArithmeticError:
        return None


def telling_points(question: Question, key: Value, mistakes: Sequence[Value], count: int) -> list[Point]:
    """Points at which the key has values that a calculator gets right and that its mistakes do not share."""
    cells, good, usable = entries(key), [], []
    for point in _candidates(question, cells):
        values = [value for cell in cells if (value := _value(cell, point)) is not None]
        if len(values) < len(cells):
            continue
        usable.append(point)
        if all(map(partial(_is_steady, digits=question.digits), cells, values)) and all(
            _differs(values, entries(mistake), point) for mistake in mistakes
        ):
            good.append(point)
            if len(good) == count:
                break
    points = [*good, *(point for point in usable if point not in good)][:count]
    if len(points) < count:
        raise NoNumbers
    return sorted(points, key=lambda point: [at.fraction for at in point.values()])


def _is_steady(cell: Entry, value: Num, digits: int) -> bool:
    """Rounded coefficients must not cancel there, and a zero must not be an accident."""
    if not value:
        return isinstance(cell, Num) or (isinstance(cell, Formula) and not cell.variables)
    return 4 * _drift(value, digits) <= _WIDEST * size_of(value)


def _differs(values: Sequence[Num], others: Sequence[Entry], point: Point) -> bool:
    theirs = (_value(other, point) for other in others)
    return any(
        other is None or size_of(other - value) > 2 * _WIDEST * size_of(value)
        for value, other in zip(values, theirs, strict=False)
    )


def _candidates(question: Question, cells: Sequence[Entry]) -> Iterator[Point]:
    """A formula gets every variable of the problem, since which of them it holds is part of the answer."""
    names = {cell.variable for cell in cells if isinstance(cell, Polynomial)} or question.variables or {"x"}

    def place(name: str, turn: int) -> Num:
        if name not in question.domain:
            return Num(_PLACES[turn % len(_PLACES)])
        low, high = question.domain[name]
        share = Fraction(_SHARES_OF_A_DOMAIN[turn % len(_SHARES_OF_A_DOMAIN)])
        inside = Num(low + (high - low) * share, decimal=True)
        short = (Num(inside.rounded(digits).fraction, decimal=True) for digits in range(2, 7))
        return next((number for number in short if low < number.fraction < high), inside)

    for turn in range(len(_PLACES)):
        yield {name: place(name, turn + index) for index, name in enumerate(sorted(names))}
