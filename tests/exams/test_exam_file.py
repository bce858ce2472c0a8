from fractions import Fraction

import pytest

from numexam.errors import InputError
from numexam.exams.examfile.givens import read_givens
from numexam.exams.examfile.reading import read_exam_file
from numexam.exams.points import apportion
from numexam.exams.scale import Bands, Linear
from numexam.generator.registry import kind_ids
from tests.exams.term import HEAD, LU, MANUAL, NEWTON

EXERCISE = '[[exercise]]\nkind = "lu"\n'


@pytest.fixture
def read(term):
    return lambda text: read_exam_file(term.write("exam.toml", text))


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ('[[exercise]]\nkind = "newtn"', "line 4, exercise 1, kind", "Did you mean 'newton'?"),
        ('[[exercise]]\nkind = "roots"', "line 4", 'Write topic = "roots"'),
        ('[[exercise]]\ntopic = "rots"', "line 4, exercise 1, topic", "Did you mean 'roots'?"),
        ("[[exercise]]\npoints = 2", "line 3, exercise 1", "either kind or topic"),
        ("[[exercise]]\nkind = lu", "line 4", "in quotes"),
        ('[[exercise]]\n\xa0kind = "lu"', "line 4", "invisible character (U+00A0)"),
        ("[[exercise]]\nkind = “lu”", "line 4", "straight quotes"),
        ('[exercise]\nkind = "lu"', "line 3", "double brackets"),
        ('[[exercises]]\nkind = "lu"', "line 3", "Did you mean 'exercise'?"),
        ("", "exam.toml", "there is no exercise"),
        (LU + EXERCISE + "pionts = 2", "line 9, exercise 2, pionts", "Did you mean 'points'?"),
        (EXERCISE + "points = -1", "line 5", "-1 is not valid"),
        (EXERCISE + "points = true", "line 5", "true is not valid"),
        (EXERCISE + "points = nan", "line 5", "not valid"),
        (EXERCISE + "points = 1e999999999", "line 5", "not valid"),
        (EXERCISE + "points = 2,5", "line 5", "as in 2.5"),
        (EXERCISE + "points = 0", "line 5", 'drop = ["1"]'),
        (EXERCISE + "points = [1, 2]", "line 5", "4 parts (L, U, y, x)"),
        (EXERCISE + 'level = "brutal"', "line 5", '"easy", "medium" or "hard"'),
        (EXERCISE + "digits = 0", "line 5", "from 1 to 15"),
        (EXERCISE + "follow_through = 50", "line 5", "from 0 to 1"),
        (EXERCISE + 'drop = ["1a"]', "line 5", "move it above"),
        (EXERCISE + "A = [[1]]", "line 5", "given = { A = ... }"),
        (EXERCISE + 'text = "Why?"', "line 5", 'only kind = "manual"'),
        (EXERCISE + "given = { A = [[1, 2], [2, 4]], b = [1, 2] }", "line 5, exercise 1, given", "singular"),
        (EXERCISE + "given = { A = [[1, 2], [2, 5]] }", "line 5", "'b' is missing"),
        (NEWTON.replace("start = 1", "start = 0"), "line 5", "newton"),
        (NEWTON.replace("x^2 - 7", "__import__('os')"), "line 5", "newton: f"),
        (2 * (EXERCISE + 'id = "a"\n'), "line 8, exercise 2, id", "Give each its own"),
        ('drop = ["1e"]\n' + LU, "line 3, drop", "1a, 1b, 1c, 1d"),
        ("drop = [1]\n" + LU, "line 3", "nothing would be left"),
        ('language = "xx"\n' + LU, "line 3", "no texts in 'xx'"),
        ('[[exercise]]\nkind = "manual"\npoints = 2', "line 3", "needs its question"),
        ('[[exercise]]\nkind = "manual"\ntext = "Why?"', "line 3", "points = 3"),
        (MANUAL.replace("'Why pivot?'", r'"Is $\frac12$ exact?"'), "line 5", "single quotes"),
        (MANUAL.replace("Why pivot?", r"$\input{other}$"), "line 5, exercise 1, text", r"\input"),
        ('[[exercise]]\nkind = "mine.py"', "line 4", "no such file"),
        ("[scale]\nbands = { A = 80, B = 50 }\n" + LU, "line 4, scale.bands", "F = 0"),
        ("[scale]\nbands = { A = 0.8, F = 0 }\n" + LU, "line 4", "85, not 0.85"),
        ("[scale]\nlinear = [1, 1]\n" + LU, "line 4", "two different grades"),
    ],
)
def test_a_fault_is_named_with_its_place(read, text, place, cause):
    with pytest.raises(InputError) as error:
        read(HEAD + text)
    assert place in str(error.value)
    assert cause in str(error.value)


