r"""
The Möbius maps among the branches of an equation `f(z, \omega) = 0`, by implicit differentiation
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from itertools import count
from math import comb
from typing import Any

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import without_roots
from ..._algebra.residues import reduction
from ..._numbers import flat
from ..._numbers.factoring import from_pari, gcd, to_pari
from ..._numbers.field import Field
from ..._paper.covariants import derivatives
from ..._paper.formulas import Fraction
from .jets import Jets


def _second_derivative(d: Mapping[tuple[int, int], Any]) -> Any:
    r"""
    Return `\omega''` times the cube of `\partial f/\partial\omega` along `f(z, \omega) = 0`, given the partials of `f`.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.graphs import _second_derivative
        sage: R.<z, w> = QQ[]
        sage: f = z^2 + w^2 - 1
        sage: _second_derivative({(j, k): f.derivative([z]*j + [w]*k) for j in range(3) for k in range(3)})
        -8*z^2 - 8*w^2
    """
    return 2 * d[1, 1] * d[1, 0] * d[0, 1] - d[2, 0] * d[0, 1] ** 2 - d[0, 2] * d[1, 0] ** 2


def _jet_parts(d: Mapping[tuple[int, int], Any]) -> tuple[Any, Any, Any]:
    r"""
    Return the slope, bend and scale of the :class:`Jets` along `f(z, \omega) = 0`, given the partials of `f`.

    EXAMPLES:

    At `(1, 1)`, the map `\omega = 1/z` has the slope `-1` and the bend `-1`::

        sage: from collections import defaultdict
        sage: from sage_affeq._shapes.rational.graphs import _jet_parts
        sage: _jet_parts(defaultdict(int, {(1, 0): 1, (0, 1): 1, (1, 1): 1}))
        (2, 2, -2)
    """
    return 2 * d[1, 0] ** 2 * d[0, 1], _second_derivative(d), -2 * d[1, 0] * d[0, 1] ** 2


def _schwarzian(d: Mapping[tuple[int, int], Any]) -> Any:
    r"""
    Return the numerator of the Schwarzian derivative of `\omega` along `f(z, \omega) = 0`, given the partials of `f`.

    EXAMPLES:

    It vanishes for `z\omega = 1`, here at `(1, 1)`, and not for `\omega = z^2`::

        sage: from collections import defaultdict
        sage: from sage_affeq._shapes.rational.graphs import _schwarzian
        sage: _schwarzian(defaultdict(int, {(1, 0): 1, (0, 1): 1, (1, 1): 1}))
        0
        sage: _schwarzian(defaultdict(int, {(1, 0): -2, (0, 1): 1, (2, 0): -2}))
        -12
    """
    # The first three derivatives of the branch are a/s, b/s^3 and c/s^5.
    a, s, b = -d[1, 0], d[0, 1], _second_derivative(d)
    c = -s * sum(comb(3, k) * d[3 - k, k] * a**k * s ** (3 - k) for k in range(4)) - 3 * b * (d[1, 1] * s + d[0, 2] * a)
    return 2 * a * c - 3 * b**2


def _may_be_moebius(field: Field, partials: Mapping[tuple[int, int], Any]) -> bool:
    r"""
    Return ``False`` if a prime shows that some branch of `f(z, \omega) = 0` has a nonzero Schwarzian derivative.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.graphs import _may_be_moebius
        sage: R.<z, w> = QQ[]
        sage: orders, y = [(j, k) for j in range(4) for k in range(4)], polygen(QQ, "z")
        sage: partials = lambda f: {(j, k): y.parent()(f.derivative([z]*j + [w]*k)(2, y)) for j, k in orders}
        sage: _may_be_moebius(RATIONALS, partials(w^2 - 2*z^2)), _may_be_moebius(RATIONALS, partials(w^2 + z^2 - 1))
        (True, False)
    """
    try:
        d = {key: reduction(field).polynomial(f) for key, f in partials.items()}
    except ZeroDivisionError:
        return True
    return d[0, 0].degree() < partials[0, 0].degree() or not _schwarzian(d) % d[0, 0]


def split(ring: flat.FlatRing, factor: Any) -> list[list[Matrix]]:
    r"""
    Return the Möbius maps whose graphs may make up an irreducible factor, in groups of conjugates.

    Implicit differentiation at one value of `z` gives two derivatives of each, and so all of it.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.flat import FlatRing
        sage: from sage_affeq._shapes.rational.graphs import split
        sage: ring = FlatRing(RATIONALS, 2)
        sage: z, w = ring.variables
        sage: sorted((phi[0, 0] / phi[1, 1] for group in split(ring, w^2 - 2*z^2) for phi in group), key=str)
        [~(-1.41421+0i), ~(1.41421+0i)]
        sage: split(ring, w^2 + z^2 - 1)
        []
    """
    field, (z, w), degree = ring.field, ring.variables, factor.degrees()[0]
    if factor.degrees()[1] != degree:
        return []
    for point in count(2):
        fibres = [ring.ring(factor.derivative([z] * j).subs({z: point})) for j in range(4)]
        d = {(j, k): fibres[j].derivative([w] * k) for j in range(4) for k in range(4 - j)}
        if d[0, 0].degrees()[1] < degree:
            continue
        if not _may_be_moebius(field, {key: ring.univariate(f, 1) for key, f in d.items()}):
            return []
        if not flat.gcd([d[0, 0], d[1, 0] * d[0, 1]]).degrees()[1]:
            break
    jets = Jets(point, *(ring.univariate(f, 1) for f in (d[0, 0], *_jet_parts(d))))
    return jets.maps(field, jets.equation)


def on_one_fibre(field: Field, first: Fraction, second: Fraction) -> list[list[Matrix]]:
    r"""
    Return the Möbius maps that may solve `F(z) = G(\omega)`, from the equation at one value of `z`.

    The factor that holds them is the gcd with the Schwarzian derivative, so nothing large is factored.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.graphs import on_one_fibre
        sage: z = RATIONALS.polynomials.gen()
        sage: on_one_fibre(RATIONALS, ((z + 1)^5 + z + 1, z^0), (z^5 + z, z^0))
        [[[[1, 1], [0, 1]]]]
    """
    degree = max(f.degree() for f in first)
    if max(f.degree() for f in second) != degree:
        return []
    ours = [derivatives(f, 4) for f in first]
    for point in count(2):
        a, b = ([f(point) for f in jets] for jets in ours)
        # The first condition makes F invertible there, and the second keeps the image finite.
        if a[1] * b[0] != a[0] * b[1] and a[0] * second[1][degree] != b[0] * second[0][degree]:
            break
    above, below = (derivatives(f, 4) for f in second)
    d = {(j, k): below[k] * a[j] - above[k] * b[j] for j in range(4) for k in range(4 - j)}
    if field.ring is QQ:
        equation = d[0, 0].gcd(_schwarzian(d))
    else:
        # PARI multiplies and takes gcds over a number field by modular methods.
        moved = {key: to_pari(field, f) for key, f in d.items()}
        equation = from_pari(field, moved[0, 0].gcd(_schwarzian(moved)))
    equation = without_roots(equation, d[0, 1], partial(gcd, field))
    jets = Jets(point, equation, *_jet_parts({key: f % equation for key, f in d.items()}))
    return jets.maps(field, equation)
