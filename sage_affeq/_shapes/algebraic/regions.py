r"""
A point in each region into which a curve cuts the real plane

Between two roots of the discriminant, the curve's real points on a vertical line keep their number and their order.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from sage.all import QQ

from ..._numbers.balls import isolate, precisions
from ..._numbers.factoring import radical
from ..._numbers.field import Field
from .bivariate import Bivariate

# Where a point lies in its interval: an unremarkable share, which keeps it off other simple curves.
_SHARE = QQ((4307, 10007))


def _between(field: Field, f: Any) -> list[Any]:
    r"""
    Return at least one rational number in each real interval on which a nonzero polynomial has no root.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.regions import _between
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = RATIONALS.polynomials.gen()
        sage: [x.floor() for x in _between(RATIONALS, z^2*(z - 1)*(z^2 + 1))]
        [-1, 0, 1]
    """
    coefficients = radical(field, f).list()
    roots = isolate(lambda p: [field.ball(c, p) for c in coefficients]) if f.degree() > 0 else []
    for precision in precisions():
        balls = [ball.real() for root in roots if (ball := root(precision)).imag().contains_zero()]
        ends = sorted((x.lower().exact_rational(), x.upper().exact_rational()) for x in balls)
        if all(low < high for (_, low), (high, _) in pairwise(ends)):
            break
    ends = [(0, ends[0][0] - 1), *ends, (ends[-1][1] + 1, 0)] if ends else [(0, 0), (1, 0)]
    return [low + (high - low) * _SHARE for (_, low), (high, _) in pairwise(ends)]


def sample_points(f: Bivariate) -> list[tuple[Any, Any]]:
    r"""
    Return at least one rational point in each connected part of the real plane without the zeros of a polynomial.

    The polynomial is not zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.regions import Bivariate, sample_points
        sage: R.<x, y> = QQ[]
        sage: f = (x - 5)^2 + y^2 - 1/10^30
        sage: [f(*point).sign() for point in sample_points(Bivariate.read(f))]
        [1, 1, -1, 1, 1]
    """
    field, f = f.field, f.squarefree() if f.degree > 0 else f
    rows = f.swapped().columns
    critical = rows[-1] * f.discriminant() if len(rows) > 1 else rows[0]
    return [
        (x, y)
        for x in _between(field, critical)
        for y in _between(field, field.polynomials([row(field.ring(x)) for row in rows]))
    ]
