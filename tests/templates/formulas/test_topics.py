"""The topics' formulas as printed, against SciPy, NumPy, `struct` or their defining property."""

import struct
from math import comb, exp, factorial

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, interpolate, linalg, special

from tests.templates.formulas.sheet import close, formulas, holds, printed, right, sides, table, value

XS = np.array([0.0, 0.7, 1.1, 2.0, 2.6])
YS = np.array([1.0, -0.4, 0.9, 2.2, 1.0])
DATA = {"x": XS, "y": YS, "n": 4, "indices": range(5)}


def cell(topic, header, name, column=1):
    (row,) = [row for row in table(topic, header) if row[0] == name]
    return row[column]


def from_one(array):
    return np.pad(array, (1, 0))


def real(function):
    """A float function that mpmath's numbers can be passed to."""
    return lambda *arguments: float(function(*(a if isinstance(a, int) else float(a) for a in arguments)))


def nodes_and_point(latex):
    """Tell the nodes x_i from the point x, as both are called x."""
    return latex.replace("x_", "X_")


@pytest.mark.parametrize(("row", "code", "dtype"), [(0, ">f", np.float32), (1, ">d", np.float64)])
def test_ieee_formats(row, code, dtype):
    bits, exponent_bits, t, bias = map(int, table("floating-point", "Format")[row][1:])
    assert bits == 8 * struct.calcsize(code) == 1 + exponent_bits + t
    for field, (*_, formula) in zip((bias + 3, 0), table("floating-point", "Exponent"), strict=False):
        word = (1 << bits - 1 | field << t | 12345).to_bytes(bits // 8)
        assert (
            value(formula, {"s": 1, "E": field, "F": 12345, "t": t, "B": bias})
            == struct.unpack(code, word)[0]
        )
    assert right("floating-point", r"\Delta =", {"e": 3, "t": t}) == float(np.spacing(dtype(9)))


def test_digits_and_cancellation():
    names = {"x": 5.25, "d": {2: 1, 1: 0, 0: 1, -1: 0, -2: 1}, "beta": 2, "m": 2, "n": 2, "u": 7, "v": 3}
    assert holds(printed("floating-point", "x ="), names)
    assert holds(printed("floating-point", r"\sqrt{u}"), names)


@pytest.mark.parametrize(("method", "start"), [("Newton", r"x_n - \frac"), ("secant", "x_n - f(")])
def test_root_iterations_converge_as_tabulated(method, start):
    with mp.workdps(400):
        names = {"f": lambda x: mp.exp(x) - 2, "r": mp.log(2), "x": [mp.mpf(1), mp.mpf(0.9)]}
        for n in range(1, 11 if method == "secant" else 7):
            names["x"].append(right("roots", f"x_{{n+1}} = {start}", names | {"n": n}))
        errors = [abs(x - names["r"]) for x in names["x"][-3:]]
        names |= {"M": right("roots", "M =", names), "p": value(cell("roots", "Method", method), {})}
        assert close(right("roots", r"p \approx", {"e": errors, "n": 1}), names["p"], 1e-3)
        assert close(
            errors[2] / errors[1] ** names["p"], value(cell("roots", "Method", method, 2), names), 1e-2
        )


def test_substitution():
    matrix, b = np.array([[4.0, 1, 2], [2, 5, 1], [1, 2, 6]]), np.array([1.0, 2, 3])
    _, lower, upper = linalg.lu(matrix)
    arrays = {"l": lower, "u": upper, "b": b, "y": linalg.solve(lower, b), "x": linalg.solve(matrix, b)}
    for i in (1, 2, 3):
        names = {name: from_one(array) for name, array in arrays.items()} | {"i": i, "n": 3}
        assert holds(printed("linear-systems", "y_i ="), names)
        assert holds(printed("linear-systems", "x_i ="), names)


def test_operation_counts():
    counted = [sum(k * k for k in range(7)), sum(range(8)), 49 * (7 + 6)]
    for (*_, number, leading), count in zip(table("linear-systems", "Algorithm"), counted, strict=True):
        assert close(value(number, {"n": 7}), count)
        assert close(value(number, {"n": 1e9}), value(leading, {"n": 1e9}))


def through(i, j, x):
    return float(interpolate.barycentric_interpolate(XS[i : j + 1], YS[i : j + 1], float(x)))


def test_interpolation_forms():
    def formula(start, **more):
        return value(nodes_and_point(sides(printed("interpolation", start))[1]), names | more)

    def difference(first, last):
        i, j = (XS.tolist().index(node) for node in (first, last))
        return YS[i] if i == j else formula(r"f[x_i, \dots, x_j]", i=i, j=j)

    names = DATA | {"X": XS, "x": 1.5, "f": difference, "p": through}
    names |= {"L": lambda i, x: formula("L_i(x) =", i=i), "pi": lambda k, x: formula(r"\pi_k(x) =", k=k)}
    for start in (r"p(x) = \sum_{i", r"p(x) = \sum_{k"):
        assert close(formula(start), through(0, 4, 1.5))
    assert close(formula("p_{i,j}(x) =", i=1, j=4), through(1, 4, 1.5))


def test_forward_and_confluent_differences():
    leading = np.polyfit(0.5 * np.arange(4), YS[:4], 3)[0]
    latex = sides(printed("interpolation", r"f[x_0, \dots, x_k] ="))[1].replace(r"\Delta^k y_0", "D")
    assert close(value(latex, {"D": np.diff(YS, 3)[0], "k": 3, "h": 0.5}), leading)
    hermite = interpolate.KroghInterpolator([0] * 4, [1, 2, 4, 8])
    names = {"f": lambda x: mp.exp(2 * x), "x": [0], "i": 0, "k": 3}
    assert close(right("interpolation", r"f[x_i, \dots, x_{i+k}]", names), np.polyfit(XS, hermite(XS), 3)[0])


def test_interpolation_bound_is_attained_by_a_power():
    nodes = XS[:3]
    names = {"f": lambda x: x**3, "p": real(np.poly1d(np.polyfit(nodes, nodes**3, 2))), "x": 1.5, "d": 3}
    names |= {"M_d": 6, "pi": lambda d, x: np.prod(float(x) - nodes)}
    assert holds(printed("interpolation", r"\lvert f(x) - p"), names)


def test_chebyshev_nodes():
    names = {"a": 1, "b": 4, "d": 5}
    nodes = [float(right("interpolation", "x_k =", names | {"k": k})) for k in range(5)]
    assert nodes == pytest.approx(np.polynomial.Chebyshev.basis(5, [1, 4]).roots())
    assert close(
        right("interpolation", "W =", names), abs(np.polyval(np.poly(nodes), np.linspace(1, 4))).max()
    )


def test_grid_interpolation():
    names = {"n": 1, "m": 1, "x": 0.3, "y": 0.8, "z": np.array([[1.0, 2], [5, 3]])}
    names |= dict.fromkeys("LK", lambda i, t: t if i else 1 - t)
    expected = interpolate.interpn(([0, 1], [0, 1]), names["z"], (0.3, 0.8))[0]
    assert close(right("interpolation", "p(x, y) =", names), expected)


@pytest.mark.parametrize("boundary", ["natural", "clamped", "not-a-knot", "periodic"])
def test_cubic_spline(boundary):
    spline = interpolate.CubicSpline(
        XS, YS, bc_type=((1, 0.5), (1, -2)) if boundary == "clamped" else boundary
    )
    d, c, b, a = spline.c
    names = DATA | {"a": a, "b": b, "c": [*c, spline(XS[-1], 2) / 2], "d": d, "h": np.diff(XS), "i": 2}
    names |= {"m": np.diff(YS) / np.diff(XS), "S": lambda x: 0.5 * x if x < 1 else -2 * x}
    equations = [printed("splines", start) for start in ("h_i =", "m_i =", "h_{i-1} c", "b_i =", "d_i =")]
    for equation in [*equations, *(cell("splines", "Boundary", boundary, k) for k in (1, 2))]:
        assert holds(equation, names), equation
    piece = nodes_and_point(sides(printed("splines", "S_i(x) = a_i"))[1])
    assert close(value(piece, names | {"X": XS, "x": 1.5}), float(spline(1.5)))


@pytest.mark.parametrize(("order", "constant"), [(0, 5 / 384), (1, 1 / 24), (2, 3 / 8)])
def test_spline_bounds_have_the_constants_of_hall_and_meyer(order, constant):
    bound = right("splines", r"\lvert f" + "'" * order + "(x) -", {"H": 0.5, "M_4": 3})
    assert close(bound, constant * 3 * 0.5 ** (4 - order))


def test_bezier_curves():
    def bernstein(i, n, t):
        return comb(n, i) * t**i * (1 - t) ** (n - i)

    def scheme(i, k):
        return right("splines", "P_{i,k} =", {"P": scheme, "t": 0.3, "i": i, "k": k}) if k else YS[i]

    curve = interpolate.BPoly(YS[:, None], [0, 1])
    names = {"B": bernstein, "P": YS, "n": 4, "i": 2, "t": 0.3}
    assert holds(printed("splines", "B_{i,n}(t) ="), names)
    assert holds(printed("splines", "B_{i,n}'(t) ="), names)
    for order, starts in enumerate([(r"r(t) = \sum", "r(t) = P"), (r"r'(t) = n \sum", "r'(t) = n (")]):
        assert close(right("splines", starts[0], names), curve(0.3, order))
        assert close(right("splines", starts[1], names | {"P": scheme}), curve(0.3, order))
    for end, (_, *cells) in enumerate(table("splines", "End")):
        assert all(close(value(latex, names), curve(end, order)) for order, latex in enumerate(cells))


def test_bezier_spline():
    spline = interpolate.CubicSpline(range(5), YS, bc_type="natural")
    names = {"Q": YS, "D": YS - spline(range(5), 2) / 6, "i": 1}
    assert holds(printed("splines", "D_{i-1} + 4"), names)
    inner = interpolate.BPoly.from_power_basis(spline).c[1:3, 1]
    assert [value(printed("splines", start), names) for start in ("(2 D_i", "(D_i")] == pytest.approx(inner)


def test_line_fit():
    names = DATA | {"xbar": XS.mean(), "ybar": YS.mean(), "c": np.polyfit(XS, YS, 1)[::-1]}
    assert holds(printed("least-squares", "c_1 ="), names)
    assert holds(printed("least-squares", "c_0 ="), names)


def test_discrete_orthogonal_fit():
    def p(k, last, t):
        return right("least-squares", "p_{k,N}(t) =", {"k": k, "N": last, "t": t})

    names = DATA | {"p": p, "N": 4}
    fit = sum(right("least-squares", r"c_k = \frac{\sum", names | {"k": k}) * p(k, 4, 1.5) for k in range(4))
    assert close(fit, np.polyval(np.polyfit(range(5), YS, 3), 1.5))


def test_chebyshev_and_legendre_polynomials():
    names = {"T": real(special.eval_chebyt), "P": real(special.eval_legendre), "t": 0.37, "n": 3}
    for start in ("T_n(t) =", "T_{n+1}(t) =", "(n + 1) P"):
        assert holds(printed("least-squares", start), names)
    scale, power = sides(printed("least-squares", "P_n(t) ="))[1].split(r"\frac{d^n}{dt^n}")
    rodrigues = value(scale, names) * mp.diff(lambda t: value(power, names | {"t": t}), 0.37, 3)
    assert close(rodrigues, names["P"](3, 0.37))
    at_t = {"t": 0.37, "T": special.eval_chebyt(range(6), 0.37)}
    for n, row in enumerate(table("least-squares", "$n$")):
        assert [value(latex, at_t) for latex in row] == pytest.approx(
            [n, at_t["T"][n], 0.37**n, names["P"](n, 0.37)]
        )


@pytest.mark.parametrize("k", [0, 2])
def test_fits_recover_coefficients(k):
    names = {"T": real(special.eval_chebyt), "P": real(special.eval_legendre), "k": k, "n": 6, "w": [1, 2, 2]}
    names["t"] = [right("least-squares", "t_i =", names | {"i": i}) for i in range(6)]
    chebyshev, legendre = real(np.polynomial.Chebyshev(YS)), real(np.polynomial.Legendre(YS))
    for start, g in ((r"\frac{w_k}{n}", chebyshev), (r"\frac{w_k}{\pi}", chebyshev), (r"\frac{2k", legendre)):
        assert close(
            right("least-squares", f"c_k = {start}", names | {"g": g, "method": "tanh-sinh"}), YS[k], 1e-6
        )


def test_taylor_formulas():
    names = {"f": lambda x: x**4, "a": 0.5, "x": 1.2, "n": 3, "M": {4: 24}}
    names["p"] = lambda n, x: right("differentials", "p_n(x) =", names)
    assert holds(printed("differentials", r"\lvert f(x) - p_n"), names)
    names = {"f": lambda i, j: 2**j * exp(0.1 + 0.4), "a": 0.1, "b": 0.2, "x": 0.2, "y": 0.3, "n": 9}
    assert close(right("differentials", "p_n(x, y) =", names), exp(0.2 + 0.6))


@pytest.mark.parametrize(("target", "formula", "error"), [row[1:] for row in table("differentials", "Name")])
def test_difference_formula(target, formula, error):
    with mp.workdps(40):
        names = {"f": lambda x: mp.exp(2 * x), "x": mp.mpf(0.3), "h": mp.mpf(1e-6)}
        assert close((value(formula, names) - value(target, names)) / value(error, names), 1, 1e-4)


def test_matrix_rules():
    a, b = np.random.default_rng(1).normal(size=(2, 3, 3))
    names = {"a": from_one(a), "b": from_one(b), "c": from_one(a @ b), "i": 1, "j": 3, "indices": (1, 2, 3)}
    assert holds(printed("differentials", "c_{ij} ="), names)
    assert close(right("differentials", r"\det A = a_{11} a_{22} -", names), linalg.det(a[:2, :2]))
    assert close(right("differentials", r"\det A = a_{11} a_{22} a", names), linalg.det(a))


def rule(start, power, n=6):
    names = {"f": lambda x: x**power, "a": 1, "b": 3, "n": n, "h": 2 / n, "x": np.linspace(1, 3, n + 1)}
    return right("quadrature", start, names)


@pytest.mark.parametrize(("row", "start"), [(0, "Q_M ="), (1, r"Q_T = \frac{h}"), (2, "Q_S =")])
def test_quadrature_bound_is_attained_by_the_first_inexact_power(row, start):
    _, bound, degree = table("quadrature", "Rule")[row]
    power = int(degree) + 1
    assert close(rule(start, power - 1), (3**power - 1) / power)
    error = abs(rule(start, power) - (3 ** (power + 1) - 1) / (power + 1))
    assert close(error, value(bound, {"a": 1, "b": 3, "h": 1 / 3, "M": {power: factorial(power)}}))


def test_uneven_trapezoids_and_simpsons_estimate():
    assert close(right("quadrature", r"Q_T = \frac{1}", DATA), integrate.trapezoid(YS, XS))
    names = {"S_1": rule("Q_S =", 4, 2), "S_2": rule("Q_S =", 4, 4)}
    assert close(right("quadrature", "E =", names), 242 / 5 - names["S_2"])


@pytest.mark.parametrize(("row", "roots"), [(0, (2, -1)), (1, (2, 2)), (2, (0.5 + 3j, 0.5 - 3j))])
def test_linear_equations(row, roots):
    names = {"C": [0, 1.2, 0.7], "r_1": 2, "r_2": -1, "r": 2, "alpha": 0.5, "beta": 3}
    solution = table("initial-value", "Roots")[row][1]
    derivatives = mp.diffs(lambda x: value(solution, names | {"x": x}), 0.4, 2)
    assert close(mp.fdot(np.poly(roots)[::-1].tolist(), derivatives), 0)


def test_euler_and_taylor_steps():
    names = {
        "x": [0],
        "y": [1],
        "n": 0,
        "h": 0.1,
        "p": 8,
        "f": lambda x, y: 2 * y,
        "D": lambda k, x, y: 2**k * y,
    }
    assert close(right("initial-value", "y_{n+1} = y_n + h f", names), 1.2)
    assert close(right("initial-value", r"y_{n+1} = y_n + \sum", names), exp(0.2))


def test_runge_kutta_formulas_on_dormand_and_princes_pair():
    def f(x, y):
        return x - y * y

    pair = integrate.RK45(f, 0.2, [1.0], 9, first_step=0.5, rtol=1)
    pair.step()
    a = np.pad(pair.A, ((0, 0), (0, 1)))
    names = {"a": from_one(a), "b": from_one(pair.B), "c": from_one(pair.C), "k": from_one(pair.K[:, 0])}
    names |= {
        "f": f,
        "x": [0.2],
        "y": [1, pair.y[0]],
        "n": 0,
        "h": 0.5,
        "s": 6,
        "i": 4,
        "indices": range(1, 7),
    }
    conditions = [f for _, row in table("initial-value", "Order") for f in formulas(f"${row}$")]
    assert len(conditions) == 8
    for equation in conditions + [
        printed("initial-value", s) for s in ("c_i =", "k_i =", r"y_{n+1} = y_n + h \sum")
    ]:
        assert holds(equation, names), equation

    names |= {"z": -0.7, "g": lambda i: right("initial-value", "g_i =", names | {"i": i})}
    polynomial = sum((-0.7) ** k / factorial(k) for k in range(6)) + 0.7**6 / 600
    assert close(right("initial-value", "R(z) =", names), polynomial)


def test_boundary_value_formulas():
    xs = np.linspace(0, 2, 5)
    names = {"x": xs, "y": xs**3, "f": lambda x: -6 * x, "h": 0.5, "i": 2}
    assert holds(printed("boundary-value", "-y_{i-1}"), names)
    assert close(right("boundary-value", "s_2 =", {"m": lambda s: 3 * s - 2, "s": [1, 4]}), 2 / 3)
    assert holds(printed("boundary-value", "y_{n+1} = (4"), {"y": (xs - 2) ** 2 + 1, "n": 3})
    mode = {"y": np.sin(1.3 * xs), "h": 0.5, "i": 2, "lambda": 4 * np.sin(1.3 / 4)}
    assert holds(printed("boundary-value", "y_{i-1} - 2"), mode)


def test_bisection_bound_is_attained_by_a_root_at_the_end():
    midpoints = [None, 3, 2, 1.5]
    assert holds(printed("roots", r"\lvert m_n"), {"m": midpoints, "r": 1, "a": 1, "b": 5, "n": 3})


def test_rounding_bound_is_attained_on_a_tie():
    x = 1 + 2**-24
    names = {"x": x, "xtilde": float(np.float32(x)), "varepsilon": float(np.finfo(np.float32).eps)}
    error, bound = (value(side, names) for side in sides(printed("floating-point", r"\lvert \tilde")))
    assert close(error / bound, 1, 1e-6)


def test_maps_onto_standard_intervals():
    for x, unit, symmetric in ((2, 0, -1), (5, 1, 1)):
        names = {"a": 2, "b": 5, "x": x}
        assert close(right("splines", "t = (x", names), unit)
        assert close(right("least-squares", "t = (2x", names), symmetric)


def test_linear_spline():
    piece = nodes_and_point(sides(printed("splines", "S_i(x) = y_i"))[1])
    names = {"X": XS, "y": YS, "m": np.diff(YS) / np.diff(XS), "i": 2, "x": 1.5}
    assert close(value(piece, names), np.interp(1.5, XS, YS))


def test_embedded_error_is_the_gap_between_heuns_and_eulers_step():
    names = {"h": 0.1, "s": 2, "b": [0, 0.5, 0.5], "bhat": [0, 1, 0], "k": [0, 1, 1.1]}
    assert close(right("initial-value", "e =", names), 1.105 - 1.1)
    assert close(right("initial-value", r"\varepsilon =", {"ag": 2, "pg": 3, "y": [-5], "n": 0}), 0.015)


def test_exact_solutions():
    def derivatives(topic, start, names, x):
        return list(mp.diffs(lambda x: right(topic, start, names | {"x": x}), x, 2))

    y, slope, _ = derivatives("initial-value", "y(x) = C", {"C": 2, "a": 3, "b": 5}, 0.4)
    assert close(3 * slope + 5 * y, 0)
    names = {"F": mp.exp, "C": [0, 1, 2], "lambda": 3}
    assert close(-derivatives("boundary-value", "y(x) = -F", names, 0.4)[2], exp(0.4))
    y, _, curvature = derivatives("boundary-value", r"y(x) = \sin", names, 0.4)
    assert close(curvature + 9 * y, 0)
    assert derivatives("boundary-value", r"y(x) = \sin", names, 0)[:2] == pytest.approx([0, 1])
