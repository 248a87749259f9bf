r"""
The changes of parameter that match the marks of two nested curves

The branch points and the poles of the innermost marks are landmarks. Three or more leave finitely many Möbius maps, and
so do fewer with an innermost mark that is not linear. Otherwise `\varphi = az + b`, with finitely many slopes. A mark
of the next level then confines `b` to a progression, and each further one that is not yet periodic thins that out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.all import QQ, SR, matrix

from ..._algebra.binomials import Binomial, holomorphic
from ..._algebra.cosets import Coset, dilations, translations
from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import affine_matches, moebius
from ..._algebra.subspaces import ALL_DIRECTIONS, Row
from ..._geometry.comparison import coincide
from ..._numbers.constant import ONE, ZERO, Constant, distinct, together
from ..._numbers.extensions import compositum
from ..._numbers.factoring import gcd, irreducible_factors
from ..._numbers.reading import constant
from ..._paper.covariants import derivatives
from ..._support.errors import UnsupportedCurveError
from ..exponential.exponents import polynomial_slopes
from ..exponential.search import ACTION
from ..rational.fibre import fibre_jets
from ..rational.landmarks import Landmarks
from ..tower.polynomials import denominator, entry
from ..tower.substitution import Substitution
from .marks import Mark
from .motions import Motion, extended
from .orbits import coinciding
from .rooting import applied

if TYPE_CHECKING:
    from .form import ElementaryForm

# A change of parameter, and the period of the first curve by whose multiples it may be shifted, if there is one.
Candidate = tuple[Matrix, Motion | None]


def pulled(p: ElementaryForm, q: ElementaryForm, phi: Matrix) -> Substitution:
    r"""
    Return the substitution of a Möbius map into the second curve, with values in a copy of the first curve's tower.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.candidates import pulled
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(exp(x))], x).form; pulled(p, p, moebius(-ONE))(p.germ.components[1])
        e^(e^(-z))
    """
    tower = p.germ.tower.copy()
    return Substitution(q.germ.tower, tower, applied(phi, tower.parameter), {})


def _laurent(mark: Mark, phi: Matrix) -> dict[int, Constant]:
    r"""
    Return the coefficients of an innermost mark, after a Möbius map that leaves it no poles but 0 and infinity.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.elementary.candidates import _laurent
        sage: from sage_affeq._shapes.elementary.marks import Mark
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: z = Tower.at(1).parameter; _laurent(Mark("exp", z + 1), moebius(ZERO, ONE, ONE, ZERO))
        {-1: 1, 0: 1}
    """
    tower = mark.element.tower
    x = Substitution(tower, tower, applied(phi, tower.parameter))(mark.element)
    (below,) = x.below
    return {int(entry(key, 0) - entry(below, 0)): c for key, c in x.above.items()}


def _partners(mark: Mark, q: ElementaryForm) -> Iterator[Mark]:
    r"""
    Yield the marks of a curve that may match one, each multiplied by every admissible factor.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _partners
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, erf(x)], x).form; [mark.element for mark in _partners(p.marks[0], p)]
        [z, -z]
    """
    for other in q.marks:
        if other.name == mark.name and other.is_innermost == mark.is_innermost:
            scale = constant(SR(other.call.scale) / mark.call.scale) if mark.call else ONE
            yield from (Mark(other.name, other.element * (c * scale), mark.call) for c in mark.factors)


def _between_landmarks(first: Landmarks, second: Landmarks) -> list[Matrix]:
    r"""
    Return the Möbius maps that take three or more landmarks onto as many others.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _between_landmarks
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: marks = normal_form([x, log(1 + x^2)], x).form.landmarks; len(_between_landmarks(marks, marks))
        6
    """
    field = compositum(first.field, second.field)
    first, second = first.over(field), second.over(field)
    ours, theirs = (derivatives(x.polynomial, 5) for x in (first, second))
    jets = fibre_jets(first.count, ours, theirs, partial(gcd, field))
    groups = (group for f in irreducible_factors(field, jets.equation) for group in jets.maps(field, f))
    return [
        phi.shrunk()
        for group in groups
        if first.over(group[0].field).are_matched(second.over(group[0].field), group[0])
        for phi in group
    ]


def _differentials(form: ElementaryForm, z: Any) -> list[Any]:
    r"""
    Return balls around the derivatives, at a ball, of the innermost logarithms that a curve needs.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _differentials
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: _differentials(normal_form([x, log(1 + x^2)], x).form, ComplexBallField(20)(1))
        [1.00000]
    """

    def slope(j: int) -> Any:
        row = form.germ.tower.steps[j].argument.above
        terms = [(entry(key, 0), c.ball(z.parent().precision()) * z ** int(entry(key, 0))) for key, c in row.items()]
        return sum(k * x for k, x in terms) / sum(x for _, x in terms) / z

    return [sum(slope(j) * q for j, q in weights.items()) for weights in form.germ.logarithms]


def _may_match_logarithms(p: ElementaryForm, q: ElementaryForm, phi: Matrix) -> bool:
    r"""
    Return ``False`` if balls show that a Möbius map does not match the spans of two curves' logarithms.

    Only curves whose logarithms are all of rational functions are tested, since there they must match.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _between_landmarks, _may_match_logarithms
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, log(1 + x^2)], x).form
        sage: sum(_may_match_logarithms(p, p, x) for x in _between_landmarks(p.landmarks, p.landmarks))
        2
    """
    if any(x.germ.steps("log") != x.germ.innermost("log") for x in (p, q)):
        return True
    a, b, c, d = phi.balls(256).list()
    points = [a.parent()(QQ((3 * k + 1, 7)), QQ((k * k + 2, 11))) for k in range(len(p.germ.logarithms) + 1)]
    ours = [_differentials(p, z) for z in points]
    theirs = [[x / (c * z + d) ** 2 for x in _differentials(q, (a * z + b) / (c * z + d))] for z in points]
    squares = (matrix([[*row, x] for row, x in zip(ours, column)]) for column in zip(*theirs))
    return all(x.det().contains_zero() for x in squares)


def _between_two_poles(p: ElementaryForm, q: ElementaryForm) -> Iterator[Matrix]:
    r"""
    Yield the maps that are `az` or `a/z`, with the two landmarks at zero and infinity, and match an innermost mark.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _between_two_poles
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(x + 1/x)], x).form; len(list(_between_two_poles(p, p)))
        2
    """
    start, end = p.landmarks.standard_position(), q.landmarks.standard_position()
    for mark in [x for x in p.marks if x.is_innermost][:1]:
        ours = {k: c for k, c in _laurent(mark, start).items() if k}
        for position in (end, end * moebius(ZERO, ONE, ONE, ZERO)):
            for other in _partners(mark, q):
                theirs = _laurent(other, position)
                if ours.keys() == theirs.keys() - {0}:
                    slopes = dilations([(holomorphic([k]), c / theirs[k]) for k, c in ours.items()], (), False)
                    yield from (position * moebius(x.slope) * start.inverse() for x in slopes)


def _polynomial(mark: Mark) -> list[Constant]:
    r"""
    Return the coefficients of an innermost mark that is a polynomial.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _polynomial
        sage: from sage_affeq._shapes.elementary.marks import Mark
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: _polynomial(Mark("exp", Tower.at(1).parameter^2))
        [0, 0, 1]
    """
    terms = {int(entry(key, 0)): c for key, c in mark.element.above.items()}
    return [terms.get(k, ZERO) for k in range(max(terms) + 1)]


def _pinned(p: ElementaryForm, q: ElementaryForm, mark: Mark) -> Iterator[Matrix]:
    r"""
    Yield the maps `az + b` that match a polynomial mark: one that is not linear, or a special function's argument.

    A function such as gamma allows whole shifts of its argument, which are tried as far as the degrees can
    make up for them.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _pinned
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, erf(x - 1)], x).form; list(_pinned(p, p, p.marks[0]))
        [[[1, 0], [0, 1]], [[-1, 2], [0, 1]]]
    """
    ours = _polynomial(mark)
    reach = p.degree + q.degree + 1 if mark.call and mark.call.kind.shift else 0
    for theirs in map(_polynomial, _partners(mark, q)):
        if len(theirs) == len(ours) > 2:
            yield from affine_matches(ours, theirs, polynomial_slopes(ours[1:], theirs[1:]))
        elif len(theirs) == len(ours):
            shifts = sorted(range(-reach, reach + 1), key=abs)
            yield from (moebius(ours[1] / theirs[1], (ours[0] + k - theirs[0]) / theirs[1]) for k in shifts)


def _slopes(p: ElementaryForm, q: ElementaryForm) -> list[Constant]:
    r"""
    Return the slopes that take a linear exponent of one curve to one of the other; where all must match,
    those that do so.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _slopes
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(cos(x))], x).form; _slopes(p, p)
        [1, -1]
    """
    ours, theirs = ([_polynomial(x)[1] for x in form.marks if x.is_innermost] for form in (p, q))
    slopes = distinct(ours[0] / c for c in theirs)
    if p.germ.steps("log", "root", "special"):
        return slopes
    return [a for a in slopes if len(ours) == len(theirs) and all(a * c in ours for c in theirs)]


def _matched(
    p: ElementaryForm, q: ElementaryForm, phi: Matrix, mark: Mark, known: Sequence[int]
) -> Iterator[list[Row]]:
    r"""
    Yield the signatures of a mark's partners after a change of parameter, if they are in some ``known`` variables.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.candidates import _matched
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(exp(x))], x).form; list(_matched(p, p, moebius(ONE), p.marks[1], [0, 1]))
        [[{(): 1}, {}, {(0, 1): 1}, {}]]
    """
    substitution = pulled(p, q, phi)
    for other in _partners(mark, q):
        image = substitution(other.element)
        if set(image.variables) <= set(known):
            yield mark.signature(image, len(p.germ.tower.steps))


def _undecided() -> UnsupportedCurveError:
    r"""
    Return the refusal of exponents that cannot be matched one at a time.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _undecided
        sage: _undecided()
        UnsupportedCurveError('an exponential of a sum ...')
    """
    return UnsupportedCurveError(
        "an exponential of a sum of functions of different levels is not supported here; write it as a product"
    )


def _thinned(p: ElementaryForm, q: ElementaryForm, phi: Matrix, period: Constant) -> Iterator[Candidate]:
    r"""
    Yield candidates that hold all the true maps `\varphi(z + k` ``period`` `)`, each with a period of the
    whole tower or none.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.candidates import _thinned
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.elementary import pi as pi_constant
        sage: p = normal_form([x, exp(cos(x))], x).form
        sage: [(phi, motion.amounts[0]) for phi, motion in _thinned(p, p, moebius(ONE), pi_constant()/2)]
        [([[1, 0], [0, 1]], ~(6.28318+0i))]
    """
    motion, width = extended(p.germ, {0: period}), len(p.germ.tower.steps)
    if not period or len(motion.amounts) == len(p.germ.used):
        yield phi, motion if period else None
        return
    for mark in (x for x in p.marks if not x.is_innermost and motion.holds(x.element)):
        ours = mark.signature(mark.element, width)
        own = coinciding([motion], ours, ours)
        if own is not None and own.basis.list() != [1]:
            for theirs in _matched(p, q, phi, mark, list(motion.amounts)):
                if found := coinciding([motion], ours, theirs):
                    longer = period * sum(found.basis.list())
                    yield from _thinned(p, q, phi * moebius(ONE, period * -found.start[0]), longer)
            return
    if not p.germ.steps("log", "root", "special"):
        raise _undecided()
    yield from ((phi * moebius(ONE, period * k), None) for k in (0, 1, -1))


def _sliding(p: ElementaryForm, q: ElementaryForm) -> Iterator[Candidate]:
    r"""
    Yield the candidates where every innermost mark is a linear exponent.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import _sliding
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(exp(x))], x).form; [(phi, motion.amounts[0]) for phi, motion in _sliding(p, p)]
        [([[1, 0], [0, 1]], ~(0+6.28318i))]
    """
    steps = p.germ.tower.steps
    linear = [j for j in p.germ.innermost("exp") if steps[j].argument.partial(0).constant() is not None]
    mark = next((x for x in p.marks if not x.is_innermost and set(x.element.variables) <= {0, *linear}), None)
    if mark is None:
        raise _undecided()
    frequencies = together(steps[j].argument.above[1,] for j in linear)

    def keyed(rows: Sequence[Row]) -> list[Row]:
        return [{tuple(int(entry(key, j)) for j in (0, *linear)): c for key, c in row.items()} for row in rows]

    def solver(equations: Sequence[Binomial], offset: Constant, directions: Sequence[Constant]) -> Sequence[Coset]:
        return translations(equations, frequencies, offset, directions, False)

    ours = mark.signature(mark.element, len(steps))
    for a in _slopes(p, q):
        for theirs in _matched(p, q, moebius(a), mark, [0, *linear]):
            if denominator(k for row in theirs for key in row for k in key) == 1:
                first, second, cosets = coincide(keyed(ours), keyed(theirs), ACTION, ALL_DIRECTIONS, solver)
                for coset in cosets:
                    yield from _thinned(p, q, moebius(a, a * (second - first + coset.start)), sum(coset.steps, ZERO))


def candidates(p: ElementaryForm, q: ElementaryForm) -> Iterator[Candidate]:
    r"""
    Yield changes of parameter, with periods, among which are all that match the marks of two curves.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.candidates import candidates
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, exp(cos(x))], x).form; len(list(candidates(p, p)))
        2
    """
    count = p.landmarks.count
    if count != q.landmarks.count:
        return
    if count > 2:
        maps = [phi for phi in _between_landmarks(p.landmarks, q.landmarks) if _may_match_logarithms(p, q, phi)]
    elif count == 2:
        maps = distinct(_between_two_poles(p, q))
    elif pinning := [x for x in p.marks if x.is_innermost and (x.call or len(_polynomial(x)) > 2)]:
        maps = list(_pinned(p, q, pinning[0]))
    else:
        if not any(x.is_innermost and (x.call or len(_polynomial(x)) > 2) for x in q.marks):
            yield from _sliding(p, q)
        return
    yield from ((phi, None) for phi in maps)
