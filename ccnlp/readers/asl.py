"""The PyNumero reader: a .nl file evaluated by the AMPL solver library, in a child process.

The library fails a whole evaluation at once, so here every row is NaN when one is undefined.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import weakref
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np

from ccnlp.expr.sweeps import sized
from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import NlFile
from ccnlp.formats.nl.rewrite import for_asl
from ccnlp.model.errors import InputError, MissingDependency, require
from ccnlp.model.protocol import Mask, Pattern, Vector, sense
from ccnlp.readers import asl_server, curvature
from ccnlp.readers.nl_model import NlModel
from ccnlp.runtime import clock

BUILD_COMMAND = "python -m ccnlp.readers.asl_build"


class AslModel(NlModel):
    def __init__(self, path: StrPath, data: bytes, nl: NlFile, relax_integers: bool) -> None:
        super().__init__(path, nl, relax_integers)
        require("pyomo", "the pynumero reader")
        if not hasattr(os, "fork"):
            raise MissingDependency("the pynumero reader needs Linux or macOS; use --reader native")
        self._child, ((rows, columns), pairs) = self._start_child(for_asl(data, nl))
        self.pattern, self._jacobian_order = Pattern.sorted_from(rows, columns, (self.m, self.n))
        self._lower, self._hessian_order = Pattern.sorted_from(
            np.maximum(*pairs), np.minimum(*pairs), (self.n, self.n)
        )
        self._sign = sense(self)  # PyNumero negates a maximised objective

    def values(self, x: Vector) -> Vector:
        values = self._ask("values", self.m, x)
        return np.where(np.isfinite(values), values, np.nan)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self._ask("jacobian", len(self.pattern.indices), x)[self._jacobian_order]

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return curvature.from_hessians(self, x, directions, rows)

    def objective(self, x: Vector) -> float:
        return self._sign * float(self._ask("objective", (), x))

    def gradient(self, x: Vector) -> Vector:
        return self._sign * self._ask("gradient", self.n, x)

    def hessian_pattern(self) -> Pattern | None:
        return self._lower

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        weights = self._sign * objective_weight, sized(multipliers, self.m, "multipliers")
        return self._ask("hessian", len(self._lower.indices), x, *weights)[self._hessian_order]

    def _ask(self, method: str, shape: Any, x: Vector, *weights: Any) -> Vector:
        request = method, (sized(x, self.n, "x"), *weights)
        try:
            self._child.send(request)
            answer, seconds = self._child.recv()
        except (EOFError, OSError) as error:
            raise InputError(f"{self.path}: the PyNumero process has ended") from error
        except BaseException:
            self._child.close()  # its next answer would belong to this request
            raise
        clock.charge(seconds)
        return np.full(shape, np.nan) if answer is None else answer

    def _start_child(self, content: bytes) -> tuple[Connection, Any]:
        ours, theirs = multiprocessing.Pipe()
        with (
            tempfile.TemporaryDirectory() as folder,
            open(Path(folder, "log"), "w+") as log,
            theirs,
        ):
            Path(folder, "model.nl").write_bytes(content)
            arguments = [str(Path(folder, "model.nl")), str(theirs.fileno())]
            process = subprocess.Popen(
                [sys.executable, "-P", asl_server.__file__, *arguments],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
            theirs.close()
            weakref.finalize(self, _stop, ours, process)
            try:
                answer = ours.recv()
            except EOFError:
                log.seek(0)
                said = " ".join(log.read().split())[-300:] or "it gave no reason"
                raise InputError(
                    f"{self.path}: the AMPL solver library refused it: {said}"
                ) from None
        if answer == asl_server.NO_LIBRARY:
            raise MissingDependency(
                f"PyNumero's library is missing. Build it with: {BUILD_COMMAND}"
            )
        return ours, answer


def _stop(connection: Connection, process: subprocess.Popen[bytes]) -> None:
    connection.close()
    process.kill()
    process.wait()
