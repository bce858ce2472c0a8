"""A part lowered to plain blanks. Their number and kind tell no more than the printed exam does."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from numexam.grader.questions import Question
from numexam.grader.values import Value, entries, row_lengths
from numexam.grader.words import BESIDE_EXPRESSIONS
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Digits, Word
from numexam.platforms.quizzes import facets
from numexam.platforms.quizzes.entering import Entering, entering
from numexam.platforms.quizzes.facets import Facet
from numexam.platforms.quizzes.keys import (
    FLOAT_PRECISION,
    Choice,
    Key,
    Number,
    Typed,
    digit_spellings,
    line_spellings,
    power_to_fit,
)
from numexam.platforms.quizzes.places import Place, cells_of, is_nested, names_in, padded
from numexam.platforms.quizzes.wording import Wording
from numexam.templates.document import Inlines

_FIRST_CODE = 9001
_SAFE_TO_NAME = 2  # asking for a later row of a hidden number of them would tell that it exists


@dataclass(frozen=True, slots=True)
class Blank:
    key: Key
    name: str  # markup: what to call it if it is asked alone
    counts: bool = True  # if not, it is there so that nothing is given away
    slips: Mapping[str, Key] = field(default_factory=dict)  # what each mistake gives, where that is wrong

    def power(self, finest: Fraction) -> int:
        """The power of ten to enter it with, on a platform that sees nothing below `finest`."""
        slips = [slip for slip in self.slips.values() if isinstance(slip, Number)]
        return power_to_fit(self.key, slips, finest) if isinstance(self.key, Number) else 0


@dataclass(frozen=True, slots=True)
class Row:
    caption: str  # markup
    blanks: Sequence[Blank]
    header: Sequence[str] = ()  # markup above each blank


@dataclass(frozen=True, slots=True)
class Lowered:
    rows: Sequence[Row]
    hints: Sequence[str] = ()  # markup: how to enter the answer
    lead: Sequence[Row] = ()  # a choice or a count, which comes before the answer itself
    is_probed: bool = False  # values stand in for a formula

    @property
    def blanks(self) -> list[Blank]:
        return [blank for row in (*self.lead, *self.rows) for blank in row.blanks]


@dataclass(frozen=True)
class Lowering:
    question: Question
    label: Inlines
    mistakes: Mapping[str, Value]  # this part as each mistake leaves it
    say: Wording
    may_be_complex: bool = False  # in another variant; then all of them ask for two parts
    alone: bool = False  # only one of the blanks will be asked

    def lowered(self) -> Lowered:
        """Raises NoNumbers."""
        question, say = self.question, self.say
        if BESIDE_EXPRESSIONS.intersection(question.part.words):
            return self._word_or_value()
        if question.layout == "single" and _is_too_long(question):
            return self._typed(lambda value: Typed((question.write(value),)), say("whole-number"))
        if question.layout != "single" and _fits_a_line(question):
            hint = say("in-a-line" if question.layout == "vector" else "in-a-line-rows")
            return self._typed(_as_line, hint)
        return self._grid(question.value)

    def _blank(self, read: Callable[[Value], Key | None], name: str, key: Value, counts: bool) -> Blank:
        if (right := read(key)) is None:
            raise facets.NoNumbers
        slips = {mistake: read(value) for mistake, value in self.mistakes.items()}
        wrong = {mistake: slip for mistake, slip in slips.items() if slip and not right.accepts(slip)}
        return Blank(right, name, counts, wrong)

    def _typed(self, read: Callable[[Value], Key], hint: str) -> Lowered:
        blank = self._blank(read, self.say("name-answer"), self.question.value, counts=True)
        return Lowered([Row("", [blank])], [hint])

    def _word_or_value(self) -> Lowered:
        """The boxes are there even if the key is a word, or their absence would give it away."""
        key, words, say = self.question.value, self.question.part.words, self.say
        lowered = self._grid(self._stand_in() if isinstance(key, Word) else key)
        if self.alone:
            codes = {word: Number(Fraction(code)) for code, word in enumerate(words, _FIRST_CODE)}
            hints = [say("case-code", word=word, code=code.value) for word, code in codes.items()]
            if isinstance(key, Word):
                lowered = _each(lowered, lambda blank: Blank(codes[key.text], blank.name))
            return replace(lowered, hints=[*lowered.hints, *hints])
        options = (say("case-value"), *words)

        def read(value: Value) -> Choice:
            return Choice(value.text if isinstance(value, Word) else options[0], options)

        if isinstance(key, Word):
            lowered = _each(lowered, lambda blank: replace(blank, counts=False, slips={}))
        case = Row(say("case"), [self._blank(read, "", key, counts=isinstance(key, Word))])
        return replace(lowered, lead=[case], hints=[*lowered.hints, say("case-hint")])

    def _stand_in(self) -> Value:
        """Zeros in the shape that the part has when it is no word."""
        if Polynomial.__name__ in str(self.question.part.method.__annotations__.get("return")):
            return Polynomial([0], min(self.question.variables & {"x"} or self.question.variables or {"x"}))
        count = len(names_in(self.label))
        return (Num(0),) * count if count > 1 else Num(0)

    def _grid(self, key: Value) -> Lowered:
        question, say = self.question, self.say
        how = entering(question, key, list(self.mistakes.values()), say, self.alone)
        # A real key must not show by its one box, where a slip or a classmate has a complex one.
        values = [key] if how.is_probed else [key, *self.mistakes.values()]
        if self.may_be_complex or not all(map(how.is_real, values)):
            how = how.in_two_parts(say)
        is_hidden = question.part.hide_length and isinstance(key, tuple)
        lead = [self._count(key)] if is_hidden else []
        lowered = Lowered(self._rows(key, how, is_hidden), (), lead, how.is_probed)
        hints = [*how.hints, *[say("padded")] * (is_hidden and not self.alone)]
        is_rounded = any(isinstance(blank.key, Number) and blank.key.tolerance for blank in lowered.blanks)
        if question.exact and is_rounded and not how.is_probed:
            hints.append(say("to-digits", digits=question.digits))
        return replace(lowered, hints=hints)

    def _rows(self, key: Value, how: Entering, is_hidden: bool) -> list[Row]:
        """In the answer's own shape, or a row for each entry if it takes several numbers."""
        cells, first = cells_of(key), entries(key)[0]
        places, indices = list(cells), {place: index for index, place in enumerate(cells)}
        if is_hidden:
            places = [place for place in cells if max(place) < _SAFE_TO_NAME] if self.alone else padded(key)
        common_scale = facets.scale_of(how.facets_of(first), entries(key))
        rows: dict[object, Row] = {}
        for place in places:
            own = how.facets_of(cell := cells.get(place, first))
            scale = (isinstance(cell, Polynomial) and facets.scale_of(own, [cell])) or common_scale
            caption, name = self._names_of(key, place, is_hidden)
            blanks = [
                replace(self._box(key, place, indices.get(place), facet, scale), name=facet.name(name))
                for facet in own
            ]
            if len(own) > 1 or self.question.part.up_to_constant:
                rows[place] = Row(caption, _weighed(blanks), [facet.caption for facet in own])
            else:
                before = rows.get(place[0], Row("" if is_nested(key) else caption, []))
                rows[place[0]] = replace(before, blanks=[*before.blanks, *blanks])
        return list(rows.values())

    def _box(self, key: Value, place: Place, index: int | None, facet: Facet, scale: Fraction) -> Blank:
        """`index` is None for a box that is left over."""
        question = self.question
        if index is None:
            spare = Choice("0", ("0", *question.part.words)) if question.part.words else Number(Fraction(0))
            return Blank(spare, "", counts=False)
        is_own = key is question.value
        widen = question.widen[index] if question.widen and is_own else Fraction(1)

        def read(value: Value) -> Key | None:
            if not question.part.hide_length and row_lengths(value) != row_lengths(key):
                return None
            match cells_of(value).get(place):
                case None:
                    return None
                case Word(text):
                    spare = ("0",) * (question.part.hide_length and not self.alone)
                    return Choice(text, (*spare, *question.part.words))
                case Digits() as digits:
                    return digit_spellings(digits)
                case entry:
                    return facet.number(entry, scale, question, widen)

        return self._blank(read, "", key, counts=not is_own or question.part.whole or question.counted[index])

    def _count(self, key: Value) -> Row:
        what = "count-rows" if is_nested(key) else "count-entries"

        def read(value: Value) -> Number:
            return Number(Fraction(len(value) if isinstance(value, tuple) else 1))

        return Row(self.say(what), [self._blank(read, self.say(f"name-{what}"), key, counts=True)])

    def _names_of(self, key: Value, place: Place, is_hidden: bool) -> tuple[str, str]:
        """An entry's caption beside its boxes, and its name in a sentence."""
        row, column = place[0] + 1, place[1] + 1
        if not isinstance(key, tuple):
            return "", self.say("name-answer")
        if is_nested(key):
            return f"({row}, {column})", self.say("name-cell", row=row, column=column)
        if len(names := names_in(self.label)) == len(key) and not is_hidden:
            return (f"${names[place[0]]}$",) * 2
        return f"{row}.", self.say("name-entry", number=row)


