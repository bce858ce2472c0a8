"""A kind's givens as the fields of a form, and back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from numexam.generator.kind import Kind
from numexam.grader.parts import public_id
from numexam.messages import catalogue
from numexam.solvers.tableaux import NAMES, named_tableau

TABLEAU, OWN_TABLEAU = "tableau", "own"
_TABLEAU_KEYS = ("A", "b", "c", "b_hat")
_TICKED = "on"
_LINE = 30  # characters that a field shows on a phone


@dataclass(frozen=True)
class Field:
    name: str
    label: str  # markup
    hint: str  # markup
    control: Literal["text", "choice", "tick"]
    required: bool
    choices: Mapping[str, str]


def fields(kind: type[Kind]) -> list[Field]:
    """What to compute with comes first, then what to ask for."""
    found = [
        field for name, info in kind.model_fields.items() for field in _fields_of(kind, public_id(name), info)
    ]
    return sorted(found, key=lambda field: (field.control == "tick", field.name in Kind.model_fields))


def as_typed(problem: Kind) -> dict[str, str]:
    """What a browser would send for this problem."""
    defaults = {
        public_id(name): info.default
        for name, info in type(problem).model_fields.items()
        if isinstance(info.default, bool | str | tuple)
    }
    given = defaults | problem.given
    if isinstance(tableau := given.get(TABLEAU), Mapping):
        given |= {TABLEAU: OWN_TABLEAU} | {f"{TABLEAU}.{key}": value for key, value in tableau.items()}
    return {name: _text(value) for name, value in given.items() if value is not False}


def as_givens(kind: type[Kind], typed: Mapping[str, str]) -> dict[str, object]:
    """An empty field leaves its given out."""
    given: dict[str, object] = {}
    for field in fields(kind):
        if field.control == "tick":
            given[field.name] = field.name in typed
        elif text := typed.get(field.name, "").replace("\r\n", "\n").strip():
            given[field.name] = text
    own = {key: given.pop(f"{TABLEAU}.{key}", None) for key in _TABLEAU_KEYS}
    if given.get(TABLEAU) == OWN_TABLEAU:
        given[TABLEAU] = own
    return given


def _fields_of(kind: type[Kind], name: str, info: FieldInfo) -> Iterator[Field]:
    def field(name: str, options: tuple[str, ...] = (), required: bool = False) -> Field:
        label, _, hint = _wording(f"{kind.id}.{name}", name).partition(" | ")
        control: Literal["text", "choice", "tick"] = "choice" if options else "text"
        choices = {option: _wording(f"{name}={option}") for option in options}
        return Field(name, label, hint, "tick" if info.annotation is bool else control, required, choices)

    if name == TABLEAU:
        needs_pair = kind.id == "adaptive-step"
        names = [name for name in NAMES if not needs_pair or named_tableau(name).b_hat]
        yield field(name, (*names, OWN_TABLEAU), required=True)
        yield from (field(f"{name}.{key}", required=key in ("A", "b")) for key in _TABLEAU_KEYS)
    else:
        options = _literals(info.annotation)
        yield field(name, options, info.is_required() or bool(options and info.default))


def _literals(annotation: object) -> tuple[str, ...]:
    for member in (annotation, *get_args(annotation)):
        if get_origin(member) is Literal:
            return get_args(member)
    return ()


def _wording(*keys: str) -> str:
    """The first key's that has one, else the bare name."""
    found = (catalogue().get(f"web-givens.{key}") for key in keys)
    return next(filter(None, found), keys[-1].rpartition("=")[2].replace("_", " "))


def _text(value: object) -> str:
    if isinstance(value, list | tuple):
        items = list(map(_text, value))
        has_long_rows = isinstance(value[0], list) and len(", ".join(items)) > _LINE
        return "[" + (",\n " if has_long_rows else ", ").join(items) + "]"
    return _TICKED if value is True else str(value)
