"""Compares one typed answer with one key."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from numexam.grader import words
from numexam.grader.comparison import Comparison, Expected
from numexam.grader.judging import Judge, Outcome
from numexam.grader.rules import Rules
from numexam.grader.sets import pair_up
from numexam.grader.shapes import Alignment, align, items_of, leaves, squeezed, transposed
from numexam.grader.slips import name_slip
from numexam.grader.verdicts import Status
from numexam.maths.printing import plain
from numexam.maths.reading.arrangements import arrangements, lone_entry
from numexam.maths.reading.digits import read_digits
from numexam.maths.reading.entries import Entry
from numexam.maths.reading.layout import Layout, Row, entries
from numexam.maths.reading.tokens import Commas, is_blank
from numexam.maths.reading.unreadable import MAX_LENGTH, Unreadable
from numexam.maths.tree import Digits, Items, Node, Word, symbols
from numexam.messages import Message

_GAP = Word("?")
_SIZE = re.compile(r"(?<![\d.-])(\d{1,3}) ?(?:[x×]|by|\\times) ?(\d{1,3})(?![\d.^⁻¹²³])")  # of a matrix
_BREAK_AT_SIGN = re.compile(r"(?<=-)\r?\n|\n(?= ?[-+−])")


def compare(text: str, expected: Expected, rules: Rules, *, diagnose: bool = True) -> Comparison:
    """Marks the usual reading among those that have the key's shape."""
    marker = _Marker(text, expected, rules)
    try:
        return marker.comparison(diagnose)
    except Unreadable as error:
        return marker.unmarked(Status.UNREADABLE, None, error.message)


def preview(text: str, expected: Expected, rules: Rules) -> Node:
    """How the text is being read. It depends on the key's shape, not on its values. Raises Unreadable."""
    marker = _Marker(text, expected, rules)
    if (whole := marker.read_whole()) is not None:
        return whole
    fitting, failure = None, None
    for layout, _, alignment in marker.candidates():
        try:
            tree = marker.tree(layout, {})
        except Unreadable as error:
            failure = failure or error
            continue
        if alignment and alignment.is_complete:
            return tree
        fitting = fitting or tree
    if fitting is None:
        raise failure or Unreadable("empty")
    return fitting


@dataclass(slots=True)
class _Attempt:
    """One arrangement of the text, judged."""

    layout: Layout
    commas: Commas
    slots: Sequence[Entry | None]
    outcomes: list[Outcome]
    is_complete: bool
    has_extras: bool = False

    @property
    def score(self) -> int:
        return sum([outcome.is_right for outcome in self.outcomes])


