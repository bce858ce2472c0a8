"""A Canvas quiz as a QTI 1.2 package. A question takes one number, and a group draws one question."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from numexam.exams.builds.folder import Build
from numexam.exams.tables import decimal_text
from numexam.exams.wording import counted
from numexam.exams.workers import Workers
from numexam.grader.parts import needs
from numexam.platforms.package import Package
from numexam.platforms.quizzes import losses, qti
from numexam.platforms.quizzes.bank import Version, each_version, front_matter, wording_of
from numexam.platforms.quizzes.blanks import Blank, Lowered
from numexam.platforms.quizzes.keys import Choice, Key, Number, Typed
from numexam.platforms.quizzes.losses import Loss
from numexam.platforms.quizzes.markup import Html
from numexam.templates.document import Block, Bullets, Emphasis, Item, Paragraph, Strong, Text
from numexam.templates.layouts.frame import led_by, letter

_DISPLAY = re.compile(r"<p>\\\[(.*?)\\\]</p>", re.DOTALL)


@dataclass(frozen=True, slots=True)
class _Asked:
    """A part of one variant, as a question of its own."""

    item: qti.Item | None  # None if no number can stand for it
    label: str
    points: Fraction
    merit: tuple[int, Fraction]  # the mistakes that it tells from the key, and the work that it rests on
    losses: Sequence[Loss]


@dataclass(frozen=True, slots=True)
class _Variant:
    title: str
    parts: Mapping[str, _Asked]
    images: Mapping[str, bytes]


def canvas_qti(build: Build, most: int | None, each_part: bool, workers: Workers) -> Package:
    exam = build.exam
    exercises = each_version(build, _variant, most, workers)
    groups, lost = [], []
    for variants in exercises:
        for title, points, asked in _groups(variants, each_part):
            groups.append(qti.Group(title, points, [one.item for one in asked if one.item]))
            lost += [(loss, one.label) for one in asked for loss in one.losses]
            lost += [(Loss.OWN_DRAWS, one.label) for one in asked if each_part and len(variants) > 1]
    if not groups:
        raise losses.nothing_left("Canvas")
    used = {id(item) for group in groups for item in group.items}
    every = [one for variants in exercises for variant in variants for one in variant.parts.values()]
    lost += [
        (Loss.NOT_ASKED if one.item else Loss.LEFT_OUT, one.label)
        for one in every
        if id(one.item) not in used
    ]
    html = Html(wording_of(exam).words, qti.IMAGES)
    description = _for_canvas(html, front_matter(build))
    images = {name: png for variants in exercises for one in variants for name, png in one.images.items()}
    total = sum((group.points for group in groups), Fraction(0))
    return Package(
        qti.package(f"numexam_{build.id}", exam.cover, description, groups, images | html.images),
        f"a {decimal_text(total)}-point quiz that draws {len(groups)} of {counted(len(used), 'question')}",
        "Import it under Settings, Import Course Content, QTI .zip file. Students see no results until you "
        "allow it in the quiz's settings.",
        [*losses.of_exam(exam, "Canvas"), *losses.of_questions(lost, "Canvas")],
    )


def _groups(variants: Sequence[_Variant], each_part: bool) -> Iterator[tuple[str, Fraction, list[_Asked]]]:
    """Groups draw independently, so an exercise that is to keep one variant must be a single group."""
    first = variants[0]
    total = sum((asked.points for asked in first.parts.values()), Fraction(0))
    usable = [{part: one for part, one in variant.parts.items() if one.item} for variant in variants]
    if not usable[0]:
        return
    if each_part or len(variants) == 1:
        share = total / sum(asked.points for asked in usable[0].values())
        for part, asked in usable[0].items():
            yield (
                f"{first.title}: {asked.label}",
                asked.points * share,
                [own[part] for own in usable if part in own],
            )
        return
    answerable = [own for own in usable if own]

    def merit(part: str) -> tuple[int, int, Fraction]:
        """First of all, as many as possible should get the same part, and so the same work."""
        merits = [own[part].merit for own in answerable if part in own]
        return len(merits), sum(told for told, _ in merits), max(work for _, work in merits)

    merits = {part: merit(part) for part in {part for own in answerable for part in own}}
    yield first.title, total, [own[max(reversed(own), key=merits.__getitem__)] for own in answerable]


def _variant(version: Version) -> _Variant:
    task, html = version.task, Html(version.say.words, qti.IMAGES)
    solution = _for_canvas(html, version.solution)
    ask = partial(_essay if task.exercise is None else _asked, version, html, solution)
    return _Variant(
        version.title, {part: ask(part) for part, points in task.points.items() if points}, html.images
    )


def _for_canvas(html: Html, blocks: Iterable[Block]) -> str:
    """Canvas documents only dollars around displayed maths."""
    return _DISPLAY.sub(r"<p>$$\1$$</p>", html.blocks(blocks))


def _essay(version: Version, html: Html, solution: str, part: str) -> _Asked:
    item = qti.Item(version.title, _for_canvas(html, version.statement), None, [solution])
    return _Asked(item, version.task.labels[part], version.task.total, (0, Fraction(0)), [Loss.ESSAY])


def _asked(version: Version, html: Html, solution: str, part: str) -> _Asked:
    label, points = version.task.labels[part], version.task.points[part]
    if (lowered := version.lowered(part, alone=True)) is None:
        return _Asked(None, label, points, (0, Fraction(0)), [])
    blank = _most_telling(version, part, lowered)
    power = blank.power(qti.FINEST)
    text = _for_canvas(html, _question(version, part, lowered, blank, power))
    feedback = [_for_canvas(html, _feedback(version, blank, power)), solution]
    befalls = {
        Loss.PROBED: lowered.is_probed,
        Loss.TYPED: isinstance(blank.key, Typed),
        Loss.SCALED: power,
        Loss.ONE_NUMBER: len(lowered.blanks) > 1,
    }
    merit = (-1 if isinstance(blank.key, Choice) else len(blank.slips), _work(version, part))  # guessable
    item = qti.Item(f"{version.title}: {label}", text, _scaled(blank.key, power), feedback)
    return _Asked(item, label, points, merit, list(filter(befalls.get, befalls)))


def _most_telling(version: Version, part: str, lowered: Lowered) -> Blank:
    """The one that most mistakes get wrong, and of those the last that is hard to guess."""
    own = {mistake.id for mistake in version.exercise.mistakes if mistake.part == part}

    def merit(blank: Blank) -> tuple[object, ...]:
        is_plain = isinstance(blank.key, Number) and blank.key.value in (0, 1)
        return blank.counts, len(own & blank.slips.keys()), not is_plain, len(blank.slips)

    return max(reversed(lowered.blanks), key=merit)


def _work(version: Version, part: str) -> Fraction:
    """The kind's points for a part and for all that it builds on."""
    questions = {question.id: question for question in version.exercise.questions}
    parts = [part]
    for name in parts:
        parts += [
            need for need in needs(questions[name].part.method) if need in questions and need not in parts
        ]
    return sum((questions[name].points for name in parts), Fraction(0))


