"""Finding what no lecturer would hand out in the text of one variant."""

import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from numexam.generator.exercise import Exercise
from numexam.templates.document import Display, Math, Picture, Result, Text
from numexam.templates.output import to_html
from numexam.templates.papers import Paper, Task, key_document
from numexam.templates.sections import mistake_section, sources, template_of

_IN_MATHS = {
    "two signs in a row": re.compile(r"[-+]\s*[-+]|\\cdot\s*[-+]"),
    "a factor 1": re.compile(r"(?:^|[-+=(\s])1\s*[a-zA-Z]\b"),
    "a power 1": re.compile(r"[a-z]\^(\{1\}|1(?!\d))"),
}
_ANYWHERE = {
    "floating-point noise": re.compile(r"[1-9]0{14}[1-9]\b|\d9{14}[0-8]\b"),
    "a Python value": re.compile(r"\b(None|True|False)\b|(Num|Fraction|Formula)\(|object at"),
}


def faults(exercise: Exercise) -> Iterator[str]:
    wanted = ["title", "statement"]
    wanted += [
        f"{role} {question.id}" for question in exercise.questions for role in ("ask", "label", "solution")
    ]
    kind = type(exercise.problem)
    wanted += [f"mistake {each.id}" for each in exercise.mistakes if not mistake_section(kind, each.id)]
    present = sources(template_of(kind))
    yield from (f"the template has no section '{name}'" for name in wanted if name not in present)

    key = key_document(Paper(title="Key", tasks=[Task.of(1, exercise)]))
    to_html(key)  # raises for maths that cannot be set
    for text, is_maths in _texts(key.blocks):
        for blemish, pattern in (_ANYWHERE | _IN_MATHS if is_maths else _ANYWHERE).items():
            if found := pattern.search(text):
                yield f"the key shows {blemish}: {text[max(found.start() - 30, 0) : found.end() + 30]}"


def _texts(content: object) -> Iterator[tuple[str, bool]]:
    if isinstance(content, Math | Display | Result):
        yield re.sub(r"\\(mathtt|text)\{[^}]*\}", "w", content.latex), True
    elif isinstance(content, Text):
        yield content.text, False
    elif isinstance(content, Picture):
        yield from _texts(content.caption)
    elif isinstance(content, tuple):
        for item in content:
            yield from _texts(item)
    elif is_dataclass(content):
        yield from _texts(tuple(getattr(content, field.name) for field in fields(content)))
