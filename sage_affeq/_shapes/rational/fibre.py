r"""
The fibre method, for rational curves with three landmarks or more

The ratios `T^2/H^3` and `U/H^2` of the landmarks' covariants commute with
Möbius maps. So the image `\omega` of one point `z_0` is a common root of two
univariate equations, and the covariants then give the rest of the map.

The equations are solved modulo a prime first. Where the landmarks stay distinct
there, different maps stay different, so the roots modulo the prime bound the maps.
If each is ruled out or belongs to a map that is checked exactly, none is missed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import comb, factorial
from typing import TYPE_CHECKING, Any

from ..._algebra.matrices import Matrix, matrix_space
from ..._algebra.polynomials import from_constants, to_constants, without_roots
from ..._algebra.residues import Reduction, echelon_basis, reduction
from ..._geometry.lift import Lift
from ..._numbers.extensions import moved
from ..._numbers.factoring import gcd, irreducible_factors
from ..._numbers.field import RATIONALS
from ..._paper.covariants import covariants, derivatives
from ..._support.errors import logger
from .jets import Jets
from .landmarks import Landmarks, reduced_derivatives
from .lift import lift, lift_conjugates

if TYPE_CHECKING:
    from .form import RationalForm


def fibre_jets(
    d: int, first: Sequence[Any], second: Sequence[Any], common_divisor: Callable[[Any, Any], Any], start: int = 2
) -> Jets:
    r"""
    Return jets at one point `z_0`, among which are those of all Möbius maps from one set of landmarks onto another.

    Let `P` and `Q` be the landmarks' forms, with the covariants `H, T, U`. The image `\omega = \varphi(z_0)` satisfies

    .. MATH::

        (T^2/H^3)_Q(\omega) = (T^2/H^3)_P(z_0), \qquad (U/H^2)_Q(\omega) = (U/H^2)_P(z_0),

    and the gcd of these two equations is the equation of the jets. The function `T/(HP)` has weight 1, which gives
    `\varphi'(z_0)` in terms of `\omega`, and `P'/P` then gives `\varphi''(z_0)`. The point `z_0` is the first integer
    at which `P`, `H` and `T` are nonzero and which no map sends to infinity.

    INPUT:

    - ``d`` -- the number of landmarks, at least 3
    - ``first``, ``second`` -- the squarefree forms `P` and `Q` of degree `d`, each followed by four derivatives
    - ``common_divisor`` -- the gcd of two polynomials over their field, which may be a prime field
    - ``start`` -- the first value to try for `z_0`

    EXAMPLES:

    Six maps permute `0`, `1` and `\infty`. These are their values at 3::

        sage: from sage_affeq._paper.covariants import derivatives
        sage: from sage_affeq._shapes.rational.fibre import fibre_jets
        sage: z = polygen(QQ, "z")
        sage: form = derivatives(z^2 - z, 5)
        sage: sorted(fibre_jets(3, form, form, gcd, 3).equation.roots(multiplicities=False))
        [-2, -1/2, 1/3, 2/3, 3/2, 3]
    """
    h, t, u = covariants(d, second)
    square = h * h
    for point in count(start):
        values = [f(point) for f in first]
        h0, t0, u0 = covariants(d, values)
        if not (values[0] and h0 and t0):
            continue
        equation = t * t - square * h * (t0**2 / h0**3)
        # Either condition shows that no map sends the point to infinity.
        if equation.degree() == 6 * d - 12 or h.degree() < 2 * d - 4:
            break
    equation = common_divisor(equation, u - square * (u0 / h0**2))
    for excluded in (h, second[0]):
        equation = without_roots(equation, excluded, common_divisor)
    h, t, q, q1 = (f % equation for f in (h, t, *second[:2]))
    h *= t0 / (h0 * values[0])
    return Jets(point, equation, h * q, (h * q1 - t * (values[1] / values[0])) * ~h.base_ring()(d), t)


def _functional(polynomials: Sequence[Any], point: int) -> list[Any]:
    r"""
    Return weights of the first `n + 1` Taylor coefficients at a point that annihilate `n` polynomials.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.fibre import _functional
        sage: z = polygen(QQ, "z")
        sage: _functional([z^0, z + 3*z^2], 0)
        [0, 1, -1/3]
    """
    size, ring = len(polynomials) + 1, polynomials[0].parent()
    shift = ring([point, 1])
    leaders = echelon_basis((f % ring([-point, 1]) ** size)(shift) for f in polynomials)
    weights: list[Any] = []
    for k in range(size):
        weights.append(-sum(c * w for c, w in zip(leaders[k].list(), weights)) if k in leaders else 1)
    return weights


def weeded(p: RationalForm, q: RationalForm, jets: Jets) -> Any:
    r"""
    Return the factor of the jets' equation that is left when candidates that cannot lift are removed, modulo the prime.

    If `\varphi` lifts, every combination `G` of the `Q_i \circ \varphi` is a combination of the `P_i`. So a linear
    function of the Taylor coefficients at `z_0` that vanishes on all the `P_i` vanishes on `G`. For one `G` and one
    such function, this is a polynomial condition on `\omega = \varphi(z_0)`, and its gcd with the equation is returned.
    No true map is lost. Where the prime makes the `P_i` dependent, the equation is returned as it is.

    INPUT:

    - ``p``, ``q`` -- forms of one degree over one field, each with independent polynomials
    - ``jets`` -- what :func:`fibre_jets` returns for their landmarks modulo the prime

    EXAMPLES:

    Four maps keep the poles, and one keeps the curve::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.fibre import fibre_jets, weeded
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: p = normal_form([x + x^2, 1/(x^4 - 1)], x).form
        sage: marks = Landmarks.poles(p)
        sage: jets = fibre_jets(marks.count, marks.residues, marks.residues, gcd)
        sage: jets.equation.degree(), weeded(p, p, jets).degree()
        (4, 1)
    """
    equation, d = jets.equation, p.degree
    if p.reduced is None or not p.reduced_leaders or d < len(p.reduced):
        return equation
    weights = _functional(p.reduced, jets.point)
    combination = sum(f * (k * k + 1) for k, f in enumerate(q.polynomials))
    try:
        taylor = reduced_derivatives(q.field, combination, len(weights))
    except ZeroDivisionError:
        return equation
    unit, inverse, _ = jets.scale.xgcd(equation)
    inverse, residues = inverse * ~unit[0], equation.base_ring()
    slope, bend = jets.slope * inverse % equation, -jets.bend * inverse % equation
    powers = [equation.parent().one()]
    for _ in weights[1:]:
        powers.append(powers[-1] * bend % equation)
    total = equation.parent().zero()
    for j in reversed(range(len(weights))):
        factor = sum(powers[k] * residues(w * comb(d - j, k)) for k, w in enumerate(weights[j:]))
        total = (total * slope + taylor[j] % equation * factor * ~residues(factorial(j))) % equation
    return equation.gcd(total)


def _guessed(place: Reduction, jets: Jets, equation: Any) -> list[Matrix] | None:
    r"""
    Return a map of small height over the field for each root of an equation modulo the prime, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import reduction
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.fibre import _guessed
        sage: from sage_affeq._shapes.rational.jets import Jets
        sage: place = reduction(RATIONALS)
        sage: z = place.polynomials.gen()
        sage: _guessed(place, Jets(0, 2*z - 3, z^0 / 5, 0*z, z^0), 2*z - 3)
        [[[1/5, 3/2], [0, 1]]]
    """
    roots = [-equation[0] / equation[1]] if equation.degree() == 1 else sorted(equation.roots(multiplicities=False))
    if len(roots) < equation.degree():
        return None
    maps = []
    for omega in roots:
        residues = jets.entries(omega, lambda f, omega=omega: f(omega))  # type: ignore[misc]
        unit = ~(residues[3] or residues[2])
        a, b, c, d = entries = [place.guess(x * unit) for x in residues]
        if any(x is None for x in entries) or a * d == b * c:
            return None
        maps.append(Matrix(place.field, matrix_space(place.field.ring, 2)(entries)))
    return maps


def hull_maps(
    p: RationalForm, q: RationalForm, first: Landmarks, second: Landmarks, projective: bool, real: bool = False
) -> list[Lift]:
    r"""
    Return every Möbius map between two curves that lifts, with its hull map.

    The candidates are first found modulo a prime, and guessed from their residues. If each residue is ruled out or
    explained by a guess that is checked exactly, no map is missed. Otherwise the jets' equation is factored exactly.

    INPUT:

    - ``p``, ``q`` -- proper forms of one degree over one field, each with independent polynomials
    - ``first``, ``second`` -- their landmarks, equally many and at least 3
    - ``projective`` -- whether a hull map may move the hyperplane at infinity
    - ``real`` -- whether Möbius maps that are not real may be left out

    EXAMPLES::

        sage: from sage_affeq import projective_equivalences
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.fibre import hull_maps
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: p = normal_form([x, 1/(x^2 + 1)], x).form
        sage: sorted((x for _, x in hull_maps(p, p, Landmarks.poles(p), Landmarks.poles(p), False)), key=str)
        [[[1, 0, 0], [0, -1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]]

    Between these cubics the two maps involve `\sqrt 2`, and no guess at them may be accepted::

        sage: p, q = ([x + I*x^3/k, I*x^2/k + 3, x^3/k] for k in (1, 2))
        sage: projective_equivalences(p, q)
        2 real projective equivalences
    """
    field, place, modular = p.field, reduction(p.field), None
    # Between rational normal curves a wrong guess lifts too, so only the landmarks can confirm one.
    all_lift = p.degree < len(p.polynomials)

    def confirmed(jets: Jets, equation: Any) -> list[Lift] | None:
        maps = _guessed(place, jets, equation) if equation.degree() else []
        lifts = []
        for phi in maps or ():
            lifts.append(lift(p, q, phi, projective))
            if (lifts[-1] is None or all_lift) and not first.are_matched(second, phi):
                return None
        return None if maps is None else [(phi, x) for phi, x in zip(maps, lifts) if x is not None]

    if first.residues and second.residues:
        modular = fibre_jets(first.count, first.residues, second.residues, lambda f, g: f.gcd(g))
        # Lifting a single candidate costs no more than testing it modulo the prime.
        if modular.equation.degree() < 2 and (found := confirmed(modular, modular.equation)) is not None:
            return found
        survivors = weeded(p, q, modular)
        if (found := confirmed(modular, survivors)) is not None:
            return found
    logger.info("solving the fibre equations exactly, for %s landmarks", first.count)
    # The landmarks often need a smaller field than the curves, and over QQ they get FLINT.
    small, forms = from_constants([to_constants(field, marks.polynomial.monic()) for marks in (first, second)])
    ours, theirs = (derivatives(f, 5) for f in forms)
    jets = fibre_jets(first.count, ours, theirs, partial(gcd, small), modular.point if modular else 2)
    # Conjugates over the curves' field share one lift, but factoring over a large one costs more than that saves.
    own = field if field.size <= (0, 1, 4) else small
    jets = Jets(jets.point, *moved([jets.equation, jets.slope, jets.bend, jets.scale], small, own))
    factors = irreducible_factors(own, jets.equation)
    if modular and modular.point == jets.point:
        factors = [f for f, g in zip(factors, moved(factors, own, field)) if _may_divide(place, g, survivors)]
    if real and own is RATIONALS:
        factors = [f for f in factors if f.number_of_real_roots()]
    groups = [group for f in factors for group in jets.maps(own, f)]
    return lift_conjugates(p, q, groups if own is field else [[x.shrunk()] for xs in groups for x in xs], projective)


def _may_divide(place: Reduction, factor: Any, survivors: Any) -> bool:
    r"""
    Return ``False`` if a monic polynomial is shown to have no root among the survivors modulo the prime.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import reduction
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.fibre import _may_divide
        sage: z, place = polygen(QQ, "z"), reduction(RATIONALS)
        sage: [_may_divide(place, f, place.polynomial(z - 1)) for f in (z^2 - 1, z^2 - 2)]
        [True, False]
    """
    try:
        return bool(place.polynomial(factor).gcd(survivors).degree() > 0)
    except ZeroDivisionError:
        return True
