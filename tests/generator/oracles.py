"""Givens and keys as SymPy and NumPy have them, without our own reader."""

import numpy as np
import sympy

import numexam

NAMES = {"ln": sympy.log, "arctan": sympy.atan, "e": sympy.E} | {name: sympy.Symbol(name) for name in "NS"}


def symbolic(value):
    text = str(value).replace("'", "").replace("lambda", "frequency")
    return sympy.sympify(text, NAMES)


def floats(value):
    return np.array(symbolic(value), dtype=float)


def function(text, variables="x"):
    return sympy.lambdify([sympy.Symbol(name) for name in variables], symbolic(text))


def variants(kind, levels=("easy", "medium", "hard")):
    """The givens and the key of a few seeded variants."""
    drawn = (numexam.generate(kind, f"oracle {seed}", level) for level in levels for seed in range(2))
    return [(exercise.given, exercise.answers) for exercise in drawn]
