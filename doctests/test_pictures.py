"""Pictures are true to their curves and maps, and leave Sage as they found it."""

import subprocess
import sys
from pathlib import Path

import numpy
import pytest
from sage.all import AA, QQ, SR, I, QuadraticField, cos, cosh, exp, gamma, log, pi, polygen, sin, sinh, sqrt, tan

from sage_affeq import ParametricCurve, affine_equivalences, congruences, projective_equivalences, symmetries
from sage_affeq._display.boxes import Box
from sage_affeq._display.elements import elements
from sage_affeq._display.members import real_maps

t = SR.symbol("t")
u = polygen(QQ, "u")
DELTOID = [2 * cos(t) + cos(2 * t), 2 * sin(t) - sin(2 * t)]


def lines(picture, **options):
    """Return the points of the lines of a plane picture that have these options."""
    found = [g for g in picture if type(g).__name__ == "Line"]
    return [numpy.array(list(g)) for g in found if all(g.options().get(k) == v for k, v in options.items())]


def dots(picture, **options):
    """Return the marked points of a plane picture that have these options."""
    found = [g for g in picture if type(g).__name__ == "Point"]
    return numpy.array([p for g in found if all(g.options().get(k) == v for k, v in options.items()) for p in g])


def length(line):
    return numpy.linalg.norm(numpy.diff(line, axis=0), axis=1).sum()


@pytest.mark.parametrize("s", [t, u, polygen(AA, "u"), polygen(QuadraticField(2), "u")], ids=lambda s: str(s.parent()))
def test_a_rational_lemniscate_closes_through_infinity(s):
    (line,) = lines(ParametricCurve([(s + s**3) / (1 + s**4), (s - s**3) / (1 + s**4)]).plot())
    assert (line[0] == line[-1]).all()
    assert length(line) == pytest.approx(5.24412, rel=2e-3)


@pytest.mark.parametrize("s", [u - 5000, u / 10**4, 10**4 * u, u**3 + u])
def test_a_circle_is_whole_however_its_parameter_runs(s):
    (line,) = lines(ParametricCurve([(1 - s**2) / (1 + s**2), 2 * s / (1 + s**2)]).plot())
    assert length(line) == pytest.approx(2 * numpy.pi, rel=1e-3)


@pytest.mark.parametrize("radius, petals", [(cos(30 * t), 60), (cos(3 * t), 3), (cos(t / 4), 2), (cos(7 * t / 2), 14)])
def test_a_rose_has_each_petal_once(radius, petals):
    (line,) = lines(ParametricCurve.polar(radius).plot())
    far = numpy.linalg.norm(line, axis=1) > 0.9
    assert (line[0] == line[-1]).all()
    assert (far[1:] & ~far[:-1]).sum() == petals


@pytest.mark.parametrize(
    "y, poles",
    [
        (1 / t, [0]),
        (1 / (t - 1) ** 2, [1]),
        (t + 1 / (1000 * (t**2 - 2)), [-sqrt(2), sqrt(2)]),
        (tan(t), [pi / 2 + k * pi for k in range(-4, 4)]),
        (gamma(t), range(-4, 1)),
        (exp(1 / t), [0]),
        (log(abs(t - 1)), [1]),
    ],
)
@pytest.mark.parametrize("span", [None, (-4, 4)])
def test_no_line_crosses_a_pole(y, poles, span):
    found = lines(ParametricCurve([t, y]).plot(span))
    assert len(found) > 1
    assert max(abs(line).max() for line in found) < 100
    assert not any(line[:, 0].min() < float(pole) < line[:, 0].max() for line in found for pole in poles)


def test_values_that_are_not_real_are_left_out():
    (line,) = lines(ParametricCurve([t, sqrt(1 - t**2)]).plot((t, -3, 3)))
    assert length(line) == pytest.approx(numpy.pi, rel=1e-3)


def test_a_chosen_range_without_poles_is_drawn_whole():
    (line,) = lines(ParametricCurve([u, u**3]).plot((u, -1, 10)))
    assert line[[0, -1]] == pytest.approx(numpy.array([[-1, -1], [10, 1000]]))


