"""Maps within a tolerance: planted ones are found, near misses are not, and error() is honest."""

import math
import pickle
from itertools import combinations, product

import numpy as np
import pytest
from sage.all import (
    QQ,
    RDF,
    SR,
    Infinity,
    bessel_J,
    cos,
    exp,
    floor,
    latex,
    log,
    oo,
    pi,
    polygon,
    sech,
    sin,
    sqrt,
    tanh,
)
from scipy.spatial import cKDTree

from sage_affeq import (
    Arc,
    Equivalence,
    Equivalences,
    Family,
    ParametricCurve,
    PiecewiseCurve,
    affine_equivalences,
    classify,
    congruences,
    similarities,
    symmetries,
)
from sage_affeq._approximate.intervals import Enclosures

t = SR.var("t")
COMPARE = {"affine": affine_equivalences, "similarity": similarities, "congruence": congruences}
DELTOID = [2 * cos(t) + cos(2 * t), 2 * sin(t) - sin(2 * t)]


def beziers(polygons):
    return PiecewiseCurve([Arc.bezier([tuple(point) for point in np.array(x, float).tolist()]) for x in polygons])


def line(points, closed=False):
    return PiecewiseCurve.polygon([tuple(point) for point in np.array(points, float).tolist()], closed=closed)


def ring(count, radius=lambda k: 1, step=1):
    angles = 2 * np.pi * step * np.arange(count) / count
    return line([(radius(k) * np.cos(u), radius(k) * np.sin(u)) for k, u in enumerate(angles)], closed=True)


def halves(polygon, u):
    rows = [polygon]
    while len(rows[-1]) > 1:
        rows.append(rows[-1][:-1] + u * np.diff(rows[-1], axis=0))
    return [np.array([row[0] for row in rows]), np.array([row[-1] for row in rows])]


def cloud(polygons, count):
    u = np.linspace(0, 1, count)[:, None]
    return np.concatenate(
        [
            sum(math.comb(len(x) - 1, k) * u**k * (1 - u) ** (len(x) - 1 - k) * c for k, c in enumerate(x))
            for x in polygons
        ]
    )


def planted(rng, kind, dimension, noise, flat=False):
    """Random Bézier arcs, their image cut up, shuffled and moved by the noise, and the map."""
    polygons = [rng.uniform(-1, 1, (size, dimension)) for size in rng.integers(2, 6, 4)]
    polygons = [x * [1, 1, 0] for x in polygons] if flat else polygons
    left, right = (np.linalg.qr(rng.normal(size=(dimension, dimension)))[0] for _ in range(2))
    scales = {"affine": rng.uniform(0.5, 2, dimension), "similarity": rng.uniform(0.5, 2), "congruence": 1}[kind]
    A, b = left * scales @ right, rng.uniform(-5, 5, dimension)
    image = [half @ A.T + b for x in polygons for half in halves(x, rng.uniform(0.2, 0.8))]
    image = [image[k] + rng.uniform(-1, 1, image[k].shape) * noise / dimension**0.5 for k in rng.permutation(8)]
    return polygons, image, A, b


@pytest.mark.parametrize(("kind", "dimension", "tolerance"), list(product(COMPARE, (2, 3), (1e-2, 1e-5, 1e-9))))
def test_planted_maps_are_found_and_near_misses_are_not(kind, dimension, tolerance):
    rng = np.random.default_rng([dimension, len(kind), round(-math.log10(tolerance))])
    for flat in (False, dimension == 3):
        polygons, image, A, b = planted(rng, kind, dimension, tolerance / 2, flat)
        found = COMPARE[kind](beziers(polygons), beziers(image), tolerance=tolerance)
        assert (A.tolist(), b.tolist()) in found
        assert len(found.families()) == (2 if flat and kind != "affine" else 1)
        points = cloud(polygons, 5)
        for f in found.some_elements():
            assert f.error() <= tolerance and f.verify()
            assert abs(points @ (np.array(f.A().rows()) - A).T + np.array(f.b()) - b).max() < 3 * tolerance
        outermost = max(cloud(image, 200), key=lambda x: x @ A[:, 0])
        spur = [outermost, outermost + 8 * tolerance * A[:, 0] / np.linalg.norm(A[:, 0])]
        assert not COMPARE[kind](beziers(polygons), beziers([*image, spur]), tolerance=tolerance)


