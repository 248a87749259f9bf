r"""
One component of any type as a symbolic expression
"""

from __future__ import annotations

from typing import Any

from sage.misc.misc_c import balanced_sum, prod
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from .._support.compat import from_sympy, sympy_precision
from .constants import describe, symbolic_constant
from .floats import read_real
from .rings import RING_ELEMENTS, as_quotient
from .strings import parse
from .symbols import StandIns, is_sympy, valid_name


def to_symbolic(x: Any, symbols: StandIns, parameter: str | None = None) -> Any:
    r"""
    Return ``x`` as an element of ``SR`` in the stand-ins of ``symbols``. It still has to be cleaned.

    EXAMPLES::

        sage: from sage_affeq._input.expressions import StandIns, to_symbolic
        sage: R.<a> = QQ[]; S.<t> = R[]
        sage: to_symbolic(1/(a*t^2 + 1), StandIns()), to_symbolic("sin(u)", StandIns())
        (1/(a*t^2 + 1), sin(u))
    """
    if isinstance(x, Expression):
        x = SR(x)
        renamed = {v: symbols(str(v)) for v in x.variables() if str(symbols(str(v))) != str(v)}
        return x.subs(renamed) if renamed else x
    if isinstance(x, RING_ELEMENTS):
        return _from_ring(x, symbols)
    if isinstance(x, str):
        return parse(x, symbols, parameter)
    if is_sympy(x, "Basic"):
        return _from_sympy(x, symbols)
    return symbolic_constant(x)


def _from_ring(x: Any, symbols: StandIns) -> Any:
    r"""
    Convert a polynomial or rational function, term by term.

    EXAMPLES::

        sage: from sage_affeq._input.expressions import StandIns, _from_ring
        sage: _from_ring(SR["pi"]([pi, 1]), StandIns()).diff()
        1
    """
    quotient = as_quotient(x)
    variables = [symbols(name) for name in quotient.names]
    numerator, denominator = (
        balanced_sum(
            [to_symbolic(c, symbols) * prod(v**k for v, k in zip(variables, e) if k) for e, c in part.items()],
            SR.zero(),
        )
        for part in (quotient.numerator, quotient.denominator)
    )
    return numerator / denominator


def _from_sympy(x: Any, symbols: StandIns) -> Any:
    r"""
    Convert a SymPy expression.

    EXAMPLES::

        sage: from sage_affeq._input.expressions import StandIns, _from_sympy
        sage: import sympy
        sage: _from_sympy(sympy.cos(sympy.Symbol(r"\phi", real=True)), StandIns())
        cos(phi)
    """
    import sympy

    if isinstance(x, sympy.Poly):
        x = x.as_expr()
    if not isinstance(x, sympy.Expr):
        raise TypeError(f"cannot read {describe(x)}; give a number or an expression")
    names = {s: str(symbols(valid_name(s.name))) for s in x.free_symbols}
    replaced = {s: sympy.Symbol(name) for s, name in names.items() if name != s.name}
    rounded: dict[Any, Any] = {}
    for number in x.atoms(sympy.Float):  # Sage's own conversion would round them to 15 digits
        binary = sympy.Rational(number)
        exact = read_real(RealField(sympy_precision(number))(QQ((int(binary.p), int(binary.q)))))
        if exact.parent() is QQ:
            replaced[number] = sympy.Rational(int(exact.numerator()), int(exact.denominator()))
        else:
            rounded[SR.symbol(name := f"_float_{len(rounded)}")] = exact
            replaced[number] = sympy.Symbol(name)
    try:
        converted = from_sympy(x.xreplace(replaced))
    except (AttributeError, NotImplementedError, TypeError):
        raise TypeError(f"Sage cannot convert {describe(x)} from SymPy; write it with Sage's functions") from None
    return converted.subs(rounded) if rounded else converted
