"""Arcs and piecewise curves are read, transformed, saved and drawn as the sets that were meant."""

import copy
import random

import numpy as np
import pytest
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from sage.all import (
    QQ,
    SR,
    I,
    arc,
    bezier_path,
    cases,
    circle,
    cos,
    cosh,
    dumps,
    ellipse,
    exp,
    latex,
    line,
    loads,
    log,
    matrix,
    max_symbolic,
    oo,
    pi,
    piecewise,
    plot,
    polygon,
    sin,
    sinh,
    sqrt,
    vector,
)
from scipy.interpolate import BSpline

from sage_affeq import (
    Arc,
    ParametricCurve,
    PiecewiseCurve,
    UnsupportedCurveError,
    affine_equivalences,
    congruences,
    projective_equivalences,
    symmetries,
)

t, x, y = SR.var("t x y")
CORNER = [(-1, 1), (0, 0), (1, 1)]
CIRCLE = [cos(t), sin(t)]


def same_set(p, q):
    found = congruences(p, q)
    n = found.an_element().A().nrows() if found else 0
    return bool(found) and (matrix.identity(n), vector([0] * n)) in found


@pytest.mark.parametrize("seed", range(12))
def test_splines_against_scipy(seed):
    rng = random.Random(seed)
    degree = rng.randint(1, 4)
    count = degree + rng.randint(1, 4)
    knots = sorted(rng.choices(range(12), k=count + degree + 1))
    knots[count:] = [u + 1 for u in knots[count:]]
    if seed % 2:
        knots[:degree], knots[count + 1 :] = [knots[degree]] * degree, [knots[count]] * degree
    points = [(k, rng.randint(-9, 9), rng.randint(-9, 9)) for k in range(count)]
    weights = [rng.randint(1, 5) if seed % 3 else 1 for _ in points]
    spline = BSpline(knots, [[*(w * c for c in p), w] for p, w in zip(points, weights)], degree)
    spans = [(a, b) for a, b in zip(knots[degree:count], knots[degree + 1 :]) if a < b]
    arcs = PiecewiseCurve.bspline(points, knots, weights if seed % 3 else None).arcs()
    assert len(arcs) == len(spans)
    for piece, (a, b) in zip(arcs, spans):
        for u in (QQ(0), QQ((1, 3)), QQ((6, 7))):
            *above, below = spline(float(a + u * (b - a)))
            assert np.allclose(np.array(piece(u), float), np.array(above) / below)


@pytest.mark.parametrize(
    ("p", "q"),
    [
        (lambda: CORNER, lambda: Arc([t, abs(t)], (t, -1, 1))),
        (lambda: np.array(CORNER, float), lambda: Arc(y == max_symbolic(x, -x), (x, -1, 1))),
        (lambda: line(CORNER), lambda: piecewise([((-1, 0), -x), ((0, 1), x)])),
        (lambda: Path(CORNER), lambda: Arc([t, cases([(t < 0, -t), (True, t)])], (t, -1, 1))),
        (lambda: polygon(CORNER), lambda: Path([*CORNER, (np.nan, np.nan)], [1, 2, 2, 79])),
        (lambda: polygon([(0, 0, 0), (1, 0, 0), (0, 2, 3)]), lambda: [(0, 0, 0), (1, 0, 0), (0, 2, 3), (0, 0, 0)]),
        (
            lambda: bezier_path([[(0, 0), (1, 2), (2, 0)], [(3, 3)]]),
            lambda: PiecewiseCurve.from_svg("M0 0q1 2 2 0L3 3"),
        ),
        (lambda: circle((0, 0), sqrt(2)), lambda: [sqrt(2) * cos(t), sqrt(2) * sin(t)]),
        (lambda: ellipse((0, 0), 2, 1, pi / 2), lambda: Arc([cos(t), 2 * sin(t)], (t, 0, 7))),
        (lambda: arc((0, 0), 1, sector=(0, pi / 2)), lambda: PiecewiseCurve.from_svg("M1 0A1 1 0 0 1 0 1")),
        (lambda: arc((0, 0), 2, 1, 0, (0, pi / 4)), lambda: Arc([sqrt(4 - 4 * t**2), t], (t, 0, 2 / sqrt(5)))),
        (lambda: Arc.bezier([(1, 0), (1, 1), (0, 1)], [1, -1, 2]), lambda: Arc(CIRCLE, (t, pi / 2, 2 * pi))),
    ],
)
def test_two_ways_to_give_one_set(p, q):
    assert same_set(p(), q())


def test_a_font_has_its_mirrors():
    assert [symmetries(TextPath((0, 0), letter, size=100)).cardinality() for letter in "IR"] == [4, 1]


def test_a_projective_image_may_pass_through_infinity():
    f = projective_equivalences([t, t**2], [t, 1 / t]).an_element()
    for shape in (Arc([t, t**2], (t, -5, 5)), Arc.bezier([(-5, 25), (0, -25), (5, 25)]), PiecewiseCurve(CORNER)):
        assert f.matrix() in projective_equivalences(shape, f(shape))
        assert same_set((~f)(f(shape)), shape)


