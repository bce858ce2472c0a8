"""The fields that say whose answers follow, for which exam and from when, in any kind of file."""

import re
from collections.abc import Iterable
from functools import lru_cache

from numexam.exams.submissions.model import Claim
from numexam.exams.tables import Columns, header_key
from numexam.exams.titles import STUDENT_COLUMNS

FIELDS: Columns = {
    **STUDENT_COLUMNS,
    "exam": ("exam id",),
    "time": (
        *("timestamp", "completion time", "completed", "submitted", "submitted at", "submitted on"),
        *("submission time", "saved", "saved at", "date", "Zeitstempel", "Fertigstellungszeit", "beendet"),
        *("horodateur", "horodatage", "heure de fin", "marca temporal", "hora de finalización"),
    ),
    "question": ("question id", "question label", "label", "q", "exercise", "problem", "Aufgabe", "Frage"),
    "part": ("subquestion", "Teil"),
    "answer": ("response", "student answer", "given answer", "answers", "Antwort", "réponse", "respuesta"),
}
IDS = ("student id", "student", "id")
ACCOUNTS = ("email", "username")
NAMES = ("name", "first name", "last name")
WHO = (*IDS, *ACCOUNTS, *NAMES)

_BY_KEY = {header_key(title): field for field, titles in FIELDS.items() for title in (field, *titles)}
# A form asks in whole sentences: 'What is your student number?'
_ASKED = {
    "student id": re.compile(
        r"student(?:id|number|no)|matri(?:cula|kel|cn)|(?:your|university|candidate)(?:id|number)"
    ),
    "email": re.compile(r"(?:your|student|university)\w{0,12}email|emailaddress"),
    "name": re.compile(r"your(?:full)?name|fullname|^name\d$"),
}


@lru_cache(maxsize=4096)
def field_of(title: str) -> str | None:
    key = header_key(title)
    return _BY_KEY.get(key) or next((field for field, asked in _ASKED.items() if asked.search(key)), None)


def claim_from(fields: Iterable[tuple[str, str]]) -> Claim:
    """From pairs of a field and its text, which may be empty."""
    given: dict[str, list[str]] = {}
    for field, text in fields:
        if text and text.casefold() != "anonymous":
            given.setdefault(field, []).append(text)
    first = {field: texts[0] for field, texts in given.items()}
    name = first.get("name", "")
    if "first name" in first or "last name" in first:
        halves = (first.get("first name", name), first.get("last name", name))
        name = max(halves, key=len) if halves[0] in halves[1] or halves[1] in halves[0] else " ".join(halves)
    # A bare 'ID' beside a real student id is a platform's own number, or counts the responses.
    ids = (*given.get("student id", ()), *given.get("student", ())) or tuple(given.get("id", ()))
    return Claim(ids, first.get("email") or first.get("username", ""), name)
