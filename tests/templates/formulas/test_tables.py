"""The general tables, each entry against numerical differentiation or integration."""

import mpmath as mp
import pytest

from numexam.generator.registry import TOPICS
from tests.templates.formulas.sheet import FOLDER, close, formulas, holds, printed, right, table, text, value

POINT = {"x": 0.37, "y": 0.81, "a": 1.3, "b": 0.6, "n": 4}


def pairs(rows):
    return [pair for row in rows for pair in zip(row[::2], row[1::2], strict=True)]


def slope(latex, names):
    return mp.diff(lambda x: value(latex, names | {"x": x}), names["x"])


def section(title):
    return text("tables").split(f"# {title}\n")[1].split("\n# ")[0]


def test_every_topic_has_a_sheet():
    assert {file.name for file in FOLDER.iterdir()} == {f"{name}.md" for name in (*TOPICS, "tables")}


@pytest.mark.parametrize(("f", "derivative"), pairs(table("tables", "$f(x)$ | $f'")))
def test_derivative(f, derivative):
    assert close(slope(f, POINT), value(derivative, POINT))


def test_differentiation_rules():
    def names(x):
        return {"u": mp.sin(x), "v": x**3, "U": mp.cos(x), "V": 3 * x**2, "f": mp.exp}

    for rule in formulas(section("Derivatives"))[:4]:
        left, result = rule.replace("u'", "U").replace("v'", "V").split("' = ")
        assert close(mp.diff(lambda x, left=left: value(left, names(x)), 0.7), value(result, names(0.7)))


@pytest.mark.parametrize(
    ("f", "antiderivative"), [p for k in range(3) for p in pairs(table("tables", "$f(x)$ | $F", k))]
)
def test_antiderivative(f, antiderivative):
    names = POINT | {"p": lambda x: x**4 - 2 * x**3 + 5 * x - 1}
    names["q"] = lambda x: right("tables", "q(x) =", names | {"x": x})
    assert close(slope(antiderivative, names), value(f, names))


@pytest.mark.parametrize("start", [r"\int_a^b f(u", r"\int_a^b u(x)"])
def test_integration_rule(start):
    assert holds(printed("tables", start), {"a": 0.2, "b": 1.1, "f": mp.exp, "u": mp.sin, "v": mp.cosh})


@pytest.mark.parametrize(("f", "first_terms", "term"), [row[:3] for row in table("tables", "Function")])
def test_taylor_series(f, first_terms, term):
    names = {"x": 0.3, "p": 0.7}
    terms = [value(term, names | {"k": k}) for k in range(25)]
    assert close(sum(terms), value(f, names))
    assert close(sum(terms[: first_terms.count(" + ") + first_terms.count(" - ")]), value(first_terms, names))


def test_common_angles():
    for f, *cells in table("tables", "$x$"):
        for degrees, cell in zip((0, 30, 45, 60, 90), cells, strict=True):
            exact = value(f, {"x": mp.radians(degrees)})
            assert exact > 1e12 if cell == "undefined" else close(value(cell, {}), exact)


@pytest.mark.parametrize("identity", [f for f in formulas(section("Trigonometry")) if " = " in f])
def test_trigonometric_identity(identity):
    assert holds(identity, POINT | {"sign": 1})
    assert holds(identity, POINT | {"sign": -1})


def gaussian(centre, frequency):
    """A signal with no symmetry, and its transform."""
    return (
        lambda t: mp.exp(-((t - centre) ** 2) + 1j * frequency * t),
        lambda w: mp.sqrt(mp.pi) * mp.exp(-((w - frequency) ** 2) / 4 - 1j * (w - frequency) * centre),
    )


(x, X), (y, Y) = gaussian(0.3, 0.5), gaussian(-0.2, 0.4)
SIGNALS = {"x": x, "X": X, "y": y, "Y": Y, "a": -1.3, "b": 0.6, "t_0": 0.4, "omega_0": 0.9, "far": 9}
SIGNALS |= {"t": 0.2, "omega": 0.8}


def test_fourier_definitions():
    for start in (r"X(\omega) =", "x(t) =", r"\int_{-\infty}^{\infty} x(t) \overline"):
        assert holds(printed("tables", start), SIGNALS)


@pytest.mark.parametrize(
    ("signal", "transform"), [row[1:] for row in table("tables", "Property") if row[0] != "integral"]
)
def test_fourier_property(signal, transform):
    # The trapezoid rule is exact to rounding for these integrands.
    samples = (value(signal, SIGNALS | {"t": k / 2}) * mp.exp(-0.4j * k) for k in range(-18, 19))
    assert close(sum(samples) / 2, value(transform, SIGNALS), 1e-6)
