"""The first step sizes and goals with which step-size control makes an exercise of three attempts."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from numexam.generator.initial_value.stepping import InitialValueProblem
from numexam.maths.number import Num
from numexam.solvers.fine_solution import sampled_slopes
from numexam.solvers.tableaux import Tableau


def with_one_rejection(
    problem: InitialValueProblem, pair: Tableau, sizes: Sequence[Num]
) -> list[tuple[Num, int, int]]:
    """Each h, ag and pg that give two steps in three attempts, with ratios neither extreme nor close to 1.

    Few do, so all are run side by side in floats.
    """
    goals = [max(pair.order - 2, 1) + more for more in range(3)]
    candidates = list(product(sizes, goals, goals))
    h, ag, pg = np.array(candidates, dtype=float).T
    A, b, b_hat, c = (np.array(entries, dtype=float) for entries in (pair.A, pair.b, pair.b_hat, pair.c))
    x, y = np.full_like(h, float(problem.x0)), np.outer(np.array(problem.start, dtype=float), np.ones_like(h))
    ratios = []
    with np.errstate(all="ignore"):
        for _ in range(3):
            k = np.zeros((*y.shape, pair.size))
            for i, (node, row) in enumerate(zip(c, A, strict=True)):
                k[..., i] = sampled_slopes(
                    problem.formulas, problem.unknowns, x + node * h, y + h * (k @ row)
                )
            ratio = (np.abs(h * (k @ (b - b_hat))) / (10**-ag + np.abs(y) * 10**-pg)).max(axis=0)
            ratios.append(ratio.round(9))  # a tie must not hang on a platform's last bit
            taken = np.where(ratio <= 1, h, 0)
            x, y, h = x + taken, y + taken * (k @ b), h * ratio ** (-1 / pair.order)
    q = np.array(ratios)
    passed, failed = (q > 0.05) & (q < 0.99), (q > 1.01) & (q < 20)
    early, late = failed[0] & passed[1] & passed[2], passed[0] & failed[1] & passed[2]
    fits = early if early.any() else late  # the rarer first, or the decisions could be guessed
    return [candidate for candidate, is_fit in zip(candidates, fits, strict=True) if is_fit]
