r"""
Words and pictures

This part takes plain data and decides nothing. :mod:`.words` writes maps as formulas and sentences. The other modules
draw, in floating point, and are imported when first needed. Points are the rows of NumPy arrays; a row of NaN stands
for a point that is not real or not defined.

A curve becomes a function of a real parameter (:mod:`.formulas`, :mod:`.quotients`), which is sampled over a range
(:mod:`.sampling`, :mod:`.traces`) and cut to a window (:mod:`.boxes`, :mod:`.windows`, :mod:`.strokes`).
Arcs and pieces are joined into one such function (:mod:`.pieces`).
Maps become matrices (:mod:`.members`), shown by what they keep (:mod:`.elements`) and move (:mod:`.marks`).
"""
