"""Glyphs of the DejaVu Sans that matplotlib ships, with a tolerance, beside picosvg if that is installed.

Both start from SVG path data. picosvg looks for one map between two paths that are drawn alike; we return all maps.
"""

from __future__ import annotations

from cmath import rect
from collections.abc import Callable
from importlib.util import find_spec
from itertools import pairwise
from math import tau
from pathlib import Path
from random import Random
from statistics import median
from time import process_time

from sage_affeq import PiecewiseCurve, affine_equivalences, classify

from ..report import Table, duration, figure
from ..timing import Settings, WrongAnswer, in_new_process, peak_megabytes

# A closed contour is a list of Bézier segments, and a segment a list of control points.
Contour = list[list[complex]]

TOLERANCE = 2
_ABSENT = "picosvg is not installed, so there is nothing to compare with; it is in the extra `benchmark`."


def glyph_paths() -> dict[str, str]:
    """Return the path data of every glyph that draws something."""
    from fontTools.pens.svgPathPen import SVGPathPen
    from fontTools.ttLib import TTFont
    from matplotlib import get_data_path

    glyphs, paths = TTFont(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")).getGlyphSet(), {}
    for name in sorted(glyphs.keys()):
        pen = SVGPathPen(glyphs)
        glyphs[name].draw(pen)
        paths[name] = pen.getCommands()
    return {name: data for name, data in paths.items() if set(data) & set("LHVQ")}


def contours_of(data: str) -> list[Contour]:
    """Return the contours of some path data."""
    from fontTools.pens.recordingPen import RecordingPen
    from fontTools.svgLib.path import parse_path

    parse_path(data, pen := RecordingPen())
    contours: list[Contour] = []
    for verb, arguments in pen.value:
        points = [complex(*point) for point in arguments]
        if verb == "moveTo":
            contours.append([])
            here = points[0]
        elif points and {here} != set(points):
            contours[-1].append([here, *points])
            here = points[-1]
    return [contour for contour in contours if contour]


def path_of(contours: list[Contour]) -> str:
    """Return the path data of some contours."""
    commands = []
    for contour in contours:
        steps = [("M", contour[0][:1]), *(("LQC"[len(x) - 2], x[1:]) for x in contour), ("Z", [])]
        commands += [verb + " ".join(f"{z.real:.6f} {z.imag:.6f}" for z in points) for verb, points in steps]
    return " ".join(commands)


def split(segment: list[complex]) -> list[list[complex]]:
    """Return the two halves of a segment."""
    if len(segment) == 1:
        return [segment, segment]
    first, second = split([(a + b) / 2 for a, b in pairwise(segment)])
    return [[segment[0], *first], [*second, segment[-1]]]


def restarted(contour: Contour, rng: Random) -> Contour:
    """Return a contour that starts at another of its points."""
    k = rng.randrange(1, len(contour)) if len(contour) > 1 else 0
    return contour[k:] + contour[:k]


def changed(contours: list[Contour], change: str, rng: Random) -> tuple[list[Contour], Callable[[complex], complex]]:
    """Return a similar copy with one of the changes, or all of them, and the map that was used."""
    every = change == "all of these"
    factor, shift = rect(rng.uniform(0.6, 1.6), rng.uniform(0, tau)), complex(rng.uniform(-999, 999), 500)
    shear = rng.uniform(0.2, 0.8) * (every or change == "sheared")

    def move(z: complex) -> complex:
        return factor * ((z.conjugate() if every or change == "mirrored" else z) + shear * z.imag) + shift

    def place(z: complex) -> complex:
        z = move(z)
        return complex(round(z.real), round(z.imag)) if every or change == "rounded" else z

    if every or change == "split":
        contours = [[y for k, x in enumerate(c) for y in (split(x) if k % 4 == 0 else [x])] for c in contours]
    if every or change == "another start":
        contours = [restarted(c, rng) for c in contours]
    if every or change == "reversed":
        contours = [[x[::-1] for x in reversed(c)] for c in reversed(contours)]
    return [[[place(z) for z in x] for x in c] for c in contours], move


def our_pair(first: str, second: str, move: Callable[[complex], complex]) -> tuple[float, bool]:
    """Return the seconds to every map's ``A`` and ``b``, and whether the planted map is near one of them."""
    start = process_time()
    found = affine_equivalences(PiecewiseCurve.from_svg(first), PiecewiseCurve.from_svg(second), tolerance=TOLERANCE)
    maps = [(f.A(), f.b()) for f in (found if found.is_finite() else [])]
    seconds = process_time() - start
    x, y, b = move(1) - move(0), move(1j) - move(0), move(0)
    if not found.is_finite():
        return seconds, ([[x.real, y.real], [x.imag, y.imag]], [b.real, b.imag]) in found
    return seconds, any(abs(complex(*A.column(0)) - x) + abs(complex(*A.column(1)) - y) < 0.1 for A, _ in maps)


def peer_pair(first: str, second: str) -> tuple[float, bool]:
    """Return the seconds that picosvg takes for a pair, and whether it finds a map."""
    from picosvg.svg_reuse import affine_between
    from picosvg.svg_types import SVGPath

    start = process_time()
    found = affine_between(SVGPath(d=first), SVGPath(d=second), TOLERANCE)
    return process_time() - start, found is not None


def pairs(settings: Settings) -> Table:
    """glyphs against changed copies, within two font units: recall and median time, beside picosvg"""
    table = Table("change", "found", "picosvg finds", "time", "picosvg", "ratio", "target")
    glyphs, peer = glyph_paths(), find_spec("picosvg") is not None
    our_pair(glyphs["a"], glyphs["a"], lambda z: z)
    for change in ("none", "mirrored", "sheared", "split", "another start", "reversed", "rounded", "all of these"):
        rng, ours, theirs = Random(f"{settings.seed} {change}"), [], []
        for name in rng.sample(sorted(glyphs), 40 * settings.repeats):
            contours = contours_of(glyphs[name])
            copy, move = changed(contours, change, rng)
            ours.append(our_pair(path_of(contours), path_of(copy), move))
            theirs += [peer_pair(path_of(contours), path_of(copy))] if peer else []
        (seconds, recall), (yardstick, share) = (
            (median(x[0] for x in rows), sum(x[1] for x in rows) / len(rows)) if rows else (0, 0)
            for rows in (ours, theirs)
        )
        if recall < 0.99:
            raise WrongAnswer(f"only {recall:.1%} of the copies are found with the change {change!r}")
        cells = (f"{share:.1%}", *table.ratio(seconds, yardstick, 2)) if peer else ("", duration(seconds), "", "", "")
        table.add(change, f"{recall:.1%}", *cells)
    table.notes.append("Every copy is also turned, scaled and moved. " + ("" if peer else _ABSENT))
    return table


def our_classes() -> tuple[float, int, float]:
    """Return the seconds to sort the font, the number of classes and the peak memory."""
    glyphs = glyph_paths()
    # As for picosvg, the imports are not timed.
    classify([PiecewiseCurve.polygon([(0, 0), (90, 0), (0, 90)])], tolerance=TOLERANCE)
    start = process_time()
    classes = classify(map(PiecewiseCurve.from_svg, glyphs.values()), tolerance=TOLERANCE)
    return process_time() - start, len(classes), peak_megabytes()


def peer_classes() -> tuple[float, int, float]:
    """Return the same for picosvg, used as its documentation says: a normal form as a key, and then the map."""
    from picosvg.svg_reuse import affine_between, normalize
    from picosvg.svg_types import SVGPath

    glyphs, firsts = glyph_paths(), dict[str, list[SVGPath]]()
    start = process_time()
    for data in glyphs.values():
        path = SVGPath(d=data)
        alike = firsts.setdefault(normalize(path, 0.01).d, [])
        if not any(affine_between(first, path, TOLERANCE) is not None for first in alike):
            alike.append(path)
    return process_time() - start, sum(map(len, firsts.values())), peak_megabytes()


def whole(settings: Settings) -> Table:
    """sorting the whole font into affine classes within two font units, beside picosvg"""
    table = Table("", "classes", "time", "ratio", "target", "peak memory", "target")
    seconds, count, peak = in_new_process(our_classes)
    memory = f"{figure(peak)} MB", table.judge(peak, 1000, "MB")
    if find_spec("picosvg") is None:
        table.add("sage_affeq", count, duration(seconds), "", "", *memory)
        table.notes.append(_ABSENT)
        return table
    yardstick, theirs, _ = in_new_process(peer_classes)
    table.add("sage_affeq", count, duration(seconds), *table.ratio(seconds, yardstick, 1)[2:], *memory)
    table.add("picosvg", theirs, duration(yardstick), "", "", "", "")
    return table
