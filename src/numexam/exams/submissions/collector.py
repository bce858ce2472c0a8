"""Merges every file's entries into one answer a student and question, and lists all that does not fit."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import NamedTuple

from numexam.exams.directory import Directory
from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.students import Student, id_key
from numexam.exams.submissions.files import File
from numexam.exams.submissions.identity import Match, Origin, identify, origin
from numexam.exams.submissions.labels import Labels, find_label, why_unknown
from numexam.exams.submissions.model import Answer, Contents, Entry, Stamp, Submissions
from numexam.exams.submissions.stamps import is_later
from numexam.exams.tables import limits

_NO_ANSWER = ("", "-", "–", "—")
_PLACES_SHOWN = 4
_CONFLICTS_SHOWN = 50


class _Offer(NamedTuple):
    answer: Answer
    stamp: Stamp | None
    in_doubt: bool  # about whose it is


@dataclass(slots=True)
class _Script:
    """All that has come in for one student."""

    first_place: str
    kept: dict[str, _Offer] = field(default_factory=dict)
    whole_places: list[str] = field(default_factory=list)
    repeated_places: dict[str, None] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)


class Collector:
    def __init__(self, students: Sequence[Student], labels: Labels, exam_id: str) -> None:
        self._students = students
        self._labels = {student.id: frozenset(labels.get(student.id, ())) for student in students}
        self._exam_id = exam_id
        self._directory = Directory(students)
        self._identify = cache(partial(identify, directory=self._directory))
        self._scripts: dict[str, _Script] = {}
        self._unread: dict[str, str] = {}  # the place of a student's file that was not used
        self._notices: dict[object, Notice] = {}

    def refuse(self, file: File, notice: Notice) -> None:
        self._notices[notice] = notice
        if student := origin(file.names, self._directory).namesake:
            self._unread[student.id] = file.place

    def add(self, file: File, contents: Contents) -> None:
        self._notices.update({notice: notice for notice in contents.notices})
        source = origin(file.names, self._directory)
        claims = {entry.claim for entry in contents.entries}
        for entry in contents.entries:
            if entry.handed_in and not self._is_spare_sheet(file, entry):
                self._add(file, entry, self._whose(entry, source, is_alone=len(claims) == 1), source)

    def submissions(self) -> Submissions:
        notices = list(self._notices.values())
        answers, absent = {}, []
        for student in self._students:
            if script := self._scripts.get(student.id):
                answers[student.id] = {label: offer.answer for label, offer in script.kept.items()}
                notices += _about(script, student)
                continue
            absent.append(student.id)
            unread = self._unread.get(student.id, "")
            cause = "handed in this file, which could not be used," if unread else "handed in nothing"
            text = f"{_called(student)} {cause} and is absent, which is not a zero."
            notices.append(Notice(NoticeKind.ABSENT, unread, text))
        order = {kind: rank for rank, kind in enumerate(NoticeKind)}
        return Submissions(answers, sorted(notices, key=lambda notice: order[notice.kind]), absent)

    @staticmethod
    def _is_spare_sheet(file: File, entry: Entry) -> bool:
        """A blank sheet that still lies where the build put it was not handed in by anyone."""
        return file.names[-2:-1] == ("handout",) and not any(answer.text for _, answer in entry.answers)

    def _whose(self, entry: Entry, source: Origin, is_alone: bool) -> Match:
        if not entry.claim:
            student = source.namesake if is_alone else None
            return Match(student, "" if student else "no student is named")
        match = self._identify(entry.claim)
        if source.uploader is None:
            if is_alone and match.student and source.namesake and match.student is not source.namesake:
                remark = f"the file is named after {source.namesake.id} but holds another student's id"
                return Match(match.student, remark)
            return match
        if match.student is source.uploader:
            return match
        named = f"the file names {match.student.id}" if match.student else match.remark
        # Nobody can hand in answers for a classmate.
        return Match(source.uploader if is_alone else None, f"{named}, but {source.uploader.id} uploaded it")

    def _add(self, file: File, entry: Entry, match: Match, source: Origin) -> None:
        def note(kind: NoticeKind, about: object, place: str, text: str) -> None:
            # Once a file: a long table would say the same on every row of a student.
            self._notices.setdefault((file.place, kind, about), Notice(kind, place, text))

        student = match.student
        if entry.exam and id_key(entry.exam) != id_key(self._exam_id):
            whose = f"the answers of {student.id}" if student else "these answers"
            text = (
                f"{whose} are for another exam ({quoted(entry.exam)}, not '{self._exam_id}') and were not "
                "marked. If they do belong here, delete the exam's id from the file."
            )
            note(NoticeKind.OTHER_EXAM, entry.claim, entry.place, text)
            if student:
                self._unread[student.id] = file.place
            return
        if student is None:
            if entry.claim or any(answer.text for _, answer in entry.answers):
                text = f"{match.remark}, so these answers were not marked."
                note(NoticeKind.UNKNOWN_STUDENT, entry.claim or entry.place, entry.place, text)
            return
        if match.remark:
            note(NoticeKind.IDENTITY, entry.claim, entry.place, f"{match.remark}; marked for {student.id}.")
        in_doubt = bool(match.remark) or (source.is_upload and source.uploader is None)
        labels = self._labels[student.id]
        known = []
        for title, answer in entry.answers:
            if label := find_label(title, labels):
                known.append((label, _Offer(_bounded(answer), entry.stamp, in_doubt)))
            elif answer.text not in _NO_ANSWER:
                text = f"{quoted(title)} {why_unknown(title, labels)}, so its answers were not marked."
                note(NoticeKind.UNKNOWN_COLUMN, title, answer.place, text)
        if not known and any(answer.text for _, answer in entry.answers):
            self._unread[student.id] = file.place
            return
        if (script := self._scripts.get(student.id)) is None:
            script = self._scripts[student.id] = _Script(entry.place)
        if entry.is_whole:
            script.whole_places.append(entry.place)
        for label, offer in known:
            if offer.answer.text not in _NO_ANSWER:
                _offer(script, label, offer)


def _bounded(answer: Answer) -> Answer:
    if len(answer.text) <= limits.ANSWER_CHARACTERS:
        return answer
    damage = f"it is longer than the limit of {limits.ANSWER_CHARACTERS:,} characters, and is shown cut"
    return replace(answer, text=answer.text[: limits.ANSWER_CHARACTERS], damage=damage)


def _offer(script: _Script, label: str, new: _Offer) -> None:
    old = script.kept.setdefault(label, new)
    if old is new:
        return
    if old.in_doubt != new.in_doubt:
        winner, rule = old if new.in_doubt else new, "the one that is surely theirs"
    elif is_later(old.stamp, new.stamp):
        winner, rule = old, "the latest"
    else:
        winner, rule = new, "the latest" if is_later(new.stamp, old.stamp) else "the last given"
    script.kept[label] = winner
    script.repeated_places.update({old.answer.place: None, new.answer.place: None})
    kept, lost = winner.answer, (new if winner is old else old).answer
    if kept.text != lost.text:
        script.conflicts.append(
            f"For {label} {rule} counts: {quoted(kept.text, 40)} ({kept.place}), not {quoted(lost.text, 40)}."
        )


def _about(script: _Script, student: Student) -> list[Notice]:
    notices = []
    if len(script.whole_places) > 1 or script.repeated_places:
        places = list(
            dict.fromkeys(script.whole_places if len(script.whole_places) > 1 else script.repeated_places)
        )
        shown = "; ".join(places[:_PLACES_SHOWN]) + ("; …" if len(places) > _PLACES_SHOWN else "")
        outcome = " ".join(script.conflicts[:_CONFLICTS_SHOWN]) or "No two answers differ; blanks erase none."
        if len(script.conflicts) > _CONFLICTS_SHOWN:
            outcome += f" {len(script.conflicts) - _CONFLICTS_SHOWN} more were settled by the same rules."
        text = f"{_called(student)} has duplicate answers ({shown}). {outcome}"
        notices.append(Notice(NoticeKind.DUPLICATE, places[-1], text))
    if not script.kept:
        text = f"{_called(student)} left every question blank, which scores zero."
        notices.append(Notice(NoticeKind.BLANK, script.first_place, text))
    return notices


def _called(student: Student) -> str:
    return f"{student.id} ({student.name})" if student.name not in ("", student.id) else student.id
