"""From a seed, or from an instructor's givens, to an exercise."""

from collections import Counter
from typing import Annotated, Any

from pydantic import ConfigDict, ValidationError, create_model

from numexam.errors import InputError
from numexam.generator.exercise import Exercise
from numexam.generator.givens import as_json
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Redraw, Rng
from numexam.grader.parts import public_id
from numexam.grader.rules import Rules

MOST_ATTEMPTS = 600
_ATTEMPTS_PER_SETTING = 100
DEFAULT_RULES = Rules()


class FailedVerification(InputError):
    """A key does not have its defining property."""


def pose(kind: type[Kind], given: Givens, rules: Rules = DEFAULT_RULES) -> Exercise:
    """The exercise with these givens. Raises InputError."""
    return _verified(_solved(_as_stored(kind, given), rules))


def _as_stored(kind: type[Kind], given: Givens) -> Kind:
    """2.0 and 2 must make one and the same exercise."""
    problem = kind.read(given)
    is_canonical = all(repr(value) == repr(given.get(name)) for name, value in problem.given.items())
    return problem if is_canonical else kind.read(problem.given)


def _solved(problem: Kind, rules: Rules) -> Exercise:
    try:
        problem.check()
        return Exercise(problem, rules)
    except InputError as error:
        raise InputError(f"{problem.id}: {error}") from error
    except ArithmeticError as error:
        raise InputError(f"{problem.id}: the method breaks down on these givens: {error}.") from error


def _verified(exercise: Exercise) -> Exercise:
    failure = f"{exercise.problem.id}: the key fails its own check on these givens, so it is not given out"
    try:
        if exercise.problem.verify():
            return exercise
    except ArithmeticError as error:
        raise FailedVerification(f"{failure}: {str(error).rstrip('.')}.") from error
    raise FailedVerification(f"{failure}. The problem may be too ill-conditioned.")


def only_settings(kind: type[Kind], given: Givens) -> bool:
    """Do the givens only choose a method, and leave the data to be drawn?"""
    required = {name for name, is_required in kind.given_names().items() if is_required}
    return set(given) <= set(kind.settings) and not (given and required <= set(given))


def _read_settings(kind: type[Kind], fixed: Givens) -> dict[str, Any]:
    if not fixed:
        return {}
    fields: dict[str, Any] = {
        public_id(name): (Annotated[field.annotation, *field.metadata, None], None)
        for name, field in kind.model_fields.items()
        if public_id(name) in kind.settings
    }
    config = ConfigDict(extra="forbid", arbitrary_types_allowed=True)
    try:
        settings = create_model("Settings", __config__=config, **fields).model_validate(dict(fixed))
    except ValidationError as error:
        raise InputError(f"{kind.id}: {kind.explain(error)}") from None
    return {name: as_json(getattr(settings, name)) for name in fixed}


def draw(
    kind: type[Kind],
    seed: str,
    level: Level | str = Level.MEDIUM,
    fixed: Givens | None = None,
    rules: Rules = DEFAULT_RULES,
    rejections: Counter[str] | None = None,
) -> Exercise:
    """A fair variant. `rejections` collects why the draws before it were not.

    The variant does not depend on the rules, so that a tolerance can be changed after the exam.
    """
    level, settings = Level.named(level), _read_settings(kind, fixed or {})
    rng = Rng(f"{kind.id}\n{level}\n{seed}", settings)
    rejections = Counter() if rejections is None else rejections
    for attempt in range(MOST_ATTEMPTS):
        if attempt % _ATTEMPTS_PER_SETTING == 0:
            rng.forget_settings()
        try:
            given = as_json(kind.draw(rng, level)) | settings
            exercise = _solved(_as_stored(kind, given), DEFAULT_RULES)
            while exercise.warnings and exercise.digits < kind.most_digits:
                exercise = Exercise(exercise.problem.asking(exercise.digits + 1), DEFAULT_RULES)
        except (Redraw, InputError, ArithmeticError) as reason:
            rejections[str(reason)] += 1
            continue
        if exercise.warnings:
            rejections[exercise.warnings[0]] += 1
            continue
        _verified(exercise)
        return exercise if rules == DEFAULT_RULES else Exercise(exercise.problem, rules)
    chosen = "".join(f" with {name} = {value}" for name, value in settings.items())
    raise InputError(
        f"{kind.id}: no fair {level} variant was found{chosen} in {MOST_ATTEMPTS} draws "
        f"(most often: {rejections.most_common(1)[0][0].rstrip('.')}). Try another level or setting."
    )
