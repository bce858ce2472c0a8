import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pikepdf
import pytest

from numexam.errors import InputError
from numexam.exams import workers
from numexam.exams.builds import files
from numexam.exams.results.grading import grade
from numexam.templates.engines.latex import LatexEngine
from tests.exams.term import (
    CLASS,
    DRAWN,
    HEAD,
    LU,
    MANUAL,
    NEWTON,
    SEED,
    Term,
    needs_poppler,
    needs_tex,
    pdf_text,
    said,
    snapshot,
)

AWKWARD = r"A_B & C% #1 $x$ \par <b>"
LATE = {"s0": "Student 00"} | CLASS


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    term = Term(tmp_path_factory.mktemp("printed"))
    head = f"formula_sheet = true\ntitle = '{AWKWARD}'\nseed = '{SEED}'\n"
    own = NEWTON.replace("start = 1", "start = 1.3")  # x1 = 869/260 = 3.34230..., x2 = 2.71833...
    term.build(own + MANUAL, head, {"s1": AWKWARD, "s2": "Student 02"}, formats="pdf,tex,html")
    return term.exam


def test_the_folder_has_the_promised_files(printed):
    papers = [f"{who}.{suffix}" for who in ("s1", "s2") for suffix in ("pdf", "tex", "html")]
    assert {name for name in snapshot(printed) if name != "private/notices.txt"} == {
        *(f"handout/{name}" for name in [*papers, "s1.txt", "s2.txt"]),
        *(f"private/keys/{name}" for name in papers),
        *(f"private/{name}" for name in ("answers.csv", "exam.json", "entry.xlsx", "print.pdf")),
        ".numexam-files.json",
    }
    assert (printed / "private/answers.csv").read_text().startswith("student,question,answer\n")
    sheet = [line.strip() for line in (printed / "handout/s1.txt").read_text().splitlines()]
    assert sheet[0] == "student: s1"
    assert [line for line in sheet if line[:1].isdigit()] == ["1a:", "1b:", "2a:"]


def _all_text(path):
    if path.suffix != ".pdf":
        return path.read_text(encoding="utf-8")
    with pikepdf.open(path) as pdf:
        return f"{pdf_text(path)} {pdf.docinfo} {pdf.open_metadata()}"


@needs_poppler
@pytest.mark.parametrize("suffix", ["pdf", "tex", "html"])
def test_answers_are_in_the_key_and_not_in_the_handout(printed, suffix):
    key = _all_text(printed / f"private/keys/s1.{suffix}")
    handouts = "".join(_all_text(printed / f"handout/s1.{ending}") for ending in (suffix, "txt"))
    for secret in ("3.342", "2.718", "Small multipliers"):
        assert secret in key
        assert secret not in handouts
    assert SEED not in key + handouts + (printed / "private/exam.json").read_text()


@needs_poppler
def test_names_print_as_typed_and_the_formula_sheet_is_appended(printed):
    text = pdf_text(printed / "handout/s1.pdf")
    assert f"Name: {AWKWARD}" in text
    assert "Formula" in text
    assert r"A_B &amp; C% #1 $x$ \par &lt;b&gt;" in (printed / "handout/s1.html").read_text(encoding="utf-8")


@needs_tex
@needs_poppler
def test_latex_sets_the_exam_and_a_tex_file_compiles_where_it_lies(term):
    built = term.build(students={"s1": "Student 01"}, formats="pdf,tex", engine="latex")
    assert built.engine.startswith("latex")
    assert "Student 01" in pdf_text(term.exam / "handout/s1.pdf")
    keys = term.exam / "private/keys"
    (keys / "s1.pdf").unlink()
    subprocess.run(
        ["pdflatex", "-interaction=batchmode", "s1.tex"], cwd=keys, capture_output=True, check=True
    )
    assert "Each multiplier" in pdf_text(keys / "s1.pdf")


@needs_poppler
@pytest.mark.parametrize("exercises", [MANUAL, LU + NEWTON])
def test_each_paper_of_the_print_file_starts_on_a_fresh_sheet(term, exercises):
    term.build(exercises, students={"s1": "Student 01", "s2": "Student 02"}, formats="pdf")
    with pikepdf.open(term.exam / "handout/s1.pdf") as one, pikepdf.open(term.exam / files.PRINT) as merged:
        sheets = (len(one.pages) + 1) // 2
        assert len(merged.pages) == 4 * sheets
        del merged.pages[: 2 * sheets]
        merged.save(term.home / "second.pdf")
    assert pdf_text(term.home / "second.pdf") == pdf_text(term.exam / "handout/s2.pdf")


