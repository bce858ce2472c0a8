import re
from xml.etree import ElementTree

import pytest

from numexam.errors import InputError
from numexam.templates.document import Display, Document, Math, Paragraph
from numexam.templates.equations.breaking import display_pieces, inline_pieces
from numexam.templates.equations.macros import MACROS
from numexam.templates.equations.parser import parse_display, parse_inline, standard_latex
from numexam.templates.equations.symbols import DECORATIONS, FONTS, SYMBOLS, TEXT_FONTS
from numexam.templates.output import html_fragment
from numexam.templates.writers import latex_math
from tests.templates.pages import ENGINES, needs_poppler, page_texts, pages_with_ink_in_margins, set_strictly

LECTURE = [
    r"x \begin{aligned} \end{aligned} \text{} {}^2",
    r"\int_a^b f(x)\,dx \approx \frac h2 \Bigl[f(a) + 2\sum_{i=1}^{n-1} f(x_i) + f(b)\Bigr]",
    r"\lim_{h \to 0} {f(x+h) - f(x) \over h} = f'(x), \quad {n \choose k} = \binom nk",
    r"\norm{A^{-1}}_\infty \cond(A) \le \abs{\lambda_{\max}} \in \R \subsetneq \mathbb C",
    r"\left.\frac{\partial^2 u}{\partial x^2}\right|_{x=0} = \mathcal O(h²) \tag{1} \label{eq:u}",
    r"\argmin_{c \in \R^n} \|Ac - y\|_2^2 = (A^{\mathsf T} A)^{-1} A^\top {\bf y} + {\rm e}^{\mathrm i x}",
    r"|x| = \begin{cases} x & \text{if $x \ge 0$,} \\ -x & \mbox{otherwise} \end{cases}",
    r"\begin{array}{c|cc} 0 & & \\ \nicefrac12 & \tfrac12 \\ \hline & 0 & 1 \end{array}",
    r"\begin{bmatrix} a_{11} & \cdots \\ \vdots & \ddots \end{bmatrix} \xrightarrow{R_2 - R_1} U",
    r"\begin{align*} a &= b \nonumber \\[2mm] &\overset{!}{=} \underbrace{c + d}_{=0} \end{align*}",
    r"\begin{eqnarray} a &=& b \\ &\le& c \end{eqnarray}",
    r"\begin{equation} \begin{split} a &= b \\ &= c \end{split} \end{equation}",
    r"\begin{alignat}{2} a &= 1 &\quad b &= 2 \end{alignat}",
    r"\prod_{\substack{j=0 \\ j \ne i}}^n \sqrt[3]{x_j} \equiv 1 \pmod 7, \; 3 \bmod 2 \not\equiv 0",
    r"\left\{ x \middle| \textcolor{red}{x} > 0 \right\} \hspace*{1cm} \boxed{α ≤ 90°} \bm\xi \mathbb 1",
]


def every_command():
    yield from (f"a {name} b" for name in SYMBOLS)
    yield from (rf"\{name}{{A}}" for name in sorted({*DECORATIONS, *FONTS, *TEXT_FONTS}))
    needs_context = {"\\\\", r"\hline", r"\left", r"\right"}
    yield from (
        f"a {name}{{A}}{{B}}" for name, (_, meaning) in MACROS.items() if meaning not in needs_context
    )


def known_maths():
    return (*map(Display, LECTURE), *(Paragraph((Math(latex),)) for latex in every_command()))


@needs_poppler
@pytest.mark.parametrize("engine", ENGINES)
def test_both_engines_set_every_known_command(engine):
    pdf = set_strictly(engine, Document("Maths", known_maths()))
    assert pages_with_ink_in_margins(pdf) == []
    assert "otherwise" in page_texts(pdf)[0]


def test_every_known_command_is_well_formed_mathml_without_styles():
    html = html_fragment(known_maths())
    tree = ElementTree.fromstring(f"<div>{html.replace('<wbr>', '')}</div>")
    assert not [element for element in tree.iter() if "style" in element.attrib]
    arity = {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "mroot": 2, "munder": 2, "mover": 2}
    assert all(len(element) == arity[element.tag] for element in tree.iter() if element.tag in arity)


