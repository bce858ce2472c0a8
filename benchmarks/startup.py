"""Whole processes, beside one that only imports SymPy."""

import sys
from collections.abc import Iterator, Sequence
from statistics import median

from benchmarks.common import NUMEXAM, run

RUNS = 15
COMMANDS = {
    'python -c "import sympy"': (sys.executable, "-c", "import sympy"),
    "numexam --help": (*NUMEXAM, "--help"),
    'numexam check "(x+1)^2" "x^2+2x+1"': (*NUMEXAM, "check", "(x+1)^2", "x^2+2x+1"),
    'numexam check "2sin(x)cos(x)" "sin(2x)"': (*NUMEXAM, "check", "2sin(x)cos(x)", "sin(2x)"),
}


def table() -> Iterator[Sequence[object]]:
    yield "Process", f"Median of {RUNS}"
    rounds = [[run(command) for command in COMMANDS.values()] for _ in range(RUNS)]
    for name, times in zip(COMMANDS, zip(*rounds, strict=True), strict=True):
        yield f"`{name}`", f"{median(times) * 1000:.0f} ms"
