"""How an evaluation can fail, and the bound on work that takes the place of a timer."""


class NoValue(ArithmeticError):
    """The expression is not defined at this point, or not real where it has to be."""


class TooHard(ArithmeticError):
    """A verdict needs more range, precision or work than is allowed."""


class Work:
    """What one check may still do. A unit is about one node evaluated in floating point."""

    __slots__ = ("left",)

    def __init__(self, units: int = 150_000) -> None:
        self.left: float = units

    def spend(self, units: float) -> None:
        self.left -= units
        if self.left < 0:
            raise TooHard