def _is_too_long(question: Question) -> bool:
    """An exact whole number that a double cannot tell from its neighbours."""
    key = question.value
    return (
        question.exact
        and isinstance(key, Num)
        and key.is_integer
        and abs(key.fraction) * FLOAT_PRECISION >= 1
    )


def _fits_a_line(question: Question) -> bool:
    """Only a single box can be all or nothing, and it takes only text that has one spelling."""
    return question.part.whole and all(
        isinstance(entry, Word) or (question.exact and isinstance(entry, Num) and entry.is_integer)
        for entry in question.entries
    )


def _as_line(value: Value) -> Typed:
    rows = value if isinstance(value, tuple) and is_nested(value) else (value,)
    return line_spellings(
        [[one.text if isinstance(one, Word) else str(one) for one in entries(row)] for row in rows]
    )


def _weighed(blanks: list[Blank]) -> list[Blank]:
    """Of one entry's numbers, the zeros earn nothing, unless it has no others."""
    zeros = [isinstance(blank.key, Number) and not blank.key.value for blank in blanks]
    if all(zeros):
        zeros[0] = False
    return [
        replace(blank, counts=blank.counts and not zero) for blank, zero in zip(blanks, zeros, strict=True)
    ]


def _each(lowered: Lowered, change: Callable[[Blank], Blank]) -> Lowered:
    return replace(lowered, rows=[replace(row, blanks=list(map(change, row.blanks))) for row in lowered.rows])
