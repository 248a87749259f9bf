r"""
Plane curves that are given by an equation

A map `T` takes the curve of a squarefree polynomial `f` onto that of `g` exactly when `g \circ T = cf` for a constant
`c` (:mod:`.form`, :mod:`.bivariate`). An affine map must match the two curves' points at infinity. That leaves a few
ways to put each curve in a canonical frame (:mod:`.frames`), after which the map can only scale the two axes, and the
coefficients give binomial equations for the two factors (:mod:`.search`, :mod:`.scalings`).

An equation with roots or denominators first becomes a polynomial (:mod:`.expressions`, :mod:`.covers`,
:mod:`.regions`).
"""
