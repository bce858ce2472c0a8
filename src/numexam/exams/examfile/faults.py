"""Pydantic's complaints about an exam file, as one plain sentence."""

from decimal import Decimal

from pydantic import ValidationError

from numexam.errors import InputError, did_you_mean
from numexam.exams.examfile.schema import ExamTable, ExerciseTable, ScaleTable, Table
from numexam.exams.examfile.source import Key, Source
from numexam.exams.notices import quoted


def explain(error: ValidationError, source: Source) -> InputError:
    # A mistyped key also leaves the right one missing, and is the better thing to point at.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    table, key = _table_and_key(fault["loc"])
    name = str(key[-1])
    if fault["type"] == "extra_forbidden":
        return source.error(key, f"there is no such key.{_advice(name, table)}")
    expected = table.model_fields[name].description
    if fault["type"] == "missing" and len(fault["loc"]) == 1:
        if name == "exercise":
            return source.error((), 'there is no exercise. Add [[exercise]] and below it kind = "newton".')
        return source.error((), f"'{name}' is missing. Set it at the top of the file, to {expected}.")
    return source.error(key, f"{_shown(fault['input'])} is not valid. It must be {expected}.")


def _table_and_key(location: Key) -> tuple[type[Table], Key]:
    match location:
        case ("exercise", int(), str(), *_):
            return ExerciseTable, location[:3]
        case ("scale", str(), *_):
            return ScaleTable, location[:2]
    return ExamTable, location[:1]


def _advice(name: str, table: type[Table]) -> str:
    if table is not ExamTable and name in ExamTable.model_fields:
        return " It is a key of the whole exam: move it above the first line in [brackets]."
    if table is ExamTable and name in ExerciseTable.model_fields:
        return " It is a key of an exercise: move it below an [[exercise]] line."
    advice = did_you_mean(name, table.model_fields)
    if table is ExerciseTable and "Did you" not in advice:
        return f" If it is data of your own problem, write given = {{ {name} = ... }}.{advice}"
    return advice or f" The keys are: {', '.join(table.model_fields)}."


def _shown(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, int | Decimal):
        return str(value).lower()[:40]
    return "the value"
