"""SuperLU in another process, if it may take long. Nothing else can stop it on time."""

import contextlib
import time
import weakref
from functools import partial
from typing import Any

import numpy as np

from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.pattern import Vector
from ccnlp.runtime import clock, subprocess

# A dense matrix of this order, or so many multiplications, take a few tenths of a second.
_SMALL, _FEW_OPERATIONS, _A_MOMENT = 1500, 1e9, 0.25
_POLL_SECONDS, _GRACE_SECONDS, _MOST_REMEMBERED = 0.05, 0.1, 64
_was_quick: dict[tuple[int, int], bool] = {}


class OutOfTime(Breakdown):
    """The run's time limit came first. That says nothing of the matrix."""


def may_take_long(matrix: Any) -> bool:
    """By the work of a factorisation within the envelope, which a good order only lessens."""
    from scipy import sparse
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    if max(matrix.shape) <= _SMALL:
        return False
    # Rows and columns are the nodes, so that the order they come in does not matter.
    graph = sparse.block_array([[None, matrix], [matrix.T, None]], format="csr")
    places = np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True))
    linked = np.diff(graph.indptr) > 0
    firsts = np.minimum.reduceat(places[graph.indices], graph.indptr[:-1][linked])
    widths = np.maximum(places[linked] - firsts, 0.0)
    return float(widths @ widths) / 4 > _FEW_OPERATIONS


def splu(csc: Any, **options: Any) -> Any:
    """SciPy's, with its `solve` and `perm_c`."""
    from scipy.sparse import linalg

    key = csc.shape[0], csc.nnz
    if key[0] > _SMALL:
        if len(_was_quick) > _MOST_REMEMBERED:
            _was_quick.clear()
        if not _was_quick.get(key, False) and may_take_long(csc):
            with contextlib.suppress(subprocess.Ended, OSError):
                factors = _Apart(csc, options)
                _was_quick[key] = factors.seconds < _A_MOMENT
                return factors
        else:
            _was_quick[key] = True
    return linalg.splu(csc, **options)


class _Apart:
    """The factors stay in the child, which answers each right side."""

    def __init__(self, csc: Any, options: dict[str, Any]) -> None:
        until = clock.deadline() + _GRACE_SECONDS
        if clock.wall() > until:
            raise OutOfTime("the time is up")
        self._child = child = subprocess.started(partial(_serve, csc, options))
        try:
            while not child.poll(_POLL_SECONDS):
                if clock.wall() > until:
                    raise OutOfTime("the time is up")
            self.perm_c, self.seconds = child.receive()
        except BaseException:
            child.kill()
            raise
        weakref.finalize(self, _dismiss, child).atexit = False

    def solve(self, *arguments: Any, **keywords: Any) -> Vector:
        try:
            self._child.send((arguments, keywords))
            return self._child.receive()
        except subprocess.Ended:
            raise Breakdown("the process with the factors has ended") from None
        except BaseException:  # its answer would be taken for that of the next right side
            self._child.kill()
            raise


def _serve(csc: Any, options: dict[str, Any], parent: subprocess.Parent) -> None:
    from scipy.sparse import linalg

    began = time.process_time()
    factors = linalg.splu(csc, **options)
    parent.send((factors.perm_c, time.process_time() - began))
    while (asked := parent.receive()) is not None:
        parent.send(factors.solve(*asked[0], **asked[1]))


def _dismiss(child: subprocess.Subprocess) -> None:
    with child, contextlib.suppress(subprocess.Ended):
        child.send(None)
        child.receive()
