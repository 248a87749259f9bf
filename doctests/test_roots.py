"""Parametrizations with roots that no change of parameter removes."""

import random

import pytest
from planting import affine_map, array, check_group, check_subset, curve, function_of, points_of, same_map, size, t
from sage.all import SR, dumps, loads, matrix, sqrt, vector

from sage_affeq import (
    ParametricCurve,
    UnsupportedCurveError,
    affine_equivalences,
    classify,
    congruences,
    projective_equivalences,
    symmetries,
)
from sage_affeq._algebra.matrices import Matrix
from sage_affeq._shapes.radical.normal import radical_form
from sage_affeq._shapes.tower.reading import read

x, y = SR.var("x y")
LEMNISCATE = "sqrt(cos(2*t))*cos(t), sqrt(cos(2*t))*sin(t)"
CYLINDERS = "cos(t), sin(t), sqrt(4 - cos(t)^2)"
# Each with its complex affine maps, its real ones and its symmetries.
KNOWN = {
    "t, sqrt(t^3 - t)": (4, 2, 2),
    "t, (1 - t^4)^(1/4)": (32, 8, 8),
    "t, sqrt(t^3 + sqrt(t^3 + 1))": (6, 2, 2),
    "2*cos(t) + cos(t)/sqrt(1 + 3*sin(t)^2)/2, sin(t) + sin(t)/sqrt(1 + 3*sin(t)^2)": (4, 4, 4),
    LEMNISCATE: (8, 4, 4),
    LEMNISCATE + ", cos(2*t)": (8, 4, 4),
    CYLINDERS: (8, 8, 8),
    "t, t^2, sqrt(t^7 + 1)": (14, 2, 2),
    "t, t^2, (t^4 + 1)^(1/3)": (12, 2, 2),
    "t, sqrt(t^3 + 1), sqrt(t^3 + 2)": (12, 4, 4),
    "t, t^2, t^3, sqrt(t^5 + t + 1)": (2, 2, 2),
    "t, t + 1, sqrt(t^3 + 1)": ("dim 3", "dim 3", 4),
}


@pytest.mark.parametrize("text", KNOWN)
def test_known_groups_and_planted_maps(text):
    p = curve(text)
    M = affine_map(random.Random(text), p.ambient_dimension())
    q = p.transform(M[:-1, :-1], M.column(-1)[:-1])
    whole, real = affine_equivalences(p, q, real=False), affine_equivalences(p, q)
    assert (size(whole), size(real), size(symmetries(p))) == KNOWN[text]
    assert M in real
    assert not real.is_finite() or any(same_map(array(f.matrix()), array(M)) for f in real)
    assert all(f.verify() for f in real.some_elements())


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("t, sqrt(t^3 + t + 1)", "t, sqrt(t^3 + t + 1 + 1/10^20)"),
        (CYLINDERS, "cos(t), sin(t), sqrt(4 + 1/10^20 - cos(t)^2)"),
        ("t, t^2, sqrt(t^9 + t^5 + 1)", "t, t^2, sqrt(t^9 + t^5 + 2)"),
        ("t, t^2, sqrt(t^3 + 1)", "t, t^2, t^4 + t^3"),
        ("t, sqrt(t^3 + 1)", "t, t^3"),
    ],
)
def test_near_misses(first, second):
    assert not affine_equivalences(curve(first), curve(second), real=False)


def test_other_parameter_and_other_branch():
    assert len(congruences(curve(CYLINDERS), curve("t, -sqrt(1 - t^2), sqrt(4 - t^2)"))) == 8
    assert len(congruences(curve("t, t^2, sqrt(t^3 + 1)"), curve("1/t, 1/t^2, -sqrt(t + t^4)/t^2"))) == 2


def test_self_maps_form_a_group():
    p = curve(CYLINDERS)
    check_group(symmetries(p))
    assert symmetries(p).group().structure_description() == "C2 x C2 x C2"
    check_subset(symmetries(p), affine_equivalences(p, p, real=False), "congruence", True)
    assert loads(dumps(symmetries(p))) == symmetries(p)


def test_rational_in_disguise():
    p = curve(LEMNISCATE)
    assert p.is_rational() and p.degree() == 4
    assert len(congruences(p, curve("(t + t^3)/(1 + t^4), (t - t^3)/(1 + t^4)"))) == 4
    assert len(congruences(p, (x**2 + y**2) ** 2 == x**2 - y**2)) == 4
    assert len(projective_equivalences(p, p, real=False)) == 24
    # Viviani's curve, traced through a cover of positive genus.
    viviani = curve("t^3 + 1, sqrt((t^3 + 1) - (t^3 + 1)^2), sqrt(-t^3)")
    assert len(congruences(viviani, curve("cos(t)^2, cos(t)*sin(t), sin(t)"))) == 4


@pytest.mark.parametrize(
    "text", ["t^2, t^5 + t^4", "t^3/(1 + t^4), t^2/(1 + t^4)", "t^2 + 1/t, t^3 - t, 1/t^2", "t^4, t^6 + t^7"]
)
def test_a_cover_of_a_rational_curve(text):
    # The new parameter is a function of degree 3 on an elliptic curve.
    p = curve(text)
    form, parameter = radical_form(read(list(p.parametrization().subs({t: sqrt(t**3 + 1) + t})), t))
    assert parameter is not None
    assert list(form.witnesses(p._normal().form, Matrix.identity(p.ambient_dimension() + 1)))


def test_a_parametrization_meets_its_equation():
    p, f = curve("t, sqrt(t^3 - t)"), y**2 - x**3 + x
    assert affine_equivalences(p, f, real=False) == affine_equivalences(f, p, real=False)
    assert len(congruences(p.implicitization(), f)) == 2
    assert len(projective_equivalences(p, f)) == 6
    assert classify([p, y**2 - x**3 - x, f, curve("t, sqrt(t^3 + t)")]) == [[0, 2], [1, 3]]


def test_projective_maps_in_space():
    flat = curve("t, t + 1, sqrt(t^3 - t)")
    answer = projective_equivalences(flat, curve("1/t, 0, sqrt(t^3 - t)/t"))
    assert len(answer.families()) == 6 and answer.an_element().verify()
    with pytest.raises(UnsupportedCurveError, match="affine_equivalences"):
        projective_equivalences(curve(CYLINDERS), curve(CYLINDERS))


def test_change_of_parameter():
    p = curve("t, t^2, sqrt(t^3 + 1)")
    q = ParametricCurve(matrix([[1, 1, 0], [0, 1, 0], [0, 0, 2]]) * vector(p.parametrization().subs({t: 2 * t + 1})), t)
    for f in affine_equivalences(p, q):
        z = function_of(f.reparametrization(), "t")(0.5)
        assert abs(points_of(q)(z)[0] - (0.5 + 0.25)) < 1e-9


def test_limit_on_the_degree():
    with pytest.raises(UnsupportedCurveError, match="limit of 200"):
        symmetries(curve("t, sqrt(t^3 + 1) + (t^3 + 2)^(1/101)"))


def test_nested_roots_whose_product_is_a_square_add_no_component():
    r = sqrt(t**3 + 2)
    with pytest.raises(UnsupportedCurveError, match="take the powers out"):
        symmetries([t, sqrt(1 + r) + sqrt((2 * (1 + r) * (3 + r) ** 2).expand())])
