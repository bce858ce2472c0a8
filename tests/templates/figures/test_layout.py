import pickle
from fractions import Fraction
from itertools import pairwise
from math import dist, exp, floor, log, pi, sqrt, tan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.path import Path as Polygon

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.reading import read_expression
from numexam.templates.figures import marks as m
from numexam.templates.figures.geometry import Box, clip_line, clip_ring, simplified
from numexam.templates.figures.layout import WIDEST, lay_out
from numexam.templates.figures.lettering import plain_text
from numexam.templates.figures.styles import PENS, assign_styles
from tests.templates.figures.gallery import COURSE, DEGENERATE, Poly, basins, tangents


def ticks(figure, anchor):
    return [label for label in lay_out(figure).labels if label.anchor == anchor]


def tick_values(figure, anchor="end"):
    return [float(label.markup.strip("$")) for label in ticks(figure, anchor)]


def assert_sane(figure):
    drawing = lay_out(figure)
    assert 90 <= drawing.width <= WIDEST + 3
    assert 90 <= drawing.height <= 230
    page = Box(0, 0, drawing.width, drawing.height)
    assert all(page.holds(point) for path in drawing.paths for chain in path.chains for point in chain)
    for anchor in ("middle", "end"):
        places = [(label.x, label.baseline) for label in ticks(figure, anchor)]
        assert places
        assert all(dist(p, q) > 8 for p, q in pairwise(places))


def shades(patch, point):
    return sum(Polygon(ring).contains_point(point) for ring in patch.rings) % 2 == 1


@pytest.mark.parametrize("build", [*COURSE, *DEGENERATE.values()])
def test_figures_are_sane_and_survive_pickling(build):
    figure = build()
    assert pickle.loads(pickle.dumps(figure)) == figure
    assert_sane(figure)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(), st.floats()), max_size=4), st.booleans(), st.booleans(), st.booleans())
def test_any_floats_give_a_sane_figure(points, equal, log_x, log_y):
    assert_sane(m.figure(m.line(points, marker=True), m.area(points), equal=equal, log_x=log_x, log_y=log_y))


def test_a_point_is_drawn_where_the_ticks_say():
    figure = m.figure(m.line([(0, 1), (1, 1e-3), (4, 1e-4)]), log_y=True)
    (line,) = (path for path in lay_out(figure).paths if path.pen == PENS["solid"])
    x = {label.markup: label.x for label in ticks(figure, "middle")}
    y = {label.markup: label.baseline for label in ticks(figure, "end")}
    assert list(x) == ["$0$", "$1$", "$2$", "$3$", "$4$"]
    assert line.chains[0][1] == pytest.approx((x["$1$"], y["$10^{-3}$"] + 3), abs=0.1)


def test_equal_aspect_keeps_a_square_square():
    figure = m.figure(m.line([0, 1, 1 + 1j]), m.dots([(9, 0)]), equal=True)
    ((a, b, c),) = next(path.chains for path in lay_out(figure).paths if path.pen == PENS["solid"])
    assert dist(a, b) == pytest.approx(dist(b, c))


@pytest.mark.parametrize(
    ("f", "a", "b", "breaks"),
    [
        (tan, 0, 5, [pi / 2, 3 * pi / 2]),
        (lambda x: 1 / x, -1, 1, [0]),
        (lambda x: 1 / (x - 0.3017) ** 2, -1, 1, [0.3017]),
        (Formula(read_expression("1/(x - 1/3)")), 0, 1.1, [1 / 3]),
        (floor, 0.1, 2.6, [1, 2]),
        (lambda x: np.tanh(400 * x), -1, 1.1, []),
        (abs, -1, 1.1, []),
        (exp, 0, 200, []),
    ],
)
def test_curves_break_at_poles_and_jumps_only(f, a, b, breaks):
    chains = m.curve(f, a, b).chains
    assert [chain[-1][0] for chain in chains[:-1]] == pytest.approx(breaks, abs=1e-4)


@pytest.mark.parametrize("f", [sqrt, log, lambda x: x**0.5])
def test_a_curve_starts_at_the_edge_of_its_domain(f):
    (chain,) = m.curve(f, -1, 2.1).chains
    assert chain[0][0] == pytest.approx(0, abs=1e-6)


def test_the_y_axis_ignores_poles_and_what_is_cut_off():
    assert max(tick_values(m.figure(m.curve(tan, 0, 5)))) < 20
    assert max(tick_values(m.figure(m.curve(exp, 0, 20), x_range=(0, 2)))) < 9
    assert max(tick_values(m.figure(m.curve(exp, 0, 20, fit=False), m.dots([(0, 0), (2, 3)])))) == 3


