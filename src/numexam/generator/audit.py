"""Drawing many variants of a kind, and putting each through everything that a class would."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from time import process_time

from numexam.generator.drawing import draw, pose
from numexam.generator.exercise import Exercise
from numexam.generator.kind import Kind
from numexam.generator.rng import Level
from numexam.grader.mistakes import Mistake
from numexam.grader.values import numbers_in, tree_of, with_numbers
from numexam.grader.verdicts import Status
from numexam.maths.history import by_hand, steps
from numexam.maths.numerals import decimal_tree
from numexam.maths.printing import plain

CLASS_SIZE = 100
LEAST_VARIANTS = 95  # in a class of that size, at the medium level
_NO_NEW_LOSS = (Status.CORRECT, Status.FOLLOW_THROUGH, Status.BLANK)


@dataclass
class Audit:
    kind: str
    level: Level
    seeds: int
    faults: list[str] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)  # the givens, as JSON
    work: list[int] = field(default_factory=list)  # arithmetic steps in each key
    seconds: list[float] = field(default_factory=list)  # processor time of each draw
    digits: Counter[int] = field(default_factory=Counter)
    rejections: Counter[str] = field(default_factory=Counter)

    @property
    def variety(self) -> int:
        """The different variants among the first hundred."""
        return len(set(self.variants[:CLASS_SIZE]))

    @property
    def rejection_rate(self) -> float:
        return self.rejections.total() / (self.rejections.total() + len(self.variants) or 1)


def hand_calculation(exercise: Exercise) -> dict[str, str]:
    """The answers of a student who rounds each step and each result just as the statement allows."""
    answers = {}
    for question in exercise.questions:
        if question.exact or question.form or not numbers_in(question.value):
            answers[question.id] = question.text
            continue
        value = with_numbers(question.value, by_hand(numbers_in(question.value), exercise.carry))
        answers[question.id] = plain(tree_of(value, lambda number: decimal_tree(number, exercise.digits)))
    return answers


def faults(exercise: Exercise) -> Iterator[str]:
    """Each way in which a variant's marking is not what an examiner would do."""
    again = pose(type(exercise.problem), json.loads(json.dumps(exercise.given)))
    if (again.given, again.answers, again.digits) != (exercise.given, exercise.answers, exercise.digits):
        yield "its stored givens make another exercise"
    for student, answers in [
        ("the key", exercise.answers),
        ("a hand calculation", hand_calculation(exercise)),
    ]:
        for name, judgement in exercise.judge(answers).items():
            if judgement.status is not Status.CORRECT:
                yield f"{student} is {judgement.status} in '{name}': {answers[name]}"
    if len(exercise.mistakes) < 2:
        yield "fewer than two named mistakes apply"
    for mistake in exercise.mistakes:
        yield from _mismarked(exercise, mistake)


def _mismarked(exercise: Exercise, mistake: Mistake) -> Iterator[str]:
    judgements = exercise.judge(mistake.answers)
    for question in exercise.questions:
        judgement = judgements[question.id]
        verdict = f"the mistake '{mistake.id}' is {judgement.status} ({judgement.mistake}) in '{question.id}'"
        if question.id == mistake.part:
            if judgement.mistake != mistake.id or judgement.points == judgement.max_points:
                yield verdict
        elif not (mistake.skips or question.part.words or judgement.status in _NO_NEW_LOSS):
            yield f"{verdict}, so it costs twice"


def audit(
    kind: type[Kind],
    level: Level,
    seeds: int,
    proofread: Callable[[Exercise], Iterable[str]],
    proofread_seeds: int,
) -> Audit:
    """`proofread` finds the faults in a variant's texts, which belong to a higher layer."""
    result = Audit(kind.id, level, seeds)
    for seed in range(seeds):
        try:
            started = process_time()
            exercise = draw(kind, str(seed), level, rejections=result.rejections)
            if seed:  # the first draw pays for the imports
                result.seconds.append(process_time() - started)
            found = [*faults(exercise), *(proofread(exercise) if seed < proofread_seeds else ())]
        except Exception as error:  # a crash is one more finding
            found = [f"{type(error).__name__}: {error}"]
        else:
            result.variants.append(json.dumps(exercise.given, sort_keys=True))
            result.digits[exercise.digits] += 1
            history = steps(numbers_in(tuple(exercise.key.values())))
            result.work.append(sum(bool(number.operands) for number in history))
        result.faults += [f"seed {seed}: {fault}" for fault in found]
    if level is Level.MEDIUM and seeds >= CLASS_SIZE and result.variety < LEAST_VARIANTS:
        result.faults.append(f"a class of {CLASS_SIZE} gets only {result.variety} different variants")
    return result
