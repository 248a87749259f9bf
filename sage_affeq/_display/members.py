r"""
The real maps of a set as matrices of floats, homogeneous with the extra coordinate first
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, product
from typing import Any

import numpy as np

from .._algebra.parameters import Domain
from .._geometry.ambient import MapFamily
from .._numbers.constant import Constant, rational
from .sampling import Array, finite

_PRECISION = 192
# The multiples of a period that can fall into a window, and the most maps that are built exactly.
_MULTIPLES = sorted(range(-24, 25), key=lambda k: (abs(k), -k))
_MAX_BUILT = 100


def _floats(balls: Any) -> Array:
    r"""
    Return the centres of a matrix of balls.

    EXAMPLES::

        sage: from sage_affeq._display.members import _floats
        sage: _floats(matrix(CBF, [[1, I]])).tolist()
        [[(1+0j), 1j]]
    """
    return np.array([complex(x.mid()) for x in balls.list()]).reshape(balls.nrows(), balls.ncols())


def _first(family: MapFamily) -> Array:
    r"""
    Return the simplest map of a family, if possible without building the number field of its entries.

    EXAMPLES::

        sage: from sage_affeq import similarities
        sage: from sage_affeq._display.members import _first
        sage: _first(similarities([x, x^2], [x, x^2/2])._ordered[0]).diagonal().real.tolist()
        [1.0, 2.0, 2.0]
    """
    return _floats(family.balls(_PRECISION))


def _values(family: MapFamily) -> list[list[Constant]]:
    r"""
    Return values of a family's parameters, other than the simplest: small integers, and two for a continuum.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._display.members import _values
        sage: [len(_values(symmetries(p)._ordered[0])) for p in ([x, x^2], [cos(x), sin(x)], [x, sin(x)])]
        [0, 2, 48]
    """
    whole = [x.domain is Domain.INTEGERS for x in family.parameters]
    found = []
    near = _MULTIPLES if sum(whole) == 1 else _MULTIPLES[:21]
    for multiples in sorted(product(near, repeat=sum(whole)), key=lambda ks: sum(map(abs, ks)))[1:]:
        rest = iter(multiples)
        found.append([rational(x.start + (next(rest) if k else 0)) for x, k in zip(family.parameters, whole)])
    if not all(whole):
        # Thirds of a turn spread an angle's maps all round.
        found[:0] = [
            [x.sample(1) * (2 * step) if x.angle else x.sample(step) for x in family.parameters] for step in (1, 2)
        ]
    return found


def real_maps(families: Sequence[MapFamily], most: int | None = None) -> list[tuple[int, Array]]:
    r"""
    Return the real maps of a finite set with their positions, or some of an infinite one with numbers of their own.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._display.members import real_maps
        sage: E = affine_equivalences([x, x^7 + x^3], [x, x^7 + x^3], real=False)
        sage: len(E), [(k, matrix.diagonal().tolist()) for k, matrix in real_maps(E._ordered)]
        (4, [(0, [1.0, 1.0, 1.0]), (3, [1.0, -1.0, -1.0])])
    """
    real = ((k, matrix) for k, family in enumerate(families) if (matrix := _real(_first(family))) is not None)
    found = list(islice(real, most))
    others = [(turn, family, x) for family in families[:_MAX_BUILT] for turn, x in enumerate(_values(family))]
    for _, family, values in sorted(others, key=lambda other: other[0])[: max(0, (most or _MAX_BUILT) - len(found))]:
        # A map with huge entries shows nothing, and would overflow.
        if abs(matrix := _floats(family.at(values).balls(_PRECISION))).max() < 1e30:
            found.append((len(found), _real(matrix)))
    return found


def _real(matrix: Array) -> Array | None:
    r"""
    Return the real multiple of a homogeneous matrix, with 1 in the corner if it is affine; ``None`` if there is none.

    EXAMPLES::

        sage: from numpy import diag
        sage: from sage_affeq._display.members import _real
        sage: _real(diag([2jr, 4jr])).diagonal().tolist(), _real(diag([1r, 1jr]))
        ([1.0, 2.0], None)
    """
    matrix = matrix / matrix[0, abs(matrix[0]).argmax()]
    return matrix.real if (abs(matrix.imag) <= 1e-9 * abs(matrix).max(axis=0)).all() else None


def images(matrix: Array, points: Array) -> Array:
    r"""
    Return the images of some points, with NaN for those at infinity.

    EXAMPLES::

        sage: from numpy import array, eye
        sage: from sage_affeq._display.members import images
        sage: images(eye(3)[[1, 0, 2]], array([[2, 6], [0, 1]])).tolist()
        [[0.5, 3.0], [nan, nan]]
    """
    with np.errstate(all="ignore"):
        forms = matrix[:, 0] + points @ matrix[:, 1:].T
        return finite(forms[:, 1:] / forms[:, :1])
