"""What two results of one method, with the steps 2h and h, tell about the error of the second."""

from numexam.maths.number import Num, Scalar, as_num


def error_estimate(coarse: Scalar, fine: Scalar, order: int) -> Num:
    """About the true value minus `fine`, if the error is close to a multiple of h^order.

    >>> str(error_estimate(5, 2, order=2))
    '-1'
    """
    return (as_num(fine) - coarse) / (int(2**order) - 1)
