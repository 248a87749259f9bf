r"""
What the sheets of a whole curve say, when only a part of it is compared

A carrier that is not rational has sheets with at most one real parameter, continuous or an integer.
"""

from __future__ import annotations

from functools import reduce
from math import comb
from operator import add

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Term
from ..._geometry.sheets import Series, Sheet
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, I, rational
from .spaces import Space, annihilator, flattened, tensor


def linear_span(sheet: Sheet) -> list[Matrix]:
    r"""
    Return a basis of a space of real matrices that holds the hull maps of a real sheet.

    >>> len(linear_span($glide))
    """
    if not sheet.parameters:
        return [sheet.start]
    size = sheet.start.height
    found = [Matrix.identity(size)]
    for factor in sheet.factors:
        products = flattened([x * term.coefficient for x in found for term in factor.terms])
        found = Space(size, products.echelon()).members
    parts = flattened([y for x in found for y in (x + x.conjugate(), (x - x.conjugate()) * I)])
    return Space(size, parts.echelon().shrunk()).members


def as_series(sheet: Sheet) -> Series:
    r"""
    Return a sheet with one parameter as a single series.

    >>> len(as_series($glide).terms)
    """
    terms = [Term.monomial(Matrix.identity(sheet.start.height), [0])]
    for factor in sheet.factors:
        right = factor.terms if factor.parameters else [Term.monomial(factor.start(), [0])]
        terms = [x * y for x in terms for y in right]
    return Series(sheet.parameters, _collected(terms))


def _collected(terms: list[Term]) -> list[Term]:
    r"""
    Return a sum of terms with those of one shape added up.

    >>> [x.coefficient for x in _collected([Term.monomial(ONE, [1]), Term.monomial(ONE, [1])])]
    """
    found: list[Term] = []
    for term in terms:
        k = next((k for k, x in enumerate(found) if (x.powers, x.rates) == (term.powers, term.rates)), len(found))
        found[k : k + 1] = [term.with_coefficient(found[k].coefficient + term.coefficient) if found[k:] else term]
    return [x for x in found if x.coefficient]


def is_discrete(sheet: Sheet) -> bool:
    r"""
    Return whether a sheet has just one parameter, an integer.

    >>> is_discrete($glide)
    """
    return [x.domain for x in sheet.parameters] == [Domain.INTEGERS]


def progression(sheet: Sheet, start: int, step: int) -> Sheet:
    r"""
    Return the hull maps of a discrete sheet at ``start`` plus the multiples of ``step``.

    >>> progression($glide, 1, 2).factors[0]([ONE]) == as_series($glide)([3*ONE])
    """
    if step == 1 and not start:
        return sheet
    terms = []
    for term in as_series(sheet).terms:
        power, rate = int(term.powers[0]), term.rates[0] * step
        if (turns := (rate.imag() / elementary.pi() / 2).rational()) is not None and turns.is_integer():
            rate = rate.real()
        value = term.coefficient * elementary.exp(term.rates[0] * start)
        for k in range(power + 1):
            terms.append(Term(value * rational(comb(power, k) * step**k * start ** (power - k)), (QQ(k),), (rate,)))
    growth = sheet.growth and Term(ONE, sheet.growth.powers, (sheet.growth.rates[0] * step,))
    return Sheet(sheet.parameters, lambda: [Series(sheet.parameters, _collected(terms))], growth)


def next_member(sheet: Sheet) -> Matrix:
    r"""
    Return the hull map by which one step of its parameter moves a sheet of self-maps.

    >>> next_member($glide)[1, 0]
    """
    return (sheet.start.inverse() * as_series(sheet)([rational(sheet.parameters[0].start + 1)])).shrunk()


def velocity(sheet: Sheet) -> Matrix:
    r"""
    Return the vector field along which the one continuous parameter moves a sheet of self-maps.

    >>> velocity($slide)
    """
    at = [rational(sheet.parameters[0].start)]
    slopes = [x(at) * x.rates[0] for x in as_series(sheet).terms]
    for x in as_series(sheet).terms:
        slopes += [Term(x.coefficient * rational(k), (k - 1,), x.rates)(at) for k in x.powers if k]
    return (sheet.start.inverse() * reduce(add, slopes)).shrunk()


def fixed_parameters(space: Space, source: Matrix, target: Matrix, sheet: Sheet) -> list[Constant] | None:
    r"""
    Return the values that a space of affine maps leaves to the parameter of a sheet, or ``None`` if it is not seen to.

    The maps take ``source`` to ``target`` times a member of the sheet. That is linear in the functions of the parameter,
    and if it fixes the parameter itself or an exponential of it, there is one value at most.

    >>> one = Matrix.identity(3)
    >>> fixed_parameters(Space.whole(3, False).acting(one, [as_series($glide)([5*ONE])]), one, one, $glide)
    """
    terms = as_series(sheet).terms
    products = space.basis * tensor(Matrix.identity(space.size), source)
    images = flattened([target * x.coefficient for x in terms])
    solutions = annihilator(products.transpose().augment(images.transpose() * -ONE).transpose())
    if not solutions.width:
        return []
    scales = (space.basis.part(columns=[0]).transpose() * solutions.part(range(space.dimension))).entries()
    for term, values in zip(terms, solutions.rows()[space.dimension :]):
        x = next((y / scale for y, scale in zip(values, scales) if scale), ZERO)
        if any(y != x * scale for y, scale in zip(values, scales)):
            continue
        if term.powers[0] == 1 and not term.rates[0]:
            return [x] if sheet.parameters[0].domain.holds(x) else []
        if not term.powers[0] and term.rates[0].real():
            found = [elementary.log_abs(x) / term.rates[0].real()] if x else []
            return [y for y in found if sheet.parameters[0].domain.holds(y)]
    return None
