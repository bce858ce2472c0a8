"""What the Moodle and Canvas exports make of an exam's settings, with values worked by hand."""

import re
import shutil
from zipfile import ZipFile

import pytest

from numexam.errors import InputError
from numexam.platforms.exporting import export
from tests.exams.term import HEAD, LU, MANUAL, NEWTON, ROOT, SEED, said
from tests.platforms import canvas, moodle
from tests.platforms.student import fill_in, moodle_parts, prose, respond

DRAWN = '[[exercise]]\nkind = "lu"\nlevel = "easy"\npoints = 6\n'


def own(kind, given, more=""):
    return f'[[exercise]]\nkind = "{kind}"\ngiven = {{ {given} }}\n{more}\n'


def to_moodle(term, **options):
    exported = export(term.exam, "moodle-xml", term.home / "quiz.xml", **options)
    return moodle.read(exported.path), said(exported)


def to_canvas(term, **options):
    exported = export(term.exam, "canvas-qti", term.home / "quiz.zip", **options)
    return canvas.read(exported.path), said(exported)


def boxes_of(question, letter):
    return [question.boxes[int(at) - 1] for at in re.findall(r"\{#(\d+)\}", moodle_parts(question)[letter])]


def test_moodle_has_a_category_an_exercise_and_a_question_for_each_different_variant(term):
    term.build(DRAWN + NEWTON + MANUAL)
    questions, notices = to_moodle(term)
    assert [(one.kind, one.category[2][:10], one.mark) for one in questions] == [
        *[("cloze", "Exercise 1", 600)] * 3,
        ("cloze", "Exercise 2", 400),
        ("essay", "Exercise 3", 2),
    ]
    assert questions[0].category[:2] == ["$course$", "Midterm"]
    assert len({one.text for one in questions}) == len({one.name for one in questions}) == 5
    assert "Moodle reads decimals only" in questions[0].text
    assert (prose(questions[-1].text), prose(questions[-1].feedback)) == ("Why pivot?", "Small multipliers.")
    for loss in ("no follow-through", "values at given points: 2a.", "you mark in Moodle: 3a."):
        assert loss in notices
    assert len(to_moodle(term, variants=2)[0]) == 4


def test_moodle_marks_by_entry_and_within_one_unit_of_the_fourth_digit(term):
    term.build(LU + NEWTON)
    (lu, newton), _ = to_moodle(term)
    assert [box.weight for box in boxes_of(lu, "a")] == [1, 1, 197, 1]  # only the multiplier is computed
    _, second = boxes_of(newton, "b")
    fractions = [second.match(typed).fraction for typed in ("2.875", "2.874", "2.876", "2.8739", "23/8")]
    assert fractions == [1, 1, 1, 0, 0]
    assert newton.score(fill_in(newton, "b", "[4, 3]")) == 150
    assert newton.score(fill_in(newton, "a", "2*x")) == 100
    assert newton.score(fill_in(newton, "a", "2*x - 7")) == 0


def test_exports_follow_the_revised_marking(term):
    term.build(LU + NEWTON + MANUAL)
    revised = LU.replace("[2, 2, 1, 1]", "[1, 2, 1, 0.5]") + NEWTON + "atol = 0.1\n" + MANUAL
    term.build(revised, head=HEAD + 'drop = ["1b", "3"]\n')
    (lu, newton), notices = to_moodle(term)
    assert (lu.mark, boxes_of(lu, "b")) == (250, [])
    assert "does not count" in moodle_parts(lu)["b"]
    assert newton.score(fill_in(newton, "b", "[4.09, 2.8]")) == 300
    assert "Dropped, and so without points: 1b, 3." in notices
    assert [group.points for group in to_canvas(term)[0].groups] == [1, 1, 0.5, 1, 3]


def test_a_form_that_no_box_can_take_is_not_demanded(term):
    term.build(own("newton", 'f = "x^2 - 2", start = 1, steps = 2', 'form = "exact"'))
    (question,), notices = to_moodle(term)
    assert "exact value" not in question.text
    assert [box.match("1.417").fraction for box in boxes_of(question, "b")] == [0, 1]  # 3/2 and 17/12
    assert "no form is demanded in exercise 1" in notices


def test_decimal_commas_reach_the_text_but_not_the_keys(term):
    term.build(own("newton", 'f = "x^2 - 7", start = 2.5, steps = 1'), head=HEAD + 'decimal = ","\n')
    (question,), notices = to_moodle(term)
    assert "2{,}5" in question.text
    assert not re.search(r"\d\.\d", prose(question.text))
    assert boxes_of(question, "b")[0].match("2.65").fraction == 1
    assert "decimal mark" in notices


