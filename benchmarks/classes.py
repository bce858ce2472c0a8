"""Building and grading large classes, with a third of the answers wrong."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.common import NUMEXAM, Cost, watch, write_exam

SIZES = (1_000, 10_000)
_NUMBER = re.compile(r"(?<![\d.^])\d+")


def _spoiled(answer: str, random: Random) -> str:
    """One of its numbers is changed, as by a slip."""
    numbers = list(_NUMBER.finditer(answer))
    if not numbers:
        return {"yes": "no", "no": "yes"}.get(answer, "7")
    number = random.choice(numbers)
    return f"{answer[: number.start()]}{int(number[0]) * 2 + random.randint(1, 3)}{answer[number.end() :]}"


def _write_submissions(keys: Path, submissions: Path) -> None:
    random = Random(1)
    with keys.open(encoding="utf-8-sig") as source, submissions.open("w", encoding="utf-8") as target:
        rows, writer = csv.reader(source), csv.writer(target, lineterminator="\n")
        writer.writerow(next(rows))
        for student, question, answer in rows:
            writer.writerow(
                [student, question, _spoiled(answer, random) if random.random() < 1 / 3 else answer]
            )


def _described(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.mebibytes:.0f} MiB"


def table() -> Iterator[Sequence[object]]:
    yield "Students", "Answers", "Not correct", "`build`", "`grade`", "Answers a second", "Time of both"
    smallest = 0.0
    for size in SIZES:
        with TemporaryDirectory() as name:
            folder = Path(name)
            exam, answers, results = folder / "exam", folder / "answers.csv", folder / "results"
            built = watch(
                [*NUMEXAM, "build", write_exam(folder), "--variants", size, "--format", "none", "-o", exam]
            )
            _write_submissions(exam / "private/answers.csv", answers)
            graded = watch([*NUMEXAM, "grade", exam, answers, "-o", results])
            with (results / "marks.csv").open(encoding="utf-8-sig") as marks:
                statuses = Counter(row["status"] for row in csv.DictReader(marks))
        count, both = statuses.total(), built.seconds + graded.seconds
        smallest = smallest or both
        yield (
            f"{size:,}",
            f"{count:,}",
            f"{1 - statuses['correct'] / count:.0%}",
            _described(built),
            _described(graded),
            f"{count / graded.seconds:,.0f}",
            f"{both / smallest:.1f}×",
        )
