"""The keys of an exam file. A description completes the sentence "It must be ..."."""

import datetime
from fractions import Fraction
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, StrictBool, StrictInt

from numexam.exams.points import Exact
from numexam.grader.rules import Form


def _between(low: Fraction | int, high: int) -> AfterValidator:
    def check(value: Fraction) -> Fraction:
        if not low <= value <= high:
            raise ValueError("out of range")
        return value

    return AfterValidator(check)


def _as_text(value: object) -> object:
    if isinstance(value, datetime.datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    return str(value) if isinstance(value, datetime.date) or type(value) is int else value


def _kind(name: str) -> str:
    return name if name.endswith(".py") else name.strip().lower()


_FOLDED = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
_LISTED = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_TEXT = "text in quotes"
_SWITCH = "true or false, without quotes"
_MINUTES = "a whole number of minutes, such as 90"

Text = Annotated[str, BeforeValidator(_as_text)]
Level = Annotated[Literal["easy", "medium", "hard"], _FOLDED]
Minutes = Annotated[StrictInt, Field(gt=0, le=100_000)]
Points = Annotated[Exact, _between(0, 10_000)]
Percent = Annotated[Exact, _between(0, 100)]
Grade = Annotated[Exact, _between(-1000, 1000)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Settings(Table):
    """What may be set for the whole exam, and again for one exercise."""

    level: Level | None = Field(None, description='"easy", "medium" or "hard"')
    digits: Annotated[StrictInt, Field(ge=1, le=15)] | None = Field(
        None, description="a number of significant digits from 1 to 15"
    )
    rtol: Annotated[Exact, _between(0, 1)] | None = Field(
        None, description='a relative tolerance from 0 to 1, such as 0.001 or "0.1%"'
    )
    atol: Annotated[Exact, _between(0, 10**12)] | None = Field(
        None, description="an absolute tolerance that is not negative, such as 0.005"
    )
    form: Annotated[Form, _FOLDED] | None = Field(
        None, description='"expanded", "exact", "decimal" or "lowest-terms"'
    )
    decimal: Literal[".", ","] | None = Field(None, description='"." or ","')
    follow_through: (
        Annotated[Exact, BeforeValidator(lambda v: int(v) if isinstance(v, bool) else v), _between(0, 1)]
        | None
    ) = Field(None, description="the share of the points from 0 to 1, such as 0.5")
    partial_credit: StrictBool | None = Field(None, description=_SWITCH)


class ExerciseTable(Settings):
    kind: Annotated[str, AfterValidator(_kind)] | None = Field(
        None, description='a kind such as "newton", or your own "file.py"'
    )
    topic: Annotated[str, _FOLDED] | None = Field(None, description='a topic such as "splines"')
    id: Annotated[Text, Field(min_length=1)] | None = Field(None, description='a name such as "warm-up"')
    given: dict[str, object] | None = Field(None, description='a table such as { f = "x^2 - 2", start = 1 }')
    points: Points | Annotated[list[Points], Field(min_length=1)] | None = Field(
        None, description="a number up to 10000 such as 6 or 2.5, or one for each part such as [2, 1, 1]"
    )
    minutes: Minutes | None = Field(None, description=_MINUTES)
    title: Text = Field("", description=_TEXT)
    text: Text = Field("", description=_TEXT)
    solution: Text = Field("", description=_TEXT)


class ScaleTable(Table):
    bands: Annotated[dict[str, Percent], Field(min_length=1)] | None = Field(
        None, description="each grade's lowest percentage, such as { A = 85, B = 70, C = 55, F = 0 }"
    )
    linear: tuple[Grade, Grade] | None = Field(
        None, description="the grades for no points and for all points, such as [1, 6]"
    )
    step: Annotated[Exact, _between(Fraction(1, 1000), 1000)] = Field(
        Fraction(1, 10), description="the step that grades are rounded to, such as 0.25"
    )
    best_at: Annotated[Exact, _between(1, 100)] = Field(
        Fraction(100), description="the percentage that earns the best grade, such as 90"
    )


class ExamTable(Settings):
    title: Annotated[Text, Field(min_length=1)] = Field(description='text such as "Midterm"')
    seed: Annotated[Text, Field(min_length=1)] = Field(
        description="a secret phrase in quotes; `numexam new` makes one"
    )
    course: Text = Field("", description=_TEXT)
    date: Text = Field("", description='a date such as 2030-01-15, or text such as "Spring term"')
    duration: Minutes | None = Field(None, description=_MINUTES)
    instructions: Text = Field("", description=_TEXT)
    paper: Annotated[Literal["a4", "letter"], _FOLDED] = Field("a4", description='"a4" or "letter"')
    language: str = Field("en", description='a language code such as "en"')
    formula_sheet: StrictBool = Field(False, description=_SWITCH)
    drop: Annotated[list[Annotated[Text, _FOLDED]], _LISTED] = Field(
        [], description='a list of questions or exercises, such as ["2b", "3"]'
    )
    scale: ScaleTable | None = Field(None, description="a [scale] table with bands or linear")
    exercise: Annotated[list[ExerciseTable], Field(min_length=1, max_length=200)] = Field(
        description="from 1 to 200 tables, each headed [[exercise]] in double brackets"
    )
