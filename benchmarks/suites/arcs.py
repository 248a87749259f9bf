"""Exact maps between outlines: real glyphs, and ten times the pieces."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from random import Random
from statistics import median
from typing import Any

from matplotlib.textpath import TextPath
from sage.all import QQ, matrix, vector

from sage_affeq import Arc, PiecewiseCurve, affine_equivalences

from ..report import Table, duration, figure
from ..timing import Settings, WrongAnswer, in_new_process, peak_megabytes, timed

Polygons = Sequence[Sequence[tuple[Any, Any]]]
A, B = matrix(QQ, [[7, -3], [2, 11]]) / 10, vector(QQ, [123, -45])
LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789@&%?$#"
COUNTS = [1000, 10000, 100000]


def redrawn_image(polygons: Polygons, rng: Random) -> Polygons:
    """Return the image under the planted map in another order, with some of the arcs reversed and some cut in two."""
    found = []
    for polygon in polygons:
        rows = [[A * vector(p) + B for p in polygon]]
        parts = rows[:]
        if len(polygons) < COUNTS[0] and rng.random() < 0.3:
            while len(rows[-1]) > 1:
                rows.append([(p + q) / 2 for p, q in pairwise(rows[-1])])
            parts = [[row[0] for row in rows], [row[-1] for row in rows]]
        found += [list(map(tuple, part))[:: rng.choice([1, -1])] for part in parts]
    return rng.sample(found, len(found))


def solved(first: Polygons, second: Polygons) -> tuple[float, int]:
    """Return the seconds from two lists of control points to every map, and the number of the maps."""

    def job() -> list[Any]:
        shapes = (PiecewiseCurve([Arc.bezier(polygon) for polygon in x]) for x in (first, second))
        return [(f.A(), f.b()) for f in affine_equivalences(*shapes)]

    seconds, maps = timed(job)
    if (A, B) not in maps:
        raise WrongAnswer(f"the planted map between outlines of {len(first)} pieces is not among the {len(maps)} found")
    return seconds, len(maps)


def glyph(letter: str) -> Polygons:
    """Return the control polygons of a letter of matplotlib's default font."""
    segments = (x.control_points for x, _ in TextPath((0, 0), letter, size=100).iter_bezier())
    polygons = ([tuple(QQ((round(64 * c), 64)) for c in p) for p in points] for points in segments)
    return [polygon for polygon in polygons if len(set(polygon)) > 1]


def glyphs(settings: Settings) -> Table:
    """real glyphs against their redrawn affine images"""
    rng, times, floors = Random(settings.seed), [], []
    for letter in LETTERS:
        polygons = glyph(letter)
        times.append(solved(polygons, redrawn_image(polygons, rng))[0])
        floors.append(timed(lambda polygons=polygons: [A * vector(p) + B for x in polygons for p in x])[0])
    table = Table("glyphs", "median", "floor", "ratio", "target")
    table.add(len(LETTERS), *table.ratio(median(times), median(floors), 10))
    table.notes.append("The floor is Sage's time to apply the known map to the control points.")
    return table


def outline(kind: str, count: int, rng: Random) -> Polygons:
    """Return a random closed spline, or a polygon with eight symmetries and all its vertices on one circle."""
    if kind == "spline":
        points = [(QQ(rng.randint(-(10**6), 10**6)), QQ(rng.randint(-(10**6), 10**6))) for _ in range(3 * count)]
        return [[points[j % len(points)] for j in range(3 * k, 3 * k + 4)] for k in range(count)]
    slopes = [QQ((2 * k + 1, 5 * count // 8)) for k in range(count // 8)]
    points = [((1 - u * u) / (1 + u * u), 2 * u / (1 + u * u)) for u in slopes]
    points += [(y, x) for x, y in reversed(points)]
    points += [(-x, y) for x, y in reversed(points)]
    points += [(x, -y) for x, y in reversed(points)]
    return list(pairwise([*points, points[0]]))


def cost(kind: str, count: int, seed: int) -> tuple[float, float, int]:
    """Return the seconds and the further megabytes for one outline, with the number of its maps."""
    rng = Random(seed)
    solved(small := outline(kind, 40, rng), redrawn_image(small, rng))
    before = peak_megabytes()
    polygons = outline(kind, count, rng)
    seconds, maps = solved(polygons, redrawn_image(polygons, rng))
    return seconds, peak_megabytes() - before, maps


def pieces(settings: Settings) -> Table:
    """time and memory for ten times the pieces"""
    table = Table("outline", "pieces", "maps", "time", "growth", "target", "memory", "growth", "target")
    for kind in ("spline", "symmetric polygon"):
        costs = [in_new_process(cost, kind, count, settings.seed) for count in COUNTS]
        for count, now, before in zip(COUNTS, costs, [None, *costs]):
            ratios = [now[k] / max(before[k], (0, 1)[k]) for k in (0, 1)] if before else []
            cells = [(figure(x), table.judge(x, 15)) for x in ratios] or [("", "")] * 2
            table.add(kind, count, now[2], duration(now[0]), *cells[0], f"{figure(now[1])} MB", *cells[1])
    return table
