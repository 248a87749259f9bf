"""Unions of arcs: only the set of points counts, planted maps are found, and near misses are not."""

from random import Random

import pytest
from sage.all import QQ, SR, Infinity, arcsin, arcsinh, cos, erf, exp, log, matrix, pi, sin, sinh, sqrt, tan, vector

from sage_affeq import (
    Arc,
    PiecewiseCurve,
    UnsupportedCurveError,
    affine_equivalences,
    classify,
    congruences,
    projective_equivalences,
    similarities,
    symmetries,
)

t, oo = SR.symbol("t"), Infinity
KINDS = {"a": affine_equivalences, "s": similarities, "c": congruences, "p": projective_equivalences}


def size(found):
    """The number of maps, or the dimension and the number of the families."""
    return found.cardinality() if found.is_finite() else (found.dimension(), len(found.families()))


def arc(*components, over=(-oo, oo)):
    return Arc(list(components), (t, *over))


def union(*pieces):
    return PiecewiseCurve(list(pieces))


def random_spline(rng, dimension, count, weighted):
    """Homogeneous control polygons, the weight first, each starting where the last one ends."""

    def point():
        return vector(QQ, [1, *(rng.randint(-40, 40) for _ in range(dimension))])

    polygons, start = [], point()
    for _ in range(count):
        inner = [point() * (rng.randint(1, 4) if weighted else 1) for _ in range(rng.randint(0, 3))]
        polygons.append([start, *inner, start := point()])
    return polygons


def halves(polygon, u):
    rows = [polygon]
    while len(rows[-1]) > 1:
        rows.append([a + u * (b - a) for a, b in zip(rows[-1], rows[-1][1:])])
    return [row[0] for row in rows], [row[-1] for row in rows[::-1]]


def raised(polygon):
    n = len(polygon)
    return [polygon[0], *((k * polygon[k - 1] + (n - k) * polygon[k]) / n for k in range(1, n)), polygon[-1]]


def redrawn(polygons, rng):
    """The same set: cut, with parts that overlap, raised in degree, reversed and reordered."""
    found = []
    for polygon in polygons:
        low, high = sorted(QQ((rng.randint(1, 6), 7)) for _ in "ab")
        for part in rng.choice([[polygon], [halves(polygon, high)[0], halves(polygon, low)[1]]]):
            found.append(rng.choice([part, raised(part), raised(raised(part))])[:: rng.choice([1, -1])])
    return rng.sample(found, len(found))


def drawn(polygons):
    return union(*(Arc.bezier([tuple(p[1:] / p[0]) for p in x], weights=[p[0] for p in x]) for x in polygons))


def random_map(rng, dimension):
    while True:
        A = matrix(QQ, dimension, [QQ((rng.randint(-9, 9), 4)) for _ in range(dimension**2)])
        if A.det():
            return A, vector(QQ, [rng.randint(-9, 9) for _ in range(dimension)])


@pytest.mark.parametrize("seed", range(24))
def test_a_redrawn_image_is_found_and_a_near_miss_is_not(seed):
    rng, dimension = Random(seed), 2 + seed % 2
    polygons = random_spline(rng, dimension, 5, weighted=seed % 3 == 0)
    A, b = random_map(rng, dimension)
    image = [[vector([p[0], *(A * p[1:] + b * p[0])]) for p in x] for x in redrawn(polygons, rng)]
    assert [(f.A(), f.b()) for f in affine_equivalences(drawn(polygons), drawn(image))] == [(A, b)]
    image[0][-1][1] += QQ((1, 10**30))
    missed = affine_equivalences(drawn(polygons), drawn(image))
    assert not missed
    assert (A, b) not in missed


@pytest.mark.parametrize("seed", range(4))
def test_a_projective_image_is_found(seed):
    rng = Random(seed)
    polygons = random_spline(rng, 2, 4, weighted=bool(seed % 2))
    M = matrix(QQ, [[400, 1, -2], [3, 50, 7], [-1, 20, 90]])
    (f,) = projective_equivalences(drawn(polygons), drawn([[M * p for p in x] for x in redrawn(polygons, rng)]))
    assert f.matrix() * 400 / f.matrix()[2, 2] == M[[1, 2, 0], [1, 2, 0]]


