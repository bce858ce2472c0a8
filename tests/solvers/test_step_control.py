import numpy as np
import pytest
from scipy.integrate import RK23, RK45

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.runge_kutta import right_side
from numexam.solvers.step_control import StepControl
from numexam.solvers.tableaux import named_tableau


@pytest.mark.parametrize(("name", "oracle"), [("bogacki-shampine", RK23), ("dormand-prince", RK45)])
def test_an_attempt_is_scipys_step_with_its_error_estimate(name, oracle):
    solver = oracle(lambda x, u: [u[1], x - np.sin(u[0])], 0, [1, -2], 9, first_step=0.5, atol=1, rtol=1)
    solver.step()
    ratio = max(abs(0.5 * solver.K.T @ solver.E) / (1e-3 + np.array([1, 2]) * 1e-2))
    pair, f = named_tableau(name), right_side([Formula("v"), Formula("x - sin(u)")], ["u", "v"])
    first = StepControl(f, pair, Num("1e-3"), Num("1e-2"), pair.order).run(0, [1, -2], Num("0.5"), 1)[0]
    assert np.allclose(np.array(first.step.next_y, dtype=float), solver.y, rtol=1e-13)
    assert float(first.ratio) == pytest.approx(ratio, rel=1e-8)
    assert float(first.next_h) == pytest.approx(0.5 * ratio ** (-1 / pair.order), rel=1e-8)


def heun_euler(f):
    return StepControl(right_side([Formula(f)]), named_tableau("heun-euler"), Num("0.01"), Num("0.01"), 2)


def test_a_ratio_of_exactly_one_is_accepted():
    # On y' = x + y from (0, 1) the estimate is h², so one correction meets the tolerance 0.02 exactly.
    attempts = heun_euler("x + y").run(0, [1], 1, 1)
    assert [(attempt.ratio, attempt.accepted) for attempt in attempts] == [(50, False), (1, True)]


@pytest.mark.parametrize(("f", "cause"), [("-y^3", "ten times in a row"), ("2", "estimate e is 0")])
def test_a_rule_that_cannot_go_on_says_why(f, cause):
    with pytest.raises(InputError, match=cause):
        heun_euler(f).run(0, [1], Num("0.5"), 1)
