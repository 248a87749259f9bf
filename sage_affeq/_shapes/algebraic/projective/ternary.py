r"""
Ternary forms: their covariants and their common zeros

The forms are Singular's polynomials whose first three variables are `(w, x, y)`, over a prime field or in a
:class:`~sage_affeq._numbers.flat.FlatRing`. A point is a list of its three coordinates.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial, reduce
from itertools import accumulate, count, islice
from operator import mul
from typing import Any

from sage.all import pari

from ...._numbers import singular
from ...._numbers.balls import horner, precisions
from ...._numbers.constant import ONE, ZERO, Constant
from ...._numbers.extensions import compositum, moved
from ...._numbers.factoring import gcd, irreducible_factors, pari_modulus, to_pari
from ...._numbers.field import RATIONALS, Field, QQx
from ...._numbers.flat import FlatRing
from ...._numbers.places import least_degree
from ...._numbers.splitting import conjugate_roots
from ...._support.errors import UnsupportedCurveError
from ..bivariate import Bivariate, Monomial

# One of Singular's polynomials, homogeneous in its first three variables.
Ternary = Any
Point = list[Constant]
# The powers of the form and of its Hessian in each of the three commuting functions.
POWERS = ((1, 2), (1, 3), (2, 3))
# The largest degree of a special point's coordinate, and that of any coordinate that depends on transcendentals.
_MAX_ROOTS = 24
_MAX_FUNCTIONS = 4
# Up to this degree, a small generator of a number field is worth the search.
_REDUCED = 32
# Many maps share one number field.
_generators = lru_cache(maxsize=32)(partial(conjugate_roots, RATIONALS))


def homogeneous(f: Bivariate) -> Ternary:
    r"""
    Return a multiple of the ternary form of a polynomial.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import Bivariate, homogeneous
        sage: R.<x, y> = QQ[]
        sage: homogeneous(Bivariate.read(y - x^2))
        -x1^2 + x0*x2
    """
    return FlatRing(f.field, 3).clear([{(f.degree - i - j, i, j): c for (i, j), c in f.terms.items()}])[0]


def affine(field: Field, form: Ternary) -> Bivariate:
    r"""
    Return a form over a field at `w = 1`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import Bivariate, affine, homogeneous
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y - x^2)
        sage: affine(f.field, homogeneous(f))
        -x^2 + y
    """
    return Bivariate(field, {(i, j): c for (_, i, j), c in FlatRing(field, 3).collect(form).items()})


def value(terms: Mapping[Monomial, Any], degree: int, point: Sequence[Any]) -> Any:
    r"""
    Return the value at a point of the form that has these ``terms`` at `w = 1`, by Horner's rule in any ring.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import value
        sage: R.<w, x, y> = QQ[]
        sage: value({(2, 0): 1, (0, 1): -3}, 2, (w, x, y))
        x^2 - 3*w*y
    """
    w, x, y = point
    powers, total = list(accumulate([w] * degree, mul, initial=1)), 0
    for i in reversed(range(degree + 1)):
        row = 0
        for j in reversed(range(degree - i + 1)):
            row = row * y + terms[i, j] * powers[degree - i - j] if (i, j) in terms else row * y
        total = total * x + row
    return total


def gradient(form: Ternary) -> list[Ternary]:
    r"""
    Return the three derivatives of a form.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import gradient
        sage: R.<w, x, y> = QQ[]
        sage: gradient(w*y - x^2)
        [y, -2*x, w]
    """
    return [form.derivative(x) for x in form.parent().gens()[:3]]


def derivatives(form: Ternary, order: int) -> list[Ternary]:
    r"""
    Return the distinct derivatives of some order. They vanish where the curve's multiplicity is higher than that.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import derivatives
        sage: R.<w, x, y> = QQ[]
        sage: derivatives(w*y - x^2, 2)
        [0, 1, -2]
    """
    return list(dict.fromkeys(g for f in derivatives(form, order - 1) for g in gradient(f))) if order else [form]


def _second_derivatives(form: Ternary) -> list[Ternary]:
    r"""
    Return the entries of the Hessian matrix, row after row.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import _second_derivatives
        sage: R.<w, x, y> = QQ[]
        sage: _second_derivatives(w*y - x^2)
        [0, 0, 1, 0, -2, 0, 1, 0, 0]
    """
    return [g for f in gradient(form) for g in gradient(f)]


def cofactors(form: Ternary) -> list[Ternary]:
    r"""
    Return the cofactors of the Hessian matrix, row after row. At a singular point they vanish unless it is a node.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import cofactors
        sage: R.<w, x, y> = QQ[]
        sage: cofactors(w*y - x^2)
        [0, 0, 2, 0, -1, 0, 2, 0, 0]
    """
    m, turn = _second_derivatives(form), ((1, 2), (2, 0), (0, 1))
    upper = {
        (i, j): m[3 * a + c] * m[3 * b + d] - m[3 * a + d] * m[3 * b + c]
        for i, (a, b) in enumerate(turn)
        for j, (c, d) in enumerate(turn)
        if i <= j
    }
    return [upper[min(i, j), max(i, j)] for i in range(3) for j in range(3)]


def _dot(first: Sequence[Ternary], second: Sequence[Ternary]) -> Ternary:
    r"""
    Return the sum of the products of two lists, as far as the shorter goes.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import _dot
        sage: _dot([1, 2], [3, 4, 5])
        11
    """
    return sum(f * g for f, g in zip(first, second))


def hessian(form: Ternary) -> Ternary:
    r"""
    Return the determinant of the Hessian matrix.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import hessian
        sage: R.<w, x, y> = QQ[]
        sage: hessian(w^3 + x^3 + y^3)
        216*w*x*y
    """
    return _dot(_second_derivatives(form)[:3], cofactors(form))


def commuting_functions(form: Ternary) -> tuple[Ternary, list[tuple[Ternary, Ternary]]]:
    r"""
    Return the Hessian `H` of a form `F`, and the numerators and denominators of three functions on the plane.

    With the Hessian matrices `M` of `F` and `N` of `H`, they are

    .. MATH::

        \frac{F \operatorname{tr}(M^* N)}{H^2}, \qquad \frac{F\, \nabla H^T M^* \nabla H}{H^3}, \qquad
        \frac{F^2 \operatorname{tr}(M N^*)}{H^3},

    where a star marks the adjugate. Those of `cF \circ T` are those of `F`, composed with `T`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import commuting_functions
        sage: R.<w, x, y> = QQ[]
        sage: F = x^3*y + y^3*w + w^3*x
        sage: [a(1, 3, 3)/b(1, 3, 3) for a, b in commuting_functions(F)[1]] == [
        ....:     a(1, 1, 3)/b(1, 1, 3) for a, b in commuting_functions(5*F(w, x + 2*w, y))[1]]
        True
    """
    adjugate, h = cofactors(form), hessian(form)
    slopes = gradient(h)
    covariants = (
        _dot(adjugate, _second_derivatives(h)),
        _dot(slopes, [_dot(adjugate[k:], slopes) for k in (0, 3, 6)]),
        _dot(_second_derivatives(form), cofactors(h)),
    )
    powers = {2: h * h}
    powers[3] = powers[2] * h
    return h, [(form**a * c, powers[b]) for c, (a, b) in zip(covariants, POWERS)]


def small_roots(field: Field, factor: Any) -> list[Constant]:
    r"""
    Return the roots of an irreducible polynomial; where that is quick, in number fields with small generators, over
    which the maps have small entries.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I
        sage: from sage_affeq._shapes.algebraic.projective.ternary import ONE, small_roots
        sage: z = ONE.field.polynomials.gen()
        sage: small_roots(ONE.field, (z - 1/7)^3 - 2000)[0].field.polynomial
        x^3 - 2
        sage: z = I.field.polynomials.gen()
        sage: [(x - 5)^3 == I*2 for x in small_roots(I.field, (z - 5)^3 - 2*I.value)]
        [True, True, True]
    """
    degree = factor.degree()
    if field.generators or degree <= 2 or degree * field.size[2] > _REDUCED:
        return [x for group in conjugate_roots(field, factor) for x in group]
    norm = factor if field is RATIONALS else pari_modulus(field).polresultant(to_pari(field, factor).liftall(), "y")
    reduced = pari(QQx(norm).radical()).polredbest(1)
    small, root = (RATIONALS.polynomials(f.lift().Vecrev().sage()) for f in reduced)
    found, steps = [Constant(x.field, root(x.value)) for group in _generators(small) for x in group], precisions()
    while len(found) > degree:
        precision = next(steps)
        coefficients = [field.ball(c, precision) for c in factor.list()]
        found = [x for x in found if horner(coefficients, x.ball(precision)).contains_zero()]
    return found


def check_roots(field: Field, factor: Any, most: int, degree: int = 0) -> None:
    r"""
    Refuse an irreducible polynomial of a degree above ``most``, or one whose roots are too involved as functions of the
    transcendentals. For a polynomial that is not yet factored, give a lower bound for the ``degree`` of its factors.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.algebraic.projective.ternary import check_roots
        sage: c = constant(pi); z = c.field.polynomials.gen()
        sage: check_roots(c.field, z^5 - z - c.value, 24)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the projective maps need an equation of degree 5 in the curves' constants, past the
        limit of 4; use algebraic constants and a lower degree, or ask for affine_equivalences
    """
    degree = degree or factor.degree()
    if degree > 1 and field.transcendentals and any(field.number(c) is None for c in factor):
        degree, most = degree * field.size[1], _MAX_FUNCTIONS
    if degree > most:
        raise UnsupportedCurveError(
            f"the projective maps need an equation of degree {degree} in the curves' constants, past the limit of "
            f"{most}; use algebraic constants and a lower degree, or ask for affine_equivalences"
            + (". With real=False, len() may count them" if any(g.symbolic for g in field.generators) else "")
        )


def roots(field: Field, polynomial: Any) -> Iterator[Constant]:
    r"""
    Yield the distinct roots of a polynomial, those in small fields first; refuse on reaching a very large field.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import ONE, roots
        sage: z = ONE.field.polynomials.gen()
        sage: list(roots(ONE.field, z^2*(z^2 - 2)))
        [0, ~(1.41421+0i), ~(-1.41421+0i)]
    """
    if field.root and field.transcendentals and polynomial.degree() > 1:
        # Factoring could take far longer than this refusal.
        check_roots(field, polynomial.monic(), _MAX_ROOTS, least_degree(field, polynomial))
    for factor in irreducible_factors(field, polynomial):
        check_roots(field, factor, _MAX_ROOTS)
        yield from small_roots(field, factor)


def binary_roots(field: Field, polynomial: Any, infinite: bool) -> Iterator[Point]:
    r"""
    Yield `[1, 0]` if ``infinite``, and `[z, 1]` for each root `z` of a polynomial.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import ONE, binary_roots
        sage: list(binary_roots(ONE.field, ONE.field.polynomials([-2, 1]), True))
        [[1, 0], [2, 1]]
    """
    if infinite:
        yield [ONE, ZERO]
    yield from ([z, ONE] for z in roots(field, polynomial))


def _abscissas(ring: FlatRing, forms: Sequence[Ternary]) -> Any:
    r"""
    Return a nonzero polynomial that vanishes at the `x` of each of the finitely many common zeros with `w = 1`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import FlatRing, ONE, _abscissas
        sage: ring = FlatRing(ONE.field, 3)
        sage: w, x, y = ring.variables
        sage: _abscissas(ring, [y - x, y^2 - 2*w^2])
        z^2 - 2
    """
    w, _, y = ring.variables
    forms = [ring.ring(f.subs({w: 1})) for f in forms]
    if all(f.degree(y) < 1 for f in forms):
        return ring.field.polynomials.one()
    mixed = (_dot(forms, [pow(k + 1, i, 101 * k) for i in range(len(forms))]) for k in count(1))
    singular.refresh()
    found = (ring.univariate(f.resultant(next(mixed), y), 1) for f in mixed if f.degree(y) > 0)
    return gcd(ring.field, *islice((r for r in found if r), 2))


def common_zeros(field: Field, forms: Sequence[Ternary]) -> Iterator[Point]:
    r"""
    Yield the common zeros of some forms over a field, which must be finitely many.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.ternary import FlatRing, ONE, common_zeros
        sage: w, x, y = FlatRing(ONE.field, 3).variables
        sage: list(common_zeros(ONE.field, [w*y - x^2, x - 2*w]))
        [[0, 0, 1], [1, 2, 4]]
    """
    ring = FlatRing(field, 3)
    ends = [ring.collect(f % ring.variables[0]) for f in forms]
    parts = [field.polynomials({key[1]: c for key, c in terms.items()}) for terms in ends if terms]
    infinite = all(key[2] for terms in ends for key in terms)
    yield from ([ZERO, *z] for z in binary_roots(field, reduce(partial(gcd, field), parts), infinite))
    polynomials = [f for form in forms if (f := affine(field, form)).terms]
    for x in roots(field, _abscissas(ring, forms)):
        larger = compositum(field, x.field)
        value, zero = x.into(larger), larger.polynomials.zero()
        columns = (moved(f.columns, field, larger) for f in polynomials)
        fibres = (reduce(lambda total, c: total * value + c, reversed(f), zero) for f in columns)
        yield from ([ONE, x, y] for y in roots(larger, reduce(partial(gcd, larger), (f for f in fibres if f))))
