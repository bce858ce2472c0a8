"""What runs on Gradescope: `python -m numexam.platforms.gradescope.autograder check|grade ROOT`.

Marks are hidden until they are published. The receipt that a student sees at once is made without the
keys' values, so that handing in again and again tells nothing.
"""

import json
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from numexam.errors import InputError
from numexam.exams.builds.folder import Build, open_build
from numexam.exams.builds.record import Variant
from numexam.exams.directory import Directory
from numexam.exams.exam import Exam, question_label
from numexam.exams.notices import NoticeKind
from numexam.exams.results import remarks
from numexam.exams.results.marker import Marker, Script
from numexam.exams.results.sheets import Handling, Marked
from numexam.exams.students import file_stem
from numexam.exams.submissions import Answer, read_submissions
from numexam.grader.compare import preview
from numexam.grader.questions import Question
from numexam.maths.printing import plain
from numexam.maths.reading.unreadable import Unreadable
from numexam.messages import Message, word

EXAM = "exam"  # the build folder within the ZIP

Json = dict[str, object]

_ABOUT_FILES = (
    NoticeKind.UNREADABLE_FILE,
    NoticeKind.UNKNOWN_COLUMN,
    NoticeKind.DUPLICATE,
    NoticeKind.SKIPPED,
)
_LONGEST_QUOTE = 2000


class _NotMarked(Exception):
    """The arguments are the lines that the student reads."""


def manual_labels(exam: Exam) -> list[str]:
    return [question_label(number, 0) for number, slot in enumerate(exam.slots, 1) if slot.is_manual]