def test_the_boxes_do_not_tell_the_degree_a_length_or_whether_there_is_a_solution(term):
    def shape(kind, given, letter):
        term.build(own(kind, given), force=True)
        boxes = boxes_of(to_moodle(term)[0][0], letter)
        return [
            (box.kind, max(len(one.text.partition(":")[0]) for one in box.alternatives) >= 10)
            for box in boxes
        ]

    line, cubic = (f"points = [[0, 1], [1, 2], [2, 3], [3, {y}]]" for y in (4, 10))
    assert shape("divided-differences", line, "c") == shape("divided-differences", cubic, "c")
    curves = "left = [[0, 0], [1, 2], [3, 1]], right = [[7, 2], [8, 5], [10, 4]], smoothness = "
    assert shape("bezier-join", curves + "1", "b") == shape("bezier-join", curves + "2", "c")
    assert shape("ieee-decode", 'hex = "7f800000"', "b") == shape("ieee-decode", 'hex = "40490000"', "b")


def test_tiny_and_long_numbers_keep_their_precision(term):
    term.build(own("machine-spacing", 'format = "double", value = 1'))
    (question,), _ = to_moodle(term)
    (epsilon,), (*_, letter) = boxes_of(question, "a"), moodle_parts(question)
    assert r"\times 10^{-18}" in moodle_parts(question)["a"]
    assert [epsilon.match(typed).fraction for typed in ("222.0", "111.0", "0")] == [1, 0, 0]
    (integer,) = boxes_of(question, letter)
    assert [integer.match(str(2**53 + more)).fraction for more in (0, 1)] == [0, 1]
    (item,) = to_canvas(term)[0].groups[0].items
    assert r"Multiply it by \(10^{18}\)" in item.text
    assert [item.accepts(typed) for typed in ("222.04", "111.02", "0", "2.22e-16")] == [True] + [False] * 3


def test_a_key_of_zero_is_told_from_a_tiny_mistake(term):
    term.build(own("ieee-decode", 'hex = "00000000"'))
    (question,), _ = to_moodle(term)
    typed = [fill_in(question, "b", answer) for answer in ("0", "2^(-127)")]  # the second has a hidden bit
    assert question.score(typed[0]) > 10 * question.score(typed[1])
    (item,) = to_canvas(term)[0].groups[1].items
    assert [item.accepts(respond(item, answer)) for answer in ("0", "2^(-127)")] == [True, False]


def test_a_bit_string_is_accepted_in_its_usual_spellings(term):
    term.build(own("ieee-encode", 'value = -6.5, format = "single"'))
    (question,), _ = to_moodle(term)
    (significand,), (word,) = boxes_of(question, "a"), boxes_of(question, "c")
    typed = ("1.101", "1,101", "1." + "101".ljust(23, "0"), "1.1011", "1101")
    assert [significand.match(text).fraction for text in typed] == [1, 1, 1, 0, 0]
    assert [word.match(text).fraction for text in ("C0D00000", "0xc0d00000", "40d00000")] == [1, 1, 0]


def test_the_instructors_text_stays_text(term):
    nasty = r"{1:NUMERICAL:=5} {#1} ]]> <script>alert(1)</script> &amp; @@PLUGINFILE@@/a.png"
    head = f"title = 'A/B <i>{nasty}'\nseed = '{SEED}'\ninstructions = '{nasty}'\n"
    term.build(LU + f"title = '{nasty}'\n" + MANUAL.replace("Why pivot?", nasty), head=head)
    (instructions, lu, essay), _ = to_moodle(term)
    assert (prose(instructions.text), prose(essay.text), len(lu.boxes)) == (nasty, nasty, 12)
    assert len(lu.category) == 3
    assert lu.category[1].startswith("A/B")
    assert "<" not in "".join([*lu.category, lu.name])
    quiz, _ = to_canvas(term)
    assert quiz.settings["title"] == f"A/B <i>{nasty}"
    assert prose(quiz.settings["description"]) == prose(quiz.groups[-1].items[0].text) == nasty


def test_an_own_kind_is_exported_from_its_copy_and_its_text_stays_text(term):
    folder = shutil.copytree(ROOT / "examples/own-kind", term.home / "kinds")
    template = folder / "fixed_point.jinja"
    nasty = "a~b} #c <b>&lt; {1:SA:=d}"
    text = re.sub(r"^(== (statement|mistake .*))$", rf"\1\n{nasty}", template.read_text("utf-8"), flags=re.M)
    template.write_text(text, "utf-8")
    term.build('[[exercise]]\nkind = "kinds/fixed_point.py"\n', students={"s1": "Student 01"})
    shutil.rmtree(folder)
    (question,), _ = to_moodle(term)
    typed = {}
    for label, key in term.keys["s1"].items():
        typed |= fill_in(question, label[1:], key.lstrip("'"))
    assert question.score(typed) == question.mark
    assert "{1:SA:=d}" in prose(question.text)
    feedback = [prose(one.feedback) for box in question.boxes for one in box.alternatives if one.feedback]
    assert feedback
    assert all(nasty in text for text in feedback)


