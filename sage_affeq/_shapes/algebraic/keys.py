r"""
Invariants of one equation, by which many curves are sorted without comparing each pair

In a canonical frame, every map multiplies each coefficient by a character of the scalings. So the products of
coefficients in which the characters cancel are invariants. With three points at infinity or more there is no canonical
frame, and classical invariants of the forms of each degree take the place of the coefficients. For
projective maps the invariants are those of the whole ternary form.
"""

from __future__ import annotations

from collections.abc import Hashable
from itertools import product
from math import comb, prod
from operator import mul

from sage.all import ZZ, matrix, pari

from ..._algebra.binomials import Character
from ..._geometry.keys import joined, mark
from ..._geometry.sheets import Goal
from ..._numbers.constant import ONE, Constant
from ..._support.types import Value
from ..rational.keys import moduli
from .bivariate import Bivariate
from .covariants import balanced, paired, pairings
from .frames import ISOTROPIC, Framed, flagged


def _unscaled(values: dict[Character, Constant]) -> Hashable:
    r"""
    Return a key for some nonzero numbers, up to multiplying each by the character under which it is listed.

    Only the first and the last three are combined.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import ONE, _unscaled
        sage: _unscaled({(1,): ONE*2, (2,): ONE*12}) == _unscaled({(1,): ONE, (2,): ONE*3})
        True
    """
    support = sorted(values)
    chosen = sorted({*support[:3], *support[-3:]})
    relations = pari(matrix(ZZ, chosen).transpose()).matkerint() if chosen else ()
    products = (prod((values[key] ** int(k) for key, k in zip(chosen, row)), start=ONE) for row in relations)
    return joined([tuple(support), *map(mark, products)])


def _of_frame(curve: Framed, areas: bool = False) -> Hashable:
    r"""
    Return a key for a curve up to the scalings of its axes; with ``areas``, up to those of determinant 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import Bivariate, _of_frame, flagged
        sage: R.<x, y> = QQ[]
        sage: len({_of_frame(flagged(Bivariate.read(y^2 - x^3 - a*x - b))) for a, b in [(1, 1), (4, 8), (1, 2)]})
        2
    """
    values: dict[Character, Constant] = {(1, *key): c for key, c in curve.equation.constants().items()}
    return _unscaled({**values, (0, 1, 1): ONE} if areas else values)


def _of_forms(f: Bivariate) -> Hashable:
    r"""
    Return an affine key from one invariant of the form of each degree, about the curve's centre if it has one.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import Bivariate, _of_forms
        sage: R.<x, y> = QQ[]
        sage: f = x^3 + y^3 + x*y + 1
        sage: len({_of_forms(Bivariate.read(g)) for g in (f, f(2*x + y, y - 1), f + 1)})
        2
    """
    if (centred := balanced(f)) is None:
        return "no centre"
    values: dict[Character, Constant] = {}
    for k in range(f.degree + 1):
        part = centred.part(k)
        if k % 2:
            (a, b), (c, d) = pairings(part, k)
        if value := a * d - b * c if k % 2 else paired(part, part, k):
            values[(2, 2 * k) if k % 2 else (1, k)] = Constant(f.field, value)
    return _unscaled(values)


def key(f: Bivariate, goal: Goal) -> Hashable:
    r"""
    Return a value that two squarefree polynomials of degree 2 or more share if a wanted affine map joins their curves.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import Bivariate, Goal, key
        sage: R.<x, y> = QQ[]
        sage: conics = [Bivariate.read(f) for f in (x*y - 1, x^2 - y^2 - 2, x*y - 3, x^2 + 2*y^2 - 1)]
        sage: [len({key(f, Goal(kind, True)) for f in conics}) for kind in ("affine", "similarity", "congruence")]
        [1, 2, 3]
    """
    count = f.landmarks.count
    if count == 1:
        return joined([count, _of_frame(flagged(f))])
    if count > 2 and not goal.metric:
        return joined([moduli(f.landmarks), _of_forms(f)])
    curve = Framed.along(f, ISOTROPIC if goal.metric else f.landmarks.standard_position())
    both = [_of_frame(x.centred(), goal.kind == "congruence") for x in (curve, curve.swapped())]
    return None if None in both else (count, frozenset(both))


def _monomials(degree: int) -> dict[tuple[int, int], int]:
    r"""
    Return the exponents of `x` and `y` in `(w + x + y)^d`, with the coefficients.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import _monomials
        sage: _monomials(2)
        {(0, 0): 1, (0, 1): 2, (0, 2): 1, (1, 0): 2, (1, 1): 2, (2, 0): 1}
    """
    return {(i, j): comb(degree, i) * comb(degree - i, j) for i in range(degree + 1) for j in range(degree + 1 - i)}


def projective_key(f: Bivariate, degree: int) -> Hashable:
    r"""
    Return a value that the projective images of a ternary form share, given at `w = 1`; ``None`` if that would be slow.

    Write the form, or its square if the degree is odd, symbolically as `(a \cdot v)^{2m} = (b \cdot v)^{2m}`. Then
    `\det(u, a, b)^{2m}` is a form in the lines `u`. The two are bilinear forms on the polynomials of degree `m` and on
    their duals, so the product of their matrices is a linear map. The traces of its powers are invariants.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.keys import Bivariate, projective_key
        sage: R.<x, y> = QQ[]
        sage: cubics = y^2 - x^3 - x - 1, y - x^3 - x*y^2 - y^3, y^2 - x^3 - 16*x + 64, y^2 - x^3 - x - 2
        sage: keys = [projective_key(Bivariate.read(f), 3) for f in cubics]
        sage: [key == keys[0] for key in keys]
        [True, True, True, False]
    """
    half, ring, terms = degree if degree % 2 else degree // 2, f.field.ring, dict(f.terms)
    if half > 3 and f.field.generators:
        return None
    if degree % 2:
        terms = {}
        for ((i, j), a), ((k, m), b) in product(f.terms.items(), repeat=2):
            terms[i + k, j + m] = terms.get((i + k, j + m), 0) + a * b
    counts, basis = _monomials(2 * half), _monomials(half)
    form = {key: ring(terms.get(key, 0)) / ring(count) for key, count in counts.items()}

    def dual(j: int, k: int) -> Value:
        i = 2 * half - j - k
        return sum(
            form[i - r + t, r + j - s] * form[r + k - t, i - r + s] * (comb(i, r) * comb(j, s) * comb(k, t))
            * (-1) ** (r + s + t)
            for r, s, t in product(range(i + 1), range(j + 1), range(k + 1))
        )

    first, second = (
        matrix(ring, [[values[i + k, j + m] * count for (k, m), count in basis.items()] for i, j in basis])
        for values in (form, {key: dual(*key) for key in counts})
    )
    once = first * second
    twice = once * once
    pairs = (once, twice), (twice, twice)
    traces = [once.trace(), twice.trace(), *(sum(map(mul, a.list(), b.transpose().list())) for a, b in pairs)]
    return _unscaled({(k,): Constant(f.field, x) for k, x in enumerate(traces, 1) if x})
