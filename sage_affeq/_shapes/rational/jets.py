r"""
Möbius maps from their second-order jets at one point
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..._algebra.matrices import Matrix, matrix_space
from ..._geometry.lift import normalized
from ..._numbers.extensions import compositum, moved
from ..._numbers.field import Field
from ..._numbers.splitting import conjugate_roots


@dataclass
class Jets:
    r"""
    The maps `\varphi(z_0 + x) = \omega + sx/(1 - \kappa x)`, one for each root `\omega` of ``equation``.

    Here `z_0` is ``point``, and `s` and `\kappa` are the values at `\omega` of the
    polynomials ``slope`` and ``bend``, each divided by that of ``scale``.

    EXAMPLES:

    The map `3 + 2z`::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.jets import Jets
        sage: z = polygen(QQ, "z")
        sage: Jets(0, z - 3, 2*z^0, 0*z, z^0).maps(RATIONALS, z - 3)
        [[[[1, 3/2], [0, 1/2]]]]
    """

    point: int
    equation: Any
    slope: Any
    bend: Any
    scale: Any

    def entries(self, omega: Any, at: Callable[[Any], Any]) -> list[Any]:
        r"""
        Return the entries of the matrix for one root; ``at`` evaluates a polynomial there.

        EXAMPLES:

        The map `3 + 2z/(1 - z)`::

            sage: from sage_affeq._shapes.rational.jets import Jets
            sage: z = polygen(QQ, "z")
            sage: Jets(0, z - 3, 2*z^0, z^0, z^0).entries(3, lambda f: f(3))
            [-1, 3, -1, 1]
        """
        bend, scale = at(self.bend), at(self.scale)
        a = at(self.slope) - omega * bend
        return [a, omega * scale - a * self.point, -bend, scale + bend * self.point]

    def maps(self, field: Field, factor: Any) -> list[list[Matrix]]:
        r"""
        Return the maps for the roots of a factor of the equation over ``field``, in groups of conjugates.

        The members of a group differ only in their fields' embeddings.

        EXAMPLES:

        The maps `\omega z` with `\omega^3 = 2`::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.jets import Jets
            sage: z = polygen(QQ, "z")
            sage: groups = Jets(1, z^3 - 2, z, 0*z, z^0).maps(RATIONALS, z^3 - 2)
            sage: sorted((phi[0, 0] / phi[1, 1] for group in groups for phi in group), key=str)
            [~(-0.629961+1.09112i), ~(-0.629961-1.09112i), ~(1.25992+0i)]
        """
        groups = []
        for first, *others in conjugate_roots(field, factor):
            larger = first.field if others else compositum(field, first.field)
            omega = first.into(larger)

            def at(f: Any, larger: Field = larger, omega: Any = omega) -> Any:
                return moved([f % factor], field, larger)[0](omega)

            phi = normalized(Matrix(larger, matrix_space(larger.ring, 2)(self.entries(omega, at))))
            groups.append([phi, *(Matrix(x.field, phi.raw) for x in others)])
        return groups
