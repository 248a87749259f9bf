r"""
Projective maps between rational normal curves, such as lines and conics

Over the complex numbers every Möbius map gives one. Over the reals it must
respect the curves' real structures: conjugation acts on the parameter of a real
curve either with fixed points, as on a circle, or without, as on `x^2 + y^2 = -1`.
"""

from __future__ import annotations

from functools import partial
from math import comb
from operator import mul
from typing import TYPE_CHECKING

from sage.all import QQ

from ..._algebra.matrices import Matrix, matrix_space
from ..._algebra.parameters import Domain, Parameter, Term
from ..._algebra.polynomials import evaluate_form, moebius
from ..._algebra.residues import echelon_basis
from ..._geometry.lift import normalized
from ..._geometry.positions import exponential_terms
from ..._geometry.sheets import Series, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, I
from ..._numbers.factoring import gcd
from ..._numbers.roots import principal_root
from .landmarks import Landmarks

if TYPE_CHECKING:
    from .form import RationalForm


def _against_conjugate(form: RationalForm) -> RationalForm:
    r"""
    Return a rational normal curve in the coordinates in which its conjugate is `(1, z, z^2, \ldots)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.normal_curves import _against_conjugate
        sage: _against_conjugate(normal_form([2*x + 1, I*x^2], x).form)
        RationalForm([1, z, -z^2])
    """
    return form.transformed(form.coefficients.transpose().conjugate().inverse())


def _conjugate_flows(form: RationalForm) -> Landmarks | None:
    r"""
    Return landmarks from the flows that keep the conjugate of a rational normal curve; ``None`` if the curve is real.

    For the curve `m`, let `\langle m(z), m(w) \rangle = (w - z)^d`. The first derivative by `z` of
    `\langle m(z), Xm(w) \rangle` that is nonzero at `z = w` is a covariant of the flow `X`. It has degree 2 or less
    only if `X` keeps the curve, and three forms of a higher degree have a Wronskian with roots.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.normal_curves import _conjugate_flows
        sage: _conjugate_flows(normal_form([x, x^2], x).form) is None
        True
        sage: marks = _conjugate_flows(normal_form([x, I*x^2], x).form)
        sage: marks.polynomial.monic(), marks.count
        (z, 2)
    """
    moved, d = _against_conjugate(form), form.degree
    own, u, z = moved.coefficients.transpose().inverse(), moved.polynomials, moved.field.polynomials.gen()
    flows = [[u[(k + step) % (d + 1)] * (d - k if step > 0 else k) for k in range(d + 1)] for step in (-1, 0, 1)]
    images = [type(moved)(moved.field, flow).transformed(own).polynomials for flow in flows]
    for j in range(d - 1):
        weights = [(-1) ** i * comb(d, i) * comb(d - i, j) * z ** (d - i - j) for i in range(d - j + 1)]
        if forms := echelon_basis(sum(map(mul, weights, image), 0 * z) for image in images):
            return Landmarks.inflections(moved.field, list(forms.values()), 2 * (d - j))
    return None


def real_landmarks(form: RationalForm) -> Landmarks | None:
    r"""
    Return landmarks for the real projective maps of a rational normal curve, or ``None`` if they keep none.

    That is so if the curve is real, or its hull has no real point.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.normal_curves import real_landmarks
        sage: real_landmarks(normal_form([cos(x), sin(x)], x).form) is None
        True
        sage: marks = real_landmarks(normal_form([x - 3, I*(x - 3)], x).form)
        sage: marks.polynomial.monic(), marks.count
        (z - 3, 1)
    """
    hull, curve = form.hull, type(form)(form.field, form.independent)
    if hull.is_real:
        return _conjugate_flows(curve)
    if not hull.real_points.width:
        return None
    through_real_points = curve.transformed(hull.real_points.transpose().kernel().transpose())
    return Landmarks.inflections(through_real_points.field, through_real_points.polynomials, form.degree)


def real_parameter(conjugation: Matrix) -> tuple[Matrix, bool]:
    r"""
    Return a Möbius map that brings a real structure to `\bar z` or to `-1/\bar z`, and whether it is the first.

    INPUT:

    - ``conjugation`` -- the Möbius map `\sigma` with `p = \bar p \circ \sigma`

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.rational.normal_curves import real_parameter
        sage: phi, split = real_parameter(moebius(ZERO, ONE, ONE, ZERO))
        sage: split, moebius(ZERO, ONE, ONE, ZERO) * phi == phi.conjugate()
        (True, True)
        sage: real_parameter(moebius(ZERO, -ONE, ONE, ZERO))[1]
        False
    """
    square = (conjugation.conjugate() * conjugation)[0, 0]
    sign = square.sign()
    mirror = (conjugation * (ONE / principal_root(square * sign, 2))).conjugate()
    identity = Matrix.identity(2)
    if sign < 0:
        return identity.part(columns=[0]).augment(mirror.part(columns=[0])), False
    fixed = (identity + mirror).augment((identity - mirror) * I)
    return fixed.part(columns=fixed.pivots()), True


