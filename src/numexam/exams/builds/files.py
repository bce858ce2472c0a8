"""The files of a build folder beside its record."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from numexam.exams.builds.record import Record
from numexam.exams.staging import Staging
from numexam.exams.students import Student, file_stem
from numexam.exams.submissions import answer_sheet, write_entry_workbook
from numexam.exams.tables import write_csv

HANDOUT = "handout"
KEYS = "private/keys"
ANSWERS = "private/answers.csv"
ENTRY = "private/entry.xlsx"
PRINT = "private/print.pdf"
NOTICES = "private/notices.txt"
REPLACED_RECORD = "private/exam-before-force.json"


def stems(student: Student) -> tuple[str, str]:
    """Of the handout and of the key."""
    stem = file_stem(student.id)
    return f"{HANDOUT}/{stem}", f"{KEYS}/{stem}"


def is_print_file(name: str) -> bool:
    return name.startswith(PRINT.removesuffix(".pdf"))


def retire_outdated(staging: Staging, earlier: Record | None, record: Record) -> None:
    """Papers stay as they are unless what they show has changed. With no `earlier`, all of them go."""
    if earlier is None or (earlier.exam.cover, earlier.printed) != (record.exam.cover, record.printed):
        staging.retire(lambda name: name.startswith((f"{HANDOUT}/", f"{KEYS}/")) or is_print_file(name))
    else:
        pairs = zip(earlier.variants, record.variants, strict=False)
        renamed = [new.student for old, new in pairs if old.student.name != new.student.name]
        outdated = {stem for student in renamed for stem in stems(student)}
        staging.retire(
            lambda name: name.rpartition(".")[0] in outdated or (bool(outdated) and is_print_file(name))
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
        if not staging.will_hold(name := f"{stems(variant.student)[0]}.txt"):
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
    entry = next(name for number in count(1) if not staging.is_foreign(name := numbered(ENTRY, number)))
    labels = {variant.student.id: variant.labels for variant in record.variants}
    write_entry_workbook(staging.path(entry), [variant.student for variant in record.variants], labels)
    if entry == ENTRY:
        return []
    return [f"{staging.folder / ENTRY} is edited, so it stays. A blank one is {staging.folder / entry}."]


def numbered(name: str, number: int) -> str:
    return name if number == 1 else name.replace(".", f"-{number}.")
