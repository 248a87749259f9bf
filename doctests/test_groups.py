"""The names of groups of symmetries."""

import pytest
from planting import curve
from sage.all import RDF, identity_matrix, matrix, pi, sqrt, vector

from sage_affeq import affine_equivalences, congruences, symmetries
from sage_affeq._geometry.groups import finite_group_name

CURVES = {
    "C1": "t, t^4 + t^3 + t",
    "D1": "t, t^2",
    "C2": "t, t^3",
    "D3": "2*cos(t) + cos(2*t), 2*sin(t) - sin(2*t)",
    "O(2)": "cos(t) + 1, sin(t)",
    "p1": "t, sin(t) + cos(2*t)/3 + sin(2*t)/5",
    "p2": "t, sin(t) + sin(2*t)",
    "p1m1": "t - sin(t), 1 - cos(t)",
    "p11g": "t, sin(t) + cos(3*t)",
    "p2mg": "t + sin(t), t - sin(t)",
    "C2v": "t, t^2, 0",
    "C2h": "t, t^3, 0",
    "Cs": "t, t^4 + t^3 + t, 0",
    "D2d": "cos(t), sin(t), cos(2*t)",
    "D2h": "2*cos(t), sin(t), 1",
    "Dinfh": "cos(t), sin(t)/sqrt(2), sin(t)/sqrt(2)",
}


@pytest.mark.parametrize("name", CURVES)
def test_names_of_curves(name):
    assert symmetries(curve(CURVES[name])).group_name() == name


@pytest.mark.parametrize(
    "text",
    [
        "t, 0",
        "t, 0, 0",
        "cos(t), sin(t), t",
        "t, sin(t), 0",
        "t, t^2, t^3, t^4",
        "cos(t) + cos(pi*t), sin(t) + sin(pi*t)",
    ],
)
def test_other_groups_have_no_name(text):
    with pytest.raises(ValueError, match="no name"):
        symmetries(curve(text)).group_name()


def test_only_symmetries_have_a_name():
    p, q = curve("t, t^2"), curve("t + 1, t^2")
    for maps in (congruences(p, q), affine_equivalences(p, p), symmetries(p, real=False)):
        with pytest.raises(ValueError, match="symmetries"):
            maps.group_name()


def turn(n, axis=(0, 0, 1)):
    x, y, z = vector(RDF, axis).normalized()
    cross, angle = matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]]), RDF(2 * pi / n)
    return 1 + angle.sin() * cross + (1 - angle.cos()) * cross**2


def generated(generators):
    found = [identity_matrix(RDF, 3)]
    for a in found:
        for g in generators:
            if all((a * g - b).norm(1) > 1e-6 for b in found):
                found.append(a * g)
    return found


MINUS, FLIP = -identity_matrix(RDF, 3), turn(2, (1, 0, 0))
LEVEL, TETRAHEDRON = -turn(2), [turn(2), turn(3, (1, 1, 1))]
ICOSAHEDRON = [*TETRAHEDRON, turn(5, (0, 1, (1 + sqrt(5)) / 2))]
GROUPS = {
    "Ci": [MINUS],
    "T": TETRAHEDRON,
    "Td": [*TETRAHEDRON, -turn(4)],
    "Th": [*TETRAHEDRON, MINUS],
    "O": [*TETRAHEDRON, turn(4)],
    "Oh": [*TETRAHEDRON, turn(4), MINUS],
    "I": ICOSAHEDRON,
    "Ih": [*ICOSAHEDRON, MINUS],
}
for n in (2, 3, 6):
    GROUPS |= {f"C{n}": [turn(n)], f"C{n}v": [turn(n), -FLIP], f"C{n}h": [turn(n), LEVEL]}
    GROUPS |= {f"S{2 * n}": [turn(2 * n) * LEVEL], f"D{n}": [turn(n), FLIP]}
    GROUPS |= {f"D{n}h": [turn(n), FLIP, LEVEL], f"D{n}d": [turn(2 * n) * LEVEL, FLIP]}


@pytest.mark.parametrize("name", GROUPS)
def test_point_groups_of_space(name):
    tilt = turn(7, (1, 2, 3))
    assert finite_group_name([(tilt * a * tilt.T).rows() for a in generated(GROUPS[name])]) == name