class _Marker:
    __slots__ = ("judge", "key", "rules", "text", "variables")

    def __init__(self, text: str, expected: Expected, rules: Rules) -> None:
        self.text, self.rules = text, rules
        self.judge = Judge(expected, rules)
        self.key = expected.key
        self.variables = symbols(expected.key).union(expected.variables)

    def comparison(self, diagnose: bool) -> Comparison:
        if is_blank(self.text):
            return self.unmarked(Status.BLANK, None, None)
        if (whole := self.read_whole()) is not None:
            outcome = Outcome(whole, self.judge.is_right(whole, self.judge.keys[0], self.judge.tolerance(0)))
            return self.marked(whole, [outcome], diagnose)
        judge, key = self.judge, self.key
        if type(key) is not Items and (entry := lone_entry(self.text, self.variables, self.rules.decimal)):
            outcome = judge.judge(entry, key, judge.tolerance(0))
            return self.marked(outcome.node or _GAP, [outcome], diagnose)
        return self.best_arrangement(diagnose)

    def best_arrangement(self, diagnose: bool) -> Comparison:
        best, failure, fits_as_usual = None, None, None
        for layout, commas, alignment in self.candidates():
            fits_as_usual = bool(alignment) if fits_as_usual is None else fits_as_usual
            try:
                attempt = alignment and self.attempt(layout, commas, alignment)
            except Unreadable as error:
                failure = failure or error
                continue
            if attempt:
                best = self.better(best, attempt) if best else attempt
                if best.is_complete and best.score == len(best.outcomes):
                    break
        if best is None or (not best.is_complete and not best.score and (failure or not fits_as_usual)):
            if failure:
                raise failure
            return self.misshapen(diagnose)
        marked = {id(slot): outcome.node for slot, outcome in zip(best.slots, best.outcomes, strict=True)}
        tree = self.tree(best.layout, marked)
        if best.has_extras:
            return self.unmarked(Status.WRONG, tree, Message("answer.too-many"))
        return self.marked(tree, best.outcomes, diagnose)

    def read_whole(self) -> Node | None:
        """A single word or digit string, which the grammar of lists would only cut to pieces."""
        judge = self.judge
        if len(self.text) > MAX_LENGTH:
            raise Unreadable("too-long", MAX_LENGTH, {"limit": MAX_LENGTH})
        if len(judge.keys) != 1:
            return None
        if type(key := judge.keys[0]) is Digits:
            return read_digits(self.text, key)
        word = judge.vocabulary and words.recognise_with_reason(self.text, judge.vocabulary)
        return Word(word) if word else None

    def candidates(self) -> Iterator[tuple[Layout, Commas, Alignment | None]]:
        key, is_single = self.key, not isinstance(self.key, Items)
        for arrangement in arrangements(
            self.smoothed_text(), self.variables, self.rules.decimal, is_list=not is_single
        ):
            layout = arrangement.layout
            if is_single and type(layout) is Entry:
                yield layout, arrangement.commas, Alignment([layout], True)
            elif isinstance(key, Items) and key.is_set:
                given = items_of(layout)
                yield layout, arrangement.commas, Alignment([], len(given) == len(key.items))
            else:
                yield layout, arrangement.commas, align(self.without_start(layout), key)

    def smoothed_text(self) -> str:
        """The text with what only the key can settle: a formula's line breaks, sizes, gaps between words."""
        judge = self.judge
        if "\n" in self.text and self.variables and len(judge.keys) == 1:
            return _BREAK_AT_SIGN.sub(lambda match: " " * len(match[0]), self.text)
        if not self.variables and 2 * len(sizes := _SIZE.findall(self.text)) == len(judge.keys):
            is_all = len(re.findall(r"\d+", self.text)) == len(judge.keys)
            return ", ".join(map(", ".join, sizes)) if is_all and sizes else self.text
        if (
            judge.vocabulary
            and len(judge.keys) > 1
            and (run := words.recognise_run(self.text, judge.vocabulary))
        ):
            return ", ".join(run) if words.BESIDE_EXPRESSIONS.isdisjoint(run) else self.text
        return self.text

    def without_start(self, layout: Layout) -> Layout:
        start, given = self.judge.expected.start, items_of(layout)
        rows = self.key.items if isinstance(self.key, Items) else (self.key,)
        if not start or len(given) <= len(rows):
            return layout
        repeated = given[: len(given) - len(rows)]
        typed, wanted = entries(Row(repeated)), leaves(Items(start[-len(repeated) :]))
        if len(typed) == len(wanted) and self.all_right(typed, wanted):
            return Row(given[len(repeated) :])
        return layout

    def all_right(self, typed: Sequence[Entry], keys: Sequence[Node]) -> bool:
        judge, tolerance = self.judge, self.judge.tolerance(0)
        try:
            return all(
                judge.is_right(judge.read(entry, key), key, tolerance)
                for entry, key in zip(typed, keys, strict=True)
            )
        except Unreadable:
            return False

    def attempt(self, layout: Layout, commas: Commas, alignment: Alignment) -> _Attempt:
        judge = self.judge
        if isinstance(self.key, Items) and self.key.is_set:
            pairing = pair_up(layout, self.key, judge)
            is_complete = None not in pairing.slots and not pairing.has_extras
            return _Attempt(layout, commas, pairing.slots, pairing.outcomes, is_complete, pairing.has_extras)
        outcomes = [
            Outcome(None)
            if entry is None or (entry.is_empty and entry is not layout)
            else judge.judge(entry, judge.keys[index], judge.tolerance(index))
            for index, entry in enumerate(alignment.slots)
        ]
        return _Attempt(layout, commas, alignment.slots, outcomes, alignment.is_complete)

    def better(self, usual: _Attempt, other: _Attempt) -> _Attempt:
        if other.score <= usual.score:
            is_fuller = other.is_complete and not usual.is_complete and other.score == usual.score
            return other if is_fuller or (usual.has_extras and not other.has_extras) else usual
        styles = {usual.commas, other.commas}
        if usual.is_complete == other.is_complete and len(styles) == 2:
            if Commas.DECIMAL_WITH_GROUPING_POINTS in styles and Commas.DECIMAL in styles:
                raise Unreadable("point", self.text.find("."))
            if styles == {Commas.GROUP, Commas.DECIMAL}:
                comma = re.search(r"(?<=\d),\d{3}", self.text)
                raise Unreadable("comma", comma.start() if comma else 0)
        return other

    def tree(self, layout: Layout, marked: dict[int, Node | None]) -> Node:
        if isinstance(layout, Row):
            return Items(tuple([self.tree(item, marked) for item in layout.items]), layout.is_set)
        if id(layout) in marked:
            return marked[id(layout)] or _GAP
        if layout.is_empty and len(self.judge.keys) > 1:
            return _GAP
        keys = self.judge.keys
        return self.judge.read(layout, keys[0] if keys else _GAP)

    def marked(self, tree: Node, outcomes: list[Outcome], diagnose: bool) -> Comparison:
        given = tuple([outcome.node for outcome in outcomes])
        right = tuple([outcome.is_right for outcome in outcomes])
        if all(right):
            return Comparison(Status.CORRECT, plain(tree), tree, given, right)
        if not any(given) and not (isinstance(self.key, Items) and self.key.is_set):
            return self.unmarked(Status.BLANK, None, None)
        lacks_form = is_undefined = False
        for outcome in outcomes:
            if outcome.query:
                return self.unmarked(Status.UNREADABLE, tree, outcome.query)
            lacks_form |= outcome.lacks_form
            is_undefined |= outcome.is_undefined
        slip, message = None, None
        if lacks_form:
            slip, message = "form" if diagnose else None, Message(f"answer.form-{self.rules.form}")
        elif is_undefined:
            message = Message("answer.undefined")
        elif not all(given):
            message = Message("answer.too-few")
        elif diagnose and (slip := name_slip(self.judge, given, right, self.variables)):
            message = Message(f"slip.{slip}")
            slip = "form" if slip == "rounded" and self.rules.form == "exact" else slip
        status = Status.PARTIAL if any(right) and self.rules.partial_credit else Status.WRONG
        return Comparison(status, plain(tree), tree, given, right, slip, message)

    def misshapen(self, diagnose: bool) -> Comparison:
        """An answer of another shape is wrong, unless it holds the key's values: then a person decides."""
        keys, key = self.judge.keys, squeezed(self.key)
        found, failure = [], None
        for arrangement in arrangements(self.text, self.variables, self.rules.decimal):
            try:
                found.append((self.tree(arrangement.layout, {}), arrangement.layout))
            except Unreadable as error:
                failure = failure or error
        if not found:
            raise failure or Unreadable("empty")
        for tree, layout in found:
            typed = entries(layout)
            flipped = transposed(key)
            alignment = flipped and align(layout, flipped)
            if flipped and alignment and alignment.is_complete and self.all_right(typed, leaves(flipped)):
                comparison = self.unmarked(Status.WRONG, tree, Message("slip.transpose"))
                return comparison._replace(slip="transpose" if diagnose else None)
            for start in range(min(len(typed) - len(keys) + 1, 30)):
                if self.all_right(typed[start : start + len(keys)], keys):
                    return self.unmarked(Status.UNREADABLE, tree, self.shape_message(len(typed)))
        tree, layout = found[0]
        if not self.judge.vocabulary and not isinstance(keys[0] if keys else None, Digits):
            for entry in entries(layout):
                if not entry.is_empty and (word := entry.values[-1].prose()):
                    raise Unreadable("unknown-word", word.position, {"text": word.text})
        if len(keys) == 1 and "±" in self.text:
            raise Unreadable("one-value", self.text.index("±"))
        if len(keys) == 1 and re.fullmatch(r"\s*-?\d+,\d+\s*", self.text):
            raise Unreadable("separator", self.text.index(","))
        return self.unmarked(Status.WRONG, tree, self.shape_message(len(entries(layout))))

    def shape_message(self, count: int) -> Message:
        key = squeezed(self.key)
        if not isinstance(key, Items):
            return Message("reading.one-value")
        if any(isinstance(squeezed(row), Items) for row in key.items):
            return Message("answer.rows")
        return Message("answer.too-many" if count > len(key.items) else "answer.one-list")

    def unmarked(self, status: Status, tree: Node | None, message: Message | None) -> Comparison:
        right = (False,) * len(self.judge.keys)
        return Comparison(status, plain(tree) if tree else "", tree, (), right, None, message)
