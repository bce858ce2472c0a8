"""The slips that can happen in any exercise: a sign, a transposition, too few digits and the like."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from numexam.grader.judging import Judge
from numexam.grader.shapes import leaves, squeezed, transposed
from numexam.grader.tolerance import Tolerance
from numexam.maths.comparing.equivalence import CONSTANTS_OF_INTEGRATION
from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.points import Point, first_point
from numexam.maths.comparing.work import NoValue
from numexam.maths.reading.digits import value_of_digits
from numexam.maths.reading.functions import radians
from numexam.maths.tree import (
    CIRCULAR,
    Call,
    Constant,
    Digits,
    Items,
    Negative,
    Node,
    Numeral,
    Product,
    Quotient,
    Symbol,
    Word,
    rebuilt,
    walk,
)

_PLAIN_FACTORS = (2, 3, 4, 10, 100, 1000)  # any number is some multiple of another; these suggest a slip
_NEAR = 0.1  # values that differ by more are not worth a closer look


def name_slip(
    judge: Judge, given: Sequence[Node | None], right: Sequence[bool], variables: frozenset[str]
) -> str | None:
    """The slip that explains every wrong entry."""
    answers = [node for node in given if node is not None]
    if len(answers) < len(given):
        return None
    return _Diagnosis(judge, answers, right, variables).slip()


class _Diagnosis:
    def __init__(
        self, judge: Judge, answers: list[Node], right: Sequence[bool], variables: frozenset[str]
    ) -> None:
        self.judge, self.answers, self.keys, self.variables = judge, answers, judge.keys, variables
        self.wrong = [index for index, is_right in enumerate(right) if not is_right]
        self.point: Point = first_point(sorted(variables), judge.expected.domain) if variables else {}

    def slip(self) -> str | None:
        first = self.wrong[0]
        answer, key = self.answers[first], self.keys[first]
        if isinstance(answer, Digits) and isinstance(key, Digits):
            return "sign" if value_of_digits(answer) == -value_of_digits(key) else None
        if len(self.keys) > 1 and (slip := self.rearrangement()):
            return slip
        if isinstance(answer, Word) or isinstance(key, Word):
            return "sign" if {answer, key} == {Word("inf"), Word("-inf")} else None
        try:
            ratio = self.ratio(answer, key)
        except KeyError:
            return self.other_variable()
        if (ratio is None or abs(ratio + 1) < _NEAR) and self.explains(Negative):
            return "sign"
        if (ratio is None or abs(ratio - 1) < 5 * _NEAR) and self.is_rounded():
            return "rounded" if self.judge.tolerance(first).is_exact else "too-few-digits"
        if ratio and self.is_multiple(ratio):
            return "factor"
        return "degrees" if self.is_in_degrees(ratio) else None

    def ratio(self, answer: Node, key: Node) -> float | None:
        """Answer over key at one point, as a cheap first look. None where that says nothing."""
        try:
            return self.height(answer) / self.height(key)
        except (NoValue, Unsure, ZeroDivisionError):
            return None

    def height(self, node: Node) -> float:
        """Of an antiderivative, only the rise over a step means anything."""
        if not self.judge.expected.up_to_constant:
            return estimate(node, self.point)[0]
        constants = dict.fromkeys(CONSTANTS_OF_INTEGRATION, (0.0, 0.0))
        further = {name: (value + 1 / 64, 0.0) for name, (value, _) in self.point.items()}
        return estimate(node, constants | further)[0] - estimate(node, constants | self.point)[0]

    def explains(self, change: Callable[[Node], Node], indices: Sequence[int] = ()) -> bool:
        return all(
            not isinstance(self.keys[index], Word | Digits)
            and self.judge.is_right(
                self.answers[index], change(self.keys[index]), self.judge.tolerance(index)
            )
            for index in indices or self.wrong
        )

    def rearrangement(self) -> str | None:
        key = squeezed(self.judge.expected.key)
        if not isinstance(key, Items) or key.is_set:
            return None
        for slip, other in (("transpose", transposed(key)), ("reversed", Items(key.items[::-1]))):
            if other is not None and is_all_right(self.judge, self.answers, leaves(other)):
                return slip
        return None

    def is_rounded(self) -> bool:
        for index in self.wrong:
            answer, tolerance = self.answers[index], self.judge.tolerance(index)
            if _is_rounded_to_tenths(answer, self.keys[index]):
                continue
            least = 100 if self.variables else 10  # a whole number with fewer digits is hardly a rounding
            numerals = (node for node in walk(answer) if isinstance(node, Numeral))
            if not any(node.decimal or node.value.numerator >= least for node in numerals):
                return False
            forgiving = Tolerance(tolerance.rules, tolerance.widen, forgives_rounding=True)
            if not self.judge.is_right(answer, self.keys[index], forgiving):
                return False
        return True

    def is_multiple(self, ratio: float) -> bool:
        if not 1e-7 < abs(ratio) < 1e7 or abs(ratio - 1) < _NEAR:
            return False
        if len(self.wrong) == 1 and not self.variables:
            factor = _plain_factor(ratio)
        else:
            factor = _simple_fraction(abs(ratio))
        if factor is None:
            return False
        scale = Numeral(factor) if ratio > 0 else Negative(Numeral(factor))
        return self.explains(lambda key: Product((scale, key)), range(len(self.keys)))

    def is_in_degrees(self, ratio: float | None) -> bool:
        if ratio is not None and abs(ratio * math.pi / 180 - 1) < _NEAR and not self.variables:
            return self.explains(_in_degrees)
        if self.variables:
            return False
        calls = (node for index in self.wrong for node in walk(self.keys[index]) if isinstance(node, Call))
        if not any(call.function.removeprefix("arc") in CIRCULAR for call in calls):
            return False
        return self.explains(lambda key: rebuilt(key, _in_degree_mode))

    def other_variable(self) -> str | None:
        """The right formula in another letter."""
        used = {node.name for answer in self.answers for node in walk(answer) if isinstance(node, Symbol)}
        strangers, missing = used - self.variables, self.variables - used
        if len(strangers) != 1 or len(missing) != 1:
            return None
        old, new = Symbol(*missing), Symbol(*strangers)
        return (
            "variable"
            if self.explains(lambda key: rebuilt(key, lambda node: new if node == old else node))
            else None
        )


def is_all_right(judge: Judge, answers: Sequence[Node], keys: Sequence[Node]) -> bool:
    pairs = enumerate(zip(answers, keys, strict=True))
    return all(judge.is_right(answer, key, judge.tolerance(index)) for index, (answer, key) in pairs)


def _is_rounded_to_tenths(answer: Node, key: Node) -> bool:
    """2.0 for 1.963: its value does not show the second digit that was written."""
    size = answer.operand if type(answer) is Negative else answer
    if not (isinstance(size, Numeral) and size.decimal and size.value.denominator == 1 and size.value):
        return False
    try:
        return abs(estimate(answer, {})[0] - estimate(key, {})[0]) <= 0.05
    except (NoValue, Unsure, KeyError):
        return False


def _plain_factor(ratio: float) -> Fraction | None:
    size = max(ratio, 1 / ratio)
    if (whole := next((factor for factor in _PLAIN_FACTORS if abs(size / factor - 1) < 0.01), None)) is None:
        return None
    return Fraction(whole) if ratio > 1 else Fraction(1, whole)


def _simple_fraction(ratio: float) -> Fraction | None:
    """The ratio as a whole number, the reciprocal of one, or a fraction of small ones."""
    size = max(ratio, 1 / ratio)
    for bottom in range(1, 10):
        if abs(size * bottom - (top := round(size * bottom))) < 2e-3 * top:
            return Fraction(top, bottom) if ratio > 1 else Fraction(bottom, top)
    return None


def _in_degrees(angle: Node) -> Node:
    return Quotient(Product((Numeral(Fraction(180)), angle)), Constant("pi"))


def _in_degree_mode(node: Node) -> Node:
    if isinstance(node, Call) and node.function.removeprefix("arc") in CIRCULAR:
        return (
            _in_degrees(node)
            if node.function.startswith("arc")
            else Call(node.function, radians(node.argument))
        )
    return node
