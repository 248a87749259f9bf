r"""
SVG path data

The grammar is that of the attribute ``d`` in SVG 1.1 and 2. Decimals are read exactly, and an elliptic arc becomes
rational Bézier arcs that lie exactly on its ellipse. Coordinates are taken as they stand, though SVG draws `y`
downward.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from sage.all import QQ, SR, ZZ, Rational, cos, pi, sin, tan

from .coordinates import Point, check_count, tidy
from .parts import ControlPolygon

# What each command takes: n for a number, and f for a flag.
_ARGUMENTS = {
    **dict.fromkeys("MLT", "nn"),
    **dict.fromkeys("HV", "n"),
    **dict.fromkeys("SQ", "nnnn"),
    "C": "nnnnnn",
    "A": "nnnffnn",
    "Z": "",
}
_COMMANDS = frozenset([*_ARGUMENTS, *map(str.lower, _ARGUMENTS)])
_SPACE = re.compile(r"[ \t\r\n\f]*")
_SEPARATOR = re.compile(r"[ \t\r\n\f]*(,?)[ \t\r\n\f]*")
_NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_MAX_EXPONENT = 1000


def has_long_decimals(text: str) -> bool:
    r"""
    Return whether path data hold a decimal of five or more significant digits.

    EXAMPLES::

        sage: from sage_affeq._input.svg import has_long_decimals
        sage: has_long_decimals("M0 0 L.866025 .5"), has_long_decimals("M0 0 L123456 1.25")
        (True, False)
    """
    parts = ((x[2], (x[3] or "").rstrip("0")) for x in _NUMBER.finditer(text if "." in text else ""))
    return any(after and len((before + after).lstrip("0")) > 4 for before, after in parts)


def _error(text: str, position: int, wanted: str) -> ValueError:
    r"""
    Return the error for path data that lack something at a position, which counts from 0.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _error
        sage: _error("M0 0\nL1 ?", 8, "a number")
        ValueError("bad SVG path data at position 8 (line 2, column 4): expected a number, found '?'")
    """
    lines = re.split(r"\r\n|\r|\n", text[:position])
    place = f" (line {len(lines)}, column {len(lines[-1]) + 1})" if len(lines) > 1 else ""
    found = repr(text[position]) if position < len(text) else "the end"
    advice = "; give only the value of a path's attribute d" if text[position : position + 1] in ("<", '"', "d") else ""
    return ValueError(f"bad SVG path data at position {position}{place}: expected {wanted}, found {found}{advice}")


@lru_cache(maxsize=8192)
def _number(sign: str, before: str, after: str, exponent: str) -> Any:
    r"""
    Return the number with some digits before and after its point, or ``None`` if it is too long. Outlines repeat many.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _number
        sage: _number("-", "1", "25", "+1"), _number("", "1", "", "9999")
        (-25/2, None)
    """
    power = ZZ(exponent.lstrip("+"), 10) if exponent else 0
    if len(before + after) > _MAX_EXPONENT or abs(power) > _MAX_EXPONENT:
        return None
    digits = Rational(int(sign + before + after))
    return digits * QQ(10) ** (power - len(after)) if power or after else digits


def _argument(text: str, position: int, kind: str) -> tuple[Any, int]:
    r"""
    Return the number or the flag at a position, and the position after it.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _argument
        sage: _argument("-.1e-1.5", 0, "n"), _argument("010", 1, "f")
        ((-1/100, 6), (True, 2))
    """
    if kind == "f":
        if text[position : position + 1] not in ("0", "1"):
            raise _error(text, position, "a flag, 0 or 1")
        return text[position] == "1", position + 1
    match = _NUMBER.match(text, position)
    if match is None:
        raise _error(text, position, "a number")
    if (value := _number(*match.groups(""))) is None:
        raise _error(text, position, f"a number whose digits and exponent do not pass {_MAX_EXPONENT}")
    return value, match.end()


def commands(text: str) -> Iterator[tuple[str, list[Any]]]:
    r"""
    Yield the commands of path data with their arguments, writing out those that are left implicit.

    EXAMPLES::

        sage: from sage_affeq._input.svg import commands
        sage: list(commands("m.1.2-3,4z"))
        [('m', [1/10, 1/5]), ('l', [-3, 4]), ('z', [])]
    """
    position, command, comma = _SPACE.match(text, int(text[:1] == "\ufeff")).end(), "", ""  # type: ignore[union-attr]
    while position < len(text) or comma:
        letter = text[position : position + 1]
        if not command and letter not in ("M", "m"):
            raise _error(text, position, "M or m")
        if letter in _COMMANDS and not comma:
            command, position = letter, _SPACE.match(text, position + 1).end()  # type: ignore[union-attr]
        elif command in "Zz" or not _NUMBER.match(text, position):
            raise _error(text, position, "a number" if comma else "a command" + " or a number" * (command not in "Zz"))
        else:
            command = {"M": "L", "m": "l"}.get(command, command)
        values = []
        for kind in _ARGUMENTS[command.upper()]:
            value, position = _argument(text, position, kind)
            gap: Any = _SEPARATOR.match(text, position)
            position, comma = gap.end(), gap[1]
            values.append(value)
        yield command, values


def is_odd_angle(degrees: Any) -> bool:
    r"""
    Return whether an angle is no multiple of 7.5, 9 or 11.25 degrees, so that its cosine has a high degree.

    EXAMPLES::

        sage: from sage_affeq._input.svg import is_odd_angle
        sage: is_odd_angle(30), is_odd_angle(17)
        (False, True)
    """
    return not any((QQ(degrees) * parts / 180).is_integer() for parts in (16, 20, 24))


def _doubled(degrees: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the cosine and the sine of twice an angle, and what their variable stands for if they have one.

    For an odd angle they are rational functions of the tangent of its distance from the nearest multiple of 45 degrees.
    So ellipses that mirror one another, or differ by a quarter turn, share one tangent.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _doubled
        sage: _doubled(30)
        (1/2, 1/2*sqrt(3), None)
        sage: _doubled(44)
        (2*tau/(tau^2 + 1), (-tau^2 + 1)/(tau^2 + 1), tan(1/180*pi))
    """
    if not is_odd_angle(degrees):
        return tidy(SR(cos(degrees * pi / 90))), tidy(SR(sin(degrees * pi / 90))), None
    quarters = (QQ(degrees) / 45).round()
    rest = degrees - 45 * quarters
    slope = rest.sign() * QQ["tau"].gen()
    c, s = (1 - slope**2) / (1 + slope**2), 2 * slope / (1 + slope**2)
    return *[(c, s), (-s, c), (-c, -s), (s, -c)][quarters % 4], tan(abs(rest) * pi / 180)


