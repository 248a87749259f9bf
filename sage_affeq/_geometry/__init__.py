r"""
Maps and sets of maps, whatever the shapes are

Every class of shape offers the small protocol of :mod:`.forms`, and :mod:`.search` asks nothing else of it. A finder
works between the affine hulls of two shapes (:mod:`.hull`) and returns *sheets* of hull maps (:mod:`.sheets`). It gets
them by judging candidates one at a time (:mod:`.lift`), or a whole group of them at once (:mod:`.positions`,
:mod:`.comparison`). Each sheet is then extended to families of maps of the whole space (:mod:`.ambient`,
:mod:`.normals`), which are put in a fixed order (:mod:`.ordering`). :mod:`.motions` says what one map does.
"""
