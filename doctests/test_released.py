"""What was released stays: the signatures, and the order of maps and of families, by which families are pickled."""

import inspect
import json
from pathlib import Path

import pytest
from planting import curve
from sage.all import CDF

import sage_affeq

RELEASED = json.loads((Path(__file__).parent / "saved" / "0.1.json").read_text())


def arguments(name):
    found = sage_affeq
    for part in name.split("."):
        found = getattr(found, part)
    return [[x.name, x.kind.name, repr(x.default)] for x in inspect.signature(found).parameters.values()]


def first_maps(function, p, q, real):
    """The dimension of each family, with the entries of its map at the value 1 of every parameter."""
    families = getattr(sage_affeq, function)(curve(p), curve(q), real=real).families()
    maps = [(x.dimension(), x(*[1] * len(x.parameters())).matrix()) for x in families]
    return [[int(size), *(float(part) for c in matrix.list() for part in CDF(c))] for size, matrix in maps]


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_released_arguments_stay(name):
    released, now = RELEASED["signatures"][name], arguments(name)
    assert [x for x in now if x in released] == released
    positional = [x for x in released if x[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional


@pytest.mark.parametrize(("question", "expected"), RELEASED["orders"], ids=lambda x: str(x)[:60])
def test_released_order_stays(question, expected):
    found = first_maps(*question)
    assert len(found) == len(expected)
    for ours, theirs in zip(found, expected):
        assert ours == pytest.approx(theirs, abs=1e-8)