def _real_position(form: RationalForm) -> tuple[RationalForm, bool]:
    r"""
    Return a real rational normal curve in the parameter of :func:`real_parameter`, and whether it has real points.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.normal_curves import _real_position
        sage: _real_position(normal_form([I*x, -x^2], x).form)
        (RationalForm([z^2, -z, 1]), True)
        sage: _real_position(normal_form([I*cos(x), I*sin(x)], x).form)[1]
        False
    """
    moved = _against_conjugate(form)
    below, above = moved.polynomials[:2]
    common = gcd(moved.field, above, below)
    entries = [c for f in (above, below) for c in reversed((f // common).padded_list(2))]
    phi, split = real_parameter(Matrix(moved.field, moved.coefficients.raw.matrix_space(2, 2)(entries)))
    return form.composed(phi), split


def _power(phi: Matrix, degree: int) -> Matrix:
    r"""
    Return the matrix by which a Möbius map acts on `(1, z, \ldots, z^d)`.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.normal_curves import _power
        sage: _power(moebius(ONE, ONE), 2)
        [[1, 0, 0], [1, 1, 0], [1, 2, 1]]
    """
    ring, (a, b, c, d) = phi.field.polynomials, phi.raw.list()
    forms = [evaluate_form(ring.gen() ** k, degree, ring([b, a]), ring([d, c])) for k in range(degree + 1)]
    return Matrix(phi.field, matrix_space(phi.field.ring, degree + 1)([f.padded_list(degree + 1) for f in forms]))


def _subgroup(frame: Matrix, parameter: Parameter, step: Constant = ZERO) -> Series:
    r"""
    Return the maps of the curve ``frame`` `(1, z, \ldots, z^d)` for shifts along ``step``, `az` or `e^{i\theta}z`.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.parameters import Domain, Parameter
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.normal_curves import _subgroup
        sage: _subgroup(Matrix.identity(3), Parameter("s", Domain.REALS), ONE)([ONE * 3])
        [[1, 0, 0], [3, 1, 0], [9, 6, 1]]
        sage: _subgroup(Matrix.identity(3), Parameter("a", Domain.NONZERO_REALS, 1))([ONE * 3])
        [[1, 0, 0], [0, 3, 0], [0, 0, 9]]
    """
    size, inverse = frame.height, frame.inverse()
    if step:
        derivative = Matrix.of([[step * (i * (j == i - 1)) for j in range(size)] for i in range(size)])
        terms = [Term.monomial(frame * x * inverse, [k]) for k, x in enumerate(exponential_terms(derivative))]
        return Series([parameter], terms)
    projections = [frame.part(columns=[k]) * inverse.part([k]) for k in range(size)]
    if parameter.domain.excludes_zero():
        return Series([parameter], [Term.monomial(x, [k]) for k, x in enumerate(projections)])
    return Series([parameter], [Term(x, (QQ(0),), (I * k,)) for k, x in enumerate(projections)])


def sheets(p: RationalForm, q: RationalForm, real: bool, real_curves: bool) -> list[Sheet]:
    r"""
    Return the projective hull maps between two rational normal curves that have no :func:`real_landmarks`.

    With ``real`` the parameters are real, and if the curves are real too, so are the maps.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.normal_curves import sheets
        sage: p = normal_form([x, x^2], x).form
        sage: [[a.name for a in sheet.parameters] for sheet in sheets(p, p, True, True)]
        [['s', 'a'], ['s', 'a', 'u']]
        sage: sheets(p, normal_form([I*cos(x), I*sin(x)], x).form, True, True)
        []
    """
    (p, split), (q, other) = (_real_position(form) if real and real_curves else (form, True) for form in (p, q))
    if split != other:
        return []
    source, target = (normalized(form.coefficients.transpose()) for form in (p, q))
    factors = [Series([], [Term(normalized(target * source.inverse()))])]
    turn = Parameter("theta", Domain.REALS, angle=True)
    if split:
        steps, scalings = [ONE], [Parameter("a", Domain.continuum(real, True), 1)]
        if real and not real_curves:
            steps, scalings = [ONE, I], [Parameter("r", Domain.POSITIVE_REALS, 1), turn]
        before, after = ([_subgroup(source, Parameter(x, Domain.continuum(real)), y) for y in steps] for x in "su")
        factors += before + [_subgroup(source, x) for x in scalings]
        inversion = Series([], [Term(source * _power(moebius(ZERO, ONE, ONE, ZERO), p.degree) * source.inverse())])
        cells = [factors, [*factors, inversion, *after]]
    else:
        # Euler angles: the middle rotation is about another axis of the sphere.
        frames = (source, source * _power(moebius(ONE, -ONE, ONE, ONE), p.degree), source)
        cells = [factors + [_subgroup(frame, turn) for frame in frames]]
    return [Sheet([x for factor in cell for x in factor.parameters], partial(list, cell)) for cell in cells]