def test_a_variant_depends_on_seed_student_and_exercise_alone(term):
    def keys(name, exercises, head=HEAD, students=CLASS):
        other = Term(term.home / name)
        other.home.mkdir()
        other.build(exercises, head, students)
        return other.keys

    plain = keys("plain", DRAWN)
    assert len({answers["1a"] for answers in plain.values()}) == 3
    longer = keys("longer", NEWTON + DRAWN, students=LATE)
    assert all(longer[who]["2a"] == plain[who]["1a"] for who in CLASS)
    assert keys("reseeded", DRAWN, HEAD.replace(SEED, "another"))["s1"] != plain["s1"]


def test_a_choice_of_method_is_fixed_and_the_data_is_drawn(term):
    term.build('[[exercise]]\nkind = "runge-kutta"\ngiven = { tableau = "heun" }\n')
    variants = json.loads((term.exam / "private/exam.json").read_text())["variants"]
    givens = [variant["problems"][0]["given"] for variant in variants]
    assert [given["tableau"] for given in givens] == ["heun"] * 3
    assert givens[0] != givens[1]


def test_numbered_variants_need_no_roster(term):
    built = term.build(students=None, variants=2)
    assert [student.id for student in built.students] == list(term.keys) == ["001", "002"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"students": None}, "Say who sits the exam"),
        ({"variants": 2}, "not both"),
        ({"students": None, "variants": 0}, "out of range"),
        ({"formats": "pfd"}, "Did you mean 'pdf'"),
        ({"formats": "pdf,none"}, "cannot go with another"),
        ({"engine": "typts"}, "Did you mean 'typst'"),
        ({"jobs": 0}, "1 or more"),
    ],
)
def test_a_refused_build_leaves_nothing(term, options, cause):
    with pytest.raises(InputError, match=cause):
        term.build(**options)
    assert {path.name for path in term.home.iterdir()} <= {"exam.toml", "roster.csv"}


def test_no_id_leads_a_file_out_of_its_folder(term):
    ids = ["../../evil", "/abs/olute", "..", "a/b", r"a\b", "C:x", "CON", "../private/keys/s1", "x" * 254]
    term.build(LU, students=dict.fromkeys(ids, "Student"), formats="html")
    term.grade(term.keys, feedback="html")
    assert {row["total"] for row in term.grades.values()} == {"6"}
    assert list(term.grades) == ids
    pages = [path.parent.relative_to(term.home).as_posix() for path in term.home.rglob("*.html")]
    expected = ["results", *["exam/handout", "exam/private/keys", "results/feedback"] * len(ids)]
    assert sorted(pages) == sorted(expected)


def test_a_late_student_changes_nobody_elses_files(term):
    term.build(DRAWN, formats="html")
    before, keys = snapshot(term.exam / "handout"), term.keys
    built = term.build(DRAWN, students={"s0": "Student 00"}, formats=None)
    assert built.added == ["s0"]
    assert "s1, s2, s3; they keep their exams" in said(built)
    after = snapshot(term.exam / "handout")
    assert after.keys() - before.keys() == {"s0.html", "s0.txt"}
    assert before.items() <= after.items()
    assert keys == {who: term.keys[who] for who in CLASS}


def test_a_late_student_joins_the_print_file(term):
    term.build(MANUAL, formats="pdf")
    term.build(MANUAL, formats="none")
    term.build(MANUAL, students=LATE, formats=None)
    with pikepdf.open(term.exam / files.PRINT) as merged:
        assert len(merged.pages) == 4 * 2


def test_a_plainer_roster_corrects_a_name_and_keeps_the_address(term):
    roster = term.write("full.csv", "student,name,email\ns1,Studnet 01,s1@example.org\n")
    term.build(roster=roster, formats="html")
    (student,) = term.build(students={"s1": "Student 01"}, formats=None).students
    assert (student.name, student.email) == ("Student 01", "s1@example.org")
    assert b"Studnet" not in b"".join(snapshot(term.exam).values())


