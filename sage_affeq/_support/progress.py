r"""
Keeping quick questions silent

SageMath's prompt shows every record of the level ``INFO``. So the stages of a question are held back until it has
taken a second, unless the user has given the package's logger a level of its own.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar, copy_context
from logging import INFO, LogRecord
from time import monotonic
from typing import TypeVar

from .errors import logger

Result = TypeVar("Result")

PATIENCE = 1.0
# When the current question was asked, and its records that are held back.
_question: ContextVar[tuple[float, list[LogRecord]] | None] = ContextVar("question", default=None)


def _is_due(record: LogRecord) -> bool:
    r"""
    Return whether a record is to be shown now. If so, first show those that were held back.

    EXAMPLES::

        sage: import logging
        sage: from sage_affeq._support.progress import _is_due
        sage: [_is_due(logging.makeLogRecord({"levelno": level})) for level in (logging.INFO, logging.WARNING)]
        [False, True]
    """
    if logger.level or record.levelno > INFO:
        return True
    if (question := _question.get()) is None:
        return False
    start, held = question
    if monotonic() - start < PATIENCE:
        held.append(record)
        return False
    while held:
        logger.callHandlers(held.pop(0))
    return True


def as_question(work: Callable[[], Result]) -> Result:
    r"""
    Do some work, whose stages are reported if it is long.

    EXAMPLES::

        sage: from sage_affeq._support.progress import as_question
        sage: as_question(lambda: 3)
        3
    """
    context = copy_context()
    context.run(_question.set, (monotonic(), []))
    return context.run(work)


logger.addFilter(_is_due)
