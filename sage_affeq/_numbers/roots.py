r"""
Roots of constants
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, ZZ, ComplexBallField, pari

from .._support.types import Ball, Rational
from . import singular
from .balls import Enclosure, narrow, vanishing
from .constant import ONE, ZERO, Constant, rational, root_of_unity, unify
from .extensions import adjoin_root
from .factoring import irreducible_factors, minimal_polynomial
from .field import RATIONALS, check_field_degree
from .squares import square_root
from .towers import without_surds


def root_near(coefficients: Sequence[Constant], root: Enclosure) -> Constant:
    r"""
    Return the given root of the polynomial with these coefficients, lowest first.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.roots import root_near
        sage: root_near([-ONE, -ONE, ONE], lambda p: (1 - ComplexBallField(p)(5).sqrt()) / 2)
        ~(-0.618034+0i)
    """
    field, values = without_surds(*unify(coefficients))
    return Constant(*adjoin_root(field, field.polynomials(values), root))


def in_own_field(x: Constant) -> Constant:
    r"""
    Return an algebraic number in the field that it generates, unless it is in a cyclotomic one; others as they are.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.roots import in_own_field
        sage: x = constant(2^(1/6))^3
        sage: x.field.base.degree(), in_own_field(x).field.base.degree()
        (6, 2)
    """
    x = x.shrunk()
    if x.field.generators or x.field.order:
        return x
    polynomial = minimal_polynomial(x.field, x.value)
    return x if polynomial.degree() == x.field.base.degree() else root_near([*map(rational, polynomial)], x.ball)


def logarithm_enclosure(x: Constant) -> Enclosure:
    r"""
    Return an enclosure of the principal logarithm of a nonzero constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import root_of_unity
        sage: from sage_affeq._numbers.roots import logarithm_enclosure
        sage: logarithm_enclosure(root_of_unity(1/3) + root_of_unity(2/3))(64).overlaps(CBF(-1).log())
        True
    """
    if x.looks_real() and x.is_real() and x.sample_sign() < 0:
        return lambda precision: (-x.ball(precision)).log() + ComplexBallField(precision)(0, 1) * _pi(precision)
    return lambda precision: x.ball(precision).log()


def _pi(precision: int) -> Ball:
    r"""
    Return a ball around `\pi`.

    EXAMPLES::

        sage: from sage_affeq._numbers.roots import _pi
        sage: _pi(64).sin().contains_zero(), _pi(64).real().mid().n(20)
        (True, 3.1416)
    """
    return ComplexBallField(precision).pi()


def turns(x: Constant, order: int = 0) -> Rational:
    r"""
    Return the rational `r` in `[0, 1)` with `x = e^{2\pi i r}`, or ``None`` if there is none.

    If ``order`` is given, only roots of unity of an order dividing it count.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I
        sage: from sage_affeq._numbers.roots import turns
        sage: turns(-I), turns(-I, 6), turns((I * 4 + 3) / 5)
        (3/4, None, None)
    """
    x = x.shrunk()
    if x.field is RATIONALS:
        found = QQ(0) if x.value == 1 else QQ((1, 2)) if x.value == -1 else None
        return found if found is None or (found * order).is_integer() else None
    ball = narrow(x.ball, 64)
    if not (ball.abs() - 1).contains_zero():
        return None
    if not order:
        order = 0 if x.field.transcendentals else int(pari(minimal_polynomial(x.field, x.value)).poliscyclo())
    if not order or x**order != 1:
        return None
    return QQ(((ball.mid().arg() * order / (2 * _pi(64).real().mid())).round() % order, order))


def _split_powers(x: Constant, k: int) -> Constant:
    r"""
    Return `y` such that `x / y^k` has no factor that is a `k`-th power of a transcendental expression.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.roots import _split_powers
        sage: _split_powers(constant(2 * pi^5 / (pi + 1)^2), 2) == constant(pi^2 / (pi + 1))
        True
    """
    field = x.field
    if not field.transcendentals or (fraction := field.fraction(x.value)) is None:
        return ONE
    outside = ONE
    for part, sign in ((fraction.numerator(), 1), (fraction.denominator(), -1)):
        for f, multiplicity in singular.factor(part):
            outside *= Constant(field, field.ring(field.fractions(f))) ** (sign * multiplicity // k)
    return outside


def root_at(x: Constant, k: int, root: Enclosure) -> Constant:
    r"""
    Return the `k`-th root of a nonzero constant that lies in the given enclosure.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.roots import root_at
        sage: root_at(rational(4), 4, lambda p: ComplexBallField(p)(-2).sqrt())
        ~(0+1.41421i)
    """
    if k == 1:
        return x
    check_field_degree(k)
    outside = _split_powers(x.shrunk(), k)
    inside = (x / outside**k).shrunk()

    def rest(precision: int) -> Ball:
        return root(precision) / outside.ball(precision)

    angle = turns(inside)
    if angle is not None:
        candidates = [(angle + j) / k for j in range(k)]
        gaps = [lambda p, r=r: ComplexBallField(p)(2 * r).exppii() - rest(p) for r in candidates]
        return outside * root_of_unity(candidates[vanishing(gaps)])
    if k == 2 and inside.field is RATIONALS:
        y = Constant(*square_root(inside.value))
        return outside * [y, -y][vanishing([lambda p: rest(p) - y.ball(p), lambda p: rest(p) + y.ball(p)])]
    return outside * root_near([-inside, *[ZERO] * (k - 1), ONE], rest)


def principal_root(x: Constant, k: int) -> Constant:
    r"""
    Return the principal `k`-th root.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.roots import principal_root
        sage: principal_root(rational(-8), 3), principal_root(rational(8), 3)
        (~(1+1.73205i), 2)
    """
    if not x or k == 1:
        return x
    logarithm = logarithm_enclosure(x)
    return root_at(x, k, lambda precision: (logarithm(precision) / k).exp())


def _roots_within(x: Constant, k: int) -> tuple[Constant, int]:
    r"""
    Return `(y, m)` with `y^{k/m} = x`, `y` in the field of `x`, and `m` small.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.roots import _roots_within
        sage: _roots_within(rational(8), 6)
        (2, 2)
    """
    best = (x, k)
    z = x.field.polynomials.gen()
    for p in ZZ(k).prime_divisors():
        if x.field is RATIONALS:
            roots = [x.value.nth_root(p)] if x.value.is_nth_power(p) else []
        else:
            roots = [-f[0] for f in irreducible_factors(x.field, z**p - x.value) if f.degree() == 1]
        for y in roots:
            best = min(best, _roots_within(Constant(x.field, y), k // p), key=lambda pair: pair[1])
            if best[1] == 1:
                break
        if roots:
            break
    return best


def some_root(x: Constant, k: int) -> Constant:
    r"""
    Return a `k`-th root of a nonzero constant that needs a small field.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.roots import some_root
        sage: some_root(rational(-8), 3), some_root(rational(-2), 3)
        (-2, ~(-1.25992+0i))
    """
    if k == 1:
        return x
    if k > 2 and x.field.root and x.field.transcendentals and (fraction := x.field.fraction(x.value)) is not None:
        # A root above another has a dense minimal polynomial, over which factoring is slow.
        below = x.field.over(x.field.transcendentals)
        x = Constant(below, below.ring(fraction))
    x = x.shrunk()
    angle = turns(x)
    if angle is not None:
        return root_of_unity(min(((angle + j) / k for j in range(k)), key=lambda r: r.denominator()))
    outside = _split_powers(x, k)
    inside = (x / outside**k).shrunk()
    if turns(inside) is not None:
        return outside * some_root(inside, k)
    inside, k = _roots_within(inside, k)
    if k == 1:
        return outside * inside
    sign = rational(-1 if k % 2 and inside.ball(128).real().mid() < 0 else 1)
    return outside * sign * principal_root(sign * inside, k)


def all_roots(x: Constant, k: int) -> list[Constant]:
    r"""
    Return the `k`-th roots of a nonzero constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.roots import all_roots
        sage: all_roots(rational(9), 2)
        [3, -3]
    """
    root = some_root(x, k)
    return [root * root_of_unity(QQ((j, k))) for j in range(k)]
