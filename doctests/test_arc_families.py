"""Unions of conics, unbounded arcs and arcs with odd ends have the maps that geometry gives them."""

import pytest
from sage.all import QQ, SR, cos, cot, matrix, oo, pi, sgn, sin, sqrt, tan, vector

from sage_affeq import Arc, PiecewiseCurve, affine_equivalences, congruences, projective_equivalences, symmetries

t = SR.symbol("t")
HELIX = [cos(t), sin(t), t]


def test_the_tangent_on_a_ray():
    (f,) = affine_equivalences(Arc(tan(t), (t, 0, oo)), Arc(cot(t), (t, -oo, pi / 2)))
    assert f.matrix() == matrix([[-1, 0, pi / 2], [0, 1, 0], [0, 0, 1]])
    assert not affine_equivalences(Arc(tan(t), (t, 0, oo)), Arc(tan(t), (t, 1, oo)))


def test_a_helix_between_two_lines():
    rails = PiecewiseCurve([HELIX, [1, 0, t], [-1, 0, t]])
    maps = symmetries(rails)
    assert len(maps.families()) == 4
    half_turn = matrix.diagonal([-1, -1, 1])
    assert (half_turn, vector([0, 0, 5 * pi])) in maps and (half_turn, vector([0, 0, 4 * pi])) not in maps
    assert not congruences(rails, PiecewiseCurve([HELIX, [1, 0, t], [0, 1, t]]))


@pytest.mark.parametrize(("third", "count"), [([], 4), ([[cos(t), 5 + 2 * sin(t)]], 1)])
def test_conics_in_general_position(third, count):
    conics = [[3 * cos(t), 3 * sin(t)], [1 + 2 * cos(t), 1 + 5 * sin(t)], *third]
    images = [[x / (x + 7), (y - x) / (x + 7)] for x, y in conics]
    maps = projective_equivalences(PiecewiseCurve(conics), PiecewiseCurve(images[::-1]))
    assert len(maps) == count and matrix([[1, 0, 0], [-1, 1, 0], [1, 0, 7]]) in maps


@pytest.mark.parametrize(
    ("start", "stop", "low", "high"),
    [(1, QQ((2999, 1000)), sin(QQ((2999, 1000))), 1), (3, 4, sin(4), sin(3)), (-pi, 0, -1, 0), (pi, 4, sin(4), 0)],
)
def test_folded_arcs(start, stop, low, high):
    assert Arc([sin(t), sin(t) ** 3], (t, start, stop)).is_congruent(Arc([t, t**3], (t, low, high)))


@pytest.mark.parametrize("components", [HELIX[:2], HELIX])
def test_long_decimal_ends(components):
    first, same, longer = (Arc(components, (t, *x)) for x in [(1, 1.12345), (5.4321, 5.55555), (5.4321, 5.55556)])
    assert {f.reparametrization().subs({t: 1}) for f in congruences(first, same)} == {QQ(5.4321), QQ(5.55555)}
    assert not congruences(first, longer)


def test_ends_with_two_decimals():
    first, same, longer = (Arc(HELIX, (t, *x)) for x in [(0.49, 1.08), (0.74, 1.33), (0.74, 1.34)])
    assert (len(congruences(first, same)), len(congruences(first, longer))) == (2, 0)
    astroid = [cos(t) ** 3, sin(t) ** 3]
    assert len(congruences(Arc(astroid, (t, 0.5, 1.2)), Arc(astroid, (t, -1.2, -0.5)))) == 1


def test_odd_ends():
    assert [f.order() for f in symmetries(HELIX[:2], (t, 0, QQ((3371, 18000)) * pi))] == [1, 2]
    assert len(symmetries([cos(t) ** 3, sin(t) ** 3], (t, 0.5, 1.071))) == 1


def test_a_superellipse():
    quarters = [sgn(f) * sqrt(abs(f)) for f in (cos(t), sin(t))]
    assert symmetries(quarters, (t, 0, pi)).group_name() == "D1"
