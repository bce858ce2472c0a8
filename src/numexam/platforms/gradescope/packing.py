"""The ZIP that Gradescope builds its autograder from."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from numexam.errors import InputError
from numexam.exams.builds.folder import Build
from numexam.exams.builds.record import RECORD, Variant, write_record
from numexam.exams.directory import Directory
from numexam.exams.students import Student
from numexam.exams.tables import decimal_text
from numexam.exams.wording import counted, listed
from numexam.platforms.gradescope.autograder import EXAM, manual_labels
from numexam.platforms.gradescope.wheel import own_wheel
from numexam.platforms.package import Package, zipped
from numexam.platforms.quizzes.losses import of_totals

_SCRIPTS = ("setup.sh", "run_autograder")


def gradescope_zip(build: Build) -> Package:
    directory = Directory(build.students)
    unreachable = [student.id for student in build.students if not _can_be_found(student, directory)]
    if len(unreachable) == len(build.students):
        raise InputError(
            f"Gradescope knows students by e-mail, and {build.folder} has no addresses. "
            "Build into the same folder again from a roster with an 'email' column."
        )
    # As text, so that a checkout with Windows line ends still gives scripts that run.
    files = {name: Path(__file__).with_name(name).read_text(encoding="utf-8").encode() for name in _SCRIPTS}
    wheel_name, wheel = own_wheel()
    files |= {wheel_name: wheel, **{f"{EXAM}/{name}": content for name, content in _exam_files(build)}}
    points = sorted({_points(build, variant) for variant in build.record.variants})
    return Package(
        zipped(files),
        f"an autograder for {counted(len(build.students) - len(unreachable), 'student')}",
        f"Upload it to a programming assignment with {decimal_text(points[-1])} autograder points. "
        "Students hand in their .txt answer sheets.",
        list(_notices(build, unreachable, points)),
    )


def _can_be_found(student: Student, directory: Directory) -> bool:
    addresses = (text for text in (student.email, student.id, *student.other_ids.values()) if "@" in text)
    return any(directory.find(address) is student for address in addresses)


def _exam_files(build: Build) -> Iterator[tuple[str, bytes]]:
    with TemporaryDirectory(prefix="numexam-") as scratch:
        path = Path(scratch, "exam.json")
        write_record(path, replace(build.record, seed_check=""))  # guesses could be tested against it
        yield RECORD, path.read_bytes()
    for slot in build.exam.slots:
        if slot.kind_file:
            build.setter.kind(slot)  # refuses a missing or broken one
            for name in (slot.kind_file, slot.kind_file.removesuffix(".py") + ".jinja"):
                yield name, (build.folder / name).read_bytes()


def _points(build: Build, variant: Variant) -> Fraction:
    by_hand = manual_labels(build.exam)
    worth = build.worth(variant.student.id).items()
    return sum(
        (points for label, points in worth if label not in by_hand and not build.exam.is_dropped(label)),
        Fraction(0),
    )


def _notices(build: Build, unreachable: list[str], points: list[Fraction]) -> Iterator[str]:
    yield "An answer that is left to a person gets 0 points and the tag 'review'. No overrides are carried."
    if unreachable:
        yield f"No e-mail address of their own, so their sheets cannot be marked: {listed(unreachable, 20)}."
    if by_hand := [label for label in manual_labels(build.exam) if not build.exam.is_dropped(label)]:
        yield f"Not among the autograder's points, so add them as manually graded: {listed(by_hand, 20)}."
    if len(points) > 1:
        yield f"The students' totals run from {decimal_text(points[0])} to {decimal_text(points[-1])} points."
    yield from of_totals(build.exam, "your gradebook")
