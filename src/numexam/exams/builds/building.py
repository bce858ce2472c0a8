"""From an exam file and a class to a build folder."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.builds import files
from numexam.exams.builds.folder import Build, open_build
from numexam.exams.builds.papers import DRAWING_BATCH, write_papers
from numexam.exams.builds.record import RECORD, Record, Variant, write_record
from numexam.exams.builds.revision import first_record, revised_record, told_from
from numexam.exams.builds.setter import Setter
from numexam.exams.examfile.reading import read_exam_file
from numexam.exams.notices import Notice, NoticeKind, as_lines, tagged
from numexam.exams.printing import check_engine, check_formats, in_order
from numexam.exams.roster import read_roster
from numexam.exams.staging import staged
from numexam.exams.students import Student, id_key
from numexam.exams.wording import listed
from numexam.exams.workers import Progress, Workers

MOST_VARIANTS = 100_000
ENOUGH_VARIETY = 0.95  # the share of a class that should get a variant of their own


@dataclass(frozen=True)
class Built:
    folder: Path
    students: Sequence[Student]  # everyone who has an exam in the folder
    added: Sequence[str]  # the ids of those who got theirs in this run
    engine: str | None  # what set the PDFs and why, if any were set
    notices: Sequence[Notice]


def build(
    exam_file: Path | str,
    folder: Path | str,
    *,
    roster: Path | str | Sequence[Student] | None = None,
    variants: int | None = None,
    formats: Iterable[str] | str | None = None,
    engine: str = "auto",
    force: bool = False,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Built:
    """Write each student's exam and key. The folder changes completely or not at all.

    Into a used folder this adds late students and takes over new wording and marking; a change to a
    problem needs `force`. `formats` are pdf, tex, html or none: by default pdf, or the used folder's.

    The work runs on `executor` if one is given, else on `jobs` processes; `None` takes every core where
    that pays. The output is the same either way. With several processes, a script must guard its entry
    with `if __name__ == "__main__"`. Raises InputError.
    """
    folder, workers = Path(folder), Workers(jobs, executor, progress)
    wanted = None if formats is None else check_formats(formats)
    check_engine(engine)
    source = read_exam_file(exam_file)
    students, notices = _class(roster, variants)
    notices += tagged(NoticeKind.EXAM, source.warnings)
    with staged(folder) as staging:
        earlier = _earlier_build(folder, force)
        if earlier is None and not students:
            raise InputError("Say who sits the exam: give --roster FILE, or --variants N.")
        notices += tagged(NoticeKind.ROSTER, _left_out(earlier, students, force))
        if earlier and not force:
            record, remarks = revised_record(earlier, source)
        else:
            record, remarks = first_record(source), []
        if earlier and force:
            students = students or earlier.students
        if wanted is None:
            wanted = (earlier and earlier.record.formats) or ("pdf",)
        late = undrawn = _late(students, record)
        record = replace(
            record,
            formats=in_order({*record.formats, *wanted}),
            variants=tuple(_updated(record.variants, students)),
        )
        setter = Setter(record.id, record.exam.cover, record.printed, source.kind_files)
        if force and (folder / RECORD).is_file():
            staging.write(files.REPLACED_RECORD, (folder / RECORD).read_bytes())
        if force and earlier:  # the id that the papers show depends on what is drawn
            drawn = workers.run("Drawing", partial(setter.draw_variants, source.seed), late, DRAWING_BATCH)
            record, undrawn = told_from(replace(record, variants=tuple(drawn)), earlier.record), []
            setter = replace(setter, exam_id=record.id)
        files.retire_outdated(staging, earlier.record if earlier and not force else None, record)
        files.write_kinds(staging, source.kind_files)
        papers = write_papers(staging, record, undrawn, source.seed, setter, wanted, engine, workers)
        record = replace(record, variants=papers.variants)
        notices += tagged(NoticeKind.EXAM, [*remarks, *_uneven_drops(record), *_too_few_variants(record)])
        notices += [*tagged(NoticeKind.OUTPUT, files.write_tables(staging, record)), *papers.warnings]
        write_record(staging.path(RECORD), record)
        if notices:
            staging.write(files.NOTICES, as_lines(notices))
    everyone = [variant.student for variant in record.variants]
    return Built(folder, everyone, [student.id for student in late], papers.engine, notices + staging.notices)


def _class(
    roster: Path | str | Sequence[Student] | None, variants: int | None
) -> tuple[list[Student], list[Notice]]:
    if roster is not None and variants is not None:
        raise InputError("Give either --roster or --variants, not both.")
    if variants is not None:
        if not 1 <= variants <= MOST_VARIANTS:
            raise InputError(f"--variants: {variants} is out of range. Give 1 to {MOST_VARIANTS}.")
        return [Student(f"{number:03}") for number in range(1, variants + 1)], []
    if isinstance(roster, Path | str):
        read = read_roster(roster)
        return list(read.students), list(read.notices)
    students = list(roster or ())
    if len({id_key(student.id) for student in students if student.id}) < len(students):
        raise InputError("The roster has an empty or a repeated id. Each student needs an id of their own.")
    return students, []


def _earlier_build(folder: Path, force: bool) -> Build | None:
    if not (folder / RECORD).exists():
        return None
    try:
        return open_build(folder)
    except InputError:
        if force:
            return None
        raise


def _late(students: Sequence[Student], record: Record) -> list[Student]:
    """Those without an exam. An id that only lost its zeros must not earn a second one."""
    known = {variant.student.id for variant in record.variants}
    missing = known - {student.id for student in students}
    alike = {id_key(known_id): known_id for known_id in known}
    alike |= {known_id.lstrip("0"): known_id for known_id in missing if known_id.isdecimal()}
    late = [student for student in students if student.id not in known]
    for student in late:
        if twin := alike.get(id_key(student.id)) or alike.get(student.id.lstrip("0")):
            raise InputError(
                f"The roster has the id '{student.id}', and the folder has an exam for '{twin}'. "
                "Spell the id as before, so that the student keeps the same exam."
            )
    return late


def _updated(variants: Sequence[Variant], students: Sequence[Student]) -> Iterator[Variant]:
    by_id = {student.id: student for student in students}
    for variant in variants:
        newer = by_id.get(variant.student.id)
        yield replace(variant, student=variant.student.updated(newer)) if newer else variant


def _left_out(earlier: Build | None, students: Sequence[Student], force: bool) -> list[str]:
    enrolled = {student.id for student in students}
    gone = [known for known in earlier.variants if known not in enrolled] if earlier and students else []
    fate = "their exams are removed" if force else "they keep their exams"
    return [f"Built earlier but not on this roster: {listed(gone)}; {fate}."] if gone else []


def _uneven_drops(record: Record) -> Iterator[str]:
    for label in record.exam.drop:
        if not label.isdecimal():
            parts = {
                next((question.part for question in variant.questions if question.label == label), None)
                for variant in record.variants
            }
            if parts == {None}:
                raise InputError(f"drop: no student has a question '{label}'. Correct it in the exam file.")
            if len(parts) > 1:
                yield (
                    f"The dropped question {label} is not the same part in every variant. "
                    "It may be fairer to drop its whole exercise."
                )


def _too_few_variants(record: Record) -> Iterator[str]:
    size = len(record.variants)
    for index, slot in enumerate(record.exam.slots):
        different = len({repr(variant.problems[index].given) for variant in record.variants})
        if slot.drawn and different < ENOUGH_VARIETY * size:
            yield (
                f"Exercise {index + 1} ({slot.kind}, {slot.level}) has only {different} different variants "
                f"among {size} students, so some share one. Another level or kind may have more."
            )