@dataclass(frozen=True)
class Autograder:
    root: Path
    build: Build

    def results(self) -> Json:
        try:
            variant = self._variant()
            answers, remarked = self._answers(variant)
        except _NotMarked as refusal:
            return self._results(0, [self._receipt([self._say("not-marked"), *refusal.args], is_fine=False)])
        sheet = Marker(self.build.exam, self.build.setter).mark(Script(variant, answers))
        for line in (*remarks.changed_keys(self.build, [sheet]), *remarks.our_faults([sheet])):
            print(line)  # only the instructor sees this
        readings = dict(self._readings(variant, answers))
        is_read = all(readings.values())
        lines = [
            self._say("received", count=len(answers), total=len(variant.labels)),
            *remarked,
            "",
            *readings,
        ]
        receipt = self._receipt(lines + ["", self._say("mend")] * (not is_read), is_read and not remarked)
        return self._results(float(sheet.total or 0), [receipt, *map(self._test, sheet.marks)])

    def check(self) -> None:
        """Raises InputError unless a printed key earns full marks here."""
        variant = self.build.record.variants[0]
        answers = {question.label: Answer(question.key, "") for question in variant.questions}
        for mark in Marker(self.build.exam, self.build.setter).mark(Script(variant, answers)).marks:
            if mark.status is not Handling.MANUAL and mark.points != mark.max_points:
                raise InputError(f"The printed key of {mark.label} is marked {mark.status} here. {mark.note}")

    def _say(self, key: str, **values: object) -> str:
        return word(Message(f"export-gradescope.{key}", values), self.build.exam.cover.language)

    def _variant(self) -> Variant:
        users = json.loads((self.root / "submission_metadata.json").read_bytes()).get("users") or []
        if len(users) != 1:
            raise _NotMarked(self._say("group" if users else "no-user"))
        email = users[0].get("email") or ""
        if "@" not in email or (student := Directory(self.build.students).find(email)) is None:
            raise _NotMarked(self._say("unknown-email", email=email))
        return self.build.variant(student.id)

    def _answers(self, variant: Variant) -> tuple[Mapping[str, Answer], list[str]]:
        """With a roster of one, nobody can hand in for a classmate or learn anything about one."""
        student = variant.student
        with TemporaryDirectory(prefix="numexam-") as scratch:
            folder = Path(scratch, file_stem(student.id))  # a sheet that names nobody goes by its folder
            shutil.copytree(self.root / "submission", folder, symlinks=True)
            if not any(folder.iterdir()):
                raise _NotMarked(self._say("no-sheet"))
            read = read_submissions([folder], [student], {student.id: variant.labels}, self.build.id)
        kinds = {notice.kind for notice in read.notices}
        remarked = [
            str(notice).replace(f"{folder}/", "") for notice in read.notices if notice.kind in _ABOUT_FILES
        ]
        remarked += [self._say("other-student", student=student.id)] * (NoticeKind.UNKNOWN_STUDENT in kinds)
        remarked += [self._say("other-exam", exam=self.build.id)] * (NoticeKind.OTHER_EXAM in kinds)
        if not (answers := read.answers.get(student.id)):
            is_foreign = kinds & {NoticeKind.UNKNOWN_STUDENT, NoticeKind.OTHER_EXAM}
            raise _NotMarked(*[self._say("no-sheet")] * (not is_foreign), *remarked)
        return answers, remarked

    def _readings(self, variant: Variant, answers: Mapping[str, Answer]) -> Iterator[tuple[str, bool]]:
        """A line on each answer, and whether it could be read."""
        for slot, problem in zip(self.build.exam.slots, variant.problems, strict=True):
            questions = {}
            with suppress(Exception):  # a fault of ours; the marks report it
                if not slot.is_manual:
                    questions = {one.id: one for one in self.build.setter.exercise(slot, problem).questions}
            for printed in problem.questions:
                if not self.build.exam.is_dropped(printed.label):
                    yield self._reading(
                        printed.label, answers.get(printed.label), questions.get(printed.part)
                    )

    def _reading(self, label: str, answer: Answer | None, question: Question | None) -> tuple[str, bool]:
        if answer is None or question is None:
            return self._say("by-hand" if answer else "blank", label=label), True
        if answer.damage:
            return self._say("unreadable", label=label, cause=f"({answer.damage})"), False
        try:
            text = plain(preview(answer.text, question.expected, question.rules))
        except Unreadable as error:
            cause = word(error.message, self.build.exam.cover.language)
            return self._say("unreadable", label=label, cause=cause), False
        if question.part.hide_length:  # how commas are read can depend on the key's length
            return self._say("readable", label=label), True
        return self._say("read-as", label=label, text=text[:_LONGEST_QUOTE]), True

    def _receipt(self, lines: list[str], is_fine: bool) -> Json:
        return {
            "name": self._say("receipt"),
            "status": "passed" if is_fine else "failed",
            "output": "\n".join(lines),
            "output_format": "text",
            "visibility": "visible",
        }

    def _test(self, mark: Marked) -> Json:
        is_manual = mark.label in manual_labels(self.build.exam)
        is_waiting = mark.points is None and not is_manual
        lines = [self._say("answer", text=mark.answer[:_LONGEST_QUOTE])] * bool(mark.answer)
        lines += [mark.feedback, *[self._say("waiting")] * is_waiting]
        lines += [self._say("key", text=mark.key[:_LONGEST_QUOTE])] * (not is_manual)
        return {
            "name": self._say("question", label=mark.label),
            "score": float(mark.points or 0),
            "max_score": 0 if is_manual else float(mark.max_points),
            "output": "\n".join(lines),
            "output_format": "text",
            "tags": [str(mark.status), *["review"] * is_waiting],
            "visibility": "after_published",
        }

    @staticmethod
    def _results(score: float, tests: list[Json]) -> Json:
        return {
            "score": score,
            "output_format": "text",
            "visibility": "after_published",
            "stdout_visibility": "hidden",
            "tests": tests,
        }


def main(command: str, root: Path) -> None:
    """A fault of ours leaves no results, so Gradescope reports a failed autograder rather than a zero."""
    autograder = Autograder(root, open_build(root / "source" / EXAM))
    if command == "check":
        autograder.check()
        return
    results = json.dumps(autograder.results(), indent=1)
    (root / "results").mkdir(exist_ok=True)
    (root / "results" / "results.json").write_text(results, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
