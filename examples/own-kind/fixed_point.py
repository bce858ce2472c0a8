from numexam.authoring import (
    Formula,
    Function,
    Givens,
    InputError,
    Kind,
    Level,
    Num,
    Number,
    Rng,
    Steps,
    Vector,
    agrees,
    part,
)


class FixedPoint(Kind):
    """Fixed-point iteration, with the a posteriori error bound."""

    g: Function
    start: Number
    steps: Steps
    lipschitz: Number | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        a, b = rng.decimal(0.4, 0.9), rng.decimal(0.1, 3.0)
        g = Formula(rng.setting("family", ["a*cos(x) + b", "a*sin(x) + b"]), a=a, b=b)
        lipschitz = a if level is Level.HARD else None
        return {"g": g, "start": rng.decimal(-2, 2), "steps": level.pick(2, 3, 3), "lipschitz": lipschitz}

    def check(self) -> None:
        if self.lipschitz is not None and not 0 < self.lipschitz < 1:
            raise InputError("lipschitz: a contraction needs a constant between 0 and 1.")

    @property
    def minutes(self) -> int:
        return 2 + self.steps

    @part(3, iterated=True, starts=lambda self: (self.start,))
    def iterates(self) -> Vector:
        path = [self.start]
        for _ in range(self.steps):
            path.append(self.g.numeric(path[-1]))
        return tuple(path[1:])

    @iterates.mistake("added-to-x")
    def _(self) -> Vector:
        path = [self.start]
        for _ in range(self.steps):
            path.append(path[-1] + self.g.numeric(path[-1]))
        return tuple(path[1:])

    @iterates.mistake("fixed-point", skips=True)
    def _(self) -> Vector:
        x = self.iterates[-1]
        for _ in range(100):
            x = self.g.numeric(x)
        return (x,) * self.steps

    @part(1)
    def bound(self, iterates: Vector) -> Num | None:  # the argument makes a slip in the iterates carry
        if self.lipschitz is None:
            return None
        *_, before, last = self.start, *iterates
        return self.lipschitz / (1 - self.lipschitz) * abs(last - before)

    def verify(self) -> bool:
        path = (self.start, *self.iterates)
        return all(agrees(self.g(x), following) for x, following in zip(path, self.iterates, strict=False))
