r"""
Fits as families with parameters, in a fixed order

The search may come upon any member of a family. What is shown and saved must not depend on which.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np

from .outline import Array
from .search import Fit, Matching, turned


class Spread(NamedTuple):
    r"""
    The family around a ``fit``, which is its member at the ``simplest`` values.

    Its matrix is the first of the ``terms``, plus the next two times the cosine and the sine of an angle if the fit has
    a spin, plus the others times the other parameters.

    EXAMPLES::

        sage: from sage_affeq._approximate.families import Fit, Spread, np
        sage: Spread(Fit(np.eye(2), 0), np.eye(2)[None], []).at([]).tolist()
        [[1.0, 0.0], [0.0, 1.0]]
    """

    fit: Fit
    terms: Array
    simplest: list[float]

    def at(self, values: Sequence[float]) -> Array:
        r"""
        Return the matrix at some values of the parameters.

        EXAMPLES::

            sage: from sage_affeq._approximate.families import Fit, Spread, np
            sage: Spread(Fit(np.eye(1), 0), np.ones((2, 1, 1)), [0]).at([2.0r]).tolist()
            [[3.0]]
        """
        if self.fit.spin is not None:
            values = [np.cos(values[0]), np.sin(values[0]), *values[1:]]
        return np.tensordot([1.0, *values], self.terms, 1)


def _unturned(matching: Matching, fit: Fit) -> Fit:
    r"""
    Return the member of a round shape's family with the largest trace or, failing that, with large first entries.

    Its spin is counterclockwise, in the first plane of coordinates in which it is noticeable.

    EXAMPLES::

        sage: from sage_affeq import congruences
        sage: congruences([cos(x), sin(x)], [cos(x + 1), sin(x + 1)], tolerance=0.01).an_element()  # indirect doctest
        (x, y) |--> (x, y)
    """
    spin: Array = fit.spin
    twists = (spin - spin.T)[:-1, :-1][np.tril_indices(len(spin) - 1, -1)]
    spin = spin * np.sign(twists[(abs(twists) > 0.3 * abs(twists).max()).argmax()])
    cosines, sines = (-fit.matrix @ spin @ spin)[:-1, :-1], (fit.matrix @ spin)[:-1, :-1]
    waves = np.append(cosines.trace(), cosines) + 1j * np.append(sines.trace(), sines)
    angle = np.angle(waves[(abs(waves) > 0.3 * abs(waves).max()).argmax()])
    matrix = fit.matrix @ turned(spin, angle)
    error = matching.bound(matrix, matching.tolerance, matching.tolerance) if fit.error else inf
    return replace(fit, spin=spin) if error == inf else replace(fit, matrix=matrix, error=error, spin=spin)


def _spread(fit: Fit) -> Spread:
    r"""
    Return the family around a fit. For a flat shape, its parameters are the images of the normals.

    EXAMPLES::

        sage: from sage_affeq._approximate.families import Fit, _spread, np
        sage: _spread(Fit(np.diag([1.0, 5, 1]), 0, None, np.array([[0.0, -2, 0]]))).simplest
        [0.0, 5.0]
    """
    matrix, spin, size = fit.matrix, fit.spin, len(fit.matrix)
    terms, simplest = [matrix], []
    if spin is not None:
        terms, simplest = [matrix + matrix @ spin @ spin, -matrix @ spin @ spin, matrix @ spin], [0.0]
    if fit.normals is not None:
        blocks = [fit.normals[:, list(x)] for x in combinations(range(size - 1), len(fit.normals))]
        volumes = abs(np.linalg.det(blocks))
        equations = np.linalg.solve(blocks[(volumes > 0.7 * volumes.max()).argmax()], fit.normals)
        images = matrix[:, :-1] @ np.linalg.pinv(equations[:, :-1])
        terms[0] = terms[0] - images @ equations
        terms += [np.outer(unit, equation) for unit in np.eye(size)[:-1] for equation in equations]
        simplest += images[:-1].ravel().tolist()
    return Spread(fit, np.array(terms), simplest)


def spreads(matching: Matching) -> list[Spread]:
    r"""
    Return all families that a search finds: the identity first, then those that stretch least, larger entries first.

    EXAMPLES::

        sage: from sage_affeq._approximate.families import spreads
        sage: from sage_affeq._approximate.search import Matching, Outline
        sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
        sage: found = spreads(Matching.between(line, line, "congruence", 0.01r))
        sage: [x.fit.matrix.diagonal().round().tolist()[:2] for x in found]
        [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
    """
    fits = [fit if fit.spin is None else _unturned(matching, fit) for fit in matching.fits()]
    source, unit = matching.source, np.eye(len(matching.source.matrix))
    # Entries that differ by less than this are taken to be equal.
    step = min(4 * matching.tolerance / source.widths[0], 0.1 * source.least / matching.target.least)

    def key(fit: Fit) -> list[float]:
        moves = source.apart(fit.matrix, unit[None])[0] > 2 * matching.tolerance
        linear = fit.matrix[:-1, :-1].ravel()
        return [
            fit.spin is None,
            moves,
            np.floor(4 * np.log(linear @ linear) + 0.371),
            *np.floor(0.371 - linear / step),
            *-linear,
        ]

    return [_spread(fit) for fit in (sorted(fits, key=key) if len(fits) > 1 else fits)]
