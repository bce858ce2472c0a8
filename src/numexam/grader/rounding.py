"""How far rounding on the way can move a result, and so how many digits a hand calculation must carry."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from numexam.grader.rules import Rules
from numexam.grader.tolerance import allowance, neighbour_scale
from numexam.grader.values import Value, entries, numbers_in
from numexam.maths.arithmetic import OPERATIONS, floating
from numexam.maths.history import steps
from numexam.maths.number import Num

LEAST_DIGITS = 4
CALCULATOR_DIGITS = 10
_MOST_DIGITS = 30
_USUAL_DRIFT = 1.5  # in units of the last digit asked, before more digits must be carried
_WIDEST = 0.01  # of the key
_LONGEST_HAND_CALCULATION = 400_000  # steps times results


def drift(results: Sequence[Num], digits: int) -> list[float]:
    """For each result, a bound d such that rounding every step to c digits moves it by d/10^c at most.

    The bound is of first order: each step's rounding times the result's derivative by that step.
    Steps that fit into `digits` digits as they are cost nothing.
    """
    history = steps(results)
    rounded: set[int] = set()
    for number in history:
        if any(id(operand) in rounded for operand in number.operands) or not _fits(number, digits):
            rounded.add(id(number))
    if not rounded or len(rounded) * len(results) > _LONGEST_HAND_CALCULATION:
        return [0.0] * len(results)

    history = [number for number in history if id(number) in rounded]
    return _bounds(history, results, [_half_unit(number) for number in history])


def reach(results: Sequence[Num], errors: Mapping[int, float]) -> list[float]:
    """How far each result can move, to first order, if the numbers with these ids are off by so much."""
    affected: dict[int, Num] = {}
    for number in steps(results):
        if id(number) in errors or any(id(operand) in affected for operand in number.operands):
            affected[id(number)] = number
    if not affected or len(affected) * len(results) > _LONGEST_HAND_CALCULATION:
        return [0.0] * len(results)
    return _bounds(list(affected.values()), results, [errors.get(step, 0.0) for step in affected])


def _bounds(history: Sequence[Num], results: Sequence[Num], errors: Sequence[float]) -> list[float]:
    """For each result, the sum over the steps of their error times the result's derivative by them."""
    import numpy as np

    row_of = {id(number): row for row, number in enumerate(history)}
    influence = np.zeros((len(history), len(results)), dtype=complex)
    for column, result in enumerate(results):
        if id(result) in row_of:
            influence[row_of[id(result)], column] = 1
    with np.errstate(all="ignore"):
        for row, number in reversed(list(enumerate(history))):
            for position, operand in enumerate(number.operands):
                if id(operand) in row_of:
                    influence[row_of[id(operand)]] += influence[row] * _slope(number, position)
        bounds = (np.abs(influence) * np.array(errors)[:, None]).sum(axis=0)
    # Six digits, so that the last bits of a platform's floats cannot change a verdict.
    return [float(f"{bound:.6g}") if math.isfinite(bound) else 0.0 for bound in bounds]


def _fits(number: Num, digits: int) -> bool:
    if not number.is_rational:
        return False
    return number.is_integer or float(f"{float(number):.{digits}g}") == float(number)


def _half_unit(number: Num) -> float:
    size = abs(complex(number))
    if not 0 < size < 1e300:
        return 0.0
    return 5 * 10.0 ** math.floor(math.log10(size) + 1e-12) * (1 if number.is_real else 1.5)


def _slope(number: Num, position: int) -> complex:
    """The derivative of a step by one of its operands."""
    match number.operation:
        case "+" | "approximate" | "round":
            return 1
        case "-":
            return -1 if position else 1
        case "negate":
            return -1
        case "*":
            return complex(number.operands[1 - position])
        case "/":
            divisor = complex(number.operands[1])
            return (-complex(number) if position else 1) / divisor if divisor else 0
        case "abs" if not number:
            return 1
        case "max":
            return number.operands[position] == number
        case "re" | "im":
            return 1 if number.operation == "re" else -1j
    values = [operand.value for operand in number.operands]
    step = floating(values[position]) / 10**20
    values[position] = floating(values[position]) + step
    try:
        return complex((floating(OPERATIONS[str(number.operation)](*values)) - floating(number.value)) / step)
    except ArithmeticError:
        return 0


@dataclass(frozen=True)
class Sensitivity:
    """One number of a key: its size, the tolerance that the rules give it, and its drift."""

    entry: int
    size: float
    allowed: float
    drift: float


def size_of(number: Num) -> Fraction:
    return abs(number.fraction) if number.is_real else abs(number).fraction


def sensitivities(value: Value, rules: Rules, drifts: Sequence[float]) -> list[Sensitivity]:
    """`drifts` belong to `numbers_in(value)`."""
    sizes = [
        (index, size_of(number)) for index, entry in enumerate(entries(value)) for number in numbers_in(entry)
    ]
    scale = neighbour_scale(size for _, size in sizes)
    return [
        Sensitivity(index, float(size or scale), float(allowance(size, scale, rules)), bound)
        for (index, size), bound in zip(sizes, drifts, strict=True)
        if (size or scale) < 10**300
    ]


def digits_to_give(numbers: Sequence[Sensitivity], rules: Rules) -> int:
    """Enough for the last rounding to use no more than half of a tolerance that is not set in digits."""
    if rules.digits is not None:
        return rules.digits
    needed = [
        math.ceil(math.log10(10 * number.size / number.allowed)) for number in numbers if number.allowed
    ]
    return min(max([LEAST_DIGITS, *needed]), _MOST_DIGITS)


def digits_to_carry(numbers: Sequence[Sensitivity], rules: Rules, digits: int) -> int:
    def enough(carry: int, number: Sensitivity) -> bool:
        room = number.allowed / 2
        if rules.digits is not None:
            widest = _WIDEST * number.size - number.allowed / 2
            room = max(
                room, widest if carry >= CALCULATOR_DIGITS else min(widest, _USUAL_DRIFT * number.allowed)
            )
        return not number.allowed or number.drift / 10.0**carry <= room

    candidates = range(digits, _MOST_DIGITS)
    return next(
        (carry for carry in candidates if all(enough(carry, number) for number in numbers)), _MOST_DIGITS
    )


def widening(numbers: Sequence[Sensitivity], count: int, carry: int) -> tuple[Fraction, ...]:
    """For each of `count` entries, how much its tolerance must grow for someone who does as told."""
    factors = [1.0] * count
    for number in numbers:
        if number.allowed:
            widest = _WIDEST * number.size / number.allowed
            needed = math.ceil(10 * min(number.drift / 10.0**carry / number.allowed, widest) + 5) / 10
            factors[number.entry] = max(factors[number.entry], min(needed, widest))
    return tuple(Fraction(math.floor(factor * 100 + 1e-9), 100) for factor in factors)
