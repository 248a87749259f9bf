r"""
Projective maps between plane curves with equations

A projective map is an affine one as soon as one line and its image are known. Such lines come from a continuous group
(:mod:`.flows`), or from singular points and the Hessian (:mod:`.lines`), and the affine finder does the rest. Most
curves have no such line over a small field. For them three functions that commute with every map (:mod:`.ternary`) give
the images of one point (:mod:`.fibre`), which are found modulo a prime (:mod:`.modular`) and lifted (:mod:`.lifting`,
:mod:`.guessing`). Maps are verified along with their :mod:`.conjugates`, and a large group is made of the
:mod:`.products` of a few. :mod:`.search` chooses among these.
"""

from .search import sheets

__all__ = ["sheets"]
