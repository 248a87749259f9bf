r"""
Functions that are other spellings of logarithms, or of a few basic special functions

Each formula holds for the principal values, wherever the function is real.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.all import QQ, Ei, I, cos, cos_integral, erf, exp, gamma, jacobi, log, pi, sin, sin_integral, sqrt

from ..._numbers.reading import constant, function_name
from .functions import in_basic_functions

INVERSE_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "arctan": lambda x: log((1 + I * x) / (1 - I * x)) / (2 * I),
    "arccot": lambda x: log((x + I) / (x - I)) / (2 * I),
    "arctanh": lambda x: log((1 + x) / (1 - x)) / 2,
    "arccoth": lambda x: log((x + 1) / (x - 1)) / 2,
    "arcsin": lambda x: -I * log(I * x + sqrt(1 - x**2)),
    "arccos": lambda x: pi / 2 + I * log(I * x + sqrt(1 - x**2)),
    "arcsinh": lambda x: log(x + sqrt(x**2 + 1)),
    "arccosh": lambda x: log(x + sqrt(x**2 - 1)),
    "arcsec": lambda x: INVERSE_FUNCTIONS["arccos"](1 / x),
    "arccsc": lambda x: INVERSE_FUNCTIONS["arcsin"](1 / x),
    "arccsch": lambda x: INVERSE_FUNCTIONS["arcsinh"](1 / x),
    "arcsech": lambda x: log((1 + sqrt(1 - x**2)) / x),
}
BRANCHING = {"log", "log_gamma", "cos_integral", "cosh_integral", "log_integral", "exp_integral_e1", *INVERSE_FUNCTIONS}

_HALF = QQ((1, 2))
# The orders up to which a recurrence is followed; a function of higher order is a function of its own, or is refused.
_MAX_ORDER = 16
_SPELLINGS: dict[str, Callable[..., Any]] = {
    "cosh_integral": lambda x: cos_integral(I * x) - log(I * x) + log(x),
    "Ei": lambda x: cos_integral(I * x) - log(I * x) - I * sin_integral(I * x) + (log(x) - log(1 / x)) / 2,
    "exp_integral_e1": lambda x: log(I * x) - cos_integral(I * x) - I * sin_integral(I * x) - log(x),
    "log_integral": lambda x: Ei(log(x)),
    "log_gamma": lambda x: log(gamma(x)),
    "beta": lambda x, y: gamma(x) * gamma(y) / gamma(x + y),
    "binomial": lambda n, k: gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1),
}


def _incomplete_gamma(a: Any, x: Any) -> Any:
    r"""
    Return `\Gamma(a, x)` for a whole or half number `a`, by `\Gamma(a + 1, x) = a\Gamma(a, x) + x^a e^{-x}`.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.spellings import _incomplete_gamma
        sage: _incomplete_gamma(2, x)
        x*e^(-x) + e^(-x)
    """
    if a == _HALF:
        return sqrt(pi) * (1 - erf(sqrt(x)))
    if a == 1:
        return exp(-x)
    if a == 0:
        return _SPELLINGS["exp_integral_e1"](x)
    if a > 1:
        return (a - 1) * _incomplete_gamma(a - 1, x) + x ** (a - 1) * exp(-x)
    return (_incomplete_gamma(a + 1, x) - x**a * exp(-x)) / a


def _half_bessel(n: Any, x: Any) -> Any:
    r"""
    Return Bessel's `J_n(x)` for a half number `n`, times `\sqrt{\pi x/2}`.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.spellings import _half_bessel
        sage: _half_bessel(3/2, x)
        sin(x)/x - cos(x)
    """
    step = 1 if n > 0 else -1
    previous, value = (cos(x), sin(x))[::step]
    for k in range(int(abs(n))):
        previous, value = value, step * (2 * k + 1) / x * value - previous
    return value


def in_tower_functions(call: Any) -> Any:
    r"""
    Return a call of a special function in terms of more basic ones and of branching functions; ``None`` if it is basic.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.spellings import in_tower_functions
        sage: in_tower_functions(jacobi_sc(x, 1/3))
        jacobi_sn(x, 1/3)/jacobi_cn(x, 1/3)
        sage: abs(in_tower_functions(Ei(x)).subs(x=-2).n() - Ei(-2.)) < 1e-12
        True
    """
    name, operands = function_name(call), call.operands()
    if name in _SPELLINGS:
        return _SPELLINGS[name](*operands)
    if name[:-2] == "jacobi_" and set(name[-2:]) <= set("scdn") and name[-1] != "n":
        above, below = (1 if letter == "n" else jacobi(letter + "n", *operands) for letter in name[-2:])
        return above / below
    n = constant(operands[0]).rational() if len(operands) == 2 and not operands[0].variables() else None
    if n is not None and (2 * n).is_integer() and abs(n) <= _MAX_ORDER:
        x = operands[1]
        if name == "gamma":
            return _incomplete_gamma(n, x)
        if name == "gamma_inc_lower" and n > 0:
            return gamma(n) - _incomplete_gamma(n, x)
        if name == "exp_integral_e":
            return x ** (n - 1) * _incomplete_gamma(1 - n, x)
        if name == "bessel_J" and not n.is_integer():
            return sqrt(2 / pi) * _half_bessel(n, x) / sqrt(x)
    return in_basic_functions(call) if operands else None
