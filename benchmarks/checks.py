"""One check of a typed answer, parsing included, beside SymPy's simplify and math-verify."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median
from time import perf_counter

import math_verify
import sympy

import numexam
from benchmarks.pairs import FAMILIES, Pair, pairs

EACH = 100
WARM_UP = 4  # the first pairs of a family pay for imports, and are not counted

Checker = Callable[[str, str], bool]


def _parsed(text: str, evaluate: bool = True) -> sympy.Basic:
    parsed = sympy.sympify(text, rational=evaluate, evaluate=evaluate)
    return sympy.Matrix(parsed) if isinstance(parsed, list) else parsed


def by_numexam(answer: str, key: str) -> bool:
    return numexam.check(answer, key).correct


def by_simplify(answer: str, key: str) -> bool:
    difference = sympy.simplify(_parsed(answer) - _parsed(key))
    return bool(difference.is_zero_matrix if difference.is_Matrix else difference == 0)


def by_math_verify(answer: str, key: str) -> bool:
    return bool(math_verify.verify(math_verify.parse(key), math_verify.parse(answer)))


def _as_latex(text: str) -> str:
    return f"${sympy.latex(_parsed(text, evaluate=False), mul_symbol='dot')}$"


def _measure(
    checker: Checker, cases: Sequence[Pair], write: Callable[[str], str]
) -> list[tuple[float, bool]]:
    results = []
    for pair in cases:
        answer, key = write(pair.answer), write(pair.key)
        start = perf_counter()
        verdict = checker(answer, key)
        results.append((perf_counter() - start, verdict == pair.right))
    return results[WARM_UP:]


def _row(name: str, results: Sequence[Sequence[tuple[float, bool]]]) -> list[str]:
    times = [median(seconds for seconds, _ in own) for own in results]
    cells = [
        f"{seconds * 1000:.3g} ms, {sum(right for _, right in own)} right"
        for seconds, own in zip(times, results, strict=True)
    ]
    return [f"{len(results[0])} {name}", *cells, f"{times[1] / times[0]:.0f}×"]


def table() -> Iterator[Sequence[object]]:
    yield "Pairs", "numexam", "`simplify(a-b)`", "math-verify", "Faster than SymPy"
    checkers = [(by_numexam, str), (by_simplify, str), (by_math_verify, _as_latex)]
    cases, together = pairs(EACH + WARM_UP), [[] for _ in checkers]
    for family in FAMILIES:
        own = [pair for pair in cases if pair.family == family]
        results = [_measure(checker, own, write) for checker, write in checkers]
        together = [earlier + new for earlier, new in zip(together, results, strict=True)]
        yield _row(family, results)
    yield _row("in all", together)
