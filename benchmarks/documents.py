"""A class's exams and keys as PDFs, beside one pdflatex run for each of the same .tex files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from typst import Compiler, Fonts

from benchmarks.common import NUMEXAM, run, write_exam
from numexam.exams.builds.folder import open_build
from numexam.templates.papers import exam_document, key_document
from numexam.templates.writers.typst import to_typst

STUDENTS = 100
BUILDS = [("--engine", engine, *jobs) for engine in ("latex", "typst") for jobs in ((), ("--jobs", "1"))]


def _typst_alone(folder: Path) -> float:
    """The processor seconds that Typst needs for the finished sources. No build can do without them."""
    papers = open_build(folder).papers()
    sources = [to_typst(document(paper)) for paper in papers for document in (exam_document, key_document)]
    compiler, start = Compiler(font_paths=Fonts(include_system_fonts=False)), process_time()
    for source in sources:
        compiler.compile(source.encode(), format="pdf", pdf_tags=False)
    return process_time() - start


def table() -> Iterator[Sequence[object]]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        build = (*NUMEXAM, "build", write_exam(folder), "--variants", STUDENTS)
        run([*build, "--format", "tex", "-o", folder / "tex"])
        sources = sorted((folder / "tex").rglob("*.tex"))
        rival, ours = 0.0, {}
        for turn, options in enumerate(BUILDS):  # in turns, as a shared machine's speed drifts
            for tex in sources[turn :: len(BUILDS)]:
                rival += run(["pdflatex", "-interaction=batchmode", tex.name], tex.parent)
            ours[f"`build {' '.join(options)}`"] = run([*build, *options, "-o", folder / f"build-{turn}"])
        ours["Typst's compiler alone, in processor time"] = _typst_alone(folder / "tex")
    yield f"{STUDENTS} exams and {STUDENTS} keys", "Time", "Faster"
    yield f"{len(sources)} runs of `pdflatex`", f"{rival:.1f} s", ""
    for label, seconds in ours.items():
        yield label, f"{seconds:.1f} s", f"{rival / seconds:.1f}×"
