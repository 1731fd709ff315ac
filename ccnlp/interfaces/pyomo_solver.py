"""`SolverFactory("ccnlp")`: Pyomo's own Ipopt interface, with the command run in this process.

That needs no executable on PATH, loads the kernels once, and sees the user's own rules.
"""

import sys
import time
from typing import Any

from pyomo.common.collections import Bunch
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.core.base.block import BlockData
from pyomo.solvers.plugins.solvers.IPOPT import IPOPT

import ccnlp
from ccnlp.frontends import pyomo_model, pyomo_pairs
from ccnlp.frontends.pyomo_refused import held_by_bounds
from ccnlp.interfaces import in_process
from ccnlp.interfaces.pyomo_again import Again
from ccnlp.solver import settings


class CcnlpSolver(IPOPT):
    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"name": "ccnlp", **keywords})
        self.type = "ccnlp"
        # IDAES's initialisers set these on any solver. This interface has no presolve, and passes
        # the scaling factors on as a suffix.
        self.config = Bunch(writer_config={})
        self._again = Again()
        self._block: Any = None

    def solve(self, *arguments: Any, **keywords: Any) -> Any:
        if self._user_executable is not None:
            return super().solve(*arguments, **keywords)
        return self._again.solve(self, super().solve, arguments, keywords)

    def _default_executable(self) -> str:
        return "ccnlp"

    def _get_version(self) -> tuple[int, ...]:
        if self._user_executable is not None:
            return super()._get_version()
        return (*map(int, ccnlp.__version__.split(".")[:3]), 0)

    def _convert_problem(self, sources: Any, *arguments: Any, **keywords: Any) -> Any:
        if self._tee and not isinstance(sources[0], str):
            keywords.setdefault("symbolic_solver_labels", True)  # so that the log can name rows
        with pyomo_model.writing(), pyomo_pairs.as_rows(sources[0]):
            self._block = sources[0]
            try:
                return super()._convert_problem(sources, *arguments, **keywords)
            except (InfeasibleConstraintException, ValueError) as error:
                with held_by_bounds([self._block], error):
                    return super()._convert_problem(sources, *arguments, **keywords)

    def create_command_line(self, executable: str, problem_files: Any) -> Any:
        command = super().create_command_line(executable, problem_files)
        command.cmd = command.cmd[command.cmd.index(executable) :]  # without Pyomo's timer
        if self._timelimit:
            command.cmd.append(f"time_limit={self._timelimit}")
        return command

    def _execute_command(self, command: Any) -> list[Any]:
        if self._user_executable is not None:
            return super()._execute_command(command)
        began, streams = time.perf_counter(), [sys.stdout] if self._tee else []
        block, self._block, origin = self._block, None, None
        if isinstance(block, BlockData):
            origin = pyomo_model.origin_by_symbols(block, block.solutions.symbol_map[self._smap_id])
        libraries = command.env.get("AMPLFUNC", "")
        result, log = in_process.solve(command.cmd[1:], libraries, streams, origin)
        self._last_solve_time = time.perf_counter() - began
        return [2 if result is None else 0, log]  # as the executable exits

    def has_linear_solver(self, linear_solver: str) -> bool:
        return settings.has_linear_solver(linear_solver)
