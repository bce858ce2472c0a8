"""Finding a student from whatever a file calls them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from numexam.exams.students import CANVAS, Student, file_stem, id_key

_WHOLE_NUMBER = re.compile(r"([0-9]+)(?:[.,]0{1,2})?|([0-9]{1,3}(?:[,.' ][0-9]{3})+)")
_SHORTEST_MENTION = 4  # the 2 in 'exam_2' is not student 2
_Key = tuple[str, str]


def tidy(text: str) -> str:
    """On one line, with single spaces and without the invisible characters that copying brings along."""
    visible = re.sub("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]", "", text)
    return " ".join(unicodedata.normalize("NFC", visible).split())


class Directory:
    """A student is found only if nobody else fits as well."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._by_id = {student.id: student for student in students}
        self._index: dict[_Key, list[Student]] = defaultdict(list)
        for student in self._by_id.values():
            for key in set(_keys_of(student)):
                if key[1]:
                    self._index[key].append(student)

    def find(self, text: str) -> Student | None:
        """By id, e-mail, another platform's id, id with lost zeros, or name, in that order."""
        return _only(self.candidates(text))

    def candidates(self, text: str) -> Sequence[Student]:
        """Everyone who fits by the first rule that fits anyone."""
        if text in self._by_id:
            return [self._by_id[text]]
        text = tidy(text)
        folded = id_key(text)
        return self._first(
            ("id", folded),
            ("account", folded.removeprefix("mailto:")),
            ("number", _number(folded)),
            (CANVAS, folded),
            ("mailbox", folded),
        ) or self.named(text)

    def named(self, name: str) -> Sequence[Student]:
        """Everyone of this name, its words in any order; failing that, with accents ignored."""
        return self._first(
            ("name", " ".join(_words(name))),
            ("words", " ".join(sorted(_words(name)))),
            ("plain words", " ".join(sorted(_words(_unaccented(name))))),
            ("run together", "".join(_words(_unaccented(name)))),
        )

    def mentioned(self, text: str) -> Sequence[Student]:
        """Everyone whose id or e-mail address is a word of the text, as in 'midterm_0000003'."""
        words = {*re.split(r"[\s,;()<>]+", id_key(text)), *re.split(r"[\W_]+", id_key(text))}
        found = {
            student.id: student
            for word in sorted(words)
            if len(word) >= _SHORTEST_MENTION
            for student in self._first(("account" if "@" in word else "id", word))
        }
        return list(found.values())

    def with_canvas_id(self, canvas_id: str) -> Student | None:
        return _only(self._first((CANVAS, canvas_id)))

    def _first(self, *keys: _Key) -> Sequence[Student]:
        return next((self._index[key] for key in keys if key in self._index), ())


def _only(students: Sequence[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None


def _keys_of(student: Student) -> Iterator[_Key]:
    yield "id", id_key(student.id)
    yield "account", id_key(file_stem(student.id))
    yield "account", id_key(student.email)
    yield "mailbox", id_key(student.email.partition("@")[0])
    yield "number", _number(student.id)
    for platform, other in student.other_ids.items():
        yield CANVAS if platform == CANVAS else "account", id_key(other)
    plain = _words(_unaccented(student.name))
    yield "name", " ".join(_words(student.name))
    yield "words", " ".join(sorted(_words(student.name)))
    yield "plain words", " ".join(sorted(plain))
    # Canvas names files 'lastfirst', and where the last name begins is not always known.
    for start in range(min(len(plain), 6)):
        yield "run together", "".join(plain[start:] + plain[:start])


def _number(text: str) -> str:
    """The digits that are left once a spreadsheet has taken the id for a number."""
    match = _WHOLE_NUMBER.fullmatch(text)
    return (re.sub(r"\D", "", match[1] or match[2]).lstrip("0") or "0") if match else ""


def _words(name: str) -> list[str]:
    return re.findall(r"[^\s,.;_()-]+", re.sub("['’`´]", "", id_key(tidy(name))))


def _unaccented(name: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
