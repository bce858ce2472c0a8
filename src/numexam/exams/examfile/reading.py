"""From an exam file to an exam that is known to build."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from itertools import count
from pathlib import Path

from pydantic import ValidationError

from numexam.errors import InputError, did_you_mean
from numexam.exams.exam import MANUAL, Cover, Exam, Marking, Slot, exercise_number, languages, question_label
from numexam.exams.examfile.faults import explain
from numexam.exams.examfile.givens import plain_data
from numexam.exams.examfile.schema import ExamTable, ExerciseTable, ScaleTable
from numexam.exams.examfile.source import Key, Source
from numexam.exams.own_kinds import blaming
from numexam.exams.scale import Bands, Linear
from numexam.generator.drawing import draw, only_settings, pose
from numexam.generator.registry import TOPICS, find_kind, kind_ids, load_kind
from numexam.templates.markup import instructor_blocks


@dataclass(frozen=True)
class ExamFile:
    exam: Exam
    seed: str = field(repr=False)
    kind_files: Mapping[str, Path]  # where each `Slot.kind_file` is copied from
    warnings: Sequence[str]


def read_exam_file(path: Path | str) -> ExamFile:
    """Raises InputError with the line, the key and the cause."""
    source = Source.read(Path(path))
    parsed = source.parse()
    source.refuse_eaten_backslashes(parsed)
    try:
        table = ExamTable.model_validate(parsed)
    except ValidationError as error:
        raise explain(error, source) from None
    return _Reader(source, table).read()


class _Reader:
    def __init__(self, source: Source, table: ExamTable) -> None:
        self.source, self.table = source, table
        self.kind_files: dict[str, Path] = {}
        self.warnings = list(source.notices)
        self.labels: list[str] = []
        self.minutes = 0
        self.ids: set[str] = set()

    def read(self) -> ExamFile:
        table = self.table
        cover = self._cover()
        for index, exercise in enumerate(table.exercise):
            if exercise.id in self.ids:
                cause = f"an earlier exercise has the id '{exercise.id}' too. Give each its own."
                raise self.source.error(("exercise", index, "id"), cause)
            self.ids.update([exercise.id] if exercise.id else [])
        slots = tuple(self._slot(index, exercise) for index, exercise in enumerate(table.exercise))
        if table.duration and self.minutes > table.duration:
            self.warnings.append(
                f"The exercises take about {self.minutes} minutes, but the duration is {table.duration}."
            )
        exam = Exam(cover=cover, slots=slots, drop=tuple(table.drop), scale=self._scale(table.scale))
        self._check_drop(exam)
        return ExamFile(exam, table.seed, self.kind_files, self.warnings)

    def _cover(self) -> Cover:
        if self.table.language not in languages():
            advice = did_you_mean(self.table.language, languages())
            raise self.source.error(("language",), f"there are no texts in '{self.table.language}'.{advice}")
        with self._at("instructions"):
            instructor_blocks(self.table.instructions)
        values = {key.name: getattr(self.table, key.name) for key in fields(Cover)}
        return replace(Cover(**values), decimal=self.table.decimal or ".")

    @contextmanager
    def _at(self, *key: str | int) -> Iterator[None]:
        """Adds the place to an error that does not know it."""
        try:
            with blaming(self.kind_files.values()):
                yield
        except InputError as error:
            raise self.source.error(key, str(error)) from None

    def _slot(self, index: int, exercise: ExerciseTable) -> Slot:
        here: Key = ("exercise", index)
        if (exercise.kind is None) == (exercise.topic is None):
            cause = 'set either kind or topic, as in kind = "newton". `numexam list` shows them all.'
            raise self.source.error(here, cause)
        names = {key.name for key in fields(Marking)}
        settings = {
            name: value
            for table in (self.table, exercise)
            for name in names
            if (value := getattr(table, name)) is not None
        }
        parts = exercise.points if isinstance(exercise.points, list) else []
        total = sum(parts, Fraction(0)) if isinstance(exercise.points, list) else exercise.points
        if total == 0:
            cause = f'an exercise needs points. To leave it out of the total, set drop = ["{index + 1}"].'
            raise self.source.error((*here, "points"), cause)
        slot = Slot(
            id=exercise.id or self._default_id(Path(exercise.kind or exercise.topic or "").stem),
            kind=exercise.kind or "",
            level=exercise.level or self.table.level or "medium",
            given={name: plain_data(value) for name, value in (exercise.given or {}).items()},
            title=exercise.title,
            text=exercise.text,
            solution=exercise.solution,
            minutes=exercise.minutes,
            points=total or Fraction(0),
            points_are_set=total is not None,
            part_points=tuple(parts),
            marking=Marking(**settings),
        )
        self.labels.append(str(index + 1))
        if slot.is_manual:
            return self._manual(index, slot)
        for name in ("text", "solution"):
            if getattr(exercise, name):
                raise self.source.error((*here, name), f'only kind = "{MANUAL}" takes a {name} of your own.')
        if exercise.topic is not None:
            slot = replace(slot, topic=exercise.topic, kind=self._kind_of_topic(here, slot, exercise.topic))
        return self._tried(index, slot)

    def _default_id(self, name: str) -> str:
        free = next(f"{name}-{number}" for number in count(1) if f"{name}-{number}" not in self.ids)
        self.ids.add(free)
        return free

    def _manual(self, index: int, slot: Slot) -> Slot:
        here: Key = ("exercise", index)
        if not slot.text.strip():
            raise self.source.error(here, "a manual exercise needs its question. Add text = '...'.")
        if not slot.points_are_set or len(slot.part_points) > 1:
            raise self.source.error(
                (*here, "points"), "a manual exercise needs one number, as in points = 3."
            )
        if slot.given:
            raise self.source.error(
                (*here, "given"), "a manual exercise has no givens. Put them in its text."
            )
        for name, markup in (("text", slot.text), ("solution", slot.solution)):
            with self._at(*here, name):
                instructor_blocks(markup)
        self.labels.append(question_label(index + 1, 0))
        self.minutes += slot.minutes or 0
        return replace(slot, drawn=False)

    def _kind_of_topic(self, here: Key, slot: Slot, topic: str) -> str:
        """The n-th exercise on a topic takes the n-th kind in an order that the seed fixes."""
        if topic not in TOPICS or not kind_ids(topic):
            advice = (
                f' Did you mean kind = "{topic}"?' if topic in kind_ids() else did_you_mean(topic, TOPICS)
            )
            raise self.source.error((*here, "topic"), f"there is no topic '{topic}'.{advice}")
        if slot.given:
            raise self.source.error((*here, "given"), "givens belong to one kind. Set kind instead of topic.")
        occurrence = slot.id.removeprefix(f"{topic}-")
        group, place = (topic, int(occurrence) - 1) if occurrence.isdecimal() else (slot.id, 0)
        order = sorted(
            kind_ids(topic),
            key=lambda kind: hashlib.sha256(json.dumps([self.table.seed, group, kind]).encode()).digest(),
        )
        return order[place % len(order)]

    def _tried(self, index: int, slot: Slot) -> Slot:
        """Sets the exercise once, which checks the givens and tells its parts, points and minutes."""
        here: Key = ("exercise", index)
        with self._at(*here, "kind"):
            if slot.kind.endswith(".py"):
                path = (self.source.path.parent / slot.kind).resolve()
                kind = load_kind(path)
                slot = replace(slot, kind=kind.id, kind_file=f"private/kinds/{index + 1}/{path.name}")
                self.kind_files[slot.kind_file] = path
            elif slot.kind in TOPICS and slot.kind not in kind_ids():
                raise InputError(f'this is a topic. Write topic = "{slot.kind}".')
            else:
                kind = find_kind(slot.kind)
                slot = replace(slot, kind=kind.id)
        with self._at(*here, *(["given"] if slot.given else [])):
            drawn = not slot.given or only_settings(kind, slot.given)
            if drawn:
                specimen = draw(kind, "specimen", slot.level, slot.given, slot.marking.rules)
            else:
                specimen = pose(kind, slot.given, slot.marking.rules)
                place = self.source.place((*here, "given"))
                self.warnings += [f"{place}: {warning}." for warning in specimen.warnings]
            questions, minutes = specimen.questions, specimen.minutes
        if slot.part_points and len(slot.part_points) != len(questions):
            parts = ", ".join(question.id for question in questions)
            cause = (
                f"the exercise has {len(questions)} parts ({parts}). Give a number for each, or one total."
            )
            raise self.source.error((*here, "points"), cause)
        self.labels += [question_label(index + 1, part) for part in range(len(questions))]
        self.minutes += slot.minutes or minutes
        own = sum((question.points for question in questions), Fraction(0))
        return replace(slot, drawn=drawn, points=slot.points or own)

    def _check_drop(self, exam: Exam) -> None:
        """A drawn exercise may have more parts than its specimen, so the build checks those letters."""
        drawn = [str(number) for number, slot in enumerate(exam.slots, start=1) if slot.drawn]
        for label in exam.drop:
            if label not in self.labels and exercise_number(label) not in drawn:
                cause = f"there is no question '{label}'. The exam has {', '.join(self.labels)}."
                raise self.source.error(("drop",), cause)
        if all(exam.is_dropped(label) for label in self.labels if not label.isdecimal()):
            raise self.source.error(("drop",), "nothing would be left to grade. Keep at least one question.")

    def _scale(self, table: ScaleTable | None) -> Bands | Linear | None:
        if table is None:
            return None
        if table.linear and not table.bands:
            if table.linear[0] == table.linear[1]:
                raise self.source.error(("scale", "linear"), "give two different grades, as in [1, 6].")
            return Linear(*table.linear, table.step, table.best_at)
        if not table.bands or table.model_fields_set != {"bands"}:
            raise self.source.error(("scale",), "set either bands, or linear with its step and best_at.")
        if 0 not in table.bands.values():
            raise self.source.error(("scale", "bands"), "the lowest grade is missing. Add one such as F = 0.")
        if len(set(table.bands.values())) < len(table.bands):
            raise self.source.error(("scale", "bands"), "two grades start at the same percentage.")
        if 0 < max(table.bands.values()) <= 1:
            raise self.source.error(("scale", "bands"), "write percentages as plain numbers: 85, not 0.85.")
        return Bands(table.bands)
