"""Projective maps between plane curves with equations."""

from __future__ import annotations

import gc
from random import Random

from sage.all import QQ, Curve, PolynomialRing, matrix, vector

from sage_affeq import projective_equivalences

from ..report import Table, duration, figure
from ..timing import Settings, WrongAnswer, in_new_process, peak_megabytes, timed, warm_up

PLANE = PolynomialRing(QQ, "x,y")
x, y = PLANE.gens()
KLEIN = x**3 * y + y**3 + x
WIMAN = 10 * x**3 * y**3 + 9 * (x**5 + y**5) - 45 * x**2 * y**2 - 135 * x * y + 27


def self_maps(settings: Settings, f: object, expected: int) -> tuple[float, float]:
    """Return the seconds from an equation to the list of its complex maps, and to their matrices and their group."""
    warm_up(settings)
    gc.collect()
    found, answer = timed(lambda: projective_equivalences(f, f, real=False))
    listed, maps = timed(answer.list)
    rest, (matrices, group) = timed(lambda: ([h.matrix() for h in maps], answer.group()))
    if not len(matrices) == group.order() == expected:
        raise WrongAnswer(f"{len(matrices)} maps of {f} in place of {expected}")
    return found + listed, found + listed + rest


def numerical_group(settings: Settings) -> float:
    """Return the seconds that Sage takes for the group of the Jacobian of Klein's quartic."""
    warm_up(settings)
    gc.collect()
    seconds, group = timed(lambda: Curve(KLEIN).riemann_surface().symplectic_automorphism_group())
    # The Jacobian also has the map -1.
    if group.order() != 2 * 168:
        raise WrongAnswer(f"the yardstick has a group of order {group.order()}")
    return seconds


def klein(settings: Settings) -> Table:
    """the maps of Klein's quartic and Wiman's sextic, against Sage's ``symplectic_automorphism_group``"""
    result = Table("curve", "maps", "listed", "Sage, numerically", "ratio", "target", "with matrices and group")
    runs = [
        (*in_new_process(self_maps, settings, KLEIN, 168), in_new_process(numerical_group, settings)) for _ in range(3)
    ]
    listed, whole, theirs = map(min, zip(*runs))
    result.add("Klein", 168, *result.ratio(listed, theirs, 0.1), duration(whole))
    listed, whole = in_new_process(self_maps, settings, WIMAN, 360)
    result.add("Wiman", 360, duration(listed), "", "", "", duration(whole))
    result.notes.append("Each time is that of a first call in a new process; for Klein's quartic, the least of three.")
    return result


def measure_pair(settings: Settings, degree: int) -> tuple[float, float, float]:
    """Return the seconds for a planted pair and for an unrelated one, and the peak memory."""
    warm_up(settings)
    rng = Random(f"{settings.seed} projective {degree}")
    keys = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    g, other = (PLANE({key: rng.choice((-1, 1)) * rng.randint(1, 10) for key in keys}) for _ in range(2))
    planted = matrix(QQ, [[2, -1, 1], [1, 3, -2], [1, 1, 1]])
    f = g.homogenize()(*(planted * vector([x, y, 1])))
    found, maps = timed(lambda: [h.matrix() for h in projective_equivalences(f, g)])
    refuted, none = timed(lambda: len(projective_equivalences(f, other)))
    if maps != [planted] or none:
        raise WrongAnswer(f"wrong projective maps in degree {degree}")
    return found, refuted, peak_megabytes()


def pairs(settings: Settings) -> Table:
    """projective maps between random dense equations"""
    result = Table("degree", "equivalent", "not equivalent", "peak memory", "limit")
    for degree in (4, 6, 8, 10):
        *seconds, peak = in_new_process(measure_pair, settings, degree)
        result.add(degree, *map(duration, seconds), f"{figure(peak)} MB", result.judge(peak, 1000, "MB"))
    result.notes.append("Memory is that of a whole new process, with Sage.")
    return result
