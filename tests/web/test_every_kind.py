"""The pages of all kinds, without the server between."""

import re
from html.parser import HTMLParser

import pytest

from numexam.generator.givens import as_json
from numexam.generator.registry import find_kind, kind_ids
from numexam.messages import catalogue
from numexam.web import exercises, forms, marking, own_problems
from numexam.web.addresses import Variant

INLINE = re.compile(r"<style|<script(?![^>]* src=)|<[^<>]* (style|on\w+)=")


class Submitted(HTMLParser):
    """What a browser sends for the form on a page."""

    def __init__(self, page):
        super().__init__()
        self.values, self.open = {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag in ("textarea", "select"):
            self.open = attributes["name"]
        elif tag == "option" and ("selected" in attributes or self.open not in self.values):
            self.values[self.open] = attributes["value"]
        elif tag == "input" and "checked" in attributes:
            self.values[attributes["name"]] = "on"

    def handle_data(self, data):
        if self.open and self.lasttag == "textarea":
            self.values[self.open] = data.replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("textarea", "select"):
            self.open = None


def with_defaults(problem):
    return as_json({name: getattr(problem, name) for name in type(problem).model_fields})


@pytest.mark.parametrize("kind", kind_ids())
def test_an_exercise_can_be_shown_and_answered(kind):
    variant = Variant(kind, "hard", "example")
    answers = exercises.exercise_of(variant).answers
    page = exercises.page(variant)
    assert re.findall(r'data-part="(\w+)"', page) == list(answers)
    assert "nx-result" not in page
    assert not INLINE.search(page)
    assert all("<math" in part["html"] for part in marking.read(variant, answers)["parts"].values())
    assert {part["status"] for part in marking.check(variant, answers)["parts"].values()} == {"correct"}


@pytest.mark.parametrize("kind", kind_ids()[::5])
def test_a_solution_has_a_step_for_each_part_and_nothing_that_the_policy_blocks(kind):
    variant = Variant(kind, "hard", "example")
    solution = exercises.solution_page(variant)
    assert re.findall(r'data-solves="(\w+)"', solution) == list(exercises.exercise_of(variant).answers)
    assert not INLINE.search(solution)


@pytest.mark.parametrize("kind", kind_ids())
def test_the_form_of_an_example_gives_that_example_back(kind):
    typed = Submitted(own_problems.example_page(kind, "hard")).values
    read = find_kind(kind).read(forms.as_givens(find_kind(kind), typed))
    example = exercises.exercise_of(Variant(kind, "hard", "example")).problem
    assert with_defaults(read) == with_defaults(example)


def test_every_given_and_every_choice_has_its_words():
    wanted = set()
    for kind in kind_ids():
        for field in forms.fields(find_kind(kind)):
            own = f"web-givens.{kind}.{field.name}"
            wanted.add(own if own in catalogue() else f"web-givens.{field.name}")
            wanted.update(f"web-givens.{field.name}={choice}" for choice in field.choices)
    assert wanted == {key for key in catalogue() if key.startswith("web-givens.")}


@pytest.mark.parametrize(
    ("kind", "part"),
    [("adaptive-simpson", "ends"), ("adaptive-step", "step_sizes"), ("svd-fit", "singular_values")],
)
def test_a_hidden_length_gets_one_field_and_no_marks_by_entry(kind, part):
    variant = Variant(kind, "hard", "example")
    fields = re.search(rf'data-part="{part}".*?class="check"', exercises.page(variant), re.DOTALL)[0]
    assert fields.count("<input") == 1
    assert marking.check(variant, {part: "[1]"})["parts"][part]["entries"] == []
