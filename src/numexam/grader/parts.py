"""The part graph: each part is a function of the givens and of the earlier parts that it names."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Generic, Self, TypeVar, cast, overload

from numexam.errors import InputError
from numexam.grader.rules import Form
from numexam.grader.values import Value

Result = TypeVar("Result", covariant=True)
Method = TypeVar("Method", bound=Callable[..., object])
Sheet = Mapping[str, Value]

# What a calculation raises when it is fed values that it was not made for: a zero pivot, a pole.
BREAKDOWNS = (ArithmeticError, InputError)


def public_id(name: str) -> str:
    """A trailing underscore lets a name be a keyword (`lambda_`), or both a given's and a part's."""
    return name.rstrip("_")


@cache
def needs(method: Callable[..., object]) -> tuple[str, ...]:
    """The parts that a method depends on: its arguments after `self`."""
    return tuple(map(public_id, list(inspect.signature(method).parameters)[1:]))


def evaluate(method: Callable[..., object], problem: object, sheet: Sheet) -> Value | None:
    return cast("Value | None", method(problem, *(sheet.get(name) for name in needs(method))))


def attempt(method: Callable[..., object], problem: object, sheet: Sheet) -> Value | None:
    """As `evaluate`, on values that may be wrong: None where the calculation breaks down."""
    try:
        return evaluate(method, problem, sheet)
    except BREAKDOWNS:
        return None


@dataclass(frozen=True)
class NamedMistake:
    id: str
    method: Callable[..., object]
    skips: bool


@dataclass(eq=False)
class Part(Generic[Result]):
    """One answer of an exercise. Read from a problem, as in `self.coefficients`, it is the key."""

    method: Callable[..., Result]
    points: Fraction
    exact: bool
    form: Form | None
    words: tuple[str, ...]
    up_to_constant: bool
    iterated: bool
    starts: Callable[[Any], tuple[Value, ...]]
    whole: bool
    hide_length: bool
    any_order: bool
    structural: Callable[[Any, int, int], bool] | None
    mistakes: list[NamedMistake] = field(default_factory=list)
    continuation: Callable[..., Value] | None = None

    @property
    def id(self) -> str:
        return public_id(self.method.__name__)

    def mistake(self, mistake_id: str, *, skips: bool = False) -> Callable[[Method], Method]:
        """Name a mistake. The method returns this part as that student has it, or None if it cannot apply.

        It may depend on earlier parts as the part itself does. The same id on several parts is one mistake,
        and is charged once. `skips` marks an answer got without the method, such as the true root: no entry
        of it may pass in a drawn variant, it earns nothing, and nothing is carried from it.
        """

        def register(method: Method) -> Method:
            self.mistakes.append(NamedMistake(mistake_id, method, skips))
            return method

        return register

    def continues(self, method: Method) -> Method:
        """For a list whose later entries hang on decisions, which the history of its numbers does not hold.

        The method takes the student's own list and returns what each entry should be, given those before it.
        """
        self.continuation = cast("Callable[..., Value]", method)
        return method

    @overload
    def __get__(self, problem: None, owner: type) -> Self: ...
    @overload
    def __get__(self, problem: object, owner: type) -> Result: ...
    def __get__(self, problem: object, owner: type) -> Self | Result:
        if problem is None:
            return self
        earlier = [parts_of(owner)[name].key(problem) for name in needs(self.method)]
        value = problem.__dict__[self.method.__name__] = self.method(problem, *earlier)
        return value

    def key(self, problem: object) -> Value | None:
        """None if these givens do not ask for the part."""
        value = getattr(problem, self.method.__name__)
        return None if value is None or (isinstance(value, tuple) and not value) else cast(Value, value)


def part(
    points: int | Fraction,
    *,
    exact: bool = False,
    form: Form | None = None,
    words: tuple[str, ...] = (),
    up_to_constant: bool = False,
    iterated: bool = False,
    starts: Callable[[Any], tuple[Value, ...]] = lambda _: (),
    whole: bool = False,
    hide_length: bool = False,
    any_order: bool = False,
    structural: Callable[[Any, int, int], bool] | None = None,
) -> Callable[[Callable[..., Result]], Part[Result]]:
    """Make a method a part. It returns a value, or None where these givens do not ask for it.

    exact: no tolerance, for counts and simulated arithmetic.
    form: a form to demand, where reaching it is the task.
    words: every word that the answer could be, such as ("yes", "no").
    up_to_constant: the answer is an antiderivative.
    iterated: each entry (or row) comes from the one before, so repeating a fixed point earns nothing.
    starts: `(problem)` gives the start values (or rows), which an answer may list before its own.
    whole: no credit for single entries, as for a permutation matrix.
    hide_length: the number of entries is part of the answer, so no grid is printed.
    any_order: the order of a list is only a convention, as for the roots of a polynomial.
    structural: `(problem, row, column)` is true for entries that earn nothing; a vector is row 0.
        By default those are the entries of a matrix or table that were copied, not computed.
    """
    return lambda method: Part(
        method,
        Fraction(points),
        exact,
        form,
        words,
        up_to_constant,
        iterated,
        starts,
        whole,
        hide_length,
        any_order,
        structural,
    )


@cache
def parts_of(owner: type) -> dict[str, Part[object]]:
    """In the order of their definition, which is the order in which they are asked."""
    parts: dict[str, Part[object]] = {}
    for base in reversed(owner.__mro__):
        parts |= {member.id: member for member in vars(base).values() if isinstance(member, Part)}
    for position, member in enumerate(parts.values()):
        for method in [member.method, *(mistake.method for mistake in member.mistakes)]:
            if unknown := set(needs(method)) - set(list(parts)[:position]):
                raise TypeError(
                    f"{owner.__name__}.{member.id} depends on {min(unknown)}, which is no earlier part"
                )
    return parts


def sheet_with(mistake_id: str, problem: object, key: Sheet) -> dict[str, Value]:
    """All the answers of a student who makes just this mistake. Parts that they cannot finish are missing."""
    sheet: dict[str, Value] = {}
    for name, right in key.items():
        member = parts_of(cast(type, type(problem)))[name]
        slips = [mistake.method for mistake in member.mistakes if mistake.id == mistake_id]
        if any(need in key and need not in sheet for need in needs(member.method)):
            continue
        value = attempt(slips[0], problem, {**key, **sheet}) if slips else None
        if value is None:
            unchanged = all(sheet.get(need) is key.get(need) for need in needs(member.method))
            value = right if unchanged else attempt(member.method, problem, sheet)
        if value is not None:
            sheet[name] = value
    return sheet
