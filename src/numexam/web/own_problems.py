"""Solve my problem: typed givens, and their worked solution."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from numexam.errors import InputError
from numexam.generator.drawing import pose
from numexam.generator.registry import find_kind
from numexam.messages import Message, word
from numexam.templates.papers import Paper, Task, key_document
from numexam.web import forms
from numexam.web.addresses import Variant
from numexam.web.exercises import exercise_of
from numexam.web.pages import course, render, say
from numexam.web.views import ExerciseView, as_pdf


@dataclass(frozen=True)
class Fault:
    field: str  # empty if it lies in no single one
    text: str
    quoted: frozenset[str] = frozenset()  # the text calls these fields by their names, so the form shows them


def example(kind: str, level: str) -> dict[str, str]:
    return forms.as_typed(exercise_of(Variant(kind, level, "example")).problem)


def example_page(kind: str, level: str) -> str:
    return _page(kind, example(kind, level), level=level)


def solve(kind: str, typed: Mapping[str, str], wants_pdf: bool) -> tuple[int, str | bytes]:
    """The HTTP status, and the form again with the solution or with what is wrong; or the PDF."""
    found = find_kind(kind)
    try:
        task = Task.of(1, pose(found, forms.as_givens(found, typed)))
        if wants_pdf:
            return 200, as_pdf(key_document(Paper(title=word(Message("results.key-title")), tasks=[task])))
        return 200, _page(kind, typed, exercise=ExerciseView(task))
    except InputError as error:
        return 422, _page(kind, typed, fault=_fault(kind, str(error).removeprefix(f"{kind}: ")))


def stopped_page(kind: str, typed: Mapping[str, str], reason: str) -> str:
    return _page(kind, typed, fault=Fault("", reason))


def _fault(kind: str, text: str) -> Fault:
    names = {field.name for field in forms.fields(find_kind(kind))}
    if (missing := re.match(r"the given '(\w+)' is missing", text)) and missing[1] in names:
        return Fault(missing[1], say("solve-missing"))
    name, _, rest = re.sub(rf"^({forms.TABLEAU}): (\w+: )", r"\1.\2", text).partition(": ")
    name, text = (name, rest) if name in names else ("", text)
    starts_with_a_name = re.split(r"\W", text, maxsplit=1)[0] in names
    quoted = frozenset(names.intersection(re.findall(r"\w{2,}", text)))
    return Fault(name, text if starts_with_a_name else text[:1].upper() + text[1:], quoted)


def _page(
    kind: str,
    typed: Mapping[str, str],
    *,
    level: str = "",
    exercise: ExerciseView | None = None,
    fault: Fault | None = None,
) -> str:
    values = {"typed": typed, "level": level, "exercise": exercise, "fault": fault}
    return render(
        "solve", f"/solve/{kind}", kind=course()[kind], fields=forms.fields(find_kind(kind)), **values
    )
