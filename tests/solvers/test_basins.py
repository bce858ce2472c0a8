import pytest

from numexam.maths.formula import Formula
from numexam.solvers.basins import basins


def test_the_basins_of_a_quadratic_are_half_planes():
    found = basins(Formula("z^2 + 1"), Formula("2*z"), 2)
    assert found.roots == pytest.approx([1j, -1j])
    assert {cell for row in found.grid[:60] for cell in row} == {1}
    assert {cell for row in found.grid[61:] for cell in row} == {0}
