"""Ctrl-C stops a computation and leaves everything usable.

The interrupts come at chosen points. A timer could land in ``malloc``, which Sage itself does not always survive.
"""

import logging
import signal
import sys
from inspect import CO_GENERATOR
from itertools import count

import pytest
from cysignals.alarm import AlarmInterrupt
from cysignals.pysignals import getossignal
from planting import curve, t
from sage.all import SR, ZZ, PolynomialRing, QuadraticField, assuming, latex, ntl, sqrt

from sage_affeq import ParametricCurve, affine_equivalences, symmetries
from sage_affeq._numbers.symbols import inequalities


def handlers():
    return signal.getsignal(signal.SIGINT), getossignal(signal.SIGINT), getossignal(signal.SIGALRM), sys.getprofile()


@pytest.fixture(autouse=True)
def handlers_are_left_alone():
    before = handlers()
    yield
    assert handlers() == before


class Interrupter(logging.Handler):
    """Sends a signal at one of a computation's stages."""

    def __init__(self, stage, number):
        super().__init__()
        self.stages, self.stage, self.number = count(), stage, number

    def emit(self, record):
        if next(self.stages) == self.stage:
            signal.raise_signal(self.number)


@pytest.mark.parametrize(("number", "error"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGALRM, AlarmInterrupt)])
@pytest.mark.parametrize("stage", range(2))
@pytest.mark.parametrize(("text", "size"), [("t/(1 + t^4), t^3/(1 + t^4)", 4), ("sqrt(t), exp(t)", 2)])
def test_a_signal_at_each_stage(text, size, stage, number, error, caplog):
    p, handler, logger = curve(text), Interrupter(stage, number), logging.getLogger("sage_affeq")
    caplog.set_level(logging.INFO, "sage_affeq")
    logger.addHandler(handler)
    caught = None
    try:
        p.symmetries()
    except KeyboardInterrupt as interrupt:
        # While the interrupt itself is kept, Sage 9.5 collects garbage whenever it frees an integer.
        caught = type(interrupt)
    finally:
        logger.removeHandler(handler)
    assert caught is error
    assert len(p.symmetries()) == size and all(f.verify() for f in p.symmetries())


def test_no_handler_is_set_during_a_call():
    seen = []
    ParametricCurve([lambda s: seen.append(handlers()) or s, t**2])
    assert seen and all(x == handlers() for x in seen)


def interrupted_at(step, work):
    """Whether ``work`` lasts until its call number ``step`` of the package's functions, where it is interrupted."""
    calls = count()

    def trace(frame, *_):
        # An exception is lost in a generator that is being discarded.
        own = "sage_affeq" in frame.f_globals.get("__name__", "") and not frame.f_code.co_flags & CO_GENERATOR
        if own and next(calls) == step:
            raise KeyboardInterrupt

    try:
        sys.settrace(trace)
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(None)
    assert next(calls) <= step, f"the interrupt at call {step} was lost"
    return False


@pytest.mark.parametrize(
    "text",
    ["cos(t) + cos(6*t)/3, sin(t) - sin(6*t)/3", "t - sin(t), 1 - cos(t)", "sqrt(2)*cos(t), sqrt(2)*sin(t), pi"],
)
def test_interrupts_all_through_a_computation(text):
    def read(p):
        answer = p.symmetries()
        maps = answer.some_elements()
        return repr(answer), latex(answer), [(f.describe(), f.order(), f.verify()) for f in maps]

    p, step = curve(text), 3
    while interrupted_at(step, lambda: read(p)):
        step += 1 + step // 4
    assert step > 1000 and read(p) == read(curve(text))


def test_an_interrupt_at_any_call_leaves_no_assumptions_behind():
    answer, kept = symmetries([t, t**2]), []
    with assuming(SR.symbol("a") > 0):
        before = list(map(str, inequalities()))
        assert "a" in before
        for step in range(80):

            def interrupt(*_, events=iter(range(step))):  # noqa: B008
                if next(events, None) is None:
                    raise KeyboardInterrupt

            try:
                sys.setprofile(interrupt)
                assert 3 not in answer
                sys.setprofile(None)
            except KeyboardInterrupt as error:
                # The prompt keeps the last traceback, and with it whatever was waiting to clean up.
                kept.append(error)
            assert list(map(str, inequalities())) == before


@pytest.mark.parametrize("algorithm", [None, "factor"])
def test_a_modulus_left_behind_in_ntl(algorithm):
    """An interrupt inside NTL leaves its modulus changed, as this does, and Singular does not notice."""
    y = PolynomialRing(QuadraticField(2), 1, "y").gen()
    root = y.base_ring().gen()

    def spoil():
        assert (y**3 + root * y + 1).gcd(y**2 - root) == 1
        assert (ntl.zz_pX([1, 2], 1000003) ** 2).degree() == 2

    # Small coefficients would be right for any modulus.
    s = (ZZ(3) ** 30 * t - 1) / (sqrt(2) * t - ZZ(5) ** 20)
    p, q = (ParametricCurve([x**2 + 1 / x, x + 1 / x**2]) for x in (t, s))
    answer = affine_equivalences(p, q)
    for f in answer:
        spoil()
        assert f.verify()
    spoil()
    assert len(affine_equivalences(q, p, algorithm=algorithm)) == len(answer) == 2
