"""Repeating a calculation from the history that its numbers keep."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import is_

from numexam.maths.number import Num


def steps(results: Iterable[Num], descend: Callable[[Num], bool] = lambda _: True) -> list[Num]:
    """Every number that went into the results, once each, operands before what was made from them."""
    ordered: list[Num] = []
    seen: set[int] = set()
    pending = [(result, False) for result in results][::-1]
    while pending:
        number, operands_done = pending.pop()
        if operands_done:
            ordered.append(number)
        elif id(number) not in seen:
            seen.add(id(number))
            pending.append((number, True))
            if descend(number):
                pending.extend((operand, False) for operand in number.operands)
    return ordered


def replay(
    results: Sequence[Num],
    passed_on: Callable[[Num, Num], Num] = lambda _, repeated: repeated,
    altered: Mapping[str, Callable[..., Num]] = {},
) -> list[Num]:
    """The results, computed again.

    `passed_on(original, repeated)` says which value the later steps get in place of each number.
    `altered` has stand-ins for `Num.apply`, by operation.
    """
    onward: dict[int, Num] = {}
    repeated: dict[int, Num] = {}
    for number in steps(results):
        operands = [onward[id(operand)] for operand in number.operands]
        unchanged = all(map(is_, operands, number.operands)) and number.operation not in altered
        again = (
            number
            if unchanged
            else altered.get(str(number.operation), Num.apply)(number.operation, *operands)
        )
        repeated[id(number)] = again
        onward[id(number)] = passed_on(number, again)
    return [repeated[id(result)] for result in results]


def by_hand(results: Sequence[Num], digits: int) -> list[Num]:
    """The results of someone who rounds every intermediate value to that many digits."""

    def rounded(original: Num, repeated: Num) -> Num:
        return repeated if repeated.is_integer and original == repeated else repeated.rounded(digits)

    return replay(results, rounded)
