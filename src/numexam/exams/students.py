"""A student, and the name of their files."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from numexam.errors import InputError

CANVAS = "canvas"  # Canvas's internal number
USERNAME = "username"  # the login, on any platform

_TEXT_FIELDS = ("id", "name", "email", "first_name", "last_name", "section")
_ORDINARY = re.compile(r"\w(?:[\w.@+' -]*\w)?")
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\..*)?", re.IGNORECASE)
_LONGEST_STEM = 100  # bytes


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    other_ids: Mapping[str, str] = field(default_factory=dict, hash=False)
    first_name: str = ""
    last_name: str = ""
    section: str = ""

    @property
    def number(self) -> str:
        """The university's number: the id, unless the roster had none and another id stood in."""
        username = self.other_ids.get(USERNAME, "")
        stand_ins = (self.other_ids.get(CANVAS), self.name, None if username.isdecimal() else username)
        return "" if "@" in self.id or self.id in stand_ins else self.id

    def updated(self, newer: Self) -> Self:
        """With what a later roster says. What it leaves out stays, such as the ids for a gradebook."""
        renamed = newer.name not in ("", self.name)
        known = replace(self, first_name="", last_name="") if renamed else self
        texts = {key: getattr(newer, key) or getattr(known, key) for key in _TEXT_FIELDS}
        return replace(self, **texts, other_ids={**self.other_ids, **newer.other_ids})

    def to_json(self) -> dict[str, object]:
        stored: dict[str, object] = {key: text for key in _TEXT_FIELDS if (text := getattr(self, key))}
        return {**stored, "other_ids": dict(self.other_ids)} if self.other_ids else stored

    @classmethod
    def from_json(cls, stored: object) -> Self:
        if isinstance(stored, Mapping) and isinstance(other_ids := stored.get("other_ids", {}), Mapping):
            texts = {key: stored.get(key, "") for key in _TEXT_FIELDS}
            if texts["id"] and all(isinstance(text, str) for text in (*texts.values(), *other_ids.values())):
                return cls(**texts, other_ids=dict(other_ids))
        raise InputError("A stored student is damaged: it needs an id, and every field must be text.")


def id_key(student_id: str) -> str:
    """Equal for ids that people, or a file system that ignores case, would not tell apart."""
    return unicodedata.normalize("NFKC", student_id).upper().casefold()


def file_stem(student_id: str) -> str:
    """The name of a student's files, less the suffix: the id itself if that is safe on every system.

    Any other id gives its plain characters, '~' and a hash. No ordinary id holds a '~', so ids with
    different `id_key`s never share a name.
    """
    encoded = student_id.encode("utf-8", "surrogatepass")
    if (
        len(encoded) <= _LONGEST_STEM
        and _ORDINARY.fullmatch(student_id)
        and unicodedata.is_normalized("NFC", student_id)
        and not _WINDOWS_DEVICE.fullmatch(student_id)
    ):
        return student_id
    plain = re.sub(r"[^A-Za-z0-9]+", "_", student_id).strip("_")[:40] or "student"
    return f"{plain}~{hashlib.sha256(encoded).hexdigest()[:12]}"
