"""The default reader: a .nl file evaluated on our own tape."""

import numpy as np

from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import Rows, rows_of, rows_of_terms
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import NlFile
from ccnlp.model.protocol import Pattern
from ccnlp.readers.nl_model import NlModel


class TapeModel(TapeFunctions, NlModel):
    def __init__(self, path: StrPath, nl: NlFile, relax_integers: bool) -> None:
        NlModel.__init__(self, path, nl, relax_integers)
        rows = rows_of(self.tape, self._roots.take(nl.rows.formulas), *nl.rows[1:])
        goal = self._first_objective(nl)
        TapeFunctions.__init__(self, Expressions(Sweeper(self.tape), rows, goal), self.degrees)

    def _first_objective(self, nl: NlFile) -> Rows:
        formulas, pattern, linear = nl.objectives
        if len(formulas) == 0:
            return rows_of_terms(self.tape, Terms(np.array([self.n], np.uint32), np.zeros(1)))
        end = pattern.indptr[1]
        first = Pattern(pattern.indptr[:2], pattern.indices[:end], self.n)
        return rows_of(self.tape, self._roots.take(formulas[:1]), first, linear[:end])
