r"""
Constants as Sage's numbers

The symbolic ring is used to show numbers, never to decide anything about them.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import prod
from typing import Any

from sage.all import (
    AA,
    QQ,
    SR,
    ZZ,
    ComplexBallField,
    QQbar,
    arccos,
    arctan2,
    cos,
    exp,
    gcd,
    log,
    sin,
)
from sage.all import I as symbolic_i
from sage.all import pi as symbolic_pi

from .._support.errors import UnsupportedCurveError
from .._support.types import Expression, Polynomial, Rational, Ring, Value
from . import singular
from .algebraic import algebraic_number, as_algebraic, remembered
from .balls import Enclosure, narrow, vanishing
from .constant import ONE, ZERO, Constant, root_of_unity
from .elementary import arg
from .field import RATIONALS, Field, Generator
from .radicals import number_expression
from .reading import constant
from .roots import logarithm_enclosure, principal_root
from .squares import square_root
from .symbols import inequalities
from .towers import square_terms


@lru_cache(maxsize=64)
def _rational_in(ring: Ring, x: Rational) -> Any:
    r"""
    Return a rational number in a ring. The zeros and ones of many matrices are shared, which spares the collector.

    EXAMPLES::

        sage: from sage_affeq._numbers.showing import _rational_in
        sage: _rational_in(AA, 1/2) is _rational_in(AA, 1/2)
        True
    """
    return ring(x)


def to_sage(constants: Sequence[Constant]) -> tuple[Ring, list[Any]]:
    r"""
    Return the smallest of ``QQ``, ``AA``, ``QQbar`` and ``SR`` that holds the constants, and them in it.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import to_sage
        sage: [to_sage([constant(1), constant(x)])[0] for x in (1/2, sqrt(2), I, pi)]
        [Rational Field, Algebraic Real Field, Algebraic Field, Symbolic Ring]
    """
    numbers, exact = [], []
    for x in map(as_algebraic, constants):
        if x is None:
            return SR, [expression(c) for c in constants]
        exact.append(x)
        numbers.append(x.value if x.field is RATIONALS else algebraic_number(x.field, x.value))
    parents = {x.parent() for x in numbers}
    ring = QQbar if QQbar in parents else AA if AA in parents else QQ
    return ring, [
        _rational_in(ring, x) if c.field is RATIONALS else remembered(ring(x), c) for x, c in zip(numbers, exact)
    ]


def number(x: Constant) -> Any:
    r"""
    Return one constant in the smallest of ``QQ``, ``AA``, ``QQbar`` and ``SR``.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import number
        sage: number(constant(sqrt(2))), number(constant(pi / 2))
        (1.414213562373095?, 1/2*pi)
    """
    return to_sage([x])[1][0]


def _root_expression(x: Constant, k: int, root: Enclosure) -> Expression:
    r"""
    Return a symbolic expression for the given `k`-th root of a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _root_expression
        sage: _root_expression(constant(-pi), 2, lambda p: -(-ComplexBallField(p).pi()).sqrt())
        -I*sqrt(pi)
    """
    if x.looks_real() and x.ball(128).real() < 0:
        x, offset = -x, QQ((1, 2 * k))
    else:
        offset = QQ(0)
    logarithm = logarithm_enclosure(x)
    units = [root_of_unity(offset + QQ((j, k))) for j in range(k)]
    j = vanishing([lambda p, u=u: (logarithm(p) / k).exp() * u.ball(p) - root(p) for u in units])  # type: ignore[misc]
    return expression(units[j]) * expression(x) ** QQ((1, k))


def _radical_expression(generator: Generator) -> Expression:
    r"""
    Return a symbolic expression for the algebraic generator of a field with transcendentals.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _radical_expression
        sage: _radical_expression(constant((pi + 1)^(1/3)).field.root)
        (pi + 1)^(1/3)
    """
    data = generator.data
    field, degree = data.field, data.polynomial.degree()
    mean = Constant(field, -data.polynomial[degree - 1] / degree)
    centred = [Constant(field, c) for c in data.polynomial(field.polynomials([mean.value, 1])).list()]

    def root(precision: int) -> Any:
        return data.enclosure(precision) - mean.ball(precision)

    if not any(centred[1:-1]):
        shown = _root_expression(-centred[0], degree, root)
    elif degree == 3:
        # Cardano: the root is u - p/(3u), for one of the cube roots u of the resolvent's root.
        q, p = centred[:2]
        cube = principal_root(q * q / 4 + p**3 / 27, 2) - q / 2
        logarithm = logarithm_enclosure(cube)
        choices = [lambda n, j=j: (logarithm(n) / 3).exp() * root_of_unity(QQ((j, 3))).ball(n) for j in range(3)]
        j = vanishing([lambda n, u=u: u(n) - p.ball(n) / (3 * u(n)) - root(n) for u in choices])  # type: ignore[misc]
        u = _root_expression(cube, 3, choices[j])
        shown = u - expression(p) / (3 * u)
    else:
        raise UnsupportedCurveError(
            f"an entry is a root of degree {degree} over the constants and has no symbolic form; "
            "replace symbols and transcendental constants by rational numbers"
        )
    return shown + expression(mean) + (data.shift * _generator_expression(field.root) if data.shift else 0)


def _logarithm_expression(x: Constant) -> Expression:
    r"""
    Return the symbolic logarithm of a positive constant, with an evident power taken out.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _logarithm_expression
        sage: [_logarithm_expression(constant(y)) for y in (1/9, 8/27, pi^2, pi + 1)]
        [-2*log(3), -3*log(3/2), 2*log(pi), log(pi + 1)]
    """
    if (value := x.rational()) is not None:
        larger = max(value, ~value)
        k = gcd([n.perfect_power()[1] for n in (larger.numerator(), larger.denominator()) if n > 1])
        return log(SR(larger.nth_root(k))) * (k if value > 1 else -k)
    if x.is_symbolic():
        return _symbolic_logarithm(x)
    shown = expression(x)
    if shown.operator() is operator.pow and (base := constant(shown.operands()[0])).is_real() and base.sign() > 0:
        return shown.operands()[1] * log(shown.operands()[0])
    return log(shown)


def _symbolic_logarithm(x: Constant) -> Expression:
    r"""
    Return the logarithm of a positive constant with symbols as `k \log y`, for the simplest `y` known to be positive.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _symbolic_logarithm
        sage: from sage_affeq._numbers.symbols import assuming
        sage: A = var("A")
        sage: [assuming(facts, lambda: _symbolic_logarithm(constant(16/A^4))) for facts in ([A], [-A], [])]
        [-4*log(1/2*A), -4*log(-1/2*A), -2*log(1/4*A^2)]
    """
    field, fraction = x.field, x.field.fraction(x.value)
    if fraction is None:
        return log(expression(x))
    parts = (fraction.numerator(), 1), (fraction.denominator(), -1)
    factors = [(f, k * sign) for part, sign in parts for f, k in singular.factor(part)]
    # A quotient with nothing but a number above the line is turned over.
    common = ZZ(gcd([k for _, k in factors])) * (-1 if fraction.numerator().is_constant() else 1)
    for k in (common // d for d in common.divisors()):
        y = prod((Constant(field, field.ring(field.fractions(f))) ** (j // k) for f, j in factors), start=ONE)
        scale = (x / y**k).rational()
        if abs(k) > 1 and scale is not None and abs(scale).is_nth_power(abs(k)) and y.is_real():
            with suppress(UnsupportedCurveError):
                return k * log(expression(y * y.sign() * abs(scale).nth_root(abs(k)) ** k.sign()))
    return common.sign() * log(expression(x ** common.sign()))


def _angle(w: Constant) -> tuple[Expression, Enclosure]:
    r"""
    Return an expression for an argument of a constant of modulus 1, and its enclosure.

    As symbols vary, the principal argument jumps by `2\pi`, and half of it would no longer fit a square root of `w`.
    So this writes `w` with `u/\bar u` for a polynomial `u`, and doubles the argument of `u`.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _angle
        sage: a = var("a")
        sage: _angle(constant((a + I)/(a - I)))[0], _angle(constant((3 - 4*I)/5))[0]
        (2*arctan2(1, a), -arccos(3/5))
    """
    if not w.is_symbolic():
        return w.imag().sample_sign() * arccos(expression(w.real())), lambda p: w.ball(p).arg()
    if (fraction := w.field.fraction(w.value)) is None:
        return arctan2(expression(w.imag()), expression(w.real()), hold=True), lambda p: w.ball(p).arg()
    u = Constant(w.field, w.field.ring(w.field.fractions(fraction.numerator() / fraction.numerator().lc())))
    u *= u.real().sample_sign() or 1
    # What is left is a number times powers of the generators e^(ix).
    rest, offset = w * u.conjugate() / u, ZERO
    field, monomial = rest.field, rest.field.fraction(rest.value)
    above, below = monomial.numerator().degrees(), monomial.denominator().degrees()
    for g, value, j, k in zip(field.transcendentals, field.generator_values(), above, below):
        if j != k:
            rest, offset = rest / Constant(field, value) ** (j - k), offset + g.data * (j - k)
    offset += arg(rest.shrunk())
    angle = 2 * arctan2(expression(u.imag()), expression(u.real()), hold=True) + expression(offset)
    return angle, lambda p: 2 * u.ball(p).arg() + offset.ball(p)


def _generator_expression(generator: Generator) -> Expression:
    r"""
    Return a symbolic expression for a generator.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _generator_expression
        sage: [_generator_expression(constant(x).field.generators[-1]) for x in (exp(2), exp(I), log(3))]
        [e^2, e^I, log(3)]
    """
    return _shown_under(generator, str(inequalities()) if generator.symbolic else "")


@lru_cache(maxsize=256)
def _shown_under(generator: Generator, assumed: str) -> Expression:
    r"""
    Do :func:`_generator_expression`. The result is remembered for each text ``assumed`` of the assumptions.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import pi
        sage: from sage_affeq._numbers.showing import _shown_under
        sage: _shown_under(pi().field.generators[0], "")
        pi
    """
    kind, data = generator.kind, generator.data
    if kind in ("exp", "cis"):
        return exp(expression(data) * (symbolic_i if kind == "cis" else 1))
    if kind == "log":
        return _logarithm_expression(data)
    if kind == "arg":
        angle, value = _angle(data)
        ball = narrow(lambda p: (generator.enclosure(p) - value(p)) / (2 * ComplexBallField(p).pi()), 8)
        return angle + 2 * symbolic_pi * ball.real().mid().round()
    return _radical_expression(generator) if kind == "root" else data


def _real_polynomial(field: Field, polynomial: Polynomial, factor: Constant = ONE) -> Expression:
    r"""
    Return the real part of a Laurent polynomial in the transcendentals, with cosines and sines for `e^{ix}`.

    The polynomial is first multiplied by the algebraic number ``factor``.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _real_polynomial
        sage: x = constant((2 + I) * exp(I))
        sage: _real_polynomial(x.field, x.value)
        2*cos(1) - sin(1)
    """
    total = SR(0)
    ((lowest, scale),) = polynomial.denominator().dict().items()
    for exponents, c in polynomial.numerator().dict().items():
        size, angle = SR(1), ZERO
        for g, k, low in zip(field.transcendentals, exponents, lowest):
            if g.kind == "cis":
                angle += g.data * (k - low)
            else:
                size *= _generator_expression(g) ** (k - low)
        coefficient = Constant(field.numbers, c / scale) * factor
        sign = angle.sample_sign()
        shown = expression(angle * sign)
        even, odd = expression(coefficient.real()), expression(coefficient.imag())
        total += size * (even * cos(shown) - sign * odd * sin(shown))
    return total


def expression(x: Constant) -> Expression:
    r"""
    Return a constant as a symbolic expression, with radicals where they are short.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import expression
        sage: expression(constant(1 / (1 + sqrt(2)))), expression(constant(exp(I)))
        (sqrt(2) - 1, cos(1) + I*sin(1))
    """
    x = x.shrunk()
    field = x.field
    if field is RATIONALS:
        return SR(x.value)
    if field.surds:
        return _tower_expression(x)
    if not field.transcendentals:
        return number_expression(field, x.value)
    value = x.value
    if (fraction := field.fraction(value)) is None:
        algebraic = as_algebraic(x)
        if algebraic is not None:
            return expression(algebraic)
        theta = _generator_expression(field.generators[-1])
        return sum(expression(Constant(field, field.ring(c))) * theta**k for k, c in enumerate(value.list()))
    above, below = fraction.numerator(), fraction.denominator()
    used = [g for g, k in zip(field.transcendentals, (above * below).degrees()) if k]
    if any(g.kind == "cis" for g in used):
        return _trigonometric(x, below) if x.is_real() else expression(x.real()) + symbolic_i * expression(x.imag())
    return _fraction_expression(field, fraction)


def _fraction_expression(field: Field, fraction: Value) -> Expression:
    r"""
    Return an element of a field's ``fractions`` with the expressions of the generators put in.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import pi
        sage: from sage_affeq._numbers.showing import _fraction_expression
        sage: _fraction_expression(pi().field, 1 / (pi().value + 1))
        1/(pi + 1)
    """
    degrees = (fraction.numerator() * fraction.denominator()).degrees() if field.transcendentals else ()
    images = [_generator_expression(g) if k else None for g, k in zip(field.transcendentals, degrees)]
    plain = field.over(field.transcendentals)
    return plain.evaluate(fraction, lambda c: expression(Constant(field.numbers, c)), images)


def _tower_expression(x: Constant) -> Expression:
    r"""
    Do :func:`expression` in a field with surds.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _tower_expression
        sage: _tower_expression(constant(sum(sqrt(p) for p in primes(14))) * constant(sin(1)))
        sqrt(13)*sin(1) + sqrt(11)*sin(1) + sqrt(7)*sin(1) + sqrt(5)*sin(1) + sqrt(3)*sin(1) + sqrt(2)*sin(1)
    """
    field, terms = x.field, square_terms(x.field, x.value)
    if not any(g.kind == "cis" for g in field.transcendentals):
        return sum(_fraction_expression(field, c) * SR(abs(d)).sqrt() * symbolic_i ** int(d < 0) for c, d in terms)
    if not x.is_real():
        return expression(x.real()) + symbolic_i * expression(x.imag())
    below = next((c.denominator() for c, _ in terms if c.denominator().number_of_terms() > 1), None)
    if below is not None:
        return _trigonometric(x, below)
    return sum(_real_polynomial(field, c, Constant(*square_root(d))) for c, d in terms)


def _trigonometric(x: Constant, below: Polynomial) -> Expression:
    r"""
    Return a real constant with the denominator ``below`` as a quotient of real trigonometric polynomials.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import _trigonometric
        sage: x = constant(tan(1))
        sage: _trigonometric(x, x.value.denominator())
        sin(2)/(cos(2) + 1)
    """
    if below.number_of_terms() == 1:
        return _real_polynomial(x.field, x.field.fraction(x.value))
    factor = Constant(x.field, x.field.ring(x.field.fractions(below / below.lc())))
    factor = factor * factor.conjugate()
    return expression(x * factor) / expression(factor)
