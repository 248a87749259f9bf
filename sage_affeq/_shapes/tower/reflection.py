r"""
The exact test of whether an element of a tower is real along the real axis

By Schwarz's reflection principle, `f` is real near a real base point exactly when `f(z) = \overline{f(\bar z)}`. The
right side is `f` with its constants, and the values of its logarithms at the base point, conjugated.
"""

from __future__ import annotations

from sage.all import ZZ

from .element import Element
from .field import Tower
from .substitution import Substitution


def is_real(tower: Tower, x: Element) -> bool:
    r"""
    Return ``True`` only if an element is real at all real parameters near the base point, which must be real.

    An unknown identity among special functions may hide that it is.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: from sage_affeq._shapes.tower.reflection import is_real
        sage: found = read([arcsin(cos(x)/2), erf(sin(x)), cos(x) + I/2^3000], x)
        sage: [is_real(found[0].tower, f) for f in found]
        [True, True, False]
    """
    mirror, target = tower.copy(), tower.copy()

    def reflected(y: Element) -> Element:
        below, above = ({key: c.conjugate() for key, c in row.items()} for row in y.rows)
        return Element(mirror, above, below)

    for j in tower.support(x.rows)[1:]:
        step = tower.steps[j]
        for order in step.call.orders if step.call else ():
            # With these orders, all the known special functions are real on the real axis.
            if not (order.rational() in ZZ or (order.is_real() and order.sign() > 0)):
                return False
        mirror.replace(j, reflected(step.argument), lambda p, value=step.value: value(p).conjugate())  # type: ignore[misc]
    return Substitution(mirror, target, target.parameter)(reflected(x)) == x
