"""A kind's template: a file of Jinja sections, each under a line such as `== ask coefficients`."""

from __future__ import annotations

import re
from collections.abc import MutableMapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numexam.errors import InputError
from numexam.messages import DEFAULT_LANGUAGE, FOLDER

if TYPE_CHECKING:
    from jinja2 import Environment, Template

    from numexam.generator.exercise import Exercise
    from numexam.generator.kind import Kind

_HEADING = re.compile(r"^== +(.+?) *$", re.MULTILINE)
_MOST_DIGITS_SHOWN = 12


@cache
def built_in_template(topic: str, kind_id: str, language: str = DEFAULT_LANGUAGE) -> Path:
    return FOLDER / language / "kinds" / topic / f"{kind_id}.jinja"


def template_of(kind: type[Kind], language: str = DEFAULT_LANGUAGE) -> Path:
    return kind.template or built_in_template(kind.topic, kind.id, language)


@cache
def sources(path: Path) -> dict[str, str]:
    """The text of each section. What stands before the first, such as macros, belongs to them all."""
    preamble, *rest = _HEADING.split(path.read_text(encoding="utf-8-sig"))
    return {"": preamble} | {name: text.strip() for name, text in zip(rest[::2], rest[1::2], strict=True)}


def plain_section(path: Path, name: str) -> str | None:
    """A section that holds no Jinja, such as the title, on one line."""
    text = sources(path).get(name)
    return None if text is None else " ".join(text.split())


@cache
def mistake_section(kind: type[Kind], mistake_id: str, language: str = DEFAULT_LANGUAGE) -> str | None:
    """The kind's own words for a mistake, else those that its topic's kinds share."""
    paths = (template_of(kind, language), built_in_template(kind.topic, "mistakes", language))
    found = (plain_section(path, f"mistake {mistake_id}") for path in paths if path.is_file())
    return next(filter(None, found), None)


@cache
def _environment(language: str) -> Environment:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    from numexam.templates.notation import HELPERS, is_value, show

    class FixedGlobals(Environment):
        def make_globals(self, own: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
            return {**self.globals, **(own or {})}  # each rendering copies them, which is slow for a ChainMap

    environment = FixedGlobals(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
        finalize=lambda value: show(value) if is_value(value) else value,
        loader=FileSystemLoader(FOLDER / language / "kinds"),
        auto_reload=False,
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
    )
    environment.globals |= {**HELPERS, "zip": zip, "enumerate": enumerate, "len": len, "abs": abs}
    environment.filters |= HELPERS
    return environment


@cache
def _compiled(path: Path, name: str, language: str) -> tuple[Template, frozenset[str]]:
    """A section, and the names that it reads."""
    from jinja2 import nodes

    environment = _environment(language)
    tree = environment.parse(sources(path)[""] + sources(path)[name])
    return environment.from_string(tree), frozenset(node.name for node in tree.find_all(nodes.Name))


@cache
def _read_from_problem(kind: type[Kind], names: frozenset[str]) -> list[str]:
    return [name for name in names if name in kind.model_fields or _is_own(kind, name)]


def section(exercise: Exercise, name: str, language: str = DEFAULT_LANGUAGE, **helpers: object) -> str:
    """A section as markup, or nothing if the template has none of that name.

    It can read the problem's givens, parts and properties by name (they win over helpers of the same name,
    which stay at hand as `use.matrix`, `use.table`), and `digits` and `carry`.
    """
    from jinja2 import TemplateError

    from numexam.templates.notation import HELPERS, showing

    problem = exercise.problem
    path = template_of(type(problem), language)
    if name not in sources(path):
        return ""
    try:
        template, wanted = _compiled(path, name, language)
        known = _read_from_problem(type(problem), wanted)
        context = {"digits": exercise.digits, "carry": exercise.carry, "use": HELPERS | helpers, **helpers}
        with showing(min(max(exercise.carry, exercise.digits + 1), _MOST_DIGITS_SHOWN)):
            return template.render(context | {word: getattr(problem, word) for word in known}).strip()
    except TemplateError as error:
        raise InputError(f"{path}, section '{name}': {error}.") from error


def _is_own(kind: type[Kind], name: str) -> bool:
    return any(
        name in vars(base)
        for base in kind.__mro__
        if not base.__module__.startswith(("pydantic", "builtins"))
    )
