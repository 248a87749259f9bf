r"""
Rational curves as numerical functions
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from sage.all import PolynomialRing, RealField

from .._shapes.rational.form import RationalForm
from .sampling import Array

# Past this degree, finding the poles takes longer than the rest of a picture.
_MAX_SOLVED = 300


class Quotients:
    r"""
    The function that takes values of the parameter to the points of a real ``form``.

    EXAMPLES:

    Cancellation does no harm, although this polynomial has coefficients of 30 digits::

        sage: import numpy
        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.quotients import Quotients
        sage: u = polygen(QQ, "u")
        sage: f = Quotients(ParametricCurve([u, chebyshev_T(81, u)])._normal().form)
        sage: f(numpy.array([0.5, 1.0])).round(9).tolist()
        [[0.5, -1.0], [1.0, 1.0]]
    """

    def __init__(self, form: RationalForm) -> None:
        r"""
        Round the coefficients: one column for each polynomial, lowest first, with the largest scaled to 1.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._display.quotients import Quotients
            sage: Quotients(ParametricCurve([x, 2*x^2])._normal().form).coefficients.tolist()
            [[0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 1.0]]
        """
        self.reals = RealField(128 + 2 * form.degree)
        balls = form.coefficients.balls(self.reals.precision())
        rows = [[self.reals(c.real().mid()) for c in row] for row in balls.rows()]
        largest = max(abs(c) for row in rows for c in row)
        self.rows = [[c / largest for c in row] for row in rows]
        self.coefficients = np.array([[float(c) for c in row] for row in self.rows])

    @cached_property
    def polynomials(self) -> list[Any]:
        r"""
        The polynomials with many digits, the denominator first.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._display.quotients import Quotients
            sage: [f.degree() for f in Quotients(ParametricCurve([x, 1/x])._normal().form).polynomials]
            [1, 2, 0]
        """
        return [PolynomialRing(self.reals, "z")(list(column)) for column in zip(*self.rows)]

    def __call__(self, at: Array) -> Array:
        r"""
        Return the points, using many digits only where those of a float are lost.

        EXAMPLES::

            sage: import numpy
            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._display.quotients import Quotients
            sage: f = Quotients(ParametricCurve([x^90/(1 + x^90), 1/x])._normal().form)
            sage: f(numpy.array([1.0, 2.0^50])).round(9).tolist()
            [[0.5, 1.0], [1.0, 0.0]]
        """
        forms, sizes = np.empty((2, len(at), self.coefficients.shape[1]))
        near, horner = abs(at) <= 1, np.polynomial.polynomial.polyval
        with np.errstate(all="ignore"):
            for part, z, rows in ((near, at[near], self.coefficients), (~near, 1 / at[~near], self.coefficients[::-1])):
                forms[part], sizes[part] = horner(z, rows).T, horner(abs(z), abs(rows)).T
            found = forms[:, 1:] / forms[:, :1]
            lost = (sizes > 1e4 * abs(forms)).any(axis=1)
        for k in np.flatnonzero(lost):
            below, *above = (f(self.reals(float(at[k]))) for f in self.polynomials)
            found[k] = [float(x / below) for x in above]
        return found

    def centre(self) -> float:
        r"""
        Return the mean of the poles or, without finite poles, of the zeros of the component of highest degree.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._display.quotients import Quotients
            sage: round(Quotients(ParametricCurve([x, (x - 500)^3])._normal().form).centre(), 9)
            500.0
        """
        below, *above = self.polynomials
        f = below if below.degree() > 0 else max(above, key=lambda g: g.degree())
        return float(-f[f.degree() - 1] / f[f.degree()] / f.degree())

    def seeds(self) -> Array:
        r"""
        Return values of the parameter near the real and the complex poles, where the curve moves fast.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._display.quotients import Quotients
            sage: seeds = Quotients(ParametricCurve([x, 1/((x - 7)^2 + 10^-6)])._normal().form).seeds()
            sage: bool(len(seeds) and abs(seeds - 7).max() < 0.1)
            True
        """
        below = self.coefficients[::-1, 0]
        poles = np.roots(np.where(abs(below) > 1e-150, below, 0)) if len(below) <= _MAX_SOLVED else np.empty(0)
        widths = np.maximum(abs(poles.imag), 1e-7 * abs(poles))
        return (poles.real[:, None] + widths[:, None] * np.tan(np.linspace(-1.4, 1.4, 8))).ravel()
