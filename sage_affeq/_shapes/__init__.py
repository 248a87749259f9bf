r"""
The classes of shapes, one folder each

A class keeps its *form* (``form.py``), which offers the protocol of :mod:`sage_affeq._geometry.forms`, beside its
*finder* (``search.py``). Two folders are no class: :mod:`.expressions` turns symbolic expressions into polynomials, and
:mod:`.parametric` decides to which class a parametrization belongs.
"""
