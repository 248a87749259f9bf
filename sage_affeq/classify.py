r"""
Many shapes at once
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ._geometry.sheets import Goal
from ._reading import as_shape
from ._sorting import Sorter
from ._support.errors import UnsupportedCurveError


def classify(
    shapes: Iterable[Any], kind: str = "affine", *, real: bool = True, tolerance: Any = None
) -> list[list[Any]]:
    r"""
    Sort shapes into the classes of those that a map of some kind takes onto one another.

    Each shape is placed as soon as it is read, so ``classify(tqdm(shapes))`` shows progress. It is compared only with
    the first shapes of those classes whose invariants it shares. A pair that cannot be decided is an error.
    A parametrization is a whole curve beside another and its real points beside an arc, so where both kinds are mixed,
    the classes may depend on the order.

    INPUT:

    - ``shapes`` -- an iterable or a dictionary of anything that :func:`affine_equivalences` takes, in one dimension
    - ``kind`` -- ``"affine"``, ``"similarity"``, ``"congruence"`` or ``"projective"``
    - ``real`` -- whether the maps must be real
    - ``tolerance`` -- if given, each member of a class is within this distance of an image of the first

    OUTPUT: the classes in the order in which they appear, each a list of positions, or of a dictionary's keys

    EXAMPLES::

        sage: from sage_affeq import classify
        sage: t = var('t')
        sage: conics = [[cos(t), sin(t)], [t, t^2], [2*cos(t), sin(t)], [t, 1/t], [t^2, 3*t]]
        sage: classify(conics), classify(conics, "similarity"), classify(conics, "projective")
        ([[0, 2], [1, 4], [3]], [[0], [1, 4], [2], [3]], [[0, 1, 2, 3, 4]])
        sage: classify({"sine": [t, sin(t)], "catenary": [t, cosh(t)], "cosine": [t, cos(t)]}, "congruence")
        [['sine', 'cosine'], ['catenary']]

    TESTS::

        sage: classify([])
        []
        sage: classify([[t, t^2], [t, t^2, t^3]])
        Traceback (most recent call last):
        ...
        ValueError: the shape at position 1: its dimension is 3, and that of those before it 2; pad with zeros
    """
    goal = Goal.of(kind, real)
    if isinstance(shapes, str) or not isinstance(shapes, Iterable):
        raise TypeError("classify takes a list or a dictionary of shapes; for two, see affine_equivalences")
    words = "the shape {!r}" if isinstance(shapes, Mapping) else "the shape at position {}"
    classes: dict[int, list[Any]] = {}
    place, dimension = Sorter(goal, lambda number: words.format(classes[number][0])).place, None
    if tolerance is not None:
        if goal.projective:
            raise ValueError("projective maps are only found exactly; leave out the tolerance, or choose another kind")
        from . import _tolerant  # only this needs NumPy and SciPy

        place = _tolerant.Sorter(kind, goal.real, tolerance).place
    for name, given in shapes.items() if isinstance(shapes, Mapping) else enumerate(shapes):
        try:
            shape = as_shape(given)
            size = shape.ambient_dimension()
            if size != (dimension := dimension or size):
                raise ValueError(f"its dimension is {size}, and that of those before it {dimension}; pad with zeros")
            classes.setdefault(place(shape), []).append(name)
        except (TypeError, ValueError, UnsupportedCurveError) as error:
            error.args = (f"{words.format(name)}: {error}",)
            raise
    return list(classes.values())
