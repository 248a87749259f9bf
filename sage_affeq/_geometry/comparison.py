r"""
Comparing two curves under a whole group of changes of parameter `z \mapsto az + b`

The spans of the `P_i` are compared first, and then the further subspaces of
their :mod:`.positions`. Every comparison ends in binomial equations.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from .._algebra.binomials import Binomial, triangular
from .._algebra.cosets import Coset
from .._algebra.matrices import Matrix
from .._algebra.parameters import Term
from .._algebra.subspaces import Action, Row, Subspace, binomials, centre
from .._numbers.constant import ONE, ZERO, Constant
from .positions import Position, exponential_matrix, exponential_terms
from .sheets import Series, Sheet

Solver = Callable[[Sequence[Binomial], Constant, Sequence[Constant]], Sequence[Coset]]


class _Sheets:
    r"""
    The hull maps `L \cdot \operatorname{diag}(\chi) \cdot e^{sN} \cdot R` that come from the maps `az + s`.

    Here `\chi` lists the ``characters`` by which the scaling multiplies the basis of ``position``, and `N` is its
    ``shift``. The matrix `R`, ``right``, takes the first hull to that basis, and `L`, ``left``, takes it to the second.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import dilations
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: from sage_affeq._geometry.comparison import _Sheets
        sage: from sage_affeq._geometry.positions import Position
        sage: from sage_affeq._geometry.sheets import Goal
        sage: position = Position([{0: ONE}, {3: ONE}], None, PolynomialAction(), Goal("affine", True), ())
        sage: (coset,) = dilations([((0, 0, 1), ONE * 2)], (), True)
        sage: _Sheets(position, Matrix.identity(2), Matrix.identity(2)).series(coset)[0].start()
        [[1, 0], [0, 8]]
    """

    def __init__(self, position: Position, left: Matrix, right: Matrix) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._geometry.comparison import _Sheets
            sage: [side.trace() for side in _Sheets(None, moebius(ONE * 2), moebius(ONE * 3)).balls(53)]
            [3.000000000000000, 4.000000000000000]
        """
        self.position, self.left, self.right = position, left, right
        self.balls = lru_cache(maxsize=4)(lambda precision: (left.balls(precision), right.balls(precision)))

    def _unipotent(self, coset: Coset) -> list[Term]:
        r"""
        Return `e^{sN}` times ``right``, as a polynomial in the parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import dilations
            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.comparison import _Sheets
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: goal = Goal("affine", False)
            sage: position = Position([{0: ONE}, {1: ONE}], None, PolynomialAction(), goal, ALL_DIRECTIONS)
            sage: (coset,) = dilations([((0, 0, 1), ONE)], ALL_DIRECTIONS, False)
            sage: [(term.coefficient, term.powers) for term in _Sheets(position, None, moebius(ONE))._unipotent(coset)]
            [([[1, 0], [0, 1]], (0,)), ([[0, 0], [1, 0]], (1,))]
        """
        shift, size = self.position.shift, len(coset.parameters)
        start = exponential_matrix(shift * coset.start) * self.right if coset.start else self.right
        terms = [Term.monomial(start, [0] * size)]
        # Dividing the shift by the scale gives az + s, not a(z + s).
        scalings = [x.domain.excludes_zero() for x in coset.parameters]
        for i, step in enumerate(coset.steps):
            series = enumerate(exponential_terms(shift * step))
            powers = [
                Term.monomial(x, [k * ((j == i) - scaling) for j, scaling in enumerate(scalings)]) for k, x in series
            ]
            terms = [y for term in terms for x in powers if (y := x * term).coefficient]
        return terms

    def series(self, coset: Coset) -> list[Series]:
        r"""
        Return the hull maps of a coset.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import dilations
            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.comparison import _Sheets
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: position = Position([{0: ONE}, {3: ONE}], None, PolynomialAction(), Goal("affine", False), ())
            sage: (series,) = _Sheets(position, moebius(ONE), moebius(ONE)).series(dilations([], (), False)[0])
            sage: series([ONE * 2])
            [[1, 0], [0, 8]]
        """
        values = [coset.value(character) for character in self.position.characters]
        shapes = [(x.powers, x.rates) for x in values]
        unipotent, terms = self._unipotent(coset), []
        for k, value in enumerate(values):
            if shapes[k] not in shapes[:k]:
                weights = [x.coefficient if shape == shapes[k] else ZERO for x, shape in zip(values, shapes)]
                scaled = value.with_coefficient(self.left.scaled(weights))
                terms += [y for x in unipotent if (y := scaled * x).coefficient]
        series = Series(coset.parameters, terms)
        if self.position.goal.projective:
            unit = ONE / next(c for c in series.start().entries() if c)
            series.terms = [x.with_coefficient(x.coefficient * unit) for x in series.terms]
        return [series]

    def enclosure(self, coset: Coset, precision: int) -> Any:
        r"""
        Return balls around the hull map of a coset with neither parameters nor a shift.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import dilations
            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.comparison import _Sheets
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: position = Position([{0: ONE}, {3: ONE}], None, PolynomialAction(), Goal("affine", True), ())
            sage: (coset,) = dilations([((0, 0, 1), ONE * 2)], (), True)
            sage: _Sheets(position, moebius(ONE), moebius(ONE)).enclosure(coset, 53).diagonal()
            [1.000000000000000, 8.000000000000000]
        """
        left, right = self.balls(precision)
        diagonal = left.parent()({(k, k): coset.ball(x, precision) for k, x in enumerate(self.position.characters)})
        return left * diagonal * right


