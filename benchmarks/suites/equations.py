"""Dense equations against their affine images."""

from __future__ import annotations

from random import Random

from sage.all import QQ, matrix, vector

from sage_affeq import affine_equivalences

from ..report import Table
from ..timing import Settings, WrongAnswer, timed

RING = QQ["x, y"]
A, B = matrix(QQ, [[2, -1], [1, 3]]), vector(QQ, [1, -2])


def measure(rng: Random, degree: int) -> tuple[float, float]:
    """Return the seconds to find the map of one random pair, and the seconds to confirm it by substitution."""
    g = RING({(i, j): rng.randint(-10, 10) for i in range(degree + 1) for j in range(degree + 1 - i)})
    image = list(A * vector(RING.gens()) + B)
    f = g(*image)
    seconds, maps = timed(lambda: [(h.A(), h.b()) for h in affine_equivalences(f, g)])
    if (A, B) not in maps:
        raise WrongAnswer(f"the planted map of degree {degree} is not among the {len(maps)} found")
    return seconds, timed(lambda: g(*image) == f)[0]


def dense(settings: Settings) -> Table:
    """dense equations against their affine images, beside the time to confirm the answer"""
    table = Table("degree", "time", "confirming", "ratio", "target")
    rng = Random(f"{settings.seed} equations")
    measure(rng, 5)
    for degree in (10, 20, 40):
        ours, floor = map(min, zip(*(measure(rng, degree) for _ in range(settings.repeats))))
        table.add(degree, *table.ratio(ours, floor, 20))
    return table
