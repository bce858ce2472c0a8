"""A class's exams and keys as PDFs, beside one pdflatex run for each of the same .tex files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.common import NUMEXAM, run, write_exam

STUDENTS = 100


def table() -> Iterator[Sequence[object]]:
    yield f"{STUDENTS} exams and {STUDENTS} keys", "Time", "Faster"
    with TemporaryDirectory() as name:
        folder = Path(name)
        build = (*NUMEXAM, "build", write_exam(folder), "--variants", STUDENTS)
        run([*build, "--format", "tex", "-o", folder / "tex"])
        sources = sorted((folder / "tex").rglob("*.tex"))
        rival = sum(run(["pdflatex", "-interaction=batchmode", tex.name], tex.parent) for tex in sources)
        yield f"{len(sources)} runs of `pdflatex`, typesetting alone", f"{rival:.1f} s", ""
        for engine in ("latex", "typst"):
            for jobs in ((), ("--jobs", "1")):
                options = ("--engine", engine, *jobs)
                seconds = run([*build, *options, "-o", folder / "-".join(options)])
                yield f"`build {' '.join(options)}`", f"{seconds:.1f} s", f"{rival / seconds:.1f}×"
