"""The base class of the exercise kinds."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, ValidationError

from numexam.errors import InputError, did_you_mean
from numexam.generator.givens import as_json, names, whole_number
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import Part, public_id
from numexam.grader.rounding import LEAST_DIGITS
from numexam.maths.number import Num, Scalar

Givens: TypeAlias = Mapping[str, object]


class Kind(BaseModel):
    """A kind of exercise. Its fields are the givens, and an instance is one problem.

    A kind says how to draw givens, what each part is, which mistakes students make and how to verify the
    key. Marking, tolerances and fairness all follow from that. Its words are in the template of its name,
    which can read every given, part and property.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        defer_build=True,
        arbitrary_types_allowed=True,
        alias_generator=public_id,
        ignored_types=(Part,),
    )

    id: ClassVar[str]  # both from the file's name and folder
    topic: ClassVar[str]
    template: ClassVar[Path | None] = None  # of a kind from outside the package
    settings: ClassVar[tuple[str, ...]] = ()  # givens that only choose a method; see Rng.setting
    function_of: ClassVar[tuple[str, ...]] = (
        "x",
    )  # the variables of its formulas, beside a `variables` given
    most_digits: ClassVar[int] = LEAST_DIGITS  # a drawn variant may ask this many, to tell right from wrong

    answer_digits: Annotated[int, whole_number(LEAST_DIGITS, 15)] = LEAST_DIGITS

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        *_, folder, file = ["", *cls.__module__.replace("_", "-").split(".")]
        cls.id = vars(cls).get("id", file)
        cls.topic = vars(cls).get("topic", folder)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        """Givens for a variant, best built backwards from a tidy answer. An unfair one is drawn again."""
        raise NotImplementedError

    def check(self) -> None:
        """Raise InputError for givens that do not fit together."""

    def verify(self) -> bool:
        """Test the key by its defining property or by another route, not by the method again."""
        raise NotImplementedError

    @property
    def minutes(self) -> int:
        """How long a student needs for these givens."""
        raise NotImplementedError

    def decisions(self) -> Iterable[tuple[Num, Scalar]]:
        """Each value that the method compares with a threshold, and that threshold."""
        return ()

    @property
    def answer_domain(self) -> Mapping[str, tuple[Scalar, Scalar]]:
        """Where formulas in answers must agree with the key, for variables that are not free."""
        return {}

    @classmethod
    def variable_names(cls, given: Givens) -> tuple[str, ...]:
        """The variables that formulas may use, from givens that are not yet validated."""
        try:
            listed = names(given["variables"]) if given.get("variables") is not None else ()
        except InputError as error:
            raise InputError(f"{cls.id}: variables: {error}.") from error
        return tuple(dict.fromkeys([*cls.function_of, *listed]))

    @classmethod
    def given_names(cls) -> dict[str, bool]:
        """Each given, and whether it is required."""
        return {public_id(name): field.is_required() for name, field in cls.model_fields.items()}

    @classmethod
    def read(cls, given: Givens) -> Self:
        """The problem with these givens. Raises InputError."""
        if not isinstance(given, Mapping):
            raise InputError(
                f"{cls.id}: the givens must be a table of names and values, such as {{'steps': 3}}."
            )
        try:
            return cls.model_validate(dict(given), context={"variables": cls.variable_names(given)})
        except ValidationError as error:
            raise InputError(f"{cls.id}: {cls.explain(error)}") from None

    @classmethod
    def explain(cls, errors: ValidationError) -> str:
        """One fault in plain words. A mistyped name comes first, since it also makes a given seem missing."""
        order = {"extra_forbidden": 0, "missing": 2}
        error = min(errors.errors(), key=lambda error: order.get(error["type"], 1))
        name = str(error["loc"][0]) if error["loc"] else "givens"
        known = cls.given_names()
        if error["type"] == "extra_forbidden":
            return f"there is no given '{name}'.{did_you_mean(name, known)}"
        if error["type"] == "missing":
            return f"the given '{name}' is missing. It needs: {', '.join(filter(known.get, known))}."
        if error["type"] == "literal_error":
            choices = [
                choice.strip(" '") for choice in error["ctx"]["expected"].replace(" or ", ",").split(",")
            ]
            return f"{name}: '{error['input']}' is not a choice.{did_you_mean(str(error['input']), choices)}"
        reason = str(error.get("ctx", {}).get("error", error["msg"]))
        return f"{name}: {reason}{'' if reason.endswith(('.', '?')) else '.'}"

    def asking(self, digits: int) -> Self:
        """The same problem, with what is already worked out, to be answered to that many digits."""
        twin = self.model_copy(update={"answer_digits": digits})
        vars(twin).pop("given", None)
        return twin

    @cached_property
    def given(self) -> dict[str, Any]:
        """The givens as JSON, without the optional ones that were left out."""
        stated = [name for name in type(self).model_fields if name in self.model_fields_set]
        stated.sort(key=lambda name: name in Kind.model_fields)
        result: dict[str, Any] = as_json({public_id(name): getattr(self, name) for name in stated})
        return result
