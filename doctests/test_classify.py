"""Exact classes: planted images join their curve, and keys never part what a map joins."""

import random

import pytest
from planting import curve, t
from sage.all import QQ, QuadraticField, matrix, sqrt

from sage_affeq import Equivalences, ParametricCurve, UnsupportedCurveError, _sorting, classify

u = QQ["u"].gen()
ROOT = QuadraticField(2).gen()
KINDS = ["affine", "similarity", "congruence", "projective"]


def random_curve(rng, dimension, degree, poles):
    below = u**poles + u + rng.randint(1, 3) if poles else u**0
    return [sum(rng.randint(-9, 9) * u**k for k in range(degree + 1)) / below for _ in range(dimension)]


def image(p, kind, rng):
    """An image over a larger field, in another parameter."""
    n = len(p)
    A = matrix.block_diagonal(matrix([[1, -1], [1, 1]]) / ROOT, matrix.identity(n - 2))
    A *= {"congruence": 1, "similarity": 3}.get(kind, matrix.diagonal(list(range(1, n + 1))))
    v = ROOT.parent()["v"].gen()
    q = [sum(c * f((v + 2) / (3 * v - 1)) for c, f in zip(row, p)) + rng.randint(-5, 5) for row in A]
    return [f / (q[0] + 7) for f in [q[0] + 1, *q[1:]]] if kind == "projective" else q


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("dimension", "degree", "poles"), [(2, 5, 0), (2, 5, 3), (3, 6, 2)])
def test_planted_images_are_found_with_one_comparison_each(kind, dimension, degree, poles, monkeypatch):
    rng, compared = random.Random(f"{kind} {degree} {poles}"), []
    monkeypatch.setattr(_sorting, "Equivalences", lambda *given: compared.append(given) or Equivalences(*given))
    curves = [random_curve(rng, dimension, degree, poles) for _ in range(4)]
    assert classify(curves + [image(p, kind, rng) for p in curves], kind) == [[k, k + 4] for k in range(4)]
    assert len(compared) == 4


MIXED = [
    *("cos(t), sin(t)", "2*cos(t), 2*sin(t)", "sqrt(2)*sin(t) + 1, sqrt(2)*cos(t)", "pi*cos(t), pi*sin(t)", "t, 1/t"),
    *("t, t^2", "t^2 + pi, t", "t, pi*t^2", "t, 0", "t, t", "t, t^3", "t^2, t^3", "t, t^3 - t", "cosh(t), sinh(t)"),
    *("t, exp(t)", "log(t), t", "t, sin(t)", "t, cos(t)", "2*t, 2*cos(t)", "t, cosh(t)", "t, I*t", "I*t + 1, t"),
]


@pytest.mark.parametrize("kind", KINDS[:3])
def test_classes_agree_with_pairs(kind):
    curves, expected = [curve(text) for text in MIXED], []
    for k, p in enumerate(curves):
        found = next((members for members in expected if Equivalences(curves[members[0]], p, kind)), None)
        found.append(k) if found else expected.append([k])
    assert classify(curves, kind) == expected


def test_real_or_complex():
    conics = [curve("cos(t), sin(t)"), curve("t, 1/t")]
    assert classify(conics) == [[0], [1]] and classify(conics, real=False) == [[0, 1]]


def test_shapes_are_placed_as_they_are_read():
    read = [ParametricCurve([t, sqrt(k) * t**2]) for k in (1, 2, 3)]

    def shapes():
        for k, p in enumerate(read):
            assert [bool(x._normals) for x in read] == [j < k for j in range(3)]
            yield p

    assert classify(shapes()) == [[0, 1, 2]]


def test_errors_name_the_shape():
    with pytest.raises(ValueError, match="position 1: all components are constant"):
        classify([[t, t**2], [1, 2]])
    with pytest.raises(UnsupportedCurveError, match=r"the shape 'b': .*the shape 'a'"):
        classify({"a": curve("t, erf(t)"), "b": curve("t, gamma(t)")})
    with pytest.raises(UnsupportedCurveError, match="position 0: projective"):
        classify([curve("t, exp(t)")], "projective")
    with pytest.raises(ValueError, match="kind"):
        classify([], "rigid")
