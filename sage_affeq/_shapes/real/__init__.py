r"""
Exact real analysis of a formula over a range

The aim is :func:`.stretches.stretches`, which cuts a range wherever a formula has a pole or a branch point, or changes
to another, and keeps the stretches on which it is real. It works from the leaves of an expression up, so every question
on the way is about a function that is already known to be real and analytic. The zeros of such a function come from
algebra (:mod:`.zeros`) or, failing that, from interval arithmetic (:mod:`.intervals`). Each is proved, or the formula
is refused. :mod:`.points` orders the ends of ranges, and :mod:`.cases` takes Sage's ``piecewise`` apart.

On a stretch, :mod:`.folds` finds where a curve turns back, and :mod:`.limits` where it ends. :mod:`.bezier` has the
little that control polygons need, with :mod:`.angles` for turned ellipses, and :mod:`.parameter_change` matches the
parameters of two arcs.
"""
