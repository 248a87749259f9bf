r"""
Which of some disjoint families holds a map of their union

On the span of the first shape, a family is a sum `\sum C_m \mu_m` of constant matrices times functions
`\mu_m = \prod x_i^{p_i} e^{r_i x_i}` of its parameters. Linear algebra rules the family out, or gives some quotients of
the `\mu_m`. These suggest values of the parameters, one after another, and an exact comparison is the judge.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

from sage.all import QQ

from ._algebra.matrices import Matrix
from ._algebra.parameters import Domain, Parameter, Term
from ._geometry.ambient import MapFamily
from ._geometry.lift import normalized
from ._numbers.balls import precisions
from ._numbers.constant import ONE, ZERO, Constant, I, rational
from ._numbers.elementary import log, pi
from ._numbers.roots import all_roots
from ._shapes.elementary.orbits import Solutions
from ._support.errors import UnsupportedCurveError


def _terms(family: MapFamily) -> list[Term]:
    r"""
    Return the `C_m \mu_m` of a family, no two with the same function.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import _terms
        sage: sorted({x.powers for x in _terms(symmetries([x, sin(x)])._ordered[0])})
        [(0,), (1,)]
    """
    ambient, total = family.ambient, [Term(Matrix.identity(len(family.ambient.spans[0].pivots)))]
    for k, series in enumerate(family.sheet.factors):
        terms = list((ambient.on_spans(series, int(k == 0)) if ambient.doubled else series).terms)
        if ambient.goal.real:
            terms += [Term(x.coefficient.conjugate(), x.powers, tuple(r.conjugate() for r in x.rates)) for x in terms]
        size, earlier, total = len(series.parameters), total, []
        for x, y in ((x, y) for x in earlier for y in terms):
            term = Term(x.coefficient * y.coefficient, x.powers + y.powers[:size], x.rates + y.rates[:size])
            if like := next((z for z in total if z.powers == term.powers and z.rates == term.rates), None):
                like.coefficient += term.coefficient
            else:
                total.append(term)
        total = [x for x in total if x.coefficient]
    return total


def _on_spans(family: MapFamily, matrix: Matrix) -> Matrix:
    r"""
    Return what a homogeneous matrix does to the span of the first shape, normalized.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import _on_spans
        sage: family = symmetries([x, 0])._ordered[0]; _on_spans(family, family.at())
        [[1, 0], [0, 1]]
    """
    source, target = family.ambient.spans
    return normalized((matrix * source.basis).part(target.pivots))


def _known_terms(family: MapFamily, matrix: Matrix) -> list[Term] | None:
    r"""
    Return the `\mu_m` that a map determines up to one factor, with their values as coefficients; ``None`` if none fit.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import _known_terms
        sage: turns, mirrors = symmetries([cos(x), sin(x)])._ordered
        sage: len(_known_terms(turns, turns.at())), _known_terms(mirrors, turns.at())
        (3, None)
    """
    terms = _terms(family)
    columns = [*(x.coefficient for x in terms), _on_spans(family, matrix)]
    reduced = Matrix.of([x.entries() for x in columns]).transpose().echelon()
    if len(terms) in reduced.pivots():
        return None
    rows = zip(reduced.pivots(), reduced.rows())
    return [terms[j].with_coefficient(row[-1]) for j, row in rows if not any(row[j + 1 : -1])]


def _solutions(parameter: Parameter, equations: Sequence[tuple[Any, Constant, Constant]]) -> list[Constant]:
    r"""
    Return values `x` of a parameter that may satisfy `x^p e^{rx} = v` for each of some triples `(p, r, v)`.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Domain, Parameter
        sage: from sage_affeq._membership import _solutions
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: _solutions(Parameter("a", Domain.POSITIVE_REALS), [(QQ(2), ZERO, ONE*9)])
        [3]
    """
    powers = sorted(((p, v) for p, r, v in equations if p > 0 and not r), key=lambda pair: pair[0].numerator())
    rates = [(r, v) for p, r, v in equations if r and v and not p]
    if powers:
        p, v = powers[0]
        found = all_roots(v ** p.denominator(), int(p.numerator())) if v else [ZERO]
    elif not rates:
        found = []
    elif parameter.domain.is_real_continuum() and (growing := [(r, v) for r, v in rates if r.real()]):
        found = [log(v).real() / r.real() for r, v in growing[:1]]
    else:
        r, v = rates[0]
        start, step = (ZERO, ONE) if parameter.domain is Domain.INTEGERS else (log(v) / r, pi() * I * 2 / r)
        turns: Solutions | None = Solutions.all(1)
        for r, v in rates:
            turns = turns and turns.with_exponential([r * step], v / Term(ONE, (QQ(0),), (r,))([start]))
        found = [start + step * turns.start[0]] if turns else []
    return [x for x in found if parameter.domain.holds(x)]


def _values(parameters: Sequence[Parameter], known: Sequence[Term], values: Sequence[Any]) -> Iterator[list[Constant]]:
    r"""
    Yield ways to fill in the ``values`` that are ``None``, as suggested by quotients of :func:`_known_terms`.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import _known_terms, _values
        sage: from sage_affeq._numbers.constant import ONE
        sage: family = symmetries([x, sin(x)])._ordered[0]
        sage: list(_values(family.parameters, _known_terms(family, family.at([ONE*7])), [None]))
        [[7]]
    """
    missing = [i for i, x in enumerate(values) if x is None]
    if not missing:
        yield list(values)
        return
    given = [ONE if x is None else x for x in values]
    equations: dict[int, list[tuple[Any, Constant, Constant]]] = {i: [] for i in missing}
    for x, y in (pair for pair in permutations(known, 2) if pair[1].coefficient):
        powers, rates = [p - q for p, q in zip(x.powers, y.powers)], [r - s for r, s in zip(x.rates, y.rates)]
        varying = [i for i in missing if powers[i] or rates[i]]
        if len(varying) == 1 and all(value for value, p in zip(given, powers) if p):
            (i,) = varying
            p, r, powers[i], rates[i] = powers[i], rates[i], QQ(0), ZERO
            equations[i].append((p, r, x.coefficient / Term(y.coefficient, tuple(powers), tuple(rates))(given)))
    for i in missing:
        if found := _solutions(parameters[i], equations[i]):
            for value in found:
                yield from _values(parameters, known, [*values[:i], value, *values[i + 1 :]])
            return


def _holds(family: MapFamily, matrix: Matrix) -> bool | None:
    r"""
    Return whether a family holds a map of the kind that it is of, or ``None`` if that is not shown either way.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import _holds
        sage: families = symmetries([x, 0])._ordered; [_holds(x, families[0].at()) for x in families]
        [True, False, False, False]
    """
    if (known := _known_terms(family, matrix)) is None:
        return False
    own, normals = family.sheet.parameters, family.ambient.normals
    for values in _values(own, known, [None] * len(own)):
        near = family.at([*values, *(rational(x.start) for x in family.ambient.parameters)])
        if _on_spans(family, near) == _on_spans(family, matrix):
            if normals is None or len(normals.signs) == 1:
                return True
            if normals.free_ratio:
                return None
            # The two differ by an orthogonal map of the normals, whose determinant is 1 or -1.
            determinants = (x.det().real() for x in map((near.inverse() * matrix).balls, precisions()))
            return bool(next(x for x in determinants if not x.contains_zero()) > 0)
    return None


def is_member(family: MapFamily, families: Sequence[MapFamily], matrix: Matrix) -> bool:
    r"""
    Decide whether one of some disjoint ``families`` holds a map that lies in their union, or refuse.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._membership import is_member
        sage: families = symmetries([x, sin(x)])._ordered
        sage: [is_member(x, families, families[1].at()) for x in families]
        [False, True]
    """
    left = sorted(families, key=lambda x: (len(x.parameters), x is not family))
    for other in list(left):
        if len(left) > 1 and (holds := _holds(other, matrix)) is not None:
            if holds or other is family:
                return holds and other is family
            left.remove(other)
    if len(left) > 1:
        raise UnsupportedCurveError(
            "the map is in the set, but which family holds it is not decided; ask 'f in E' of the set"
        )
    return True
