"""An exam as the instructor set it, with every default filled in. It holds no seed."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from pydantic import JsonValue

from numexam.exams.points import Exact
from numexam.exams.scale import Bands, Linear
from numexam.grader.rules import Form, Rules
from numexam.messages import FOLDER

MANUAL = "manual"


@dataclass(frozen=True, slots=True)
class Marking:
    """The grader's rules as they are stored, so that `Rules` is free to change."""

    digits: int | None = None
    rtol: Exact | None = None
    atol: Exact | None = None
    form: Form | None = None
    decimal: Literal[".", ","] | None = None
    follow_through: Exact = Fraction(1)
    partial_credit: bool = True

    @property
    def rules(self) -> Rules:
        return Rules(
            digits=self.digits,
            rtol=self.rtol,
            atol=self.atol,
            form=self.form,
            decimal=self.decimal,
            follow_through=self.follow_through,
            partial_credit=self.partial_credit,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Slot:
    """One numbered exercise of the exam, which each student gets in a variant of their own."""

    id: str
    kind: str
    topic: str = ""  # if the kind was chosen from a topic
    kind_file: str = ""  # an instructor's own kind, relative to the build folder
    level: str = "medium"
    given: dict[str, JsonValue] = field(default_factory=dict)
    drawn: bool = True  # if not, `given` is the whole problem
    title: str = ""
    text: str = ""
    solution: str = ""
    minutes: int | None = None
    points: Exact
    points_are_set: bool = True  # if not, they are the kind's own
    part_points: tuple[Exact, ...] = ()  # if empty, the parts share `points` in the kind's proportions
    marking: Marking = Marking()

    @property
    def is_manual(self) -> bool:
        return self.kind == MANUAL and not self.kind_file

    @property
    def problem(self) -> tuple[object, ...]:
        """What decides the problem that a student is set."""
        return self.id, self.kind, self.level if self.drawn else "", self.given, self.text


@dataclass(frozen=True, slots=True, kw_only=True)
class Cover:
    """What a paper shows around its exercises."""

    title: str
    course: str = ""
    date: str = ""
    duration: int | None = None
    instructions: str = ""
    paper: Literal["a4", "letter"] = "a4"
    language: str = "en"
    decimal: Literal[".", ","] = "."
    formula_sheet: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Exam:
    cover: Cover
    slots: tuple[Slot, ...]
    drop: tuple[str, ...] = ()  # questions ("2b") and whole exercises ("3") that do not count
    scale: Bands | Linear | None = None

    @property
    def texts(self) -> list[str]:
        """The instructor's own words on the papers."""
        cover = self.cover
        of_slots = (text for slot in self.slots for text in (slot.title, slot.text, slot.solution))
        return [cover.title, cover.course, cover.date, cover.instructions, *of_slots]

    def is_dropped(self, label: str) -> bool:
        return label in self.drop or exercise_number(label) in self.drop


def languages() -> list[str]:
    return [path.parent.name for path in FOLDER.glob("*/messages")]


def question_label(number: int, index: int) -> str:
    """`2a`, `2b`, ..., and after `2z` comes `2aa`."""
    letters, index = "", index + 1
    while index:
        index, letter = divmod(index - 1, 26)
        letters = chr(ord("a") + letter) + letters
    return f"{number}{letters}"


def exercise_number(label: str) -> str:
    return label.rstrip("abcdefghijklmnopqrstuvwxyz")


def label_order(label: str) -> tuple[int, int, str]:
    return int(exercise_number(label)), len(label), label
