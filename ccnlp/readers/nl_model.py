"""What both readers of .nl files take from the file itself."""

from pathlib import Path

from ccnlp.expr import tape
from ccnlp.formats.files import StrPath
from ccnlp.formats.nl import names
from ccnlp.formats.nl.read import NlFile
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import LINEAR, Program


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
            self.notes.append(f"{header.integers} integer variable(s) are treated as continuous")
        if header.objectives > 1:
            self.notes.append(f"the file has {header.objectives} objectives; the first is used")
        self.x_lower, self.x_upper = nl.x_bounds
        self.row_lower, self.row_upper = nl.row_bounds
        self.start, self.duals, self.suffixes = nl.start, nl.duals, nl.suffixes
        self.maximise = header.objectives > 0 and nl.maximise[0]
        self.variable_names = names.read_names(path, ".col", header.variables, 0, self.notes)
        self.row_names = names.read_names(path, ".row", header.rows, header.objectives, self.notes)
        self.tape, self._roots = tape.build(header.variables, nl.formulas)
        row_roots = self._roots.slot[nl.rows.formulas]
        self.degrees = tape.degrees(self.tape)[row_roots].clip(min=LINEAR)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.n} variables, {self.m} rows>"
