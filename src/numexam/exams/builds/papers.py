"""The exams and keys of a build folder. A newcomer's are drawn and set in one go, and so solved once."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from numexam.exams.builds.files import PRINT, is_print_file, numbered, stems
from numexam.exams.builds.record import Record, Variant
from numexam.exams.builds.setter import Setter
from numexam.exams.notices import Notice
from numexam.exams.own_kinds import blaming
from numexam.exams.printing import Printed, Printer, in_order, stage_all
from numexam.exams.staging import Staging
from numexam.exams.students import Student
from numexam.exams.workers import Workers
from numexam.templates.papers import exam_document, key_document

DRAWING_BATCH = 25
MOST_IN_A_PRINT_FILE = 1000  # it is merged in memory


@dataclass(frozen=True)
class Papers:
    variants: tuple[Variant, ...]  # the record's, then the newcomers'
    engine: str | None  # what set the PDFs and why
    warnings: list[Notice]


@dataclass(frozen=True)
class _Job:
    student: Student
    variant: Variant | None  # None is yet to be drawn
    files: frozenset[str]


def write_papers(
    staging: Staging,
    record: Record,
    newcomers: Sequence[Student],
    seed: str,
    setter: Setter,
    formats: Sequence[str],
    engine: str,
    workers: Workers,
) -> Papers:
    """Draws the newcomers' variants, and writes the exams and keys that the folder lacks."""
    variants: dict[str, Variant] = {variant.student.id: variant for variant in record.variants}
    students = [*(variant.student for variant in record.variants), *newcomers]
    every_job = (_Job(one, variants.get(one.id), _lacking(staging, one, formats)) for one in students)
    jobs = [job for job in every_job if job.files or job.variant is None]
    suffixes = {name.rpartition(".")[2] for job in jobs for name in job.files}
    people = (text for student in students for text in (student.name, student.id))
    printer = Printer.choose(in_order(suffixes), engine, [*record.exam.texts, *people])
    activity, batch = ("Typesetting", printer.batch_size) if suffixes else ("Drawing", DRAWING_BATCH)

    def printed() -> Iterator[Printed]:
        for variant, files in results:
            variants.setdefault(variant.student.id, variant)
            yield files

    with closing(workers.run(activity, partial(_work, seed, setter, printer), jobs, batch)) as results:
        warnings = stage_all(staging, printed())
    handouts = [f"{stems(student)[0]}.pdf" for student in students]
    if not all(map(staging.will_hold, handouts)):
        staging.retire(is_print_file)  # it would leave somebody without a paper
    elif printer.engine or not staging.will_hold(PRINT):
        _write_print_files(staging, handouts)
    return Papers(tuple(variants.values()), printer.description, warnings)


def _lacking(staging: Staging, student: Student, formats: Sequence[str]) -> frozenset[str]:
    names = (f"{stem}.{suffix}" for stem in stems(student) for suffix in formats)
    return frozenset(name for name in names if not staging.will_hold(name))


def _work(seed: str, setter: Setter, printer: Printer, jobs: Sequence[_Job]) -> list[tuple[Variant, Printed]]:
    variants, documents = [], []
    with blaming(setter.kind_files.values()):
        for job in jobs:
            variants += [job.variant] if job.variant else setter.draw_variants(seed, [job.student])
            paper, (handout, key) = setter.paper(variants[-1]) if job.files else None, stems(job.student)
            documents.append({handout: exam_document(paper), key: key_document(paper)} if paper else {})
    results = printer.print(documents) if any(documents) else [Printed() for _ in jobs]
    return [
        (variant, Printed({name: printed.files[name] for name in sorted(job.files)}, printed.warnings))
        for variant, printed, job in zip(variants, results, jobs, strict=True)
    ]


def _write_print_files(staging: Staging, handouts: Sequence[str]) -> None:
    from numexam.templates.output import merge_for_print

    for number, start in enumerate(range(0, len(handouts), MOST_IN_A_PRINT_FILE), start=1):
        paths = map(staging.current, handouts[start : start + MOST_IN_A_PRINT_FILE])
        staging.write(numbered(PRINT, number), merge_for_print(map(Path.read_bytes, paths)))
