"""Whose answers these are: by what the file says, by who uploaded it, or by its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from numexam.exams.directory import Directory
from numexam.exams.notices import quoted
from numexam.exams.students import Student
from numexam.exams.submissions.model import Claim

# Moodle's number counts the participants of one assignment; it is nobody's id.
_MOODLE = re.compile(r"(?P<name>.+?)_[0-9]+_assignsubmission_")
_CANVAS = re.compile(r"(?P<name>[^_]+)(?:_LATE|_late)?_(?P<id>[0-9]+)_(?:[0-9]+_.|text\.html$|link\.html$)")
_BLACKBOARD = re.compile(r"_(?P<username>[^_]+)_attempt_[0-9]{4}-")


@dataclass(frozen=True, slots=True)
class Origin:
    """What a file's path says about it."""

    uploader: Student | None = None  # named by the platform, so not a matter of typing
    namesake: Student | None = None  # the student that the file or its folder is named after
    is_upload: bool = False


@dataclass(frozen=True, slots=True)
class Match:
    student: Student | None
    remark: str = ""  # why nobody was found, or what speaks against the one who was


def origin(names: Sequence[str], directory: Directory) -> Origin:
    is_upload = False
    for name in names:
        if moodle := _MOODLE.match(name):
            username, _, full_name = moodle["name"].partition("_")
            uploader = _named(moodle["name"], directory) or directory.find(moodle["name"])
            if full_name:
                uploader = uploader or directory.find(username) or _named(full_name, directory)
        elif blackboard := _BLACKBOARD.search(name):
            uploader = directory.find(blackboard["username"])
        elif canvas := _CANVAS.match(name):
            uploader = directory.with_canvas_id(canvas["id"]) or _named(canvas["name"], directory)
        else:
            continue
        if uploader:
            return Origin(uploader, uploader, is_upload=True)
        is_upload = True
    return Origin(None, _namesake(names, directory), is_upload)


def _named(name: str, directory: Directory) -> Student | None:
    students = directory.named(name)
    return students[0] if len(students) == 1 else None


def _namesake(names: Sequence[str], directory: Directory) -> Student | None:
    stem = re.sub(r" ?\([0-9]+\)$", "", PurePosixPath(names[-1]).stem)
    if student := directory.find(stem):
        return student
    if len(mentioned := directory.mentioned(stem)) == 1:
        return mentioned[0]
    return directory.find(names[-2]) if len(names) > 1 else None


def identify(claim: Claim, directory: Directory) -> Match:
    """Where the clues disagree most of them win; then an account, which a form records by itself."""
    clues = [(claim.account, directory.candidates(claim.account))] if claim.account else []
    by_id = [(text, directory.candidates(text) or directory.mentioned(text)) for text in claim.ids]
    clues += by_id
    if claim.name:
        clues.append((claim.name, directory.named(claim.name) or directory.candidates(claim.name)))
    sure = [(text, fitting[0]) for text, fitting in clues if len(fitting) == 1]
    if not sure:
        for text, fitting in clues:
            if fitting:
                ids = ", ".join(quoted(student.id) for student in fitting[:5])
                return Match(None, f"{quoted(text)} fits several students ({ids})")
        return Match(None, f"{' / '.join(quoted(text) for text, _ in clues)} is not on the roster")
    text, student = max(sure, key=lambda clue: sum(clue[1] in fitting for _, fitting in clues))
    for other_text, other in sure:
        if other is not student:
            return Match(student, f"{quoted(other_text)} points to {other.id}, but {quoted(text)} does not")
    if by_id and not any(fitting for _, fitting in by_id):
        return Match(student, f"the id {quoted(claim.ids[0])} is not on the roster, but {quoted(text)} is")
    return Match(student)