def test_the_seed_is_required(read):
    with pytest.raises(InputError, match=r"'seed' is missing.*numexam new"):
        read('title = "Midterm"\n' + LU)


def test_an_exercises_settings_win_over_the_exams(read):
    settings = 'digits = 6\nfollow_through = 0.5\nrtol = "0.1%"\nform = "decimal"\ndecimal = ","\n'
    first, second = read(HEAD + settings + LU + NEWTON + "digits = 5\npartial_credit = false").exam.slots
    assert (first.marking.digits, first.marking.partial_credit) == (6, True)
    rules = second.marking.rules
    assert (rules.digits, rules.partial_credit, rules.form, rules.decimal) == (5, False, "decimal", ",")
    assert (rules.follow_through, rules.rtol) == (Fraction(1, 2), Fraction(1, 1000))


def test_the_case_of_a_kind_does_not_change_its_variants(read):
    assert read(HEAD + EXERCISE.replace("lu", "LU")).exam == read(HEAD + EXERCISE).exam


def test_a_topic_gives_its_kinds_in_turn(read):
    slots = read(HEAD + 2 * '[[exercise]]\ntopic = "linear-systems"\n').exam.slots
    kinds = {slot.kind for slot in slots}
    assert len(kinds) == 2
    assert kinds <= set(kind_ids("linear-systems"))


def test_unfair_givens_and_a_short_duration_are_warned_of(read):
    converged = NEWTON.replace("start = 1", "start = 2.6457")
    warnings = "\n".join(read(HEAD + "duration = 1\n" + converged).warnings)
    assert "line 6, exercise 1, given: the mistake 'true-root' cannot be told from the key" in warnings
    assert "the duration is 1" in warnings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    text = HEAD.replace("Midterm", "Prüfung für Anfänger") + LU
    (tmp_path / "exam.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert read_exam_file(tmp_path / "exam.toml").exam.cover.title == "Prüfung für Anfänger"


@pytest.mark.parametrize(
    "text", ['h = 0.1\nf = "x"', '{"h": 0.1, "f": "x"}', '{"kind": "euler", "given": {"h": 0.1, "f": "x"}}']
)
def test_a_file_of_givens_keeps_decimals_exact(term, text):
    assert read_givens(term.write("givens.txt", text)) == {"h": "0.1", "f": "x"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"h": 1,\n"f": x}', "line 2"), ("[1, 2]", "names with values"), ("[" * 10**5, "deep")],
)
def test_a_bad_file_of_givens_is_refused(term, text, cause):
    with pytest.raises(InputError, match=cause):
        read_givens(term.write("givens.json", text))


@pytest.mark.parametrize("total", ["1", "2.5", "6", "7", "10", "1/3", "0.07", "100"])
@pytest.mark.parametrize("weights", [(1, 1, 1), (3, 1, 2, 1), (5, 1), (1,) * 7])
def test_shared_points_add_up_and_stay_in_proportion(total, weights):
    shares = apportion(Fraction(total), list(map(Fraction, weights)))
    assert sum(shares) == Fraction(total)
    for share, weight in zip(shares, weights, strict=True):
        assert Fraction(4, 5) <= share / (Fraction(total) * weight / sum(weights)) <= Fraction(6, 5)


@pytest.mark.parametrize(
    ("scale", "grades"),
    [
        (Bands({"A": 85, "F": 0, "B": 70}), {"0": "F", "69.999": "F", "70": "B", "85": "A", "100": "A"}),
        (Linear(1, 6, Fraction(1, 4), 100), {"0": "1", "57.4": "3.75", "57.5": "4", "100": "6"}),
        (Linear(1, 6, Fraction(1, 10), 80), {"40": "3.5", "80": "6", "95": "6"}),
        (Linear(5, 1, Fraction(1), 100), {"0": "5", "37.5": "3", "100": "1"}),
    ],
)
def test_grade_scales(scale, grades):
    assert {percent: scale.grade(Fraction(percent)) for percent in grades} == grades