def test_points_may_be_exact_or_complex():
    (trace,) = m.dots([(Fraction(1, 2), Num(3)), 1 + 2j, Num(2), np.array([4, 5]), (1, float("inf"))])
    assert trace.chains == (((0.5, 3), (1, 2), (2, 0), (4, 5)),)


def test_eulers_stability_region_is_the_disc_about_minus_one():
    (ring,) = m.region(Poly(1, 1), (-3, 1), (-2, 2)).rings
    assert [dist(point, (-1, 0)) for point in ring] == pytest.approx([1] * len(ring), abs=1e-3)


def test_a_region_may_have_a_hole():
    implicit_euler = m.region(lambda z: 1 / (1 - z), (-1, 3), (-2, 2))
    assert shades(implicit_euler, (-0.5, 0))
    assert not shades(implicit_euler, (1.2, 0.1))


def test_each_root_lies_in_its_own_basin():
    patches = m.classes(basins(40), (-2, 2), (-2, 2))
    roots = [(1, 0), (-0.5, 0.87), (-0.5, -0.87)]
    assert [[shades(patch, root) for root in roots] for patch in patches] == np.eye(3).tolist()
    assert all(b.tone - a.tone > 0.15 for a, b in pairwise(patches))


def test_styles_skip_those_asked_for_and_follow_the_label():
    options = [{"label": "a"}, {"style": "solid"}, {}, {"label": "a"}]
    marks = assign_styles([m.line([0, 1], **option) for option in options])
    assert [mark.style for mark in marks] == ["dashed", "solid", "dotted", "dashed"]


def test_a_note_avoids_the_line():
    figure = m.figure(m.line([(0, 1), (1, 0), (2, 1)]), m.note((1, 0), "low"))
    drawing = lay_out(figure)
    corner = next(path.chains[0][1] for path in drawing.paths if path.pen == PENS["solid"])
    assert next(label for label in drawing.labels if label.markup == "low").baseline < corner[1] - 8


def test_converged_iterates_are_not_all_named():
    names = [label.markup for label in lay_out(tangents()).labels if label.markup.startswith("$x_")]
    assert names == ["$x_{0}$", "$x_{1}$", "$x_{2}$", "$x_{3}$"]


def test_clipping():
    box = Box(0, 0, 2, 2)
    assert clip_line([(-1, 1), (1, 1), (1, 3), (3, -1)], box) == [
        [(0, 1), (1, 1), (1, 2)],
        [(1.5, 2), (2, 1)],
    ]
    assert set(clip_ring([(1, 1), (5, 1), (5, 5), (1, 5)], box)) == {(1, 1), (2, 1), (2, 2), (1, 2)}


def test_simplifying_keeps_the_shape_and_every_turn():
    xs = np.linspace(0, 200, 2000)
    kept = np.array(simplified(list(zip(xs, 20 * np.sin(xs / 30), strict=True))))
    assert len(kept) < 50
    assert abs(np.interp(xs, *kept.T) - 20 * np.sin(xs / 30)).max() < 0.1
    assert simplified([(0, 0), (1, 0), (5, 0), (2, 0)]) == ((0, 0), (5, 0), (2, 0))


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        (r"$\frac{1}{1+x}$", "1/(1+x)"),
        (r"$\frac{\sqrt{3}}{2}i$", "(√3/2)i"),
        (r"$\lambda \le -2$", "λ≤−2"),
        (r"\$5 for $f'_1$", "$5 for f′1"),
        (r"$\left(\begin{matrix} 1 & 2 \\ 3 & 4 \end{matrix}\right)$", "(1, 2; 3, 4)"),
    ],
)
def test_maths_on_one_line(markup, text):
    assert plain_text(markup).replace("\u2009", "") == text


@pytest.mark.parametrize(
    ("build", "complaint"),
    [
        (lambda: m.line([0, 1], style="wavy"), "no style 'wavy'. Choose from: auto, solid"),
        (lambda: m.dots([(1, 2, 3)]), "needs a pair"),
        (lambda: m.dots([(1, "x")]), "real number"),
        (lambda: m.figure("text"), "takes marks"),
        (lambda: m.piecewise([1, 2], [0, 1]), "needs 3 knots"),
        (lambda: m.region(abs, (1, 1), (0, 1)), "low < high"),
    ],
)
def test_an_authors_slip_is_explained(build, complaint):
    with pytest.raises(InputError, match=complaint):
        build()
