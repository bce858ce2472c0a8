"""PDFs from an installed pdfLaTeX: one run for a whole batch, cut apart afterwards."""

import os
import re
import shutil
import subprocess
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import ClassVar

from numexam.errors import InputError
from numexam.templates.document import Document, Heading, Paragraph, Text
from numexam.templates.engines.engine import Engine, Warn, python_warning, with_stand_ins
from numexam.templates.engines.pdf_files import split
from numexam.templates.writers import latex
from numexam.templates.writers.latex_text import NATIVE

_BATCH = 200  # documents a run, which bounds time and memory
_SECONDS = 600
_PAGE_COUNT = re.compile(r"^Pages in this paper: (\d+)", re.MULTILINE)
_ERROR = re.compile(r"^! (.+)$(?:(?s:.*?)^l\.(\d+) ?(.*)$)?", re.MULTILINE)
_REMEDY = "The typst engine has more letters than pdfLaTeX."


@dataclass(frozen=True)
class LatexEngine(Engine):
    name: ClassVar[str] = "latex"
    batch_size: ClassVar[int] = 10  # starting TeX costs as much as setting two students' papers
    program: str = "pdflatex"

    def pdfs(self, documents: Sequence[Document], warn: Warn = python_warning) -> list[bytes]:
        made: dict[int, bytes] = {}
        for paper in {document.paper for document in documents}:
            places = [i for i, document in enumerate(documents) if document.paper == paper]
            for start in range(0, len(places), _BATCH):
                batch = places[start : start + _BATCH]
                made.update(zip(batch, self._batch([documents[i] for i in batch], warn), strict=True))
        return [made[i] for i in range(len(documents))]

    def missing(self, text: str) -> list[str]:
        return sorted(set(unicodedata.normalize("NFC", text)) - NATIVE - set("\t\r"))

    def _batch(self, documents: Sequence[Document], warn: Warn) -> list[bytes]:
        opening = latex.opening(documents[0].paper)
        bodies = [_settable(latex.body(document), document, warn) for document in documents]
        try:
            pdf, log = run_tex(self.program, opening + "".join(bodies) + latex.END)
        except TexError as error:
            ends = list(accumulate((body.count("\n") for body in bodies), initial=opening.count("\n")))
            i = max(0, min(sum(end < error.line for end in ends), len(bodies)) - 1)
            line = error.line - (ends[i] - ends[0])  # as in that document's own .tex file
            name = ", ".join(filter(None, (documents[i].title, documents[i].owner)))
            raise TexError(error.cause, line, f"'{name}'") from None
        counts = [int(count) for count in _PAGE_COUNT.findall(log)]
        return split(pdf, list(zip(counts, (document.title for document in documents), strict=True)))


class TexError(InputError):
    def __init__(self, cause: str, line: int = 0, document: str = "the document") -> None:
        super().__init__(cause, line, document)
        self.cause, self.line, self.document = cause, line, document

    def __str__(self) -> str:
        place = f"line {self.line} of {self.document}" if self.line else self.document
        return f"pdflatex failed on {place}: {self.cause} The typst engine needs no TeX."


def tex_source(document: Document, warn: Warn) -> str:
    return _settable(latex.to_latex(document), document, warn)


def _settable(source: str, document: Document, warn: Warn) -> str:
    return with_stand_ins(source, sorted(set(source) - NATIVE), document, warn, _REMEDY)


def run_tex(program: str, source: str) -> tuple[bytes, str]:
    """The PDF and the log."""
    with TemporaryDirectory(prefix="numexam-") as name:
        folder = Path(name)
        (folder / "paper.tex").write_text(source, encoding="utf-8")
        try:
            finished = subprocess.run(
                [program, "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "paper.tex"],
                cwd=folder,
                env=os.environ | {"max_print_line": "1000", "openin_any": "p", "openout_any": "p"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise TexError(f"it did not finish in {_SECONDS} seconds.") from None
        except OSError as error:
            raise TexError(f"it could not be started ({error.strerror}).") from None
        log_file, pdf_file = folder / "paper.log", folder / "paper.pdf"
        log = (log_file.read_bytes() if log_file.exists() else finished.stderr).decode(errors="replace")
        log = log.replace("\r\n", "\n")
        if finished.returncode == 0 and pdf_file.exists():
            return pdf_file.read_bytes(), log
    if not (found := _ERROR.search(log)):
        last = log.strip().rpartition("\n")[2] or f"it ended with status {finished.returncode}"
        raise TexError(f"{last.rstrip('.')}.")
    near = f" (at '{found[3].strip()}')" if (found[3] or "").strip() else ""
    raise TexError(f"{found[1].rstrip('. ')}{near}.", int(found[2] or 0))


def find_tex() -> tuple[str | None, str]:
    """A pdflatex that can set our documents, or None and why not."""
    program = shutil.which("pdflatex")
    if program is None:
        return None, "no pdflatex is on the PATH"
    fault = _fault(program)
    return (None, f"the installed TeX cannot set the documents ({fault})") if fault else (program, "")


@cache
def _fault(program: str) -> str:
    trial = Document("Trial", (Heading((Text("Trial"),)), Paragraph((Text("Trial"),))))
    try:
        run_tex(program, latex.to_latex(trial))
    except TexError as error:
        return error.cause.rstrip(".")
    return ""
