r"""
What the public classes of shapes have in common
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, SageObject

from ._algebra.matrices import Matrix
from ._geometry.conversion import read_rows, read_shift
from ._geometry.forms import Normal
from ._input.deferral import deferring
from ._input.parts import Part
from .equivalences import Equivalences

if TYPE_CHECKING:
    from ._display.curves import Traces


class Shape(SageObject):
    r"""
    A set of points that can be compared with another.

    A class of shapes provides ``ambient_dimension()`` and the private members that are declared here. Maps and sets of
    maps use those through :class:`sage_affeq._pair.Pair` alone.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: ParametricCurve([x, x^2]).is_similar([x, 2*x^2])
        True
    """

    ambient_dimension: Callable[..., Any]
    # The set of the names of the symbolic constants.
    _constants: Any
    # Whether a float with many digits was read as an exact number.
    _has_long_decimals: Any = False
    # ``_normal()`` returns the normal form, under the assumptions now made about those.
    _normal: Callable[..., Normal]
    # ``_image(matrix)`` returns the image under an invertible homogeneous matrix, with the extra coordinate first.
    _image: Callable[..., Shape]
    # ``_affine_image(rows)`` returns the image under any affine map, given by rows with the constant term last.
    _affine_image: Callable[..., Shape]
    # ``_parts()`` returns the real points as a list of ``Part``, with floats and Python functions as they were given.
    _parts: Callable[..., Sequence[Part]]
    # If the witnesses of a map do not give its change of parameter, ``_reparametrization(other, matrix)`` does.
    _reparametrization: Any = None
    # If the shape reads its numbers in a way of its own, ``_reader(x)`` returns one as a constant.
    _reader: Any = None
    # How the input was read, if that should be said with an answer.
    _note: str = ""
    # ``_traces()`` returns what a picture shows.
    _traces: Callable[..., Traces]

    def _counterpart(self, other: Shape) -> Shape:
        r"""
        Return the shape that another stands for when it is compared exactly with this one.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2])._counterpart(ParametricCurve([x, 0]))
            Parametric curve x |--> (x, 0)
        """
        return other

    def _change_of_parameter(self, other: Normal, witnesses: Iterable[Matrix]) -> Any:
        r"""
        Return the other shape's parameter in terms of this one's, given the witnesses of a map between their forms.

        EXAMPLES::

            sage: from sage_affeq._shape import Shape
            sage: Shape()._change_of_parameter(None, [])
            Traceback (most recent call last):
            ...
            ValueError: the shapes have no one parameter, so no change of it; apply the map to points
        """
        raise ValueError("the shapes have no one parameter, so no change of it; apply the map to points")

    def span_dimension(self) -> Any:
        r"""
        Return the dimension of the smallest affine subspace that holds the curve.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([cos(x), cos(x - pi/3), sin(x)]).span_dimension()
            2
        """
        return ZZ(self._normal().form.hull.dimension)

    def transform(self, A: Any, b: Any = None) -> Shape:
        r"""
        Return the curve `Ap + b`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2]).transform([[0, 1], [2, 0]], [1, pi])
            Parametric curve x |--> (x^2 + 1, pi + 2*x)

        TESTS::

            sage: ParametricCurve([x, x^2]).transform([[1, 0], [0, 1]], [x, 0])
            Traceback (most recent call last):
            ...
            ValueError: A and b must be constant, and they hold the parameter x
        """
        with deferring() as notes:
            rows = read_rows(A)
            shift = read_shift(0 if b is None else b, len(rows))
        if len(rows[0]) != self.ambient_dimension():
            raise ValueError(f"A needs {self.ambient_dimension()} columns, the curve's dimension")
        if len(shift) != len(rows):
            raise ValueError(f"b needs {len(rows)} entries, one for each row of A")
        image = self._affine_image([[*row, c] for row, c in zip(rows, shift)])
        if notes.long_decimals:
            image._has_long_decimals = True
        return image

    def _compared(
        self, other: Any, kind: str, real: bool, algorithm: str | None, tolerance: Any = None
    ) -> Equivalences:
        r"""
        Return the maps of one kind onto a curve, or onto anything that is read as one.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2])._compared([x^2, x], "congruence", True, None)
            2 real congruences
        """
        from ._reading import as_shape  # which knows every class of shapes

        if tolerance is not None:
            from ._tolerant import compare  # only this needs NumPy and SciPy

            return compare(self, as_shape(other), kind, real, algorithm, tolerance)
        return Equivalences(self, as_shape(other), kind, real, algorithm)

    def affine_equivalences(
        self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
    ) -> Equivalences:
        r"""
        Return the affine maps onto another curve; see :func:`affine_equivalences`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x^2, x^3 - x]).affine_equivalences([x^2, x^3 + x], real=False)
            2 complex affine equivalences
        """
        return self._compared(other, "affine", real, algorithm, tolerance)

    def similarities(
        self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
    ) -> Equivalences:
        r"""
        Return the similarities onto another curve; see :func:`similarities`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2]).similarities([x, 5*x^2])
            2 real similarities
        """
        return self._compared(other, "similarity", real, algorithm, tolerance)

    def congruences(
        self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
    ) -> Equivalences:
        r"""
        Return the isometries onto another curve; see :func:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, log(x)]).congruences([x, exp(x)])
            1 real congruence
        """
        return self._compared(other, "congruence", real, algorithm, tolerance)

    def symmetries(self, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None) -> Equivalences:
        r"""
        Return the isometries of the curve onto itself; see :func:`symmetries`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve.polar(cos(5*x)).symmetries()
            10 real symmetries
        """
        return self._compared(self, "congruence", real, algorithm, tolerance)

    def projective_equivalences(self, other: Any, *, real: bool = True, algorithm: str | None = None) -> Equivalences:
        r"""
        Return the projective maps onto another rational curve; see :func:`projective_equivalences`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2]).projective_equivalences([cos(x), sin(x)]).dimension()
            3
        """
        return self._compared(other, "projective", real, algorithm)

    def is_affinely_equivalent(
        self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
    ) -> bool:
        r"""
        Return whether an affine map takes this curve onto another.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: circle = ParametricCurve([cos(x), sin(x)])
            sage: circle.is_affinely_equivalent([x, 1/x]), circle.is_affinely_equivalent([x, 1/x], real=False)
            (False, True)
        """
        return bool(self._compared(other, "affine", real, algorithm, tolerance))

    def is_similar(self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None) -> bool:
        r"""
        Return whether a similarity takes this curve onto another.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, cosh(x)]).is_similar([x, 3*cosh(x/3)])
            True
        """
        return bool(self._compared(other, "similarity", real, algorithm, tolerance))

    def is_congruent(
        self, other: Any, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
    ) -> bool:
        r"""
        Return whether an isometry takes this curve onto another.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, sin(x)]).is_congruent([cos(x), x])
            True
        """
        return bool(self._compared(other, "congruence", real, algorithm, tolerance))