def _at(fraction: Any, x: Any) -> Any:
    r"""
    Return the value of a rational function at a symbolic expression, as a quotient of two expanded sums.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _at
        sage: _at(1/(polygen(QQ)^2 + 1), pi)
        1/(pi^2 + 1)
    """
    above, below = (SR(f(x)).expand() for f in (fraction.numerator(), fraction.denominator()))
    return above / below


def _elliptic(start: Point, end: Point, shape: list[Any], sign: Callable[[Any], int]) -> list[ControlPolygon]:
    r"""
    Return the rational quadratic arcs of one command ``A``, given its first five arguments as ``shape``.

    Let `J` be the quarter turn of the ellipse in the direction of travel, `h` half the chord, and `s` the square of its
    length where the ellipse is a unit circle. The centre is `\pm\sqrt{1/s - 1} Jh` from the chord's middle, or there if
    `s \ge 1`. An arc of the angle `2\alpha < \pi` has the weights `1, \cos^2\alpha, \cos^2\alpha`. Two quarters are
    taken off any longer arc, so that no further root is needed. The function ``sign`` gives the sign of a number.

    EXAMPLES::

        sage: from sage_affeq._input.svg import _elliptic
        sage: _elliptic((2, 0), (0, 1), [2, 1, 0, False, True], sign)
        [ControlPolygon(points=((2, 0), (2, 1), (0, 1)), weights=(1, 1/2, 1/2))]
    """
    a, b, degrees, large, sweep = QQ(abs(shape[0])), QQ(abs(shape[1])), *shape[2:]
    c, s, tangent = (QQ(1), QQ(0), None) if a == b else _doubled(QQ(degrees))
    # With a tangent, the numbers are polynomials in the root over its rational functions, which keeps them short.
    short: Any = tidy if tangent is None else c.parent()["root"]

    def written(x: Any) -> Any:
        if tangent is None:
            return tidy(x)
        plain, factor = short(x).padded_list(2)
        value = _at(plain, tangent)
        if factor:
            # The denominator is positive. Under the root, Sage would take a fraction apart.
            below = square.denominator().monic()
            value += _at(factor / below, tangent) * _at(square * below**2, tangent).sqrt()
        return tidy(value) if value.is_numeric() else value

    def turned(u: Any, v: Any) -> Point:
        return short(-scale * (xy * u + yy * v)), short(scale * (xx * u + xy * v))

    def moved(point: Point, *steps: tuple[Any, Point]) -> Point:
        return tuple(short(p + sum(k * step[j] for k, step in steps)) for j, p in enumerate(point))

    def arc(weight: Any, *points: Point) -> ControlPolygon:
        return ControlPolygon(tuple(tuple(map(written, p)) for p in points), (QQ(1), *[written(weight)] * 2))

    # The ellipse is xx*x^2 + 2*xy*x*y + yy*y^2 = (a*b)^2.
    mean, half = (a * a + b * b) / 2, (a * a - b * b) / 2
    xx, xy, yy = mean - half * c, -half * s, mean + half * c
    x, y = ((q - p) / 2 for p, q in zip(start, end))
    size = (xx * x * x + 2 * xy * x * y + yy * y * y) / (a * b) ** 2
    size = tidy(size) if tangent is None else size
    scale, square, k = (1 if sweep else -1) / (a * b), 1 / size - 1, None
    middle, across = moved(start, (1, (x, y))), turned(x, y)
    if sign(written(1 - size)) > 0:
        k = tidy(SR(square).sqrt()) if tangent is None else short.gen()
    if k is not None and not large:
        return [arc(1 - size, start, moved(middle, (-1 / k if tangent is None else -k / square, across)), end)]
    centre = middle if k is None else moved(middle, (-k, across))
    u = moved(start, (-1, centre))
    top, opposite = moved(centre, (1, turned(*u))), end if k is None else moved(centre, (-1, u))
    arcs = [arc(QQ((1, 2)), start, moved(top, (1, u)), top), arc(QQ((1, 2)), top, moved(top, (-1, u)), opposite)]
    if k is not None:
        # The rest goes from -u to the end, and the cosine of its angle is 2s - 1.
        corner = moved(centre, (-1 / (2 * size), u), (1 / (2 * size), moved(end, (-1, centre))))
        arcs.append(arc(size, opposite, corner, end))
    return arcs


