r"""
Algebraic constants as short symbolic expressions: radicals, and cosines and sines of rational multiples of `\pi`

The form depends on the number and the polynomial of its field alone, so a saved map prints as it did before.
"""

from __future__ import annotations

from collections import Counter
from functools import lru_cache
from itertools import count, islice
from operator import add
from typing import Any

from sage.all import (
    QQ,
    SR,
    ZZ,
    ComplexBallField,
    QQbar,
    cos,
    euler_phi,
    gcd,
    is_pseudoprime,
    matrix,
    pari,
    sin,
    tan,
    vector,
)
from sage.all import I as symbolic_i
from sage.all import pi as symbolic_pi

from .._support.errors import MAX_COMPOSITE_DEGREE
from .._support.types import Expression, Rational, Value
from .algebraic import algebraic_number, remembered
from .balls import horner, narrow, vanishing
from .constant import ONE, Constant, I, rational, root_of_unity
from .factoring import irreducible_factors, minimal_polynomial
from .field import RATIONALS, Field, QQx, cyclotomic
from .roots import root_near
from .squares import as_square_roots

_SMALL_FIELD = 64
# Past these sizes a few digits say more than a formula.
_MOST_TERMS, _LONGEST = 32, 160


def _square_root(x: Rational) -> Expression:
    r"""
    Return the symbolic square root of a rational number, with an integer under the sign.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _square_root
        sage: _square_root(1/2)
        1/2*sqrt(2)
    """
    return SR(x.numerator() * x.denominator()).sqrt() / x.denominator()


def _real_radical(x: Constant) -> Expression | None:
    r"""
    Return a real algebraic number as a short radical expression, or ``None`` if none is found.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.radicals import _real_radical
        sage: _real_radical(constant(sqrt(5 - 2 * sqrt(6)))), _real_radical(constant(cos(2 * pi / 7)))
        (sqrt(3) - sqrt(2), None)
    """
    x = x.shrunk()
    if x.field is RATIONALS:
        return SR(x.value)
    polynomial = minimal_polynomial(x.field, x.value)
    degree = polynomial.degree()
    mean = -polynomial[degree - 1] / degree
    centred = polynomial(polynomial.parent()([mean, 1]))
    sign = (x - mean).sample_sign()
    if centred.number_of_terms() == 2:
        size = centred[0].abs()
        if degree > 2 and size.height() > 10**12:
            return None
        return mean + sign * (_square_root(size) if degree == 2 else SR(size) ** QQ((1, degree)))
    if degree == 4 and not centred[1]:
        half, product = -centred[2] / 2, centred[0]
        if product.is_square():
            side = ((x - mean) ** 2 - half).sample_sign()
            big, small = (_square_root((half + s * product.sqrt()) / 2) for s in (1, -1))
            return mean + sign * (big + side * small)
        # Take the denominators out, as in 1/4*sqrt(2*sqrt(5) + 10).
        scales = (k for k in range(1, 100) if (half * k**2).is_integer() and (product * k**4).is_integer())
        k = next(scales, 1)
        return mean + sign * SR(_real_radical(((x - mean) * k) ** 2)).sqrt() / k
    return None


def _circular_value(x: Constant) -> Expression | None:
    r"""
    Return a real cyclotomic number as a cosine, sine or tangent, up to sign; ``None`` if it is none of them.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.radicals import _circular_value
        sage: [_circular_value(constant(y)) for y in (cos(5*pi/7), sin(pi/7), tan(pi/9), 3*cos(pi/7))]
        [-cos(2/7*pi), sin(1/7*pi), tan(1/9*pi), None]
    """
    sign, order = x.sample_sign(), 4 * x.field.order
    size = x * sign
    value = narrow(size.ball, 64).real().mid()

    def half_turns(angle: Any) -> Rational | None:
        steps = angle * order / angle.parent().pi()
        return QQ((steps.round(), order)) if abs(steps - steps.round()) < 1e-9 else None

    if value < 1 and (r := half_turns(value.arccos())):
        unit = root_of_unity(r / 2)
        if size * 2 == unit + unit.conjugate():
            return sign * _cosine(r)
    if (r := half_turns(value.arctan())) and ONE + I * size == root_of_unity(r) * (ONE - I * size):
        return sign * tan(r * symbolic_pi)
    return None


