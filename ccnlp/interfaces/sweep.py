"""One Pyomo model solved again and again, as its fixed values change."""

from typing import Any

from ccnlp.frontends import sources
from ccnlp.interfaces.python import merged
from ccnlp.interfaces.solver import Solver
from ccnlp.launcher.options import Options
from ccnlp.launcher.starts import is_keyword
from ccnlp.model.errors import InputError


class Sweep(Solver):
    """Change fixed variables or mutable Params of the model, and call `solve`, as often as needed.

    The options are those of `launch`. `time_limit` holds for each solve.
    """

    def __init__(self, model: Any, options: Options | None = None, **fields: Any) -> None:
        if not (sources.is_pyomo(model) and hasattr(model, "model")):
            raise InputError(f"Sweep takes a Pyomo model or block, not a {type(model).__name__}")
        options = merged(options, fields)
        if not (options.solve and is_keyword(options.start, "file")):
            raise InputError("a Sweep solves from the model's values, and takes no start or solve")
        super().__init__(model, options)
