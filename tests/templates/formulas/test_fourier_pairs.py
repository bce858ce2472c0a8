"""A pair holds, as distributions, if the integral of X times a bump equals that of x times its transform."""

from math import pi

import mpmath as mp
import numpy as np
import pytest

from tests.templates.formulas.sheet import table, value

# Every jump and kink lies at a multiple of 1/2, and the nodes are symmetric, as a principal value needs.
NODES, WEIGHTS = np.polynomial.legendre.leggauss(5)
POINTS = (np.arange(-20, 20)[:, None] / 2 + (NODES + 1) / 4).ravel()
NAMES = {
    "a": 1.3,
    "omega_0": 0.9,
    "indices": range(-6, 7),
    "rect": lambda t: int(abs(t) < 0.5),
    "Lambda": lambda t: max(0, 1 - abs(t)),
    "H": lambda t: int(t > 0),
    "sgn": np.sign,
}
ROWS = table("tables", "$x(t)$")


def bump(w):
    return np.exp(-((w - 0.4) ** 2))


def bump_transform(t):
    return np.sqrt(pi) * np.exp(-(t**2) / 4 - 0.4j * t)


def paired(latex, variable, test, names):
    """The integral of a printed function times `test`. Each delta(v - c) in it picks out test(c)."""
    values = [complex(value(latex, names | {variable: at, "delta": lambda _: 0})) for at in POINTS]
    smooth = np.sum(values * test(POINTS) * np.tile(WEIGHTS / 4, 40))
    if r"\delta" not in latex:
        return smooth
    with_deltas = value(latex, names | {variable: 1, "delta": lambda shifted: test(1 - float(shifted))})
    return smooth + complex(with_deltas - value(latex, names | {variable: 1, "delta": lambda _: 0}))


@pytest.mark.parametrize(("signal", "transform"), [row[:2] for row in ROWS] + [row[2:] for row in ROWS])
def test_pair(signal, transform):
    names = NAMES | {"T": 2 * pi if r"\pi t / T" in signal else 3}
    expected = paired(signal, "t", bump_transform, names)
    assert paired(transform, "omega", bump, names) == pytest.approx(expected, rel=1e-5)


def test_the_running_integral():
    ((_, signal, transform),) = (row for row in table("tables", "Property") if row[0] == "integral")
    names = {"x": lambda t: mp.exp(-t * t), "X": lambda w: mp.sqrt(pi) * mp.exp(-w * w / 4)}
    assert float(value(signal, names | {"t": 0.3, "far": 9})) == pytest.approx(
        np.sqrt(pi) * mp.erfc(-0.3) / 2
    )
    expected = paired("u(t)", "t", bump_transform, {"u": lambda t: np.sqrt(pi) * mp.erfc(-t) / 2})
    assert paired(transform, "omega", bump, names) == pytest.approx(expected, rel=1e-5)
