r"""
The real zeros of a polynomial in the plane

The plane is swept by parallel lines, in a direction in which the curve does not go to infinity. On each line the real
roots are numbered from the lowest, and the root with one number, as the line moves, is a function that can be sampled
like a parametrization. Unlike contours on a grid, this passes cleanly through singular points.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval
from sage.all import QQ, RDF, pari

from .._algebra.matrices import Matrix
from .._numbers.balls import narrow
from .._numbers.constant import rational
from .._numbers.extensions import compositum
from .._numbers.field import RATIONALS
from .._shapes.algebraic.bivariate import Bivariate, common_divisor
from .boxes import Box
from .sampling import Array, lengths, turns
from .traces import Trace
from .windows import swept_window

# Up to this degree, every line that touches the curve is found, so that no oval is too small to be seen.
_EXACT_DEGREE = 12
# Past this degree, too many roots are lost in rounding errors.
_MAX_DEGREE = 60
# How far the sweep goes, as the logarithm of a multiple of the curve's size: for a curve with bends, and for lines.
_FAR, _NEAR = 12.0, 1.8
_SAMPLES = 1201
# Points with larger rounding errors, close to a multiple point, are left out.
_NOISE = 1e-7
# A window below this share of the curve's size shows only a crossing.
_DOT = 1e-2


def _real_factor(f: Bivariate) -> Bivariate:
    r"""
    Return a close rational approximation to the factor of a polynomial that has all its real arcs.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import Bivariate, _real_factor
        sage: R.<x, y> = QQbar[]
        sage: _real_factor(Bivariate.read((x - QQbar(I)*y)*(x*y - 2)))
        x*y - 2
    """
    if f.field is RATIONALS:
        return f
    terms = f.constants()
    if not all(c.is_real() for c in terms.values()):
        mirrored = Bivariate.of({key: c.conjugate() for key, c in terms.items()})
        field = compositum(f.field, mirrored.field)
        terms = common_divisor([f.over(field), mirrored.over(field)]).constants()
    balls = {key: narrow((c / terms[max(terms)]).ball, 128).real() for key, c in terms.items()}
    return Bivariate.of({key: rational(x.mid().n(128).exact_rational()) for key, x in balls.items()})


def _moved(f: Bivariate, origin: Array, axes: Array) -> Bivariate:
    r"""
    Return a rational polynomial in a frame of floats, scaled so that its largest coefficient is 1.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import Bivariate, _moved, np
        sage: _moved(Bivariate.read(QQ["x, y"].gen() - 1), np.array([3., 0.]), np.eye(2))
        1/2*x + 1
    """
    rows = [[1, 0, 0], *np.column_stack([origin, axes]).tolist()]
    terms = f.composed(Matrix.of([[rational(RDF(c).n().exact_rational()) for c in row] for row in rows])).terms
    largest = max(map(abs, terms.values()))
    return Bivariate(RATIONALS, {key: c / largest for key, c in terms.items()})


def _frame(f: Bivariate) -> tuple[Array, Array]:
    r"""
    Return the origin and the axes of a frame in which a curve has about the size 1, and no vertical asymptote.

    The origin makes the terms of the second highest degree least, and the size balances the terms of all degrees.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import Bivariate, _frame
        sage: R.<x, y> = QQ[]
        sage: _frame(Bivariate.read((x - 1000)^2 + (y - 5)^2 - 1))[0].round().tolist()
        [1000.0, 5.0]
    """
    d, top = f.degree, f.part(f.degree)
    unit = max(map(abs, top))
    parts = [g.part(d - 1) / unit for g in (f.derivative(0), f.derivative(1), f)]
    system = np.array([[float(part[k]) for part in parts] for k in range(d)])
    origin = np.linalg.lstsq(system[:, :2], -system[:, 2], rcond=1e-9)[0]
    f = _moved(f, origin, np.eye(2))
    norms = {k: max(map(abs, part)) for k in range(d + 1) if (part := f.part(k))}
    size = max((float((norms[k] / norms[d]).n() ** (QQ(1) / (d - k))) for k in norms if k < d), default=1.0)
    angles = 0.1 + np.pi * np.arange(2 * d + 5) / (2 * d + 5)
    heights = sum(float(c / unit) * np.cos(angles) ** k * np.sin(angles) ** (d - k) for k, c in top.dict().items())
    c, s = (function(angles[np.argmax(abs(heights))]) for function in (np.cos, np.sin))
    # Lines through one point have no size but the rounding error of that point.
    if size <= 1e-9 * lengths(origin):
        size = max(1.0, 1e-3 * lengths(origin))
    return origin, size * np.array([[s, c], [-c, s]])


def _events(f: Bivariate) -> Array:
    r"""
    Return the abscissas at which two points of a rational curve meet, with those halfway between; none in high degree.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import Bivariate, _events
        sage: R.<x, y> = QQ[]
        sage: _events(Bivariate.read(x^2 + y^2 - 4)).tolist()
        [-2.0, 0.0, 2.0]
    """
    if not 1 < f.degree <= _EXACT_DEGREE:
        return np.array([])
    rows = [[(f.terms.get((i, j), QQ(0)) * 2**120).round() for i in range(f.degree + 1)] for j in range(f.degree + 1)]
    discriminant = pari([pari(row).Polrev("y") for row in rows]).Polrev("x").poldisc()
    roots = np.unique([float(x) for x in discriminant.polrootsreal()] if discriminant.poldegree() > 0 else [])
    return np.union1d(roots, (roots[1:] + roots[:-1]) / 2)


def _roots(table: Array, x: Array) -> tuple[Array, Array]:
    r"""
    Return the complex ordinates at each of some abscissas `x`, and their rounding errors, in units of `\sqrt{1 + x^2}`.

    The ``table`` has the coefficients of the polynomial, by the exponents of `x` and `y`.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import _roots, np
        sage: _roots(np.array([[-2, 1], [0, 0]], dtype=float), np.zeros(1))[0].real.tolist()
        [[2.0]]
    """
    d, scale = len(table) - 1, np.hypot(1, x)
    coefficients, sizes = np.zeros((2, len(x), d + 1))
    for i, j in zip(*table.nonzero()):
        term = table[i, j] * (x / scale) ** i * scale ** float(i + j - d)
        coefficients[:, j] += term
        sizes[:, j] += abs(term)
    companions = np.tile(np.eye(d, k=-1), (len(x), 1, 1))
    companions[:, :, -1] = -coefficients[:, :d] / coefficients[:, d:]
    roots = np.linalg.eigvals(companions)
    with np.errstate(all="ignore"):
        slopes, bends = (abs(polyval(roots, polyder(coefficients.T, k)[:, :, None], tensor=False)) for k in (1, 2))
        errors = 1e-16 * polyval(abs(roots), sizes.T[:, :, None], tensor=False) / slopes
        # Two roots that are hardly farther apart than their errors would come and go from one line to the next.
        return roots, errors * np.maximum(1, 0.1 * bends / slopes)


def _reach(table: Array) -> float:
    r"""
    Return how far a sweep can go before branches with one direction are lost in rounding errors.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import _reach, np
        sage: _reach(np.array([[-2, 1], [0, 0]], dtype=float))
        12.0
    """
    for reach in np.linspace(_FAR, _NEAR, 20):
        roots, errors = _roots(table, np.sinh([-reach, reach]))
        if (errors[abs(roots.imag) < 0.3] < _NOISE / 100).all():
            break
    return float(reach)


def _points(table: Array, origin: Array, axes: Array, reach: float, at: Array) -> Array:
    r"""
    Return the points of a sweep: the value `2k + s`, for `|s| \le 1/2`, stands for the real root with the number `k` on
    the line with the abscissa `\sinh(2s \cdot` ``reach`` `)`. Where there is none, the point is NaN.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import _points, np
        sage: circle = np.array([[-1., 0, 1], [0, 0, 0], [1, 0, 0]], dtype=float)
        sage: _points(circle, np.zeros(2), np.eye(2), 1.0r, np.array([0., 1, 2], dtype=float)).tolist()
        [[0.0, -1.0], [nan, nan], [0.0, 1.0]]
    """
    number = np.minimum(np.round(at / 2).astype(int), len(table) - 2)
    places, which = np.unique(np.clip(at - 2 * number, -0.5, 0.5).round(15), return_inverse=True)
    x = np.sinh(2 * reach * places)
    roots, errors = _roots(table, x)
    y = np.sort(np.where((roots.imag == 0) & (errors < _NOISE), roots.real, np.nan), axis=1)
    y = (y * np.hypot(1, x)[:, None])[which, number]
    points = origin + np.column_stack([x[which], y]) @ axes.T
    return np.where((abs(at - 2 * number) <= 0.5)[:, None], points, np.nan)


def zero_trace(polynomial: Bivariate) -> Trace:
    r"""
    Return the trace of the real arcs of a squarefree polynomial without symbolic constants.

    EXAMPLES::

        sage: from sage_affeq._display.zeros import Bivariate, zero_trace
        sage: R.<x, y> = QQ[]
        sage: len(zero_trace(Bivariate.read(x^2 + y^2 - 1)).stretches)
        2
        sage: zero_trace(Bivariate.read(x^2 + y^2 + 1))
        Traceback (most recent call last):
        ...
        ValueError: the curve has no real arc to draw; draw a real curve that a complex map takes it to
    """
    f = _real_factor(polynomial)
    if f.degree > _MAX_DEGREE:
        raise ValueError(f"cannot draw an equation of degree above {_MAX_DEGREE}; use Sage's implicit_plot")
    if f.degree > 0:
        origin, axes = _frame(f)
        f, size = _moved(f, origin, axes), lengths(axes[0])
        table = np.array([[float(f.terms.get((i, j), 0)) for j in range(f.degree + 1)] for i in range(f.degree + 1)])
        seeds = np.arcsinh(np.union1d(_events(f), np.linspace(-2, 2, _SAMPLES // 2)))
        for reach, endless in ((_reach(table), True), (_NEAR, False)):
            places = np.union1d(np.linspace(-0.5, 0.5, _SAMPLES), seeds[abs(seeds) < reach] / (2 * reach))
            # Only near lines stop at a gap; at the far ends of a sweep, the curve is seen to run away.
            function = partial(_points, table, origin, axes, reach)
            grid = (2 * np.arange(f.degree)[:, None] + np.append(places, 0.5 + 1e-13 if endless else 1)).ravel()
            trace = Trace(function, grid, endless)
            steps = (np.diff(stretch[::8], axis=0) for stretch in trace.stretches)
            if sum(turns(x[lengths(x) > 0]).sum() for x in steps) > 0.01:
                break
        if any(Box.around(stretch).size > 1e-6 * size for stretch in trace.stretches):
            trace.frame = swept_window(trace, Box(origin - 3 * size, origin + 3 * size))
            # Lines turn only at their crossings, and a window around one of those would show nothing else.
            if trace.frame.size < _DOT * size and Box.around(*trace.stretches).size > size:
                trace.frame = Box(origin - 2 * size, origin + 2 * size)
            return trace
    raise ValueError("the curve has no real arc to draw; draw a real curve that a complex map takes it to")
