r"""
Two shapes that are compared
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ._algebra.matrices import Matrix
from ._geometry.forms import Normal
from ._geometry.search import takes, witnesses
from ._numbers.constant import Constant
from ._numbers.reading import constant
from ._numbers.symbols import inequalities

if TYPE_CHECKING:
    from ._display.curves import Traces
    from ._shape import Shape


def is_shape(x: Any) -> bool:
    r"""
    Return whether something is one of the package's shapes.

    EXAMPLES::

        sage: from sage_affeq._pair import is_shape
        sage: is_shape([x, x^2])
        False
    """
    return hasattr(x, "_normal")


class Pair(NamedTuple):
    r"""
    A ``source`` and a ``target``, and the expressions in their symbolic constants that count as ``positive``.

    Maps and sets of maps reach their shapes through this class alone.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([x, x^2])._pair.source
        Parametric curve x |--> (x, x^2)
    """

    source: Shape
    target: Shape
    positive: tuple[Any, ...]

    @staticmethod
    def of(source: Any, target: Any, positive: Sequence[Any] | None) -> Pair:
        r"""
        Check two shapes, and pair them; by default under Sage's present assumptions.

        EXAMPLES::

            sage: from sage_affeq._pair import Pair
            sage: Pair.of([x], [x], None)
            Traceback (most recent call last):
            ...
            TypeError: give each curve as a ParametricCurve or other shape; affine_equivalences reads lists
        """
        if not (is_shape(source) and is_shape(target)):
            raise TypeError("give each curve as a ParametricCurve or other shape; affine_equivalences reads lists")
        if positive is None:
            positive = inequalities() if source._constants or target._constants else ()
        return Pair(source, target, tuple(positive))

    def constants(self) -> set[str]:
        r"""
        Return the names of the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: Pair(C, C, ()).constants()
            set()
        """
        return {*self.source._constants, *self.target._constants}

    def reader(self) -> Callable[[Any], Constant]:
        r"""
        Return the function that reads an entry of a matrix as the shapes read their own numbers.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])._pair.reader()(1/2)
            1/2
        """
        return self.source._reader or self.target._reader or constant

    def normals(self) -> tuple[Normal, Normal]:
        r"""
        Return the two normal forms.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: Pair(C, C, ()).normals()[1].form
            RationalForm([1, z, z^2])
        """
        return self.target._counterpart(self.source)._normal(), self.source._counterpart(self.target)._normal()

    def witnesses(self, matrix: Matrix) -> Iterator[Any]:
        r"""
        Yield something exactly if a normalized homogeneous matrix takes the source onto the target.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: list(Pair(C, C, ()).witnesses(Matrix.identity(3)))
            [[[1, 0], [0, 1]]]
        """
        p, q = self.normals()
        return witnesses(p.form, q.form, matrix)

    def holds(self, matrix: Matrix) -> bool:
        r"""
        Decide whether a normalized homogeneous matrix takes the source onto the target, or refuse.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Pair(C, C, ()).holds(Matrix.identity(3))
            True
        """
        return takes(*self.normals(), matrix)

    def has_long_decimals(self) -> bool:
        r"""
        Return whether a shape holds a decimal that was read exactly, although it is so long that it may be rounded.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: Pair(C, C, ()).has_long_decimals()
            False
        """
        return bool(self.source._has_long_decimals or self.target._has_long_decimals)

    def notes(self) -> list[str]:
        r"""
        Return what an answer should say about how the shapes were read.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])._pair.notes()
            []
        """
        return list(dict.fromkeys(shape._note for shape in (self.source, self.target) if shape._note))

    def change_of_parameter(self, matrix: Matrix, phi: Matrix | None) -> Any:
        r"""
        Return the target's parameter in terms of the source's, for a map whose `\varphi` may be known.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Pair(C, C, ()).change_of_parameter(Matrix.identity(3), None)
            x
        """
        source, target = self.target._counterpart(self.source), self.source._counterpart(self.target)
        if source._reparametrization:
            return source._reparametrization(target, matrix)
        return source._change_of_parameter(target._normal(), self.witnesses(matrix) if phi is None else [phi])

    @staticmethod
    def image(shape: Shape, matrix: Matrix) -> Shape:
        r"""
        Return the image of a shape under a homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Pair.image(C, Matrix.identity(3)) == C
            True
        """
        return shape._image(matrix)

    def traces(self) -> tuple[Traces, Traces | None]:
        r"""
        Return what a picture shows of each shape; the second is ``None`` if they are the same.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._pair import Pair
            sage: C = ParametricCurve([x, x^2])
            sage: Pair(C, C, ()).traces()[1] is None
            True
        """
        return self.source._traces(), None if self.source == self.target else self.target._traces()
