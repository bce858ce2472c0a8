"""The typed answer sheet: `student: …`, then `1a: …`."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.submissions.fields import WHO, claim_from, field_of
from numexam.exams.submissions.labels import find_label, split_label
from numexam.exams.submissions.model import Answer, Contents, Entry
from numexam.exams.submissions.stamps import read_stamps

_KEYED = re.compile(r"(?P<key>[^:：]{1,40}?)\s*[:：](?P<value>.*)")
_KEYED_LOOSELY = re.compile(r"(?P<key>[^=\t]{1,40}?)\s*[=\t](?P<value>.*)")
_LABELLED_LOOSELY = re.compile(r"(?P<key>[Qq]?[0-9]{1,3} ?\(?[a-zA-Z](?:\)|(?=\.?\s)))(?:\.\s)?(?P<value>.*)")
_BULLET = re.compile(r"^(?:[>*•-]\s+)+")
_DIVIDER = re.compile(r"[-=_*`~]{3,}|(?:question|exercise|problem) [0-9]+\.?", re.IGNORECASE)
_ENDS_AN_ANSWER = re.compile(r"(?:student|exam|name|e-?mail)\b|.*[:：]\s*\w{4}", re.IGNORECASE)
_HEAD_FIELDS = (*WHO, "exam", "time")
_INVISIBLE = "\u200b\u200e\u200f"


@dataclass(slots=True)
class _Sheet:
    line: int
    head: dict[str, str] = field(default_factory=dict)
    answers: list[tuple[str, int, list[str]]] = field(default_factory=list)


def begins_like_a_sheet(text: str) -> bool:
    first = next((line for line in _lines(text[:5000]) if line and not line.startswith("#")), "")
    match = _KEYED.match(first)
    return bool(match and field_of(match["key"]) in WHO and match["value"].strip(" ,;\t"))


def read_sheets(text: str, place: str, labels: Collection[str]) -> Contents:
    """Usually one sheet; a `student:` line after some answers begins another."""
    lines = _lines(text)
    keys = (match["key"] for line in lines if (match := _KEYED.match(line)))
    with_colon = {find_label(key, labels) for key in keys if not key.isdecimal()} - {None}
    sheets = [_Sheet(1)]
    open_answer: list[str] | None = None
    unread: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        if not line or line.startswith("#") or _DIVIDER.fullmatch(line):
            continue
        if labelled := _labelled(line, labels, with_colon):
            open_answer = [labelled[1]]
            sheets[-1].answers.append((labelled[0], number, open_answer))
        elif (head := _head_field(line)) and (open_answer is None or _ENDS_AN_ANSWER.match(line)):
            if head[0] in WHO and head[0] in sheets[-1].head and sheets[-1].answers:
                sheets.append(_Sheet(number))
            sheets[-1].head[head[0]] = head[1] or sheets[-1].head.get(head[0], "")
            open_answer = None
        elif open_answer is None:
            unread.append((number, line))
        else:
            open_answer.append(line)
    entries = [
        _entry(sheet, place, f"{place}, line {sheet.line}" if len(sheets) > 1 else place)
        for sheet in sheets
        if sheet.answers
    ]
    if not unread or not entries:
        return Contents(entries)
    more = f" and {len(unread) - 1} more lines stand" if len(unread) > 1 else " stands"
    remark = f"{quoted(unread[0][1])}{more} after no question label, and was not read."
    return Contents(entries, [Notice(NoticeKind.SKIPPED, f"{place}, line {unread[0][0]}", remark)])


def _lines(text: str) -> list[str]:
    return [line.strip().strip(_INVISIBLE) for line in re.split("[\n\x0b\x0c\x85\u2028\u2029]", text)]


def _is_label(key: str) -> bool:
    split = split_label(key)
    return split is not None and re.fullmatch(r"[.)]?|\(.*\)|\[.*\]", split[1]) is not None


def _labelled(
    line: str, labels: Collection[str], with_colon: Collection[str | None]
) -> tuple[str, str] | None:
    line = _BULLET.sub("", line)
    if (match := _KEYED.match(line)) and _is_label(match["key"]):
        # Among labels like '1a:', a line '2: 1.41' numbers an iterate, unless question 2 has no other line.
        label = find_label(match["key"], labels)
        is_numbering = match["key"].isdecimal() and with_colon and (label is None or label in with_colon)
        return None if is_numbering else (match["key"], match["value"].strip().removeprefix("="))
    # '2a = 3' may go on from the answer above, so it is a label only if the sheet has no '2a:'.
    for pattern in (_KEYED_LOOSELY, _LABELLED_LOOSELY):
        if (match := pattern.match(line)) and _is_label(match["key"]) and not match["key"].isdecimal():
            label = find_label(match["key"], labels)
            if label and label not in with_colon:
                return match["key"], match["value"]
    return None


def _head_field(line: str) -> tuple[str, str] | None:
    for pattern in (_KEYED, _KEYED_LOOSELY):
        if (match := pattern.match(line)) and (name := field_of(match["key"])) in _HEAD_FIELDS:
            return str(name), re.sub(r"\s+#.*", "", match["value"][:500]).strip().strip('"“”<>')
    return None


def _entry(sheet: _Sheet, file_place: str, place: str) -> Entry:
    answers = [
        (title, Answer("\n".join(lines).strip(), f"{file_place}, line {number}"))
        for title, number, lines in sheet.answers
    ]
    stamp = read_stamps([sheet.head["time"]])[0] if "time" in sheet.head else None
    return Entry(place, claim_from(sheet.head.items()), answers, sheet.head.get("exam", ""), stamp)
