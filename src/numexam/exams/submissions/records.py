"""Answers in JSON. Numbers keep the digits that they were written with."""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from numexam.errors import InputError
from numexam.exams.submissions.fields import WHO, claim_from, field_of
from numexam.exams.submissions.labels import find_label, split_label
from numexam.exams.submissions.model import Answer, Claim, Contents, Entry
from numexam.exams.submissions.stamps import read_stamps
from numexam.exams.tables import header_key

_JSON = re.compile(r"\s*(?:\{|\[\s*[{\]])")
_COMMENT_LINE = re.compile(r"^[ \t]*(?://|#).*", re.MULTILINE)
_SPACE = re.compile(r"[\s,]*")
_WRAPPERS = ("submissions", "students", "responses", "records", "data", "rows")
_ABOUT_THE_FILE = ("format", "version", "title", "language", "schema")


@dataclass(frozen=True, slots=True)
class _Object:
    """A JSON object that keeps repeated keys, which a dict would drop without a word."""

    pairs: list[tuple[str, object]]


def is_json(text: str) -> bool:
    return _JSON.match(_COMMENT_LINE.sub("", text[:5000])) is not None


def read_records(text: str, place: str, labels: Collection[str]) -> Contents:
    text = _COMMENT_LINE.sub("", text)
    try:
        records = [record for document in _documents(text, place) for record in _records(document, labels)]
        return Contents(
            [
                _entry(record, owner, exam, f"{place}, record {number}" if len(records) > 1 else place)
                for number, (record, owner, exam) in enumerate(records, 1)
            ]
        )
    except RecursionError:
        raise InputError(f"{place}: the JSON is nested too deeply to be answers.") from None


def _documents(text: str, place: str) -> Iterator[object]:
    """One JSON value, or one on each line."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_Object, parse_float=str, parse_int=str, parse_constant=str, strict=False
    )
    position = 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"{place}, line {error.lineno}: this is not valid JSON "
                f"({error.msg.removesuffix(' at').lower()} at column {error.colno})."
            ) from None
        yield document


def _records(value: object, labels: Collection[str], exam: str = "") -> Iterator[tuple[_Object, str, str]]:
    """Each student's object, with the key that it stood under and the exam named around it."""
    if isinstance(value, list):
        for item in value:
            yield from _records(item, labels, exam)
    if not isinstance(value, _Object):
        return
    exam = next((_text(item) for key, item in value.pairs if field_of(key) == "exam"), exam)
    nested = [(key, item) for key, item in value.pairs if isinstance(item, list | _Object)]
    says_who = any(field_of(key) in WHO and isinstance(item, str) for key, item in value.pairs)
    wrapped = [item for key, item in nested if header_key(key) in (*_WRAPPERS, "answers")]
    if says_who:
        yield value, "", exam
    elif wrapped and not any(
        field_of(key) == "student" and header_key(key) == "student" for key, _ in nested
    ):
        yield from _records(wrapped, labels, exam)
    elif nested and all(_holds_answers(item, labels) for _, item in nested):
        yield from ((item, key, exam) for key, item in nested if isinstance(item, _Object))
    else:
        yield value, "", exam


def _holds_answers(value: object, labels: Collection[str]) -> bool:
    return isinstance(value, _Object) and (
        not value.pairs or any(find_label(key, labels) or field_of(key) == "answer" for key, _ in value.pairs)
    )


def _entry(record: _Object, owner: str, exam: str, place: str) -> Entry:
    who: list[tuple[str, str]] = []
    answers: list[tuple[str, str]] = []
    fields: dict[str, str] = {}
    is_single = any(field_of(key) == "question" for key, _ in record.pairs)
    for key, value in record.pairs:
        field = None if split_label(key) else field_of(key)
        if field in WHO and isinstance(value, _Object):
            who += [(field_of(inner) or "", _text(item)) for inner, item in value.pairs]
        elif field in WHO:
            who.append((str(field), _text(value)))
        elif not is_single and (field == "answer" or header_key(key) == "responses"):
            answers += _answers(value, "")
        elif field:
            fields[field] = _text(value)
        elif not is_single and header_key(key) not in _ABOUT_THE_FILE:
            answers += _answers(value, key)
    if is_single:
        answers.append((fields.get("question", "") + fields.get("part", ""), fields.get("answer", "")))
    return Entry(
        place,
        claim_from(who) or Claim((owner,) if owner else ()),
        [(title, Answer(text, place)) for title, text in answers],
        fields.get("exam") or exam,
        read_stamps([fields["time"]])[0] if "time" in fields else None,
        is_whole=not is_single,
    )


def _answers(value: object, title: str) -> Iterator[tuple[str, str]]:
    """From {"1a": …}, {"1": {"a": …}} or [{"question": "1a", "answer": …}]."""
    if isinstance(value, _Object):
        fields = {field_of(key): item for key, item in value.pairs}
        if "answer" in fields:
            yield _text(fields.get("question", fields.get("id", title))), _text(fields["answer"])
        else:
            for key, item in value.pairs:
                yield from _answers(item, key if split_label(key) else title + key)
    elif isinstance(value, list) and not title:
        for item in value:
            yield from _answers(item, "")
    else:
        yield title or "answers", _text(value)


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]" if value else ""
    if isinstance(value, _Object):
        return "{" + ", ".join(f"{_text(key)}: {_text(item)}" for key, item in value.pairs) + "}"
    if isinstance(value, str):
        return value.encode("utf-8", "replace").decode().strip()  # JSON can spell half a surrogate pair
    return "" if value is None else json.dumps(value)
