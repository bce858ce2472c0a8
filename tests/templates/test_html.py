from html.parser import HTMLParser

import pytest

from numexam.generator.drawing import draw
from numexam.generator.registry import find_kind
from numexam.templates.document import Paragraph, Text
from numexam.templates.output import html_fragment, to_html
from numexam.templates.papers import Task, exam_document, instructor_blocks, key_document
from tests.templates.samples import AWKWARD, own, paper, prose


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), set(), []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attrs}

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize("layout", [exam_document, key_document])
def test_fragments_pass_a_strict_policy_and_load_nothing(layout):
    with_figure = Task.of(4, draw(find_kind("divided-differences"), "html"))
    parsed = Parsed(html_fragment(layout(paper(*paper().tasks, with_figure, formula_sheet=True)).blocks))
    assert {"math", "table", "svg" if layout is key_document else "input"} <= parsed.tags
    assert not parsed.tags & {"style", "script", "link"}
    assert not [name for name in parsed.attributes if name in ("style", "src", "href") or name[:2] == "on"]


def test_typed_text_stays_text():
    typed = AWKWARD + "</style></title><u>"
    details = dict.fromkeys(("title", "course", "student_name", "student_id", "variant", "exam_id"), typed)
    parsed = Parsed(to_html(exam_document(paper(prose(1, title=typed), **details))))
    assert "u" not in parsed.tags
    assert parsed.texts.count(typed) >= 4


def test_a_handout_holds_no_answer():
    # L has 7919, U has 15485863 - 7919 * 1000 = 7566863, and x = (1, 0) gives b.
    task = own(1, "lu", {"A": [[3, 1000], [3 * 7919, 15485863]], "b": [3, 3 * 7919]})
    exam = paper(task, prose(2, solution="Hidden"))
    for secret in ("7919", "7566863", "Hidden"):
        assert secret in to_html(key_document(exam))
        assert secret not in to_html(exam_document(exam))


def test_mathjax_gets_the_maths_and_not_the_text():
    blocks = (*instructor_blocks(r"$a < b$ $$ x &= 1 \\ y &\in \R $$"), Paragraph((Text(r"\(1\) $2$"),)))
    texts = [text for text in Parsed(html_fragment(blocks, "mathjax")).texts if text.strip()]
    assert texts[:2] == [r"\(a < b\)", r"\[\begin{aligned}{}x &= 1 \\ y &\in \mathbb{R}\end{aligned}\]"]
    assert not [text for text in texts[2:] if r"\(" in text or text.count("$") > 1]
