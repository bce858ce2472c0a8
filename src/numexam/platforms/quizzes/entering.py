"""Which numbers a student enters for the entries of a part."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from numexam.grader.questions import Question
from numexam.grader.values import Entry, Value, entries
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Digits, Word
from numexam.platforms.quizzes import facets
from numexam.platforms.quizzes.facets import Facet
from numexam.platforms.quizzes.places import room
from numexam.platforms.quizzes.wording import Wording

_POWERS_A_STEP = 3


@dataclass(frozen=True, slots=True)
class Entering:
    facets_of: Callable[[Entry], Sequence[Facet]]
    hints: Sequence[str] = ()  # markup
    is_probed: bool = False  # values stand in for a formula

    def is_real(self, value: Value) -> bool:
        numbers = (facet.read(cell) for cell in entries(value) for facet in self.facets_of(cell))
        return all(number is None or number.is_real for number in numbers)

    def in_two_parts(self, say: Wording) -> "Entering":
        def halves(cell: Entry) -> list[Facet]:
            return [half for facet in self.facets_of(cell) for half in facets.split(facet, say)]

        return replace(self, facets_of=halves)


def entering(
    question: Question, key: Value, mistakes: Sequence[Value], say: Wording, alone: bool
) -> Entering:
    """If only one number is asked (`alone`), a polynomial's value tells more than one of its coefficients."""
    cells = entries(key)
    if isinstance(first := cells[0], Digits):
        return Entering(lambda _: [facets.ITSELF], [say("machine-word" if first.machine_word else "digits")])
    if all(isinstance(cell, Num | Word) for cell in cells):
        return Entering(lambda _: [facets.ITSELF])
    polynomials = [cell for cell in cells if isinstance(cell, Polynomial)]
    if len(polynomials) == len(cells) and not (alone or question.part.up_to_constant):
        return _coefficients(polynomials, say, may_be_a_word=bool(question.part.words))
    count = 2 if question.part.up_to_constant or not (isinstance(key, tuple) or alone) else 1
    points = facets.telling_points(question, key, mistakes, count)
    if question.part.up_to_constant:
        probes = [facets.difference(points[0], points[1], say)]
        hint = say("probed-difference", start=facets.shown(points[0]), end=facets.shown(points[1]))
    else:
        probes = [facets.value_at(point, say) for point in points]
        hint = say("probed-twice") if count > 1 else say("probed", points=facets.shown(points[0]))
    hints = [*[hint] * (not alone), say("probed-digits", digits=question.digits)]
    return Entering(lambda _: probes, hints, is_probed=True)


def _coefficients(keys: Sequence[Polynomial], say: Wording, may_be_a_word: bool) -> Entering:
    """With spare powers. Where the key may be a word, it gets as many as a likely polynomial would."""
    longest = max(_POWERS_A_STEP * may_be_a_word, *(len(key.coefficients) for key in keys))
    bases = {facets.base_of(key) for key in keys}

    def facets_of(cell: Entry) -> list[Facet]:
        like = cell if isinstance(cell, Polynomial) else keys[0]
        return facets.coefficients(like, room(longest, _POWERS_A_STEP), say)

    return Entering(
        facets_of, [say("coefficients", base=min(bases)) if len(bases) == 1 else say("coefficients-each")]
    )
