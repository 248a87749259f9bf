"""The stretches of a formula agree with its principal values in floating point."""

import random

import pytest
from sage.all import (
    CDF,
    QQ,
    SR,
    I,
    arccos,
    arcsin,
    arctan,
    arctanh,
    assume,
    cos,
    exp,
    floor,
    forget,
    log,
    max_symbolic,
    oo,
    pi,
    sgn,
    sin,
    sqrt,
    tan,
)

from sage_affeq import Arc, UnsupportedCurveError
from sage_affeq._input.parts import Formula
from sage_affeq._shapes.real.stretches import stretches

t = SR.symbol("t")
OUTER = [abs, sqrt, log, sgn, arctan, arcsin, arccos, arctanh, lambda u: 1 / u, lambda u: u ** QQ((3, 4))]


def random_formula(rng):
    def inner():
        a, b = rng.choice([1, -1, 2]), QQ((rng.randint(-3, 3), 2))
        return rng.choice([a * t + b, t**2 + b, t * (t - 1) ** 2, 2 * sin(a * t) - 1, cos(t), exp(t) - 2, (t + b) / t])

    f, g = (rng.choice(OUTER)(SR(inner())) for _ in "fg")
    return rng.choice([f, f + g, f * g, rng.choice(OUTER[:4])(f), max_symbolic(inner(), 0) * f, floor(t) * g])


@pytest.mark.parametrize("seed", range(60))
def test_principal_values(seed):
    f = random_formula(random.Random(seed))
    parts = stretches(Formula((t, f), t, -3, 3))
    for x in (QQ((k, 7)) + QQ((1, 101)) for k in range(-20, 21)):
        try:
            value = CDF(f.subs({t: x}))
        except (TypeError, ValueError, RuntimeError):
            continue
        own = [part for part in parts if float(part.start) < x < float(part.end)]
        if value.is_NaN() or value.is_infinity() or abs(value.imag()) > 1e-9:
            assert not own
        else:
            assert [complex(part.components[1].subs({t: x})) for part in own] == [pytest.approx(complex(value))]


@pytest.mark.parametrize(
    ("f", "start", "end", "cuts"),
    [
        (sqrt(cos(2 * t)), 0, pi, [0, pi / 4, 3 * pi / 4, pi]),
        (sqrt(t) * sqrt(t - 1), -oo, oo, [-oo, 0, 1, oo]),
        (abs(t - sin(t)), -oo, oo, [-oo, 0, 0, oo]),
        (abs(2**t - 3**t), -oo, oo, [-oo, 0, 0, oo]),
        (abs(t - QQ(10) ** -60), 0, 1, [0, QQ(10) ** -60, QQ(10) ** -60, 1]),
        (sqrt(t - sqrt(t)), -oo, oo, [1, oo]),
        (exp(I * t) + exp(-I * t), -oo, oo, [-oo, oo]),
        (sqrt(-(t**2)), -oo, oo, []),
        (sqrt(t + I), -oo, oo, []),
    ],
)
def test_cuts(f, start, end, cuts):
    assert [str(x) for part in stretches(Formula((t, f), t, start, end)) for x in part[2:]] == list(map(str, cuts))


def test_symbolic_constants_follow_the_assumptions():
    a = SR.symbol("a")
    formula = Formula((t, sqrt(a**2 - t**2)), t, -oo, oo)
    with pytest.raises(UnsupportedCurveError, match="assume"):
        stretches(formula)
    assume(a < 0)
    try:
        assert [str(part[2:]) for part in stretches(formula)] == ["(a, -a)"]
    finally:
        forget(a < 0)


@pytest.mark.parametrize(("f", "start"), [(abs(sin(t)), -oo), (floor(t), 0), (tan(1 / t), 0), (sqrt(sin(t**2)), 1)])
def test_endless_changes_ask_for_a_range(f, start):
    with pytest.raises(UnsupportedCurveError, match=r"infinitely often.*range"):
        stretches(Formula((t, f), t, start, oo))


@pytest.mark.parametrize("u", [exp(-3 * t) / (2 + sin(t)), exp(sin(t) - 2 * t)])
def test_an_oscillating_factor_hides_no_end(u):
    assert len(Arc([cos(u), sin(u)], (t, 0, oo)).symmetries()) == 2
    assert Arc([u, u**2], (t, 0, oo)).is_congruent(Arc([t, t**2], (t, 0, u.subs({t: 0}))))
