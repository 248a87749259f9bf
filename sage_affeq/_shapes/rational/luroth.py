r"""
Making a rational parametrization proper

By Lüroth's theorem the components generate the field of one rational function
`u = N/D`. The parameters that share a generic point of the curve are the roots
of a member of the pencil of `N` and `D`, so two such fibres give `u`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import gcd as integer_gcd
from typing import TYPE_CHECKING, Any

from ..._numbers.factoring import gcd

if TYPE_CHECKING:
    from .form import RationalForm


def fibre(polynomials: Sequence[Any], point: Sequence[Any], common_divisor: Callable[[Any, Any], Any]) -> Any:
    r"""
    Return the polynomial whose roots are the finite parameters of a point, given in homogeneous coordinates.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.luroth import fibre
        sage: z = polygen(QQ, "z")
        sage: fibre([z^0, z^2, z^4], [1, 4, 16], gcd)
        z^2 - 4
    """
    k = next(i for i, x in enumerate(point) if x)
    common = polynomials[0].parent().zero()
    for f, x in zip(polynomials, point):
        equation = f * point[k] - polynomials[k] * x
        if equation:
            common = common_divisor(common, equation)
    return common


def _has_simple_fibre(polynomials: Sequence[Any], degree: int, z: int) -> bool:
    r"""
    Return whether the point at parameter ``z`` has no other parameter, over a prime field.

    If so, the parametrization is proper; and so is any that reduces to it with the same degree.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.luroth import _has_simple_fibre
        sage: z = polygen(GF(101), "z")
        sage: _has_simple_fibre([z^0, z^2, z^3], 3, 2), _has_simple_fibre([z^0, z^2, z^4], 4, 2)
        (True, False)
    """
    base, scale = polynomials[0], polynomials[0](z)
    common = base.parent().zero()
    if not scale:
        return False
    finite = False
    for f in polynomials[1:]:
        equation = f * scale - base * f(z)
        # An equation of full degree shows that infinity is not a parameter of the point.
        finite = finite or equation.degree() == degree
        common = common.gcd(equation)
        if finite and common.degree() == 1:
            return True
    return False


def _rewrite(polynomial: Any, degree: int, above: Any, below: Any) -> Any:
    r"""
    Return the form `F` of the given degree with `F(N, D)` = ``polynomial``, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.luroth import _rewrite
        sage: z = polygen(QQ, "z")
        sage: _rewrite((z^2 + 1)^2 + 3*z^2, 2, z^2 + 1, z), _rewrite(z^4, 2, z^2 + 1, z)
        (z^2 + 3, None)
    """
    powers = [below.parent().one()]
    for _ in range(degree):
        powers.append(powers[-1] * below)
    coefficients = []
    for power in reversed(powers):
        rest = polynomial % above
        c = rest.leading_coefficient() / (power % above).leading_coefficient() if rest else 0
        polynomial, rest = (polynomial - c * power).quo_rem(above)
        if rest:
            return None
        coefficients.append(c)
    return None if polynomial else above.parent()(coefficients)


def make_proper(form: RationalForm) -> tuple[RationalForm, list[tuple[Any, Any]]]:
    r"""
    Return a proper form of the curve, and the fractions `(N, D)` that, one after another, give its parameter.

    Each fraction sends infinity to infinity, so a polynomial curve stays polynomial.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.luroth import make_proper
        sage: from sage_affeq._shapes.rational.form import RationalForm
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = polygen(QQ, "z")
        sage: make_proper(RationalForm(RATIONALS, [z^0, (z^2 + z)^2, (z^2 + z)^3]))
        (RationalForm([1, z^2, z^3]), [(z^2 + z, 1)])
    """
    field = form.field
    cheap = form.reduced
    if form.degree == 1 or (cheap and any(_has_simple_fibre(cheap, form.degree, z) for z in (2, -3, 5))):
        return form, []
    ring = field.polynomials
    step = integer_gcd(*(int(k) for f in form.polynomials for k in f.exponents()))
    if step > 1:
        sparser = [ring({k // step: c for k, c in f.dict().items()}) for f in form.polynomials]
        proper, fractions = make_proper(type(form)(field, sparser))
        return proper, [(ring.gen() ** step, ring.one()), *fractions]
    fibres = (fibre(form.polynomials, [f(z) for f in form.polynomials], partial(gcd, field)) for z in count(2))
    while True:
        first, second = next(fibres), next(fibres)
        if first.degree() != second.degree() or first == second or form.degree % first.degree():
            continue
        if first.degree() == 1:
            # Infinity is a parameter of at most one of the two points, so the other has a simple fibre.
            return form, []
        below = (first - second).monic()
        above = first - first[below.degree()] * below
        if gcd(field, above, below).degree() > 0:
            continue
        rewritten = [_rewrite(f, form.degree // first.degree(), above, below) for f in form.polynomials]
        if all(f is not None for f in rewritten):
            return type(form)(field, rewritten), [(above, below)]