@pytest.mark.parametrize("seed", range(4))
def test_symmetric_copies_have_their_group_in_any_field(seed):
    rng = Random(seed)
    turn, part = matrix(QQ, [[1, 0, 0], [0, 0, -1], [0, 1, 0]]), random_spline(rng, 2, 2, weighted=False)
    shape = drawn(redrawn([[turn**k * p for p in x] for k in range(4) for x in part], rng))
    other = shape.transform([[1, sqrt(2)], [0, 1]])
    assert sorted(f.order() for f in symmetries(shape)) == [1, 2, 4, 4]
    assert size(symmetries(shape)) == size(affine_equivalences(shape, other)) == 4
    assert classify([shape, drawn(part), other]) == [[0, 2], [1]]


def test_formulas_and_control_points_agree():
    cubic = Arc.bezier([(0, 0), (QQ((1, 3)), 0), (QQ((2, 3)), 0), (1, 1)])
    for other in (arc(t, t**3, over=(0, 1)), arc(sin(t) ** 2, sin(t) ** 6), arc(exp(t), exp(3 * t), over=(-oo, 0))):
        assert [f.A() for f in congruences(cubic, other)] == [1]


def test_sizes_tell_classes_apart():
    triangles = [PiecewiseCurve.polygon([(0, 0), (k, 0), (0, j)]) for k, j in ((1, 2), (2, 4), (2, 1), (1, 3))]
    assert classify(triangles) == [[0, 1, 2, 3]]
    assert classify(triangles, "similarity") == [[0, 1, 2], [3]]
    assert classify(triangles, "congruence") == [[0, 2], [1], [3]]


circle, axis, wave = arc(cos(t), sin(t)), arc(t, 0), arc(t, sin(t))
spiral, helix = (exp(t) * cos(t), exp(t) * sin(t)), (cos(t), sin(t), t)
SELF_MAPS = {
    "a ray": (lambda: arc(t, 0, over=(0, oo)), {"a": (3, 1), "s": (1, 2), "c": 2}),
    "parallel lines": (lambda: union(axis, arc(t, 1)), {"a": (3, 4), "s": (1, 4)}),
    "crossing lines": (lambda: union(axis, arc(0, t)), {"a": (2, 8), "s": (1, 8), "c": 8}),
    "skew lines": (lambda: union(arc(t, 0, 0), arc(0, t, 1)), {"s": 8}),
    "skew segments": (lambda: union(arc(t, 0, 0, over=(0, 1)), arc(0, t, 1, over=(0, 1))), {"a": 8, "p": (3, 16)}),
    "a triangle": (lambda: PiecewiseCurve.polygon([(0, 0), (1, 0), (0, 1)]), {"a": 6, "c": 2, "p": (2, 6)}),
    "a square in space": (lambda: PiecewiseCurve.polygon([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]), {"c": 16}),
    "concentric circles": (lambda: union(circle, arc(2 * cos(t), 2 * sin(t))), {"a": (1, 2), "c": (1, 2)}),
    "distant circles": (lambda: union(circle, arc(2 * cos(t) + 5, 2 * sin(t))), {"a": 2, "p": 4}),
    "a circle and an ellipse": (lambda: union(circle, arc(2 * cos(t), sin(t) / 2)), {"a": 8, "c": 4}),
    "a D": (lambda: union(arc(cos(t), sin(t), over=(0, pi)), Arc.bezier([(-1, 0), (1, 0)])), {"a": 2, "p": (1, 2)}),
    "half a parabola": (lambda: arc(t, t**2, over=(0, oo)), {"a": (1, 1), "s": 1, "p": (1, 2)}),
    "a hyperbola with asymptotes": (lambda: union(arc(t, 1 / t), axis, arc(0, t)), {"a": (1, 4), "c": 4}),
    "a loop that ends at a node": (lambda: arc(t**2 - 1, t**3 - t, over=(-1, 1)), {"a": 2}),
    "a segment that turns back": (lambda: Arc.bezier([(0, 0), (3, 3), (-1, -1), (1, 1)]), {"c": 4}),
    "a whole spiral": (lambda: arc(*spiral), {"s": (1, 1), "c": 1}),
    "half a spiral": (lambda: arc(*spiral, over=(0, oo)), {"a": 1}),
    "a double helix": (lambda: union(arc(*helix), arc(-cos(t), -sin(t), t)), {"c": (1, 4)}),
    "two exponentials": (lambda: union(arc(t, exp(t)), arc(t, exp(-t))), {"a": 2}),
    "a whole wave": (lambda: wave, {"c": (0, 2)}),
    "waves without a common period": (lambda: union(wave, arc(t, sin(sqrt(2) * t))), {"c": 2}),
    "one branch of the tangent": (lambda: arc(t, tan(t), over=(-pi / 2, pi / 2)), {"a": 2}),
    "an oval of a cubic": (lambda: union(*(arc(t, k * sqrt(t**3 - t), over=(-1, 0)) for k in (1, -1))), {"a": 2}),
    "a nested function": (lambda: arc(t, exp(cos(t)), over=(0, 2 * pi)), {"c": 2}),
    "a special function": (lambda: arc(t, erf(t), over=(-1, 1)), {"c": 2}),
}


