r"""
Whether an irreducible curve is rational, and its parametrization if so

The plane model covers the line of `x` with `n` sheets. By Riemann and Hurwitz it is rational exactly when the
discriminant of its integral functions has the degree `2n - 2`, given that `x = \infty` is no branch point. A parameter
is then a function with one simple pole.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

from sage.all import QQ, pari

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import compose_linear
from ..._algebra.residues import reduction
from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.constant import ONE, ZERO, Constant, rational
from ..._numbers.factoring import PARI_X, gcd, irreducible_factors
from ..._numbers.field import Field
from ..._numbers.flat import FlatRing
from ..._numbers.splitting import conjugate_roots
from ..._support.errors import UnsupportedCurveError
from ..algebraic.bivariate import Bivariate
from ..algebraic.projective.modular import in_pari
from ..rational.form import RationalForm
from .ideals import Fraction, Model, value
from .orders import Order
from .places import Series, Step, coordinates, over_constants, simple_branch

MAX_SHEETS = 12
# How many values of x are tried for a point over a small field.
_TRIALS = 16


def _swapped(f: Bivariate) -> Bivariate:
    r"""
    Return a polynomial with its variables exchanged.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import Bivariate, _swapped
        sage: R.<x, y> = QQ[]
        sage: _swapped(Bivariate.read(x^2 + y))
        y^2 + x
    """
    return Bivariate(f.field, {key[::-1]: c for key, c in f.terms.items()})


def _has_many_branch_points(f: Bivariate) -> bool:
    r"""
    Return whether a prime shows that `x` has more branch points than it can have on a rational curve.

    A root of the discriminant with an odd multiplicity is one, and reduction does not add to their number.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import Bivariate, _has_many_branch_points
        sage: R.<x, y> = QQ[]
        sage: [_has_many_branch_points(Bivariate.read(y^2 - x^3 - g)) for g in (x, x^2)]
        [True, False]
    """
    place, n = reduction(f.field), max(j for _, j in f.terms)
    try:
        g = in_pari(f.terms, lambda c: place(c).lift()) * pari(1).Mod(place.residues.order())
    except ZeroDivisionError:
        return False
    if g.poldegree(PARI_X) < n:
        return False
    discriminant = g.polresultant(g.deriv(PARI_X), PARI_X) / g.pollead(PARI_X)
    residue = place.polynomials(discriminant.liftall().Vecrev().sage())
    return bool(residue) and sum(h.degree() for h, k in residue.squarefree_decomposition() if k % 2) > 2 * n - 2


def _ordinary_point(f: Bivariate) -> tuple[Any, Constant]:
    r"""
    Return a point over a small field, real if one is met, whose rational `x` has as many points as any.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import Bivariate, _ordinary_point
        sage: R.<x, y> = QQ[]
        sage: _ordinary_point(Bivariate.read(y^2 - x^3 - x^2))
        (3, 6)
    """
    field, rows = f.field, _swapped(f).columns

    def fibres() -> Iterator[tuple[Any, Any]]:
        for x in (x for height in count(1) for x in QQ.range_by_height(height, height + 1)):
            g = field.polynomials([row(x) for row in rows])
            if g.degree() == len(rows) - 1 and not gcd(field, g, g.derivative()).degree():
                yield x, irreducible_factors(field, g)[0]

    found = list(islice(fibres(), 2 if field.transcendentals else _TRIALS))
    least = min(g.degree() for _, g in found)
    points = ((x, y) for x, g in found if g.degree() == least for group in conjugate_roots(field, g) for y in group)
    first = next(points)
    return first if first[1].looks_real() else next((point for point in points if point[1].looks_real()), first)


def _closure(field: Field, rows: Sequence[Any]) -> Order | None:
    r"""
    Return the integral functions on `\sum a_k(x) y^k = 0`, unramified at infinity, or ``None`` if it is not rational.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import ONE, _closure
        sage: z = ONE.field.polynomials.gen()
        sage: _closure(ONE.field, [z^3 + z^2, 0*z, z^3 + 3*z^2 + 3*z + 1]).denominator
        z^2 + z
        sage: _closure(ONE.field, [z^2 + 1, 0*z, z^2 + 2]) is None
        True
    """
    ring, order = FlatRing(field, 2), Order(rows)
    (f,) = ring.clear([{(int(i), j): c for j, row in enumerate(rows) for i, c in row.dict().items()}])
    discriminant = ring.univariate(f.resultant(f.derivative(ring.variables[1]), ring.variables[1])) // rows[-1]
    degree = discriminant.degree()
    for prime in irreducible_factors(field, gcd(field, discriminant, discriminant.derivative())):
        while not discriminant % prime**2 and (exponent := order.enlarge(prime)):
            discriminant //= prime ** (2 * exponent)
            degree -= 2 * exponent * prime.degree()
    return order if degree == 2 * len(rows) - 4 else None


def _parameter(f: Bivariate, y: Constant) -> Fraction | None:
    r"""
    Return a function whose only pole is a simple one at `(0, y)`, or ``None`` if the curve is not rational.

    The roots of `f(0, y)` are finite and simple. Let `\xi = 1/x`. On a rational curve, a reduced basis of the functions
    that are integral over `K[\xi]` has `1` and others with simple poles above `x = 0`. Their residues and that of `\xi`
    span all functions on that fibre, so one combination has a residue at `y` alone.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import ONE, Bivariate, _parameter
        sage: R.<x, y> = QQ[]
        sage: _parameter(Bivariate.read(x^2 + y^2 - 1), ONE)
        Fraction(above={(0, 0): 1, (0, 1): 1}, below={(1, 0): 1})
    """
    field, height = f.field, max(f.terms)[0]
    order = _closure(field, [row.reverse(height) for row in _swapped(f).columns])
    if order is None:
        return None
    below, basis = order.denominator, order.basis.weak_popov_form().rows()
    top, n = int(below.degree()) + 1, len(basis)
    members = [list(row) for row in basis if max(g.degree() for g in row) == top]
    members.append([below.shift(1), *[0 * below] * (n - 1)])
    residues = Matrix.of([[Constant(field, row[k][top]) for row in members] for k in range(n)])
    wanted = [ZERO]
    for c in reversed(f.columns[0].list()[1:]):
        wanted.append(wanted[-1] * y + Constant(field, c))
    weights = residues.solve(Matrix.of([[c] for c in wanted[:0:-1]]))
    assert weights is not None, "the residues span the functions on the fibre"
    above: Row = {}
    for weight, row in zip(weights.entries(), members):
        terms = {(top - int(i), k): Constant(field, c) for k, g in enumerate(row) for i, c in g.dict().items()}
        add_multiple(above, weight, terms)
    return Fraction(above, {(top - int(i), 0): Constant(field, c) for i, c in below.dict().items()})


def _fraction(field: Field, f: Series, z: Series, degree: int) -> tuple[Any, Any]:
    r"""
    Return the coprime polynomials, of at most some degree, whose quotient at the series `z` of order 1 is `f`.

    A ``ZeroDivisionError`` asks for more precision.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import ONE, _fraction
        sage: L.<s> = LaurentSeriesRing(QQ); z = s + s^2 + O(s^9)
        sage: _fraction(ONE.field, 1/(z - z^2), z, 2)
        (-1, z^2 - z)
    """
    pole = max(0, -int(f.valuation())) if f else 0
    rest, power, coefficients = f * z**pole, z**0, []
    for k in range(2 * degree + 1):
        if rest.prec() <= k:
            raise ZeroDivisionError
        coefficients.append(rest[k] / power[k])
        rest, power = rest - power * coefficients[-1], power * z
    # Padé's approximant, by Euclid's algorithm.
    ring = field.polynomials
    previous, (above, below) = (ring.gen() ** (2 * degree + 1), ring.zero()), (ring(coefficients), ring.one())
    while above.degree() > degree:
        unit = ~above.leading_coefficient()
        above, below = above * unit, below * unit
        quotient, remainder = previous[0].quo_rem(above)
        previous, above, below = (above, below), remainder, previous[1] - quotient * below
    return above * ~below.leading_coefficient(), below.monic().shift(pole)


def parametrization(model: Model) -> tuple[RationalForm, Fraction, Any] | None:
    r"""
    Return a proper parametrization of an irreducible curve, or ``None`` if it has none.

    OUTPUT: the form, its parameter as a fraction in `(u - u_0, v)`, and `u_0`

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import parametrization
        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: R.<x, y> = QQ[]
        sage: w, a, b = parametrization(Ideal.read([(x^2 + y^2)^2 - x^2 + y^2]).model)[0].polynomials
        sage: (a^2 + b^2)^2 == w^2*(a^2 - b^2), parametrization(Ideal.read([y^3 - x^3 - 1]).model)
        (True, None)
    """
    f = over_constants(model)
    shear = Matrix.of([[ONE, ZERO, ZERO], [ZERO, ONE, rational(3)], [ZERO, ZERO, ONE]])
    if _has_many_branch_points(f) or _has_many_branch_points(_swapped(f)) or _has_many_branch_points(f.composed(shear)):
        return None
    if max(j for _, j in f.terms) > MAX_SHEETS:
        raise UnsupportedCurveError(
            f"the curve of degree {f.degree} may be rational, which is decided up to the degree {MAX_SHEETS}; "
            "give a rational parametrization, or the curve's equation"
        )
    x, y = _ordinary_point(f)
    rows = [compose_linear(f.field, row, f.field.ring.one(), f.field.ring(x)) for row in _swapped(f).columns]
    f = Bivariate(f.field, {(int(i), j): c for j, row in enumerate(rows) for i, c in row.dict().items()})
    pole = _parameter(f, y)
    if pole is None:
        return None
    local, precision = Step(ONE, 1, 0, y).applied(f), 2 * f.degree + 3
    field = local.field
    while True:
        v = simple_branch(local, precision) + y.into(field)
        s = v.parent().gen()
        try:
            above, below = (value(g, [s, v], lambda c: s.parent()(c.into(field))) for g in pole)  # noqa: B023
            z = below.add_bigoh(precision + 1) / above
            fractions = [_fraction(field, g, z, f.degree) for g in coordinates(model, s + x, v, field)]
        except ZeroDivisionError:
            precision *= 2
            continue
        return RationalForm.from_fractions(field, fractions), Fraction(pole.below, pole.above), x
