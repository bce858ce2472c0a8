"""Moodle XML: a category for each exercise, and a cloze question for each variant."""

import re
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from html import escape

from numexam.exams.builds.folder import Build
from numexam.exams.tables import decimal_text
from numexam.exams.wording import counted
from numexam.exams.workers import Workers
from numexam.platforms.package import Package
from numexam.platforms.quizzes import cloze, losses
from numexam.platforms.quizzes.bank import Version, each_version, front_matter, wording_of
from numexam.platforms.quizzes.blanks import Lowered
from numexam.platforms.quizzes.keys import Number, Typed
from numexam.platforms.quizzes.losses import Loss
from numexam.platforms.quizzes.markup import Html, Xml, cdata, element, xml_file
from numexam.templates.document import Blocks, Emphasis, Item, Paragraph, Text
from numexam.templates.layouts.frame import led_by, letter
from numexam.templates.layouts.pieces import question_of
from numexam.templates.layouts.words import Words

_FILES = "@@PLUGINFILE@@"
_LONGEST_NAME = 200  # Moodle cuts at 255
# What Moodle would take for a blank, for a blank's placeholder, or for the address of a file.
_SYNTAX = re.compile(rf'\{{(?=\d*:|#)|(?<!<img src=")@(?={_FILES[1:]})')


@dataclass(frozen=True, slots=True)
class _Question:
    xml: Xml
    title: str
    points: Fraction
    losses: list[tuple[Loss, str]]


def moodle_xml(build: Build, most: int | None, workers: Workers) -> Package:
    exam, words = build.exam, wording_of(build.exam).words
    exercises = each_version(build, _question, most, workers)
    written = []
    if blocks := front_matter(build):
        name, text = _name(words("instructions")), _text("questiontext", blocks, words)
        written += [_category(exam.cover.title), element("question", name, text, type="description")]
    for questions in exercises:
        written.append(
            _category(exam.cover.title, f"{questions[0].title} ({words.points(questions[0].points)})")
        )
        written += [question.xml for question in questions if question.xml]
    lost = (loss for questions in exercises for question in questions for loss in question.losses)
    marks = ", ".join(decimal_text(questions[0].points) for questions in exercises)
    count = sum(bool(question.xml) for questions in exercises for question in questions)
    if not count:
        raise losses.nothing_left("Moodle")
    return Package(
        xml_file(element("quiz", *written)),
        f"{counted(count, 'question')} for {counted(len(exercises), 'exercise')}",
        "Import it into the question bank as Moodle XML. Then add to a quiz one random question from each "
        f"exercise's category, and set their marks to {marks}.",
        [*losses.of_exam(exam, "Moodle"), *losses.of_questions(lost, "Moodle")],
    )


def _category(*names: str) -> Xml:
    """A slash in a name is doubled, and Moodle strips what looks like a tag."""
    plain = (" ".join(name.split())[:_LONGEST_NAME].replace("<", "‹").replace(">", "›") for name in names)
    path = "/".join(["$course$", *(re.sub(r"^/|/$", "∕", name).replace("/", "//") for name in plain)])
    return element("question", element("category", element("text", path)), type="category")


def _name(name: str) -> Xml:
    return element("name", element("text", escape(" ".join(name.split()), quote=False)))


def _inert(html: str) -> str:
    return _SYNTAX.sub(lambda found: f"&#{ord(found[0])};", html)


def _field(tag: str, text: str, html: Html) -> Xml:
    files = (
        element("file", b64encode(png).decode(), name=name, path="/", encoding="base64")
        for name, png in html.images.items()
    )
    return element(tag, element("text", cdata(text)), *files, format="html")


def _text(tag: str, blocks: Blocks, words: Words) -> Xml:
    html = Html(words, _FILES)
    return _field(tag, _inert(html.blocks(blocks)), html)


def _question(version: Version) -> _Question:
    task, words = version.task, version.say.words
    name = _name(f"{version.title[:_LONGEST_NAME]} – {words('variant', variant=f'{version.index:03}')}")
    solution = _text("generalfeedback", version.solution, words)
    if task.exercise is None:
        fields = (
            _text("questiontext", version.statement, words),
            solution,
            element("defaultgrade", decimal_text(task.total)),
            element("responseformat", "editor"),
            _text("graderinfo", version.solution, words),
        )
        lost = [(Loss.ESSAY, label) for label in task.labels.values()]
        return _Question(element("question", name, *fields, type="essay"), version.title, task.total, lost)
    lowered = {part: version.lowered(part) for part, points in task.points.items() if points}
    lost = [
        (loss, task.labels[part]) for part, own in lowered.items() for loss in _losses(version, part, own)
    ]
    if not any(lowered.values()):
        return _Question(Xml(), version.title, task.total, lost)
    html = Html(words, _FILES)
    text = _field("questiontext", "\n".join(_cloze_text(version, lowered, html)), html)
    return _Question(element("question", name, text, solution, type="cloze"), version.title, task.total, lost)


def _cloze_text(version: Version, lowered: dict[str, Lowered | None], html: Html) -> Iterator[str]:
    task, say = version.task, version.say
    yield _inert(html.blocks(version.statement))
    if any(isinstance(blank.key, Number) for own in lowered.values() if own for blank in own.blanks):
        yield html.blocks([Paragraph((Emphasis(say.words.inlines(say.decimals_only("Moodle"))),))])
    for part, points in task.points.items():
        ask = version.ask(part)
        if own := lowered.get(part):
            ask = led_by((Emphasis((Text(f"({say.words.points(points)})"),)),), ask)
            hints = [*own.hints, *[say("mind-unit")] * any(map(cloze.power_of, own.blanks))]
        else:
            hints = [say("not-entered" if points else "not-counted")]
        said = [Paragraph((Emphasis(say.words.inlines(" ".join(hints))),))] if hints else []
        yield _inert(html.blocks([Item(letter(task, part), (*ask, *said))]))
        if own:
            yield cloze.boxes(version, part, own, html)


def _losses(version: Version, part: str, lowered: Lowered | None) -> Iterator[Loss]:
    if lowered is None:
        yield Loss.LEFT_OUT
        return
    question, blanks = question_of(version.exercise, part), lowered.blanks
    is_whole = question.part.whole or not question.rules.partial_credit
    befalls = {
        Loss.PROBED: lowered.is_probed,
        Loss.COEFFICIENTS: question.entry_type == "expression" and not lowered.is_probed,
        Loss.TYPED: any(isinstance(blank.key, Typed) for blank in blanks),
        Loss.PADDED: question.part.hide_length and len(blanks) > 1,
        Loss.BY_ENTRY: is_whole and len(question.entries) > 1 and len(blanks) > 1,
        Loss.SCALED: any(map(cloze.power_of, blanks)),
    }
    yield from filter(befalls.get, befalls)
