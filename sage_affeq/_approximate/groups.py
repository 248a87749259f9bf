r"""
The multiplication of maps that are known only roughly
"""

from __future__ import annotations

from math import inf

import numpy as np
from scipy.spatial import cKDTree

from .outline import Array, moved
from .search import Matching

# The highest order that is looked for.
_MAX_ORDER = 10000


def multiplication(matching: Matching, matrices: Array) -> tuple[Array, list[int]] | None:
    r"""
    Return the table of a stack of self-maps, the identity first, and the positions of generators; or ``None``.

    They are a group if the product of a generator and any map is near one of the maps, each being met once, and if
    these permutations generate no more than there are maps. A product may err by twice the tolerance.

    EXAMPLES::

        sage: from sage_affeq._approximate.groups import multiplication, np
        sage: from sage_affeq._approximate.search import Matching, Outline
        sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
        sage: M = Matching.between(line, line, "congruence", 0.01r)
        sage: maps = np.array([np.diag(x) for x in ([1, 1, 1], [-1, 1, 1], [1, -1, 1])], float)
        sage: multiplication(M, maps[:2])[0].tolist(), multiplication(M, maps)
        ([[0, 1], [1, 0]], None)
    """
    marks, count = matching.source.marks, len(matrices)

    def prints(maps: Array) -> Array:
        sides = 100 * np.ptp(marks, axis=1).max() * np.sign(np.linalg.det(maps))
        return np.column_stack([moved(maps, marks).reshape(count, -1), sides])

    tree, rows, generators = cKDTree(prints(matrices)), {0: np.arange(count)}, {}
    for k, matrix in enumerate(matrices):
        if k in rows:
            continue
        products = matrix @ matrices
        generators[k] = images = tree.query(prints(products))[1]
        near = (matching.are_joined(matrices[j], x, 2 * matching.tolerance) for j, x in zip(images, products))
        if len(set(images)) < count or not all(near):
            return None
        waiting = list(rows.values())
        for row in waiting:
            for product in (x[row] for x in generators.values()):
                if product[0] not in rows:
                    rows[product[0]] = product
                    waiting.append(product)
                elif (rows[product[0]] != product).any():
                    return None
    return np.array([rows[k] for k in range(count)]), list(generators)


def straightened(matrices: Array, table: Array) -> Array:
    r"""
    Return matrices near the given ones that multiply as a ``table`` says, up to rounding.

    Replacing `\rho(g)` with the mean of `\rho(gh)\rho(h)^{-1}` over all `h` squares the defect.

    EXAMPLES::

        sage: from sage_affeq._approximate.groups import np, straightened
        sage: straightened(np.array([[[1.0]], [[-1.01]]]), np.array([[0, 1], [1, 0]])).round(12).ravel().tolist()
        [1.0, -1.0]
    """
    for _ in range(6):
        inverses, before = np.linalg.inv(matrices), matrices
        matrices = np.array([np.tensordot(before[row], inverses, ([0, 2], [0, 1])) for row in table]) / len(table)
        if abs(matrices - before).max() < 1e-7:
            break
    return matrices


def order(matrix: Array, marks: Array, tolerance: float) -> float:
    r"""
    Return the least number of repetitions after which a map has brought some ``marks`` back, or infinity.

    Each repetition may add twice the ``tolerance`` to the distance. The angle is held to less, the root of their number
    times that, since every angle is close to some fraction of a turn.

    EXAMPLES::

        sage: from sage_affeq._approximate.groups import np, order
        sage: marks = np.array([[1.0, 0, -1, 0], [0, 1, 0, -1]])
        sage: order(np.array([[-0.5, -0.866, 0], [0.866, -0.5, 0], [0, 0, 1]]), marks, 0.001r)
        3
        sage: order(np.array([[1.0, 1, 0], [0, 1, 0], [0, 0, 1]]), marks, 0.001r)
        inf
    """
    values, size = np.linalg.eigvals(matrix[:-1, :-1]), np.ptp(marks, axis=1).max()
    k, blur = np.arange(1, _MAX_ORDER + 1), 4 * tolerance / size
    if abs(abs(values) - 1).max() > 2 * blur:
        return inf
    misses = abs(np.angle(np.exp(1j * k * np.angle(values)[:, None]))).max(0)
    for count in k[misses <= blur * np.sqrt(k)][:8].tolist():
        if abs(moved(np.linalg.matrix_power(matrix, count), marks) - marks).max() <= 2 * tolerance * count:
            return count
    return inf
