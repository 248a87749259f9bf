r"""
Exponentials and logarithms of constants

A new exponential or logarithm becomes a transcendental generator unless a
rational linear relation among logarithms ties it to those that the field has.
That no other relations exist is Schanuel's conjecture.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from sage.all import QQ, ZZ, ComplexBallField, euler_phi, matrix, pari, prod
from sage.all import pi as symbolic_pi

from .._support.errors import MAX_BITS, MAX_DEGREE, MAX_FIELD_DEGREE, UnsupportedCurveError, bit_size, check_bits
from .._support.types import Ball, Expression, Rational, SageMatrix
from .balls import Enclosure, narrow, precisions
from .constant import ONE, ZERO, Constant, I, root_of_unity
from .extensions import Element, adjoin_transcendental, extend, rebuild
from .factoring import short_vector
from .field import RATIONALS, Field, Generator
from .flat import rational_coordinates
from .places import are_independent
from .roots import logarithm_enclosure, principal_root, root_at, some_root, turns

_RELATION_PRECISION = 1 << 17
# The largest power of a tied generator, or root of a product with one, in which another exponential is written.
_SHORT = 12


def named(kind: str, expression: Expression, enclosure: Enclosure, symbolic: bool = False, key: Any = None) -> Constant:
    r"""
    Return a real transcendental that is shown as ``expression``.

    Two of one ``kind`` are the same number if they have equal ``key``, which by default is the name of the expression.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import named
        sage: x, y = (named("opaque", zeta(3), lambda p: ComplexBallField(p)(3).zeta()) for _ in range(2))
        sage: x, x - y
        (~(1.20206+0i), 0)
    """

    def realize(field: Field) -> Element:
        for g, value in zip(field.transcendentals, field.generator_values()):
            if g.kind == kind and g.key == generator.key:
                return field, value
        return adjoin_transcendental(field, generator)

    generator = Generator(kind, expression, lru_cache(maxsize=8)(enclosure), realize, symbolic, key or str(expression))
    return Constant(*realize(RATIONALS))


@cache
def pi() -> Constant:
    r"""
    Return `\pi`.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import pi
        sage: pi()
        ~(3.14159+0i)
    """
    return named("named", symbolic_pi, lambda precision: ComplexBallField(precision).pi())


def _generator(kind: str, x: Constant, enclosure: Enclosure, function: Callable[[Field], Constant]) -> Generator:
    r"""
    Return a generator that is a function of ``x``.

    ``function`` computes it in an extension of any field that holds ``x``.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import Constant, ONE
        sage: from sage_affeq._numbers.elementary import _generator, log_abs
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: generator = _generator("log", ONE * 2, lambda p: ComplexBallField(p)(2).log(), lambda K: log_abs(ONE * 2))
        sage: generator.symbolic, Constant(*generator.realize(RATIONALS))
        (False, ~(0.693147+0i))
    """

    def realize(field: Field) -> Element:
        value = function(extend(field, x.field))
        return value.field, value.value

    return Generator(kind, x, lru_cache(maxsize=8)(enclosure), realize, x.is_symbolic())


def _logarithms(field: Field, unit: bool) -> list[tuple[Constant, Constant, int | None]]:
    r"""
    Return the field's pairs `(x, e^x)`, or `(x, e^{ix})` if ``unit`` is set.

    The third entry is the position of the exponential among the generators, if it is one.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import _logarithms
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(e + pi).field
        sage: [pair[:2] for unit in (False, True) for pair in _logarithms(field, unit)]
        [(1, ~(2.71828+0i)), (~(3.14159+0i), -1)]
    """
    pairs: list[tuple[Constant, Constant, int | None]] = []
    for k, (g, value) in enumerate(zip(field.transcendentals, field.generator_values())):
        if g.kind == ("cis" if unit else "exp"):
            pairs.append((g.data, Constant(field, value), k))
        elif g.kind == ("arg" if unit else "log"):
            pairs.append((Constant(field, value), g.data, None))
        elif g.kind == "named" and unit:
            pairs.append((Constant(field, value), -ONE, None))
    return pairs


def _exponential_enclosure(x: Constant, unit: bool) -> Enclosure:
    r"""
    Return an enclosure of `e^x`, or of `e^{ix}` if ``unit`` is set.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.elementary import _exponential_enclosure
        sage: _exponential_enclosure(ONE, True)(64).overlaps(CBF(0, 1).exp())
        True
    """
    return lambda precision: (x.ball(precision) * (ComplexBallField(precision)(0, 1) if unit else 1)).exp()


def _exponential_generator(x: Constant, unit: bool, tied: bool = False, eager: bool = False) -> Generator:
    r"""
    Return `e^x` or `e^{ix}` as a generator.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import Constant, ONE
        sage: from sage_affeq._numbers.elementary import _exponential_generator
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: generator = _exponential_generator(ONE, True)
        sage: generator.kind, Constant(*generator.realize(RATIONALS))
        ('cis', ~(0.540302+0.841471i))
    """
    kind = "cis" if unit else "exp"
    generator = _generator(kind, x, _exponential_enclosure(x, unit), lambda field: _exp_real(field, x, unit, eager))
    return replace(generator, tied=tied, eager=eager)


def _require_fitting_branch(w: Constant, k: int, root: Constant) -> None:
    r"""
    Refuse to tie ``root`` to a `k`-th of the argument of `w`, unless their formulas fit for all values of the symbols.

    The formula for that argument may jump by `4\pi`, or by `2\pi` if `w` holds a radical.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import arg, exp
        sage: from sage_affeq._numbers.reading import constant
        sage: angle = arg(constant(var("a") + I))
        sage: exp(constant(I) * angle) * exp(constant(-I) * angle)
        1
        sage: exp(constant(I/3) * angle)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the branch of an angle turns on the size of a; substitute exact values
    """
    if k > 1 and w.is_symbolic():
        if k > 2 or w.field.fraction(w.value) is None:
            names = ", ".join(str(g.data) for g in w.field.transcendentals if g.kind == "symbol")
            raise UnsupportedCurveError(f"the branch of an angle turns on the size of {names}; substitute exact values")
        # This refuses a radical that has no single branch.
        root.conjugate()


def _short_shares(rows: SageMatrix, tied: Sequence[bool]) -> list[Rational] | None:
    r"""
    Return the first of some rows as a combination of the others that is short in the ``tied`` ones, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import _short_shares
        sage: [_short_shares(matrix([[x], [1], [112345/10^5]]), [False, True]) for x in (12345/10^5, 27183/10^5)]
        [[-1, 1], None]
    """
    integral = (rows * rows.denominator()).change_ring(ZZ)
    weights = [MAX_DEGREE // _SHORT if x else 1 for x in (True, *tied)]
    relations = matrix.diagonal(weights) * pari(integral.transpose()).matkerint().sage()
    short = [v for v in (relations * pari(relations).qflll().sage()).columns() if v[0]]
    best = min(short, key=lambda v: max(map(abs, v)))
    if max(map(abs, best)) > MAX_DEGREE:
        return None
    return [-QQ((k * weights[0], w * best[0])) for k, w in zip(best[1:], weights[1:])]


def _is_affordable(share: Rational, value: Constant, position: int | None, eager: bool = False) -> bool:
    r"""
    Return whether a rational power of an exponential from :func:`_logarithms` is within the limits on degrees.

    If ``eager``, the limit for a generator is low.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.elementary import _is_affordable
        sage: _is_affordable(1/180, -ONE, None), _is_affordable(1/18000, -ONE, None)
        (True, False)
    """
    if position is not None:
        return bool(share.height() <= (_SHORT**2 if eager else MAX_DEGREE))
    order = (share / 2).denominator()
    return value.rational() != -1 or bool(order < 2**64 and euler_phi(order) <= MAX_FIELD_DEGREE)


def _exp_real(field: Field, x: Constant, unit: bool, eager: bool = False) -> Constant:
    r"""
    Return `e^x` or `e^{ix}` for a real `x` of ``field``, in an extension of that field.

    Let `x_j` be the logarithms that the field knows, with the exponentials `w_j`. If `x` is no rational combination of
    them, its exponential is a new generator, which is transcendental by Schanuel's conjecture. Otherwise

    .. MATH::

        x = \sum_j r_j x_j, \qquad e^x = \prod_j w_j^{r_j}.

    Where `w_j` is a generator and `r_j` has the denominator `k`, the exponential of `x_j/k` takes its place. Of any
    other `w_j`, the root that is the exponential of `x_j/k` is adjoined. If that needs a degree past the limits, as for
    `e^i` and `e^{1.12345i}`, the exponential becomes a tied generator.

    INPUT:

    - ``field`` -- a field that holds ``x``
    - ``x`` -- a real constant
    - ``unit`` -- whether to take `e^{ix}`; the two kinds of exponential have no relations with one another
    - ``eager`` -- whether a new generator is eager to be tied

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.elementary import _exp_real, exp
        sage: x = _exp_real(exp(ONE).field, ONE / 2, False)
        sage: x * x == exp(ONE), [g.data for g in x.field.generators]
        (True, [1/2])
    """
    pairs = _logarithms(field, unit)
    rows = rational_coordinates(field, [[y.into(field)] for y in (x, *(pair[0] for pair in pairs))])
    tied = [k is not None and field.transcendentals[k].tied for _, _, k in pairs]
    related = rows.rank() == tied.count(False)
    shares = [QQ(0)] * len(pairs) if not x else _short_shares(rows, tied) if related and any(tied) else None
    affordable = shares is not None
    if related and shares is None:
        solution = iter(rows.matrix_from_rows([k for k, y in enumerate(tied, 1) if not y]).solve_left(rows[0]))
        shares = [QQ(0) if y else next(solution) for y in tied]
        hasty = eager or any(g.tied or g.eager for g in field.transcendentals)
        affordable = all(_is_affordable(share, w, k, hasty) for share, (_, w, k) in zip(shares, pairs))
    if shares is None or not affordable:
        sign = x.sample_sign()
        return Constant(*adjoin_transcendental(field, _exponential_generator(x * sign, unit, related, eager))) ** sign
    generators, powers = list(field.transcendentals), [1] * len(field.transcendentals)
    for share, (logarithm, _, k) in zip(shares, pairs):
        if k is not None and share.denominator() > 1:
            powers[k] = int(share.denominator())
            generators[k] = _exponential_generator(logarithm / powers[k], unit, generators[k].tied, generators[k].eager)
    if max(powers, default=1) > 1:
        return _exp_real(rebuild(field, field.over(generators), powers), x, unit, eager)
    result = ONE
    for share, (logarithm, value, _) in zip(shares, pairs):
        if share and value.rational() == -1:
            result *= root_of_unity(share / 2)
        elif share:
            k = int(share.denominator())
            inner = Constant(field, value.into(field))
            root = root_at(inner, k, _exponential_enclosure(logarithm / k, unit))
            if unit:
                _require_fitting_branch(inner, k, root)
            elif k > 1 and root.is_symbolic():
                # The root must be positive for all values of the symbols, and that of a^2 is a only for some.
                root.sign()
            result *= root ** share.numerator()
    field = extend(field, result.field)
    return Constant(field, result.into(field))


def exp(x: Constant, eager: bool = False) -> Constant:
    r"""
    Return the exponential. If it is ``eager``, it will be tied to others rather than share a high root with them.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._numbers.elementary import exp, pi
        sage: exp(I * pi()), exp(ONE / 2) * exp(ONE / 3) == exp(ONE * 5 / 6)
        (-1, True)
    """
    result = ONE
    for part, unit in ((x.real().shrunk(), False), (x.imag().shrunk(), True)):
        if part:
            result *= _exp_real(part.field, part, unit, eager).shrunk()
    return result


def _relation(
    field: Field, y: Constant, enclosure: Enclosure, pairs: Sequence[tuple[Constant, Constant, int | None]]
) -> list[Rational] | None:
    r"""
    Return the rational `r_j` with `x = \sum r_j x_j`, or ``None`` if it is proved that there are none.

    Such a relation makes `y^n \prod w_j^{k_j} = 1` for some integers. Two searches take turns until one succeeds.
    Places of the field may prove that there is no such product. Lattice reduction on the logarithms proposes integers,
    at growing precision, and the product is checked exactly. If neither succeeds, the question is refused.

    INPUT:

    - ``field`` -- a field that holds ``y`` and all the pairs
    - ``y``, ``enclosure`` -- the exponential of the real number `x`, and where `x` lies
    - ``pairs`` -- the `x_j` and `w_j`, from :func:`_logarithms`; the `x_j` are independent over ``QQ``

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import _logarithms, _relation, log_abs
        sage: from sage_affeq._numbers.constant import rational
        sage: c = rational(1 + 1/2^7000); field = log_abs(c).field
        sage: [_relation(field, y, lambda p: y.ball(p).log(), _logarithms(field, False)) for y in (c^2, c * 2 - 1)]
        [[2], None]
    """
    values = [Constant(field, w.into(field)) for w in (y, *(pair[1] for pair in pairs))]
    # The exponential of pi is a root of unity, which the places do not see.
    free = [values[0].value, *(w.value for w in values[1:] if w.rational() != -1)]
    for attempt, bits in enumerate(precisions(128 * (len(pairs) + 2), _RELATION_PRECISION)):
        if are_independent(field, free, attempt):
            break
        balls = [narrow(f, bits + 8).real() for f in (enclosure, *(x.ball for x, _, _ in pairs))]
        column = matrix(ZZ, len(balls), 1, [(ball.mid() << bits).round() for ball in balls])
        weights = short_vector(matrix.identity(ZZ, len(balls)).augment(column))[:-1]
        if not weights[0] or max(map(abs, weights)) > MAX_BITS:
            continue
        # The product shows that the sum is a multiple of 2 pi, and the ball that it is zero.
        total: Ball = sum(k * ball for k, ball in zip(weights, balls))
        if total.contains_zero() and prod(w**k for k, w in zip(weights, values)) == 1:
            return [-k / weights[0] for k in weights[1:]]
    return None


def _log_real(field: Field, y: Constant, unit: bool, enclosure: Enclosure) -> Constant:
    r"""
    Return the real `x` in the enclosure with `e^x = y`, or `e^{ix} = y`, respecting the relations with ``field``.

    If `x` is a rational combination of the logarithms that the field knows, it lies in the field. Otherwise it is a new
    generator, which is transcendental by Schanuel's conjecture.

    INPUT:

    - ``field`` -- a field that holds ``y``
    - ``y`` -- a constant other than 1: positive, or of modulus 1 if ``unit`` is set
    - ``unit`` -- whether `x` is an argument of `y`, rather than its logarithm
    - ``enclosure`` -- where `x` lies

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.elementary import _log_real, log_abs
        sage: x = log_abs(ONE * 4)
        sage: _log_real(x.field, ONE * 8, False, lambda p: ComplexBallField(p)(8).log()) / x
        3/2
    """
    if unit:
        field = extend(field, pi().field)
    pairs = _logarithms(field, unit)
    if pairs and (shares := _relation(field, y, enclosure, pairs)) is not None:
        for share, (_, w, position) in zip(shares, pairs):
            if unit and position is None:
                _require_fitting_branch(w, share.denominator(), y)
        return Constant(field, sum(pair[0].into(field) * share for share, pair in zip(shares, pairs)))
    y.shrunk().field.require_untied()
    kind = "arg" if unit else "log"
    generator = _generator(kind, y, enclosure, lambda other: _log_real(other, y, unit, enclosure))
    return Constant(*adjoin_transcendental(field, generator))


def log_abs(x: Constant) -> Constant:
    r"""
    Return `\log |x|` for a nonzero constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._numbers.elementary import log_abs
        sage: log_abs(I + 1) / log_abs(ONE * -2)
        1/2
        sage: log_abs((ONE + 10^-120)^2) / log_abs(ONE + 10^-120)
        2
    """
    plain = x.is_real() and not x.is_symbolic()
    y = (x * x.sample_sign() if plain else x * x.conjugate()).shrunk()
    if y == 1:
        return ZERO
    return _log_real(y.field, y, False, lambda precision: y.ball(precision).log()) / (1 if plain else 2)


def arg(x: Constant) -> Constant:
    r"""
    Return the argument of a nonzero constant, in `(-\pi, \pi]`.

    The number `x/\bar x` has modulus 1 and twice the argument, and needs no square root. If it is a root of unity, the
    argument is a rational multiple of `\pi`. With symbols, the answer is refused where it turns on an unknown sign.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I
        sage: from sage_affeq._numbers.elementary import arg, pi
        sage: arg(-I - 1) / pi(), (arg(I + 2) + arg(I + 3)) / pi()
        (-3/4, 1/4)
    """
    if x.is_real():
        return ZERO if x.sign() > 0 else pi()
    logarithm = logarithm_enclosure(x)
    # The squared modulus is often rational, and then no element of a large field is inverted.
    norm = (x * x.conjugate()).shrunk()
    square = (x * x * (ONE / norm)).shrunk()
    angle = turns(square)
    if angle is not None:
        half_turns = (narrow(lambda p: logarithm(p) / pi().ball(p), 32).imag().mid() - angle).round()
        if x.is_symbolic():
            (x / root_of_unity(angle / 2)).sign()
        return pi() * (angle + half_turns)
    if norm == 1:
        return _log_real(x.field, x, True, lambda p: ComplexBallField(p)(logarithm(p).imag()))
    return _log_real(square.field, square, True, lambda p: ComplexBallField(p)(2 * logarithm(p).imag())) / 2


def log(x: Constant) -> Constant:
    r"""
    Return the principal logarithm of a nonzero constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._numbers.elementary import exp, log, pi
        sage: log(-ONE) == I * pi(), log(exp(I * 7)) == I * (-pi() * 2 + 7)
        (True, True)
    """
    return log_abs(x) + I * arg(x)


def power(x: Constant, exponent: Constant) -> Constant:
    r"""
    Return the principal value of a power.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._numbers.elementary import power
        sage: power(ONE * -8, ONE / 3), power(I, I)
        (~(1+1.73205i), ~(0.20788+0i))
    """
    fraction = exponent.rational()
    if fraction is None:
        return exp(exponent * log(x)) if x else ZERO
    if fraction.denominator() > 1 and x.shrunk().field.transcendentals and _is_exponential(x.shrunk()):
        return exp(log(x) * fraction)
    check_bits(bit_size(x.value) * (abs(fraction.ceil()) - 1) if x.field is RATIONALS else 0)
    root = principal_root(x, int(fraction.denominator()))
    if fraction.denominator() > 1 and root.is_symbolic():
        # Which root is the principal one may turn on a sign, as for sqrt(a^2).
        (root.real() or root.imag()).sign()
    return root ** fraction.numerator()


def any_root(x: Constant, k: int) -> Constant:
    r"""
    Return a `k`-th root of a nonzero constant, dividing the exponents of its exponential factors by `k`.

    What is left goes to :func:`.some_root`, which knows nothing of exponentials and would adjoin a radical for them.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import any_root
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.showing import expression
        sage: expression(any_root(constant(8*exp(2)), 3))
        2*e^(2/3)
    """
    x = x.shrunk()
    field, root = x.field, ONE
    if k > 1 and field.transcendentals and not field.root:
        parts = x.value.numerator(), x.value.denominator()
        above, below = ([min(column) for column in zip(*f.exponents())] for f in parts)
        for g, value, top, bottom in zip(field.transcendentals, field.generator_values(), above, below):
            if g.kind in ("exp", "cis") and top != bottom:
                x /= Constant(field, value) ** (top - bottom)
                root *= exp(g.data * (I if g.kind == "cis" else ONE) * QQ((top - bottom, k)))
    return root * some_root(x, k)


def _is_exponential(x: Constant) -> bool:
    r"""
    Return whether a constant is a product of powers of its field's exponentials, whose roots need no `\theta`.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import _is_exponential
        sage: from sage_affeq._numbers.reading import constant
        sage: [_is_exponential(constant(x)) for x in (exp(-2 + I), e + 1, pi)]
        [True, False, False]
    """
    if x.field.root:
        return False
    product = x.value.numerator() * x.value.denominator()
    kinds = {g.kind for g, k in zip(x.field.transcendentals, product.degrees()) if k}
    return product.number_of_terms() == 1 and kinds <= {"exp", "cis"} and x.value.numerator().lc() == product.lc() == 1