def _sparse_powers(field: Field, value: Value) -> list[Rational]:
    r"""
    Return the coefficients of `1, \zeta, \ldots, \zeta^{N - 1}` in a short sum for an element of a cyclotomic field.

    For each prime `p` of `N`, the powers whose exponents differ by multiples of `N/p` add up to zero. This first clears
    one power in each such class, which gives a normal form, and then takes off the commonest coefficient of each class.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic
        sage: from sage_affeq._numbers.radicals import _sparse_powers
        sage: field = cyclotomic(105); a = field.base.gen()
        sage: {k: c for k, c in enumerate(_sparse_powers(field, 2*a^104 - a^59)) if c}
        {59: -1, 104: 2}
    """
    n = field.order
    terms = value.list() + [QQ(0)] * (n - field.base.degree())
    classes = [(int(p), int(p**k), range(j, n, n // p)) for p, k in ZZ(n).factor() for j in range(n // p)]
    for _, power, exponents in classes:
        c = terms[max(exponents, key=lambda k: k % power)]
        for k in exponents:
            terms[k] -= c
    improved = True
    while improved:
        improved = False
        for _, _, exponents in classes:
            counts = Counter(terms[k] for k in exponents)
            ((c, most),) = counts.most_common(1)
            if most > counts[QQ(0)]:
                improved = True
                for k in exponents:
                    terms[k] -= c
    return terms


def _cosine(r: Rational) -> Expression:
    r"""
    Return `\cos r\pi` as a cosine or a sine of an acute angle, whichever has the smaller denominator.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _cosine
        sage: _cosine(9/7), _cosine(5/14)
        (-cos(2/7*pi), sin(1/7*pi))
    """
    nearest = r.round()
    r, sign = abs(r - nearest), -1 if nearest % 2 else 1
    other = QQ((1, 2)) - r
    return sign * (sin(other * symbolic_pi) if other.denominator() < r.denominator() else cos(r * symbolic_pi))


def _circular_sum(field: Field, value: Value) -> Expression | None:
    r"""
    Return an element of a cyclotomic field as a sum of cosines and sines, unless that is long.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _circular_sum
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(3 - 7*cos(2*pi/7) + sin(2*pi/7))
        sage: _circular_sum(x.field, x.value)
        -7*cos(2/7*pi) + sin(2/7*pi) + 3
    """
    terms = [(QQ((2 * k, field.order)), c) for k, c in enumerate(_sparse_powers(field, value)) if c]
    if len(terms) > 2 * _MOST_TERMS:
        return None
    x = Constant(field, value)
    real = sum(c * _cosine(r) for r, c in terms) if x + x.conjugate() else SR(0)
    return real if x.is_real() else real + symbolic_i * sum(c * _cosine(r - QQ((1, 2))) for r, c in terms)


def _sum_of_roots(x: Constant) -> Expression | None:
    r"""
    Return a number as a sum of square roots of rational numbers, if its field is generated by such.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _sum_of_roots
        sage: from sage_affeq._numbers.reading import constant
        sage: _sum_of_roots(constant((sqrt(2) + sqrt(3)) * (sqrt(5) + 1)))
        sqrt(15) + sqrt(10) + sqrt(3) + sqrt(2)
    """
    terms = as_square_roots(x.field, x.value)
    return terms and sum(c * SR(abs(d)).sqrt() * (symbolic_i if d < 0 else 1) for c, d in terms)


def _binomial_root(x: Constant) -> Expression | None:
    r"""
    Return a number as a radical times a root of unity, if its minimal polynomial has two terms.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _binomial_root
        sage: from sage_affeq._numbers.reading import constant
        sage: _binomial_root(constant((-2)^(1/7)))
        2^(1/7)*(cos(1/7*pi) + I*sin(1/7*pi))
    """
    polynomial = minimal_polynomial(x.field, x.value)
    if polynomial.number_of_terms() > 2:
        return None
    n, size = polynomial.degree(), polynomial[0].abs()
    angles = [QQ((2 * k + (polynomial[0] > 0), n)) for k in range(n)]
    gaps = [lambda p, r=r: x.ball(p) / x.ball(p).abs() - ComplexBallField(p)(r).exppii() for r in angles]
    r = angles[vanishing(gaps)]
    k = gcd([m.perfect_power()[1] for m in (size.numerator(), size.denominator()) if m > 1]) or 1
    return SR(size.nth_root(k)) ** QQ((k, n)) * (_cosine(r) + symbolic_i * _cosine(r - QQ((1, 2))))


def _nested_radical(x: Constant) -> Expression | None:
    r"""
    Return a real algebraic number by Cardano's formula, or as `u \pm \sqrt v` for `u` and `v` of half its degree.

    The answer is ``None`` if that is impossible, needs square roots under the cube roots, or is long.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _nested_radical
        sage: from sage_affeq._numbers.reading import constant
        sage: _nested_radical(constant(sqrt(2) + 3^(1/3) - 3^(2/3))), _nested_radical(constant(cos(2*pi/7)))
        (sqrt(2) - 9^(1/3) + 3^(1/3), None)
    """
    x = x.shrunk()
    if (short := _real_radical(x)) is not None:
        return short
    polynomial = minimal_polynomial(x.field, x.value)
    if (n := int(polynomial.degree())) == 3:
        mean = -polynomial[2] / 3
        q, p = polynomial(QQx([mean, 1])).list()[:2]
        if not (square := q * q / 4 + p**3 / 27).is_square():
            return None
        cubes = [sign * square.sqrt() - q / 2 for sign in (1, -1)]
        return mean + sum(c.sign() * SR(abs(c)) ** QQ((1, 3)) for c in cubes)
    if n % 2 or n > 8:
        return None
    x = root_near([*map(rational, polynomial)], x.ball)
    if (plain := _sum_of_roots(x)) is not None:
        return plain
    found = []
    for _, generator in pari(x.field.polynomial).nfsubfields(n // 2):
        powers = x.field.base(QQx(generator)).powers(n // 2)
        basis = matrix(QQ, [y.list() for y in [*powers, *(y * x.value for y in powers)]])
        weights = vector((x.value**2).list()) * basis.inverse()
        mean = Constant(x.field, sum(c * y for c, y in zip(weights[n // 2 :], powers)) / 2)
        u, v = _nested_radical(mean), _nested_radical((x - mean) ** 2)
        if u is not None and v is not None:
            found.append(u + (x - mean).sample_sign() * v.sqrt())
    return min((y for y in found if len(str(y)) <= _LONGEST), key=lambda y: (len(str(y)), str(y)), default=None)


def _in_cyclotomic_field(x: Constant) -> Constant | None:
    r"""
    Return an irrational algebraic number as an element of a small cyclotomic field, or ``None`` if it lies in none.

    In the field of order `N`, its polynomial has a root modulo each prime that is 1 modulo `N`.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _in_cyclotomic_field
        sage: from sage_affeq._numbers.reading import constant
        sage: [_in_cyclotomic_field(constant(y)) for y in (AA(cos(2*pi/7)), 2^(1/3))]
        [~(0.62349+0i), None]
    """
    polynomial = minimal_polynomial(x.field, x.value)
    degree, own = polynomial.degree(), pari(polynomial.numerator())
    for order in range(3, 4 * _SMALL_FIELD):
        if order % 4 == 2 or euler_phi(order) % degree or euler_phi(order) > _SMALL_FIELD // 2:
            continue
        primes = islice(filter(is_pseudoprime, count(1000 * order + 1, order)), 8)
        if all(len(own.polrootsmod(p)) or not own.pollead() % p for p in primes):
            field = cyclotomic(order)
            factors = irreducible_factors(field, field.polynomials(polynomial.list()))
            if factors[0].degree() == 1:
                roots = [Constant(field, -f[0]) for f in factors]
                return roots[vanishing([lambda p, y=y: y.ball(p) - x.ball(p) for y in roots])]  # type: ignore[misc]
    return None


def _real_part_degree(x: Constant) -> int:
    r"""
    Return the degree of an algebraic number's real part, without the field of the number and its conjugate.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _real_part_degree
        sage: from sage_affeq._numbers.reading import constant
        sage: z = polygen(QQ)
        sage: [_real_part_degree(constant(f.roots(QQbar)[-1][0])) for f in (z^4 + 1, z^4 + z + 1)]
        [2, 6]
    """
    polynomial = minimal_polynomial(x.field, x.value)
    factors = irreducible_factors(RATIONALS, polynomial.composed_op(polynomial, add))
    values = [lambda p, f=f: horner(f.list(), x.ball(p) + x.ball(p).conjugate()) for f in factors]
    return int(factors[vanishing(values)].degree())


def _exact_form(x: Constant) -> Expression | None:
    r"""
    Return a sum of radicals, or of cosines and sines, for a number that has no single one as its form; or ``None``.

    EXAMPLES::

        sage: from sage_affeq._numbers.radicals import _exact_form
        sage: from sage_affeq._numbers.reading import constant
        sage: _exact_form(constant(1 / (2^(1/5) - 1)))
        16^(1/5) + 8^(1/5) + 4^(1/5) + 2^(1/5) + 1
    """
    field, size = x.field, x.field.base.degree()
    if (plain := _sum_of_roots(x)) is not None:
        return plain
    if field.order:
        return _circular_sum(field, x.value)
    if size > MAX_COMPOSITE_DEGREE:
        return None
    terms = x.value.polynomial().dict()
    if field.polynomial.number_of_terms() == 2 and 1 < len(terms) <= _MOST_TERMS:
        return sum(number_expression(field, c * field.base.gen() ** k) if k else c for k, c in terms.items())
    if (root := _binomial_root(x)) is not None:
        return root
    if (real := x.is_real()) and (nested := _nested_radical(x)) is not None:
        return nested
    if (abelian := _in_cyclotomic_field(x)) is not None:
        return number_expression(abelian.field, abelian.value)
    if real or size > 8 or _real_part_degree(x) > 8:
        return None
    u, v = _nested_radical(x.real()), _nested_radical(x.imag())
    return None if u is None or v is None else u + symbolic_i * v


@lru_cache(maxsize=4096)
def number_expression(field: Field, value: Value) -> Expression:
    r"""
    Return an element of a number field in radicals or in cosines and sines, or else wrapped as it is.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic
        sage: from sage_affeq._numbers.radicals import number_expression
        sage: number_expression(cyclotomic(3), cyclotomic(3).base.gen())
        1/2*I*sqrt(3) - 1/2
    """
    x = Constant(field, value)
    if field.base.degree() <= _SMALL_FIELD:
        if x.is_real():
            parts = [_real_radical(x), SR(0)]
        elif minimal_polynomial(field, value).degree() <= (8 if field.order else 4):
            parts = [_real_radical(x.real()), _real_radical(x.imag())]
        else:
            parts = [None]
        if all(part is not None for part in parts):
            return parts[0] + symbolic_i * parts[1]
    if field.order:
        parts = [_circular_value(y.shrunk()) if y.rational() is None else y.rational() for y in (x.real(), x.imag())]
        if all(part is not None for part in parts):
            return parts[0] + symbolic_i * parts[1]
    if (shown := _exact_form(x)) is not None:
        return shown
    # An element of AA would not mix with the symbolic ring's own i.
    return SR(remembered(QQbar(algebraic_number(field, value)), x))