@pytest.mark.parametrize(
    ("habit", "standard"),
    [
        (r"{a \over b}", r"\frac{a}{b}"),
        (r"\frac12", r"\frac{1}{2}"),
        (r"\norm x", r"\left\lVert x \right\rVert"),
        (r"\R^n", r"\mathbb{R}^n"),
        (r"{\bf x}", r"\mathbf{x}"),
        ("x₁² ≤ π", r"x_1^2 \le \pi"),
        (r"f^{\prime\prime}", "f''"),
    ],
)
def test_habits_mean_the_standard_form(habit, standard):
    assert parse_inline(habit) == parse_inline(standard)


def test_mathjax_gets_standard_commands_only():
    assert standard_latex(r"\abs{x} \in \R").split() == [
        r"\left\lvert",
        r"x\right\rvert",
        r"\in",
        r"\mathbb{R}",
    ]


@pytest.mark.parametrize(
    ("latex", "cause"),
    [
        (r"\input{notes}", r"\input is not among"),
        (r"\def\a{1}", r"\def is not among"),
        (r"\text{\input{notes}}", r"\input cannot stand in text"),
        (r"\alpah", r"\alpha"),
        (r"\frac{1}{2", "} is missing"),
        (r"\frac{1}", "an argument is missing"),
        (r"\abs", "an argument is missing"),
        ("x^2^3", "two superscripts"),
        (r"\left( x", r"\right is missing"),
        ("50%", r"write \%"),
        ("x \\", "not among"),
        (r"\begin{tikzpicture}\end{tikzpicture}", "the environment tikzpicture"),
        (r"\begin{pmatrix} 1 \end{bmatrix}", "is closed by"),
        (r"\begin{array}{c} 1 & 2 \end{array}", "a row has 2 cells"),
        ("{" * 500, "nested too deeply"),
        (r"\sqrt" * 500, "nested too deeply"),
    ],
)
def test_what_cannot_be_set_is_refused_with_its_cause(latex, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse_display(latex)


def test_a_term_that_was_read_before_takes_its_meaning_from_its_new_place():
    formulas = ["a - x", "= - x", r"\mathbf{x}", "x ^ 2", r"x, \dots + x"]
    sources = [latex_math.inline(latex, 40)[0].source.split() for latex in formulas]
    assert sources == [each.split() for each in ("a - x", "= -x", r"\mathbf{x}", "x^{2}", r"x,\cdots + x")]


def test_a_minus_after_words_is_a_sign():
    assert (
        latex_math.inline(r"\text{if } -1 < \text{a} - 1", 40)[0].source == r"\text{if }{-}1 < \text{a} - 1"
    )


def numbers_in(pieces):
    return re.findall(r"text='(\d+)'", repr(pieces))


def test_a_long_sum_breaks_before_its_signs_and_loses_no_term():
    terms = [str(n) for n in range(1000, 1040)]
    (grid,) = display_pieces("s = " + " + ".join(terms), 40)
    assert len(grid.rows) > 2
    assert all(right[2].text == "+" for _, right in grid.rows[1:])
    assert numbers_in(grid) == terms
    assert numbers_in(inline_pieces(" + ".join(terms), 40)) == terms


@pytest.mark.parametrize(("rows", "columns"), [(3, 40), (90, 2), (50, 50)])
def test_a_large_matrix_is_cut_into_tiles_with_every_entry(rows, columns):
    entries = [[str(10_000 + 100 * i + j) for j in range(columns)] for i in range(rows)]
    body = r" \\ ".join(map(" & ".join, entries))
    pieces = display_pieces(rf"A = \begin{{pmatrix}} {body} \end{{pmatrix}}", 40)
    assert sum(len(piece.rows) for piece in pieces) > 1
    assert sorted(numbers_in(pieces)) == [entry for row in entries for entry in row]