def test_an_id_that_lost_its_zeros_earns_no_second_exam(term):
    term.build(students={"007": "Student 07"})
    with pytest.raises(InputError, match="Spell the id as before"):
        term.build(students={"7": "Student 07"})


@pytest.mark.parametrize(
    ("head", "exercises", "cause"),
    [
        (HEAD.replace(SEED, "another"), LU + DRAWN, "the seed is different"),
        (HEAD, LU + DRAWN + 'level = "hard"', "exercise 3 has another level"),
        (HEAD, LU.replace("[3, 9]", "[3, 6]") + DRAWN, "exercise 1 has another given"),
        (HEAD, NEWTON + DRAWN, "exercise 1 has another kind"),
        (HEAD, LU, "1 exercise instead of 3"),
    ],
)
def test_a_handed_out_variant_changes_only_by_force(term, head, exercises, cause):
    term.build(LU + DRAWN)
    before = snapshot(term.exam)
    with pytest.raises(InputError, match=f"{cause}.*--force"):
        term.build(exercises, head)
    assert snapshot(term.exam) == before
    term.build(exercises, head, force=True)
    after = snapshot(term.exam)
    assert after["private/answers.csv"] != before["private/answers.csv"]
    assert after["handout/s1.txt"] != before["handout/s1.txt"]  # by its exam id
    assert after[files.REPLACED_RECORD] == before["private/exam.json"]


def test_force_removes_the_papers_of_those_who_left(term):
    term.build(formats="html")
    sheet = (term.exam / "handout/s1.txt").read_text()
    built = term.build(students={"s1": "Student 01"}, formats=None, force=True)
    assert "s2, s3; their exams are removed" in said(built)
    assert set(snapshot(term.exam / "handout")) == {"s1.html", "s1.txt"}
    assert (term.exam / "handout/s1.txt").read_text() == sheet


def test_stored_variants_outlast_a_change_in_the_drawing(term):
    term.build(DRAWN)
    record = term.exam / "private/exam.json"
    stored = json.loads(record.read_text())
    first, second, _ = stored["variants"]
    first["problems"], second["problems"] = second["problems"], first["problems"]
    record.write_text(json.dumps(stored))
    keys, sheet = term.keys, (term.exam / "handout/s1.txt").read_text()
    term.build(DRAWN, students=LATE)
    assert term.keys["s1"] == keys["s2"]
    assert term.grade({"s1": keys["s2"]}).sheets[0].total == term.grade().max_points
    term.build(DRAWN, force=True)
    assert term.keys["s1"] == keys["s1"]
    assert (term.exam / "handout/s1.txt").read_text() != sheet


def test_what_a_person_typed_or_added_is_never_destroyed(term):
    term.build()
    term.write("exam/handout/s1.txt", "student: s1\n1a: my work")
    term.write("exam/handout/notes.md", "mine")
    term.write("exam/private/entry.xlsx", "typed in")
    built = term.build(NEWTON, force=True)
    after = snapshot(term.exam)
    assert after["kept/handout/s1-1.txt"].endswith(b"my work")
    assert (after["handout/notes.md"], after["private/entry.xlsx"]) == (b"mine", b"typed in")
    assert re.search(r"entry-2\.xlsx.*s1-1\.txt", said(built), re.DOTALL)


def test_any_number_of_jobs_and_any_executor_give_the_same_files(term, monkeypatch):
    monkeypatch.setattr(LatexEngine, "batch_size", 2)
    monkeypatch.setattr(workers, "BATCHES_AHEAD", 2)
    exercises = '[[exercise]]\nkind = "newton"\n'
    outputs = []
    with ThreadPoolExecutor(2) as threads:
        for number, way in enumerate([{"jobs": 1}, {"jobs": 2}, {"executor": threads}]):
            exam, results = term.home / str(number) / "exam", term.home / str(number) / "results"
            term.build(exercises, students=LATE | {"s4": ""}, folder=exam, formats="pdf,tex", **way)
            grade(exam, exam / "private/answers.csv", results, feedback="html", **way)
            outputs.append(snapshot(exam.parent))
    assert outputs[0] == outputs[1] == outputs[2]
