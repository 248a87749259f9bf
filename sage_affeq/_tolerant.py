from __future__ import annotations

from typing import Any

from .equivalences import Equivalences


def compare(source: Any, target: Any, kind: str, real: bool, algorithm: str | None, tolerance: Any) -> Equivalences:
    raise NotImplementedError("tolerance is not supported")
