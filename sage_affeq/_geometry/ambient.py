r"""
Extending hull maps to the whole space

A hull map fixes a map on the *span* of the hull: the hull itself, or for real maps the hull joined to its
conjugate. In frames that start with the spans, a map has the blocks `(K, X; 0, Y)`, where `K` comes from the
hull map. For affine and projective maps `X` and an invertible `Y` are free; for similarities see :mod:`.normals`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import mul
from typing import Any

from .._algebra.matrices import Matrix
from .._algebra.parameters import Domain, Parameter
from .._numbers.balls import is_narrow, precisions
from .._numbers.constant import ONE, ZERO, Constant, rational
from .._numbers.elementary import pi
from .hull import Hull
from .lift import gram, normalized, stretch, with_conjugate
from .motions import Motion, motion
from .normals import NormalMaps
from .scalars import Exact
from .sheets import Goal, Series, Sheet


class Ambient:
    r"""
    The space around two hulls of one dimension, between which there are wanted maps.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._geometry.ambient import Ambient
        sage: from sage_affeq._geometry.sheets import Goal
        sage: plane = normal_form([x, x^2, 0*x], x).form.hull
        sage: ambient = Ambient(plane, plane, Goal("affine", True))
        sage: ambient.codimension, [c.domain.value for c in ambient.parameters]
        (1, ['reals', 'reals', 'nonzero reals'])
    """

    def __init__(self, source: Hull, target: Hull, goal: Goal) -> None:
        r"""
        Find the spans, and the parameters of `X` and `Y`; where these are free, their entries row after row.

        TESTS::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.ambient import Ambient
            sage: from sage_affeq._geometry.sheets import Goal
            sage: line = normal_form([x, I*x, 0*x], x).form.hull
            sage: [Ambient(line, line, Goal("affine", real)).codimension for real in (True, False)]
            [1, 2]
        """
        self.hulls, self.goal = (source, target), goal
        self.doubled = goal.real and not source.is_real
        self.spans = [Hull.of(with_conjugate(x.basis).transpose()) if self.doubled else x for x in self.hulls]
        self.size = source.basis.height
        k = self.codimension = self.size - len(self.spans[0].pivots)
        self.normals = NormalMaps(self.spans[0], self.spans[1], goal) if goal.metric and k else None
        self.parameters = self.normals.parameters if self.normals else []
        if k and not goal.metric:
            self.parameters += [Parameter("c", Domain.continuum(goal.real))] * k * (self.size - k - 1 + goal.projective)
            entries = Domain.continuum(goal.real, k == 1)
            self.parameters += [Parameter("c", entries, int(i == j)) for i in range(k) for j in range(k)]

    @cached_property
    def frames(self) -> tuple[Matrix, Matrix]:
        r"""
        The inverse of the first frame, and the second frame.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, 2*x], [x, 3*x])._ordered[0].ambient.frames
            ([[1, 0, 0], [0, 1, 0], [0, -2, 1]], [[1, 0, 0], [0, 1, 0], [0, 3, 1]])
        """
        if self.normals:
            return self.normals.source.frame.inverse(), self.normals.target.frame
        whole = Matrix.identity(self.size)
        first, second = (
            span.basis.augment(whole.part(columns=[j for j in range(self.size) if j not in span.pivots]))
            for span in self.spans
        )
        return first.inverse(), second

    def on_spans(self, series: Series, end: int) -> Series:
        r"""
        Return a series whose real part acts on the spans, for hull maps from the first hull to the one at ``end``.

        EXAMPLES:

        On the line `y = ix`, multiplication by `i` is a quarter turn of the real plane::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.ambient import Ambient
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._geometry.sheets import Goal, Series
            sage: line = normal_form([x, I*x], x).form.hull
            sage: series = Series([], [Term(moebius(ONE, d=constant(I)))])
            sage: Exact().series(Ambient(line, line, Goal("affine", True)).on_spans(series, 1), [], True)
            [[1, 0, 0], [0, 0, 1], [0, -1, 0]]
        """
        source = self.hulls[0]
        both, width = with_conjugate(source.basis), source.basis.width
        chosen = both.pivots()
        weights = Matrix.identity(2 * width).part(columns=chosen) * both.part(self.spans[0].pivots, chosen).inverse()
        left = self.hulls[end].basis.part(self.spans[end].pivots)
        right = weights.part(range(width)) + weights.part(range(width, 2 * width)).conjugate()
        return Series(series.parameters, [x.with_coefficient(left * x.coefficient * right) for x in series.terms])

    def invertible_block(self, values: Sequence[Any]) -> list[Sequence[Any]]:
        r"""
        Return the rows of `Y` among a family's values, where its invertibility is a condition on them; else none.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.ambient import Ambient
            sage: from sage_affeq._geometry.sheets import Goal
            sage: line = normal_form([x, 0*x, 0*x], x).form.hull
            sage: Ambient(line, line, Goal("affine", True)).invertible_block([1, 2, 3, 4, 5, 6])
            [[3, 4], [5, 6]]
        """
        k = 0 if self.goal.metric or self.codimension < 2 else self.codimension
        return [values[len(values) - k * k :][i * k : (i + 1) * k] for i in range(k)]

    def families(self, sheet: Sheet) -> list[MapFamily]:
        r"""
        Return the families of maps that extend a sheet.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: family = symmetries([x, x^2, 0])._ordered[0]
            sage: [other.sign for other in family.ambient.families(family.sheet)]
            [1, -1]
        """
        return [MapFamily(self, sheet, sign) for sign in (self.normals.signs if self.normals else (1,))]


class MapFamily:
    r"""
    The maps that extend a ``sheet``; for similarities, those that act on the normals with the determinant ``sign``.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: family = symmetries([x, x^2, 0])._ordered[1]
        sage: family.sign, family.at()
        (-1, [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, -1]])
    """

    def __init__(self, ambient: Ambient, sheet: Sheet, sign: int) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq import affine_equivalences
            sage: [a.name for a in affine_equivalences([x, 0], [x, 0])._ordered[0].parameters]
            ['a', 's', 'c', 'c']
        """
        self.ambient, self.sheet, self.sign = ambient, sheet, sign
        self.parameters = [*sheet.parameters, *ambient.parameters]

    @property
    def dimension(self) -> int:
        r"""
        The number of independent continuous parameters.

        EXAMPLES:

        A helix slides along itself; a line in space slides and turns::

            sage: from sage_affeq import symmetries
            sage: [symmetries(p)._ordered[0].dimension for p in ([cos(x), sin(x), x], [x, 0, 0])]
            [1, 2]
        """
        ambient = self.ambient
        own = sum(x.domain is not Domain.INTEGERS for x in self.sheet.parameters)
        return own + (ambient.normals.dimension if ambient.normals else len(ambient.parameters))

    def _core(self, scalars: Exact, values: Sequence[Any]) -> Any:
        r"""
        Return `K`.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: affine_equivalences([x, x^3, 0], [x, x^3, 0])._ordered[0]._core(Exact(), [ONE * 2])
            [[1, 0, 0], [0, 2, 0], [0, 0, 8]]
        """
        ambient, rest = self.ambient, iter(values)
        factors = [ambient.on_spans(x, int(k == 0)) if ambient.doubled else x for k, x in enumerate(self.sheet.factors)]
        return reduce(mul, (scalars.series(x, [next(rest) for _ in x.parameters], ambient.goal.real) for x in factors))

    def _scale(self, scalars: Exact, values: Sequence[Any]) -> tuple[Constant, Any]:
        r"""
        Return the squared ratio of a similarity at the starting values, and the factor by which its ratio has grown.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: from sage_affeq._geometry.scalars import Exact
            sage: similarities([x, x^2, 0], [3*x, 3*x^2, 0])._ordered[0]._scale(Exact(), [])
            (9, 1)
        """
        sheet, (source, target) = self.sheet, self.ambient.spans
        image = target.basis * self._core(Exact(), [rational(x.start) for x in sheet.parameters])
        square = stretch(gram(source.basis), gram(image)) or ONE
        if sheet.growth is None:
            return square, scalars.number(ONE)
        series = Series(sheet.parameters, [sheet.growth.with_coefficient(Matrix.identity(1))])
        return square, scalars.series(series, values[: len(sheet.parameters)], self.ambient.goal.real)[0, 0]

    def evaluate(self, scalars: Exact, values: Sequence[Any]) -> Any:
        r"""
        Return the homogeneous matrix, with the extra coordinate first, at these values of the parameters.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: affine_equivalences([x, x^3], [x, x^3])._ordered[0].evaluate(Symbolic(), [var("a")])
            [  1   0   0]
            [  0   a   0]
            [  0   0 a^3]
        """
        ambient, k = self.ambient, self.ambient.codimension
        core = self._core(scalars, values)
        if not k:
            return core
        known, rest = scalars.constant(ambient.spans[1].basis) * core, values[len(self.sheet.parameters) :]
        if ambient.normals:
            image = ambient.normals.images(scalars, known, rest, self.sign, *self._scale(scalars, values))
        else:
            free = [scalars.number(ZERO)] * (0 if ambient.goal.projective else k) + list(rest)
            block = scalars.matrix([free[i * k : (i + 1) * k] for i in range(ambient.size)])
            image = known.augment(scalars.constant(ambient.frames[1]) * block)
        return image * scalars.constant(ambient.frames[0])

    def at(self, values: Sequence[Constant] | None = None) -> Matrix:
        r"""
        Return the normalized matrix at exact values, by default the starting ones.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: from sage_affeq._numbers.constant import ONE
            sage: family = affine_equivalences([x, x^3], [x, x^3])._ordered[0]
            sage: family.at(), family.at([ONE * 2])
            ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, 2, 0], [0, 0, 8]])
        """
        if not self.parameters and not self.ambient.codimension and not self.ambient.doubled:
            return self.sheet.start.shrunk()
        values = [rational(x.start) for x in self.parameters] if values is None else values
        return normalized(self.evaluate(Exact(), values)).shrunk()

    def balls(self, bits: int) -> Any:
        r"""
        Return balls of radius below ``2^-bits`` around the simplest map; if possible without building its field.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])._ordered[1].balls(20).diagonal()
            [1.0..., -1.0..., 1.0...]
        """
        plain = not (self.ambient.doubled or self.ambient.codimension or self.sheet.parameters)
        found = map(self.sheet.enclosure if plain else self.at().balls, precisions(128 + bits))
        return next(x for x in found if all(is_narrow(c, bits) for c in x.list()))

    def screw(self) -> Motion | None:
        r"""
        Return how a family of real isometries of space winds round one axis, or ``None`` if it does not.

        The map at `s` is then the one at 0, followed by a screw motion whose angle and slide are `s` times those of the
        motion returned.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: turn = symmetries([cos(x), sin(x), 3*x])._ordered[0].screw()
            sage: turn.angle, turn.slide
            (1, [0, 0, 3])
        """
        if self.ambient.size != 4 or self.ambient.goal != Goal("congruence", True) or len(self.parameters) != 1:
            return None
        rates = (rate.imag() for x in self.sheet.factors for term in x.terms for rate in term.rates)
        rate = next((x for x in rates if x), None)
        if rate is None or self.parameters[0].domain is not Domain.REALS or self.parameters[0].start:
            return None
        quarter = pi() / (rate * 2)
        turn = motion(self.at([quarter]) * self.at().inverse())
        if turn.angle is None or turn.angle**2 * 4 != pi() ** 2:
            return None
        return replace(turn, angle=turn.angle / quarter, slide=turn.slide and [x / quarter for x in turn.slide])
