"""The exam that the class benchmarks share, and the cost of a whole process."""

import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from numexam.exams.demo import KINDS

NUMEXAM = (sys.executable, "-m", "numexam")


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float  # the peak of the process and its workers together


def write_exam(folder: Path) -> Path:
    exercises = "".join(f'[[exercise]]\nkind = "{kind}"\n' for kind in KINDS)
    (folder / "exam.toml").write_text(f'title = "Benchmark"\nseed = "a benchmark of speed"\n{exercises}')
    return folder / "exam.toml"


def run(command: Sequence[object], folder: Path | None = None) -> float:
    """The seconds that a command takes."""
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def watch(command: Sequence[object]) -> Cost:
    """Memory is sampled ten times a second."""
    import psutil

    start, peak = time.perf_counter(), 0
    with psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(True))))
            except psutil.NoSuchProcess:
                continue
            time.sleep(0.1)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, list(map(str, command)))
    return Cost(time.perf_counter() - start, peak / 2**20)
