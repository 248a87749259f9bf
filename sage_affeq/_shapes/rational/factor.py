r"""
The paper's procedure: equate invariants, take the greatest common divisor, factor

If `F` commutes with Möbius maps, the graph of every `\varphi` lies in the curve
`F(p)(z) = F(q)(\omega)`. Singular takes the gcd of these equations and factors
it. A factor of bidegree `(k, k)` may be `k` conjugate Möbius maps.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._numbers import flat, singular
from ..._numbers.factoring import gcd
from ..._numbers.field import Field
from ..._paper.covariants import covariants, derivatives
from ..._paper.differential import Invariants, lowest_terms
from ..._paper.formulas import Fraction
from ..._support.errors import logger
from .graphs import on_one_fibre, split
from .landmarks import Landmarks

if TYPE_CHECKING:
    from .form import RationalForm

# A common divisor of this degree in each variable is factored at once, without a further invariant.
_SMALL = 24
# Singular needs seconds where the degree, times that of the number field to the power 3/2, comes to this.
_HEAVY = 180
_LARGE_FIELD = 64


def _paper_invariants(form: RationalForm) -> Iterator[Fraction]:
    r"""
    Yield the paper's invariants and then the further ones, as univariate fractions in lowest terms.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.factor import _paper_invariants
        sage: above, below = next(_paper_invariants(normal_form([x, x^3 + x^4], x).form))
        sage: above / below
        (-3*z^2 - 3/2*z - 3/8)/(z^2 + 1/2*z + 1/16)
    """
    ring = flat.FlatRing(form.field, 1)
    if form.field.ring is QQ:
        found = Invariants(form.polynomials, lambda f: f.derivative())
    else:
        found = Invariants(ring.flatten(form.polynomials), lambda f: f.derivative(ring.variables[0]))
    for fraction in map(lowest_terms, chain(found.commuting(), found.further())):
        yield fraction if form.field.ring is QQ else (ring.univariate(fraction[0]), ring.univariate(fraction[1]))


def _landmark_invariants(marks: Landmarks) -> Iterator[Fraction]:
    r"""
    Yield the ratios `U/H^2` and `T^2/H^3` of the landmarks' covariants, in lowest terms.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.factor import _landmark_invariants
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: z = polygen(QQ, "z")
        sage: _, (above, below) = _landmark_invariants(Landmarks(RATIONALS, z^3 - 1, False))
        sage: above / below
        (-1/2*z^6 - z^3 - 1/2)/z^3
    """
    h, t, u = covariants(marks.count, derivatives(marks.polynomial, 5))
    for above, below in ((u, h**2), (t**2, h**3)):
        common = gcd(marks.field, above, below)
        yield above // common, below // common


def common_factors(ring: flat.FlatRing, invariants: Iterable[tuple[Fraction, Fraction]]) -> list[Any] | None:
    r"""
    Return the irreducible factors common to the equations `F(z) = G(\omega)`, or ``None`` if all are trivial.

    Invariants are taken only while the common divisor is large and still shrinking. One of more than
    twice its degree is not taken, since that gcd costs Singular more than factoring does.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.flat import FlatRing
        sage: from sage_affeq._shapes.rational.factor import common_factors
        sage: z = polygen(QQ, "z")
        sage: common_factors(FlatRing(RATIONALS, 2), [((z^2, z^0), (4*z^2, z^0))])
        [x0 + 2*x1, x0 - 2*x1]
    """
    common, degree = None, 0
    for first, second in invariants:
        if common is not None and max(f.degree() for f in first) > 2 * degree:
            break
        (a, b), (c, d) = ring.flatten(first, 0), ring.flatten(second, 1)
        equation = a * d - b * c
        if not equation:
            continue
        if not all(equation.degrees()[:2]):
            return []
        previous, common = common, equation if common is None else ring.ring(singular.gcd(common, equation))
        degree = max(common.degrees()[:2])
        logger.info("the invariants' equations have a common divisor of degree %s", degree)
        if degree <= _SMALL or (previous is not None and previous.degrees() == common.degrees()):
            break
    if common is None:
        return None
    return sorted((f for f, _ in singular.factor(common) if all(f.degrees()[:2])), key=str)


def is_heavy(field: Field, invariant: Fraction) -> bool:
    r"""
    Return whether Singular would need more than a few seconds to factor an invariant's equation.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS, cyclotomic
        sage: from sage_affeq._shapes.rational.factor import is_heavy
        sage: z = polygen(QQ)
        sage: [is_heavy(field, (z, z^40 + 1)) for field in (RATIONALS, cyclotomic(4), cyclotomic(28))]
        [False, False, True]
    """
    return not field.transcendentals and max(f.degree() for f in invariant) * field.base.degree() ** 1.5 > _HEAVY


def moebius_maps(
    p: RationalForm, q: RationalForm, first: Landmarks, second: Landmarks, projective: bool
) -> list[list[Matrix]] | None:
    r"""
    Return candidates for `\varphi` in groups of conjugates, or ``None`` where the invariants say nothing.

    That is so for lines, for orbits of one-parameter groups, and over fields that are beyond Singular.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.factor import moebius_maps
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: p = normal_form([x, x^2 + x^4], x).form
        sage: groups = moebius_maps(p, p, Landmarks.poles(p), Landmarks.poles(p), False)
        sage: sorted(groups, key=str)
        [[[[1, 0], [0, -1]]], [[[1, 0], [0, 1]]]]
    """
    if (
        p.field.root
        or p.field.base.degree() > _LARGE_FIELD
        or (first.count < 3 if projective else len(p.polynomials) < 3)
    ):
        return None
    if projective:
        invariants = zip(_landmark_invariants(first), _landmark_invariants(second))
    else:
        invariants = zip(_paper_invariants(p), _paper_invariants(q))
    for ours, theirs in invariants:
        if max(f.degree() for f in (*ours, *theirs)) > 0 and all((*ours, *theirs)):
            break
    else:
        return None
    if is_heavy(p.field, ours):
        logger.info("the invariant's equation is too large for Singular; solving it on one fibre")
        return on_one_fibre(p.field, ours, theirs)
    ring = flat.FlatRing(p.field, 2)
    factors = common_factors(ring, chain([(ours, theirs)], invariants))
    return None if factors is None else [group for f in factors for group in split(ring, f)]
