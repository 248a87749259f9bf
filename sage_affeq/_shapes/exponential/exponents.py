r"""
The exponents of a curve, and the slopes that take those of one curve to those of another
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ

from ..._algebra.binomials import holomorphic
from ..._algebra.cosets import dilations
from ..._algebra.lattices import combination
from ..._algebra.polynomials import compose_linear, from_constants, to_constants
from ..._algebra.subspaces import Row
from ..._numbers.constant import Constant, distinct, together

Exponent = tuple[Constant, ...]


def centred_exponents(basis: Sequence[Exponent], rows: Sequence[Row]) -> dict[tuple[int, ...], Exponent]:
    r"""
    Return the exponent of each exponential that occurs in the rows, less the mean of those in the first row.

    The rows are determined only up to a common exponential factor; these differences do not depend on it.

    EXAMPLES::

        sage: from sage_affeq._shapes.exponential.exponents import centred_exponents
        sage: from sage_affeq._numbers.constant import ONE
        sage: centred_exponents([(ONE,)], [{(0, 0): ONE, (0, 1): ONE}, {(1, 2): ONE}])
        {(0,): (-1/2,), (1,): (1/2,), (2,): (3/2,)}
    """
    first = {key[1:] for key in rows[0]}
    mean = [QQ(sum(column)) / len(first) for column in zip(*first)]
    columns = [together(column) for column in zip(*basis)]
    return {
        vector: tuple(combination([k - m for k, m in zip(vector, mean)], column) for column in columns)
        for vector in sorted({key[1:] for row in rows for key in row})
    }


def trimmed(exponent: Sequence[Constant]) -> list[Constant]:
    r"""
    Return the coefficients of an exponent up to the last nonzero one.

    EXAMPLES::

        sage: from sage_affeq._shapes.exponential.exponents import trimmed
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: trimmed([ZERO, ONE, ZERO])
        [0, 1]
    """
    return list(exponent[: max((k + 1 for k, c in enumerate(exponent) if c), default=0)])


def leading_exponents(exponents: dict[tuple[int, ...], Exponent]) -> list[list[Constant]]:
    r"""
    Return the exponents of the highest degree, trimmed.

    EXAMPLES::

        sage: from sage_affeq._shapes.exponential.exponents import leading_exponents
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: leading_exponents({(0, 1): (ONE, ZERO), (1, 0): (ZERO, ONE)})
        [[0, 1]]
    """
    found = [trimmed(exponent) for exponent in exponents.values()]
    degree = max(map(len, found))
    return [exponent for exponent in found if len(exponent) == degree]


def polynomial_slopes(first: Sequence[Constant], second: Sequence[Constant]) -> list[Constant]:
    r"""
    Return the slopes of the maps `az + b` that take the second of two polynomials to the first, up to a constant.

    They have one degree, at least 2, and are given by their coefficients of `z, z^2, \ldots`. Once each is shifted so
    that its second highest coefficient vanishes, the others give binomial equations.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.exponential.exponents import polynomial_slopes
        sage: polynomial_slopes([ZERO, ONE], [ONE, ONE*4]), polynomial_slopes([ONE, ZERO, ONE], [ONE, ZERO, ONE*8])
        ([1/2, -1/2], [])
    """
    centred = []
    for coefficients in (first, second):
        field, (f,) = from_constants([dict(enumerate(coefficients, 1))])
        d = f.degree()
        terms = to_constants(field, compose_linear(field, f, field.ring.one(), -f[d - 1] / (d * f[d])))
        centred.append({k: c for k, c in terms.items() if k})
    if centred[0].keys() != centred[1].keys():
        return []
    return [
        x.slope for x in dilations([(holomorphic([k]), c / centred[1][k]) for k, c in centred[0].items()], (), False)
    ]


def matching_slopes(first: dict[tuple[int, ...], Exponent], second: dict[tuple[int, ...], Exponent]) -> list[Constant]:
    r"""
    Return the slopes of the maps `az + b` that may take the centred exponents ``second`` to ``first``.

    A slope takes a leading coefficient of the largest modulus to another. Without symbols, balls pick those out.

    EXAMPLES::

        sage: from sage_affeq._shapes.exponential.exponents import matching_slopes
        sage: from sage_affeq._numbers.constant import ONE
        sage: matching_slopes({(k,): (ONE * 3 * k,) for k in (-2, 1, 2)}, {(k,): (ONE * k,) for k in (-2, 1, 2)})
        [3, -3]
    """
    ours, theirs = leading_exponents(first), leading_exponents(second)
    degree = len(ours[0])
    if len(ours) != len(theirs) or len(theirs[0]) != degree or not degree:
        return []
    if degree > 1:
        return distinct(a for exponent in theirs for a in polynomial_slopes(ours[0], exponent))
    leads = [[g[-1] for g in exponents] for exponents in (ours, theirs)]
    if not any(c.is_symbolic() for part in leads for c in part):
        sizes = [[c.ball(128).abs() for c in part] for part in leads]
        largest = [[c for c, x in zip(*pair) if not any(x < y for y in pair[1])] for pair in zip(leads, sizes)]
        # Balls cannot tell close moduli apart, so the shortcut needs those of the first curve to be equal.
        if all(c * c.conjugate() == largest[0][0] * largest[0][0].conjugate() for c in largest[0][1:]):
            leads = largest
    return distinct(leads[0][0] / c for c in leads[1])
