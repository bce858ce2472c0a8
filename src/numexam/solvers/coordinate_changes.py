"""The Jacobian matrix of a map, and its determinant, as formulas."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy

from numexam.maths.formula import Formula
from numexam.maths.symbolic import Expr
from numexam.solvers.determinants import minor
from numexam.solvers.tidying import tidied

FormulaMatrix: TypeAlias = tuple[tuple[Formula, ...], ...]


def jacobian_matrix(functions: Sequence[Formula], variables: Sequence[str]) -> FormulaMatrix:
    return tuple(tuple(tidied(f.diff(name)) for name in variables) for f in functions)


def symbolic_determinant(matrix: FormulaMatrix, sign: int = -1) -> Formula:
    """`sign` is that of a swap of two rows; 1 gives the permanent.

    >>> polar = [Formula("r*cos(t)"), Formula("r*sin(t)")]
    >>> str(symbolic_determinant(jacobian_matrix(polar, ["r", "t"])))
    'r'
    """

    def expansion(rows: Sequence[Sequence[Expr]]) -> Expr:
        if not rows:
            return sympy.S.One
        entries = [(j, entry) for j, entry in enumerate(rows[0]) if entry != 0]
        return sympy.Add(*(sign**j * entry * expansion(minor(rows, 0, j)) for j, entry in entries))

    return tidied(Formula.from_sympy(expansion([[entry.sympy for entry in row] for row in matrix])))
