"""A part lowered to plain blanks. Their number and kind tell no more than the printed exam does."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product

from numexam.grader.questions import Question
from numexam.grader.values import Entry, Value, entries, row_lengths
from numexam.grader.words import BESIDE_EXPRESSIONS
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Digits, Word
from numexam.platforms.quizzes import facets
from numexam.platforms.quizzes.facets import Facet
from numexam.platforms.quizzes.keys import (
    FLOAT_PRECISION,
    Choice,
    Key,
    Number,
    Typed,
    digit_spellings,
    line_spellings,
)
from numexam.platforms.quizzes.wording import Wording
from numexam.templates.document import Inlines, Math, Text

Place = tuple[int, int]

_NAME = re.compile(r"(?:[^,;({\\]|\\.|\([^()]*\)|\{[^{}]*\})+")
_FIRST_CODE = 9001
_SAFE_TO_NAME = 2  # asking for a later row of a hidden number of them would tell that it exists


@dataclass(frozen=True, slots=True)
class Blank:
    key: Key
    name: str  # markup: what to call it if it is asked alone
    counts: bool = True  # if not, it is there so that nothing is given away
    slips: Mapping[str, Key] = field(default_factory=dict)  # what each mistake gives, where that is wrong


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
        count = len(_names(self.label))
        return (Num(0),) * count if count > 1 else Num(0)

    def _grid(self, key: Value) -> Lowered:
        question, cells = self.question, _cells(key)
        is_hidden = question.part.hide_length and isinstance(key, tuple)
        places = _padded(key) if is_hidden and not self.alone else list(cells)
        if is_hidden and self.alone:
            places = [place for place in places if max(place) < _SAFE_TO_NAME]
        facets_of, hints = self._facets(key)
        indices = {place: index for index, place in enumerate(cells)}
        common_scale = facets.scale_of(facets_of(entries(key)[0]), entries(key))
        rows: dict[object, Row] = {}
        for place in places:
            cell, index = cells.get(place, Num(0)), indices.get(place)
            own = facets_of(cell if index is not None else entries(key)[0])
            scale = facets.scale_of(own, [cell]) if isinstance(cell, Polynomial) else None
            blanks = [self._box(key, place, index, facet, scale or common_scale) for facet in own]
            caption, name = self._names_of(key, place, is_hidden)
            blanks = [replace(blank, name=facet.name(name)) for blank, facet in zip(blanks, own, strict=True)]
            if len(own) > 1:
                rows[place] = Row(caption, _weighed(blanks), [facet.caption for facet in own])
            else:
                before = rows.get(place[0], Row("" if _is_nested(key) else caption, []))
                rows[place[0]] = replace(before, blanks=[*before.blanks, *blanks])
        lead = [self._count(key)] if is_hidden else []
        hints += [self.say("padded")] * (is_hidden and not self.alone)
        is_probed = facets_of(entries(key)[0])[0].drifts
        keys = (blank.key for row in rows.values() for blank in row.blanks)
        if (
            question.exact
            and not is_probed
            and any(isinstance(one, Number) and one.tolerance for one in keys)
        ):
            hints.append(self.say("to-digits", digits=question.digits))
        return Lowered(list(rows.values()), hints, lead, is_probed)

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
            match _cells(value).get(place):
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
        what = "count-rows" if _is_nested(key) else "count-entries"

        def read(value: Value) -> Number:
            return Number(Fraction(len(value) if isinstance(value, tuple) else 1))

        return Row(self.say(what), [self._blank(read, self.say(f"name-{what}"), key, counts=True)])

    def _facets(self, key: Value) -> tuple[Callable[[Entry], Sequence[Facet]], list[str]]:
        """The facets of each entry, and the hints on entering them."""
        real_facets, hints = self._real_facets(key)
        values = (key, *self.mistakes.values()) if not hints else (key,)
        numbers = (
            facet.read(cell) for value in values for cell in entries(value) for facet in real_facets(cell)
        )
        if not self.may_be_complex and all(number is None or number.is_real for number in numbers):
            return real_facets, hints
        return lambda cell: [half for one in real_facets(cell) for half in facets.split(one, self.say)], hints

    def _real_facets(self, key: Value) -> tuple[Callable[[Entry], Sequence[Facet]], list[str]]:
        question, cells, say = self.question, entries(key), self.say
        if isinstance(first := cells[0], Digits):
            return lambda _: [facets.ITSELF], [say("machine-word" if first.machine_word else "digits")]
        if all(isinstance(cell, Num | Word) for cell in cells):
            return lambda _: [facets.ITSELF], []
        polynomials = [cell for cell in cells if isinstance(cell, Polynomial)]
        if len(polynomials) == len(cells) and not (self.alone or question.part.up_to_constant):
            longest = max(len(polynomial.coefficients) for polynomial in polynomials)
            count = _room(max(longest, 3 * bool(question.part.words)), 3)
            bases = {facets.base_of(polynomial) for polynomial in polynomials}
            return (
                lambda cell: facets.coefficients(
                    cell if isinstance(cell, Polynomial) else polynomials[0], count, say
                ),
                [say("coefficients", base=min(bases)) if len(bases) == 1 else say("coefficients-each")],
            )
        probes, hint = self._probes(key)
        return lambda _: probes, [*[hint] * (not self.alone), say("probed-digits", digits=question.digits)]

    def _probes(self, key: Value) -> tuple[list[Facet], str]:
        question, say = self.question, self.say
        count = 2 if question.part.up_to_constant or not (isinstance(key, tuple) or self.alone) else 1
        points = facets.telling_points(question, key, list(self.mistakes.values()), count)
        if question.part.up_to_constant:
            start, end = map(facets.shown, points)
            return [facets.difference(points[0], points[1], say)], say(
                "probed-difference", start=start, end=end
            )
        hint = say("probed-twice") if count > 1 else say("probed", points=facets.shown(points[0]))
        return [facets.value_at(point, say) for point in points], hint

    def _names_of(self, key: Value, place: Place, is_hidden: bool) -> tuple[str, str]:
        """An entry's caption beside its boxes, and its name in a sentence."""
        row, column = place[0] + 1, place[1] + 1
        if not isinstance(key, tuple):
            return "", self.say("name-answer")
        if _is_nested(key):
            return f"({row}, {column})", self.say("name-cell", row=row, column=column)
        if len(names := _names(self.label)) == len(key) and not is_hidden:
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
    rows = value if isinstance(value, tuple) and _is_nested(value) else (value,)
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


def _is_nested(value: Value) -> bool:
    return isinstance(value, tuple) and isinstance(value[0], tuple)


def _cells(value: Value) -> dict[Place, Entry]:
    """A vector is a column."""
    rows = value if isinstance(value, tuple) else (value,)
    return {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(entries(row))}


def _room(needed: int, step: int) -> int:
    return (needed // step + 1) * step


def _padded(key: Value) -> list[Place]:
    height, width = (1 + max(indices) for indices in zip(*_cells(key), strict=True))
    if _is_nested(key) and height == width:
        return list(product(range(_room(height, 4)), range(_room(width, 4))))
    return list(product(range(_room(height, 8)), range(width)))


def _names(label: Inlines) -> list[str]:
    """The names in a label such as `$x_1, x_2$:`."""
    match label:
        case (Math(names), Text(":")) if "dots" not in names:
            return [name.strip() for name in _NAME.findall(names)]
    return []
