r"""
What a search is asked, and what it returns

A *hull map* is the matrix `H` that takes the independent `P_i` of the first
curve to those of the second, after the change of parameter. A *sheet* is a hull
map that depends on some parameters, perhaps none.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add, mul
from typing import Any

from .._algebra.matrices import Matrix
from .._algebra.parameters import Parameter, Term
from .._numbers.constant import Constant, rational

KINDS = ("affine", "similarity", "congruence", "projective")


@dataclass(frozen=True)
class Goal:
    r"""
    The maps wanted: ``kind`` is ``"affine"``, ``"similarity"``, ``"congruence"`` or ``"projective"``.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.sheets import Goal
        sage: symmetries([x, x^2], real=False)._goal == Goal("congruence", False)
        True
    """

    kind: str
    real: bool

    @staticmethod
    def of(kind: Any, real: Any) -> Goal:
        r"""
        Return the goal for a user's arguments, or refuse them.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: Goal.of("affine", 1)
            Goal(kind='affine', real=True)
        """
        if kind not in KINDS:
            raise ValueError(f"unknown kind {kind!r}; use one of {', '.join(map(repr, KINDS))}")
        if real not in (True, False):
            raise TypeError(f"real must be True or False, not {real!r}")
        return Goal(kind, bool(real))

    @property
    def projective(self) -> bool:
        r"""
        Whether the hyperplane at infinity may move.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: Goal("projective", True).projective, Goal("affine", True).projective
            (True, False)
        """
        return self.kind == "projective"

    @property
    def metric(self) -> bool:
        r"""
        Whether angles must be kept.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: Goal("similarity", True).metric, Goal("affine", True).metric
            (True, False)
        """
        return self.kind in ("similarity", "congruence")


@dataclass
class Series:
    r"""
    A matrix that is a sum of ``terms`` in some ``parameters``.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.parameters import Domain, Parameter, Term
        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.sheets import Series
        sage: corner = Matrix(RATIONALS, matrix(QQ, [[0, 1], [0, 0]]))
        sage: terms = [Term.monomial(Matrix.identity(2), [0]), Term.monomial(corner, [2])]
        sage: Series([Parameter("s", Domain.REALS)], terms)([rational(3)])
        [[1, 9], [0, 1]]
    """

    parameters: Sequence[Parameter]
    terms: Sequence[Term]

    def __call__(self, values: Sequence[Constant]) -> Matrix:
        r"""
        Return the matrix at these values of the parameters.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: from sage_affeq._numbers.constant import rational
            sage: (series,) = affine_equivalences([x, x^3], [x, x^3])._ordered[0].sheet.factors
            sage: series([rational(2)])
            [[1, 0, 0], [0, 2, 0], [0, 0, 8]]
        """
        return reduce(add, (term(values) for term in self.terms)) if values else self.terms[0].coefficient

    def start(self) -> Matrix:
        r"""
        Return the matrix at the parameters' starting values.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: (series,) = affine_equivalences([x, x^3], [x, x^3 + 5])._ordered[0].sheet.factors
            sage: series.start()
            [[1, 0, 0], [0, 1, 0], [5, 0, 1]]
        """
        return self([rational(x.start) for x in self.parameters])


class Sheet:
    r"""
    Hull maps that depend on ``parameters``, built when first needed.

    INPUT:

    - ``build`` -- returns some :class:`Series` whose product is the hull map; they share out the parameters in order
    - ``growth`` -- for similarities, a term to which their ratio is proportional
    - ``enclosure`` -- given a precision, returns balls around the first hull map without building it
    - ``phi`` -- the change of parameter, if there is just one and the finder has it at hand

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: sheet = affine_equivalences([x, x^3], [x, x^3])._ordered[0].sheet
        sage: [a.domain.value for a in sheet.parameters], sheet.start
        (['nonzero reals'], [[1, 0, 0], [0, 1, 0], [0, 0, 1]])
    """

    def __init__(
        self,
        parameters: Sequence[Parameter],
        build: Callable[[], Sequence[Series]],
        growth: Term | None = None,
        enclosure: Callable[[int], Any] | None = None,
        phi: Matrix | None = None,
    ) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._geometry.sheets import Series, Sheet
            sage: Sheet([], lambda: [Series([], [Term(moebius(ONE * 2))])]).enclosure(53).trace()
            3.000000000000000
        """
        self.parameters, self.growth, self.phi = parameters, growth, phi
        self.enclosure = enclosure or (lambda precision: self.start.balls(precision))
        self._build = build

    @staticmethod
    def single(hull_map: Matrix, phi: Matrix | None = None) -> Sheet:
        r"""
        Return the sheet of one hull map.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._geometry.sheets import Sheet
            sage: sheet = Sheet.single(moebius(ONE * 2))
            sage: sheet.parameters, sheet.start
            ([], [[2, 0], [0, 1]])
        """
        return Sheet([], lambda: [Series([], [Term(hull_map)])], phi=phi)

    @staticmethod
    def lazy(build: Callable[[], Matrix], enclosure: Callable[[int], Any]) -> Sheet:
        r"""
        Return the sheet of one hull map that is built when first needed; ``enclosure`` may be that of a multiple of it.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Matrix, Sheet
            sage: Sheet.lazy(lambda: Matrix.identity(2), Matrix.identity(2).balls).start
            [[1, 0], [0, 1]]
        """
        return Sheet([], lambda: [Series([], [Term(build())])], enclosure=enclosure)

    @cached_property
    def factors(self) -> Sequence[Series]:
        r"""
        The matrices whose product is the hull map.

        EXAMPLES::

            sage: from sage_affeq import projective_equivalences
            sage: sheet = projective_equivalences([x, x^2], [x, x^2])._ordered[-1].sheet
            sage: [[a.name for a in factor.parameters] for factor in sheet.factors]
            [[], ['s'], ['a']]
        """
        return self._build()

    @cached_property
    def start(self) -> Matrix:
        r"""
        The hull map at the parameters' starting values.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])._ordered[1].sheet.start
            [[1, 0, 0], [0, -1, 0], [0, 0, 1]]
        """
        return reduce(mul, (factor.start() for factor in self.factors))
