r"""
A fixed order of maps, and the multiplication of a finite group of them

Both use a *fingerprint*: the entries of a hull map, rounded finely. It needs no
number field for the map, and does not depend on how the map was found.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from sage.all import ComplexBallField, MatrixSpace, PermutationGroup

from .._numbers.balls import Enclosure, is_narrow, precisions
from .._support.errors import UnsupportedCurveError
from .ambient import MapFamily

Fingerprint = tuple[int, ...]

_BITS = 96


def fingerprint(enclosure: Enclosure, bits: int = _BITS) -> Fingerprint:
    r"""
    Return the rounded entries of a homogeneous matrix, given by balls: the linear part first, larger entries first.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._geometry.ordering import fingerprint
        sage: from sage_affeq._numbers.constant import ONE
        sage: [round(-k / 2^96) for k in fingerprint(moebius(ONE * 2, ONE * 4, ONE * 6, ONE * 8).balls)]
        [2, 0, 4, 0, 1, 0, 3, 0]
    """
    for precision in precisions(2 * bits):
        balls = enclosure(precision)
        entries = balls.list()
        if not (entries[0] - 1).contains_zero():
            unit = next((x for x in entries if not x.contains_zero()), entries[0])
            entries = [x / unit for x in entries]
        if all(is_narrow(x, bits + 32) for x in entries):
            break
    size = balls.ncols()
    entries = [x for k, x in enumerate(entries) if k % size] + entries[::size]
    # Rounding at an offset of a third keeps dyadic numbers away from the boundaries.
    return tuple(-((int(x.mid() << bits + 16) + 2**16 // 3) >> 16) for z in entries for x in (z.real(), z.imag()))


def _identity(family: MapFamily, bits: int = _BITS) -> Fingerprint:
    r"""
    Return the fingerprint of the identity among hull maps like those of a family.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.ordering import _identity, fingerprint
        sage: families = symmetries([x, x^2])._ordered
        sage: [fingerprint(family.sheet.enclosure) == _identity(family) for family in families]
        [True, False]
    """
    size = len(family.ambient.hulls[0].pivots)
    return fingerprint(lambda precision: MatrixSpace(ComplexBallField(precision), size).one(), bits)


def _told_apart(maps: Sequence[tuple[Enclosure, int]]) -> tuple[int, list[tuple[Fingerprint, int]]]:
    r"""
    Return enough bits to give some different maps different fingerprints, and those. Each map comes with a sign.

    EXAMPLES::

        sage: from sage_affeq._geometry.ordering import _told_apart
        sage: near = [lambda bits, c=c: matrix(ComplexBallField(bits), [[1, 0], [c, 1]]) for c in (0, 2^-150)]
        sage: _told_apart([(f, 1) for f in near])[0]
        192
    """
    found = ((bits, [(fingerprint(x, bits), sign) for x, sign in maps]) for bits in precisions(_BITS))
    return next((bits, marks) for bits, marks in found if len(set(marks)) == len(maps))


def ordered(families: Sequence[MapFamily]) -> list[MapFamily]:
    r"""
    Return families by falling dimension and then by their first maps, with the identity before all others.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.ordering import ordered
        sage: [family.at() for family in ordered(symmetries([x, x^2])._ordered[::-1])]
        [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, -1, 0], [0, 0, 1]]]
    """
    if len(families) < 2:
        return list(families)
    identity, marks = _identity(families[0]), [fingerprint(x.sheet.enclosure) for x in families]
    keys: list[Any] = [(-x.dimension, mark != identity, mark, -x.sign) for x, mark in zip(families, marks)]
    if len(set(keys)) < len(keys) and not any(x.parameters for x in families):
        bits, finer = _told_apart([(x.sheet.enclosure, x.sign) for x in families])
        identity = _identity(families[0], bits)
        keys = [(*key[:3], mark != identity, key[3], mark) for key, (mark, _) in zip(keys, finer)]
    return [families[k] for k in sorted(range(len(keys)), key=keys.__getitem__)]


def permutation_group(families: Sequence[MapFamily]) -> Any:
    r"""
    Return the group of some ordered single self-maps, as it permutes their positions by multiplication.

    EXAMPLES::

        sage: from sage_affeq import similarities, symmetries
        sage: from sage_affeq._geometry.ordering import permutation_group
        sage: sorted(g.order() for g in permutation_group(symmetries([x, 1/x])._ordered))
        [1, 2, 2, 2]

    A complex similarity of order 2 in a plane may have order 4 in space::

        sage: p = [x^2 + x^3 + x^4, I*(x^2 - x^3 + x^4), 0]
        sage: sorted(g.order() for g in permutation_group(similarities(p, p, real=False)._ordered))
        [1, 2, 4, 4]
    """
    ambient = families[0].ambient
    # A complex ratio is a square root, so the signs on the normals do not multiply as the maps do.
    whole = ambient.codimension and ambient.goal.kind == "similarity" and not ambient.goal.real
    maps = [(cache(x.at().balls), 1) if whole else (cache(x.sheet.enclosure), x.sign) for x in families]

    def product(first: Enclosure, second: Enclosure, precision: int) -> Any:
        return first(precision) * second(precision)

    bits, marks = _told_apart(maps)
    positions = {mark: k for k, mark in enumerate(marks)}
    generators: list[list[int]] = []
    reached = [0]
    seen = {0}
    for k, (g, sign) in enumerate(maps):
        if k in seen:
            continue
        images = [positions.get((fingerprint(partial(product, g, x), bits), sign * other), -1) for x, other in maps]
        if sorted(images) != list(range(len(families))):
            raise UnsupportedCurveError("the maps found are not shown to be a group; multiply them with f*g instead")
        generators.append(images)
        for position in reached:
            new = {image[position] for image in generators} - seen
            seen |= new
            reached += sorted(new)
    return PermutationGroup([[k + 1 for k in images] for images in generators] or [[1]])
