r"""
Scaling projective hull maps so that they extend to real matrices

A projective map is a matrix up to a complex factor. The real points of a hull fix that factor up to a real one.
A hull with no real point, such as a line in space that misses its conjugate, leaves its phase free.
"""

from __future__ import annotations

from operator import sub

from sage.all import QQ

from .._algebra.matrices import Matrix
from .._algebra.parameters import Domain, Parameter, Term
from .._numbers.constant import ONE, Constant, I
from .hull import Hull
from .sheets import Series, Sheet


def real_scale(source: Hull, hull_map: Matrix) -> Constant:
    r"""
    Return a factor that makes a hull map extend to a real matrix, if any does.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._geometry.phases import real_scale
        sage: real_scale(normal_form([x], x).form.hull, Matrix.identity(2) * constant(I))
        ~(0-1i)
    """
    return ONE / next((c for c in (hull_map * source.real_points).entries() if c), ONE)


def _steady(source: Hull, series: Series) -> Series:
    r"""
    Return the multiple of a series that is real on the real points, given that each of its values has one.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.parameters import Domain, Parameter, Term
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._geometry.phases import _steady
        sage: from sage_affeq._geometry.sheets import Series
        sage: line, turn = normal_form([x], x).form.hull, Parameter("theta", Domain.REALS, angle=True)
        sage: series = Series([turn], [Term(Matrix.identity(2), (0,), (constant(I),))])
        sage: series([constant(pi)]), _steady(line, series)([constant(pi)])
        ([[-1, 0], [0, -1]], [[1, 0], [0, 1]])
    """
    # The frequencies of a real function lie symmetrically about zero.
    live = [[rate.imag().rational() for rate in x.rates] for x in series.terms if x.coefficient * source.real_points]
    centres = [I * ((min(column) + max(column)) / 2) for column in zip(*live)]
    unit = real_scale(source, series.start())
    terms = [Term(x.coefficient * unit, x.powers, tuple(map(sub, x.rates, centres))) for x in series.terms]
    return Series(series.parameters, terms)


def in_phase(source: Hull, sheet: Sheet) -> Sheet:
    r"""
    Return the multiples of a sheet's hull maps that extend to real matrices, up to real factors.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._geometry.phases import in_phase
        sage: from sage_affeq._geometry.sheets import Sheet
        sage: sheet = Sheet.single(Matrix.identity(2) * constant(I))
        sage: in_phase(normal_form([x], x).form.hull, sheet).start
        [[1, 0], [0, 1]]
        sage: [a.name for a in in_phase(normal_form([x, I*x, SR(I)], x).form.hull, sheet).parameters]
        ['theta']
    """
    if source.real_points.width:
        return Sheet(sheet.parameters, lambda: [_steady(source, x) for x in sheet.factors], None, sheet.enclosure)
    phase = Parameter("theta", Domain.REALS, angle=True)
    turn = Series([phase], [Term(Matrix.identity(source.basis.width), (QQ(0),), (I,))])
    return Sheet([*sheet.parameters, phase], lambda: [*sheet.factors, turn], None, sheet.enclosure)
