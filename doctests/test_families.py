"""Rational curves with infinitely many maps: the families hold the planted map, and their members are right."""

import random

import pytest
from planting import (
    affine_map,
    array,
    check_map,
    covers,
    curve,
    homogeneous,
    improper,
    moebius,
    monomial_curve,
    over,
    padded,
    plant,
    polynomial_curve,
    rational_curve,
    same_map,
    similarity,
    size,
    u,
)
from sage.all import AA, QQ, I, Infinity, QuadraticField, diagonal_matrix, matrix, pi, sqrt

from sage_affeq import Equivalences, ParametricCurve, affine_equivalences, congruences, similarities, symmetries

z = over(QuadraticField(-1, "i"))
i = z.base_ring().gen()
CIRCLE = [(1 - u**2) / (1 + u**2), 2 * u / (1 + u**2)]
# Each with the dimension of its affine maps.
CLASSES = {
    "monomial": (lambda rng: [u**2, u ** rng.choice((3, 5))], 1),
    "Laurent monomial": (lambda rng: [u ** -rng.randint(1, 3), *monomial_curve(rng, 2)], 1),
    "ellipse": (lambda rng: CIRCLE, 1),
    "hyperbola": (lambda rng: [u, 1 / u], 1),
    "irrational asymptotes": (lambda rng: [1 / (u**2 - 2), u / (u**2 - 2)], 1),
    "parabola": (lambda rng: polynomial_curve(rng, 2, 2), 2),
    "twisted cubic": (lambda rng: polynomial_curve(rng, 3, 3), 2),
    "line": (lambda rng: padded([u], 2), 4),
    "plane curve in space": (lambda rng: padded(rational_curve(rng, 2, 4), 3), 3),
    "circle in space": (lambda rng: padded(CIRCLE, 3), 4),
    "codimension 2": (lambda rng: padded([u**2, u**3 - u], 4), 8),
}
every_class = pytest.mark.parametrize("name", CLASSES)


def start(name, seed):
    rng = random.Random(f"{name} {seed}")
    components = CLASSES[name][0](rng)
    return rng, components, len(components)


@every_class
def test_real_families(name):
    rng, p, n = start(name, "real")
    answer = plant(p, affine_map(rng, n), moebius(rng)).check()
    assert answer.dimension() == CLASSES[name][1] == max(family.dimension() for family in answer.families())
    assert answer and not answer.is_finite() and answer.cardinality() == Infinity
    assert not any("complex" in kind for family in answer.families() for kind in family.ranges().values())


@every_class
def test_complex_families_of_improper_curves(name):
    rng, p, n = start(name, "complex")
    answer = plant(p, affine_map(rng, n, i), improper(rng)).reversed().check(real=False, algorithms=[None])
    assert answer.dimension() == CLASSES[name][1]


@every_class
@pytest.mark.parametrize(("kind", "ratio"), [("congruence", 1), ("similarity", 2)])
def test_similarities_and_congruences(name, kind, ratio):
    rng, p, n = start(name, kind)
    planted = plant(p, similarity(rng, n, ratio), moebius(rng), kind)
    answer = planted.check(algorithms=[None])
    assert size(answer) == size(plant(p, similarity(rng, n), kind=kind).solve())


@pytest.mark.parametrize(
    "p",
    [[z, z**2 + i], [z + i, 1 / z], [z, i * z**3], [z, i * z], [z, i * z**0], [z, z**2, i * z**0], [z, i * z, z**2]],
    ids=str,
)
@pytest.mark.parametrize("kind", ["affine", "similarity", "congruence"])
def test_real_maps_of_curves_that_are_not_real(p, kind):
    rng, n = random.Random(str(p)), len(p)
    M = affine_map(rng, n) if kind == "affine" else similarity(rng, n, 2 if kind == "similarity" else 1)
    plant(p, M, moebius(rng, i), kind).check(algorithms=[None])


