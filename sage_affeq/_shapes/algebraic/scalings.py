r"""
The scalings `(ax, by)` whose factors satisfy a binomial system

A character has the exponents of a free scale, `\bar a`, `\bar b`, `a` and `b`. A monomial change of the unknowns to `u`
and `v` makes the system triangular, and :func:`~sage_affeq._algebra.cosets.dilations` solves it for each in turn.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import Any

from sage.all import xgcd

from ..._algebra.binomials import Binomial, Character, mirrored, triangular
from ..._algebra.cosets import Coset, Dilation, dilations
from ..._algebra.parameters import Term
from ..._numbers.constant import Constant

# The exponents of conj(u), u, conj(v) and v in a, and those in b.
Substitution = tuple[tuple[int, int, int, int], tuple[int, int, int, int]]
_SEPARATE: Substitution = ((0, 1, 0, 0), (0, 0, 0, 1))
_CONJUGATE: Substitution = ((0, 1, 0, 0), (1, 0, 0, 1))


def _substituted(character: Character, substitution: Substitution) -> Character:
    r"""
    Return a character by the exponents of the scale, `\bar u`, `u`, `\bar v` and `v`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.scalings import _CONJUGATE, _substituted
        sage: _substituted((0, 1, 0, 0, -1), _CONJUGATE)
        (0, 0, 0, 0, -1)
    """
    images = [*((x[1], x[0], x[3], x[2]) for x in substitution), *substitution]
    return (0, *(sum(k * image[j] for k, image in zip(character[1:], images)) for j in range(4)))


class Scaling(Coset):
    r"""
    The scalings that a ``substitution`` makes of the dilations ``u`` and ``v``, with the shifts of ``u``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.scalings import scalings
        sage: from sage_affeq._numbers.constant import ONE
        sage: hyperbolic, = scalings([((0, 0, 0, 1, 1), ONE)], (), False)
        sage: [x.name for x in hyperbolic.parameters]
        ['a']
    """

    def __init__(self, u: Dilation, v: Dilation, substitution: Substitution) -> None:
        r"""
        Join the parameters of the two dilations.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.scalings import scalings
            sage: len(scalings([], (), False)[0].parameters)
            2
        """
        super().__init__([*u.parameters, *v.parameters], [*u.steps, *v.steps])
        self.u, self.v, self.substitution = u, v, substitution

    def value(self, character: Character) -> Term:
        r"""
        Return a character as a function of the parameters.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.scalings import scalings
            sage: from sage_affeq._numbers.constant import ONE
            sage: scalings([((0, 0, 0, 1, 1), ONE)], (), False)[0].value((0, 0, 0, 0, 1)).powers
            (-1,)
        """
        k = _substituted(character, self.substitution)
        first, second = self.u.value(k[:3]), self.v.value((0, *k[3:]))
        return Term(first.coefficient * second.coefficient, first.powers + second.powers, first.rates + second.rates)

    def ball(self, character: Character, precision: int) -> Any:
        r"""
        Return a ball around a holomorphic character of a single scaling, without building its number field.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.scalings import scalings
            sage: from sage_affeq._numbers.constant import ONE
            sage: found = scalings([((0, 0, 0, 2, 0), ONE*4), ((0, 0, 0, 0, 1), ONE)], (), False)
            sage: sorted(x.ball((0, 0, 0, 1, 0), 53).real().mid() for x in found)
            [-2.00000000000000, 2.00000000000000]
        """
        k = _substituted(character, self.substitution)
        return self.u.ball(k[:3], precision) * self.v.ball((0, *k[3:]), precision)


def _substitution(system: Sequence[Binomial]) -> Substitution:
    r"""
    Return unknowns `u` and `v` such that the equations in `u` depend only on which of finitely many cosets holds `v`.

    If some equation is free of conjugates, a power of `v` is its left side. If none is, the solutions are dense among
    all scalings. Then the axes are two real lines, and `a` and `b` are separate, or they are conjugate lines, and `b`
    is a fixed multiple of `\bar a`.

    INPUT:

    - ``system`` -- a triangular system; if every equation holds a conjugate, it implies their conjugates

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.scalings import _substitution
        sage: from sage_affeq._numbers.constant import ONE
        sage: _substitution([((0, 0, 0, 6, -4), ONE)])
        ((0, 2, 0, 1), (0, 3, 0, 1))
    """
    plain = [k[3:] for k, _ in system if not any(k[1:3])]
    if not plain:
        return _CONJUGATE if any(k[1] + k[3] for k, _ in system) else _SEPARATE
    i, j = min(plain, key=lambda k: gcd(*k))
    common, r, s = map(int, xgcd(i, j))
    p, q = max((j // common, -i // common), (-j // common, i // common))
    return (0, p, 0, r), (0, q, 0, s)


def scalings(equations: Sequence[Binomial], directions: Sequence[Constant], real: bool) -> list[Scaling]:
    r"""
    Return the scalings that solve some equations, with the shifts along ``directions``.

    With ``real``, the parameters are real, and the equations include those for a map to be real.

    EXAMPLES:

    The equations `a^4 = b^2 = 1` have eight solutions, and four with `\bar a = a`::

        sage: from sage_affeq._shapes.algebraic.scalings import scalings
        sage: from sage_affeq._numbers.constant import ONE
        sage: equations = [((0, 0, 0, 4, 0), ONE), ((0, 0, 0, 0, 2), ONE)]
        sage: len(scalings(equations, (), False)), len(scalings([*equations, ((0, 1, 0, -1, 0), ONE)], (), True))
        (8, 4)
    """
    system = triangular(equations)
    if system and any(system[-1][0][1:3]):
        system = triangular([*system, *((mirrored(k), c.conjugate()) for k, c in system)])
    if system is None:
        return []
    substitution = _substitution(system)
    system = triangular((_substituted(k, substitution), c) for k, c in system)
    if system is None:
        return []
    found = []
    for v in dilations([((0, *k[3:]), c) for k, c in system if not any(k[:3])], (), real):
        rest = [(k[:3], c / v.value((0, *k[3:])).coefficient if any(k[3:]) else c) for k, c in system if any(k[:3])]
        found += [Scaling(u, v, substitution) for u in dilations(rest, directions, real)]
    return found
