r"""
The images of the origin, modulo a prime

The prime is small enough for Singular. Polynomials in one or two variables are PARI's, whose resultants are far
quicker. PARI's main variable ``x`` stands for the ordinate, and its ``y`` for the abscissa.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, partial, reduce
from itertools import combinations
from typing import Any

from sage.all import pari

from ...._numbers.factoring import PARI_X
from .ternary import POWERS, Ternary, cofactors, commuting_functions, derivatives, gradient, value

ABSCISSA = pari([0, 1]).Polrev("y")


class Image:
    r"""
    A possible image of the origin, with its conjugates: one point above each root of the irreducible ``factor``.

    INPUT:

    - ``build`` -- returns the :attr:`matrix`

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import ABSCISSA, Image
        sage: Image((ABSCISSA^2 - 2).Mod(5), lambda: None).degree
        2
    """

    def __init__(self, factor: Any, build: Callable[[], Any]) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.modular import ABSCISSA, Image
            sage: Image(ABSCISSA.Mod(5), lambda: None).factor
            Mod(1, 5)*y
        """
        self.factor, self.degree, self._build = factor, int(factor.poldegree(ABSCISSA)), build

    @cached_property
    def matrix(self) -> Any:
        r"""
        The only map that can go with the point, with entries modulo ``factor``; ``None`` if that is shown to be no map.

        Its first column is `(1, u, Y)`, where `u` is the root.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.modular import images
            sage: R.<w, x, y> = GF(1000003)[]
            sage: F = x^4 + y^4 + w^2*x*y + w^3*x + 2*w^4 + w*y^3
            sage: [Q.matrix.liftall() for Q in images(F(w, x + 5*w, y + 2*x), F) if Q.matrix]
            [[1, 0, 0; 5, 1, 0; 0, 2, 1]]
        """
        return self._build()


def entries(matrix: Any) -> list[Any]:
    r"""
    Return the entries of one of PARI's matrices, row after row.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import entries
        sage: entries(pari.matrix(2, 2, [1, 2, 3, 4]))
        [1, 2, 3, 4]
    """
    return list(matrix.mattranspose().Vec().concat())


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


def _at_origin(form: Ternary) -> Any:
    r"""
    Return the value of a form at `(1, 0, 0)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _at_origin
        sage: R.<w, x, y> = QQ[]
        sage: _at_origin(3*w^2 + x*y), _at_origin(R(0))
        (3, 0)
    """
    return form[max(form.degree(), 0), 0, 0]


def _fibre_equations(source: Ternary, target: Ternary) -> list[list[Ternary]]:
    r"""
    Return, for each of two forms, its Hessian and three equations for the commuting functions to have the values that
    those of the first have at the origin.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _fibre_equations
        sage: R.<w, x, y> = QQ[]
        sage: F = x^3*y + y^3*w + w^3*x
        sage: [f(2, 3, 1) for f in _fibre_equations(F(w, x + 2*w, y + 3*w), F)[1][1:]]
        [0, 0, 0]
    """
    ours, theirs = commuting_functions(source), commuting_functions(target)
    values = [(_at_origin(above), _at_origin(below)) for above, below in ours[1]]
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


