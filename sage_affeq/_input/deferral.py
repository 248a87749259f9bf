r"""
Putting off the refusal of what is not exact

A shape may hold rounded floats and Python functions, since it can be drawn and compared with a tolerance. The readers
of numbers and functions pass their objections to :func:`refuse`. That raises them, unless the shape is read inside
:func:`deferring`; then the shape keeps the first, to raise it when an exact question is asked.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Notes:
    r"""
    What was met in reading a shape: the first ``refusal``, and whether ``long_decimals`` were read exactly.

    EXAMPLES::

        sage: from sage_affeq._input.deferral import Notes
        sage: Notes()
        Notes(refusal=None, long_decimals=False)
    """

    refusal: Exception | None = None
    long_decimals: bool = False

    def require_exact(self) -> None:
        r"""
        Raise the refusal, if there is one.

        EXAMPLES::

            sage: from sage_affeq._input.deferral import Notes
            sage: Notes().require_exact()
            sage: Notes(ValueError("rounded")).require_exact()
            Traceback (most recent call last):
            ...
            ValueError: rounded
        """
        if self.refusal is not None:
            raise type(self.refusal)(*self.refusal.args)


_NOTES: ContextVar[Notes | None] = ContextVar("notes", default=None)


@contextmanager
def deferring() -> Iterator[Notes]:
    r"""
    Let the readers accept what is not exact, and give the notes that they take meanwhile.

    EXAMPLES::

        sage: from sage_affeq._input import read_number
        sage: from sage_affeq._input.deferral import deferring
        sage: with deferring() as notes:
        ....:     read_number(0.5), read_number(sqrt(2.))
        (1/2, 1.41421356237310)
        sage: notes.refusal
        ValueError('the float 1.4142135623730951 is no short decimal ...')
    """
    notes = Notes()
    token = _NOTES.set(notes)
    try:
        yield notes
    finally:
        _NOTES.reset(token)


def refuse(error: Exception) -> None:
    r"""
    Raise an objection to something that is not exact, or note it inside :func:`deferring`.

    EXAMPLES::

        sage: from sage_affeq._input.deferral import refuse
        sage: refuse(ValueError("rounded"))
        Traceback (most recent call last):
        ...
        ValueError: rounded
    """
    notes = _NOTES.get()
    if notes is None:
        raise error from None
    if notes.refusal is None:
        notes.refusal = error


def note_long_decimal() -> None:
    r"""
    Note that a float with many digits was read exactly.

    EXAMPLES::

        sage: from sage_affeq._input.deferral import deferring, note_long_decimal
        sage: with deferring() as notes:
        ....:     note_long_decimal()
        sage: notes.long_decimals
        True
    """
    if (notes := _NOTES.get()) is not None:
        notes.long_decimals = True
