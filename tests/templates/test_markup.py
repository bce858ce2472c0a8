import pytest

from numexam.errors import InputError
from numexam.templates.block_globals import BlockGlobals
from numexam.templates.document import (
    Bullets,
    Code,
    Display,
    Emphasis,
    Math,
    Paragraph,
    Strong,
    Text,
    plain_text,
)
from numexam.templates.layouts.words import Words
from numexam.templates.markup import Markup, instructor_blocks


def texts(cells):
    return [plain_text(cell.inlines) for cell in cells]


def test_paragraphs_displays_and_lists():
    assert Markup().blocks("Take **one** $h$,\n*then* `x*y`:\n$$ y = 2 $$\n- a\n- b") == (
        Paragraph(
            (
                *(Text("Take "), Strong((Text("one"),)), Text(" "), Math("h"), Text(", ")),
                *(Emphasis((Text("then"),)), Text(" "), Code("x*y"), Text(":")),
            )
        ),
        Display("y = 2"),
        Bullets(((Text("a"),), (Text("b"),))),
    )


def test_a_pipe_table_keeps_the_bars_of_its_maths():
    (table,) = Markup().blocks("| $|x|$ | y |\n|:-:|--:|\n| 1 | 2 |")
    assert (texts(table.header), texts(table.rows[0]), table.align) == (["|x|", "y"], ["1", "2"], "cr")


@pytest.mark.parametrize(
    ("point", "comma"),
    [
        ("1.5", "1{,}5"),
        ("(1.5, 2)", "(1{,}5; 2)"),
        ("f(1, 2) + g(x, y) + f[x_0, x_1]", "f(1; 2) + g(x, y) + f[x_0, x_1]"),
        (r"(4, \frac{1}{2}, y)", r"(4; \frac{1}{2}; y)"),
        (r"h = 0.5, \quad x = 1.5,\, 2", r"h = 0{,}5, \quad x = 1{,}5;\, 2"),
        ("a_{1,2} = 0.5", "a_{1,2} = 0{,}5"),
    ],
)
def test_beside_decimal_commas_lists_take_semicolons(point, comma):
    assert Markup(",").formula(point) == comma


@pytest.mark.parametrize(
    ("latex", "markup"),
    [
        (r"Let \(x > 0\). Then \[ y = 1 \] holds.", "Let $x > 0$. Then $$ y = 1 $$ holds."),
        (r"\begin{align} a &= b \end{align}", r"$$\begin{align} a &= b \end{align}$$"),
        (r"\textbf{Show $x_{1}$} and \emph{not} \texttt{f\_1}", "**Show $x_{1}$** and *not* `f_1`"),
        (r"5\% \& more", "5% & more"),
        (r"Do: \begin{itemize} \item one \item two \end{itemize} Stop.", "Do:\n- one\n- two\n\nStop."),
        (r"\begin{enumerate} \item one \item two \end{enumerate}", "1. one\n\n2. two"),
        ("Do:\n(a) one\n(b) two", "Do:\n\n(a) one\n\n(b) two"),
    ],
)
def test_an_instructor_may_write_latex_around_the_maths(latex, markup):
    assert instructor_blocks(latex) == instructor_blocks(markup)


@pytest.mark.parametrize("typed", [r"C% #1 \par A_B", '2*3*4 -- it\'s "so"', r"\input{notes} <b>", "C:\\"])
def test_an_instructors_other_text_stays_as_typed(typed):
    (paragraph,) = instructor_blocks(typed)
    assert plain_text(paragraph.inlines) == typed


@pytest.mark.parametrize(
    ("typed", "cause"), [("It costs $5.", "never closed"), (r"See \(\write18{x}\).", "write is not among")]
)
def test_an_instructors_fault_is_named_with_its_place(typed, cause):
    with pytest.raises(InputError, match=f"^Exercise 2: .*{cause}"):
        instructor_blocks(typed, "Exercise 2")


def test_a_literal_is_never_read_as_markup():
    markup = Markup()
    assert markup.inlines(BlockGlobals(markup).literal("$x$ **y**")) == (Text("$x$ **y**"),)


def test_differences_stand_between_their_neighbours():
    markup = Markup()
    (table,) = markup.blocks(BlockGlobals(markup).staggered([[1, 4, 9], [3, 5], [2]], highlight="top"))
    assert list(map(texts, table.rows)) == [
        ["1", "", ""],
        ["", "3", ""],
        ["4", "", "2"],
        ["", "5", ""],
        ["9", "", ""],
    ]
    assert [texts([cell]) for row in table.rows for cell in row if cell.highlighted] == [["1"], ["3"], ["2"]]


def test_an_explicit_tableau_leaves_its_upper_zeros_blank():
    markup = Markup()
    (table,) = markup.blocks(BlockGlobals(markup).tableau([0, 1], [[0, 0], [1, 0]], [0, 1]))
    assert list(map(texts, table.rows)) == [["0", "", ""], ["1", "1", ""], ["", "0", "1"]]


def test_a_mistakes_indices_and_powers_are_set_as_maths():
    inlines = Words().explained("Use x_(k+1) - y_n^2, not (b-a)^3 or well_known, c[i-1], x0, f[a, b].")
    assert [inline.latex for inline in inlines if isinstance(inline, Math)] == [
        "x_{k+1}",
        "y_{n}^{2}",
        "^{3}",
        "c_{i-1}",
        "x_{0}",
    ]
