"""Curves with nested functions, against the paper's catenaries."""

from __future__ import annotations

from typing import Any

from sage.all import SR, cos, exp, sin

from sage_affeq import symmetries

from .. import published
from ..report import Table
from ..timing import Settings, in_turns, solve, timed
from .paper import translated
from .symmetry import check_count


def butterfly_curve(shift: int) -> list[Any]:
    """Return Fay's butterfly, moved by ``shift`` in each coordinate so that no cache knows it."""
    t = SR.var("t")
    radius = exp(cos(t)) - 2 * cos(4 * t) + sin(t / 12) ** 5
    return [radius * cos(t) + shift, radius * sin(t) + shift]


def measure_butterfly(shift: int) -> float:
    """Return the seconds to build the two symmetries of a butterfly."""
    curve = butterfly_curve(shift)
    seconds, maps = timed(lambda: [(f.A(), f.b()) for f in symmetries(curve)])
    check_count(len(maps), 2)
    return seconds


def butterfly(settings: Settings) -> Table:
    """the symmetries of the butterfly curve, against the maps between the paper's catenaries"""
    table = Table("butterfly", "catenaries", "ratio", "target")
    shifts, pair = range(settings.repeats + 1), published.catenaries()
    ours, yardstick = in_turns(map(measure_butterfly, shifts), (solve(translated(pair, k)) for k in shifts))
    table.add(*table.ratio(ours, yardstick, 20))
    return table
