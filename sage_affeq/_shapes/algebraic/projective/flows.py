r"""
Curves that a continuous group of projective maps keeps

A matrix `X` is a *flow* of the form `F` if `\nabla F(v) \cdot Xv = 0`. Apart from conics and unions of concurrent
lines, a curve has two independent flows at most, and they single out one, two or three lines.
"""

from __future__ import annotations

from itertools import count

from ...._algebra.matrices import Matrix
from ...._algebra.parameters import Domain, Parameter, Term
from ...._algebra.subspaces import Row
from ...._geometry.hull import coefficient_matrix
from ...._geometry.lift import normalized
from ...._geometry.sheets import Goal, Series, Sheet
from ...._numbers.constant import Constant
from .. import search
from ..bivariate import Bivariate
from .lines import between, completed
from .ternary import roots


def _slopes(f: Bivariate) -> list[Row]:
    r"""
    Return the terms of the three derivatives of a curve's ternary form, at `w = 1`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, _slopes
        sage: R.<x, y> = QQ[]
        sage: _slopes(Bivariate.read(y - x^2))
        [{(0, 1): 1}, {(1, 0): -2}, {(0, 0): 1}]
    """
    first = {key: c * (f.degree - sum(key)) for key, c in f.constants().items() if sum(key) < f.degree}
    return [first, f.derivative(0).constants(), f.derivative(1).constants()]


def vertex(f: Bivariate) -> Matrix | None:
    r"""
    Return the common point, as a column, if a curve of degree 2 or more is a union of concurrent lines.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, vertex
        sage: R.<x, y> = QQ[]
        sage: vertex(Bivariate.read((x - 2)*(y - 3))), vertex(Bivariate.read(x*y - 1))
        ([[1], [2], [3]], None)
    """
    kernel = coefficient_matrix(_slopes(f)).kernel()
    return normalized(kernel).shrunk() if kernel.width else None


def flows(f: Bivariate) -> list[Matrix]:
    r"""
    Return a basis of a curve's flows, which is real if the curve is.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, flows
        sage: R.<x, y> = QQ[]
        sage: flows(Bivariate.read(y - x^3)), flows(Bivariate.read(y^2 - x^3 - 1))
        ([[[-1/2, 0, 0], [0, 0, 0], [0, 0, 1]]], [])
    """
    steps = ((0, 0), (1, 0), (0, 1))
    products = [{(i + a, j + b): c for (i, j), c in row.items()} for row in _slopes(f) for a, b in steps]
    basis = coefficient_matrix(products).kernel().transpose().rows()
    return [Matrix.of([x[:3], x[3:6], x[6:]]) for x in basis]


def _eigenlines(flow: Matrix) -> list[Matrix]:
    r"""
    Return the lines that a flow keeps, but for those of a pencil of such lines.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, _eigenlines, flows
        sage: R.<x, y> = QQ[]
        sage: _eigenlines(flows(Bivariate.read(x*y*(x + y)*(x - 1)))[0])
        [[[1, -1, 0]]]
    """
    x, field = flow.raw, flow.field
    traces = [(x**k).trace() for k in (1, 2, 3)]
    second = (traces[0] ** 2 - traces[1]) / 2
    third = (second * traces[0] - traces[0] * traces[1] + traces[2]) / 3
    values: list[Constant] = list(roots(field, field.polynomials([-third, second, -traces[0], 1])))
    kernels = ((flow - Matrix.identity(3) * c).transpose().kernel() for c in values)
    return [normalized(kernel.transpose()).shrunk() for kernel in kernels if kernel.width == 1]


def kept_lines(basis: list[Matrix]) -> list[Matrix]:
    r"""
    Return the lines that the flows of a curve single out. It is no conic and no union of concurrent lines.

    Two flows that commute belong to a triangle. Two that do not belong to a conic with a tangent, which is the one line
    that their commutator keeps.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, flows, kept_lines
        sage: R.<x, y> = QQ[]
        sage: kept_lines(flows(Bivariate.read(y*(y - x^2)))), len(kept_lines(flows(Bivariate.read(x*y*(x + y - 1)))))
        ([[[0, 0, 1]]], 3)
    """
    if len(basis) == 1:
        return _eigenlines(basis[0])
    first, second = basis
    if commutator := first * second - second * first:
        return _eigenlines(commutator)
    sums = (first + Matrix(second.field, second.raw * k) for k in count(1))
    return next(lines for lines in map(_eigenlines, sums) if len(lines) == 3)


def concurrent_sheets(f: Bivariate, g: Bivariate, first: Matrix, second: Matrix, real: bool) -> list[Sheet]:
    r"""
    Return the maps between two unions of equally many lines through the given points, which are real if the maps must
    be.

    With those points at the origin, a map is a linear one after `(w, x, y) \mapsto (w + sx + uy, x, y)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.flows import Bivariate, concurrent_sheets, vertex
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^3 - y)
        sage: [len(sheet.parameters) for sheet in concurrent_sheets(f, f, vertex(f), vertex(f), True)]
        [3, 3, 3, 3, 3, 3]
    """
    start, end, one = completed(first), completed(second), Matrix.identity(3)
    parameters = [Parameter(name, Domain.continuum(real)) for name in "su"]
    steps = [Term.monomial(one.part(columns=[0]) * one.part([k]), [2 - k, k - 1]) for k in (1, 2)]
    tilt = Series(parameters, [Term.monomial(one, [0, 0]), *steps])
    linear = search.sheets(f.composed(start), g.composed(end), Goal("affine", real))
    tilted = (Sheet([*x.parameters, *parameters], lambda x=x: [*x.factors, tilt]) for x in linear)  # type: ignore[misc]
    return [between(end, sheet, start.inverse()) for sheet in tilted]
