r"""
What the sheets of a whole curve say, when only a part of it is compared

A carrier that is not rational has sheets with at most one real parameter, continuous or an integer.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import comb
from operator import add

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Term
from ..._geometry.lift import stretch
from ..._geometry.sheets import Series, Sheet
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, I, coordinates, rational
from ..._numbers.field import RATIONALS
from .spaces import Space, annihilator, flattened, tensor


def linear_span(sheet: Sheet) -> list[Matrix]:
    r"""
    Return a basis of a space of real matrices that holds the hull maps of a real sheet.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._shapes.pieces.orbits import linear_span
        sage: glide = affine_equivalences([x, sin(x)], [x, sin(x)])._ordered[0].sheet
        sage: len(linear_span(glide))
        3
    """
    if not sheet.parameters:
        return [sheet.start]
    size = sheet.start.height
    found = [Matrix.identity(size)]
    for factor in [as_series(sheet)] if is_discrete(sheet) else sheet.factors:
        products = flattened([x * term.coefficient for x in found for term in factor.terms])
        found = Space(size, products.echelon()).members
    parts = flattened([y for x in found for y in (x + x.conjugate(), (x - x.conjugate()) * I)])
    return Space(size, parts.echelon().shrunk()).members


def as_series(sheet: Sheet) -> Series:
    r"""
    Return a sheet with one parameter as a single series.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._shapes.pieces.orbits import as_series
        sage: glide = affine_equivalences([x, sin(x)], [x, sin(x)])._ordered[0].sheet
        sage: len(as_series(glide).terms)
        3
    """
    terms = [Term.monomial(Matrix.identity(sheet.start.height), [0])]
    for factor in sheet.factors:
        right = factor.terms if factor.parameters else [Term.monomial(factor.start(), [0])]
        terms = [x * y for x in terms for y in right]
    return Series(sheet.parameters, on_integers(terms) if is_discrete(sheet) else _collected(terms))


def _collected(terms: list[Term]) -> list[Term]:
    r"""
    Return a sum of terms with those of one shape added up.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Term
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.orbits import _collected
        sage: [x.coefficient for x in _collected([Term.monomial(ONE, [1]), Term.monomial(ONE, [1])])]
        [2]
    """
    found: list[Term] = []
    for term in terms:
        k = next((k for k, x in enumerate(found) if (x.powers, x.rates) == (term.powers, term.rates)), len(found))
        found[k : k + 1] = [term.with_coefficient(found[k].coefficient + term.coefficient) if found[k:] else term]
    return [x for x in found if x.coefficient]


def on_integers(terms: Sequence[Term]) -> list[Term]:
    r"""
    Return a sum of terms in one integer, with those added up whose rates differ by whole turns.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries(tan(x), (x, 0, oo))  # indirect doctest
        1 real symmetry
    """
    found, circle = [], elementary.pi() * 2
    for term in terms:
        turns = (term.rates[0].imag() / circle).rational() or QQ(0)
        found.append(Term(term.coefficient, term.powers, (term.rates[0] - I * circle * (turns - QQ((1, 2))).ceil(),)))
    return _collected(found)


def is_discrete(sheet: Sheet) -> bool:
    r"""
    Return whether a sheet has just one parameter, an integer.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._shapes.pieces.orbits import is_discrete
        sage: glide = affine_equivalences([x, sin(x)], [x, sin(x)])._ordered[0].sheet
        sage: is_discrete(glide)
        True
    """
    return [x.domain for x in sheet.parameters] == [Domain.INTEGERS]


def progression(sheet: Sheet, start: int, step: int) -> Sheet:
    r"""
    Return the hull maps of a discrete sheet at ``start`` plus the multiples of ``step``.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.orbits import as_series, progression
        sage: glide = affine_equivalences([x, sin(x)], [x, sin(x)])._ordered[0].sheet
        sage: progression(glide, 1, 2).factors[0]([ONE]) == as_series(glide)([3*ONE])
        True
    """
    if step == 1 and not start:
        return sheet
    terms = []
    for term in as_series(sheet).terms:
        power, rate = int(term.powers[0]), term.rates[0] * step
        value = term.coefficient * elementary.exp(term.rates[0] * start)
        for k in range(power + 1):
            terms.append(Term(value * rational(comb(power, k) * step**k * start ** (power - k)), (QQ(k),), (rate,)))
    growth = sheet.growth and Term(ONE, sheet.growth.powers, (sheet.growth.rates[0] * step,))
    return Sheet(sheet.parameters, lambda: [Series(sheet.parameters, on_integers(terms))], growth)


def next_member(sheet: Sheet) -> Matrix:
    r"""
    Return the hull map by which one step of its parameter moves a sheet of self-maps.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._shapes.pieces.orbits import next_member
        sage: glide = affine_equivalences([x, sin(x)], [x, sin(x)])._ordered[0].sheet
        sage: next_member(glide)[1, 0]
        ~(3.14159+0i)
    """
    return (sheet.start.inverse() * as_series(sheet)([rational(sheet.parameters[0].start + 1)])).shrunk()


def velocity(sheet: Sheet) -> Matrix:
    r"""
    Return the vector field along which the one continuous parameter moves a sheet of self-maps.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._shapes.pieces.orbits import velocity
        sage: slide = affine_equivalences([x, exp(x)], [x, exp(x)])._ordered[0].sheet
        sage: velocity(slide)
        [[0, 0, 0], [1, 0, 0], [0, 0, 1]]
    """
    at = [rational(sheet.parameters[0].start)]
    slopes = [x(at) * x.rates[0] for x in as_series(sheet).terms]
    for x in as_series(sheet).terms:
        slopes += [Term(x.coefficient * rational(k), (k - 1,), x.rates)(at) for k in x.powers if k]
    return (sheet.start.inverse() * reduce(add, slopes)).shrunk()


def functions_of(space: Space, source: Matrix, target: Matrix, sheet: Sheet) -> list[Term]:
    r"""
    Return each function of a sheet's one parameter as a linear form on a space of maps, up to the scale of a map.

    The maps take ``source`` to ``target`` times a member of the sheet. Each form is a row, and stands as the
    coefficient of its function's term.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ZERO
        sage: from sage_affeq._shapes.pieces.orbits import as_series, functions_of
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: slide = affine_equivalences([x, exp(x)], [x, exp(x)])._ordered[0].sheet
        sage: one = Matrix.identity(3)
        sage: space = Space.whole(3, False).acting(one, [as_series(slide)([ZERO])])
        sage: sorted(str(y.coefficient) for y in functions_of(space, one, one, slide))
        ['[[0]]', '[[1]]', '[[1]]']
    """
    terms = as_series(sheet).terms
    products = space.basis * tensor(Matrix.identity(space.size), source)
    forms = flattened([target * x.coefficient for x in terms]).transpose().solve(products.transpose())
    return [] if forms is None else [x.with_coefficient(forms.part([k])) for k, x in enumerate(terms)]


def _equations(scale: Matrix, functions: Sequence[Sequence[Term]]) -> list[list[Constant]]:
    r"""
    Return linear equations, each with its constant term last, for some parameters whose functions are linear forms.

    They come from relations among the parameters themselves, and from two exponentials that are proportional.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.parameters import Term
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.orbits import _equations
        sage: PI = constant(pi)
        sage: one = Matrix.identity(1)
        sage: _equations(one, [[Term.monomial(one*PI, [1])], [Term(one, (0,), (2*ONE,))]])
        [[~(-0.31831+0i), 0, 1], [0, -2, 0]]
    """
    units = Matrix.identity(len(functions) + 1).rows()
    terms = [(unit, x) for unit, some in zip(units, functions) for x in some]
    linear = [(unit, x.coefficient) for unit, x in terms if x.powers[0] == 1 and not x.rates[0]] + [(units[-1], scale)]
    relations = annihilator(flattened([form for _, form in linear]))
    found = (relations.transpose() * Matrix.of([unit for unit, _ in linear])).rows() if relations.width else []
    growing = [([y * x.rates[0].real() for y in unit], x.coefficient) for unit, x in terms if not x.powers[0]]
    for (ours, first), (theirs, second) in combinations([([ZERO] * len(units), scale), *growing], 2):
        if any(theirs) and (ratio := stretch(second, first)) is not None and first:
            found.append([*(x - y for x, y in zip(ours[:-1], theirs)), -elementary.log_abs(ratio)])
    return found


def fixed_parameters(scale: Matrix, functions: Sequence[Sequence[Term]], integers: bool) -> dict[int, Constant] | None:
    r"""
    Return the values that some :func:`functions_of` force on parameters, by position; or ``None`` if there are none.

    INPUT:

    - ``scale`` -- the linear form by which all the others are to be divided
    - ``functions`` -- for each parameter, its functions
    - ``integers`` -- whether all the parameters are integers, so that an equation splits over the rationals

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.parameters import Term
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.orbits import fixed_parameters
        sage: one = Matrix.identity(1)
        sage: fixed_parameters(one, [[Term.monomial(one*(5*ONE), [1])], []], False)
        {0: 5}
    """
    equations = _equations(scale, functions)
    if not equations:
        return {}
    system = Matrix.of(equations)
    if integers:
        system = Matrix(RATIONALS, coordinates(system.transpose().rows())).transpose()
    if len(functions) in system.pivots():
        return None
    return {k: -row[-1] for k, row in zip(system.pivots(), system.echelon().rows()) if sum(map(bool, row[:-1])) == 1}
