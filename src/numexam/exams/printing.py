"""Documents as the bytes of files, in the formats and by the engine that were asked for."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from numexam.errors import InputError, did_you_mean
from numexam.exams.notices import Notice, NoticeKind, tagged
from numexam.exams.staging import Staging
from numexam.templates.document import Document
from numexam.templates.engines.engine import Engine

FORMATS = ("pdf", "tex", "html")
ENGINES = ("auto", "latex", "typst")


def check_formats(formats: Iterable[str] | str) -> tuple[str, ...]:
    names = [name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)]
    if names == ["none"]:
        return ()
    for name in names:
        if name not in FORMATS:
            advice = (
                " It cannot go with another." if name == "none" else did_you_mean(name, (*FORMATS, "none"))
            )
            raise InputError(f"--format: '{name}' is not a format here.{advice}")
    return in_order(names)


def in_order(formats: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in FORMATS if name in formats)


def check_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise InputError(f"--engine: there is no engine '{engine}'.{did_you_mean(engine, ENGINES)}")


@dataclass
class Printed:
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Printer:
    formats: Sequence[str]
    engine: Engine | None  # None if no PDF is wanted

    @classmethod
    def choose(cls, formats: Sequence[str], engine: str, texts: Iterable[str] = ()) -> "Printer":
        """`texts` are the users' own, whose letters the engine should have."""
        from numexam.templates.output import choose_engine

        return cls(formats, choose_engine(engine, texts) if "pdf" in formats else None)

    @property
    def description(self) -> str | None:
        return f"{self.engine.name}, as {self.engine.reason}" if self.engine else None

    @property
    def batch_size(self) -> int:
        """How many students to print at once. The fewer, the more evenly the processes end."""
        return self.engine.batch_size if self.engine else Engine.batch_size

    def print(self, students: Sequence[Mapping[str, Document]]) -> list[Printed]:
        """Each student's documents, which are keyed by their file's name without its suffix."""
        from numexam.templates.engines.latex import tex_source
        from numexam.templates.output import to_html

        results = [Printed() for _ in students]
        jobs = [
            (result, *named) for result, own in zip(results, students, strict=True) for named in own.items()
        ]
        warn = results[0].warnings.append
        for result, stem, document in jobs:
            if "tex" in self.formats:
                result.files[f"{stem}.tex"] = tex_source(document, warn).encode()
            if "html" in self.formats:
                result.files[f"{stem}.html"] = to_html(document).encode()
        if self.engine:
            pdfs = self.engine.pdfs([document for *_, document in jobs], warn)
            for (result, stem, _), pdf in zip(jobs, pdfs, strict=True):
                result.files[f"{stem}.pdf"] = pdf
        return results


def stage_all(staging: Staging, results: Iterable[Printed]) -> list[Notice]:
    """Stages the files as they come, and returns the distinct warnings."""
    warnings: dict[str, None] = {}
    for result in results:
        for name, content in result.files.items():
            staging.write(name, content)
        warnings |= dict.fromkeys(result.warnings)
    return tagged(NoticeKind.FONT, warnings)
