"""The givens that the kinds on functions share."""

from collections.abc import Sized
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import items, number, vector
from numexam.generator.kind import Givens, Kind
from numexam.maths.formula import Formula
from numexam.maths.number import Num


def _coordinates(value: object) -> tuple[Num, ...]:
    return (number(value),) if items(value) is None else vector(value)


Coordinates: TypeAlias = Annotated[tuple[Num, ...], PlainValidator(_coordinates)]  # one may stand bare


class InVariables(Kind):
    """A kind whose formulas may use only the names in its given `variables`, which is x by default."""

    function_of = ()

    @classmethod
    def variable_names(cls, given: Givens) -> tuple[str, ...]:
        return super().variable_names(given) or ("x",)


def one_each(variables: tuple[str, ...], **lists: Sized | None) -> None:
    for name, listed in lists.items():
        if listed is not None and len(listed) != len(variables):
            raise InputError(
                f"{name}: it needs one entry for each variable ({', '.join(variables)}), not {len(listed)}."
            )


def value_at(f: Formula, variables: tuple[str, ...], point: tuple[Num, ...]) -> Num:
    return f(**dict(zip(variables, point, strict=True)))
