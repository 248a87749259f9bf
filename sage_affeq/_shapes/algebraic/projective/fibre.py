r"""
The fibre method in the plane

Three functions commute with projective maps, so the image `Q` of one point `P` solves three equations. Two of the
functions are coordinates near `P`. Their gradients and the polar line are a frame there, and so `Q` gives the map.

The equations are solved modulo a prime at which both curves stay stable. Every map then stays invertible, and its `Q`
becomes a simple solution, above which there is only one. So no map is missed once each solution modulo the prime
belongs to an exact solution.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, islice
from typing import Any

from sage.all import PolynomialRing

from ...._algebra.matrices import Matrix
from ...._algebra.residues import Reduction, reductions
from ...._geometry.lift import normalized
from ...._numbers.constant import ONE, ZERO, Constant, rational
from ...._numbers.extensions import compositum, moved
from ...._numbers.field import RATIONALS, Field
from ...._numbers.towers import flattened
from ...._support.errors import logger
from ..bivariate import Bivariate
from . import lifting, modular
from .ternary import POWERS, Ternary, affine, homogeneous, small_roots

_SINGULAR_PRIMES = 2**29


class _Curve:
    r"""
    A curve's polynomial, its Hessian and the three equations of a fibre, ready to be evaluated at algebraic points.

    INPUT:

    - ``forms`` -- these five as ternary forms over ``field``, with the equations as :func:`~.modular.fibre_equations`
      gives them
    - ``order`` -- that of the fibre

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective import fibre, modular
        sage: R.<x, y> = QQ[]
        sage: f = fibre.Bivariate.read(x^3*y + y^3 + x); F = fibre.homogeneous(f)
        sage: curve = fibre._Curve(f.field, [F, *modular.fibre_equations(F, F, (1, 2, 5))[0]], (0, 1, 2))
        sage: [g.degree for g in curve.equations]
        [12, 18, 18]
    """

    def __init__(self, field: Field, forms: Sequence[Ternary], order: Sequence[int]) -> None:
        r"""
        Write the polynomials and the derivatives that a frame needs by the powers of `y`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective import fibre
            sage: R.<x, y> = QQ[]
            sage: f = fibre.Bivariate.read(x^2 - y)
            sage: fibre._Curve(f.field, [fibre.homogeneous(f)]*5, (0, 1, 2)).rows[0]
            [z^2, -1]
        """
        f, h, *equations = (affine(field, form) for form in forms)
        self.field, self.degree, self.powers = field, f.degree, [POWERS[k][1] for k in order[:2]]
        self.equations = [equations[k] for k in order]
        slopes = [g.derivative(k) for g in (f, *self.equations[:2]) for k in (0, 1)]
        swapped = ({key[::-1]: c for key, c in g.terms.items()} for g in (f, h, *self.equations[:2], *slopes))
        self.rows = [Bivariate(field, terms).columns if terms else [] for terms in swapped]

    def values(self, factor: Any, ordinate: Any, which: slice) -> list[Any]:
        r"""
        Return some of the polynomials at `(z, Y(z))` modulo a ``factor``, where `Y` is ``ordinate``.

        They are the curve's, its Hessian, two equations, and the derivatives of all these but the Hessian.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective import fibre
            sage: R.<x, y> = QQ[]
            sage: f = fibre.Bivariate.read(x^2 - y); z = f.field.polynomials.gen()
            sage: fibre._Curve(f.field, [fibre.homogeneous(f)]*5, (0, 1, 2)).values(z^2 - 2, z, slice(3, 6))
            [-z + 2, 2*z, -1]
        """
        found = []
        for rows in self.rows[which]:
            total = self.field.polynomials.zero()
            for row in reversed(rows):
                total = (total * ordinate + row) % factor
            found.append(total)
        return found

    def frame(self, factor: Any, ordinate: Any, x: Constant) -> Matrix:
        r"""
        Return the matrix whose rows are the gradients of `\log(F)/d` and of two commuting functions, at the point of
        :meth:`values` for the root `x` of ``factor``.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective import fibre
            sage: R.<x, y> = QQ[]
            sage: f = fibre.Bivariate.read(x^2 - y); z = f.field.polynomials.gen()
            sage: fibre._Curve(f.field, [fibre.homogeneous(f)]*5, (0, 1, 2)).frame(z - 1, 0*z, fibre.ONE)
            [[0, 1, -1/2], [-2, 2, -1], [-2, 2, -1]]
        """
        field = compositum(self.field, x.field)
        residues = [ordinate, *self.values(factor, ordinate, slice(2)), *self.values(factor, ordinate, slice(4, 10))]
        y, f, h, *slopes = (Constant(field, g(x.into(field))) for g in moved(residues, self.field, field))
        scales = [ONE / (f * self.degree), *(h**-k for k in self.powers)]
        rows = [[a * c, b * c] for a, b, c in zip(slopes[::2], slopes[1::2], scales)]
        return Matrix.of([[c - a * x - b * y, a, b] for c, (a, b) in zip((ONE, ZERO, ZERO), rows)])


def _reduced(place: Reduction, f: Bivariate) -> Ternary | None:
    r"""
    Return a curve's form modulo a prime, or ``None`` unless that is stable.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Bivariate, _reduced, reductions
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^2 - x^3 - 1)
        sage: _reduced(next(reductions(f.field, 100)), f)
        -w^3 - x^3 + w*y^2
    """
    ring = PolynomialRing(place.residues, "w,x,y")
    try:
        form = ring({(f.degree - i - j, i, j): place(c) for (i, j), c in f.terms.items()})
    except ZeroDivisionError:
        return None
    return form if form and modular.is_stable(form) else None


def _confirmed(
    f: Bivariate, g: Bivariate, curve: _Curve, start: Matrix, points: Any, real: bool
) -> list[Matrix] | None:
    r"""
    Return the wanted maps from `f` onto `g` that go with guessed points, or ``None`` unless all solve the equations.

    INPUT:

    - ``curve`` -- that of `g`
    - ``start`` -- the frame of `f` at the real point `P`
    - ``points`` -- one of :func:`~.lifting.guesses`

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective import fibre
        sage: R.<x, y> = QQ[]
        sage: f = fibre.Bivariate.read(x^2 - y); z = f.field.polynomials.gen()
        sage: curve = fibre._Curve(f.field, [fibre.homogeneous(f)]*5, (0, 1, 2))
        sage: fibre._confirmed(f, f, curve, fibre.Matrix.identity(3), [(z - 1, 2*z^0)], True) is None
        True
    """
    if any(any(curve.values(factor, ordinate, slice(2, 4))) for factor, ordinate in points):
        return None
    found = []
    for factor, ordinate in points:
        for group in small_roots(f.field, factor):
            wanted = [x for x in group if not real or x.is_real()]
            if not wanted:
                continue
            matrix = normalized(curve.frame(factor, ordinate, wanted[0]).inverse() * start)
            if f.ratio(g.composed(matrix)) is not None:
                field = wanted[0].field
                found += [Matrix(x.field, matrix.into(field)) for x in wanted] if len(wanted) > 1 else [matrix]
    return [matrix for matrix in found if not real or matrix.is_real()]


def _attempt(
    f: Bivariate, g: Bivariate, place: Reduction, k: int, real: bool, known: list[Matrix]
) -> list[Matrix] | None:
    r"""
    Return the wanted maps between two curves over one field, or ``None`` if this prime and the `k`-th point fail.

    Some rational maps may be ``known`` already.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Bivariate, _attempt, reductions
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(x^4 + y^4 + x*y + x + 2)
        sage: _attempt(f, f, next(reductions(f.field, 2^29)), 0, True, [])
        [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
    """
    source, target = _reduced(place, f), _reduced(place, g)
    point = (1, 2 + 3 * k, -3 - 7 * k * k)
    fibre = None if source is None or target is None else modular.images(source, target, point)
    if fibre is None:
        return None
    size = int(fibre.polynomial.poldegree(modular.ABSCISSA))
    logger.info("a point has %s possible images modulo a prime", size)
    if size == len(known):
        return known
    forms, z = [homogeneous(f), homogeneous(g)], f.field.polynomials.gen()
    # Integers have short residues.
    forms = [form * form.denominator() for form in forms] if f.field is RATIONALS else forms
    equations = modular.fibre_equations(forms[0], forms[1], point)
    ours, theirs = (_Curve(f.field, [form, *rest], fibre.order) for form, rest in zip(forms, equations))
    start = ours.frame(z - point[1], z**0 * point[2], rational(point[1]))
    most = 2 ** (17 + k) // size if f.field.transcendentals else 2 ** (15 + 2 * k)
    try:
        answers = (
            _confirmed(f, g, theirs, start, guess, real)
            for guess in lifting.guesses(place, theirs.equations, fibre, 64 << k, most)
        )
        return next((maps for maps in answers if maps is not None), None)
    except ZeroDivisionError:
        return None


def maps(f: Bivariate, g: Bivariate, real: bool, attempts: range) -> list[Matrix] | None:
    r"""
    Return the projective maps between two curves of one degree without flows, each verified.

    The answer is ``None`` if the method does not apply: a curve is not shown to be stable, its commuting functions are
    dependent, or the maps depend on transcendentals in too involved a way. Each of the ``attempts`` has its own prime
    and point, and goes to a higher precision than the one before.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Bivariate, maps
        sage: R.<x, y> = QQ[]
        sage: maps(Bivariate.read(x^4 + y^4 + x*y + x + 2), Bivariate.read(x^4 + y^4 + x*y + y + 2), False, range(1))
        [[[1, 0, 0], [0, 0, 1], [0, 1, 0]]]
        sage: maps(Bivariate.read(y^2 - x^5 - 1), Bivariate.read(y^2 - x^5 - 1), False, range(4)) is None
        True
    """
    field = flattened(compositum(f.field, g.field))
    f, g = f.over(field), g.over(field)
    for k, place in islice(enumerate(reductions(field, _SINGULAR_PRIMES)), attempts.start, attempts.stop):
        # In these coordinates no image is likely to be at infinity, nor above another.
        entries = ((1, 3 + 8 * k, -7 - 4 * k * k), (0, 1, 11 + 18 * k), (0, 0, 1))
        skew = Matrix.of([[rational(c) for c in row] for row in entries])
        other = g.composed(skew.inverse())
        known = [] if f.ratio(g) is None else [skew]
        if other.degree == g.degree and (found := _attempt(f, other, place, k, real, known)) is not None:
            # Conjugate maps share their Sage matrix, and so the division that normalizes it.
            groups = (list(group) for _, group in groupby(found, key=lambda matrix: id(matrix.raw)))
            moved_back = ((group, normalized(skew.inverse() * group[0]).raw) for group in groups)
            return [Matrix(matrix.field, raw) for group, raw in moved_back for matrix in group]
    return None