@pytest.mark.parametrize(
    ("p", "q"),
    [
        ((CIRCLE, (t, 0, 1)), ([2 * cos(t), sin(t)], (t, 20, 21))),
        ((CIRCLE, (t, 0, pi / 2)), ([(1 - t**2) / (1 + t**2), 2 * t / (1 + t**2)], (t, 0, 1))),
        (([t, t**2], (t, 0, 4)), ([t**2 + 1, t**4], (t, -2, 0))),
        (([t, exp(t)], (t, 0, 1)), ([t, log(t)], (t, 1, exp(1)))),
        (([cosh(t), sinh(t)], (t, 0, log(2))), ([t, 1 / t], (t, -2, -1))),
        (([t - sin(t), cos(t)], (t, 0, 1)), ([t - sin(t), cos(t)], (t, 4 * pi - 1, 4 * pi))),
    ],
)
def test_reparametrization_takes_range_to_range(p, q):
    p, q = Arc(*p), Arc(*q)
    maps = affine_equivalences(p, q)
    assert maps
    for f in maps:
        for value in (QQ((1, 5)), QQ((2, 3))):
            image = q(SR(f.reparametrization()).subs({t: value}))
            assert np.allclose([complex(c) for c in image], [complex(c) for c in f(p(value))])


def test_pieces_have_no_reparametrization():
    with pytest.raises(ValueError, match="parameter"):
        symmetries(CORNER)[1].reparametrization()


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: Arc(CIRCLE, (t, 2, 1)), ValueError, "empty"),
        (lambda: Arc(CIRCLE, (t, 0, I)), ValueError, "not real"),
        (lambda: symmetries(Arc(CIRCLE, (t, 0, 2)), (t, 0, 1)), ValueError, "range does not apply"),
        (lambda: Arc(CIRCLE, t), TypeError, r"\(t, a, b\)"),
        (lambda: Arc([t, sqrt(t)], (t, -2, -1)).symmetries(), ValueError, "no real point"),
        (lambda: Arc(CIRCLE, (t, 0, np.pi)).symmetries(), ValueError, "tolerance"),
        (lambda: symmetries(plot(sin, 0, 1)), ValueError, "tolerance"),
        (lambda: symmetries([t, abs(sin(t))]), UnsupportedCurveError, "range"),
        (lambda: congruences(CORNER, x**2 + y**2 == 1), TypeError, "ImplicitCurve"),
        (lambda: Arc.bezier(CORNER, [1, -1, 1]), ValueError, "denominator"),
        (lambda: Arc.bezier(CORNER, [0, 1, 1]), ValueError, "denominator"),
        (lambda: Arc.bezier([(0, 0), (1, np.nan)]), ValueError, "NaN"),
        (lambda: Arc.bezier([(0, 0), (1, 2, 3)]), ValueError, "dimensions"),
        (lambda: PiecewiseCurve.bspline(CORNER, [0, 0, 2, 1, 3]), ValueError, "decrease"),
        (lambda: PiecewiseCurve.bspline(CORNER, range(9)), ValueError, "do not fit"),
        (lambda: PiecewiseCurve.bspline(CORNER, [0, 0, 0, 1, 1, 1], [1, -2, 1]), ValueError, "denominator"),
        (lambda: PiecewiseCurve.polygon([(1, 1), (1, 1)]), ValueError, "different points"),
        (lambda: PiecewiseCurve([Arc.bezier(CORNER)] * (10**6 + 1)), UnsupportedCurveError, "limit"),
    ],
)
def test_errors(make, error, words):
    with pytest.raises(error, match=words):
        make()


@pytest.mark.parametrize(
    "make",
    [
        lambda: ParametricCurve.polar(1 + cos(t), (t, 0, pi)),
        lambda: Arc([t, np.pi * t**2], (t, -oo, np.e)),
        lambda: Arc.bezier(CORNER, [1, sqrt(2), 0.5]),
        lambda: PiecewiseCurve([[t, abs(t)], circle((0, 0), 1), CORNER]),
        lambda: PiecewiseCurve.bspline([(0, 0, 0), (1, 2, 0), (3, 1, 1), (4, 4, 4)], range(7)),
        lambda: PiecewiseCurve.from_svg("M0 0a2 1 30 1 1 1 1z"),
    ],
)
def test_shapes_are_saved_printed_and_drawn(make):
    shape = make()
    for other in (make(), loads(dumps(shape)), copy.deepcopy(shape)):
        assert (other, hash(other), repr(other), latex(other)) == (shape, hash(shape), repr(shape), latex(shape))
    assert shape != shape.transform(2 * matrix.identity(shape.ambient_dimension()))
    picture = shape.plot(control_polygon=True)
    assert len(picture.all if shape.ambient_dimension() == 3 else picture) >= 1


def test_pictures_show_the_arc_and_its_mirrors():
    (drawn,) = Arc(CIRCLE, (t, 0, pi)).plot()
    assert np.allclose(
        [min(drawn.xdata), max(drawn.xdata), min(drawn.ydata), max(drawn.ydata)], [-1, 1, 0, 1], atol=1e-3
    )
    picture = symmetries(polygon([(0, 0), (2, 0), (2, 1), (0, 1)])).plot()
    assert sum(part.options().get("linestyle") == "--" for part in picture) == 2
    assert [list(part) for part in picture if part.options().get("marker") == "D"] == [[pytest.approx((1, 0.5))]]
