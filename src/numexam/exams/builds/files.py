"""The files of a build folder beside its record."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path

from numexam.exams.builds.record import Record, Variant
from numexam.exams.builds.setter import Setter
from numexam.exams.notices import Notice
from numexam.exams.own_kinds import blaming
from numexam.exams.printing import BATCH, Printed, Printer, in_order, stage_all
from numexam.exams.staging import Staging
from numexam.exams.students import file_stem
from numexam.exams.submissions import answer_sheet, write_entry_workbook
from numexam.exams.tables import write_csv
from numexam.exams.workers import Workers
from numexam.templates.papers import exam_document, key_document

HANDOUT = "handout"
KEYS = "private/keys"
ANSWERS = "private/answers.csv"
ENTRY = "private/entry.xlsx"
PRINT = "private/print.pdf"
NOTICES = "private/notices.txt"
REPLACED_RECORD = "private/exam-before-force.json"
MOST_IN_A_PRINT_FILE = 1000  # it is merged in memory


def _stems(variant: Variant) -> tuple[str, str]:
    stem = file_stem(variant.student.id)
    return f"{HANDOUT}/{stem}", f"{KEYS}/{stem}"


def _is_print_file(name: str) -> bool:
    return name.startswith(PRINT.removesuffix(".pdf"))


def retire_outdated(staging: Staging, earlier: Record | None, record: Record) -> None:
    """Papers stay as they are unless what they show has changed. With no `earlier`, all of them go."""
    if earlier is None or (earlier.exam.cover, earlier.printed) != (record.exam.cover, record.printed):
        staging.retire(lambda name: name.startswith((f"{HANDOUT}/", f"{KEYS}/")) or _is_print_file(name))
    else:
        pairs = zip(earlier.variants, record.variants, strict=False)
        stems = {stem for old, new in pairs if old.student.name != new.student.name for stem in _stems(new)}
        staging.retire(
            lambda name: name.rpartition(".")[0] in stems or (bool(stems) and _is_print_file(name))
        )
    staging.retire(lambda name: name == NOTICES or name.startswith("private/kinds/"))


def write_kinds(staging: Staging, kind_files: Mapping[str, Path]) -> None:
    """Copies, so that the folder can be graded wherever the originals go."""
    for name, path in kind_files.items():
        staging.write(name, path.read_bytes())
        staging.write(name.removesuffix(".py") + ".jinja", path.with_suffix(".jinja").read_bytes())


def write_tables(staging: Staging, record: Record) -> list[str]:
    """The answer sheets, the table of keys and the entry workbook."""
    for variant in record.variants:
        if not staging.will_hold(name := f"{_stems(variant)[0]}.txt"):
            staging.write(
                name, answer_sheet(variant.student, variant.labels, record.id, record.exam.cover.title)
            )
    keys = (
        (variant.student.id, question.label, question.key)
        for variant in record.variants
        for slot, problem in zip(record.exam.slots, variant.problems, strict=True)
        for question in problem.questions
        if not slot.is_manual
    )
    write_csv(staging.path(ANSWERS), ("student", "question", "answer"), keys)
    # A workbook that someone has typed into stays where they will look for it.
    entry = next(name for number in count(1) if not staging.is_foreign(name := _numbered(ENTRY, number)))
    labels = {variant.student.id: variant.labels for variant in record.variants}
    write_entry_workbook(staging.path(entry), [variant.student for variant in record.variants], labels)
    if entry == ENTRY:
        return []
    return [f"{staging.folder / ENTRY} is edited, so it stays. A blank one is {staging.folder / entry}."]


def _numbered(name: str, number: int) -> str:
    return name if number == 1 else name.replace(".", f"-{number}.")


def write_documents(
    staging: Staging, record: Record, setter: Setter, formats: Sequence[str], engine: str, workers: Workers
) -> tuple[str | None, list[Notice]]:
    """The exams and keys that the folder lacks. Returns the engine that set them, and its warnings."""
    jobs = [(variant, names) for variant in record.variants if (names := _lacking(staging, variant, formats))]
    suffixes = {name.rpartition(".")[2] for _, names in jobs for name in names}
    people = (text for variant in record.variants for text in (variant.student.name, variant.student.id))
    printer = Printer.choose(in_order(suffixes), engine, [*record.exam.texts, *people])
    with closing(workers.run("Typesetting", partial(_print, setter, printer), jobs, BATCH)) as results:
        warnings = stage_all(staging, results)
    if not all(staging.will_hold(f"{_stems(variant)[0]}.pdf") for variant in record.variants):
        staging.retire(_is_print_file)  # it would leave somebody without a paper
    elif printer.engine or not staging.will_hold(PRINT):
        _write_print_files(staging, record.variants)
    return printer.description, warnings


def _lacking(staging: Staging, variant: Variant, formats: Sequence[str]) -> set[str]:
    names = (f"{stem}.{suffix}" for stem in _stems(variant) for suffix in formats)
    return {name for name in names if not staging.will_hold(name)}


def _print(setter: Setter, printer: Printer, jobs: Sequence[tuple[Variant, set[str]]]) -> list[Printed]:
    documents = []
    with blaming(setter.kind_files.values()):
        for variant, _ in jobs:
            paper, (handout, key) = setter.paper(variant), _stems(variant)
            documents.append({handout: exam_document(paper), key: key_document(paper)})
    return [
        Printed({name: printed.files[name] for name in sorted(wanted)}, printed.warnings)
        for printed, (_, wanted) in zip(printer.print(documents), jobs, strict=True)
    ]


def _write_print_files(staging: Staging, variants: Sequence[Variant]) -> None:
    from numexam.templates.output import merge_for_print

    for number, start in enumerate(range(0, len(variants), MOST_IN_A_PRINT_FILE), start=1):
        paths = [
            staging.current(f"{_stems(one)[0]}.pdf") for one in variants[start : start + MOST_IN_A_PRINT_FILE]
        ]
        staging.write(_numbered(PRINT, number), merge_for_print(map(Path.read_bytes, paths)))
