"""One figure of each sort that the course needs, and the degenerate ones."""

from itertools import pairwise
from math import exp, nan, pi, sin, sqrt, tan

import numpy as np

from numexam.templates.figures import marks as m


class Poly:
    def __init__(self, *coefficients):
        self.sample = np.polynomial.Polynomial(coefficients)

    @classmethod
    def through(cls, points, degree=None):
        xs, ys = zip(*points, strict=True)
        return cls(*np.polynomial.polynomial.polyfit(xs, ys, len(xs) - 1 if degree is None else degree))


def runge(x):
    return 1 / (1 + 25 * x * x)


def hump(x):
    return 1 + x * sin(2 * x) / 2


def basins(size=120):
    z = np.linspace(-2, 2, size) + 1j * np.linspace(-2, 2, size)[:, None]
    for _ in range(30):
        z = z - (z**3 - 1) / (3 * z**2)
    return np.round(np.angle(z) / (2 * pi / 3)).astype(int) % 3


def interpolation():
    data = [(0, 1), (1, 3), (3, -2), (4, 2)]
    p = m.curve(Poly.through(data), 0, 4, label="$p(x)$")
    return m.figure(
        p, m.dots(data, label="data"), x="$x$", y="$y$", caption="The interpolant $p_3$ & its data."
    )


def runge_phenomenon():
    even = [(x, runge(x)) for x in np.linspace(-1, 1, 11)]
    zeros = [(x, runge(x)) for x in np.cos((2 * np.arange(11) + 1) * pi / 22)]
    return m.figure(
        m.curve(runge, -1, 1, label=r"$f(x) = \frac{1}{1+25x^2}$", style="grey"),
        m.curve(Poly.through(even), -1, 1, label="equidistant", style="dashed"),
        m.curve(Poly.through(zeros), -1, 1, label="Chebyshev"),
        m.dots(zeros, label="Chebyshev"),
        m.dots(even, label="equidistant"),
        x="$x$",
    )


def tangents():
    xs = [3.0]
    for _ in range(4):
        xs.append(xs[-1] / 2 + 1 / xs[-1])
    steps = list(pairwise(xs))
    return m.figure(
        m.curve(Poly(-2, 0, 1), 0.8, 3.2, label="$f(x) = x^2 - 2$"),
        m.segments([[(a, a * a - 2), (b, 0)] for a, b in steps], label="tangents"),
        m.segments([[(a, 0), (a, a * a - 2)] for a in xs], style="dotted"),
        m.dots([(x, 0) for x in xs], text="$x_{#}$"),
        x="$x$",
        y="$f(x)$",
    )


def newton_basins():
    names = ["$1$", r"$-\frac12 + \frac{\sqrt{3}}{2}i$", r"$-\frac12 - \frac{\sqrt{3}}{2}i$"]
    zs = [-1 + 1.6j]
    for _ in range(3):
        zs.append(zs[-1] - (zs[-1] ** 3 - 1) / (3 * zs[-1] ** 2))
    return m.figure(
        m.classes(basins(), (-2, 2), (-2, 2), names),
        m.line(zs, marker="circle", label="iterates"),
        m.note(zs[0], "$z_0$"),
        m.dots(np.roots([1, 0, 0, -1]), label="roots", marker="cross"),
        x=r"$\operatorname{Re} z$",
        y=r"$\operatorname{Im} z$",
        equal=True,
    )


def spline():
    pieces = [Poly(0, 5 / 3, 0, -2 / 3), Poly(-2, 23 / 3, -6, 4 / 3), Poly(14, -49 / 3, 6, -2 / 3)]
    knots = m.dots([(0, 0), (1, 1), (2, 0), (3, 1)], label="knots")
    return m.figure(
        m.piecewise(pieces, range(4), label="$S(x)$"), m.vline([1, 2], style="faint"), knots, x="$x$"
    )