def _question(version: Version, part: str, lowered: Lowered, blank: Blank, power: int) -> Iterator[Block]:
    """With the earlier parts, whose names and data a later one refers to."""
    task, say = version.task, version.say
    yield from version.statement
    if earlier := list(task.labels)[: list(task.labels).index(part)]:
        yield Paragraph((Emphasis(say.words.inlines(say("lead-up"))),))
        yield from (Item(letter(task, name), version.ask(name)) for name in earlier)
    yield from led_by((Strong((Text(say("question")),)),), version.ask(part))
    hints = list(lowered.hints)
    if isinstance(blank.key, Number):
        enter = say("enter-answer") if blank.name == say("name-answer") else say("enter", what=blank.name)
        scaled = [say("scaled", power=power)] if power else []
        hints = [f"**{enter}**", *scaled, *hints, say.decimals_only("Canvas")]
    if hints:
        yield say.words.paragraph(" ".join(hints))


def _feedback(version: Version, blank: Blank, power: int) -> Iterator[Block]:
    """Canvas gives full marks for every range that it imports, so the mistakes are only listed."""
    say = version.say

    def shown(key: Key) -> Text:
        match _scaled(key, power):
            case Number(value):
                return Text(decimal_text(value).replace(".", say.words.decimal))
            case Typed((text, *_)) | Choice(text):
                return Text(text)
        raise AssertionError("a text has at least one spelling")

    yield Paragraph((Text(f"{say('expected')} "), shown(blank.key)))
    if blank.slips:
        yield say.paragraph("mistakes")
        slips = blank.slips.items()
        yield Bullets(tuple((shown(slip), Text(": "), *version.explanation(name)) for name, slip in slips))


def _scaled(key: Key, power: int) -> Key:
    return key.scaled(power) if isinstance(key, Number) else key