def test_a_curve_outside_the_supported_classes_is_drawn():
    (line,) = lines(ParametricCurve([t, abs(t)]).plot())
    assert line[:, 1] == pytest.approx(abs(line[:, 0]))
    assert line[:, 1].min() < 1e-2 and line[0, 0] < -1 and line[-1, 0] > 1


def test_the_window_of_a_polynomial_curve_holds_its_node_and_little_more():
    (line,) = lines(ParametricCurve([u**2 + 50, u**3 - 4 * u]).plot())
    assert 54 < line[:, 0].max() < 60


def test_options_reach_the_lines_and_the_picture(tmp_path):
    picture = ParametricCurve([t, 1 / t]).plot(color="red", legend_label="p", ymax=20, title="T", plot_points=99)
    assert max(line[:, 1].max() for line in lines(picture, rgbcolor="red")) == pytest.approx(20)
    assert len(lines(picture, legend_label="p")) == 1 and picture.legend()
    assert picture.aspect_ratio() == 1 and picture._extra_kwds["title"] == "T"
    picture.save(str(tmp_path / "hyperbola.png"))


@pytest.mark.parametrize(
    "components, span, message",
    [
        ([t], None, "dimension 1"),
        ([t, t**2, t**3, t**4], None, "dimension 4"),
        ([t, SR.symbol("a") * t**2], None, "symbolic constant a"),
        ([I * cos(t), I * sin(t)], None, "no real arc"),
        ([t, log(t)], (-2, -1), "no real arc"),
        ([t, t**2], (1, 1), "the range must be"),
        ([t, t**2], (SR.symbol("s"), 0, 1), "the range names s"),
        ([t, t**2], 5, "the range must be"),
    ],
)
def test_what_has_no_picture_is_refused(components, span, message):
    with pytest.raises(ValueError, match=message):
        ParametricCurve(components, t).plot(span)


@pytest.mark.parametrize(
    "find, p, q, equation",
    [
        (affine_equivalences, [2 * t - cosh(2 * t), cosh(2 * t)], [t, cosh(t)], lambda x, y: y - numpy.cosh(x)),
        (affine_equivalences, [cos(t), sin(t)], [2 * cos(t) + 4, sin(t)], lambda x, y: (x - 4) ** 2 / 4 + y**2 - 1),
        (projective_equivalences, [t, t**2], [cos(t), sin(t)], lambda x, y: x**2 + y**2 - 1),
    ],
)
def test_marked_points_correspond(find, p, q, equation):
    maps = find(p, q)
    picture = maps.plot()
    arrows = [g for g in picture if type(g).__name__ == "Arrow"]
    assert arrows
    for g in arrows:
        image = numpy.array(maps.an_element().matrix().n().rows(), dtype=float) @ [g.xtail, g.ytail, 1]
        assert image[:2] / image[2] == pytest.approx([g.xhead, g.yhead])
    assert len(dots(picture)) >= 6
    assert abs(equation(*dots(picture)[3:].T)).max() < 1e-9


def test_an_empty_set_shows_both_curves_and_no_points():
    picture = congruences([t, t**2], [t, gamma(t)]).plot()
    assert len({g.options()["rgbcolor"] for g in picture}) == 2 and not len(dots(picture))


def test_the_deltoid_has_three_mirrors_through_its_centre():
    picture = symmetries(DELTOID).plot()
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in lines(picture, linestyle="--")]
    assert sorted(slopes) == pytest.approx([-(3**0.5), 0, 3**0.5])
    assert dots(picture, marker="D") == pytest.approx(numpy.zeros((1, 2)))
    radii = numpy.linalg.norm(dots(picture, marker="o"), axis=1)
    assert radii == pytest.approx(numpy.full(6, radii[0]))