def casteljau():
    levels = [np.array([(0, 0), (1, 3), (4, 4), (6, 1)])]
    while len(levels[-1]) > 1:
        levels.append(0.6 * levels[-1][:-1] + 0.4 * levels[-1][1:])
    return m.figure(
        m.parametric(Poly(0, 3, 6, -3), Poly(0, 9, -6, -2), label="$r(t)$"),
        m.line(levels[0], label="control polygon"),
        m.dots(levels[0], text="$P_{#}$", label="control polygon"),
        [m.line(level, style="thin", marker="circle", label="de Casteljau") for level in levels[1:3]],
        m.dots(levels[3], text=["$r(0.4)$"]),
        m.arrow((3, 1), (4.5, 1.5), label="$r'(t)$"),
        equal=True,
    )


def fit():
    data = [(1, 2.2), (2, 2.4), (3, 4.9), (4, 4.1), (5, 6.8), (6, 6.5)]
    p = Poly.through(data, 1)
    return m.figure(m.curve(p, 0.5, 6.5, label="fit"), m.residuals(data, p, label="residuals"), m.dots(data))


def quadrature():
    knots = [0, 0.75, 1.5, 1.875, 2.25, 3]
    chords = [Poly.through([(a, hump(a)), (b, hump(b))]) for a, b in pairwise(knots)]
    return m.figure(
        m.curve(hump, 0, 3, label="$f$"), m.panels(chords, knots, label="panels"), m.rug(knots, label="grid")
    )


def ode_steps():
    return m.figure(
        m.curve(exp, 0, 2, label="$y(x) = e^{x}$"),
        m.line([(k / 2, 1.5**k) for k in range(5)], marker=True, label="Euler, $h = 0.5$"),
        m.line([(k / 2, 1.625**k) for k in range(5)], marker=True, label="Heun"),
        x="$x$",
        y="$y$",
    )


def stability():
    return m.figure(
        m.region(Poly(1, 1, 1 / 2, 1 / 6, 1 / 24), (-4, 1.5), (-3.3, 3.3), label=r"$|R(z)| \le 1$"),
        m.region(Poly(1, 1), (-4, 1.5), (-3.3, 3.3), label="Euler", style="dashed"),
        m.dots([-2.785], text=["$-2.785$"]),
        equal=True,
    )


def shooting():
    shots = [m.curve(Poly(1, s, -1), 0, 2, label=f"$s_{k} = {s}$") for k, s in enumerate((1, 3, 2.5))]
    return m.figure(shots, m.hline(2, style="faint"), m.dots([(2, 2)], marker="circle", label="target"))


def eigenfunctions():
    modes = [m.curve(lambda x, k=k: sin(k * x), 0, pi, label=rf"$\sin \lambda_{k} x$") for k in range(1, 6)]
    return m.figure(modes, x_ticks={0: "$0$", pi / 2: r"$\pi/2$", pi: r"$\pi$"})


def convergence():
    errors = [(0, 0.5), (1, 0.08), (2, 2e-3), (3, 2e-6), (4, 1e-12), (5, 0)]
    return m.figure(m.line(errors, marker=True), x="step $n$", y="error $|e_n|$", log_y=True)


COURSE = [
    interpolation,
    runge_phenomenon,
    tangents,
    newton_basins,
    spline,
    casteljau,
    fit,
    quadrature,
    ode_steps,
    stability,
    shooting,
    eigenfunctions,
    convergence,
]

DEGENERATE = {
    "empty": lambda: m.figure(),
    "poles": lambda: m.figure(m.curve(tan, -5, 5), m.curve(lambda x: sqrt(9 - x * x), -5, 5)),
    "constant": lambda: m.figure(m.curve(3, 0, 1, label="50% of #1_{a} <b> \\$ " + "long " * 8)),
    "one point": lambda: m.figure(m.dots([(0, 0)], text=["$P$"]), equal=True),
    "huge": lambda: m.figure(m.line([(-1e299, 1e200), (1e299, 3e200), (10**400, 1)])),
    "tiny": lambda: m.figure(m.line([(1e-200, 1), (3e-200, 1 + 1e-9)])),
    "all nan": lambda: m.figure(m.curve(lambda x: nan, 0, 1), m.area([(nan, 1)]), log_y=True),
    "flat": lambda: m.figure(m.line([(0, 1), (1000, 1.001)]), equal=True),
    "narrow log": lambda: m.figure(m.line([(0.1, 2), (0.9, 3)]), log_x=True, log_y=True),
    "cut off": lambda: m.figure(m.area_under(exp, 0, 800), x_range=(0, 5), y_range=(None, 20)),
}
