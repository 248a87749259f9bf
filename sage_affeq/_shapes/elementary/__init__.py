r"""
Curves whose components are nested exponentials, logarithms, roots and special functions

The components lie in a tower. Changes of parameter (:mod:`.rooting`, :mod:`.descent`) move its base to where every
equivalence is a Möbius map of the parameter. The finder matches the innermost functions (:mod:`.candidates`), and what
is then still free, a period or the branches of logarithms, is a group of :mod:`.motions` whose :mod:`.orbits` are
solved exactly. :mod:`.completeness` says for which towers no map is missed.
"""
