import pytest

from numexam.exams.submissions import find_label

LABELS = ["1a", "1b", "3a", "11a"]


@pytest.mark.parametrize(
    "title",
    [
        *("1a", "1A", "Q1a", "q 1 a", "1 (a)", "1.a", "1_a", "1-a", "1a)", "(1a)", "1. a)", "01a", "１ａ"),
        *("Question 1a: the slope", "1a. The slope", "Exercise 1, part a", "Answer to 1(a)", "1a - slope"),
        "1a (2 points)",
    ],
)
def test_ways_to_write_a_label(title):
    assert find_label(title, LABELS) == "1a"


@pytest.mark.parametrize("title", ["3", "Q3", "3.", "Question 3: why?", "3. A question", "3a"])
def test_a_bare_number_means_the_only_part(title):
    assert find_label(title, LABELS) == "3a"


@pytest.mark.parametrize("title", ["1", "1. A polynomial", "1c", "3b", "3.5", "3*x", "3/4", "3rd", "a", ""])
def test_what_is_no_label(title):
    assert find_label(title, LABELS) is None
