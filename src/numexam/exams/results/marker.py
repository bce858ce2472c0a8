"""Marking one student's answers against what was printed for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from numexam.exams.builds.record import PrintedQuestion, Problem, Variant
from numexam.exams.builds.setter import Setter
from numexam.exams.exam import Exam, Slot
from numexam.exams.results.overrides import Override
from numexam.exams.results.sheets import Handling, Marked, MarkSheet
from numexam.exams.submissions import Answer
from numexam.generator.exercise import Exercise
from numexam.grader.verdicts import Mark, Status
from numexam.messages import Message, word
from numexam.templates.feedback import mark

_NO_ANSWER = Answer("", "")


@dataclass(frozen=True, slots=True)
class Script:
    """What a student was given, what they handed in, and what a person decided about it."""

    variant: Variant
    answers: Mapping[str, Answer] | None  # None for an absentee
    overrides: Mapping[str, Override] = field(default_factory=dict)

    def text(self, label: str) -> str:
        """What the grader gets to see."""
        answer = (self.answers or {}).get(label, _NO_ANSWER)
        return self.overrides.get(label, Override()).corrected_answer or (
            "" if answer.damage else answer.text
        )


@dataclass(frozen=True)
class Marker:
    exam: Exam
    setter: Setter

    def mark_all(self, scripts: Sequence[Script]) -> list[MarkSheet]:
        return [self.mark(script) for script in scripts]

    def mark(self, script: Script) -> MarkSheet:
        marks: list[Marked] = []
        max_points = Fraction(0)
        for slot, problem in zip(self.exam.slots, script.variant.problems, strict=True):
            worth = dict(
                zip((question.label for question in problem.questions), problem.worth(slot), strict=True)
            )
            max_points += sum(points for label, points in worth.items() if not self.exam.is_dropped(label))
            if script.answers is not None:
                marks += (
                    self._settled(marked, worth[marked.label], script)
                    for marked in self._by_machine(slot, problem, script)
                )
        return MarkSheet(script.variant.student, tuple(marks), max_points)

    def _by_machine(self, slot: Slot, problem: Problem, script: Script) -> Iterator[Marked]:
        """Each question's mark out of 1."""
        if slot.is_manual:
            yield self._waiting(problem.questions[0], Handling.MANUAL, "manual", key=slot.solution)
            return
        texts = {question.part: script.text(question.label) for question in problem.questions}
        try:
            exercise = self.setter.exercise(slot, problem)
            keys = {question.part: _present_key(exercise, question) for question in problem.questions}
            marks, faults = _marks_and_faults(exercise, texts, self.exam.cover.language)
        except Exception as error:
            keys = {question.part: question.key for question in problem.questions}
            marks, faults = {}, dict.fromkeys(texts, _described(error))
        after_fault = False
        for question in problem.questions:
            key, found = keys[question.part], marks.get(question.part)
            if found is None or question.part in faults:
                after_fault = True
                yield self._waiting(question, Handling.ERROR, "error", key=key, note=faults[question.part])
            elif after_fault and found.status in (Status.WRONG, Status.PARTIAL):
                yield self._waiting(question, Handling.ERROR, "after-error", key=key)
            else:
                share = found.points / found.max_points if found.max_points else Fraction(0)
                yield Marked(
                    label=question.label,
                    answer="",
                    status=found.status,
                    points=None if found.status is Status.UNREADABLE else share,
                    max_points=Fraction(1),
                    key=key,
                    verdict=found.status,
                    read_as=found.read_as,
                    mistake=found.mistake,
                    feedback=found.feedback,
                    entries=found.entries,
                )

    def _waiting(
        self, question: PrintedQuestion, status: Handling, why: str, key: str, note: str = ""
    ) -> Marked:
        return Marked(
            label=question.label,
            answer="",
            status=status,
            points=None,
            max_points=Fraction(1),
            key=key,
            feedback=self._say(why),
            note=note,
        )

    def _settled(self, marked: Marked, worth: Fraction, script: Script) -> Marked:
        """On the exam's scale, and after what a spreadsheet, a person or the exam file did to it."""
        answer = (script.answers or {}).get(marked.label, _NO_ANSWER)
        override = script.overrides.get(marked.label, Override())
        share, status, feedback = marked.points, marked.status, marked.feedback
        if self.exam.is_dropped(marked.label):
            share, worth, status, feedback = Fraction(0), Fraction(0), Handling.DROPPED, self._say("dropped")
        elif override.share is not None:
            share, status, feedback = override.share, Handling.OVERRIDDEN, self._say("overridden")
            marked = replace(marked, entries=())
        elif override.corrected_answer:
            status = status if share is None else Handling.OVERRIDDEN
            feedback = f"{self._say('corrected', answer=override.corrected_answer)} {feedback}"
        elif answer.damage:
            share, status, feedback = None, Status.UNREADABLE, self._say("damaged", cause=answer.damage)
        points = None if share is None and worth else (share or 0) * worth
        feedback = f"{feedback} {override.comment}".strip()
        return replace(
            marked, answer=answer.text, status=status, points=points, max_points=worth, feedback=feedback
        )

    def _say(self, what: str, **values: str) -> str:
        return word(Message(f"results.{what}", values), self.exam.cover.language)


def _present_key(exercise: Exercise, printed: PrintedQuestion) -> str:
    """The printed key, unless today's differs by more than its spelling and the tolerance."""
    key = exercise.answers[printed.part]
    if key == printed.key:
        return key
    alike = exercise.judge({printed.part: printed.key})[printed.part].status is Status.CORRECT
    return printed.key if alike else key


def _marks_and_faults(
    exercise: Exercise, texts: Mapping[str, str], language: str
) -> tuple[Mapping[str, Mark], dict[str, str]]:
    """If marking fails, the answers are added one by one, so that only the one it fails on is lost to it."""
    try:
        return mark(exercise, texts, language).parts, {}
    except Exception:
        marks = mark(exercise, {}, language).parts
    sound: dict[str, str] = {}
    faults = {}
    for part, text in texts.items():
        try:
            marks = mark(exercise, sound | {part: text}, language).parts
            sound[part] = text
        except Exception as error:
            faults[part] = _described(error)
    return marks, faults


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"[:200]
