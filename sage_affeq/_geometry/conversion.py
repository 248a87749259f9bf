r"""
Homogeneous matrices to and from Sage's

Inside the package the extra coordinate comes first; for users it comes last.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.all import QQ, RR, SR, ComplexField, Integer, QQbar, vector
from sage.rings.infinity import AnInfinity
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Vector

from .._algebra.matrices import Matrix, matrix_space
from .._input import read_number
from .._numbers.algebraic import stored_generator
from .._numbers.constant import ONE, ZERO, Constant
from .._numbers.reading import constant
from .._numbers.showing import expression, to_sage
from .lift import is_affine, normalized


def extra_last(raw: Any) -> Any:
    r"""
    Return a square Sage matrix with its first row and column moved to the end.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import extra_last
        sage: extra_last(matrix([[1, 0, 0], [5, 2, 0], [6, 0, 3]]))
        [2 0 5]
        [0 3 6]
        [0 0 1]
    """
    order = [*range(1, raw.nrows()), 0]
    return raw.matrix_from_rows_and_columns(order, order)


def to_user(matrix: Matrix, symbolic: bool = False) -> Any:
    r"""
    Return an immutable Sage matrix over the smallest ring that holds the entries, or over ``SR`` if asked.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._geometry.conversion import to_user
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: to_user(moebius(ONE, ZERO, constant(sqrt(2)), ONE * 3), True)
        [      3 sqrt(2)]
        [      0       1]
    """
    raw = matrix.raw
    if symbolic or matrix.field.ring is not QQ:
        ring, entries = (SR, [expression(c) for c in matrix.entries()]) if symbolic else to_sage(matrix.entries())
        raw = matrix_space(ring, matrix.height)(entries)
    result = extra_last(raw)
    result.set_immutable()
    return result


def to_store(matrix: Matrix) -> Any:
    r"""
    Return a Sage matrix to pickle. Algebraic entries share one number field, which ``AA`` would be slow to find again.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.conversion import to_store
        sage: to_store(symmetries([cos(x)*cos(3*x), sin(x)*cos(3*x)])[2]._matrix).base_ring()
        Cyclotomic Field of order 12 and degree 4
    """
    field = matrix.field
    if field.ring is QQ or field.transcendentals or field.surds:
        return to_user(matrix, bool(field.surds))
    ring = stored_generator(field).parent()
    return extra_last(matrix_space(ring, matrix.height)([ring(x.list()) for x in matrix.raw.list()]))


def read_rows(rows: Any) -> list[list[Any]]:
    r"""
    Return the rows of a matrix, or of a list of lists, as exact Sage numbers.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import read_rows
        sage: read_rows([[0.5, 1], [2, 3]])
        [[1/2, 1], [2, 3]]
    """
    try:
        # NumPy's and SymPy's matrices have tolist().
        lists = [list(row) for row in (rows.tolist() if hasattr(rows, "tolist") else rows)]
    except TypeError:
        raise TypeError("give a matrix as Sage's or as a list of rows, and a vector as Sage's or as a list") from None
    found = [[read_number(x) for x in row] for row in lists]
    if not found or any(len(row) != len(found[0]) for row in found):
        raise ValueError("a matrix needs one or more rows, all of one length")
    return found


def read_shift(given: Any, n: int) -> list[Any]:
    r"""
    Return a translation as exact Sage numbers. As in Sage's vector spaces, 0 stands for ``n`` zeros.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import read_shift
        sage: read_shift((0.5, 1), 2), read_shift(0, 2)
        ([1/2, 1], [0, 0])
    """
    return [QQ(0)] * n if isinstance(given, (int, Integer)) and not given else read_rows([given])[0]


def _is_matrix(given: Any) -> bool:
    r"""
    Return whether something iterable has rows, rather than numbers, as its items.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import _is_matrix
        sage: _is_matrix(identity_matrix(2)), _is_matrix([1, 0])
        (True, False)
    """
    return len(getattr(given, "shape", ())) == 2 or isinstance(next(iter(given), None), (list, tuple, Vector))


def from_user(given: Any, n: int, read: Callable[[Any], Constant] = constant) -> Matrix | None:
    r"""
    Return the normalized matrix of a pair `(A, b)`, a homogeneous matrix or an element of Sage's affine group.

    The answer is ``None`` if that is no invertible map of `n`-space. Each entry goes through ``read``.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import from_user
        sage: from_user(([[2]], [5]), 1), from_user([[4, 10], [0, 2]], 1)
        ([[1, 0], [5, 2]], [[1, 0], [5, 2]])
        sage: from_user(([[2]], 0), 1)
        [[1, 0], [0, 2]]
        sage: from_user(([[0]], [5]), 1) is None
        True
    """
    if isinstance(given, (tuple, list)) and len(given) == 2 and _is_matrix(given[0]):
        linear, shift = read_rows(given[0]), read_shift(given[1], n)
        if (len(linear), len(linear[0]), len(shift)) != (n, n, n):
            return None
        rows = [[ONE] + [ZERO] * n, *([read(x) for x in (c, *row)] for row, c in zip(linear, shift))]
    else:
        entries = read_rows(given.matrix() if hasattr(given, "A") else given)
        if (len(entries), len(entries[0])) != (n + 1, n + 1):
            return None
        rows = [[read(x) for x in (row[-1], *row[:-1])] for row in (entries[-1], *entries[:-1])]
    matrix = Matrix.of(rows)
    return normalized(matrix) if len(matrix.pivots()) == n + 1 else None


def _varies(x: Any) -> bool:
    r"""
    Return whether a Sage element is an expression with symbols, a polynomial or the like, rather than a number.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import _varies
        sage: [_varies(y) for y in (x + 1, 1/polygen(QQ), pi, AA(2))]
        [True, True, False, False]
    """
    ring = x.parent()
    return (
        bool(x.variables()) if ring is SR else not (hasattr(ring, "absolute_field") or QQbar.has_coerce_map_from(ring))
    )


def point_image(matrix: Matrix, point: Sequence[Any]) -> Any:
    r"""
    Return the image of a point: in floats if it has any, and otherwise exactly, in ``SR`` if it has an entry there.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.conversion import point_image
        sage: M = symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x)])[4]._matrix
        sage: point_image(M, [3, 0]), point_image(M, [2*x, 0])
        ((-3/2, 2.598076211353316?), (-x, sqrt(3)*x))
        sage: point_image(M, [I, 0]) == vector(QQbar, [-I/2, sqrt(3)*I/2])
        True
    """
    point = [py_scalar_to_element(c) for c in point]
    point = [c if isinstance(c, Element) and not isinstance(c, AnInfinity) else read_number(c) for c in point]
    symbolic = any(c.parent() is SR for c in point)
    floats = [c for c in point if c.parent() is not SR and not c.parent().is_exact()]
    if floats and not symbolic and not any(c.is_symbolic() for c in matrix.entries()):
        ring = ComplexField(min(getattr(c, "prec", lambda: 53)() for c in floats))
        image = matrix.balls(ring.prec() + 64).apply_map(lambda c: ring(c.mid())) * vector(ring, [1, *point])
        image = image.apply_map(lambda c: c.real()) if matrix.is_real() and all(c in RR for c in point) else image
    elif floats or any(_varies(c) for c in point):
        image = to_user(matrix, symbolic) * vector([*point, 1])
        image = vector([image[-1], *image[:-1]])
    else:
        exact = (matrix * Matrix.of([[ONE], *([constant(read_number(c))] for c in point)])).entries()
        exact = [c / (exact[0] or ONE) for c in exact]
        image = vector(SR, [expression(c) for c in exact]) if symbolic else vector(*to_sage(exact))
    try:
        return image[1:] if is_affine(matrix) else image[1:] / image[0]
    except ZeroDivisionError:
        raise ValueError("the point goes to infinity; apply matrix() to its homogeneous coordinates") from None
