r"""
The images of one point, modulo a prime

The prime is small enough for Singular. Polynomials in one or two variables are PARI's, whose resultants are far
quicker. PARI's main variable ``x`` stands for the ordinate, and its ``y`` for the abscissa.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

from sage.all import pari

from ...._numbers.factoring import PARI_X
from .ternary import POWERS, Ternary, cofactors, commuting_functions, derivatives, gradient

ABSCISSA = pari([0, 1]).Polrev("y")


class Fibre(NamedTuple):
    r"""
    The points `(u, Y(u))`, for the roots `u` of the monic ``polynomial`` and `Y` = ``ordinate``.

    The ``order`` lists the three commuting functions, starting with two whose Jacobian is not zero at these points.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import ABSCISSA, Fibre
        sage: Fibre(ABSCISSA^2 - 2, ABSCISSA, (0, 1, 2)).polynomial
        y^2 - 2
    """

    polynomial: Any
    ordinate: Any
    order: tuple[int, ...]


def in_pari(terms: Mapping[Any, Any], lift: Callable[[Any], Any] = int) -> Any:
    r"""
    Return PARI's polynomial with the lifts of some coefficients; a key ends with the exponents of abscissa and
    ordinate.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import in_pari
        sage: in_pari({(2, 0): 3, (0, 1): 5})
        5*x + 3*y^2
    """
    size = 1 + max((max(key[-2:]) for key in map(tuple, terms)), default=0)
    rows = [[0] * size for _ in range(size)]
    for (*_, i, j), c in terms.items():
        rows[j][i] = lift(c)
    return pari([pari(row).Polrev("y") for row in rows]).Polrev("x")


def _have_no_zero(forms: Sequence[Ternary]) -> bool:
    r"""
    Return whether some forms over a prime field have no common zero over its algebraic closure.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _have_no_zero
        sage: R.<w, x, y> = GF(101)[]
        sage: _have_no_zero([w*y - x^2, w]), _have_no_zero([w*y - x^2, w, y])
        (False, True)
    """
    leaders = [f.lm().degrees() for f in forms[0].parent().ideal(forms).groebner_basis("libsingular:std") if f]
    return all(any(key[k] == sum(key) for key in leaders) for k in range(3))


def is_stable(form: Ternary) -> bool:
    r"""
    Return whether a form of degree `d \ge 3` over a prime field is shown to be stable in Mumford's sense.

    That is so if its curve has only nodes and `d \ge 4`, or if it is reduced with no multiplicity above `d/3`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import is_stable
        sage: R.<w, x, y> = GF(101)[]
        sage: is_stable(x^4 + y^4 + w^2*x*y), is_stable(x^4 + y^4 + w*x^2*y), is_stable(x^3 + y^3 + w*x*y)
        (True, False, False)
    """
    degree, slopes = form.degree(), gradient(form)
    if reduce(lambda f, g: f.gcd(g), slopes).degree():
        return False
    return _have_no_zero(derivatives(form, degree // 3)) or (degree > 3 and _have_no_zero(slopes + cofactors(form)))


def fibre_equations(source: Ternary, target: Ternary, point: Sequence[int]) -> list[list[Ternary]]:
    r"""
    Return, for each of two forms, its Hessian and three equations for the commuting functions to have the values that
    those of the first have at a point.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import fibre_equations
        sage: R.<w, x, y> = QQ[]
        sage: F = x^3*y + y^3*w + w^3*x
        sage: [f(2, 3, 1) for f in fibre_equations(F, F, (1, 2, 3))[1][1:]]
        [0, 0, 0]
    """
    ours = commuting_functions(source)
    theirs = ours if source == target else commuting_functions(target)
    place = dict(zip(source.parent().gens(), point))
    values = [(above.subs(place), below.subs(place)) for above, below in ours[1]]
    return [[h, *(f * b - g * a for (f, g), (a, b) in zip(functions, values))] for h, functions in (ours, theirs)]


def _without(form: Any, other: Any) -> Any:
    r"""
    Return a polynomial of Singular's without the factors that it shares with another. Zero stays zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _without
        sage: R.<w, x, y> = GF(101)[]
        sage: _without(x^3*y, x*w)
        y
    """
    while form and (other := form.gcd(other)).degree() > 0:
        form //= other
    return form


def _ordinates(factor: Any, equations: Sequence[Any], excluded: Sequence[Any]) -> Any:
    r"""
    Return the polynomial of the ordinates at which some equations hold and some others do not, above a root of
    ``factor``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import ABSCISSA as u, PARI_X as v, _ordinates
        sage: _ordinates((u^2 - 2).Mod(5), [(v^2 - 2).Mod(5)], [(v + u).Mod(5)]).liftall()
        x + 4*y
    """
    unit = pari(1).Mod(factor)
    common = reduce(lambda f, g: f.gcd(g), (f * unit for f in equations))
    for f in excluded:
        while common.poldegree(PARI_X) > 0 and (shared := common.gcd(f * unit)).poldegree(PARI_X) > 0:
            common /= shared
    return common / common.pollead(PARI_X) if common.poldegree(PARI_X) > 0 else common


def _simple_zeros(h: Ternary, equations: Sequence[Ternary], order: tuple[int, ...]) -> Fibre | None:
    r"""
    Return the common zeros of three forms off the curve `h = 0` at which the first two in ``order`` cross.

    The answer is ``None`` if such a zero may lie at infinity, or two of them share an abscissa.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _simple_zeros
        sage: R.<w, x, y> = GF(101)[]
        sage: fibre = _simple_zeros(x, [w*y - x^2, y - 2*x, R(0)], (0, 1, 2))
        sage: fibre.polynomial.liftall(), fibre.ordinate.liftall()
        (y + 99, 4)
    """
    (w, x, y), one = h.parent().gens(), pari(1).Mod(h.base_ring().order())
    first, second, third = (equations[k] for k in order)
    polynomial, ordinate = ABSCISSA**0 * one, 0 * one
    if not (h and first and second):
        return Fibre(polynomial, ordinate, order)
    shared = first.gcd(second)
    forms = [_without(f, h) for f in (first // shared, second // shared, third)]
    ends = reduce(lambda f, g: f.gcd(g), (f % w for f in forms))
    if _without(ends, h % w).degree() or all(f.degree(y) < 1 for f in forms[:2]):
        return None
    planar = [in_pari(f.dict()) * one for f in forms]
    slopes = [in_pari(f.derivative(v).dict()) * one for f in forms[:2] for v in (x, y)]
    excluded = [in_pari(h.dict()) * one, slopes[0] * slopes[3] - slopes[1] * slopes[2]]
    abscissas = planar[0].polresultant(planar[1], PARI_X)
    if forms[2].degree(y) > 0 and forms[2] % forms[0]:
        abscissas = abscissas.gcd(planar[0].polresultant(planar[2], PARI_X))
    for factor in abscissas.factor()[0] if abscissas.poldegree(ABSCISSA) > 0 else ():
        line = _ordinates(factor, planar, excluded)
        if not line or line.poldegree(PARI_X) > 1:
            return None
        if line.poldegree(PARI_X) == 1:
            step = (-line.subst(PARI_X, 0) - ordinate) / polynomial.Mod(factor)
            polynomial, ordinate = polynomial * factor, ordinate + polynomial * step.liftpol()
    return Fibre(polynomial, ordinate, order)


def _weeded(ours: Sequence[Ternary], theirs: Sequence[Ternary], point: Sequence[int], fibre: Fibre) -> Fibre:
    r"""
    Return the points of a fibre whose frames give a map that keeps the value of the form at one further point.

    INPUT:

    - ``ours``, ``theirs`` -- each a form, followed by its :func:`fibre_equations`

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import images
        sage: R.<w, x, y> = GF(1000003)[]
        sage: F = w*y^2 - x^3 - w^2*x - w^3
        sage: images(F, F(w + 3*x - 5*y, x + 7*y, y), (1, 2, 5)).polynomial.poldegree()  # indirect doctest
        18
    """
    degree, one = ours[0].degree(), pari(1).Mod(ours[0].base_ring().order())

    def at(form: Ternary, x: Any, y: Any) -> Any:
        return in_pari(form.dict()).substvec([ABSCISSA, PARI_X], [x, y]) * x**0

    def slopes(forms: Sequence[Ternary], x: Any, y: Any) -> list[Any]:
        f, h, *equations = forms
        scales = [at(f, x, y) * degree, *(at(h, x, y) ** POWERS[k][1] for k in fibre.order[:2])]
        chosen = [f, *(equations[k] for k in fibre.order[:2])]
        return [at(g, x, y) / scale for form, scale in zip(chosen, scales) for g in gradient(form)[1:]]

    # The further point lies one step along the x-axis from the first.
    first = slopes(ours, point[1] * one, point[2] * one)[::2]
    x, y = ABSCISSA.Mod(fibre.polynomial) * one, fibre.ordinate.Mod(fibre.polynomial) * one
    fx, fy, a, b, c, d = slopes(theirs, x, y)
    dx, dy = ((d * first[1] - b * first[2]) / (a * d - b * c), (a * first[2] - c * first[1]) / (a * d - b * c))
    w = 1 + first[0] - fx * dx - fy * dy
    image = sum(
        int(k) * w ** int(i) * (w * x + dx) ** int(j) * (w * y + dy) ** int(m)
        for (i, j, m), k in theirs[0].dict().items()
    )
    wanted = ours[0](1, point[1] + 1, point[2]) / ours[0](*point)
    kept = fibre.polynomial.gcd((image - at(theirs[0], x, y) * int(wanted)).liftpol())
    kept /= kept.pollead()
    return Fibre(kept, fibre.ordinate % kept, fibre.order)


def images(source: Ternary, target: Ternary, point: Sequence[int]) -> Fibre | None:
    r"""
    Return points among which are the images of one point under all maps between two forms over a prime field.

    Different maps give different images. The answer is ``None`` if the point or the coordinates do not serve.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import images
        sage: R.<w, x, y> = GF(1000003)[]
        sage: F = x^3*y + y^3*w + w^3*x
        sage: images(F, F(w + 3*x - 5*y, x + 7*y, y), (1, 2, 5)).polynomial.poldegree()
        168
    """
    (h, *ours), (other, *theirs) = fibre_equations(source, target, point)
    slopes = [[f(*point) for f in gradient(equation)[1:]] for equation in ours]
    if not (source(*point) and h(*point)):
        return None
    for a, b in combinations(range(3), 2):
        if slopes[a][0] * slopes[b][1] != slopes[a][1] * slopes[b][0]:
            fibre = _simple_zeros(other * target, theirs, (a, b, 3 - a - b))
            if fibre is None or fibre.polynomial.poldegree(ABSCISSA) < 2:
                return fibre
            return _weeded([source, h, *ours], [target, other, *theirs], point, fibre)
    return None
