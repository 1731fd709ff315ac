"""What both readers of .nl files take from the file itself."""

from pathlib import Path

import numpy as np

from ccnlp.expr import tape
from ccnlp.formats.files import StrPath
from ccnlp.formats.nl import names
from ccnlp.formats.nl.read import NlFile
from ccnlp.model import integers
from ccnlp.model.errors import InputError
from ccnlp.model.hints import Hints, Multipliers, Scaling
from ccnlp.model.protocol import LINEAR, Program, Vector, sense


class NlModel(Program):
    def __init__(self, path: StrPath, nl: NlFile, relax_integers: bool) -> None:
        header = nl.header
        self.path, self.name, self.header = Path(path), names.stub(path).name, header
        self.notes: list[str] = []
        if header.integers and not relax_integers:
            raise InputError(
                f"{path}, line 7: the model has {header.integers} integer variable(s), and ccnlp "
                "solves continuous problems. --relax-integers treats them as continuous"
            )
        if header.integers:
            self.notes.append(integers.note(header.integers))
        if header.objectives > 1:
            self.notes.append(f"the file has {header.objectives} objectives; the first is used")
        self.x_lower, self.x_upper = nl.x_bounds
        self.row_lower, self.row_upper = nl.row_bounds
        self.pairs = nl.pairs
        self.start, self.duals, self.suffixes = nl.start, nl.duals, nl.suffixes
        self.maximise = header.objectives > 0 and nl.maximise[0]
        self.variable_names = names.read_names(path, ".col", header.variables, 0, self.notes)
        self.row_names = names.read_names(path, ".row", header.rows, header.objectives, self.notes)
        self.tape, self._roots = tape.build(header.variables, nl.formulas)
        row_roots = self._roots.slot[nl.rows.formulas]
        self.degrees = tape.degrees(self.tape)[row_roots].clip(min=LINEAR)

    @property
    def hints(self) -> Hints:
        sign, scaling = sense(self), None
        # As in Ipopt's own AMPL driver: all 1 without the suffix, and 0 for a variable it omits.
        lower, upper = (
            side * np.nan_to_num(self.suffixes.get(("variable", name), np.full(self.n, side)))
            for name, side in (("ipopt_zL_in", sign), ("ipopt_zU_in", -sign))
        )
        if any(name == "scaling_factor" for _, name in self.suffixes):
            variables, rows = self._factors("variable", self.n), self._factors("row", self.m)
            positive = (np.where(factors > 0.0, factors, np.nan) for factors in (variables, rows))
            scaling = Scaling(float(self._factors("objective", 1)[0]) or np.nan, *positive)
        duals = np.zeros(self.m) if self.duals is None else -sign * self.duals
        return Hints(Multipliers(duals, lower, upper), scaling)

    def _factors(self, owner: str, size: int) -> Vector:
        factors = self.suffixes.get((owner, "scaling_factor"), np.zeros(0))
        return (
            np.where(np.isinf(factors), np.nan, factors) if len(factors) else np.full(size, np.nan)
        )

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.n} variables, {self.m} rows>"
