r"""
Whether an irreducible curve is rational, and its parametrization if so

The plane model covers the line of `x` with `n` sheets. By Riemann and Hurwitz it is rational exactly when the
discriminant of its integral functions has the degree `2n - 2`, given that `x = \infty` is no branch point. Those
functions then give a complete linear system, in which a branch singles out a parameter.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

from sage.all import QQ, pari

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import compose_linear, to_constants
from ..._algebra.residues import reduction
from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.constant import Constant, rational
from ..._numbers.factoring import PARI_X, gcd, irreducible_factors
from ..._numbers.field import Field
from ..._support.errors import UnsupportedCurveError
from ..algebraic.bivariate import Bivariate
from ..algebraic.projective.modular import in_pari
from ..rational.form import RationalForm
from .ideals import Fraction, Model
from .orders import Order
from .places import Place, Series, local, over_constants, places

MAX_SHEETS = 12
# How many values of x are tried for a point over a small field.
_TRIALS = 16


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


def _rationals() -> Iterator[Any]:
    r"""
    Yield the rational numbers by their heights.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import _rationals
        sage: next(_rationals())
        0
    """
    return (x for height in count(1) for x in QQ.range_by_height(height, height + 1))


def _complete_system(f: Bivariate, discriminant: Any) -> list[Row] | None:
    r"""
    Return polynomials that are proportional on the curve to a basis of the binary forms of degree `n` in its parameter,
    or ``None`` if it is not rational.

    Take an `x_0` above which there are `n` finite points, and let `\xi = 1/(x - x_0)`. On a rational curve, a reduced
    basis of the functions that are integral over `K[\xi]` has `1` and `n - 1` others with simple poles at those points.
    With `\xi` they span all such functions.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import Bivariate, _complete_system
        sage: R.<x, y> = QQ[]
        sage: f, g = Bivariate.read(y^2 - x^3 - x^2), Bivariate.read(y^2 - x^3 - 1)
        sage: len(_complete_system(f, f.discriminant())), _complete_system(g, g.discriminant())
        (3, None)
    """
    field, rows, height = f.field, f.swapped().columns, max(f.terms)[0]
    x, n = next(x for x in _rationals() if discriminant(x) and rows[-1](x)), len(rows) - 1

    def inverted(g: Any, degree: int) -> Any:
        return compose_linear(field, g, field.ring.one(), field.ring(x)).reverse(degree)

    order, rest = Order([inverted(g, height) for g in rows]), inverted(discriminant, height * (2 * n - 2))
    repeated = irreducible_factors(field, gcd(field, discriminant, discriminant.derivative()))
    for prime in (field.polynomials.gen(), *(inverted(g, g.degree()).monic() for g in repeated)):
        while not rest % prime**2 and (exponent := order.enlarge(prime)):
            rest //= prime ** (2 * exponent)
    if rest.degree() != 2 * n - 2:
        return None
    members = [*order.basis.weak_popov_form().rows(), [order.denominator.shift(1)]]
    top = order.denominator.degree() + 1
    back = [[compose_linear(field, g.reverse(top), field.ring.one(), field.ring(-x)) for g in row] for row in members]
    return [{(i, k): c for k, g in enumerate(row) for i, c in to_constants(field, g).items()} for row in back]


def _small_place(f: Bivariate, discriminant: Any) -> Place:
    r"""
    Return a branch over a small field: at infinity, above a root of the discriminant, or above a simple number.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import Bivariate, _small_place
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(x^2 + y^2 - 49)
        sage: abs(_small_place(f, f.discriminant()).origin.value)
        7
    """
    special = (Constant(f.field, -g[0]) for g in irreducible_factors(f.field, discriminant) if g.degree() == 1)
    origins = [None, *special, *map(rational, islice(_rationals(), _TRIALS))]
    factors = [(x, g) for x in origins for g in irreducible_factors(f.field, local(f, x).columns[0])]
    found: list[Place] = []
    for origin, factor in sorted(factors, key=lambda pair: pair[1].degree()):
        if found and (found[-1].equation.field is f.field or factor.degree() > 2):
            break
        found.append(next(places(f, origin, factor)))
    return min(found, key=lambda place: place.equation.field.size)


def _parameter(place: Place, system: Sequence[Row]) -> Fraction:
    r"""
    Return the quotient of the two members of a complete system that vanish most on a branch, as `s + O(s^3)` there.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.radical.genus import Bivariate, _parameter, places
        sage: R.<x, y> = QQ[]
        sage: place = next(places(Bivariate.read(y - x^2), 0*ONE))
        sage: _parameter(place, [{(0, 0): ONE}, {(1, 0): ONE}, {(0, 1): ONE}])
        Fraction(above={(0, 1): 1}, below={(1, 0): 1})
    """
    field, fractions = place.equation.field, [Fraction(g, system[0]) for g in system]
    # The orders are consecutive, so none is more than n above that of the first member.
    series = place.series(fractions, len(system) + 1)
    lowest, size = min(int(g.valuation()) for g in series), len(system)
    table = Matrix.of([[Constant(field, g[k]) for k in range(lowest, lowest + size + 1)] for g in series])
    (_, *below), (b, *above) = (row[size:] for row in table.augment(Matrix.identity(size)).echelon().rows()[-2:])
    parts: list[Row] = [{}, {}]
    for g, x, y in zip(system, above, below):
        add_multiple(parts[0], x, g)
        add_multiple(parts[1], y + b * x, g)
    return Fraction(*parts)


def _fraction(field: Field, f: Series, z: Series, degree: int) -> tuple[Any, Any]:
    r"""
    Return the coprime polynomials, of at most some degree, whose quotient at the series `z` of order 1 is `f`.

    Both series have the terms up to twice that degree, and `z` two more.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.radical.genus import _fraction
        sage: L.<s> = LaurentSeriesRing(QQ); z = s + s^2 + O(s^9)
        sage: _fraction(ONE.field, 1/(z - z^2), z, 2)
        (-1, z^2 - z)
    """
    pole = max(0, -int(f.valuation())) if f else 0
    rest, power, coefficients = f * z**pole, z**0, []
    for k in range(2 * degree + 1):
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


def parametrization(model: Model) -> tuple[RationalForm, Fraction] | None:
    r"""
    Return a proper parametrization of an irreducible curve, or ``None`` if it has none.

    OUTPUT: the form, and its parameter as a fraction in the model's variables

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.genus import parametrization
        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: R.<x, y> = QQ[]
        sage: w, a, b = parametrization(Ideal.read([(x^2 + y^2)^2 - x^2 + y^2]).model)[0].polynomials
        sage: (a^2 + b^2)^2 == w^2*(a^2 - b^2), parametrization(Ideal.read([y^3 - x^3 - 1]).model)
        (True, None)
    """
    f = over_constants(model)
    tilt = Matrix.of([[rational(c) for c in row] for row in ((1, 0, 7), (0, 1, 3), (0, 0, 1))])
    if _has_many_branch_points(f) or _has_many_branch_points(f.swapped()) or _has_many_branch_points(f.composed(tilt)):
        return None
    if max(j for _, j in f.terms) > MAX_SHEETS:
        raise UnsupportedCurveError(
            f"the curve of degree {f.degree} may be rational, which is decided up to the degree {MAX_SHEETS}; "
            "give a rational parametrization, or the curve's equation"
        )
    discriminant = f.discriminant()
    system = _complete_system(f, discriminant)
    if system is None:
        return None
    place = _small_place(f, discriminant)
    field, parameter = place.equation.field, _parameter(place, system)
    z, *series = place.series([parameter, *model.coordinates], 2 * f.degree + 3)
    return RationalForm.from_fractions(field, [_fraction(field, g, z, f.degree) for g in series]), parameter