@pytest.mark.parametrize("name", SELF_MAPS)
def test_self_maps(name):
    make, expected = SELF_MAPS[name]
    shape = make()
    for kind, count in expected.items():
        found = KINDS[kind](shape, shape)
        assert size(found) == count
        assert found.some_elements()[-1].verify()


PAIRS = {
    "a fold": (lambda: (arc(t**2, cos(t), over=(-1, 2)), arc(t**2, cos(t), over=(0, 2))), 1),
    "winding": (lambda: (arc(cos(t**2), sin(t**2), over=(0, 3)), circle), (1, 2)),
    "swinging": (lambda: (arc(cos(sin(t)), sin(sin(t))), arc(cos(t), sin(t), over=(0, 2))), 2),
    "through a pole": (lambda: (arc(tan(t), tan(t) ** 2, over=(0, 3)), arc(t, t**2)), 0),
    "an inverse function": (lambda: (arc(t, arcsin(t)), arc(t, sin(t), over=(-pi / 2, pi / 2))), 2),
    "another branch of a chart": (lambda: (arc(t, arcsinh(t)), arc(t, sinh(t))), 2),
    "another branch of a formula": (lambda: (arc(t, arcsin(sin(t)), over=(2, 3)), arc(t, -t, over=(0, 1))), 4),
    "a tilted plane": (lambda: [union(arc(k * t, j * t, t**2), arc(k * t, j * t, 1)) for k, j in ((5, 0), (3, 4))], 4),
    "a logarithm": (lambda: (arc(t, exp(t), over=(0, 1)), arc(t, log(t), over=(1, exp(1)))), 1),
    "a wave in two parts": (
        lambda: (union(arc(t, sin(t), over=(-oo, 0)), arc(2 * t, sin(2 * t), over=(0, oo))), wave),
        (0, 2),
    ),
    "a wave with a gap": (lambda: (union(arc(t, sin(t), over=(-oo, 0)), arc(t, sin(t), over=(1, oo))), wave), 0),
    "ends that nearly agree": (lambda: [arc(cos(t), sin(t), over=(0, 1 + k * QQ(10) ** -200)) for k in (0, 1)], 0),
    "decimal ends": (lambda: [arc(cos(t), sin(t), over=x) for x in ((0.5, 2.71), (0, 2.21))], 2),
}


@pytest.mark.parametrize("name", PAIRS)
def test_congruences_of_pairs(name):
    make, count = PAIRS[name]
    assert size(congruences(*make())) == count


def test_complex_maps_differ_only_off_the_hull():
    square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])
    assert list(affine_equivalences(square, square, real=False)) == list(affine_equivalences(square, square))
    segment, stretch = Arc.bezier([(0, 0), (1, 0)]), (matrix([[1, 0], [0, sqrt(-1)]]), vector([0, 0]))
    assert stretch in affine_equivalences(segment, segment, real=False)
    assert stretch not in affine_equivalences(segment, segment)


def test_what_is_not_decided_is_refused():
    with pytest.raises(UnsupportedCurveError, match="bounded range"):
        symmetries(PiecewiseCurve([[cos(t), sin(t), t], [cos(t), -sin(t), t]]))
