r"""
Covariants of a binary form

For a form `P` of degree `d`, `\Gamma = -(2/d) P'/P` is a connection of far
lower degree than the paper's. Up to constants, its curvature and the first two
covariant derivatives of that are `H/P^2`, `T/P^3` and `U/P^4`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


def derivatives(polynomial: Any, count: int) -> list[Any]:
    r"""
    Return a univariate polynomial and its next derivatives, ``count`` in all.

    EXAMPLES::

        sage: from sage_affeq._paper.covariants import derivatives
        sage: derivatives(polygen(QQ, "z")^3, 3)
        [z^3, 3*z^2, 6*z]
    """
    found = [polynomial]
    while len(found) < count:
        found.append(found[-1].derivative())
    return found


def covariants(d: int, jets: Sequence[Any]) -> tuple[Any, Any, Any]:
    r"""
    Return `H`, `T` and `U`, given a form of degree ``d`` and four derivatives, as polynomials or as values at a point.

    They are `H = dPP'' - (d-1)P'^2`, `T = dPH' - (2d-4)P'H` and `U = dPT' - (3d-6)P'T`.

    EXAMPLES::

        sage: from sage_affeq._paper.covariants import covariants, derivatives
        sage: z = polygen(QQ, "z")
        sage: covariants(3, derivatives(z^3 - 1, 5))
        (-18*z, 54*z^3 + 54, -972*z^2)
    """
    p, p1, p2, p3, p4 = jets
    scaled = p * d
    h = scaled * p2 - p1 * p1 * (d - 1)
    h1 = scaled * p3 - p1 * p2 * (d - 2)
    h2 = scaled * p4 + p1 * p3 * 2 - p2 * p2 * (d - 2)
    multiple = h * (2 * d - 4)
    t = scaled * h1 - p1 * multiple
    t1 = scaled * h2 - p1 * h1 * (d - 4) - p2 * multiple
    return h, t, scaled * t1 - p1 * t * (3 * d - 6)