@pytest.mark.parametrize(
    ("text", "matrices"),
    [
        ("t, 1/t", [[[-3, 0], [0, -QQ((1, 3))]], [[0, 1], [1, 0]], [[0, -2], [-QQ((1, 2)), 0]]]),
        ("cos(t), sin(t)", [[[-1, 0], [0, -1]], [[-1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, 1], [-1, 0]]]),
        ("t^2, t^3", [[[4, 0], [0, -8]], [[1, 0], [0, -1]]]),
        ("t, 0, 0", [diagonal_matrix(x) for x in ([-1, 1, 1], [1, -1, 1], [1, -1, -1], [-1, -1, -1])]),
    ],
)
def test_every_component_is_covered(text, matrices):
    p = curve(text)
    for answer in (affine_equivalences(p, p), *([symmetries(p)] if symmetries(p).dimension() else [])):
        assert all(covers(answer, homogeneous(matrix(A), [0] * p.ambient_dimension())) for A in matrices)


def test_a_family_in_its_parameters():
    p, q = curve("t, t^2"), curve("t + 1, 3*t^2")
    (family,) = affine_equivalences(p, q).families()
    assert sorted(family.ranges().values()) == ["nonzero reals", "reals"]
    values = dict(zip(family.parameters(), (sqrt(QQ(2)), pi)))
    f = family(*values.values())
    check_map(f, p, q)
    assert f == family(**{str(name): x for name, x in values.items()})
    assert same_map(array(homogeneous(family.A().subs(values), family.b().subs(values))), array(f.matrix()))


@pytest.mark.parametrize(
    ("text", "values", "error"),
    [
        ("t, t^3", [0], ValueError),
        ("t, t^3", [I], ValueError),
        ("t, t^3", [], TypeError),
        ("t, t^3", [1, 2], TypeError),
        ("t, sin(t)", [QQ((1, 2))], ValueError),
        ("t, 0, 0", [1] * 8, ValueError),
    ],
)
def test_values_outside_the_ranges(text, values, error):
    family = affine_equivalences(curve(text), curve(text)).families()[0]
    with pytest.raises(error):
        family(*values)


def test_complex_values_go_into_the_symbolic_matrix():
    w, s = over(AA), AA(3).sqrt()
    below = w**2 + (s + 1) * w - s / 7
    answer = affine_equivalences([1 / (u**2 - 2), u / (u**2 - 2)], [1 / below, w / below], real=False)
    family = answer.families()[0]
    (a,) = family.parameters()
    assert same_map(array(family.matrix().subs({a: 2 + I})), array(family(2 + I).matrix()))


def test_parameters_avoid_the_constants_of_the_curves():
    p = curve("t, a*t^3")
    (family,) = affine_equivalences(p, p).families()
    assert "a" not in map(str, family.parameters())
    check_map(family(2), p, p)


def test_continuous_sets_cannot_be_listed():
    answer = symmetries(CIRCLE)
    for attempt in (len, list, lambda x: x[0], lambda x: x.group()):
        with pytest.raises(ValueError, match="families"):
            attempt(answer)
    assert answer.an_element().matrix().is_one()
    assert len(set(answer.some_elements())) > 2 and all(f in answer for f in answer.some_elements())


def test_membership_respects_the_kind():
    p, stretch, turn = curve("t, 1/t"), diagonal_matrix([2, QQ((1, 2))]), diagonal_matrix([I, -I])
    assert (stretch, [0, 0]) in affine_equivalences(p, p)
    assert (stretch, [0, 0]) not in similarities(p, p)
    assert (turn, [0, 0]) not in affine_equivalences(p, p)
    assert (turn, [0, 0]) in similarities(p, p, real=False)
    assert (turn, [0, 0]) not in congruences(p, p, real=False)
    line = affine_equivalences(curve("t, 0"), curve("t, 0"))
    assert (diagonal_matrix([1, 5]), [0, 0]) in line and (diagonal_matrix([1, 0]), [0, 0]) not in line


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *(("t, 0", "congruence"), ("cos(t), sin(t), 0", "congruence"), ("t, 1/t", "affine")),
        *(("t, t^2", "projective"), ("t, sin(t)", "affine"), ("t, log(cos(t))", "congruence")),
        ("cos(sqrt(2)*t)*cos(t), cos(sqrt(2)*t)*sin(t)", "congruence"),
    ],
)
def test_each_map_is_in_its_own_family_alone(text, kind):
    p = ParametricCurve(curve(text))
    families = Equivalences(p, p, kind).families()
    for family in families:
        f = family(*[-3] * len(family.parameters()))
        assert len(families) > 1 and [other for other in families if f in other] == [family]
