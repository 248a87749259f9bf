r"""
Where each function is real and analytic, and what it equals elsewhere
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.all import (
    SR,
    Expression,
    I,
    Infinity,
    arccos,
    arccosh,
    arcsin,
    arcsinh,
    arctan,
    arctanh,
    cos,
    cosh,
    exp,
    log,
    pi,
    sin,
    sinh,
    sqrt,
)

# The functions that change from one formula to another.
SWITCHES = frozenset(["abs", "sgn", "heaviside", "unit_step", "max", "min", "floor", "ceil", "frac", "real_nth_root"])
# Real and analytic on the whole line.
SMOOTH = frozenset(
    [
        *("exp", "sin", "cos", "sinh", "cosh", "tanh", "sech", "arctan", "arcsinh"),
        *("erf", "erfc", "erfi", "fresnel_sin", "fresnel_cos", "sin_integral", "sinh_integral"),
        *("airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime"),
    ]
)
# Real and analytic but for one singular value, or for one plus the multiples of a step, up to a greatest multiple.
POLES: dict[str, tuple[Any, Any, Any]] = {
    **dict.fromkeys(["tan", "sec"], (pi / 2, pi, None)),
    **dict.fromkeys(["cot", "csc"], (0, pi, None)),
    **dict.fromkeys(["coth", "csch", "Ei"], (0, None, None)),
    **dict.fromkeys(["gamma", "psi"], (0, 1, 0)),
    "factorial": (-1, 1, 0),
    "zeta": (1, None, None),
}
# Real and analytic between two values of the last argument, and not real outside.
RANGES: dict[str, tuple[Any, Any]] = {
    **dict.fromkeys(["arcsin", "arccos", "arctanh", "erfinv"], (-1, 1)),
    **dict.fromkeys(["log", "cos_integral", "cosh_integral", "exp_integral_e1"], (0, Infinity)),
    **dict.fromkeys(["bessel_J", "bessel_I", "bessel_Y", "bessel_K"], (0, Infinity)),
    **dict.fromkeys(["dilog", "polylog", "elliptic_kc", "elliptic_ec"], (-Infinity, 1)),
    "arccosh": (1, Infinity),
    "lambert_w": (-exp(-1), Infinity),
}
# Functions that are others of a changed argument.
ALIASES: dict[str, Callable[[Expression], Expression]] = {
    "arccot": lambda u: arctan(1 / u),
    "arcsec": lambda u: arccos(1 / u),
    "arccsc": lambda u: arcsin(1 / u),
    "arccoth": lambda u: arctanh(1 / u),
    "arcsech": lambda u: arccosh(1 / u),
    "arccsch": lambda u: arcsinh(1 / u),
}
# The principal values of inverse functions, for arguments at which they are not real.
LOGARITHMS: dict[str, Callable[[Expression], Expression]] = {
    "arctan": lambda u: (log(1 + I * u) - log(1 - I * u)) / (2 * I),
    "arcsin": lambda u: -I * log(I * u + sqrt(1 - u**2)),
    "arccos": lambda u: pi / 2 + I * log(I * u + sqrt(1 - u**2)),
    "arcsinh": lambda u: log(u + sqrt(u**2 + 1)),
    "arccosh": lambda u: log(u + sqrt(u + 1) * sqrt(u - 1)),
    "arctanh": lambda u: (log(1 + u) - log(1 - u)) / 2,
}
# A function's real and imaginary parts, as real expressions.
Pair = tuple[Expression, Expression]
_ADDITIONS: dict[str, Callable[[Expression, Expression], Pair]] = {
    "exp": lambda u, v: (exp(u) * cos(v), exp(u) * sin(v)),
    "sin": lambda u, v: (sin(u) * cosh(v), cos(u) * sinh(v)),
    "cos": lambda u, v: (cos(u) * cosh(v), -sin(u) * sinh(v)),
    "sinh": lambda u, v: (sinh(u) * cos(v), cosh(u) * sin(v)),
    "cosh": lambda u, v: (cosh(u) * cos(v), sinh(u) * sin(v)),
}
QUOTIENTS: dict[str, Callable[[Expression], Expression]] = {
    "tan": lambda u: sin(u) / cos(u),
    "cot": lambda u: cos(u) / sin(u),
    "sec": lambda u: 1 / cos(u),
    "csc": lambda u: 1 / sin(u),
    "tanh": lambda u: sinh(u) / cosh(u),
    "coth": lambda u: cosh(u) / sinh(u),
    "sech": lambda u: 1 / cosh(u),
    "csch": lambda u: 1 / sinh(u),
}


def entire_value(name: str, z: Pair) -> Pair | None:
    r"""
    Return the parts of `e^z`, or of a sine or cosine of `z`; for any other function ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.functions import entire_value
        sage: entire_value("cos", (SR(0), x)), entire_value("log", (SR(0), x))
        ((cosh(x), 0), None)
    """
    return _ADDITIONS[name](*z) if name in _ADDITIONS else None


def product(z: Pair, w: Pair) -> Pair:
    r"""
    Return the parts of a product.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.functions import product
        sage: product((x, SR(1)), (x, SR(-1)))
        (x^2 + 1, 0)
    """
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]


def integer_power(z: Pair, k: int) -> Pair:
    r"""
    Return the parts of `z^k`.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.functions import integer_power
        sage: integer_power((SR(0), x), -1)
        (0, -1/x)
    """
    if z[1].is_trivial_zero():
        return z[0] ** k, z[1]
    if k < 0:
        size = z[0] ** 2 + z[1] ** 2
        return integer_power((z[0] / size, -z[1] / size), -k)
    if not k:
        return SR(1), SR(0)
    half = integer_power(z, k // 2)
    return product(product(half, half), z) if k % 2 else product(half, half)
