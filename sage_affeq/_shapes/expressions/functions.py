r"""
Special functions, with the identities that are used to compare their values

Only true identities are used, so every map found is right. There may be others
that are not listed here, so a search among such curves is not complete.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import (
    QQ,
    SR,
    I,
    airy_ai,
    airy_ai_prime,
    airy_bi,
    airy_bi_prime,
    bessel_J,
    cos,
    cos_integral,
    cot,
    erf,
    euler_gamma,
    gamma,
    log,
    pi,
    prod,
    psi,
    sin,
    sin_integral,
    sqrt,
)

from ..._numbers.constant import Constant
from ..._numbers.opaque import BALLS
from ..._numbers.reading import constant, function_name


@dataclass
class Kind:
    r"""
    Functions `f` whose values at `\zeta x` are known from those at `x`, for a root of unity `\zeta` of some order.

    INPUT:

    - ``order`` -- the order of `\zeta`
    - ``turn`` -- given `f` as a function, its name and `x`, returns `f(\zeta x)`
    - ``shift`` -- given `x` and an integer `k`, returns `f(x + k)`; ``None`` if there is no such identity
    - ``independent`` -- whether `x` and the functions of this kind at `x` are algebraically independent
    - ``factor`` -- in place of ``turn``, the rational number `f(\zeta x)/f(x)`

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import special_call
        sage: kind = special_call(gamma(x)).kind
        sage: kind.order, kind.shift(x, 1), kind.turn(gamma, "gamma", x)
        (2, x*gamma(x), -pi/(x*gamma(x)*sin(pi*x)))
    """

    name: str
    order: int = 1
    turn: Callable[[Callable[[Any], Any], str, Any], Any] | None = None
    shift: Callable[[Any, int], Any] | None = None
    independent: bool = True
    factor: Any = None


def _turn_airy(function: Callable[[Any], Any], name: str, x: Any) -> Any:
    r"""
    Return an Airy function or its derivative at `e^{2\pi i/3} x`.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import _turn_airy
        sage: turned = _turn_airy(airy_ai, "airy_ai", x).subs(x=1/2).n()
        sage: abs(turned - airy_ai(CC(2*pi*I/3).exp()/2)) < 1e-12
        True
    """
    omega = (sqrt(SR(3)) * I - 1) / 2
    derived = name.endswith("prime")
    ai, bi = (airy_ai_prime(x), airy_bi_prime(x)) if derived else (airy_ai(x), airy_bi(x))
    value = (omega + 1) * (ai - I * bi) / 2 if "_ai" in name else -I * (omega + 1) * (3 * ai + I * bi) / 2
    return value / omega if derived else value


def _turning(name: str, order: int, factor: Any, independent: bool = True) -> Kind:
    r"""
    Return the kind of a function with `f(\zeta x)` = ``factor`` `f(x)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import _turning
        sage: _turning("erf", 2, -1).factor
        -1
    """
    return Kind(name, order, independent=independent, factor=factor)


_GAMMA = Kind(
    "gamma",
    2,
    lambda f, _, x: -pi / (x * sin(pi * x) * f(x)),
    lambda x, k: gamma(x) * prod(x + j for j in range(k)) / prod(x + j for j in range(k, 0)),
)
_DIGAMMA = Kind(
    "psi",
    2,
    lambda f, _, x: f(x) + 1 / x + pi * cot(pi * x),
    lambda x, k: psi(x) + sum(1 / (x + j) for j in range(k)) - sum(1 / (x + j) for j in range(k, 0)),
)
_AIRY = Kind("airy", 3, _turn_airy)
_BESSEL = Kind("bessel", 2, lambda f, name, x: f(x) if name == "bessel_J 0" else -f(x))

_KINDS = {
    "gamma": _GAMMA,
    "psi": _DIGAMMA,
    "erf": _turning("erf", 2, -1),
    "sin_integral": _turning("sin_integral", 2, -1),
    "zeta": Kind("zeta"),
    "bessel_J 0": _BESSEL,
    "bessel_J 1": _BESSEL,
    **dict.fromkeys(("fresnel_cos", "fresnel_sin"), Kind("fresnel")),
    **dict.fromkeys(("airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime"), _AIRY),
}


def _by_recurrence(order: int, first: Any, second: Any, factor: Callable[[int], Any]) -> Any:
    r"""
    Return `f_n` for `n` = ``order``, given `f_0`, `f_1`, and `f_{k+1}` = ``factor(k)`` `f_k - f_{k-1}`.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import _by_recurrence
        sage: _by_recurrence(3, 1, x, lambda k: 2*x).expand()
        4*x^3 - 3*x
    """
    for k in range(1, order + 1):
        first, second = second, factor(k) * second - first
    return first


def in_basic_functions(call: Any) -> Any:
    r"""
    Return a call of a special function in terms of more basic ones, or ``None`` if it is basic or unknown.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import in_basic_functions
        sage: in_basic_functions(erfc(x)), in_basic_functions(bessel_J(-1, x)), in_basic_functions(erf(x))
        (-erf(x) + 1, -bessel_J(1, x), None)
    """
    name, (*orders, x) = function_name(call), call.operands()
    plain = {
        "erfc": lambda: 1 - erf(x),
        "erfi": lambda: -I * erf(I * x),
        "factorial": lambda: gamma(x + 1),
        "sinh_integral": lambda: -I * sin_integral(I * x),
    }
    if not orders:
        return plain[name]() if name in plain else None
    n = _integer(orders[0])
    if n is None or len(orders) > 1 or abs(n) > 16:
        return None
    if name == "bessel_I":
        return I**-n * bessel_J(n, I * x)
    if name == "bessel_J" and n not in (0, 1):
        sign = -1 if n < 0 and n % 2 else 1
        return sign * _by_recurrence(abs(n), bessel_J(0, x), bessel_J(1, x), lambda k: 2 * k / x)
    if name == "spherical_bessel_J" and n >= 0:
        return _by_recurrence(n, sin(x) / x, sin(x) / x**2 - cos(x) / x, lambda k: (2 * k + 1) / x)
    return None


def _integer(x: Any) -> Any:
    r"""
    Return an integer, however it is spelled, as an ``Integer``, and anything else as ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import _integer
        sage: _integer(log(8)/log(2)), _integer(SR(1/2)), _integer(x)
        (3, None, None)
    """
    value = None if x.variables() else constant(x).rational()
    return value.numerator() if value is not None and value.is_integer() else None


@dataclass
class Call:
    r"""
    A special function of one argument, its other arguments being the fixed ``orders``.

    If Arb can enclose it, ``ball`` does so. The function is that of its name at ``scale`` times the argument.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import special_call
        sage: call = special_call(bessel_J(1, 2*x))
        sage: call.name, call.argument, call.function(x)
        ('bessel_J 1', 2*x, bessel_J(1, x))
    """

    name: str
    kind: Kind
    function: Callable[[Any], Any]
    argument: Any
    orders: Sequence[Constant] = ()
    ball: Callable[[Any], Any] | None = None
    scale: Any = 1

    def is_same(self, other: Call) -> bool:
        r"""
        Return whether two calls are of one function. Their orders are compared as numbers.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.functions import special_call
            sage: special_call(hurwitz_zeta(x, log(4))).is_same(special_call(hurwitz_zeta(2*x, log(6) - log(3/2))))
            True
        """
        return self.name == other.name and list(self.orders) == list(other.orders)


# The part of the cosine integral that has no branch point.
COSINE_INTEGRAL = Call(
    "cos_integral",
    _turning("cos_integral", 2, 1),
    lambda x: cos_integral(x) - log(x),
    None,
    ball=lambda x: -x * x / 4 * (-x * x / 4).hypergeometric([1, 1], [2, 2, QQ((3, 2))]) + x.parent()(euler_gamma),
)
# Fresnel's integrals are made of this function, whose scale keeps a slow radical out of its argument.
SCALED_ERF = Call(
    "erf",
    _KINDS["erf"],
    lambda x: erf(sqrt(pi) * x),
    None,
    ball=lambda x: (x * x.parent().pi().sqrt()).erf(),
    scale=sqrt(pi),
)


def special_call(call: Any) -> Call | None:
    r"""
    Return a symbolic call of a known meromorphic function, taken apart; ``None`` for any other.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import special_call
        sage: special_call(airy_bi(x)).kind.name, special_call(jacobi_sn(x, 1/2)).name
        ('airy', 'jacobi_sn')
        sage: special_call(bessel_Y(0, x)), special_call(jacobi_am(x, 1/2))
        (None, None)
    """
    base, operands, operator = function_name(call), call.operands(), call.operator()
    position = 0 if base.startswith(("jacobi_", "hurwitz_zeta")) else len(operands) - 1
    others = operands[:position] + operands[position + 1 :]
    whole = len(others) == 1 and _integer(others[0]) is not None
    name = f"{base} {_integer(others[0])}" if whole else base
    if name in _KINDS and (whole or not others):
        kind = _KINDS[name]
    elif base[:-2] == "jacobi_" and set(base[-2:]) <= set("scdn"):
        kind = _turning(name, 2, -1 if "s" in base[-2:] else 1, independent=False)
    elif base in ("bessel_J", "bessel_I", "struve_H", "struve_L") and whole:
        kind = _turning(name, 2, QQ(-1) ** (_integer(others[0]) + base.startswith("struve")))
    elif (base in ("psi", "zetaderiv") and whole) or base in ("hurwitz_zeta", "elliptic_theta"):
        kind = Kind(name)
    else:
        return None
    orders = [constant(x) for x in others]

    def function(x: Any) -> Any:
        return operator(*others[:position], x, *others[position:])

    def ball(x: Any) -> Any:
        fixed = [c.ball(x.parent().precision()) for c in orders]
        return BALLS[base](*fixed[:position], x, *fixed[position:])

    return Call(name, kind, function, operands[position], orders, ball if base in BALLS else None)
