r"""
Maps in words and in formulas
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import reduce
from operator import add, mul
from typing import Any

from sage.all import SR, latex
from sage.symbolic.operators import add_vararg

from .._geometry.motions import Motion, Vector
from .._numbers.showing import expression

# Writes a number as a symbolic expression.
Show = Callable[[Any], Any]


def coordinate_names(n: int, taken: Collection[str]) -> list[str]:
    r"""
    Return names for `n` coordinates that avoid those of some symbols.

    EXAMPLES::

        sage: from sage_affeq._display.words import coordinate_names
        sage: coordinate_names(2, []), coordinate_names(2, ["y"]), coordinate_names(4, [])
        (['x', 'y'], ['X', 'Y'], ['x1', 'x2', 'x3', 'x4'])
    """
    names = list("xyz"[:n]) if n <= 3 else [f"x{k}" for k in range(1, n + 1)]
    while any(name in taken for name in names):
        names = [name.upper() if name.islower() else name + "_" for name in names]
    return names


def linear_form(coefficients: Sequence[Any], names: Sequence[str]) -> str:
    r"""
    Return the sum of symbolic coefficients times names; an empty name stands for 1.

    EXAMPLES::

        sage: from sage_affeq._display.words import linear_form
        sage: linear_form([-1, 0, 1 + sqrt(2), -3], ["x", "y", "z", ""])
        '-x + (sqrt(2) + 1)*z - 3'
    """
    text = ""
    for c, name in zip(map(SR, coefficients), names):
        if c.is_trivial_zero():
            continue
        term = str(c)
        if name:
            compound = c.operator() is add_vararg or (c.is_numeric() and " " in term)
            term = f"({term})*{name}" if compound else {"1": "", "-1": "-"}.get(term, term + "*") + name
        text += term if not text else f" - {term[1:]}" if term.startswith("-") else f" + {term}"
    return text or "0"


def formula(matrix: Any, projective: bool) -> str:
    r"""
    Return the map of a symbolic homogeneous matrix, with the extra coordinate last, on one line.

    EXAMPLES::

        sage: from sage_affeq._display.words import formula
        sage: formula(matrix(SR, [[2, 5], [0, 1]]), False), formula(matrix(SR, [[2, 5], [1, 0]]), True)
        ('(x) |--> (2*x + 5)', '(x : y) |--> (2*x + 5*y : x)')
    """
    taken = {str(x) for entry in matrix.list() for x in entry.variables()}
    n = matrix.nrows() - 1
    if projective:
        names = (
            coordinate_names(n + 1, taken) if n != 3 else [*coordinate_names(3, taken), "W" if "w" in taken else "w"]
        )
        return "({}) |--> ({})".format(" : ".join(names), " : ".join(linear_form(row, names) for row in matrix))
    names = coordinate_names(n, taken)
    return "({}) |--> ({})".format(", ".join(names), ", ".join(linear_form(row, [*names, ""]) for row in matrix[:n]))


def typeset(matrix: Any, projective: bool) -> str:
    r"""
    Return the map of a symbolic homogeneous matrix, with the extra coordinate last, in LaTeX.

    EXAMPLES::

        sage: from sage_affeq._display.words import typeset
        sage: print(typeset(matrix(SR, [[2, 0], [0, 1]]), False))
        \mathbf{x} \mapsto \left(\begin{array}{r}
        2
        \end{array}\right) \mathbf{x}
    """
    if projective:
        return rf"[\mathbf{{x}}] \mapsto \left[{latex(matrix)} \mathbf{{x}}\right]"
    shift = matrix[:-1, -1]
    tail = "" if all(x.is_trivial_zero() for x in shift.list()) else f" + {latex(shift)}"
    return rf"\mathbf{{x}} \mapsto {latex(matrix[:-1, :-1])} \mathbf{{x}}{tail}"


def _vector(vector: Vector, show: Show = expression) -> str:
    r"""
    Return a vector in parentheses.

    EXAMPLES::

        sage: from sage_affeq._display.words import _vector
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: _vector([ONE / 2, constant(pi)])
        '(1/2, pi)'
    """
    return "({})".format(", ".join(str(show(x)) for x in vector))


def _mirror(point: Vector, normal: Vector, show: Show = expression) -> str:
    r"""
    Return the hyperplane through a point with a given normal.

    EXAMPLES::

        sage: from sage_affeq._display.words import _mirror
        sage: from sage_affeq._numbers.constant import ONE
        sage: _mirror([ONE, ONE], [ONE, ONE * 2])
        'the line y = -1/2*x + 3/2'
    """
    height = reduce(add, map(mul, point, normal))
    graph = len(point) == 2 and all(normal)
    *shown, level = (show(x / normal[1] if graph else x) for x in (*normal, height))
    names = coordinate_names(len(point), {str(x) for c in (*shown, level) for x in c.variables()})
    if graph:
        return f"the line {names[1]} = {linear_form([-shown[0], level], [names[0], ''])}"
    kind = {2: "line", 3: "plane"}.get(len(point), "hyperplane")
    return f"the {kind} {linear_form(shown, names)} = {level}"


def description(motion: Motion, times: Any = 1, show: Show = expression) -> str:
    r"""
    Return a motion in words, with its angle and its slide multiplied by the expression ``times``.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import from_user
        sage: from sage_affeq._geometry.motions import motion
        sage: from sage_affeq._display.words import description
        sage: description(motion(from_user(([[0, -1], [1, 0]], [2, 0]), 2)))
        'rotation by 1/2*pi about (1, 1)'
    """
    words = [motion.name]
    if motion.angle is not None:
        words.append(f"by {show(motion.angle) * times}")
    if motion.point is None:
        pass
    elif motion.axis is not None:
        words.append(f"about the line through {_vector(motion.point, show)} along {_vector(motion.axis, show)}")
    elif motion.normal is not None:
        words.append(("in " if "reflection" in motion.name else "fixing ") + _mirror(motion.point, motion.normal, show))
    else:
        links = {"rotation": "about", "spiral similarity": "about", "point reflection": "in"}
        words.append(f"{links.get(motion.name, 'with centre')} {_vector(motion.point, show)}")
    text = " ".join(words)
    if motion.slide is not None:
        text += (" by " if motion.point is None else ", sliding by ") + _vector(motion.slide, lambda x: show(x) * times)
    if motion.point is not None and motion.name == "dilative reflection":
        text += f", with centre {_vector(motion.point, show)}"
    return text if motion.ratio is None else f"{text}, of ratio {show(motion.ratio)}"
