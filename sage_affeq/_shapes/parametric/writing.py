r"""
Polynomials in the parameter and in exponentials as symbolic expressions
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import SR, cos, cosh, exp, sin, sinh

from ..._algebra.lattices import orientation
from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.constant import ONE, ZERO, Constant, I
from ..._numbers.showing import expression
from ..exponential.exponents import Exponent, centred_exponents
from ..expressions.parsing import polynomial_expression


def _split(part: Sequence[Constant], t: Any, functions: Sequence[Any], unit: Constant) -> list[tuple[Any, Constant]]:
    r"""
    Return `e^{ux}` as ``functions[0]`` `(x) + u` ``functions[1]`` `(x)`, for the polynomial `x` = ``part``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.writing import _split
        sage: from sage_affeq._numbers.constant import ONE
        sage: _split([ONE * -2], x, (cosh, sinh), ONE)
        [(cosh(2*x), 1), (sinh(2*x), -1)]
    """
    if not any(part):
        return [(SR(1), ONE)]
    sign = orientation(next(c for c in reversed(part) if c))
    x = polynomial_expression([ZERO, *(c * sign for c in part)], t)
    return [(functions[0](x), ONE), (functions[1](x), unit * sign)]


def quotient_expression(basis: Sequence[Exponent], above: Row, below: Row, t: Any) -> Any:
    r"""
    Return a quotient of two rows of an exponential form, with trigonometric and hyperbolic functions where they fit.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.writing import quotient_expression
        sage: from sage_affeq._numbers.constant import ONE
        sage: quotient_expression([(ONE,)], {(0, 2): ONE, (0, 0): ONE}, {(1, 1): ONE * 2}, x)
        cosh(x)/x
    """
    exponents = centred_exponents(basis, [below, above])
    growths = [[c.real() for c in exponent] for exponent in exponents.values()]
    hyperbolic = all([-c for c in growth] in growths for growth in growths)
    shown: dict[str, Any] = {}
    parts: list[Row] = [{}, {}]
    for part, row in zip(parts, (above, below)):
        for key, c in row.items():
            growth, angle = [x.real() for x in exponents[key[1:]]], [x.imag() for x in exponents[key[1:]]]
            plain = [(exp(polynomial_expression([ZERO, *growth], t)), ONE)]
            for size, x in _split(growth, t, (cosh, sinh), ONE) if hyperbolic else plain:
                for wave, y in _split(angle, t, (cos, sin), I):
                    function = t ** key[0] * size * wave
                    shown[str(function)] = function
                    add_multiple(part, c, {str(function): x * y})
    scale = parts[1][max(parts[1])]
    top, bottom = (sum((expression(c / scale) * shown[name] for name, c in part.items()), SR(0)) for part in parts)
    return top / bottom
