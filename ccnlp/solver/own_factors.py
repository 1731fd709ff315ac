"""ccnlp's own factorisation inside Ipopt, which spends most of a run in MUMPS otherwise.

Ipopt lets a program supply the four routines of the solver MA27, through the static method
`Ma27TSolverInterface::SetFunctions`. These follow that calling convention; no HSL code is used.
The choice is global, but Ipopt reads it only as a run begins.
"""

import contextlib
import ctypes
import functools
import itertools
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ccnlp.linalg.fronts import TooMuchFill
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.multifrontal import Multifrontal
from ccnlp.solver.binding import cyipopt
from ccnlp.solver.settings import Settings

# The thresholds are those that Ipopt gives MUMPS.
SETTINGS: Settings = {
    "linear_solver": "ma27",
    "linear_system_scaling": "none",
    "ma27_pivtol": 1e-6,
    "ma27_pivtolmax": 0.1,
    "ma27_la_init_factor": 1.0,
}
# Past this many multiplications, or so many a row, MUMPS's BLAS is quicker.
_OPERATIONS, _OPERATIONS_PER_ROW = 3e7, 2e4

_SET_FUNCTIONS = (
    "_ZN5Ipopt20Ma27TSolverInterface12SetFunctionsEPFvPiS1_PKiS3_S1_S1_S1_S1_S1_S1_S1_PdS1_S4_"
    "EPFvS1_S1_S3_S3_S4_S1_S1_S1_S1_S1_S1_S1_S1_S4_S1_EPFvS1_S4_S1_S1_S1_S4_S1_S4_S1_S1_S1_{}_"
    "EPFvS1_S4_E"
)
_LAST_ARGUMENTS = ("S4", "S1")  # it changed its type within Ipopt 3.14
_SINGULAR, _FATAL = -5, -1
_KINDS: dict[Any, Any] = {ctypes.c_int: np.intc, ctypes.c_double: np.float64}

_lock, _handles, _local = threading.Lock(), itertools.count(1), threading.local()
_runs: set[int] = set()


class RunFactors:
    """Those of one run of Ipopt, which refers to each by the number that it got as NSTEPS."""

    def __init__(self, symbolic: dict[Any, Any]) -> None:
        self.symbolic = symbolic
        """The analysis of each pattern, which later runs share."""
        self.by_handle: dict[int, Multifrontal] = {}
        self.views: dict[tuple[int, int, Any], Any] = {}
        self.error: BaseException | None = None
        self.is_too_dense = False


def may_serve(users: Settings) -> bool:
    """Not if the user has a say in the linear solver."""
    has_a_say = any(part in name for name in users for part in ("linear_s", "mumps_", "ma27_"))
    return not has_a_say and _set_functions() is not None


@contextlib.contextmanager
def in_place_of_ma27(symbolic: dict[Any, Any]) -> Iterator[RunFactors]:
    outer, factors = getattr(_local, "factors", None), RunFactors(symbolic)
    with _lock:
        _set_functions()(*_routines())
        _runs.add(id(factors))
    _local.factors = factors
    try:
        yield factors
    finally:
        _local.factors = outer
        with _lock:
            _runs.discard(id(factors))
            if not _runs:
                _set_functions()(None, None, None, None)
    if factors.error is not None:
        raise factors.error


@functools.cache
def _set_functions() -> Any:
    with contextlib.suppress(KeyError, OSError):
        extension = sys.modules[cyipopt().Problem.__module__]
        library = ctypes.CDLL(extension.__file__)  # with the symbols of what it links to
        for last in _LAST_ARGUMENTS:
            if function := getattr(library, _SET_FUNCTIONS.format(last), None):
                return function
    return None


@functools.cache
def _routines() -> list[Any]:
    counts: dict[Any, int] = {_analyse: 14, _factorise: 15, _solve: 12, _set_defaults: 2}
    return [
        ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * count)(_guarded(routine))
        for routine, count in counts.items()
    ]


def _guarded(routine: Callable[..., None]) -> Callable[..., None]:
    """An exception cannot pass through Ipopt. It ends the run, and is raised after that."""

    def call(*addresses: int) -> None:
        try:
            routine(*addresses)
        except TooMuchFill:
            _local.factors.is_too_dense = True
        except BaseException as error:
            _local.factors.error = error

    return call


def _integer(address: int) -> int:
    return ctypes.c_int.from_address(address).value


def _array(address: int, length: int, kind: Any) -> Any:
    """Making a view takes longer than a small solve, and Ipopt uses few addresses."""
    views, key = _local.factors.views, (address, length, kind)
    if (view := views.get(key)) is None:
        memory = (ctypes.c_char * (length * ctypes.sizeof(kind))).from_address(address)
        view = views[key] = np.frombuffer(memoryview(memory), _KINDS[kind])
    return view


def _set_defaults(icntl: int, cntl: int) -> None:
    pass


def _analyse(n: int, nz: int, irn: int, icn: int, *others: int) -> None:
    nsteps, info = _array(others[4], 1, ctypes.c_int), _array(others[8], 20, ctypes.c_int)
    info[:], info[0] = 1, _FATAL  # it needs no workspace of Ipopt's
    size, handle = _integer(n), next(_handles) % 2**31
    rows, columns = (_array(at, _integer(nz), ctypes.c_int) - 1 for at in (irn, icn))
    operations = _OPERATIONS + _OPERATIONS_PER_ROW * size
    known, key = _local.factors.symbolic, (size, hash(rows.tobytes()), hash(columns.tobytes()))
    factor = Multifrontal(size, rows, columns, operations, known.get(key))
    _local.factors.by_handle[handle], known[key] = factor, factor.symbolic
    nsteps[0], info[0] = handle, 0


def _factorise(n: int, nz: int, irn: int, icn: int, a: int, *others: int) -> None:
    nsteps, maxfrt, _, _, cntl, report = others[4:]
    info, factors = (ctypes.c_int * 20).from_address(report), _local.factors
    info[0], info[11], info[12] = _FATAL, 0, 0
    ctypes.c_int.from_address(maxfrt).value = 1
    values, threshold = _array(a, _integer(nz), ctypes.c_double), ctypes.c_double.from_address(cntl)
    if factors.error is None:
        try:
            info[14] = factors.by_handle[_integer(nsteps)].factorise(values, threshold.value)
            info[0] = 0
        except Breakdown:
            info[0] = _SINGULAR


def _solve(n: int, *others: int) -> None:
    right, nsteps = _array(others[6], _integer(n), ctypes.c_double), others[8]
    _local.factors.by_handle[_integer(nsteps)].solve_in_place(right)