def test_the_sine_has_every_mirror_in_sight_and_a_glide_line():
    picture = symmetries([t, sin(t)]).plot()
    places = sorted(a[0] / numpy.pi for a, _ in lines(picture, linestyle="--"))
    assert len(places) >= 8 and places == pytest.approx(numpy.arange(len(places)) - len(places) / 2 + 0.5)
    assert len(lines(picture, linestyle=":")) == 1


def test_symmetries_show_the_branch_that_the_parameter_misses():
    branches = lines(symmetries([cosh(t), sinh(t)]).plot(), linestyle=None)
    assert sorted(numpy.sign(line[0, 0]) for line in branches) == [-1, 1]


@pytest.mark.parametrize("curve, mirrors", [([cos(t), sin(t)], 3), ([t, t**4 + t**2], 1)])
def test_of_complex_maps_the_real_ones_are_shown(curve, mirrors):
    assert len(lines(symmetries(curve, real=False).plot(), linestyle="--")) == mirrors


def test_thousands_of_symmetries_need_no_exact_map():
    maps = symmetries([5 * cos(t) + 2 * cos(1759 * t), 5 * sin(t) - 2 * sin(1759 * t)])
    assert maps.plot()._extra_kwds["title"] == "16 of 1760 mirrors"
    assert not any("start" in vars(piece.sheet) for piece in maps._ordered)


@pytest.mark.parametrize(
    "curve, counts",
    [
        ([*DELTOID, 0], (4, 4, 1)),
        ([1 + cos(t), sin(t), 2 * sin(t / 2)], (2, 1, 0)),
        ([sin(t) + 2 * sin(2 * t), cos(t) - 2 * cos(2 * t), sin(3 * t)], (0, 4, 0)),
    ],
)
def test_mirrors_axes_and_centres_in_space(curve, counts, tmp_path):
    maps = symmetries(curve)
    kinds = [x.kind for x in elements([m for _, m in real_maps(maps._ordered)], Box.around([[-4] * 3, [4] * 3]))]
    assert tuple(map(kinds.count, ("mirror", "axis", "centre"))) == counts
    picture = maps.plot()
    picture.save(str(tmp_path / "space.png"), viewer="tachyon")
    picture.save(str(tmp_path / "space.html"), online=True)


def test_pictures_repeat_and_touch_no_global_state():
    script = """
import random, sys, warnings, numpy
from sage.all import SR, assumptions, current_randstate, gamma, sin, cos, sqrt
from sage_affeq import ParametricCurve, symmetries
t = SR.symbol("t")
things = [ParametricCurve([t, gamma(t)]), ParametricCurve([t, sqrt(t)]), symmetries([t - sin(t), 1 - cos(t)])]
def state():
    generators = random.getstate(), current_randstate().python_random().getstate(), numpy.random.get_state()[1].tolist()
    return generators, assumptions(), sorted(SR.symbols), numpy.geterr()
things[0].is_rational(), things[1].is_rational()  # a normal form may make a nameless symbol
before = state()
warnings.simplefilter("error", RuntimeWarning)
first, second = ([[g.get_minmax_data() for g in x.plot()] for x in things] for _ in range(2))
assert first == second
assert [x == y for x, y in zip(state(), before)] == [True] * 4
assert "sage.interfaces.maxima_lib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parent.parent)


@pytest.mark.parametrize("kind", ["curve", "symmetries", "pair"])
def test_a_wave_fills_a_chosen_window(kind):
    p = ParametricCurve([t, sin(t)])
    x = {"curve": p, "symmetries": p.symmetries(), "pair": p.congruences([t, cos(t)])}[kind]
    curves = [line for line in lines(x.plot(xmin=-60, xmax=60)) if len(line) > 2]
    assert curves and all(line[[0, -1], 0] == pytest.approx([-60, 60]) for line in curves)


def test_a_label_stays_by_its_point_at_unequal_scales():
    picture = symmetries([t, t**3 - 100 * t]).plot(aspect_ratio="automatic")
    (label,) = (g for g in picture if hasattr(g, "string"))
    assert abs(dots(picture, size=49, marker="o")[0][0] - label.x) < 2
