from __future__ import annotations

from ._shape import Shape


class Arc(Shape):
    pass