def read_path(text: str, sign: Callable[[Any], int]) -> list[ControlPolygon]:
    r"""
    Return the segments of path data, some of which may have length zero. The function ``sign`` is for exact numbers.

    EXAMPLES::

        sage: from sage_affeq._input.svg import read_path
        sage: [part.points for part in read_path("M0 0q1 1 2 0t2 0z", sign)]
        [((0, 0), (1, 1), (2, 0)), ((2, 0), (3, -1), (4, 0)), ((4, 0), (0, 0))]
    """
    parts: list[ControlPolygon] = []
    first = here = control = (QQ(0), QQ(0))
    last = ""
    for command, values in commands(text):
        name, (x, y) = command.upper(), here if command.islower() else (0, 0)
        if name in "HV":
            points = [(x + values[0], here[1]) if name == "H" else (here[0], y + values[0])]
        else:
            pairs = values[5:] if name == "A" else values
            given = list(zip(pairs[::2], pairs[1::2]))
            points = (given if command == name else [(x + u, y + v) for u, v in given]) or [first]
        if name in "ST":
            smooth = last in (("C", "S") if name == "S" else ("Q", "T"))
            points.insert(0, (2 * here[0] - control[0], 2 * here[1] - control[1]) if smooth else here)
        if name == "M":
            first = points[0]
        elif name == "A" and values[0] and values[1] and here != points[0]:
            parts += _elliptic(here, points[0], values[:5], sign)
        else:
            parts.append(ControlPolygon((here, *points)))
        check_count(len(parts))
        control, here, last = points[max(len(points) - 2, 0)], points[-1], name
    return parts
