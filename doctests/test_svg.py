"""SVG path data: every way to write one path is read alike, and junk is an error with its position."""

import math
import random
import re
from fractions import Fraction

import numpy as np
import pytest
from sage.all import QQ, matrix

from sage_affeq import Arc, PiecewiseCurve, UnsupportedCurveError, affine_equivalences, congruences, symmetries
from sage_affeq._geometry.conversion import from_user
from sage_affeq._geometry.order import order

read = PiecewiseCurve.from_svg
ARITIES = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}


def random_commands(rng):
    commands = []
    for name in ["M", "L", *rng.choices(list(ARITIES), k=8)]:
        values = [Fraction(rng.randint(-300, 300), rng.choice([1, 10, 100])) for _ in range(ARITIES[name])]
        if name == "A":
            values[2:5] = [Fraction(rng.choice([0, 90])), rng.random() < 0.5, rng.random() < 0.5]
        commands.append((rng.choice([name, name.lower()]), values))
    return commands


def spelled(x, rng):
    if isinstance(x, bool):
        return str(int(x))
    plain = f"{float(x):.2f}"
    short = re.sub(r"^(-?)0\.(?=\d)", r"\1.", plain.rstrip("0"))
    text = rng.choice([plain, short, f"{int(100 * x)}e-2", f"{float(x) / 10:.3f}E+01"])
    return "+" + text if x > 0 and rng.random() < 0.2 else text


def written(commands, rng):
    """The commands with separators, repeated letters and spellings chosen at random."""
    text, last, before = rng.choice(["", "\ufeff", "\r\n\t"]), "", None
    for name, values in commands:
        if name != {"M": "L", "m": "l"}.get(last, last) or not values or rng.random() < 0.5:
            text, before = text + rng.choice(["", " ", "\n"]) + name + rng.choice(["", " "]), None
        for x in values:
            word = spelled(x, rng)
            tight = before in (None, "flag") or word[0] in "+-" or (word[0] == "." and re.search("[.eE]", before))
            gaps = [""] if before is None else [" ", ",", " ,\r\n", "\t", "\r", *[""] * (4 * bool(tight))]
            text, before = text + rng.choice(gaps) + word, "flag" if isinstance(x, bool) else word
        last = name
    return text + rng.choice(["", " \r\n"])


@pytest.mark.parametrize("seed", range(40))
def test_spellings_agree(seed):
    rng = random.Random(seed)
    commands = random_commands(rng)
    plain = " ".join(
        f"{name} {' '.join(str(int(x) if isinstance(x, bool) else float(x)) for x in values)}"
        for name, values in commands
    )
    assert read(written(commands, rng)) == read(plain)


def test_junk_is_a_curve_or_an_error_with_a_position():
    rng, outcomes = random.Random(0), set()
    for _ in range(1500):
        letters = list(written([x for x in random_commands(rng) if x[0] not in "Aa"], rng))
        for _ in range(rng.randint(1, 3)):
            k = rng.randrange(len(letters))
            letters[k : k + rng.randint(0, 2)] = rng.choice([*"MzAa,.-+eE09 x;(\0é٣ſ", ""])
        try:
            outcomes.add(type(read("".join(letters))))
        except ValueError as error:
            place = re.search(r"position (\d+)", str(error))
            assert int(place[1]) <= len(letters) if place else "no arc" in str(error)
            outcomes.add(ValueError)
    assert outcomes == {PiecewiseCurve, ValueError}


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("L1 1", 0),
        ("M0 0 L1", 7),
        ("M0 0 L,1 1", 6),
        ("M0 0 1,,1", 7),
        ("M0 0 1 1,", 9),
        ("M0 0,L1 1", 5),
        ("M0 0 1 1z 2 2", 10),
        ("M0 0 1 1e", 8),
        ("M0 0 1 .", 7),
        ("M0 0 1 nan", 7),
        ("M0 0 1 1e99999999", 7),
        ("M0 0A1 1 0 2 0 1 1", 11),
        ('<path d="M0 0 1 1"/>', 0),
    ],
)
def test_the_position_of_junk(text, position):
    with pytest.raises(ValueError, match=rf"position {position}\b"):
        read(text)


