"""What the lower layers say to a student: an id and values, worded later from the catalogue."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Message:
    id: str
    values: Mapping[str, object] = field(default_factory=dict)
