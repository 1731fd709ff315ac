"""The default reader: a .nl file evaluated on our own tape."""

from functools import cached_property

import numpy as np

from ccnlp.expr.hessian import Hessian, TooDense
from ccnlp.expr.rows import Rows, rows_of, rows_of_terms
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import NlFile
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Mask, Pattern, Vector
from ccnlp.readers.nl_model import NlModel


class TapeModel(NlModel):
    def __init__(self, path: StrPath, nl: NlFile, relax_integers: bool) -> None:
        if nl.imported_functions:
            raise InputError(
                f"{path} calls imported functions ({', '.join(nl.imported_functions[:5])}), which "
                "the native reader cannot run. Use --reader pynumero, with their library in "
                "AMPLFUNC"
            )
        super().__init__(path, nl, relax_integers)
        self.sweeper = Sweeper(self.tape)
        self.rows = rows_of(self.tape, self._roots.take(nl.rows.formulas), *nl.rows[1:])
        self.goal = self._first_objective(nl)
        self.pattern = self.rows.pattern(self.n)

    def values(self, x: Vector) -> Vector:
        return self.sweeper.values(self.rows, x)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self.sweeper.jacobian(self.rows, x, rows)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return self.sweeper.curvature(self.rows, x, directions, rows)

    def objective(self, x: Vector) -> float:
        return float(self.sweeper.values(self.goal, x)[0])

    def gradient(self, x: Vector) -> Vector:
        out = np.zeros(self.n)
        out[self.goal.indices] = self.sweeper.jacobian(self.goal, x)
        return out

    def hessian_pattern(self) -> Pattern | None:
        return self._hessian.pattern if self._hessian else None

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        if self._hessian is None:
            raise InputError(f"the Hessian of {self.name} is too dense to form")
        return self._hessian.entries(x, (np.array([objective_weight], float), multipliers))

    @cached_property
    def _hessian(self) -> Hessian | None:
        try:
            return Hessian(self.sweeper, (self.goal, self.rows))
        except TooDense:
            return None

    def _first_objective(self, nl: NlFile) -> Rows:
        formulas, pattern, linear = nl.objectives
        if len(formulas) == 0:
            return rows_of_terms(self.tape, Terms(np.array([self.n], np.uint32), np.zeros(1)))
        end = pattern.indptr[1]
        first = Pattern(pattern.indptr[:2], pattern.indices[:end], self.n)
        return rows_of(self.tape, self._roots.take(formulas[:1]), first, linear[:end])
