"""What an edited exam file may change in a folder whose papers may have been handed out."""

import hashlib
import json
from dataclasses import replace

from numexam.errors import InputError
from numexam.exams.builds.folder import Build
from numexam.exams.builds.record import Record
from numexam.exams.exam import Marking, Slot
from numexam.exams.examfile.reading import ExamFile
from numexam.exams.wording import counted


def first_record(exam_file: ExamFile) -> Record:
    """A record without students."""
    slots = exam_file.exam.slots
    problems = json.dumps([(slot.id, slot.kind, slot.level, slot.given) for slot in slots], sort_keys=True)
    return Record(
        id=_digest(exam_file.seed, problems)[:8],
        seed_check=_digest(exam_file.seed, "seed"),
        formats=(),
        exam=exam_file.exam,
        printed=slots,
        variants=(),
    )


def told_from(record: Record, replaced: Record) -> Record:
    """After an upgrade, the same exam file may draw other variants. Their sheets then need another id."""
    problems = [[slot.problem for slot in one.exam.slots] for one in (record, replaced)]
    if record.seed_check != replaced.seed_check or problems[0] != problems[1]:
        return record
    before = {variant.student.id: variant.label for variant in replaced.variants}
    if all(before.get(variant.student.id, variant.label) == variant.label for variant in record.variants):
        return replace(record, id=replaced.id)
    return replace(record, id=hashlib.sha256(replaced.id.encode()).hexdigest()[: len(record.id)])


def _digest(seed: str, purpose: str) -> str:
    """Slow on purpose: the exam id is printed, and must not help anyone to guess the seed."""
    return hashlib.pbkdf2_hmac("sha256", seed.encode(), purpose.encode(), 100_000).hex()


def revised_record(earlier: Build, exam_file: ExamFile) -> tuple[Record, list[str]]:
    """The record under the new wording and marking, and what to say about it. No problem may change."""
    record, exam = earlier.record, exam_file.exam
    if record.seed_check != _digest(exam_file.seed, "seed"):
        raise _refusal(earlier, "the seed is different")
    if len(exam.slots) != len(record.exam.slots):
        raise _refusal(
            earlier, f"it has {counted(len(exam.slots), 'exercise')} instead of {len(record.exam.slots)}"
        )
    slots = tuple(map(_with_earlier_defaults, exam.slots, record.exam.slots))
    notices = []
    for number, (new, old, printed) in enumerate(
        zip(slots, record.exam.slots, record.printed, strict=True), 1
    ):
        if new.problem != old.problem:
            raise _refusal(earlier, f"exercise {number} has another {_difference(new, old)}")
        parts = {len(variant.problems[number - 1].questions) for variant in record.variants}
        if new.part_points and parts - {len(new.part_points)}:
            raise InputError(f"Exercise {number} was printed with another number of parts. Give one total.")
        if _marking(new) not in (_marking(old), _marking(printed)):
            notices.append(
                f"Exercise {number} is now marked by new points or rules. Its papers still show the old "
                "ones; if they are not handed out yet, build with --force."
            )
        digits = min(
            (variant.problems[number - 1].questions[0].digits or 99 for variant in record.variants),
            default=99,
        )
        if _is_stricter(new.marking, printed.marking, digits):
            notices.append(
                f"Exercise {number} may now demand digits or a form that its papers did not ask for."
            )
    if exam.drop != record.exam.drop:
        notices.append(f"Dropped from grading: {', '.join(exam.drop) or 'nothing'}.")
    printed_slots = tuple(
        replace(old, title=new.title, solution=new.solution, minutes=new.minutes, kind_file=new.kind_file)
        for new, old in zip(slots, record.printed, strict=True)
    )
    if (exam.cover, printed_slots) != (record.exam.cover, record.printed):
        notices.append("The wording of the papers has changed, so they are set again. No problem changed.")
    return replace(record, exam=replace(exam, slots=slots), printed=printed_slots), notices


def _with_earlier_defaults(new: Slot, old: Slot) -> Slot:
    """An upgrade may add a kind to a topic, or change a kind's own points."""
    if new.topic and new.topic == old.topic:
        new = replace(new, kind=old.kind)
    return new if new.points_are_set or old.points_are_set else replace(new, points=old.points)


def _marking(slot: Slot) -> object:
    return slot.points, slot.part_points, slot.marking


def _is_stricter(new: Marking, printed: Marking, digits: int) -> bool:
    if new.form not in (None, printed.form):
        return True
    if (new.digits, new.rtol, new.atol) in ((printed.digits, printed.rtol, printed.atol), (None, None, None)):
        return False
    return (new.digits or 99) > digits and (new.rtol or 0) * 10 ** (digits - 1) < 1


def _difference(new: Slot, old: Slot) -> str:
    names = ("kind", "id", "given", "text", "level")
    return next(name for name in names if getattr(new, name) != getattr(old, name) or name == "level")


def _refusal(earlier: Build, cause: str) -> InputError:
    return InputError(
        f"{earlier.folder} holds exams that may have been handed out, and this would change them: {cause}. "
        "Build into another folder, or replace them with --force."
    )
