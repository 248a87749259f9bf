r"""
The paper's procedure for transcendental curves, with the exponentials renamed as variables
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from math import prod
from typing import TYPE_CHECKING, Any

from sage.all import QQ

from ..._algebra.lattices import combination
from ..._algebra.polynomials import from_constants
from ..._algebra.subspaces import Row
from ..._numbers import flat
from ..._numbers.constant import Constant, distinct
from ..._numbers.field import Field
from ..._numbers.splitting import conjugate_roots
from ..._paper.differential import DifferentialRing, Invariants, lowest_terms
from ..rational.factor import common_factors, is_heavy
from .exponents import centred_exponents, matching_slopes

if TYPE_CHECKING:
    from .form import ExponentialForm

# The Wronskian may have this many terms; the invariants have many more.
_MAX_TERMS = 1000


def _exponential_invariants(form: ExponentialForm) -> Iterator[list[Row]]:
    r"""
    Yield the invariants of an exponential form, each as its denominator and numerator, unless they are too large.

    EXAMPLES:

    The catenary has `F_1 = 6/\sinh^2 z = 24E^2/(E^2 - 1)^2`, for `E = e^z`::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.exponential.factor_slopes import _exponential_invariants
        sage: below, above = next(_exponential_invariants(normal_form([x, cosh(x)], x).form))
        sage: [{k: c / below[0, 0] for (_, k), c in row.items()} for row in (above, below)]
        [{2: 24}, {0: 1, 2: -2, 4: 1}]
    """
    rows = [form.rows[i] for i in form.hull.pivots]
    degrees = [sum(max(key[j] for key in row) for row in rows) for j in range(len(form.basis) + 1)]
    terms = min(prod(k + 1 for k in degrees), prod(map(len, rows)) * (degrees[0] + 1))
    found = DifferentialRing.of(form.basis, rows) if terms <= _MAX_TERMS else None
    if found is not None:
        ring, polynomials = found
        invariants = Invariants(polynomials, ring.derive)
        for fraction in chain(invariants.commuting(), invariants.further()):
            yield [ring.row(f) for f in reversed(lowest_terms(fraction))]


def _variables(rows: Sequence[Row]) -> list[int]:
    r"""
    Return the positions of the variables that occur in some rows.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.exponential.factor_slopes import _variables
        sage: _variables([{(0, 0, 2): ONE}, {(1, 0, 0): ONE}])
        [0, 2]
    """
    return sorted({j for row in rows for key in row for j, k in enumerate(key) if k})


def _univariate_factors(first: Sequence[Row], second: Sequence[Row]) -> tuple[Field, list[dict[Any, Any]] | None]:
    r"""
    Return a field and the factors over it of `F(z) = G(\omega)`, for invariants in one variable each.

    In place of the factors is ``None`` if they are beyond Singular.

    EXAMPLES:

    The equation `z^2 = 4\omega^2`::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.exponential.factor_slopes import _univariate_factors
        sage: _, factors = _univariate_factors([{(0,): ONE}, {(2,): ONE}], [{(0,): ONE}, {(2,): ONE * 4}])
        sage: sorted(f[1, 0] / f[0, 1] for f in factors)
        [-1/2, 1/2]
    """
    field, (b, a, d, c) = from_constants([{sum(key): c for key, c in row.items()} for row in (*first, *second)])
    if field.root or is_heavy(field, (a, b)):
        return field, None
    ring = flat.FlatRing(field, 2)
    return field, [ring.collect(f) for f in common_factors(ring, [((a, b), (c, d))]) or []]


def slopes(p: ExponentialForm, q: ExponentialForm) -> list[Constant] | None:
    r"""
    Return candidates for the slope of `\varphi = az + b`, or ``None`` where the invariants say nothing.

    An invariant in one variable, `z` or an exponential, gives an equation to factor. In several variables the
    graph of `\varphi` is no hypersurface, and the slopes come from the invariant's frequencies.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.exponential.factor_slopes import slopes
        sage: p, q = normal_form([x, cosh(x)], x).form, normal_form([x, cosh(3*x)], x).form
        sage: sorted(a.rational() for a in slopes(p, q))
        [-1/3, 1/3]
    """
    for first, second in zip(_exponential_invariants(p), _exponential_invariants(q)):
        ours, theirs = _variables(first), _variables(second)
        if not ours and not theirs:
            continue
        if not ours or not theirs or (ours == [0]) != (theirs == [0]):
            return []
        by_exponents = partial(matching_slopes, centred_exponents(p.basis, first), centred_exponents(q.basis, second))
        if len(ours) > 1 or len(theirs) > 1 or (ours != [0] and not (p.is_linear and q.is_linear)):
            return by_exponents()
        field, factors = _univariate_factors(first, second)
        if factors is None:
            return None if ours == [0] else by_exponents()
        found = []
        for terms in factors:
            if ours == [0]:
                # The lines in a factor meet the line at infinity at their slopes.
                top = field.polynomials({k: c for (j, k), c in terms.items() if j + k == max(map(sum, terms))})
                found += [x for group in conjugate_roots(field, top) for x in group if x]
                continue
            # A product of binomials X^k = c E^j has its exponents on a line.
            (j0, k0), *others = terms
            j, k = others[0][0] - j0, others[0][1] - k0
            if j and k and all((x - j0) * k == (y - k0) * j for x, y in others):
                found.append(combination([QQ((-j, k))], [p.basis[ours[0] - 1][0] / q.basis[theirs[0] - 1][0]]))
        return distinct(found)
    return None
