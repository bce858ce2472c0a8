"""A part as one variant asks it: its key, how the key is written, and what passes for it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from numexam.grader.compare import compare
from numexam.grader.comparison import Comparison, Expected
from numexam.grader.margins import Margins
from numexam.grader.parts import Part
from numexam.grader.rounding import size_of
from numexam.grader.rules import Form, Rules
from numexam.grader.shapes import leaves
from numexam.grader.tolerance import allowance, neighbour_scale
from numexam.grader.values import (
    Entry,
    Layout,
    Value,
    entries,
    layout,
    numbers_in,
    numeric_tree,
    refilled,
    row_lengths,
    tree_of,
)
from numexam.grader.verdicts import Status
from numexam.maths.comparing.points import Domain
from numexam.maths.formula import Formula
from numexam.maths.number import GIVEN, Num
from numexam.maths.numerals import KEY_DIGITS, decimal_tree, display_tree, exact_tree, fraction_tree, key_tree
from numexam.maths.polynomial import Polynomial
from numexam.maths.printing import latex, plain
from numexam.maths.reading.unreadable import MAX_LENGTH
from numexam.maths.tree import Constant, Digits, Items, Negative, Node, Numeral, Product, Sum, Word, walk

_CLEAR_MARGIN = 3  # tolerances between two values, so that neither passes for the other once rounded


@dataclass(frozen=True)
class Question:
    part: Part[object]
    problem: object
    value: Value
    exam_rules: Rules  # with a tolerance set
    digits: int
    variables: frozenset[str]
    domain: Domain
    widen: tuple[Fraction, ...] = ()
    zero_slack: Fraction | None = None  # what rounding can leave of a key that is all zeros
    carry: int = 0  # the digits to keep on the way, if more than those to give

    @property
    def id(self) -> str:
        return self.part.id

    @property
    def points(self) -> Fraction:
        return self.part.points

    @cached_property
    def entries(self) -> list[Entry]:
        return entries(self.value)

    @property
    def layout(self) -> Layout:
        return layout(self.value)

    @property
    def grid(self) -> tuple[int, ...] | None:
        """The cells of each row, where showing them gives nothing away."""
        return None if self.part.hide_length or self.layout == "single" else row_lengths(self.value)

    @cached_property
    def entry_type(self) -> Literal["number", "expression", "word", "digits"]:
        if any(isinstance(entry, Polynomial | Formula) for entry in self.entries):
            return "expression"
        if isinstance(self.entries[0], Digits):
            return "digits"
        return "word" if all(isinstance(entry, Word) for entry in self.entries) else "number"

    @cached_property
    def form(self) -> Form | None:
        """The part's own form, else the exam's where this key can have it."""
        form, numbers = self.exam_rules.form, numbers_in(self.value)
        if self.part.form or form is None or self.part.words:
            return self.part.form
        is_numeric = self.entry_type == "number"
        if form is Form.EXPANDED:
            possible = all(_expanded(entry) is not None for entry in self.entries)
        elif form is Form.DECIMAL:
            possible = is_numeric and not self.part.exact
        else:
            possible = (is_numeric or (form is Form.EXACT and self.entry_type == "expression")) and all(
                number.is_rational or (form is Form.EXACT and exact_tree(number)) for number in numbers
            )
        return form if possible else None

    @property
    def exact(self) -> bool:
        return self.part.exact or self.form in (Form.EXACT, Form.LOWEST_TERMS) or self.entry_type == "digits"

    @cached_property
    def rules(self) -> Rules:
        rules = replace(self.exam_rules, form=self.form)
        if self.exact:
            return replace(rules, digits=None, rtol=None, atol=None)
        return replace(rules, atol=rules.atol or self.zero_slack)

    @cached_property
    def counted(self) -> list[bool]:
        """Which entries earn points."""
        if self.part.structural:
            cells = [
                (row, column)
                for row, length in enumerate(row_lengths(self.value))
                for column in range(length)
            ]
            counted = [not self.part.structural(self.problem, *cell) for cell in cells]
        elif self.layout in ("matrix", "table"):
            counted = [not isinstance(entry, Num) or _is_computed(entry) for entry in self.entries]
            if not any(counted):
                counted = [entry != 0 for entry in self.entries]
        else:
            counted = []
        return counted if any(counted) else [True] * len(self.entries)

    def _write(self, number: Num) -> Node:
        if self.form is Form.DECIMAL:
            return decimal_tree(number, max(KEY_DIGITS, self.digits + 2))
        if self.form is Form.LOWEST_TERMS and number.is_rational:
            return numeric_tree(number)
        if self.form is Form.EXACT and number.is_rational:
            return fraction_tree(number.fraction)
        return (exact_tree(number) if self.exact else None) or key_tree(number)

    def _in_form(self, value: Value) -> Value:
        if self.form is not Form.EXPANDED:
            return value
        return refilled(value, (_expanded(entry) or entry for entry in entries(value)))

    def write(self, value: Value) -> str:
        """A value as an answer to this question, in calculator syntax."""
        text = plain(tree_of(self._in_form(value), self._write))
        if len(text) <= MAX_LENGTH or self.exact:
            return text
        in_decimals = plain(tree_of(self._in_form(value), lambda number: decimal_tree(number, KEY_DIGITS)))
        return min(text, in_decimals, key=len)

    @cached_property
    def text(self) -> str:
        return self.write(self.value)

    @cached_property
    def latex(self) -> str:
        """The key for a reader, with its decimals too where the exact value does not show its size."""
        value, digits = self._in_form(self.value), self.digits + 1
        write = self._write if self.exact else lambda number: display_tree(number, digits)
        shown = latex(tree_of(value, write))
        if (
            self.entry_type != "number"
            or len(self.entries) > 6
            or all(_shows_its_size(number, write(number)) for number in numbers_in(value))
        ):
            return shown
        in_decimals = latex(tree_of(value, lambda number: decimal_tree(number, digits)))
        is_equal = all(number.rounded(digits) == number for number in numbers_in(value))
        return " ".join([shown, "=" if is_equal else r"\approx", in_decimals])

    def expecting(self, value: Value) -> Expected:
        """What to compare an answer with if `value` were the key."""
        key = tree_of(value, self._write if self.exact else numeric_tree)
        return Expected(
            key=Items(key.items, is_set=True) if self.part.any_order and isinstance(key, Items) else key,
            variables=self.variables if self.entry_type != "number" else frozenset(),
            domain=self.domain,
            words=self.part.words,
            up_to_constant=self.part.up_to_constant,
            widen=self.widen if len(entries(value)) == len(self.entries) else (),
            start=tuple(tree_of(given, numeric_tree) for given in self.part.starts(self.problem)),
            polynomial_in=frozenset(
                entry.variable for entry in self.entries if isinstance(entry, Polynomial)
            ),
        )

    @cached_property
    def expected(self) -> Expected:
        return self.expecting(self.value)

    def compare(self, text: str, value: Value | None = None) -> Comparison:
        """With the key, or with another value in its place."""
        if value is None and len(text) > MAX_LENGTH and text == self.text:  # a key too long for any student
            key = self.expected.key
            return Comparison(Status.CORRECT, text, key, tuple(leaves(key)), (True,) * len(self.entries))
        if value is None:
            return compare(text, self.expected, self.rules)
        return compare(text, self.expecting(value), self.rules, diagnose=False)

    def tolerance(self, size: Fraction, index: int) -> Fraction:
        """The absolute tolerance of a number of that size in one entry."""
        return allowance(size, size, self.rules, *self.widen[index : index + 1])

    def tolerances(self, value: Value | None = None) -> list[Fraction]:
        """The absolute tolerance of each entry that is a number, and 0 for the others."""
        cells = self.entries if value is None else entries(value)
        sizes = [size_of(cell) if isinstance(cell, Num) else None for cell in cells]
        scale = neighbour_scale(filter(None, sizes))
        widen = self.widen if len(self.widen) == len(cells) else [Fraction(1)] * len(cells)
        return [
            Fraction(0) if size is None else allowance(size, scale, self.rules, factor)
            for size, factor in zip(sizes, widen, strict=True)
        ]

    def apart(self, one: Value, other: Value) -> list[bool]:
        """For each entry: is `one` so far from `other` that it cannot pass for it, even when rounded?"""
        if row_lengths(one) != row_lengths(other):
            return [True]
        if self.part.any_order:
            return self._apart_as_typed(one, other)
        pairs = list(zip(entries(one), entries(other), strict=True))
        plainly = [self.margins.plainly_apart(*pair) for pair in pairs]
        if None not in plainly:
            return list(map(bool, plainly))
        numeric = [
            size_of(first - second) > _CLEAR_MARGIN * tolerance
            for (first, second), tolerance in zip(pairs, self.tolerances(other), strict=True)
            if isinstance(first, Num) and isinstance(second, Num)
        ]
        if len(numeric) == len(pairs):
            return numeric
        return self._apart_as_typed(one, other)

    def lies_within(self, longer: Value) -> bool:
        """Is the key a run of its entries? Such an answer goes to review, as it may just repeat givens."""
        own, others = entries(self.value), entries(longer)
        if self.part.any_order or len(others) <= len(own):
            return False
        return any(
            all(self.margins.plainly_apart(*pair) is False for pair in zip(others[start:], own, strict=False))
            for start in range(len(others) - len(own) + 1)
        )

    def _apart_as_typed(self, one: Value, other: Value) -> list[bool]:
        count = len(entries(other))
        text = plain(
            tree_of(one, self._write if self.exact else lambda number: decimal_tree(number, KEY_DIGITS))
        )
        margin = tuple(_CLEAR_MARGIN * factor for factor in self.widen or [Fraction(1)] * count)
        expected = self.expecting(other)._replace(widen=margin if len(margin) == count else ())
        return [
            not right
            for right in compare(text, expected, replace(self.rules, form=None), diagnose=False).right
        ]

    @cached_property
    def margins(self) -> Margins:
        rules, margin = self.rules, 2 * _CLEAR_MARGIN
        by_digits = 0 if rules.digits is None else max(self.widen, default=1) * 10.0 ** (1 - rules.digits)
        relative = margin * float(max(by_digits, rules.rtol or 0, 1e-9))
        return Margins(relative, margin * float(rules.atol or 0), self.domain, self.part.up_to_constant)


def _is_computed(number: Num) -> bool:
    return bool(number.operands) or (number.operation != GIVEN and not number.is_integer)


def _shows_its_size(number: Num, written: Node) -> bool:
    """A simple fraction does, and so do decimals, real or complex."""
    if number.is_rational and number.fraction.denominator <= 12:
        return True
    return all(
        isinstance(node, Numeral | Negative | Sum | Product) or node == Constant("i")
        for node in walk(written)
    )


def _expanded(entry: Entry) -> Entry | None:
    if isinstance(entry, Polynomial):
        return entry.expanded()
    if isinstance(entry, Formula) and entry.sympy.is_polynomial():
        return entry.expanded()
    return None
