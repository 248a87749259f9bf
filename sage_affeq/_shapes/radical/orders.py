r"""
The functions on a plane curve that are finite wherever `x` is

They are the integral closure of `K[x]`, which is found by Zassenhaus's Round 2: an order is closed at a prime exactly
when it is the ring of multipliers of its radical there, and that radical is the kernel of the trace form.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import matrix

# One of Sage's polynomials in x, and a matrix of them.
Polynomial = Any
Table = Any


def _kernel(rows: Sequence[Sequence[Polynomial]], prime: Polynomial) -> tuple[Table, Table, int]:
    r"""
    Return a basis `C` of the vectors `v` with `vA = 0` modulo a prime `q`, then `qC^{-1}`, and the dimension modulo
    `q`.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.orders import _kernel
        sage: R.<x> = QQ[]
        sage: basis, inverse, size = _kernel([[R(1)], [x]], x^2 - 2)
        sage: basis.rows(), basis*inverse == x^2 - 2, size
        ([(x^2 - 2, 0), (-x, 1)], True, 1)
    """
    ring, n = prime.parent(), len(rows)
    basis, inverse = matrix.identity(ring, n) * prime, matrix(ring, n, n, 1)
    known: list[tuple[int, list[Polynomial]]] = []
    for i, given in enumerate(rows):
        row = [*(f % prime for f in given), *(ring(int(j == i)) for j in range(n))]
        for pivot, other in known:
            if c := row[pivot]:
                row = [(f - c * g) % prime if g else f for f, g in zip(row, other)]
        first = next(k for k, f in enumerate(row) if f)
        if first < len(given):
            unit = row[first].inverse_mod(prime)
            known.append((first, [f * unit % prime for f in row]))
        else:
            basis[i], inverse[i] = row[-n:], [-f for f in row[-n:]]
            inverse[i, i] = prime
    return basis, inverse, n - len(known)


def _divided(table: Table, divisor: Polynomial) -> Table:
    r"""
    Return a matrix divided by a polynomial that divides its entries.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.orders import _divided
        sage: R.<x> = QQ[]
        sage: _divided(matrix([[x^2, x]]), x)
        [x 1]
    """
    return table.parent()([f // divisor for f in table.list()])


class Order:
    r"""
    A ring of integral functions on the curve `\sum a_k(x) y^k = 0`, where ``coefficients`` are the `a_k`.

    The rows of ``basis``, divided by ``denominator``, give a basis over `K[x]` in the powers of `y`. The ``tables`` are
    the matrices of multiplication by its members.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.orders import Order
        sage: R.<x> = QQ[]
        sage: order = Order([-x^4*(x + 1), R(0), R(1)])
        sage: order.enlarge(x), order.enlarge(x), order.enlarge(x), order.basis.rows(), order.denominator
        (1, 1, 0, [(x^2, 0), (0, 1)], x^2)
    """

    def __init__(self, coefficients: Sequence[Polynomial]) -> None:
        r"""
        Start with `1` and the `a_n y^k + \cdots + a_{n-k+1} y`, whose discriminant is that of the equation.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.orders import Order
            sage: R.<x> = QQ[]
            sage: Order([R(-1), R(0), x]).tables[1].rows()
            [(0, 1), (x, 0)]
        """
        ring, n, a = coefficients[-1].parent(), len(coefficients) - 1, coefficients[::-1]
        self.denominator = ring.one()
        self.basis = matrix(ring, n, n, lambda k, j: a[k - j] if 0 < j <= k else int(j == k))
        self.tables = [matrix(ring, n, n, 1)]
        for i in range(1, n):
            # Nakagawa's formula, in which the n-th member stands for -a_0.
            rows = [[ring(int(k == i)) for k in range(n + 1)]]
            for j in range(1, n):
                row = [ring.zero()] * (n + 1)
                for k in range(max(i + j - n, 1), min(i, j) + 1):
                    row[k] -= a[i + j - k]
                for k in range(max(i, j) + 1, min(i + j, n) + 1):
                    row[k] += a[i + j - k]
                rows.append([-a[n] * row[n], *row[1:]])
            self.tables.append(matrix(ring, [row[:n] for row in rows]))

    def trace_form(self) -> list[list[Polynomial]]:
        r"""
        Return the traces of the products of two members of the basis.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.orders import Order
            sage: R.<x> = QQ[]
            sage: Order([-x, R(0), R(1)]).trace_form()
            [[2, 0], [0, 2*x]]
        """
        traces = [table.trace() for table in self.tables]
        return [[sum(f * t for f, t in zip(row, traces)) for row in table.rows()] for table in self.tables]

    def enlarge(self, prime: Polynomial) -> int:
        r"""
        Become the ring of multipliers of the radical at a prime, and return the exponent of the prime in the index.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.orders import Order
            sage: R.<x> = QQ[]
            sage: Order([-x^4, R(0), R(0), R(1)]).enlarge(x)
            1
        """
        radical, inverse, _ = _kernel(self.trace_form(), prime)
        actions = [_divided(radical * table * inverse, prime).list() for table in self.tables]
        larger, inverse, exponent = _kernel(actions, prime)
        if exponent:
            tables = [larger * table * inverse for table in self.tables]
            self.tables = [_divided(sum(t * f for t, f in zip(tables, row) if f), prime**2) for row in larger.rows()]
            self.basis, self.denominator = larger * self.basis, self.denominator * prime
        return exponent
