"""One variant: a problem with its key, its tolerances and its named mistakes."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from numexam.errors import InputError, did_you_mean
from numexam.generator import fairness
from numexam.generator.kind import Kind
from numexam.grader import rounding
from numexam.grader.marking import Marking
from numexam.grader.mistakes import Mistake, applicable
from numexam.grader.parts import parts_of
from numexam.grader.questions import Question
from numexam.grader.rules import Rules
from numexam.grader.values import Value, entries, numbers_in, numeric_tree, tree_of
from numexam.grader.verdicts import Judgement
from numexam.maths.number import as_num
from numexam.maths.tree import symbols


class Precision:
    """A problem's questions under one tolerance, with the digits to give and to carry for it."""

    def __init__(self, exercise: "Exercise", rules: Rules) -> None:
        problem, key = exercise.problem, exercise.key
        numbers = {
            name: rounding.sensitivities(key[name], rules, drifts) for name, drifts in exercise.drifts.items()
        }
        every_number = [number for listed in numbers.values() for number in listed]
        self.digits = rounding.digits_to_give(every_number, rules)
        self.carry = rounding.digits_to_carry(every_number, rules, self.digits)

        variables = frozenset(problem.variable_names(problem.given)).union(
            *(symbols(tree_of(value, numeric_tree)) for value in key.values())
        )
        domain = {
            name: (as_num(low).fraction, as_num(high).fraction)
            for name, (low, high) in problem.answer_domain.items()
        }
        self.questions: dict[str, Question] = {}
        for name, value in key.items():
            widen = rounding.widening(numbers.get(name, []), len(entries(value)), self.carry)
            residue = 0 if any(numbers_in(value)) else max(exercise.drifts.get(name, []), default=0)
            slack = Fraction(str(residue)) / 10**self.carry or None
            part = parts_of(type(problem))[name]
            self.questions[name] = Question(
                part, problem, value, rules, self.digits, variables, domain, widen, slack, self.carry
            )

    @cached_property
    def applicable(self) -> list[Mistake]:
        return applicable(self.questions)

    @cached_property
    def confusions(self) -> list[fairness.Confusion]:
        return list(fairness.confusions(self.questions, self.applicable))


class Exercise:
    def __init__(self, problem: Kind, rules: Rules) -> None:
        self.problem = problem
        self.rules = rules
        values = {name: part.key(problem) for name, part in parts_of(type(problem)).items()}
        self.key: dict[str, Value] = {name: value for name, value in values.items() if value is not None}

    @property
    def given(self) -> dict[str, Any]:
        return deepcopy(self.problem.given)

    @property
    def minutes(self) -> int:
        return self.problem.minutes

    @cached_property
    def drifts(self) -> dict[str, list[float]]:
        """How much rounding can move each number of each part that has a tolerance."""
        parts = parts_of(type(self.problem))
        numbers = {name: numbers_in(value) for name, value in self.key.items() if not parts[name].exact}
        every_number = [number for listed in numbers.values() for number in listed]
        bounds = iter(rounding.drift(every_number, min(rounding.LEAST_DIGITS, self.rules.digits or 99)))
        return {name: list(islice(bounds, len(listed))) for name, listed in numbers.items()}

    @cached_property
    def _precision(self) -> Precision:
        """The exam's tolerance if it sets one, else the problem's digits."""
        if (self.rules.digits, self.rules.rtol, self.rules.atol) != (None, None, None):
            return Precision(self, self.rules)
        return Precision(self, replace(self.rules, digits=self.problem.answer_digits))

    @property
    def digits(self) -> int:
        """The significant digits to give."""
        return self._precision.digits

    @property
    def carry(self) -> int:
        """The significant digits to keep on the way."""
        return self._precision.carry

    @property
    def questions(self) -> tuple[Question, ...]:
        return tuple(self._precision.questions.values())

    @property
    def needs_digits(self) -> bool:
        return any(not question.exact and question.entry_type != "word" for question in self.questions)

    @property
    def answers(self) -> dict[str, str]:
        return {question.id: question.text for question in self.questions}

    @cached_property
    def mistakes(self) -> tuple[Mistake, ...]:
        """Those that can be told from the key and from each other."""
        hidden = {confusion.mistake for confusion in self._precision.confusions if confusion.hides_it}
        return tuple(mistake for mistake in self._precision.applicable if mistake.id not in hidden)

    @cached_property
    def warnings(self) -> list[str]:
        """Why the variant is not fair. A drawn one has none."""
        close_calls = fairness.close_calls(self.problem.decisions(), self.carry)
        warnings = [*map(str, self._precision.confusions), *close_calls]
        if self.carry > rounding.CALCULATOR_DIGITS:
            warnings.append(f"it takes {self.carry} digits on the way, which is more than a calculator shows")
        return warnings

    def judge(self, answers: Mapping[str, str]) -> dict[str, Judgement]:
        for name in answers:
            if name not in self.key:
                raise InputError(
                    f"{self.problem.id} has no part '{name}' here.{did_you_mean(str(name), self.key)}"
                )
        return Marking(self._precision.questions, lambda: self.mistakes, answers).judgements()
