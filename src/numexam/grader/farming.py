"""Telling made-up answers from slips, so that guessing earns neither lucky entries nor follow-through."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from numexam.grader.answers import Answer
from numexam.grader.rounding import size_of
from numexam.grader.values import Entry, row_lengths
from numexam.grader.verdicts import Status
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial

_A_SLIP_FROM_ONE = (-1, 0, 2)


def _constant(entry: Entry | None) -> Num | None:
    """The value of a number, or of a formula without a variable."""
    if isinstance(entry, Polynomial):
        return None if entry.degree else entry.coefficient(0)
    if isinstance(entry, Formula) and not entry.variables:
        with suppress(ArithmeticError):
            return entry()
    return entry if isinstance(entry, Num) else None


def _are_alike(written: Sequence[Entry | None]) -> bool:
    values = [entry if (value := _constant(entry)) is None else value for entry in written]
    return len(values) > 1 and values[0] is not None and all(value == values[0] for value in values)


def is_filler(answer: Answer) -> bool:
    """Zeros, an identity matrix, or one value or row in every slot: any entry that is right is so by luck."""
    values = list(map(_constant, answer.own))
    lengths = row_lengths(answer.question.value)
    identity = [int(row == column) for row, length in enumerate(lengths) for column in range(length)]
    is_matrix = answer.question.layout == "matrix"
    if all(value == 0 for value in values) or (is_matrix and values == identity):
        return True
    width = lengths[0] if is_matrix and len(lengths) > 2 else 1
    repeats = all(_are_alike(answer.own[column::width]) for column in range(width))
    return repeats and answer.comparison.right.count(False) > width


def is_made_up(answer: Answer) -> bool:
    """Values chosen to make the next step trivial: a filler, or mostly zeros, ones and constants."""
    question, own, keys = answer.question, answer.own, answer.question.entries
    wrong = [at for at, right in enumerate(answer.comparison.right) if own[at] is not None and not right]
    if question.layout == "matrix" and all(key in (0, 1) for key in keys):
        return is_filler(answer)  # a permutation matrix has nothing but zeros and ones
    trivial = [_is_trivial(entry, key) for entry, key in zip(own, keys, strict=True)]
    if len(wrong) > 1 and (
        is_filler(answer) or (_mostly(trivial) and _mostly([trivial[at] for at in wrong]))
    ):
        return True
    cells = [at for at, counts in enumerate(question.counted) if counts]
    if len(cells) == 1 and own[cells[0]] == 1 and keys[cells[0]] in _A_SLIP_FROM_ONE:
        return False
    return _mostly([at in wrong and trivial[at] for at in cells]) or (
        _mostly([at in wrong for at in cells])
        and _are_alike([own[at] for at in cells if own[at] is not None])
    )


def _mostly(flags: Sequence[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _is_trivial(entry: Entry | None, key: Entry) -> bool:
    if isinstance(entry, Polynomial) and isinstance(key, Polynomial) and entry.degree == 1 < key.degree:
        return entry == Polynomial.identity(entry.variable)
    value = _constant(entry)
    return value is not None and (value in (0, 1) or _constant(key) is None)


def is_one_value_throughout(answers: Collection[Answer]) -> bool:
    """Such a sheet would earn every step that only copies or averages."""
    written = [entry for answer in answers for entry in answer.own if entry is not None]
    return len(written) > 2 and _are_alike(written)


def stands_still(answer: Answer, statuses: Sequence[Status], index: int) -> bool:
    """Does an iterate only repeat the one before it, which earned nothing? That is a guessed fixed point."""
    question = answer.question
    width = row_lengths(question.value)[0] if question.layout == "matrix" else 1
    if not question.part.iterated or index < width:
        return False
    row = range(index - index % width, index - index % width + width)
    tolerances = question.tolerances()

    def repeats(cell: int) -> bool:
        entry, before = answer.own[cell], answer.own[cell - width]
        return (
            isinstance(entry, Num) and isinstance(before, Num) and size_of(entry - before) <= tolerances[cell]
        )

    return all(map(repeats, row)) and any(statuses[cell - width] is Status.WRONG for cell in row)
