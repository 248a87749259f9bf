r"""
The fibre method in the plane

Three functions commute with projective maps, so the image `Q` of one point `P` solves three equations. Two of the
functions are coordinates near `P`. Their gradients and the polar line are a frame there, and so `Q` gives the map.

The equations are solved modulo a prime at which both curves stay stable. Every map then stays invertible, and its `Q`
becomes a simple solution, above which there is only one. So there are no more maps than solutions modulo the prime, and
the search is over once that many are verified.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import dropwhile, islice
from typing import Any, NamedTuple

from sage.all import PariError, PolynomialRing, pari

from ...._algebra.matrices import Matrix
from ...._algebra.residues import Reduction, reductions
from ...._geometry.sheets import Sheet
from ...._numbers.constant import rational
from ...._numbers.extensions import compositum
from ...._numbers.towers import flattened
from ...._support.errors import logger
from ..bivariate import Bivariate
from . import lifting, modular
from .conjugates import Conjugates
from .modular import Image
from .products import products
from .ternary import Ternary

_SINGULAR_PRIMES = 2**29
_ATTEMPTS = 4
# So many maps are lifted together, and more are taken a few at a time.
_FEW = 48
_FEW_WITH_TRANSCENDENTALS = 4
# The largest degree of a field in which maps are multiplied to get the others.
_SMALL_FIELD = 24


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


def _size(parts: Sequence[Image | Conjugates]) -> int:
    r"""
    Return the number of points or maps.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Image, _size, modular
        sage: _size([Image(modular.ABSCISSA^k - 2, lambda: None) for k in (2, 3)])
        5
    """
    return sum(x.degree for x in parts)


class Found(NamedTuple):
    r"""
    All the wanted maps, and whether they are ``explicit``: if not, some can be counted but their entries are refused.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Found
        sage: Found([]).explicit
        True
    """

    sheets: list[Sheet]
    explicit: bool = True


def _generated(found: Sequence[Conjugates], size: int) -> list[Sheet] | None:
    r"""
    Return ``size`` different products of the maps found, or ``None`` if those in one small field give fewer.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Conjugates, Matrix, _generated
        sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
        sage: len(_generated([Conjugates(field, z^2 + 1, [1, 0, 0, 0, z, 0, 0, 0, 1])], 2))
        2
    """
    field = found[0].field
    small = [x for x in found if x.degree * field.size[2] <= _SMALL_FIELD]
    numeric = [x for x in small if all(field.number(c) is not None for c in x.factor)]
    if field.root or not numeric:
        return None
    field = compositum(field, max(numeric, key=lambda x: x.degree).roots[0].field)
    return products([matrix for x in small for matrix in x.inside(field)], size)


class Attempt:
    r"""
    The search between two curves over one field, modulo the prime of a ``place`` and in the `k`-th coordinates.

    In these, `P` is the origin, and no image is likely to be at infinity, nor above another.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Attempt, Bivariate, reductions
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^2 - x^3 - x - 1)
        sage: len(Attempt(f, f, next(reductions(f.field, 2^29)), 0).maps(True).sheets)
        6
    """

    def __init__(self, f: Bivariate, g: Bivariate, place: Reduction, k: int) -> None:
        r"""
        Change the coordinates.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.fibre import Attempt, Bivariate, reductions
            sage: R.<x, y> = QQ[]
            sage: f = Bivariate.read(y^2 - x^3)
            sage: Attempt(f, f, next(reductions(f.field, 100)), 0).moved[0]
            -x^3 - 6*x^2 + y^2 - 12*x - 6*y + 1
        """
        self.f, self.g, self.place, self.point = f, g, place, (2 + 3 * k, -3 - 7 * k * k)
        shift = (1, 0, 0), (self.point[0], 1, 0), (self.point[1], 0, 1)
        skew = (1, 3 + 8 * k, -7 - 4 * k * k), (0, 1, 11 + 18 * k), (0, 0, 1)
        first, second = (Matrix.of([[rational(c) for c in row] for row in rows]) for rows in (shift, skew))
        self.moved = f.composed(first), g.composed(second.inverse())
        self._back = pari(second.inverse().raw), pari(first.inverse().raw)

    @cached_property
    def images(self) -> list[Image] | None:
        r"""
        The possible images of `P` modulo the prime, those of the highest degree first; ``None`` if this prime or these
        coordinates do not serve.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.fibre import Attempt, Bivariate, reductions
            sage: R.<x, y> = QQ[]
            sage: f = Bivariate.read(y^2 - x^3 - x - 1)
            sage: sum(Q.degree for Q in Attempt(f, f, next(reductions(f.field, 2^29)), 0).images if Q.matrix)
            18
        """
        source, target = (_reduced(self.place, f) if f.degree == self.f.degree else None for f in self.moved)
        found = None if source is None or target is None else modular.images(source, target)
        return found and sorted(found, key=lambda image: -image.degree)

    def _lifted(self, images: Sequence[Image], effort: int) -> list[Conjugates] | None:
        r"""
        Return the verified maps that reduce to those of some images, or ``None``.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.fibre import Attempt, Bivariate, reductions
            sage: R.<x, y> = QQ[]
            sage: f = Bivariate.read(y^2 - x^3 - x - 1)
            sage: attempt = Attempt(f, f, next(reductions(f.field, 2^29)), 0)
            sage: sorted(maps.degree for maps in attempt._lifted([Q for Q in attempt.images if Q.matrix], 0))
            [1, 1, 8, 8]
        """
        # Conjugate maps have their zeros in the same places.
        patterns: dict[tuple[bool, ...], list[Any]] = {}
        for matrix in (self._back[0] * image.matrix * self._back[1] for image in images):
            patterns.setdefault(tuple(map(bool, modular.entries(matrix))), []).append(matrix)
        field, found = self.place.field, []
        for matrices in patterns.values():
            batch = lifting.Batch.of(self.f, self.g, self.point, matrices)
            size = int(batch.polynomial.poldegree())
            most = 2**18 * (effort + 1) // size if field.transcendentals else 2 ** (15 + 2 * effort)
            for guess in lifting.guesses(self.place, batch, 128 << effort, most):
                proposed = [Conjugates(field, *x) for x in guess]
                if all(x.take(self.f, self.g) for x in proposed):
                    found += proposed
                    break
            else:
                return None
        return found

    def maps(self, real: bool, effort: int = 0) -> Found | None:
        r"""
        Return all the maps, or the real ones; ``None`` if the precision, which grows with ``effort``, is too low.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.fibre import Attempt, Bivariate, reductions
            sage: R.<x, y> = QQ[]
            sage: f = Bivariate.read(x^4 + y^4 + x*y + x + 2)
            sage: [sheet.start for sheet in Attempt(f, f, next(reductions(f.field, 2^29)), 0).maps(True).sheets]
            [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
        """
        if (left := self.images) is None:
            return None
        logger.info("a point has %s possible images modulo a prime", _size(left))
        found: list[Conjugates] = []
        while left := list(dropwhile(lambda image: image.matrix is None, left)):
            many = _size(left) > (_FEW_WITH_TRANSCENDENTALS if self.place.field.transcendentals else _FEW)
            part = lifting.conjugate_images(self.place, *self.moved, left) if many else left
            left = [image for image in left if image not in part]
            part = [image for image in part if image.matrix is not None]
            if not (found or left) and _size(part) == 1 and self.f.ratio(self.g) is not None:
                return Found([Sheet.single(Matrix.identity(3))])
            if (lifted := self._lifted(part, effort)) is None:
                return None
            found += lifted
            if _size(left) > _FEW and (sheets := _generated(found, _size(found) + _size(left))):
                return Found([sheet for sheet in sheets if not real or sheet.start.is_real()])
        return Found([sheet for x in found for sheet in x.sheets(real)], all(x.is_explicit() for x in found))


def answers(f: Bivariate, g: Bivariate, real: bool) -> Iterator[Found | None]:
    r"""
    Yield the projective maps between two curves of one degree without flows, or ``None``, at a growing precision.

    Each map is verified or a product of such. Each attempt has its own prime and point, and yields nothing if those do
    not serve. None do if a curve is not shown to be stable, or its commuting functions are dependent.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.fibre import Bivariate, answers
        sage: R.<x, y> = QQ[]
        sage: f, g = (Bivariate.read(x^4 + y^4 + x*y + u + 2) for u in (x, y))
        sage: [sheet.start for sheet in next(answers(f, g, False)).sheets]
        [[[1, 0, 0], [0, 0, 1], [0, 1, 0]]]
        sage: list(answers(Bivariate.read(y^2 - x^5 - 1), Bivariate.read(y^2 - x^5 - 1), False))
        []
    """
    field = flattened(compositum(f.field, g.field))
    f, g = f.over(field), g.over(field)
    places = islice(reductions(field, _SINGULAR_PRIMES), _ATTEMPTS)
    attempts = (Attempt(f, g, place, k) for k, place in enumerate(places))
    for effort, attempt in enumerate(x for x in attempts if x.images is not None):
        try:
            found = attempt.maps(real, effort)
        except (ZeroDivisionError, PariError):
            # The prime divides something that has to be inverted.
            found = None
        yield found
