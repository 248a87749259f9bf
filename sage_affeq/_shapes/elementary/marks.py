r"""
The functions inside a curve that a change of parameter must match

The exponents in a curve's `P_i`, less the mean of those in `P_0`, form a finite set that no affine map changes. So do
the exponents inside those, and so on. An equivalence takes each to one of the other curve's, plus a constant. The
arguments of special functions and of logarithms are marks too, though no theorem says that they must match.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import QQ

from ..._algebra.subspaces import Row
from ..._numbers.constant import ONE, Constant, root_of_unity
from ..tower.element import Element, common_rows, relations
from ..tower.field import Tower
from ..tower.polynomials import entry
from .germ import Germ


@dataclass
class Mark:
    r"""
    An ``element`` inside a curve: an exponent, a product of atoms, or the argument of the special function ``call``.

    The ``name`` is ``"exp"``, ``"log"`` or that of the function's kind; only marks of one name match.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.marks import marks
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [(mark.name, mark.element) for mark in marks(Germ.of(read([x, erf(exp(x))], x)))]
        [('exp', z), ('erf', e^z)]
    """

    name: str
    element: Element
    call: Any = None

    @property
    def is_innermost(self) -> bool:
        r"""
        Whether the element is a rational function of the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.marks import Mark
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Mark("exp", Tower.at(1).parameter).is_innermost
            True
        """
        return self.element.variables == [0]

    @property
    def factors(self) -> list[Constant]:
        r"""
        The roots of unity by which a matching element may differ.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.marks import Mark
            sage: from sage_affeq._shapes.expressions.functions import special_call
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Mark("erf", Tower.at(1).parameter, special_call(erf(x))).factors
            [1, -1]
        """
        order = self.call.kind.order if self.call else 1
        return [root_of_unity(QQ((j, order))) for j in range(order)]

    def signature(self, x: Element, width: int) -> list[Row]:
        r"""
        Return polynomials in the first ``width`` variables that, up to a common factor, a match shares with this mark.

        They give the gradient where a constant may be added, and the element up to a unit for a logarithm.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.marks import Mark
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: z = Tower.at(1).parameter; Mark("exp", z).signature(z^2 + 1, 1)
            [{(): 1}, {(1,): 2}]
        """
        if self.name == "log":
            return x.tower.normalized([x.above])
        return x.rows if self.call and not self.call.kind.shift else common_rows(x.gradient(width))


def centred_exponents(tower: Tower, rows: Sequence[Row]) -> list[Element]:
    r"""
    Return the nonzero exponents in some polynomials, after the mean of those in the first is taken from each.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.marks import centred_exponents
        sage: from sage_affeq._shapes.tower.reading import read
        sage: f, = read([tanh(x)], x); centred_exponents(f.tower, f.rows)
        [-z, z]
    """
    positions = tower.positions("exp")
    first, *others = ({tuple(entry(key, j) for j in positions) for key in row} for row in rows)
    mean = [QQ(sum(column)) / len(first) for column in zip(*first)]
    vectors = ({j: k - m for j, k, m in zip(positions, key, mean) if k != m} for key in sorted(first.union(*others)))
    return [tower.combination(weights) for weights in vectors if weights]


def _projections(germ: Germ, exponents: Sequence[Element]) -> list[Element]:
    r"""
    Return further marks for the levels whose exponents occur in the given ones only together with higher ones.

    The given ones span all exponents. So they define an inner product that equivalences keep, whose matrix is the
    inverse of `\sum m m^T`, and their orthogonal projections to a level and those below it are marks that span these.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.marks import _projections
        sage: from sage_affeq._shapes.tower.reading import read
        sage: germ = Germ.of(read([exp(x), exp(exp(x))], x)); f, g = (germ.tower.combination({j: 1}) for j in (1, 2))
        sage: _projections(germ, [g + f, g - f]), _projections(germ, [f, g])
        ([-z, z], [])
    """
    tower, positions = germ.tower, germ.steps("exp")
    found: list[Element] = []
    levels = [tower.level([j]) for j in positions]
    if len(set(levels)) < 2:
        return []
    table = relations([[x] for x in (*(tower.steps[j].argument for j in positions), *exponents)])
    vectors = table.transpose().echelon_form(algorithm="flint")[: len(positions), len(positions) :]
    moments = vectors * vectors.transpose()
    for level in sorted(set(levels))[:-1]:
        low, high = ([k for k, x in enumerate(levels) if (x > level) == side] for side in (False, True))
        inside = [k for k, column in enumerate(vectors[high, :].columns()) if not column]
        if vectors[:, inside].rank() < len(low) and moments[high, high].det():
            projected = vectors[low, :] - moments[low, high] * moments[high, high].inverse() * vectors[high, :]
            columns = sorted({tuple(column) for column in projected.columns() if column})
            new = (tower.combination({positions[k]: q for k, q in zip(low, column)}) for column in columns)
            found += [x for x in new if x not in (*exponents, *found)]
    return found


def marks(germ: Germ) -> list[Mark]:
    r"""
    Return the marks of a germ, the innermost and shortest first.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.marks import marks
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [mark.element for mark in marks(Germ.of(read([x, exp(-exp(-x))], x)))]
        [-z, -e^(-z)]
    """
    tower = germ.tower
    found = [
        Mark(step.call.kind.name, step.argument, step.call) for step in (tower.steps[j] for j in germ.steps("special"))
    ]
    products: dict[int, Element] = {}
    for j in sorted({*germ.steps("log"), *(j - 1 for j in germ.steps("root"))}):
        level = tower.level([j])
        products[level] = products.get(level, tower.constant(ONE)) * tower.steps[j].argument
    families = [germ.rows, *(x.element.rows for x in found), *([x.above] for x in products.values())]
    found += [Mark("log", x) for level, x in products.items() if level > 1]
    while families:
        if exponents := centred_exponents(tower, families.pop()):
            families.append(common_rows(exponents))
        for x in exponents:
            if not any(mark.name == "exp" and mark.element == x for mark in found):
                found.append(Mark("exp", x))
    found += [Mark("exp", x) for x in _projections(germ, [mark.element for mark in found if mark.name == "exp"])]
    return sorted(found, key=lambda x: (tower.level(x.element.variables), sum(map(len, x.element.rows))))