def test_shorthands_and_exact_decimals():
    assert read("M0 0C0 1 1 1 1 0S2-1 2 0") == read("M0 0C0 1 1 1 1 0C1-1 2-1 2 0")
    assert read("M0 0Q1 1 2 0T4 0S5 1 6 0") == read("M0 0Q1 1 2 0Q3-1 4 0C4 0 5 1 6 0")
    assert read("M1 1h1v1zl-1 0") == read("M1 1 2 1 2 2 1 1 0 1")
    assert read("M0 0A0 1 0 0 0 1 1A1 1 0 1 1 1 1") == read("M0 0 1 1")
    assert read("M0 0 1 .33333333333333333333").arcs() == (Arc.bezier([(0, 0), (1, QQ((10**20 // 3, 10**20)))]),)


@pytest.mark.parametrize("seed", range(24))
def test_elliptic_arcs_against_the_standard(seed):
    """The conversion to centre and angles is that of the appendix on implementation in the SVG specification."""
    rng = random.Random(seed)
    a, b, x, y = rng.randint(1, 9), rng.randint(1, 9), rng.randint(1, 7), rng.randint(-7, 7)
    degrees, large, sweep = rng.choice([0, 30, 45, -17.5, 200]), seed % 2, seed // 2 % 2
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    axes = np.array([[c * a, -s * b], [s * a, c * b]])
    half = np.linalg.solve(axes, [-x / 2, -y / 2])
    scale = max(1, np.linalg.norm(half))
    axes, half = axes * scale, half / scale
    centre = (-1) ** (large == sweep) * math.sqrt(max(0, 1 / (half @ half) - 1)) * np.array([half[1], -half[0]])
    first, last = complex(*(half - centre)), complex(*(-half - centre))
    total = np.angle(last / first) % math.tau - (0 if sweep else math.tau)
    points = []
    for part in read(f"M0 0A{a} {b} {degrees} {large} {sweep} {x} {y}")._parts():
        control, weights = np.array(part.points, float), np.array(part.weights, float)
        for u in np.linspace(0, 1, 7):
            basis = weights * [(1 - u) ** 2, 2 * u * (1 - u), u * u]
            points.append(complex(*(np.linalg.solve(axes, basis @ control / basis.sum() - [x / 2, y / 2]) - centre)))
    points = np.array(points)
    assert np.allclose(abs(points), 1, atol=1e-6)
    assert np.allclose([points[0], points[-1]], [first, last], atol=1e-6)
    assert np.angle(points[1:] / points[:-1]).sum() == pytest.approx(total, abs=1e-6)


@pytest.mark.parametrize("degrees", [17, -45.0001])
def test_odd_angles_are_exact(degrees):
    left = read(f"M0 0A3 2 {degrees} 0 1 1 2L0 3")
    right = read(f"M0 3L-1 2A2 3 {90 - degrees:.4f} 0 1 0 0")
    maps = affine_equivalences(left, right)
    assert [f.matrix() for f in maps] == [matrix([[-1, 0, 0], [0, 1, 0], [0, 0, 1]])] and maps.is_complete()
    assert not affine_equivalences(left, read(f"M0 0A3 2 {degrees + 0.0001:.4f} 0 1 1 2L0 3"))


def test_real_maps_of_a_turned_ellipse_have_real_formulas():
    ellipse = PiecewiseCurve.from_svg("M0 0 A3 2 20 0 1 4 1 A3 2 20 1 1 0 0")
    exact, near = (sorted(float(f.b()[0]) for f in symmetries(ellipse, tolerance=x)) for x in (None, 1e-4))
    assert exact == pytest.approx(near, abs=1e-3)


def test_a_turned_ellipse():
    ellipse = read("M0 0A3 2 33.5 1 1 9 1A3 2 33.5 1 1 0 0")
    assert symmetries(ellipse).group_name() == "D2"
    assert [f.order() for f in congruences(ellipse, ellipse)] == [1, 2, 2, 2]
    mirror = next(f for f in symmetries(ellipse) if f.matrix()[0, 1])
    assert mirror.matrix() in symmetries(ellipse)
    # Two mirrors at 33.5 degrees make a rotation of the order 360, which is not seen.
    with pytest.raises(UnsupportedCurveError, match="order"):
        order(mirror._matrix * from_user(([[1, 0], [0, -1]], 0), 2))