def test_crossings_and_sharp_bends_lose_no_map():
    rng = np.random.default_rng(5)
    for _ in range(100):
        polygons, image, _, _ = planted(rng, "affine", 2, 5e-7)
        assert affine_equivalences(beziers(polygons), beziers(image), tolerance=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_error_is_an_upper_bound_and_a_close_one(seed):
    polygons, image, _, _ = planted(np.random.default_rng(seed), "affine", 2 + seed % 2, 0.01)
    f = affine_equivalences(beziers(polygons), beziers(image), tolerance=0.02)[0]
    ours, theirs = cloud(polygons, 40000) @ np.array(f.A().rows()).T + np.array(f.b()), cloud(image, 20000)
    distance = max(cKDTree(ours).query(theirs[::10])[0].max(), cKDTree(theirs).query(ours[::10])[0].max())
    assert distance - 1e-5 <= f.error() <= 1.05 * distance + 1e-3


@pytest.mark.parametrize("gap", [1e-3, 1e-8])
def test_the_error_between_concentric_circles(gap):
    circle, larger = [cos(t), sin(t)], Arc([(1 + gap) * cos(t**2), (1 + gap) * sin(t**2)], (t, 1, 3))
    assert gap <= congruences(circle, larger, tolerance=2.5 * gap).an_element().error() <= 1.5 * gap


def test_a_spike_between_all_samples_is_seen():
    spiked = Arc([t, t**2 + exp(-(((t - 0.123) * 10**6) ** 2)) / 10], (t, -1, 1))
    assert len(symmetries(spiked, tolerance=1e-3)) == 1


def test_a_map_within_half_the_tolerance_is_found_where_least_squares_fail():
    ripple = [(k / 50, 0.0049 * (1 if k in (7, 143) else -1)) for k in range(151)]
    assert congruences(line([(0, 0), (3, 0)]), line(ripple), tolerance=0.01)
    assert congruences(line([(0, 0), (3, 0)]), line(ripple), tolerance=0.006)


@pytest.mark.parametrize("formula", [sin(t) ** 3 / (2 + cos(t)), sqrt(t) * log(t), t**t, tanh(3 * t), bessel_J(1, t)])
def test_enclosures_hold_the_taylor_coefficients(formula):
    low = np.linspace(0.1, 6, 9)
    series = Enclosures(t, (low, low + 0.05), 4).series(formula)
    for k, (below, above) in enumerate(series):
        derivative = formula.derivative(t, k) / math.factorial(k)
        values = np.array([float(derivative.subs({t: float(s) + 0.02})) for s in low])
        assert (below <= values).all() and (values <= above).all()


CORNERS = list(product((-1, 1), repeat=3))
K = 0.5522847498307936
FOUR_CUBICS = [[(a, 0), (a, b * K), (a * K, b), (0, b)] for a in (1, -1) for b in (1, -1)]
GROUPS = {
    "hexagon": (
        lambda: polygon([(math.cos(k * math.pi / 3), math.sin(k * math.pi / 3)) for k in range(6)]),
        1e-12,
        "D6",
    ),
    "rounded deltoid": (lambda: [DELTOID[0] + 1e-5 * sin(5 * t), DELTOID[1]], 1e-3, "D3"),
    "the same, too tightly": (lambda: [DELTOID[0] + 1e-5 * sin(5 * t), DELTOID[1]], 1e-6, "C1"),
    "astroid": (lambda: [cos(t) ** 3, sin(t) ** 3], 1e-9, "D4"),
    "four cubics": (lambda: beziers(FOUR_CUBICS), 1e-6, "D4"),
    "four cubics as a circle": (lambda: beziers(FOUR_CUBICS), 1e-2, "O(2)"),
    "nearly a circle": (lambda: [cos(t), 1.001 * sin(t)], 1e-2, "O(2)"),
    "rational circle": (lambda: [(1 - t**2) / (1 + t**2), 2 * t / (1 + t**2)], 1e-7, "O(2)"),
    "faint waves": (lambda: ParametricCurve.polar(1 + cos(7 * t) / 10**5), 1e-6, "D7"),
    "small gap": (lambda: Arc([cos(t), sin(t)], (t, 1, 7.28)), 1e-4, "D1"),
    "small gap, traced twice": (lambda: [cos(3.135 * sin(t)), sin(3.135 * sin(t))], 1e-3, "D1"),
    "star": (lambda: ring(31, step=15), 1e-6, "D31"),
    "gear without a tooth": (lambda: ring(60, lambda k: 1 + 0.02 * (k % 2 and k != 7)), 1e-3, "D1"),
    "rose": (lambda: ParametricCurve.polar(cos(6 * t)), 1e-4, "D12"),
    "semicircle": (lambda: [t, sqrt(1 - t**2)], 1e-5, "D1"),
    "infinite range": (lambda: [tanh(t), sech(t)], 1e-6, "D1"),
    "removable pole": (lambda: Arc([t, sin(t) / t], (t, -5, 5)), 1e-6, "D1"),
    "steps": (lambda: Arc([t, floor(t)], (t, 0, 3)), 1e-6, "C2"),
    "Python functions": (lambda: Arc([math.cos, lambda s: 2 * math.sin(s)], (t, 0, 7)), 1e-6, "D2"),
    "rational Bézier arc": (lambda: Arc.bezier([(1, 0), (1, 1), (0, 1)], [1, 1, 2]), 1e-9, "D1"),
    "segment": (lambda: line([(0, 0), (1, 2)]), 1e-6, "D2"),
    "segment in space": (lambda: line([(0, 0, 0), (1, 2, 3)]), 1e-6, "Dinfh"),
    "tilted circle": (lambda: [0.6 * cos(t), sin(t), 0.8 * cos(t)], 1e-4, "Dinfh"),
    "two circles": (
        lambda: PiecewiseCurve([Arc([a * cos(t), a * sin(t), a], (t, 0, 7)) for a in (1, 2)]),
        1e-3,
        "Cinfv",
    ),
    "flat deltoid": (lambda: [*DELTOID, 0], 1e-5, "D3h"),
    "trefoil": (lambda: [sin(t) + 2 * sin(2 * t), cos(t) - 2 * cos(2 * t), 2**0.5 * sin(3 * t)], 1e-6, "D3"),
    "thin helix": (lambda: Arc([cos(t) / 100, sin(t) / 100, t], (t, 0, 10)), 1e-5, "C2"),
    "cube": (lambda: beziers(x for x in combinations(CORNERS, 2) if math.dist(*x) == 2), 1e-6, "Oh"),
}


@pytest.mark.parametrize("name", GROUPS)
def test_groups(name):
    make, tolerance, expected = GROUPS[name]
    found = symmetries(make(), tolerance=tolerance)
    assert found.group_name() == expected
    assert all(f.error() <= tolerance for f in found.some_elements()[:4])


@pytest.mark.parametrize("p", [DELTOID, [cos(t) + 1, sin(t), cos(2 * t)], [cos(t), sin(t), cos(3 * t) + sin(6 * t)]])
def test_exact_and_tolerant_answers_agree(p):
    exact, rough = symmetries(p), symmetries(p, tolerance=1e-6)
    assert len(exact) == len(rough) and exact.group_name() == rough.group_name()
    assert exact.group().is_isomorphic(rough.group())
    for f in exact:
        (g,) = (g for g in rough if (g.matrix() - f.matrix().change_ring(RDF)).norm() < 1e-6)
        assert f in rough and g.order() == f.order()
        assert g.describe().split(" ")[:2] == f.describe().split(" ")[:2]


def test_measured_points():
    u = np.linspace(0, 1, 2000) ** 2 * 2 * np.pi
    noise = np.random.default_rng(1).uniform(-1e-3, 1e-3, (2000, 3))
    points = np.c_[2 * np.cos(u) ** 3 + np.sin(u) ** 3, np.sin(u) ** 3, np.cos(u) ** 3] + noise
    assert len(affine_equivalences(points[:, :2], [cos(t) ** 3, sin(t) ** 3], tolerance=1e-2)) == 8
    flat = affine_equivalences([cos(t) ** 3, sin(t) ** 3, 0], points, tolerance=1e-2)
    assert (len(flat.families()), flat.dimension()) == (8, 3)


def test_near_symmetries_that_form_no_group():
    drifting = ring(10, lambda k: (1 + 0.01 * min(k, 10 - k) ** 2) * (1 if k % 2 else 2))
    refused = 0
    for tolerance in np.linspace(0.02, 0.3, 8):
        found = symmetries(drifting, tolerance=tolerance)
        if 10 % len(found):
            refused += 1
            for method in (found.group, found.group_name):
                with pytest.raises(ValueError, match="form no group"):
                    method()
            assert found.plot()
    assert refused


def test_the_interface_of_a_finite_set():
    found = symmetries(DELTOID, tolerance=1e-4)
    assert isinstance(found, Equivalences) and found.is_finite() and found.dimension() == 0
    assert found.list() == list(found) == found[:] == found.some_elements() == [F() for F in found.families()]
    assert "0.0001" in repr(found) and "0.0001" in latex(found)
    for f in found:
        assert isinstance(f, Equivalence) and f.A().base_ring() is f.b().base_ring() is RDF
        assert f ** f.order() == f * ~f == found[0] and f.is_isometry() and abs(f.ratio() - 1) < 1e-9
        assert all(f * g in found for g in found[:2])
    f = found[2]
    assert congruences(f(ParametricCurve(DELTOID)), DELTOID, tolerance=1e-4)
    assert congruences(f(line([(0, 0), (1, 0), (1, 2)])), line([(0, 0), (1, 0), (1, 2)]), tolerance=1e-9)
    for x in (found, f, ~f * f**2, found.families()[1]):
        data = pickle.dumps(x)
        assert b"_tolerant" not in data and b"_approximate" not in data
        assert pickle.loads(data) == x and hash(pickle.loads(data)) == hash(x)


def test_the_interface_of_families():
    found = affine_equivalences([cos(t), sin(t), 0], [2 * cos(t) + 1, sin(t), cos(t)], tolerance=1e-3)
    assert found.cardinality() == Infinity and found.dimension() == 4
    first, second = found.families()
    f = first(1, 2, 3, 4)
    assert isinstance(first, Family) and f.error() <= 1e-3 and f in first and f not in second
    assert (
        first.matrix().subs(dict(zip(first.parameters(), (1, 2, 3, 4)))).change_ring(RDF) - f.matrix()
    ).norm() < 0.01
    assert all(pickle.loads(pickle.dumps(x)) == x for x in (found, first, f, found.an_element()))
    with pytest.raises(ValueError, match="singular"):
        first(0, 0, 0, 0)
    with pytest.raises(ValueError, match="continuous"):
        iter(found)


def test_pictures():
    for p in (DELTOID, [cos(t), sin(t)], [cos(t), sin(t), cos(2 * t)], ring(5)):
        assert symmetries(p, tolerance=1e-3).plot() is not None
    assert len(symmetries(DELTOID, tolerance=1e-3).plot()) == len(symmetries(DELTOID).plot())
    assert affine_equivalences(ring(3), line([(0, 0), (4, 1), (2, 5)], True), tolerance=1e-3).plot()
    assert congruences(ring(3), ring(4), tolerance=1e-3).plot()


@pytest.mark.parametrize(
    ("make", "options", "words"),
    [
        (lambda: [t, t**2], {}, "range"),
        (lambda: Arc([t, 1 / t], (t, -1, 1)), {}, "unbounded"),
        (lambda: Arc([t, exp(t)], (t, 0, oo)), {}, "unbounded"),
        (lambda: [cos(t), cos(pi * t)], {}, "range"),
        (lambda: [(0.0, 0.0), (1.0, math.nan), (2.0, 1.0)], {}, "NaN"),
        (lambda: [SR.var("a") * cos(t), sin(t)], {}, "symbolic constant a"),
        (lambda: DELTOID, {"tolerance": 0}, "positive"),
        (lambda: DELTOID, {"tolerance": math.nan}, "positive"),
        (lambda: DELTOID, {"tolerance": 1e-17}, "precision"),
        (lambda: DELTOID, {"tolerance": 10}, "any map would do"),
        (lambda: DELTOID, {"real": False}, "real"),
    ],
)
def test_errors_name_the_cause(make, options, words):
    with pytest.raises(ValueError, match=words):
        symmetries(make(), **{"tolerance": 1e-3, **options})


@pytest.mark.parametrize(("kind", "dimension"), list(product(COMPARE, (2, 3))))
def test_classes(kind, dimension):
    rng = np.random.default_rng(dimension)
    pairs = [planted(rng, kind, dimension, 0.005, dimension == 3 and k % 3 == 0)[:2] for k in range(12)]
    shapes = [beziers(pair[side]) for side in (0, 1) for pair in pairs]
    assert classify(shapes, kind, tolerance=0.01) == [[k, k + 12] for k in range(12)]


@pytest.mark.parametrize(
    ("kind", "height"), [("similarity", 1.5), ("similarity", 20), ("congruence", 4), ("affine", 0.9)]
)
def test_maps_of_thin_noisy_shapes_are_found(kind, height):
    rng, tolerance, u = np.random.default_rng(0), 1e-4, np.linspace(0, 1, 30)
    for corners in (np.c_[u, 4 * u * (1 - u)], np.array([[0, 0], [1, 0], [0.3, 1], [0, 0]])):
        points = corners * [1, height * tolerance]
        for _ in range(1 if kind == "affine" else 4):
            noise = rng.normal(size=points.shape)
            noise *= 0.48 * tolerance / np.linalg.norm(noise, axis=1)[:, None]
            image = points @ np.linalg.qr(rng.normal(size=(2, 2)))[0] * (0.7 if kind == "affine" else 1) + noise
            assert COMPARE[kind](points, image, tolerance=tolerance)


@pytest.mark.parametrize(("shift", "ends"), [(0, (0, 1)), (1, (1, 2)), (0, (-1, 1))])
def test_a_faint_logarithm_is_unbounded(shift, ends):
    with pytest.raises(ValueError, match="unbounded"):
        symmetries(Arc([t, 1e-4 * (t - shift).log()], (t, *ends)), tolerance=0.01)


@pytest.mark.parametrize(
    "formula",
    [
        1e-9 * log(abs(3 * t - 1)),
        t + 1e-12 * log(t),
        cos(t) + 1e-14 / (3 * t - 1),
        1e-9 * log(9 * t**2 - 6 * t + 1),
        t**2 + 1e-12 * log(sin(pi * (t + 1) / 2)),
        sqrt(1 + t + 1e-18 * log(abs(3 * t - 1)) ** 2),
        1e-9 * (log(abs(3 * t - 1)) + log(abs(9 * t**2 - 1))),
    ],
)
def test_a_faint_singularity_anywhere_is_unbounded(formula):
    with pytest.raises(ValueError, match="unbounded"):
        symmetries(Arc([t, formula], (t, 0, 1)), tolerance=0.01)


@pytest.mark.parametrize("formula", [exp(-1 / (1 - t**2)), (3 * t - 1) * log(abs(3 * t - 1)), t / (exp(t) - 1)])
def test_a_removable_singularity_is_bounded(formula):
    assert symmetries(Arc([t, formula], (t, -1, 1)), tolerance=0.01)


@pytest.mark.parametrize(
    ("kind", "tolerance", "widths"),
    [
        ("affine", 1e-4, [6]),
        ("affine", 1e-5, [20]),
        ("affine", 1e-4, [7000, 30]),
        ("similarity", 1e-2, [5]),
        ("similarity", 1e-3, [60]),
    ],
)
def test_maps_of_thin_zigzags_are_found(kind, tolerance, widths):
    rng, sizes = np.random.default_rng(1), np.array([1 / tolerance, *widths]) * tolerance
    for _ in range(1 if kind == "affine" else 12):
        points = rng.uniform(0, 1, (6, len(sizes)))
        points = (points - points.min(0)) / np.ptp(points, axis=0) * sizes
        A, noise = np.linalg.qr(rng.normal(size=(len(sizes),) * 2))[0], rng.normal(size=points.shape)
        noise *= 0.48 * tolerance / np.linalg.norm(noise, axis=1)[:, None]
        found = COMPARE[kind](points, points @ A.T + noise, tolerance=tolerance)
        assert found.is_complete() and any((A.tolist(), 0) in family for family in found.families())


def test_the_search_is_incomplete_for_a_shape_that_is_hardly_wider_than_the_tolerance():
    roof = line([(0, 0), (1, 0.03), (2, 0)])
    assert not affine_equivalences(roof, roof, tolerance=0.01).is_complete()
    assert symmetries(roof, tolerance=0.01).is_complete()


def test_a_segment_fits_a_line_whose_principal_axis_is_tilted():
    wave = [(k / 20, 0.0048 * (1 if k > 0 else -1) * (1 if abs(k) < 20 else -1)) for k in range(-20, 21)]
    assert affine_equivalences(line([(0, 0), (1, 1)]), line(wave), tolerance=0.01)
    assert classify([line([(0, 0), (1, 1)]), line(wave)], tolerance=0.01) == [[0, 1]]


def test_products_of_close_fits_have_honest_errors():
    gear = np.array([(1 + k % 2 / 5) * np.exp(2j * np.pi * k / 60) for k in range(61)])
    points = np.c_[gear.real, gear.imag]
    image = np.roll(points[1:] @ [[2, 1], [0, 3]] + 7, 7, 0) + np.random.default_rng(0).uniform(-1e-6, 1e-6, (60, 2))
    found = affine_equivalences(points, line(image, True), tolerance=1e-3)
    assert len(found) == 60
    for f in found:
        assert cKDTree(image).query(f(points))[0].max() / 3 <= f.error() < 5e-5


def test_the_error_counts_the_rounding_of_a_far_shape():
    far = PiecewiseCurve.polygon([(QQ((1, 3)) + 10**9, 0), (10**9 + 3, 0), (10**9 + 1, QQ((7, 3)))])
    near = line([(float(QQ((1, 3)) + 10**9) - 10**9, 0), (3, 0), (1, 7 / 3)], True)
    assert congruences(far, near, tolerance=1e-2)[0].error() >= 3e-8


@pytest.mark.parametrize(("scale", "words"), [(1e-200, "too small"), (1e200, "too large")])
def test_sizes_beyond_floats_are_refused(scale, words):
    for shape in (np.array([(0, 0), (3, 0), (1, 1)]) * scale, [scale * cos(t), scale * sin(2 * t)]):
        with pytest.raises(ValueError, match=words):
            symmetries(shape, tolerance=scale / 1000)


@pytest.mark.parametrize(("teeth", "depth"), [(4, 0.9), (41, 0.3), (60, 0.07), (131, 0.1)])
def test_turned_gears_share_a_class(teeth, depth):
    gear = np.array([(1 - k % 2 * depth) * np.exp(1j * np.pi * k / teeth) for k in range(2 * teeth + 1)])
    copies = [gear * np.exp(0.37j * k) for k in range(8)]
    assert classify([np.c_[z.real, z.imag] for z in copies], tolerance=1e-6) == [list(range(8))]