def compare(first: Position, second: Position, solve: Solver) -> list[Sheet]:
    r"""
    Return the wanted hull maps between two curves that come from a change of parameter in their group.

    In canonical position, a change of parameter multiplies each column of a reduced echelon basis by a character.
    So two subspaces correspond exactly when their bases have the same nonzero entries, and each quotient of two entries
    is a quotient of characters: a binomial equation. The spans of the `P_i` give the equations for a map to exist, and
    the positions' ``structures()`` those for it to be real and to keep angles or lengths.

    INPUT:

    - ``first``, ``second`` -- positions with the same action and goal, whose hulls have one dimension
    - ``solve`` -- given binomials, the shift between the positions and the directions of the shifts that are still
      free, returns the cosets of solutions

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import dilations
        sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: from sage_affeq._geometry.comparison import compare
        sage: from sage_affeq._geometry.positions import Position
        sage: from sage_affeq._geometry.sheets import Goal
        sage: hull, rows = normal_form([x, x^2], x).form.hull, [{0: ONE}, {1: ONE}, {2: ONE}]
        sage: position = Position(rows, hull, PolynomialAction(), Goal("congruence", True), ALL_DIRECTIONS)
        sage: found = compare(position, position, lambda equations, _, free: dilations(equations, free, True))
        sage: [sheet.start for sheet in found]
        [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, -1, 0], [0, 0, 1]]]
    """
    equations = binomials(first.spaces, second.spaces)
    equations = None if equations is None else triangular(equations)
    if equations is None:
        return []
    (ours, structures, directions), (theirs, others, _) = (
        centre(x.structures(), x.directions) for x in (first, second)
    )
    further = binomials(structures, others)
    if further is None:
        return []
    cosets = solve([*equations, *further], second.offset + theirs - first.offset - ours, directions)
    maker = _Sheets(first, second.on_hull(theirs), first.on_hull(ours).inverse())
    sheets = []
    for coset in cosets:
        growth = None
        if first.goal.kind == "similarity" and coset.parameters and structures[-1].pivots:
            square = coset.value(structures[-1].action.character(structures[-1].pivots[0]))
            growth = Term(ONE, tuple(k / 2 for k in square.powers), tuple(r / 2 for r in square.rates))
        enclosure = None if coset.parameters or coset.start else partial(maker.enclosure, coset)
        sheets.append(Sheet(coset.parameters, partial(maker.series, coset), growth, enclosure))
    return sheets


def coincide(
    first: Sequence[Row], second: Sequence[Row], action: Action, directions: Sequence[Constant], solve: Solver
) -> tuple[Constant, Constant, Sequence[Coset]]:
    r"""
    Find the changes of parameter under which two parametrizations become the same, with no map of the space.

    The rows of a curve are joined into one long row, so that the question is whether two lines correspond, which is
    decided as in :func:`compare`.

    INPUT:

    - ``first``, ``second`` -- the `P_i` of the two curves, in the same columns
    - ``action`` -- how a change of parameter acts on those columns
    - ``directions`` -- a real basis of the shifts that are allowed
    - ``solve`` -- as for :func:`compare`

    OUTPUT: the shift that centres each curve, and the cosets of solutions between the centred curves

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import dilations
        sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: from sage_affeq._geometry.comparison import coincide
        sage: solve = lambda equations, _, free: dilations(equations, free, False)
        sage: first, second = [{0: ONE}, {1: ONE * 2}], [{0: ONE}, {1: ONE, 0: ONE * -3}]
        sage: ours, theirs, (coset,) = coincide(first, second, PolynomialAction(), ALL_DIRECTIONS, solve)
        sage: ours, theirs, coset.slope
        (0, 3, 2)
    """
    stacked = Stacked(action)
    lines = [
        Subspace([{(i, j): c for i, row in enumerate(rows) for j, c in row.items()}], stacked)
        for rows in (first, second)
    ]
    (ours, spaces, directions), (theirs, others, _) = (centre([line], directions) for line in lines)
    equations = binomials(spaces, others)
    return ours, theirs, [] if equations is None else solve(equations, theirs - ours, directions)


class Stacked(Action):
    r"""
    An action on several rows side by side, whose columns are pairs of a row's position and a column.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: from sage_affeq._geometry.comparison import Stacked
        sage: Stacked(PolynomialAction()).shift((1, 3))
        {(1, 2): 3}
    """

    def __init__(self, action: Action) -> None:
        r"""
        Act on each row as ``action`` does.

        TESTS::

            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.comparison import Stacked
            sage: Stacked(PolynomialAction()).level((1, 3))
            3
        """
        super().__init__(
            lambda column: action.level(column[1]),
            lambda column: action.character(column[1]),
            lambda column: {(column[0], j): c for j, c in action.shift(column[1]).items()},
        )
        self.action = action

    def shifted(self, row: Row, b: Constant) -> Row:
        r"""
        Return the rows shifted by ``b``.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.comparison import Stacked
            sage: Stacked(PolynomialAction()).shifted({(0, 1): ONE, (1, 2): ONE}, ONE * 3)
            {(0, 0): 3, (0, 1): 1, (1, 0): 9, (1, 1): 6, (1, 2): 1}
        """
        parts: dict[int, Row] = {}
        for (i, j), c in row.items():
            parts.setdefault(i, {})[j] = c
        return {(i, j): c for i, part in parts.items() for j, c in self.action.shifted(part, b).items()}
