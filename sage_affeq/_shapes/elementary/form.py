r"""
The form of a curve with nested or special functions
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, product
from typing import Any

from sage.all import SR, vector

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import moebius
from ..._algebra.subspaces import Row, add_multiple
from ..._geometry.forms import Form
from ..._geometry.hull import Hull, coefficient_matrix
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE
from ..._support.errors import UnsupportedCurveError, logger
from ..exponential.form import ExponentialForm
from ..rational.landmarks import Landmarks
from ..tower.element import Element, relations
from ..tower.polynomials import denominator, entry, leading, scaled, variables
from ..tower.substitution import Substitution
from . import completeness, families
from .candidates import candidates, pulled
from .germ import Germ
from .inversion import inverted
from .marks import Mark, marks
from .motions import Motion, combined, loops
from .orbits import coinciding
from .rooting import origin, poles
from .witness import Witness, leaves_curve

# A Möbius map, its substitution, the other curve's rows, and the motions that are still free.
Match = tuple[Matrix, Substitution, list[Row], list[Motion]]

# How many branches are tried of the logarithms and roots that stand inside other functions.
_MAX_BRANCHES = 64


class ElementaryForm(Form):
    r"""
    A transcendental curve, by its ``germ`` in its normal parameter, and the ``names`` of its special
    functions as typed.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal_form([x, exp(cos(x))], x).form.hull.dimension
        2
    """

    def __init__(self, germ: Germ, names: Sequence[str] = ()) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, gamma(x)], x).form.names
            ['gamma']
        """
        self.germ, self.names, self.parameter = germ, names if germ.steps("special") else (), SR.symbol()
        # Whether one value of the parameter stands for several points.
        self.degree = int(max(entry(key, 0) for row in germ.rows for key in row))
        self._matched: dict[ElementaryForm, list[Match]] = {}

    @cached_property
    def hull(self) -> Hull:
        r"""
        The affine hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^x, x - x^x], x).form.hull.pivots
            (0, 1, 2)
        """
        return Hull.of(coefficient_matrix(self.germ.rows))

    @cached_property
    def components(self) -> list[Any]:
        r"""
        The components as symbolic expressions in ``parameter``.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x^2, exp(exp(x^2))], x).form; [f.subs({p.parameter: x}) for f in p.components]
            [x, e^(e^x)]
        """
        return [x.expression(self.parameter) for x in self.germ.components]

    @cached_property
    def marks(self) -> list[Mark]:
        r"""
        The functions inside the curve that a change of parameter must match.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: len(normal_form([x, exp(cos(x))], x).form.marks)
            3
        """
        return marks(self.germ)

    @cached_property
    def landmarks(self) -> Landmarks:
        r"""
        The branch points, and the poles of the innermost marks.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, exp(x + 1/x)], x).form.landmarks.count
            2
        """
        innermost = [x.element for x in self.marks if x.is_innermost]
        germ, branching = self.germ, self.germ.branching
        if any(germ.tower.roots(germ.tower.steps[j].argument.above) for j in germ.steps("log")):
            # A logarithm of roots may cancel the branch points of the innermost ones, as it does in an arcsine.
            branching = own if (own := germ.branch_points([], germ.radicals)).count > 2 else branching
        return poles(innermost, branching) if innermost else branching

    @cached_property
    def loops(self) -> tuple[list[Motion], list[int], Any]:
        r"""
        The :func:`~.motions.loops` round the branch points.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: len(normal_form([x, log(cos(x))], x).form.loops[0])
            2
        """
        return loops(self.germ)

    @cached_property
    def origin(self) -> Element | None:
        r"""
        The user's parameter, where it is a logarithm; see :func:`~.rooting.origin`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, log(1 + exp(x))], x).form.origin
            log(z)
        """
        return origin(self.germ)

    @property
    def keeps_parameter(self) -> bool:
        r"""
        Whether the chart has an exponential whose logarithm is among the steps, so that it loses nothing.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, log(1 + exp(x))], x).form.keeps_parameter, normal_form([cos(x), log(2 + sin(x))],
            ....:     x).form.keeps_parameter
            (True, False)
        """
        if self.origin is None:
            return False
        needed = [[self.germ.tower.combination(weights)] for weights in self.germ.logarithms]
        monic = self.origin / self.origin.above[leading(self.origin.above)]
        return relations([[monic], *needed], modulo_constants=True).rank() == len(needed)

    @cached_property
    def transcendental(self) -> bool:
        r"""
        Whether the curve is known not to be algebraic.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, erf(x)], x).form.transcendental, normal_form([gamma(x), erf(x)],
            ....:     x).form.transcendental
            (True, False)
        """
        return completeness.is_transcendental(self.germ)

    @cached_property
    def _doubts(self) -> list[str]:
        r"""
        The names of what may hide a map onto a transcendental curve.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, erfc(cos(x))], x).form._doubts
            ['erfc']
        """
        return [*self.names, *completeness.doubts(self.germ)]

    @cached_property
    def _inverses(self) -> list[ElementaryForm]:
        r"""
        The same curve in the parameters that its roots give; see :mod:`.inversion`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: len(normal_form([x, sqrt(sin(x))], x).form._inverses)
            1
        """
        return [ElementaryForm(germ, self.names) for germ in inverted(self.germ)]

    @cached_property
    def _branches(self) -> list[dict[int, int]]:
        r"""
        The turns to try for the logarithms whose loops are no motions: all for a root, a few for a logarithm.

        No two differ by a motion.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, sin(sqrt(1 + x^3))*exp(x)], x).form._branches
            [{2: 0}, {2: 1}]
        """
        choices, germ = [], self.germ
        for j in self.loops[1]:
            order = denominator(entry(key, j + 1) for x in germ.data for key in x.above)
            choices.append(sorted(range(-order, order + 1), key=abs) if j in germ.used else range(order))
        found: list[Any] = []
        for turns in map(vector, islice(product(*choices), _MAX_BRANCHES * 16)) if choices else ():
            if len(found) < _MAX_BRANCHES and not any(turns - x in self.loops[2] for x in found):
                found.append(turns)
        return [dict(zip(self.loops[1], turns)) for turns in found] or [{}]

    def _matches(self, other: ElementaryForm) -> Iterator[Match]:
        r"""
        Yield each candidate under which the other curve lies in this one's tower.

        Those of the last search are kept, since its maps are tested against the same ones.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, exp(cos(x))], x).form; len(list(p._matches(p)))
            2
        """
        if other in self._matched:
            yield from self._matched[other]
            return
        found: list[Match] = []
        for phi, period in candidates(self, other):
            # The innermost steps serve for every branch. Those that a wrong branch needs would slow the next.
            shared = pulled(self, other, phi)
            for j in other.germ.innermost("exp", "log"):
                shared.variable(j)
            for turns in other._branches:
                substitution = Substitution(shared.source, shared.target.copy(), shared.variable(0), turns)
                rows = substitution.rows(other.germ.rows)
                if set(variables(rows)) <= set(self.germ.used):
                    found.append((phi, substitution, rows, [*([period] if period else []), *self.loops[0]]))
                    yield found[-1]
        self._matched[other] = found

    def _all_matches(self, other: ElementaryForm, own: bool = True) -> Iterator[tuple[list[Row], list[Motion]]]:
        r"""
        Yield the rows and motions of the :meth:`_matches` with another curve in each of its parameters.

        Unless ``own`` is set, that of ``other`` itself is left out.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p, q = normal_form([x, sqrt(sin(x))], x).form, normal_form([arcsin(x^2), x], x).form
            sage: any(p._matches(q)), any(p._all_matches(q))
            (False, True)
        """
        for form in [other] * own + other._inverses:
            # A further parameter is only a further chance, so it causes no refusal.
            with suppress(*[] if form is other else [UnsupportedCurveError]):
                yield from ((rows, motions) for _, _, rows, motions in self._matches(form))

    def _image(self, matrix: Matrix) -> list[Row]:
        r"""
        Return the rows of the image under a matrix.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, erf(x)], x).form._image(Matrix.identity(3)*I)[0]
            {(): ~(0+1i)}
        """
        images: list[Row] = [{} for _ in range(matrix.height)]
        for image, weights in zip(images, matrix.rows()):
            for c, row in zip(weights, self.germ.rows):
                add_multiple(image, c, row if c else {})
        return images

    def sheets(self, other: ElementaryForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve. Both algorithms take the same candidates.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, log(1 + x^2)], x).form; len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        logger.info("comparing curves with nested functions")
        found = self._sheets(other, goal)
        for form in () if found else self._inverses:
            with suppress(UnsupportedCurveError):
                found = found or form._sheets(other, goal)
        return found

    def _sheets(self, other: ElementaryForm, goal: Goal) -> list[Sheet]:
        r"""
        Return the :meth:`sheets` that are found in this form's own tower.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form; len(p._sheets(p, Goal("congruence", True)))
            2
        """
        found: list[Sheet] = []
        firsts: list[list[Row]] = []
        self._matched = {other: self._matched[other]} if other in self._matched else {}
        chosen = Matrix.identity(len(self.germ.rows)).part(self.hull.pivots)
        for rows, motions in self._all_matches(other):
            # A parametrization that retraces itself gives the same maps more than once.
            if any(_turns(motions, image, rows) is not None for image in firsts):
                continue
            some = families.sheets(motions, self.germ.rows, rows, [self.hull, other.hull], goal)
            firsts += [self._image(other.hull.basis * x.start * chosen) for x in some[:1]]
            found += some
        return found

    def witnesses(self, other: ElementaryForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the changes of parameter that go with a map onto another curve.

        If the map fits only in other parameters than the forms' own, it is its own witness.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form; list(p.witnesses(p, Matrix.identity(3)))
            [[[1, 0], [0, 1]]]
        """
        image, is_found = self._image(matrix), False
        for phi, substitution, rows, motions in self._matches(other):
            if (turns := _turns(motions, image, rows)) is not None:
                back = combined(motions, -turns) if motions else None
                shifted = phi * moebius(ONE, back.amounts[0]) if back else phi
                is_found = True
                yield Witness(shifted, self, other, substitution, back)
        for form in () if is_found else (self, *self._inverses):
            image = form._image(matrix)
            with suppress(UnsupportedCurveError):
                matches = form._all_matches(other, own=form is not self)
                if any(_turns(motions, image, rows) is not None for rows, motions in matches):
                    yield matrix
                    return

    def doubts(self, other: Form) -> list[str]:
        r"""
        Return what may hide a map, unless this curve is known to be transcendental and the other is algebraic.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, gamma(x)], x).form; p.doubts(p), p.doubts(normal_form([x, x^2], x).form)
            (['gamma'], [])
        """
        algebraic = not isinstance(other, (ElementaryForm, ExponentialForm))
        return [] if self._doubts and algebraic and self.transcendental else self._doubts

    def misses(self, other: Form, matrix: Matrix) -> bool:
        r"""
        Return whether balls show that the image of one point is not on the other curve.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form
            sage: p.misses(p, Matrix.of([[ONE, ZERO, ZERO], [ONE, ONE, ZERO], [ZERO, ZERO, ONE]]))
            True
        """
        return isinstance(other, ElementaryForm) and leaves_curve(self.germ, other.germ, matrix)

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return counts that every equivalence keeps, or ``None`` where the search is not complete.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, exp(cos(x))], x).form.key(Goal("affine", True))
            (2, 1, 0, 3, 1)
        """
        if self._doubts:
            return None
        levels = sorted(self.germ.tower.level(x.element.variables) > 0 for x in self.marks)
        return self.hull.dimension, self.landmarks.count, len(self.germ.logarithms), len(levels), sum(levels)


def _turns(motions: Sequence[Motion], ours: Sequence[Row], theirs: Sequence[Row]) -> Any:
    r"""
    Return the exponents of a product of motions that takes some rows to a multiple of others, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.form import _turns
        sage: _turns([], [{(): ONE}], [{(): -ONE}]), _turns([], [{(): ONE}], [{(1,): ONE}])
        ((), None)
    """
    if motions:
        found = coinciding(motions, ours, theirs)
        return None if found is None else found.start
    c = theirs[0][leading(theirs[0])] / ours[0][leading(ours[0])]
    return () if all(x.keys() == y.keys() and scaled(x, c) == y for x, y in zip(ours, theirs)) else None
