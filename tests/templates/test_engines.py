import os
import re
import sys
from io import BytesIO

import pikepdf
import pytest
import typst

from numexam.errors import InputError
from numexam.templates.document import Document, PageBreak, Paragraph, Text
from numexam.templates.engines.latex import run_tex
from numexam.templates.output import choose_engine, merge_for_print
from numexam.templates.writers import latex
from numexam.templates.writers.typst import preamble
from tests.templates.pages import ENGINES, needs_poppler, needs_tex, page_texts

NO_FONT_HAS = "\U0010fffd"


def sheets(owner, count=1, paper="a4"):
    blocks = [block for _ in range(count) for block in (Paragraph((Text(f"For {owner}."),)), PageBreak())]
    return Document(f"Paper of {owner}", tuple(blocks), owner, paper=paper)


@needs_poppler
@pytest.mark.parametrize("engine", ENGINES)
def test_each_file_of_a_batch_holds_its_own_pages_and_no_others(engine):
    counts = {"Alpha": 3, "Beta": 1, "Gamma": 2}
    documents = [sheets(owner, n, "letter" if n == 2 else "a4") for owner, n in counts.items()]
    pdfs = choose_engine(engine).pdfs(documents)
    for (owner, count), data in zip(counts.items(), pdfs, strict=True):
        assert page_texts(data) == [
            f"{owner} For {owner}. Paper of {owner} Page {n + 1} of {count}" for n in range(count)
        ]
        with pikepdf.open(BytesIO(data)) as pdf:
            assert pdf.check_pdf_syntax() == []
            assert pdf.docinfo["/Title"] == f"Paper of {owner}"
            assert (
                sum(
                    each.get("/Type") == "/Page"
                    for each in pdf.objects
                    if isinstance(each, pikepdf.Dictionary)
                )
                == count
            )

    printed = [page.partition(" ")[0] for page in page_texts(merge_for_print(pdfs))]
    assert printed == ["Alpha", "Alpha", "Alpha", "", "Beta", "", "Gamma", "Gamma"]


@needs_tex
def test_the_print_file_holds_a_batchs_fonts_once():
    pdfs = choose_engine("latex").pdfs([sheets(f"Student {n}", 2) for n in range(10)])
    assert len(merge_for_print(pdfs)) < 2 * len(pdfs[0])


def test_the_print_file_keeps_a_page_size_that_the_pages_inherit():
    with pikepdf.new() as pdf:
        del pdf.add_blank_page().obj["/MediaBox"]
        pdf.Root.Pages.MediaBox = [0, 0, 200, 300]
        pdf.save(file := BytesIO())
    with pikepdf.open(BytesIO(merge_for_print([file.getvalue()] * 2))) as merged:
        assert merged.check_pdf_syntax() == []
        assert [list(page.mediabox) for page in merged.pages] == [[0, 0, 200, 300]] * 4


def test_a_damaged_file_is_not_merged():
    with pytest.raises(InputError, match=r"File 1 .* is not a readable PDF"):
        merge_for_print([b"not a PDF"])


@needs_poppler
@pytest.mark.parametrize("engine", ENGINES)
def test_a_glyph_that_no_font_has_is_reported_and_printed_as_its_code(engine):
    warnings = []
    (pdf,) = choose_engine(engine).pdfs([sheets(f"Žofie Ør{NO_FONT_HAS}")], warnings.append)
    assert "For Žofie Ør[U+10FFFD]." in page_texts(pdf)[0]
    assert len(warnings) == 1
    assert "no font has U+10FFFD" in warnings[0]


@needs_tex
def test_auto_takes_latex_unless_it_cannot_set_a_name():
    assert choose_engine("auto", ["Müller", "Łukasz"]).name == "latex"
    engine = choose_engine("auto", ["Жуков"])
    assert (engine.name, engine.reason) == ("typst", "pdfLaTeX cannot set 'Ж' (U+0416)")


def test_without_tex_auto_takes_typst_and_latex_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert choose_engine("auto").name == "typst"
    with pytest.raises(InputError, match="no pdflatex is on the PATH"):
        choose_engine("latex")
    with pytest.raises(InputError, match="typst"):
        choose_engine("tpyst")


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for TeX is a shell script")
def test_a_tex_that_lacks_a_package_is_passed_over(monkeypatch, tmp_path):
    program = tmp_path / "pdflatex"
    program.write_text("#!/bin/sh\necho '! LaTeX Error: File lmodern.sty not found.' > paper.log\nexit 1\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    engine = choose_engine("auto")
    assert engine.name == "typst"
    assert "lmodern.sty not found" in engine.reason


@needs_tex
def test_a_failing_run_names_line_and_cause():
    with pytest.raises(InputError, match=r"line 3 .*Undefined control sequence \(at '\\oops'\)"):
        run_tex("pdflatex", "\\documentclass{article}\n\\begin{document}\n\\oops\n\\end{document}\n")


@needs_tex
def test_a_failing_batch_names_the_document_and_the_line_of_its_own_file(monkeypatch):
    body = latex.body
    monkeypatch.setattr(latex, "body", lambda document: body(document).replace("For Beta", r"\oops"))
    line = latex.to_latex(sheets("Beta")).partition(r"\oops")[0].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line} of 'Paper of Beta, Beta': Undefined control sequence"):
        choose_engine("latex").pdfs([sheets("Alpha", 3), sheets("Beta"), sheets("Gamma")])


def test_our_typst_functions_hide_none_that_formulas_call():
    ours = set(re.findall(r"^#let ([\w-]+)", preamble(), re.MULTILINE))
    probe = f"#assert.eq({tuple(ours)}.filter(name => name in dictionary(math)), ())".replace("'", '"')
    assert typst.compile(probe.encode()).startswith(b"%PDF")
