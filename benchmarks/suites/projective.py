"""Projective maps between plane curves with equations."""

from __future__ import annotations

from random import Random

from sage.all import QQ, Curve, PolynomialRing, matrix, vector

from sage_affeq import projective_equivalences

from ..report import Table, duration, figure
from ..timing import Settings, WrongAnswer, in_new_process, peak_megabytes, timed, warm_up

PLANE = PolynomialRing(QQ, "x,y")
x, y = PLANE.gens()
KLEIN = x**3 * y + y**3 + x
WIMAN = 10 * x**3 * y**3 + 9 * (x**5 + y**5) - 45 * x**2 * y**2 - 135 * x * y + 27


def self_maps(settings: Settings, f: object, expected: int) -> float:
    """Return the seconds from an equation to the group of its complex maps."""
    warm_up(settings)
    seconds, group = timed(lambda: projective_equivalences(f, f, real=False).group())
    if group.order() != expected:
        raise WrongAnswer(f"{group.order()} maps of {f} in place of {expected}")
    return seconds


def klein(settings: Settings) -> Table:
    """the groups of Klein's quartic and Wiman's sextic, against Sage's ``symplectic_automorphism_group``"""
    result = Table("curve", "maps", "time", "Sage, numerically", "ratio", "target")
    ours = in_new_process(self_maps, settings, KLEIN, 168)
    theirs, group = timed(lambda: Curve(KLEIN).riemann_surface().symplectic_automorphism_group())
    # The Jacobian also has the map -1.
    if group.order() != 2 * 168:
        raise WrongAnswer(f"the yardstick has a group of order {group.order()}")
    result.add("Klein", 168, *result.ratio(ours, theirs, 0.1))
    result.add("Wiman", 360, duration(in_new_process(self_maps, settings, WIMAN, 360)), "", "", "")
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
