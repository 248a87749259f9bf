r"""
From maps modulo a prime to guesses of exact ones

Many maps are lifted at once, as one matrix whose entries are polynomials in a variable `u`, modulo a polynomial `\chi`
with one root for each map. Nothing here is trusted: the caller checks each guess exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations, count
from typing import Any, NamedTuple

from sage.all import pari

from ...._algebra.residues import Reduction
from ...._numbers.factoring import PARI_X, irreducible_factors
from ...._numbers.field import RATIONALS
from ...._support.types import Polynomial
from ..bivariate import Bivariate
from .guessing import Approximation, short_multiple
from .modular import ABSCISSA, Image, entries, in_pari
from .ternary import value

# Steps to points in general position. The values of a form at nine fix Newton's step, and the last is a check.
_STEPS = ((0, 0), (1, 0), (0, 1), (-1, 2), (2, 3), (3, -2), (-2, -3), (5, 1), (-4, 7), (7, -5))
# The polynomial of one image is looked for up to this many bits for each image there is.
_PROBED = 100
# Combinations of a matrix's entries, the simplest first.
_WEIGHTS = [[int(j in chosen) for j in range(9)] for size in (1, 2) for chosen in combinations(range(9), size)]
_WEIGHTS += [[j**k for j in range(1, 10)] for k in range(9)]


class Batch(NamedTuple):
    r"""
    Maps from ``f`` onto ``g`` modulo a prime: the values of ``matrix`` at the roots `u` of ``polynomial``.

    Counted row after row, the entry at ``unit`` is 1, and the combination of the entries with these ``weights`` is `u`.
    The affine ``point`` is not on ``f``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA as u, Batch
        sage: matrices = [pari.matdiagonal([2, 2*k, 2]).Mod(7).Mod((u - k).Mod(7)) for k in (3, 5)]
        sage: Batch.of(None, None, (2, 3), matrices).weights
        [0, 0, 0, 0, 1, 0, 0, 0, 0]
    """

    f: Bivariate
    g: Bivariate
    point: tuple[int, int]
    polynomial: Any
    matrix: Any
    unit: int
    weights: list[int]

    @staticmethod
    def of(f: Bivariate, g: Bivariate, point: tuple[int, int], matrices: Sequence[Any]) -> Batch:
        r"""
        Return the batch of some different maps, in a variable that keeps the exact numbers small.

        Each of the ``matrices`` has its entries modulo another irreducible polynomial, and all have their zeros in the
        same places. A ``ZeroDivisionError`` says that no variable was found.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA as u, Batch
            sage: matrix = pari.matdiagonal([2, 2, u + 1]).Mod(7).Mod((u^2 + 1).Mod(7))
            sage: batch = Batch.of(None, None, (2, 3), [matrix])
            sage: batch.polynomial, batch.matrix
            (y^2 + 6*y + 4, [1, 0, 0; 0, 1, 0; 0, 0, y])
        """
        unit = next(k for k, x in enumerate(entries(matrices[0])) if x)
        matrix = reduce(lambda a, b: a.chinese(b), (x / entries(x)[unit] for x in matrices))
        for weights in _WEIGHTS:
            variable = _combination(weights, entries(matrix))
            if variable.charpoly().issquarefree():
                old = variable.modreverse()
                matrix = matrix.liftpol().subst(ABSCISSA, old)
                return Batch(f, g, point, old.mod().liftall(), matrix.liftall(), unit, weights)
        raise ZeroDivisionError


def _combination(weights: Sequence[int], values: Sequence[Any]) -> Any:
    r"""
    Return the sum of some values, each multiplied by its weight.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import _combination
        sage: _combination([2, 0, 1], [5, 6, 7])
        17
    """
    return sum(x * k for k, x in zip(weights, values) if k)


def _jacobian(f: Any, degree: int, points: Sequence[tuple[int, int]]) -> Any:
    r"""
    Return the matrix that takes the entries of `X` to the values of `\nabla F(v) \cdot Xv` at some affine points.

    The form `F` is given at `w = 1`, as one of PARI's polynomials. The matrix has a kernel if `F` has a flow.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA as u, PARI_X as v, _STEPS, _jacobian
        sage: _jacobian(v^2 - u^3 - 1, 3, _STEPS).matrank(), _jacobian(v^2 - u^3, 3, _STEPS).matrank()
        (9, 8)
    """
    parts, found = pari([f, f.deriv(ABSCISSA), f.deriv(PARI_X)]), []
    for x, y in points:
        c, a, b = parts.substvec([ABSCISSA, PARI_X], [x, y])
        found += [slope * z for slope in (degree * c - a * x - b * y, a, b) for z in (1, x, y)]
    return pari.matrix(len(points), 9, found)


def _inverse(x: Any, rough: Any) -> Any:
    r"""
    Return the inverse of a residue, or of a matrix of them, given that to half the precision; or ``None`` at a prime.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import _inverse
        sage: _inverse(pari(3).Mod(49), _inverse(pari(3).Mod(7), None))
        Mod(33, 49)
    """
    return x**-1 if rough is None else rough.liftall() * (2 - x * rough.liftall())


def _refinements(place: Reduction, batch: Batch, bits: int) -> Iterator[tuple[Approximation, Any, Any]]:
    r"""
    Yield a batch to twice the precision each time: the :class:`~.guessing.Approximation`, `\chi` and the matrix.

    If `G \circ M = c(F + e)` for a small `e`, Newton's step is to `M(1 - X)` with `\nabla F(v) \cdot Xv = e(v)`. So the
    linear system is the same for all maps. The step moves the combination of the entries to some `u - a`. To make that
    the variable again, `a` times its derivative is added to each polynomial, as in the method of Giusti, Lecerf and
    Salvy. The steps end if a matrix turns out to be a map modulo a power of the prime alone.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Batch, Bivariate, _refinements
        sage: R.<x, y> = QQ[]; place = reduction(RATIONALS); p = place.residues.order()
        sage: f, g = (Bivariate.read(y^2 - u^3 - 1) for u in (x + p, x))
        sage: batch = Batch.of(f, g, (1, 5), [pari.matid(3).Mod(p).Mod(ABSCISSA.Mod(p))])
        sage: next(_refinements(place, batch, 64))[2][1, 0].Mod(p^2) == p
        True
    """
    f, g, (x, y), polynomial, matrix, unit, weights = batch
    points, known, scale, solver = [(x + i, y + j) for i, j in _STEPS], place.residues.order(), None, None
    samples = pari.matrix(len(points), 3, [z for point in points for z in (1, *point)]).mattranspose()
    for step in count(1):
        near = Approximation(place, 2**step, bits)
        ours, theirs = ({key: pari(near(c).lift_centered()) for key, c in h.terms.items()} for h in (f, g))
        source = in_pari(ours, pari)
        coarse, fine = (pari(1).Mod(m).Mod(polynomial.Mod(m)) for m in (known, near.modulus))
        after = [value(theirs, g.degree, point) for point in matrix * samples * fine]
        before = [source.substvec([ABSCISSA, PARI_X], point) for point in points]
        errors = pari([a * before[0] - after[0] * b for a, b in zip(after, before)]).liftall()
        if errors.Mod(known) != 0:
            return
        # The step is needed only to the precision that is known.
        scale = _inverse(after[0].liftall() * coarse, scale)
        solver = _inverse(_jacobian(source, f.degree, points[:9]).Mod(known), solver)
        change = matrix * coarse * pari.matrix(3, 3, list(solver * ((errors[:9] / known).Col() * scale)))
        matrix -= known * (change - matrix * entries(change)[unit]).liftall()
        shift = ((ABSCISSA - _combination(weights, entries(matrix))) * fine).liftall() / known * coarse
        matrix += known * (matrix.deriv(ABSCISSA) * shift).liftall()
        polynomial += known * (polynomial.deriv(ABSCISSA) * shift).liftall()
        known = near.modulus
        yield near, polynomial, matrix


def _integral(polynomial: Polynomial) -> Any:
    r"""
    Return the numerator of a rational polynomial, as one of PARI's in `u`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import _integral
        sage: _integral(QQ["z"]([1/2, 1]))
        2*y + 1
    """
    return pari(polynomial.numerator().list()).Polrev("y")


def conjugate_images(place: Reduction, f: Bivariate, g: Bivariate, images: Sequence[Image]) -> list[Image]:
    r"""
    Return those images that seem to be conjugate over the rationals to the first; all if that is not found out quickly.

    The rational polynomial of its abscissa is a short multiple of the `p`-adic one, and shows at a far lower precision
    than that of all images does. Transcendentals are given small values for this.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective import fibre, lifting
        sage: R.<x, y> = QQ[]
        sage: f = fibre.Bivariate.read(x^3*y + y^3 + x)
        sage: attempt = fibre.Attempt(f, f, next(fibre.reductions(f.field, 2^29)), 0)
        sage: len(attempt.images), len(lifting.conjugate_images(attempt.place, *attempt.moved, attempt.images))
        (168, 6)
    """
    first, most, multiple = images[0], _PROBED * sum(x.degree for x in images), None
    batch = Batch(f, g, (0, 0), first.factor.liftall(), first.matrix.liftall(), 0, _WEIGHTS[3])
    for near, polynomial, _ in _refinements(place, batch, 0):
        # Coefficients in a subfield give short multiples too, but those do not last to the next precision.
        if multiple is not None and _integral(multiple).Mod(near.modulus) % polynomial == 0:
            factors = map(_integral, irreducible_factors(RATIONALS, multiple))
            factor = next(x for x in factors if x % first.factor == 0)
            return [x for x in images if factor % x.factor == 0]
        if near.modulus.nbits() * first.degree > most:
            break
        multiple = short_multiple(polynomial, near.modulus)
    return list(images)


def guesses(
    place: Reduction, batch: Batch, bits: int, most: int
) -> Iterator[list[tuple[Polynomial, list[Polynomial]]]]:
    r"""
    Yield guesses for the maps of a batch, as irreducible polynomials, each with a matrix's entries at its roots.

    They reduce to the batch's maps, one to each, and each root is the batch's combination of its matrix's entries.

    INPUT:

    - ``bits`` -- as for :class:`~.guessing.Approximation`
    - ``most`` -- the precision, in bits, at which to give up

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Batch, Bivariate, guesses
        sage: R.<x, y> = QQ[]; place = reduction(RATIONALS); p = place.residues.order()
        sage: f, g = (Bivariate.read(y^2 - u^3 - 1) for u in (x + 2*y/3, x))
        sage: matrix = pari.matrix(3, 3, [1, 0, 0, 0, 1, 2/3, 0, 0, 1]).Mod(p).Mod(ABSCISSA.Mod(p))
        sage: next(guesses(place, Batch.of(f, g, (1, 5), [matrix]), 64, 200))
        [(z - 1, [1, 0, 0, 0, 1, 2/3, 0, 0, 1])]
    """
    for near, polynomial, matrix in _refinements(place, batch, bits):
        with suppress(ArithmeticError):
            found = []
            for factor in irreducible_factors(near.field, near.polynomial(polynomial)):
                residue = pari([near(c) for c in factor]).Polrev("y")
                # Times the derivative, the entries have coefficients no larger than the factor's.
                weighted = [near.polynomial(x) for x in entries(matrix * residue.deriv(ABSCISSA).Mod(residue))]
                if (_combination(batch.weights, weighted) - weighted[batch.unit].shift(1)) % factor:
                    raise ArithmeticError
                found.append((factor, weighted))
            yield found
        if near.modulus.nbits() > most:
            return
