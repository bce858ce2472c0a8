"""Each kind is exported, imported by the platform's rules, and answered by the question's own words."""

import re
from itertools import cycle

import pytest

from numexam.exams.builds.folder import open_build
from numexam.generator.registry import kind_ids
from numexam.grader.values import refilled, row_lengths
from numexam.maths.number import Num
from numexam.platforms.exporting import export
from numexam.templates.document import Math
from numexam.templates.papers import label_inlines
from tests.exams.term import SEED
from tests.platforms import canvas, moodle
from tests.platforms.student import fill_in, respond


@pytest.fixture(autouse=True)
def _no_painting(monkeypatch):
    """It would take a third of the time. Another test has a real figure."""
    monkeypatch.setattr("numexam.platforms.quizzes.markup.to_png", lambda figure, _: b"%d" % id(figure))


@pytest.mark.parametrize(("kind", "level"), list(zip(kind_ids(), cycle(["medium", "hard", "easy"]))))
def test_the_key_scores_full_marks_and_mistakes_do_not(term, kind, level):
    term.build(f'[[exercise]]\nkind = "{kind}"\nlevel = "{level}"\n', students={"s1": "Student 01"})
    check_both(term)


def check_both(term):
    build = open_build(term.exam)
    (task,) = build.paper("s1").tasks
    keys = {question.part: question.key for question in build.variant("s1").questions}
    for target, name, check in (("moodle-xml", "q.xml", check_moodle), ("canvas-qti", "q.zip", check_canvas)):
        exported = export(term.exam, target, term.home / name)
        assert "LEFT OUT" not in str(exported.notices)
        check(exported.path, task, keys)


def at_the_edge(question, side):
    """The answer with every number as far off as numexam lets it be, if it holds only real numbers."""
    if not all(isinstance(entry, Num) and entry.is_real for entry in question.entries):
        return None
    pairs = zip(question.entries, question.tolerances(), strict=True)
    moved = (Num(entry.fraction + side * tolerance * 999 / 1000) for entry, tolerance in pairs)
    text = question.write(refilled(question.value, moved))
    assert question.compare(text).status == "correct"
    return text


def check_moodle(path, task, keys):
    (cloze,), exercise = moodle.read(path), task.exercise
    assert SEED not in path.read_text(encoding="utf-8")
    assert r"\boxed" in cloze.feedback
    for box in cloze.boxes:
        if box.kind == "NUMERICAL":
            (low, high), *others = (one.ends for one in box.alternatives)
            assert all(end < low or start > high for start, end in others)

    def entered(part, answer):
        return fill_in(cloze, task.labels[part][1:], answer)

    full = {part: cloze.score(entered(part, key)) for part, key in keys.items()}
    assert sum(full.values()) == cloze.mark
    assert full == pytest.approx({part: 100 * points for part, points in task.points.items()})
    for question in exercise.questions:
        for edge in filter(None, (at_the_edge(question, side) for side in (-1, 1))):
            typed = fill_in(in_full(cloze), task.labels[question.id][1:], edge)
            assert cloze.score(typed) == full[question.id], (question.id, edge)
    for mistake in exercise.mistakes:
        typed = entered(mistake.part, mistake.answers[mistake.part])
        assert cloze.score(typed) < full[mistake.part], mistake.id
        if row_lengths(mistake.value) == row_lengths(exercise.key[mistake.part]):
            assert any(cloze.boxes[at - 1].match(text).feedback for at, text in typed.items()), mistake.id


def in_full(question):
    """For a student who does not round what they have."""
    return type(question)(**vars(question) | {"text": question.text.replace("at least", "")})


def check_canvas(path, task, keys):
    quiz, exercise = canvas.read(path), task.exercise
    assert [group.points for group in quiz.groups] == pytest.approx(list(task.points.values()))
    items = {part: group.items[0] for part, group in zip(keys, quiz.groups, strict=True)}

    def passes(part, answer, item=None):
        label = next((one.latex for one in label_inlines(exercise, part) if isinstance(one, Math)), "")
        names = re.split(r", (?![^()]*\))", label)
        return items[part].accepts(respond(item or items[part], answer, names))

    for question in exercise.questions:
        assert passes(question.id, keys[question.id]), question.id
        for edge in filter(None, (at_the_edge(question, side) for side in (-1, 1))):
            if items[question.id].ranges:
                assert passes(question.id, edge, in_full(items[question.id])), (question.id, edge)
    # One number cannot tell every mistake in a list.
    slips = [(mistake.part, mistake.answers[mistake.part]) for mistake in exercise.mistakes]
    passing = [slip for slip in slips if passes(*slip)]
    assert len(passing) < len(slips) or not slips
    for part, answer in passing:
        assert keys[part].startswith("[") or re.search(r"\bi\b", keys[part] + answer), (part, answer)
