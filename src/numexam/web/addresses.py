"""What an address names: an exercise or a mock exam. Whatever is not valid is refused here."""

import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from numexam.generator.registry import TOPICS, kind_ids
from numexam.generator.rng import Level
from numexam.web.limits import Refusal

LEVELS = tuple(map(str, Level))
USUAL_LEVEL = str(Level.MEDIUM)
LEAST_MINUTES, USUAL_MINUTES, MOST_MINUTES = 15, 60, 240

_KINDS = frozenset(kind_ids())
_SEED = re.compile(r"[A-Za-z0-9-]{1,40}")
_LONGEST_EXAM_SEED = 32  # leaves room for the number of an exercise


def fresh_seed() -> str:
    return secrets.token_hex(4)


def known_kind(kind: str) -> str:
    if kind not in _KINDS:
        raise Refusal(404, "no-kind")
    return kind


def known_topic(topic: str) -> str:
    if topic not in TOPICS:
        raise Refusal(404, "no-topic")
    return topic


def known_level(level: str) -> str:
    if level not in LEVELS:
        raise Refusal(404, "no-level")
    return level


@dataclass(frozen=True)
class Variant:
    kind: str
    level: str
    seed: str

    def __post_init__(self) -> None:
        known_kind(self.kind)
        known_level(self.level)
        if not _SEED.fullmatch(self.seed):
            raise Refusal(404, "no-seed")

    @property
    def path(self) -> str:
        return f"practice/{self.kind}/{self.level}/{self.seed}"


@dataclass(frozen=True)
class MockExam:
    seed: str
    topics: tuple[str, ...]
    minutes: int
    level: str

    @classmethod
    def read(cls, seed: str, topics: Sequence[str], minutes: str, level: str) -> "MockExam":
        """No topic stands for all."""
        if not _SEED.fullmatch(seed) or len(seed) > _LONGEST_EXAM_SEED:
            raise Refusal(404, "no-seed")
        if not (re.fullmatch("[0-9]{1,4}", minutes) and LEAST_MINUTES <= int(minutes) <= MOST_MINUTES):
            raise Refusal(400, "minutes", {"least": LEAST_MINUTES, "most": MOST_MINUTES})
        wanted = set(map(known_topic, topics)) or set(TOPICS)
        return cls(seed, tuple(filter(wanted.__contains__, TOPICS)), int(minutes), known_level(level))

    def address(self, file: str = "") -> str:
        topics = () if self.topics == TOPICS else self.topics
        query = urlencode({"minutes": self.minutes, "level": self.level, "topic": topics}, doseq=True)
        return f"exam/{self.seed}{'/' * bool(file)}{file}?{query}"
