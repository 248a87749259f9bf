"""Exact classes of many rational curves."""

from __future__ import annotations

import random
from typing import Any

from sage.all import QQ

from sage_affeq import classify

from ..report import Table
from ..timing import Settings, WrongAnswer, timed


def twins(rng: random.Random) -> list[list[Any]]:
    """Return a random curve and an affine image in another parameter. All have one degree and the same poles."""
    t = QQ["t"].gen()
    x, y = (sum(rng.randint(-99, 99) * t**k for k in range(8)) / (t**7 + 2 * t + 5) for _ in range(2))
    return [[x, y], [f((3 * t - 1) / (t + 1)) for f in (x + 2 * y, 3 * x - y + 4)]]


def sorting_time(count: int, rng: random.Random) -> float:
    """Return the seconds to sort so many curves, which come in pairs."""
    curves = [p for _ in range(count // 2) for p in twins(rng)]
    seconds, found = timed(lambda: classify(curves))
    if found != [[k, k + 1] for k in range(0, count, 2)]:
        raise WrongAnswer(f"{len(found)} classes in place of {count // 2}")
    return seconds


def exact(settings: Settings) -> Table:
    """sorting 4000 rational curves into exact affine classes, against 400"""
    table, rng = Table("4000 curves", "400 curves", "ratio", "target"), random.Random(settings.seed)
    sorting_time(10, rng)
    table.add(*table.ratio(sorting_time(4000, rng), sorting_time(400, rng), 15))
    return table