def test_a_figure_comes_with_the_solution(term):
    term.build(NEWTON)
    for images in (to_moodle(term)[0][0].files, to_canvas(term)[0].images):
        assert [png[:4] for png in images.values()] == [b"\x89PNG"]


def test_a_part_that_no_numbers_can_stand_for_is_left_out_aloud(term):
    term.build(own("newton", 'f = "sqrt(x - 5000) - 3", start = 5004, steps = 1', "points = [1, 3]"))
    (question,), notices = to_moodle(term)
    assert (boxes_of(question, "a"), question.score(fill_in(question, "b", "[5008]"))) == ([], 300)
    assert re.search(r"LEFT OUT.*: 1a\.", notices)
    quiz, notices = to_canvas(term)
    assert [group.points for group in quiz.groups] == [4]
    assert re.search(r"LEFT OUT.*: 1a\.", notices)


def test_real_roots_have_two_boxes_too_if_a_classmates_are_complex(term):
    term.build('[[exercise]]\nkind = "ode-exact"\nlevel = "hard"\n', students=None, variants=8)
    assert {"i" in keys["1a"] for keys in term.keys.values()} == {True, False}
    assert {len(boxes_of(question, "a")) for question in to_moodle(term)[0]} == {4}


def test_the_formula_sheet_comes_with_the_instructions(term):
    term.build(LU, head=HEAD + "formula_sheet = true\nduration = 90\n")
    assert "Formula sheet" in to_moodle(term)[0][0].text
    settings = to_canvas(term)[0].settings
    assert "Formula sheet" in settings["description"]
    assert (settings["time_limit"], settings["hide_results"]) == ("90", "always")


def test_canvas_draws_one_variant_an_exercise_and_says_what_it_does_not_ask(term):
    term.build(DRAWN + MANUAL)
    quiz, notices = to_canvas(term)
    assert [(one.picks, one.points, len(one.items)) for one in quiz.groups] == [(1, 6, 3), (1, 2, 1)]
    assert (quiz.settings["points_possible"], quiz.groups[1].items[0].kind) == ("8", "essay_question")
    *earlier, last = term.keys["s1"]
    for item, keys in zip(quiz.groups[0].items, term.keys.values(), strict=True):
        assert item.accepts(respond(item, keys[last]))
    assert re.search(rf"Not asked.*: {', '.join(earlier)}\.", notices)
    with ZipFile(term.home / "quiz.zip") as archive:
        everything = b"".join(map(archive.read, archive.namelist()))
    assert SEED.encode() not in everything
    assert b"Student 01" not in everything


def test_a_large_file_is_pointed_out(term, monkeypatch):
    term.build(LU)
    assert "--variants" not in to_moodle(term)[1]
    monkeypatch.setattr("numexam.platforms.exporting._LARGE_UPLOAD", 0)
    assert "take fewer --variants" in to_moodle(term)[1]


def test_canvas_asks_each_part_on_request(term):
    term.build(DRAWN)
    quiz, notices = to_canvas(term, each_part=True)
    assert [len(group.items) for group in quiz.groups] == [3] * len(term.keys["s1"])
    assert sum(group.points for group in quiz.groups) == 6
    assert "Not asked" not in notices
    assert "other data in each" in notices


def test_a_later_canvas_question_is_complete_and_tells_no_earlier_answer(term):
    term.build(own("lu", "A = [[2, 1], [74, 5]], b = [3, 79]"))
    (item,) = to_canvas(term)[0].groups[-1].items
    for needed in ("74", "79", r"Find \(L\)", "Ly = b", "Ux = y"):
        assert needed in prose(item.text)
    assert "37" not in item.text  # the multiplier
    assert "37" in item.feedback
    assert (item.accepts("1"), item.accepts("1.01")) == (True, False)


@pytest.mark.parametrize(
    ("target", "name", "options", "cause"),
    [
        ("moodle", "q.xml", {}, "Did you mean 'moodle-xml'"),
        ("moodle-xml", "exam.toml", {}, "must end in .xml"),
        ("canvas-qti", "exam/handout/q.zip", {}, "holds the keys"),
        ("moodle-xml", "exam", {}, "is a folder"),
        ("moodle-xml", "q.xml", {"variants": 0}, "1 or more"),
        ("moodle-xml", "q.xml", {"each_part": True}, "for canvas-qti"),
        ("gradescope", "q.zip", {"variants": 1}, "every student"),
        ("gradescope", "q.zip", {}, "'email' column"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(term, target, name, options, cause):
    term.build(LU)
    before = {path: path.stat().st_mtime_ns for path in term.home.rglob("*") if path.is_file()}
    with pytest.raises(InputError, match=cause):
        export(term.exam, target, term.home / name, **options)
    assert {path: path.stat().st_mtime_ns for path in term.home.rglob("*") if path.is_file()} == before
