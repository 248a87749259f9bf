r"""
Every use of a private name of Sage's, or of SymPy's
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import SR, Graphics, factorial


def show_options(options: dict[str, Any]) -> dict[str, Any]:
    r"""
    Remove the options of ``show`` from a dictionary, and return them.

    EXAMPLES::

        sage: from sage_affeq._support.compat import show_options
        sage: show_options({"color": "red", "axes": False})
        {'axes': False}
    """
    return dict(Graphics._extract_kwds_for_show(options))


def keep_options(picture: Any, parts: Sequence[Any], options: dict[str, Any]) -> None:
    r"""
    Make a picture remember options for ``show``, and in the plane the colours of the legends of its ``parts``.

    EXAMPLES::

        sage: from sage_affeq._support.compat import keep_options
        sage: picture = Graphics(); keep_options(picture, [], {"axes": False}); picture._extra_kwds
        {'axes': False}
    """
    picture._extra_kwds = options
    if isinstance(picture, Graphics):
        picture._legend_colors = [color for part in parts for color in part._legend_colors]


def symbolic_tuple(items: Any) -> Any:
    r"""
    Return some items as one symbolic expression, as the arguments of ``hypergeometric`` are kept.

    EXAMPLES::

        sage: from sage_affeq._support.compat import symbolic_tuple
        sage: symbolic_tuple([1, x])
        (1, x)
    """
    return SR._force_pyobject(tuple(items))


def loaded(x: Any) -> Any:
    r"""
    Return what a lazy import stands for, and anything else as it is.

    EXAMPLES::

        sage: from sage_affeq._support.compat import loaded
        sage: loaded(3)
        3
    """
    return x._get_object() if type(x).__name__ == "LazyImport" else x


def from_sympy(x: Any) -> Any:
    r"""
    Return one of SymPy's expressions as a symbolic expression.

    EXAMPLES::

        sage: import sympy
        sage: from sage_affeq._support.compat import from_sympy
        sage: from_sympy(sympy.pi)
        pi
    """
    return SR(x._sage_())


def sympy_precision(number: Any) -> int:
    r"""
    Return the bits of one of SymPy's floats.

    EXAMPLES::

        sage: import sympy
        sage: from sage_affeq._support.compat import sympy_precision
        sage: sympy_precision(sympy.Float(0.5r))
        53
    """
    return int(number._prec)


def stieltjes_ball(n: int, balls: Any) -> Any:
    r"""
    Return Stieltjes' constant `\gamma_n` in a field of complex balls, from Arb's series of `\zeta` at its pole.

    EXAMPLES::

        sage: from sage_affeq._support.compat import stieltjes_ball
        sage: stieltjes_ball(1, CBF).real().mid().n(20)
        -0.072816
    """
    return balls["s"]([1, 1])._zeta_series(n + 1, deflate=True)[n] * factorial(n) * (-1) ** n
