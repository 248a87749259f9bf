r"""
Values of special functions

Their relations with other constants are unknown, so each is a generator of its own, known by its function and its exact
arguments. Arb encloses it, and its field proves by balls that what it takes for nonzero is so; see :mod:`.fractions`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import permutations
from operator import methodcaller

from sage.all import QQ, ZZ, ComplexBallField, RealBallField, moebius

from .._support.compat import stieltjes_ball
from .._support.errors import UnsupportedCurveError
from .._support.types import Ball, Expression
from .balls import precisions
from .constant import Constant
from .elementary import named


def _fresnel(x: Ball) -> Ball:
    r"""
    Return a ball around `C(x) + iS(x)`, for Fresnel's integrals.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _fresnel
        sage: _fresnel(CBF(1)).mid().n(20)
        0.77989 + 0.43826*I
    """
    balls = x.parent()
    return (x * balls(1, -1) * balls.pi().sqrt() / 2).erf() * balls(1, 1) / 2


def _struve(order: Ball, x: Ball, sign: int) -> Ball:
    r"""
    Return a ball around Struve's function: `H` if ``sign`` is `-1`, and `L` if it is 1.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _struve
        sage: _struve(CBF(0), CBF(1), -1).real().mid().n(20)
        0.56866
    """
    half = QQ((3, 2))
    series = (sign * x * x / 4).hypergeometric([1], [half, order + half])
    return (x / 2) ** (order + 1) * series * (order + half).rgamma() * x.parent()(half).rgamma()


def _third_kind(n: Ball, x: Ball, m: Ball) -> Ball:
    r"""
    Return a ball around the incomplete elliptic integral of the third kind, which is real where its integrand is.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _third_kind
        sage: _third_kind(CBF(1/5), CBF(1), CBF(1/3)).is_real()
        True
    """
    value = n.elliptic_pi_inc(x, m)
    real = all(y.is_real() for y in (n, x, m)) and n.real() < 1 and m.real() < 1
    return x.parent()(value.real()) if real else value


def _jacobi(above: str, below: str, x: Ball, m: Ball) -> Ball:
    r"""
    Return a ball around Jacobi's elliptic function with these two letters, as a quotient of Neville's theta functions.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _jacobi
        sage: _jacobi("s", "n", CBF(1), CBF(1/2)).real().mid().n(20)
        0.80300
    """
    balls, quarter = x.parent(), m.elliptic_k()
    tau = balls(0, 1) * (1 - m).elliptic_k() / quarter
    (_, a, b, c), (first, second, third, fourth) = balls(0).jacobi_theta(tau), (x / quarter / 2).jacobi_theta(tau)
    thetas = {"s": first * b / a / c, "c": second / a, "d": third / b, "n": fourth / c}
    value = thetas[above] / thetas[below]
    return balls(value.real()) if x.is_real() and m.is_real() else value


def _inverse_erf(y: Ball) -> Ball:
    r"""
    Return a ball around the real `x` whose error function is ``y``, or one that is not finite.

    Newton's method proposes the centre. Since erf increases, its values at the two ends prove the radius.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _inverse_erf
        sage: _inverse_erf(CBF(1/2)).mid().n(20), _inverse_erf(CBF(2)).is_finite()
        (0.47694, False)
    """
    balls = y.real().parent()
    x = balls(0)
    for _ in range(balls.precision() if y.is_real() and y.real().abs() < 1 else 0):
        step = (y.real() - x.erf()) * (x * x).exp() * balls.pi().sqrt() / 2
        radius = 4 * balls(step.abs().upper())
        if step.contains_zero() and (x - radius).erf() < y.real() < (x + radius).erf():
            return x.add_error(radius)
        x = (x + step).squash()
    return balls(1) / 0


def _zeta_sum(name: str, precision: int) -> Ball:
    r"""
    Return a ball around Khinchin's, Mertens' or the twin prime constant, from a series in values of `\zeta`.

    With the alternating harmonic sums `h_n`, and the number `I_n` of irreducible binary polynomials of degree `n`,

    .. MATH::

        \log 2 \log K = \sum_{n \geq 1} (\zeta(2n) - 1) h_{2n-1}/n, \qquad
        M = \gamma + \sum_{n \geq 2} \mu(n) \log\zeta(n)/n, \qquad
        \log C_2 = -\sum_{n \geq 2} I_n \log(\zeta(n)(1 - 2^{-n})).

    The terms are below `3 \cdot 4^{-n}`, `3 \cdot 2^{-n}/n` and `3 (2/3)^n/n`, which bounds the tails.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import _zeta_sum
        sage: [_zeta_sum(name, 64).mid().n(30) for name in ("khinchin", "mertens", "twinprime")]
        [2.6854520, 0.26149721, 0.66016182]
    """
    balls = RealBallField(3 * precision if name == "twinprime" else precision + 32)
    total, harmonic = balls(0).add_error(balls(1) >> precision), balls(1)
    if name == "mertens":
        return sum(
            (moebius(n) * balls(n).zeta().log() / n for n in range(2, precision)), total + balls.euler_constant()
        )
    if name == "khinchin":
        for n in range(1, precision // 2 + 2):
            total += (balls(2 * n).zeta() - 1) * harmonic / n
            harmonic -= QQ((1, 2 * n * (2 * n + 1)))
        return (total / balls(2).log()).exp()
    for n in range(2, 2 * precision):
        count = sum(moebius(d) << (n // d) for d in ZZ(n).divisors()) // n
        total -= count * (balls(n).zeta() * (1 - (balls(1) >> n))).log()
    return total.exp()


_ONE_ARGUMENT = (
    "Ei airy_ai airy_ai_prime airy_bi airy_bi_prime cos_integral cosh_integral erf erfc log_gamma log_integral "
    "log_integral_offset sin_integral sinh_integral zeta"
)
# The functions by Sage's names, with the arguments in Sage's order.
BALLS: dict[str, Callable[..., Ball]] = {
    **{name: methodcaller(name) for name in _ONE_ARGUMENT.split()},
    **{f"jacobi_{p}{q}": partial(_jacobi, p, q) for p, q in permutations("scdn", 2)},
    "bessel_I": lambda n, x: x.bessel_I(n),
    "bessel_J": lambda n, x: x.bessel_J(n),
    "bessel_K": lambda n, x: x.bessel_K(n),
    "bessel_Y": lambda n, x: x.bessel_Y(n),
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    "dilog": lambda x: x.polylog(2),
    "elliptic_e": lambda x, m: x.elliptic_e_inc(m),
    "elliptic_ec": lambda m: m.elliptic_e(),
    "elliptic_f": lambda x, m: x.elliptic_f(m),
    "elliptic_kc": lambda m: m.elliptic_k(),
    "elliptic_pi": _third_kind,
    "erfi": lambda x: (x * x).hypergeometric([QQ((1, 2))], [QQ((3, 2))]) * 2 * x / x.parent().pi().sqrt(),
    "erfinv": _inverse_erf,
    "exp_integral_e": lambda n, x: x.exp_integral_e(n),
    "exp_integral_e1": lambda x: x.exp_integral_e(1),
    "factorial": lambda x: (x + 1).gamma(),
    "fresnel_cos": lambda x: x.parent()(_fresnel(x).real()) if x.is_real() else x / 0,
    "fresnel_sin": lambda x: x.parent()(_fresnel(x).imag()) if x.is_real() else x / 0,
    "gamma": lambda a, x=None: a.gamma() if x is None else a.gamma(x),
    "gamma_inc_lower": lambda a, x: a.gamma() - a.gamma(x),
    "gen_laguerre": lambda n, a, x: x.laguerre_L(n, a),
    "harmonic_number": lambda x, s: (x + 1).psi() - s.psi() if s == 1 else s.zeta() - s.zeta(x + 1),
    "hermite": lambda n, x: x.hermite_H(n),
    "hurwitz_zeta": lambda s, a: s.zeta(a),
    "hypergeometric": lambda above, below, x: x.hypergeometric(above, below),
    "hypergeometric_M": lambda a, b, x: x.hypergeometric([a], [b]),
    "hypergeometric_U": lambda a, b, x: x.hypergeometric_U(a, b),
    "inverse_jacobi_cn": lambda x, m: x.arccos().elliptic_f(m),
    "inverse_jacobi_dn": lambda x, m: (
        ((1 - x * x) / m).sqrt().arcsin().elliptic_f(m) if x.real() > 0 < m.real() else x / 0
    ),
    "inverse_jacobi_sn": lambda x, m: x.arcsin().elliptic_f(m),
    "laguerre": lambda n, x: x.laguerre_L(n),
    "lambert_w": lambda k, x: x.lambert_w(k.real().mid().round()),
    "legendre_P": lambda n, x: x.legendre_P(n),
    "legendre_Q": lambda n, x: x.legendre_Q(n),
    "polylog": lambda s, x: x.polylog(s),
    "psi": lambda *x: x[0].psi() if len(x) == 1 else x[1].psi(x[0]),
    "spherical_bessel_J": lambda n, x: x.bessel_J(n + QQ((1, 2))) * (x.parent().pi() / 2).sqrt() / x.sqrt(),
    "spherical_bessel_Y": lambda n, x: x.bessel_Y(n + QQ((1, 2))) * (x.parent().pi() / 2).sqrt() / x.sqrt(),
    "stieltjes": lambda n: stieltjes_ball(ZZ(n), n.parent()),
    "struve_H": lambda n, x: _struve(n, x, -1),
    "struve_L": lambda n, x: _struve(n, x, 1),
    "zetaderiv": lambda k, x: x.zetaderiv(k.real().mid().round()),
}
_ODD = ("erf", "erfi", "erfinv", "fresnel_cos", "fresnel_sin", "sin_integral", "sinh_integral")
_CONSTANTS: dict[str, Callable[[int], Ball]] = {
    **{name: partial(_zeta_sum, name) for name in ("khinchin", "mertens", "twinprime")},
    "catalan": lambda precision: RealBallField(precision).catalan_constant(),
    "euler_gamma": lambda precision: RealBallField(precision).euler_constant(),
    "glaisher": lambda precision: (QQ((1, 12)) - ComplexBallField(precision)(-1).zetaderiv(1)).exp().real(),
}


def unsupported(x: Expression) -> UnsupportedCurveError:
    r"""
    Return the refusal of a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.opaque import unsupported
        sage: unsupported(gamma(I))
        UnsupportedCurveError('the constant gamma(I) is not supported; put a symbol or an exact number in its place')
    """
    return UnsupportedCurveError(f"the constant {x} is not supported; put a symbol or an exact number in its place")


def opaque(x: Expression, name: str, arguments: Sequence[Constant | list[Constant]]) -> Constant:
    r"""
    Return the value of a special function, or a named constant, if Arb can enclose it and shows it to be real.

    INPUT:

    - ``x`` -- the value as a symbolic expression, which serves only to show it
    - ``name`` -- Sage's name for the function or the constant
    - ``arguments`` -- constants without symbols; those of ``hypergeometric`` start with two lists

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.opaque import opaque
        sage: opaque(zeta(3), "zeta", [ONE * 3]), opaque(SR(catalan), "catalan", [])
        (~(1.20206+0i), ~(0.915966+0i))
        sage: opaque(erf(-1), "erf", [-ONE]) + opaque(erf(1), "erf", [ONE])
        0
        sage: opaque(Ci(-2), "cos_integral", [ONE * -2])
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the constant cos_integral(-2) is not supported; put a symbol or an exact number...
    """

    def ball(c: Constant | list[Constant], precision: int) -> Ball:
        if isinstance(c, list):
            return [ball(item, precision) for item in c]
        return ComplexBallField(precision)(c.ball(precision).real()) if c.is_real() else c.ball(precision)

    def value(precision: int) -> Ball:
        found = BALLS[name](*(ball(c, precision) for c in arguments)) if arguments else _CONSTANTS[name](precision)
        return ComplexBallField(precision)(found)

    if x.variables() or name not in (BALLS if arguments else _CONSTANTS):
        raise unsupported(x)
    if name in _ODD and isinstance(y := arguments[0], Constant) and y.is_real() and y.sign() < 0:
        return -opaque(x.operator()(-x.operands()[0], hold=True), name, [-y])
    try:
        # Arb returns an imaginary part of exactly zero where it knows a function to be real.
        if not any(z.is_real() and z.real().is_finite() for z in map(value, precisions(128, 1 << 11))):
            raise unsupported(x)
    except (TypeError, ValueError, ArithmeticError, AttributeError, NotImplementedError):
        raise unsupported(x) from None
    found = named("opaque", x, value, key=(name, list(arguments)))
    found.field.require_nonzero(found.value)
    return found
