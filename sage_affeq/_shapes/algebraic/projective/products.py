r"""
Many projective maps from a few

If `M_0, M_1, \ldots` take one curve onto another, the `M_i M_0^{-1}` keep the second, and each product of these with
`M_0` is a map too. Products that differ modulo a prime are different, so they can be counted with no exact work.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial, reduce
from operator import mul
from typing import Any

from sage.all import pari

from ...._algebra.matrices import Matrix
from ...._geometry.lift import normalized
from ...._geometry.sheets import Sheet
from ...._numbers.places import places
from .modular import entries


def _words(residues: Sequence[Any], most: int) -> list[tuple[int, ...]]:
    r"""
    Return words in some invertible matrices of PARI's whose products differ by more than a scalar, the shortest first.

    They are the whole group that the matrices generate, or ``most`` elements of it.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.products import _words
        sage: _words([pari.matdiagonal([2, 4, 2]).Mod(7)], 10)
        [(), (0,), (0, 0)]
    """
    reached: list[tuple[Any, tuple[int, ...]]] = [(pari.matid(3), ())]
    seen: set[tuple[int, ...]] = {(1, 0, 0, 0, 1, 0, 0, 0, 1)}
    for matrix, word in reached:
        for k, step in enumerate(residues if len(reached) < most else ()):
            product = matrix * step
            product /= next(x for x in product[0] if x)
            if (key := tuple(map(int, entries(product.lift())))) not in seen:
                seen.add(key)
                reached.append((product, (*word, k)))
    return [word for _, word in reached[:most]]


def products(maps: Sequence[Matrix], size: int) -> list[Sheet] | None:
    r"""
    Return ``size`` different maps between two curves, made from some over one field, or ``None`` if these give fewer.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.products import Matrix, products
        sage: one = Matrix.identity(3); maps = [one, one.part([1, 0, 2]), one.part([1, 2, 0])]
        sage: len({str(sheet.start) for sheet in products(maps, 6)})
        6
        sage: products(maps, 7) is None
        True
    """
    back, place = maps[0].inverse(), next(places(maps[0].field))
    factors = [*(matrix * back for matrix in maps[1:]), maps[0]]
    try:
        residues = [pari.matrix(3, 3, [place(x) for x in matrix.raw.list()]) for matrix in factors[:-1]]
    except ZeroDivisionError:
        return None
    words = _words(residues, size) if all(x.matdet() for x in residues) else []
    if len(words) < size:
        return None
    balls = cache(lambda k, precision: factors[k].balls(precision))

    def exact(word: Sequence[int]) -> Matrix:
        return normalized(reduce(mul, (factors[k] for k in word)))

    def enclosure(word: Sequence[int], precision: int) -> Any:
        return reduce(mul, (balls(k, precision) for k in word))

    return [Sheet.lazy(partial(exact, (*word, -1)), partial(enclosure, (*word, -1))) for word in words]
