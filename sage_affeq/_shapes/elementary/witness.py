r"""
The evidence for and against one map between nested curves
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import QQ, ComplexBallField, log, vector

from ..._algebra.matrices import Matrix
from ..._geometry.hull import coefficient_matrix
from ..._numbers.constant import ZERO
from ..._numbers.showing import expression
from ..tower.element import Element
from ..tower.field import Tower
from ..tower.polynomials import scaled
from ..tower.substitution import Substitution
from .germ import Germ
from .motions import Motion

if TYPE_CHECKING:
    from .form import ElementaryForm


def written_parameter(germ: Germ, t: Any) -> Any:
    r"""
    Return a germ's parameter as a symbolic function of the user's.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.witness import written_parameter
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: written_parameter(normal_form([x, log(1 + exp(x))], x).form.germ, x)
        e^x
    """
    for move in germ.moves:
        t = (
            move.data.expression(t)
            if move.kind == "element"
            else log(t)
            if move.kind == "log"
            else t ** (1 / QQ(move.data))
        )
    return t


class Witness(Matrix):
    r"""
    The Möbius map ``phi`` between the parameters of the forms ``p`` and ``q``, together with the branches
    that go with it.

    The second tower goes to the first by ``substitution``, and then by ``motion`` unless that is ``None``.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, log(cos(x))], x).form; next(p.witnesses(p, Matrix.identity(3))).origin(x)
        x
    """

    __slots__ = ("motion", "p", "q", "substitution")

    def __init__(
        self, phi: Matrix, p: ElementaryForm, q: ElementaryForm, substitution: Substitution, motion: Motion | None
    ) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.elementary.witness import Witness
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form; Witness(Matrix.identity(2), p, p, None, None)
            [[1, 0], [0, 1]]
        """
        super().__init__(phi.field, phi.raw)
        self.p, self.q, self.substitution, self.motion = p, q, substitution, motion

    def origin(self, t: Any) -> Any:
        r"""
        Return the second curve's parameter, as it was typed, in the first's; ``None`` if the Möbius map tells it.

        It does not where the typed parameter is a logarithm of the form's, on whose branch the point depends.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p, q = normal_form([x, log(1 + exp(x))], x).form, normal_form([2*x, log(1 + exp(2*x))], x).form
            sage: next(p.witnesses(q, Matrix.identity(3))).origin(x)
            1/2*x
        """
        if self.q.origin is None or not set(self.q.origin.variables) <= set(self.q.germ.used):
            return None
        x = self.substitution(self.q.origin)
        if self.motion:
            amounts = dict.fromkeys(x.variables, ZERO) | self.motion.amounts
            x = Motion(x.tower, amounts)(x)
        own, slope = self.p.origin, ZERO
        if own is not None and set(own.variables) <= set(self.p.germ.used) and own.is_polynomial and x.is_polynomial:
            key = max(own.above, key=len)
            slope = x.above.get(key, ZERO) / own.above[key]
            x -= Element(x.tower, own.above) * slope
        return expression(slope) * t + x.expression(written_parameter(self.p.germ, t))


def _point(germ: Germ, z: Any) -> list[Any] | None:
    r"""
    Return balls around the point of a germ without branches at a ball, or ``None`` if a function has no
    ball arithmetic.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.witness import _point
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: _point(normal_form([x, gamma(x)], x).form.germ, ComplexBallField(20)(4))
        [4.00000, 6.00000]
    """
    tower = Tower(lambda _: z)
    tower.steps += germ.tower.steps[1:]
    for j in germ.used[1:]:
        step = tower.steps[j]
        value = Element(tower, step.argument.above, step.argument.below).ball(z.parent().precision())
        if step.call:
            if step.call.ball is None:
                return None
            value = step.call.ball(value)
        tower.replace(j, step.argument, lambda _, value=value: value)  # type: ignore[misc]
    return [Element(tower, x.above, x.below).ball(z.parent().precision()) for x in germ.components]


def leaves_curve(p: Germ, q: Germ, matrix: Matrix) -> bool:
    r"""
    Return whether balls show that a map takes a point of one curve off another.

    That is tried where the second has no branches, and its parameter is a quotient of affine functions of its point.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.elementary.witness import leaves_curve
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, erf(x)], x).form.germ; leaves_curve(p, p, Matrix.identity(3))
        False
    """
    if q.steps("log", "root"):
        return False
    # A relation a(point) = z b(point) between two affine functions gives z.
    rows = [*q.rows, *(scaled(row, key=(1,)) for row in q.rows)]
    kernel, size = coefficient_matrix(rows).kernel(), len(q.rows)
    if not p.steps("log", "root"):
        ours = _point(p, p.tower.point(256))
    else:
        ours = None if p.steps("special") else [x.ball(256) for x in p.components]
    if ours is None or not kernel.width:
        return False
    image = matrix.balls(256) * vector(ComplexBallField(256), [1, *ours])
    for weights in kernel.balls(256).columns():
        theirs = _point(q, -(weights[:size] * image) / (weights[size:] * image))
        if theirs and not all(x.overlaps(y / image[0]) for x, y in zip(theirs, image[1:])):
            return True
    return False
