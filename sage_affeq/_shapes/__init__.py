r"""
The classes of shapes, one folder each

A class keeps its *form* (``form.py``), which offers the protocol of :mod:`sage_affeq._geometry.forms`, beside its
*finder* (``search.py``). Some folders are no class: :mod:`.expressions` and :mod:`.tower` turn symbolic
expressions into polynomials, :mod:`.parametric` decides to which class a parametrization belongs, and :mod:`.real`
finds where a formula is real.
"""
