"""A tableau as a given: a name, a table, or JSON text."""

import json
from collections.abc import Callable, Mapping
from typing import Annotated, TypeAlias, TypeVar

from pydantic import PlainValidator

from numexam.errors import InputError, did_you_mean
from numexam.generator.givens import MOST_ROWS, list_of, number
from numexam.solvers.tableaux import Tableau, explicit_tableau, named_tableau

_TABLEAU_KEYS = ("A", "b", "c", "b_hat")

T = TypeVar("T")


def tableau_fields(value: object) -> Mapping[str, object]:
    """A tableau written as a table or as JSON text, with its keys checked."""
    try:
        fields = json.loads(value) if isinstance(value, str) else value
    except (ValueError, RecursionError) as error:
        raise InputError(
            'write a tableau as JSON, such as {"A": [[0, 0], [1, 0]], "b": ["1/2", "1/2"]}'
        ) from error
    if not isinstance(fields, Mapping):
        raise InputError("it must be a name, or a table with A and b")
    if unknown := [key for key in fields if key not in _TABLEAU_KEYS]:
        raise InputError(f"a tableau has no '{unknown[0]}'.{did_you_mean(str(unknown[0]), _TABLEAU_KEYS)}")
    if missing := [key for key in ("A", "b") if fields.get(key) is None]:
        raise InputError(f"the tableau has no {missing[0]}")
    return {key: entry for key, entry in fields.items() if entry is not None}


def is_name(value: object) -> bool:
    return isinstance(value, str) and not value.lstrip().startswith("{")


def tableau_entries(
    value: object, read: Callable[[object], T]
) -> tuple[tuple[tuple[T, ...], ...], dict[str, tuple[T, ...]]]:
    """The rows of A, and the vectors by name, with each entry through `read`."""
    vectors = {}
    for key, listed in tableau_fields(value).items():
        try:
            if key == "A":
                A = list_of(listed, lambda row: list_of(row, read, 0, MOST_ROWS), most=MOST_ROWS, noun="row")
            else:
                vectors[key] = list_of(listed, read, most=MOST_ROWS)
        except InputError as error:
            raise InputError(f"{key}: {error}") from error
    return A, vectors


def read_tableau(value: object) -> Tableau:
    if is_name(value):
        return named_tableau(str(value).strip().lower())
    A, vectors = tableau_entries(value, number)
    return explicit_tableau(A, vectors["b"], vectors.get("c"), vectors.get("b_hat"))


TableauGiven: TypeAlias = Annotated[Tableau, PlainValidator(read_tableau)]