def _simple_zeros(h: Ternary, equations: Sequence[Ternary]) -> list[tuple[Any, Callable[[], Any]]] | None:
    r"""
    Return the common zeros of three forms off the curve `h = 0` at which the first two cross.

    OUTPUT:

    Pairs of an irreducible polynomial of abscissas and a function that gives their :func:`_ordinates`, which are one or
    none. Above a simple root of a resultant there is one point at most, so those can wait until they are needed. The
    answer is ``None`` if a zero may lie at infinity, or two share an abscissa.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import _simple_zeros
        sage: R.<w, x, y> = GF(101)[]
        sage: [(u.liftall(), line().liftall()) for u, line in _simple_zeros(x, [w*y - x^2, y - 2*x, R(0)])]
        [(y, 1), (y + 99, x + 97)]
    """
    (w, _, y), one = h.parent().gens(), pari(1).Mod(h.base_ring().order())
    first, second, third = equations
    if not (h and first and second):
        return []
    shared = first.gcd(second)
    forms = [_without(f, h) for f in (first // shared, second // shared, third)]
    ends = reduce(lambda f, g: f.gcd(g), (f % w for f in forms))
    if _without(ends, h % w).degree() or all(f.degree(y) < 1 for f in forms[:2]):
        return None
    planar = [in_pari(f.dict()) * one for f in forms]
    slopes = [f.deriv(v) for f in planar[:2] for v in (ABSCISSA, PARI_X)]
    excluded = [in_pari(h.dict()) * one, slopes[0] * slopes[3] - slopes[1] * slopes[2]]
    abscissas = planar[0].polresultant(planar[1], PARI_X)
    if forms[2].degree(y) > 0 and forms[2] % forms[0]:
        abscissas = abscissas.gcd(planar[0].polresultant(planar[2], PARI_X))
    found: list[tuple[Any, Callable[[], Any]]] = []
    for factor, multiplicity in zip(*abscissas.factor()) if abscissas.poldegree(ABSCISSA) > 0 else ():
        line = cache(partial(_ordinates, factor, planar, excluded))
        if multiplicity > 1 and (not line() or line().poldegree(PARI_X) > 1):
            return None
        if multiplicity == 1 or line().poldegree(PARI_X) == 1:
            found.append((factor, line))
    return found


def _frame(curve: Sequence[Any], powers: Sequence[int], x: Any, y: Any) -> Any:
    r"""
    Return the matrix whose rows are the gradients of `\log(F)/d` and of two commuting functions, at a point of a fibre.

    INPUT:

    - ``curve`` -- `F`, its Hessian `H` and the two functions' equations, as PARI's polynomials
    - ``powers`` -- the degree `d`, and the powers of `H` in the functions' denominators
    - ``x``, ``y`` -- the point; ``x`` is the abscissa itself, modulo a polynomial

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import ABSCISSA as u, PARI_X as v, _frame
        sage: _frame([u^2 - v, u, u - 1, v], [2, 2, 3], u.Mod(u - 1), 0).liftall()
        [0, 1, -1/2; -1, 1, 0; 0, 0, 1]
    """

    def at(polynomial: Any) -> Any:
        return (polynomial * x**0).subst(PARI_X, y)

    f, h, *equations = curve
    scales = [at(f) * powers[0], *(at(h) ** k for k in powers[1:])]
    rows = [[at(g.deriv(v)) / scale for v in (ABSCISSA, PARI_X)] for g, scale in zip([f, *equations], scales)]
    return pari.matrix(3, 3, [z for c, (a, b) in zip((1, 0, 0), rows) for z in (c - a * x - b * y, a, b)])


def images(source: Ternary, target: Ternary) -> list[Image] | None:
    r"""
    Return points among which are the images of the origin under all maps between two forms over a prime field.

    Different maps give different images. The answer is ``None`` if the origin or the coordinates do not serve.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.modular import images
        sage: R.<w, x, y> = GF(1000003)[]
        sage: F = x^3*y + y^3*w + w^3*x
        sage: sum(Q.degree for Q in images(F(w, x + 2*w, y + 5*w), F(w + 3*x - 5*y, x + 7*y, y)))
        168
    """
    (h, *ours), (other, *theirs) = _fibre_equations(source, target)
    slopes = [[_at_origin(f) for f in gradient(equation)[1:]] for equation in ours]
    pairs = combinations(range(3), 2)
    crossing = [(a, b) for a, b in pairs if slopes[a][0] * slopes[b][1] != slopes[a][1] * slopes[b][0]]
    if not (_at_origin(source) and _at_origin(h) and crossing):
        return None
    (a, b), degree, one = crossing[0], source.degree(), pari(1).Mod(h.base_ring().order())
    zeros = _simple_zeros(other * target, [theirs[a], theirs[b], theirs[3 - a - b]])
    if not zeros:
        return None if zeros is None else []
    curves = [source, h, ours[a], ours[b]], [target, other, theirs[a], theirs[b]]
    first, second = ([in_pari(f.dict()) * one for f in forms] for forms in curves)
    powers = [degree, POWERS[a][1], POWERS[b][1]]
    start = _frame(first, powers, ABSCISSA.Mod(ABSCISSA * one), 0).liftpol().subst(ABSCISSA, 0)
    terms = {(int(i), int(j)): int(c) for (_, i, j), c in target.dict().items()}
    # Nearly every matrix that is no map changes the value of the form at one further point.
    wanted = int(source(1, 1, 0) / _at_origin(source))

    def matrix(factor: Any, line: Callable[[], Any]) -> Any:
        if line().poldegree(PARI_X) < 1:
            return None
        x = ABSCISSA.Mod(factor) * one
        found = _frame(second, powers, x, -line().subst(PARI_X, 0)) ** -1 * start * x**0
        return found if value(terms, degree, found[0] + found[1]) == value(terms, degree, found[0]) * wanted else None

    return [Image(factor, partial(matrix, factor, line)) for factor, line in zeros]
