r"""
The two kinds of plain data from which a set of real points is put together
"""

from __future__ import annotations

from typing import Any, NamedTuple


class ControlPolygon(NamedTuple):
    r"""
    The Bézier arc over `[0, 1]` with some control ``points``, each a tuple, and with ``weights`` if it is rational.

    EXAMPLES::

        sage: from sage_affeq._input.parts import ControlPolygon
        sage: ControlPolygon(((0, 0), (1, 2))).weights is None
        True
    """

    points: tuple[tuple[Any, ...], ...]
    weights: tuple[Any, ...] | None = None


class Formula(NamedTuple):
    r"""
    The real points of some ``components``, for the ``parameter`` between ``start`` and ``end``, which may be infinite.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: Formula((x, x^2), x, 0, oo).end
        +Infinity
    """

    components: tuple[Any, ...]
    parameter: Any
    start: Any
    end: Any


Part = ControlPolygon | Formula
