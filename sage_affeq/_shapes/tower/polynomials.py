r"""
Sparse polynomials whose exponents may be negative or fractional

A polynomial is a row: a dictionary from keys to nonzero constants. A key lists the exponents of the variables up to the
last nonzero one, so it stays valid when further variables are added.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from math import gcd, lcm
from operator import add
from typing import Any

from sage.all import QQ

from ..._algebra.polynomials import from_constants, to_constants
from ..._algebra.subspaces import Row
from ..._numbers import factoring, flat
from ..._numbers.constant import ONE, Constant, unify
from ..._support.errors import UnsupportedCurveError, check_degree

Key = tuple[Any, ...]
MAX_TERMS = 10**6


def key_of(exponents: Iterable[Any]) -> Key:
    r"""
    Return exponents without their trailing zeros.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import key_of
        sage: key_of([0, 2, 0])
        (0, 2)
    """
    key = list(exponents)
    while key and not key[-1]:
        key.pop()
    return tuple(key)


def single(position: int, exponent: Any = 1) -> Key:
    r"""
    Return the key of a power of one variable.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import single
        sage: single(2, 1/2)
        (0, 0, 1/2)
    """
    return (*(0,) * position, exponent) if exponent else ()


def entry(key: Key, position: int) -> Any:
    r"""
    Return the exponent of one variable.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import entry
        sage: entry((3,), 0), entry((3,), 5)
        (3, 0)
    """
    return key[position] if position < len(key) else 0


def padded(key: Key, width: int) -> Key:
    r"""
    Return the exponents of the first ``width`` variables.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import padded
        sage: padded((3,), 2)
        (3, 0)
    """
    return (*key, *(0,) * (width - len(key)))


def joined(first: Key, second: Key) -> Key:
    r"""
    Return the key of the product of two monomials.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import joined
        sage: joined((1, 1), (2, -1))
        (3,)
    """
    if len(first) < len(second):
        first, second = second, first
    key = (*map(add, first, second), *first[len(second) :])
    return key if not key or key[-1] else key_of(key)


def variables(rows: Iterable[Row]) -> list[int]:
    r"""
    Return the positions of the variables that occur.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import variables
        sage: variables([{(1,): ONE, (0, 0, 2): ONE}])
        [0, 2]
    """
    return sorted({j for row in rows for key in row for j, k in enumerate(key) if k})


def leading(row: Row) -> Key:
    r"""
    Return the largest key in the lexicographic order.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import leading
        sage: leading({(): ONE, (0, -1): ONE})
        ()
    """
    width = max(map(len, row))
    return max(row, key=lambda key: padded(key, width))


def scaled(row: Row, c: Constant = ONE, key: Key = ()) -> Row:
    r"""
    Return a polynomial times a term.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import scaled
        sage: scaled({(1,): ONE}, -ONE, (0, 1))
        {(1, 1): -1}
    """
    return {joined(own, key) if key else own: x if c is ONE else x * c for own, x in row.items()}


def product(first: Row, second: Row) -> Row:
    r"""
    Return the product of two polynomials.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import product
        sage: product({(): ONE, (1,): ONE}, {(): ONE, (1,): -ONE})
        {(): 1, (2,): -1}
    """
    if len(first) * len(second) > MAX_TERMS:
        raise UnsupportedCurveError(
            f"a product of nested functions is past the limit of {MAX_TERMS} terms; use smaller exponents"
        )
    total: Row = {}
    for own, x in first.items():
        for other, y in second.items():
            key = joined(own, other)
            total[key] = total[key] + x * y if key in total else x * y
    return {key: c for key, c in total.items() if c}


def weighted(row: Row, position: int) -> Row:
    r"""
    Return `x \, \partial f/\partial x` for the variable `x` at a position.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import weighted
        sage: weighted({(): ONE, (1/2,): ONE}, 0)
        {(1/2,): 1/2}
    """
    return {key: c * k for key, c in row.items() if (k := entry(key, position))}


def denominator(exponents: Iterable[Any]) -> int:
    r"""
    Return the least common denominator of some exponents.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.polynomials import denominator
        sage: denominator([1/2, 1/3, 5])
        6
    """
    return lcm(*(int(QQ(k).denominator()) for k in exponents))


def _cancelled_by_euclid(rows: Sequence[Row], position: int, unit: Any) -> tuple[Row, list[Row]]:
    r"""
    Return :func:`cancelled` for polynomials in a power of one variable, over a field whose radical Singular lacks.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import _cancelled_by_euclid
        sage: _cancelled_by_euclid([{(): ONE, (2,): -ONE}, {(): ONE, (1,): ONE}], 0, 1)[1][1]
        {(): 1}
    """
    field, polynomials = from_constants(
        [{int(entry(key, position) / unit): c for key, c in row.items()} for row in rows]
    )
    common = reduce(partial(factoring.gcd, field), polynomials)
    first, *others = (
        {single(position, k * unit): c for k, c in to_constants(field, f).items()}
        for f in (common, *(f // common for f in polynomials))
    )
    return first, others


def cancelled(rows: Sequence[Row]) -> tuple[Row, list[Row]]:
    r"""
    Return a greatest common divisor without monomial factor, and coprime polynomials proportional to the given ones.

    No variable divides all of them, or has a negative exponent. Fractional powers count as powers of a new variable.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.polynomials import cancelled
        sage: common, (f, g) = cancelled([{(): ONE, (1,): -ONE}, {(): ONE, (1/2,): ONE}])
        sage: sorted(common), sorted(f), sorted(g)
        ([(), (1/2,)], [(), (1/2,)], [()])
    """
    keys = [key for row in rows for key in row]
    lowest = key_of(-min(entry(key, j) for key in keys) for j in range(max(map(len, keys))))
    rows = [scaled(row, key=lowest) for row in rows] if lowest else list(rows)
    if any(len(row) == 1 for row in rows):
        return {(): ONE}, rows
    used, units = variables(rows), []
    for j in used:
        exponents = {entry(key, j) for row in rows for key in row}
        below = denominator(exponents)
        units.append(QQ((gcd(*(int(k * below) for k in exponents)), below)))
        check_degree(max(exponents) / units[-1])
    field, values = unify(c for row in rows for c in row.values())
    if field.root and len(used) == 1:
        return _cancelled_by_euclid(rows, used[0], units[0])
    ring, entries = flat.FlatRing(field, len(used)), iter(values)
    polynomials = ring.clear(
        [{tuple(int(entry(key, j) / x) for j, x in zip(used, units)): next(entries) for key in row} for row in rows]
    )
    common = flat.gcd(polynomials)
    if not any(common.degrees()[: len(used)]):
        return {(): ONE}, rows

    def collected(f: Any) -> Row:
        row = {}
        for exponents, c in ring.collect(f).items():
            key = dict(zip(used, (k * x for k, x in zip(exponents, units))))
            row[key_of(key.get(j, 0) for j in range(used[-1] + 1))] = Constant(field, c)
        return row

    return collected(common), [collected(f // common) for f in polynomials]
