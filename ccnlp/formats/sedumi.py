"""SeDuMi's problem files: a MATLAB .mat holding A (or At), b, c and the cone K.

    minimise c·x  subject to  A x = b,  x in K

The columns come in the order K.f (free), K.l (nonnegative), K.q, K.r (rotated), K.s (matrices).
"""

import io
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.io.matlab import loadmat, matfile_version

from ccnlp.formats.cbf import MAX_SIZE
from ccnlp.formats.mat_layout import check_layout
from ccnlp.model.errors import InputError


@dataclass(frozen=True, eq=False)
class SedumiProblem:
    A: sparse.csr_array
    b: NDArray[np.float64]
    c: NDArray[np.float64]
    free: int
    nonnegative: int
    quadratic: tuple[int, ...]
    rotated: tuple[int, ...]
    semidefinite: tuple[int, ...]


def is_mat_file(content: bytes) -> bool:
    return content.startswith(b"MATLAB") or content[124:128] in (b"\0\1IM", b"\1\0MI")


def parse_sedumi(content: bytes, source: str) -> SedumiProblem:
    """Read the bytes of a .mat file. `source` names it in messages."""
    variables = _load(content, source)
    try:
        return _problem(variables)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _load(content: bytes, source: str) -> dict[str, Any]:
    try:
        if matfile_version(io.BytesIO(content))[0] == 1:
            check_layout(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return loadmat(io.BytesIO(content), variable_names=("A", "At", "b", "c", "C", "K"))
    except NotImplementedError as error:
        raise InputError(f"{source}: version 7.3 is not supported; save it with -v7") from error
    except Exception as error:  # SciPy reports damage with a dozen kinds of exception
        raise InputError(f"{source}: not a readable .mat file ({error})") from error


def _problem(variables: dict[str, Any]) -> SedumiProblem:
    if "C" in variables:
        variables.setdefault("c", variables["C"])
    needed = ("At" if "At" in variables else "A", "b", "c", "K")
    if missing := [name for name in needed if name not in variables]:
        raise InputError(f"a SeDuMi file holds A (or At), b, c and K; {missing[0]} is missing")
    cones = _cones(variables["K"])
    b, c = _vector(variables["b"], "b"), _vector(variables["c"], "c")
    A = _matrix(variables["A"], "A") if "A" in variables else _matrix(variables["At"], "At").T
    if A.shape != (b.size, c.size):  # SeDuMi takes either orientation under either name
        A = A.T if b.size or A.nnz else sparse.coo_array((0, c.size))
    if A.shape != (b.size, c.size):
        raise InputError(f"A's shape does not fit b's {b.size} entries and c's {c.size}")
    covered = sum(sum(cones[field]) for field in "flqr") + sum(n * n for n in cones["s"])
    if covered != c.size:
        raise InputError(f"K describes {covered} variables, but c has {c.size}")
    return SedumiProblem(
        sparse.csr_array(A), b, c, sum(cones["f"]), sum(cones["l"]), *(cones[k] for k in "qrs")
    )


def _cones(K: Any) -> dict[str, tuple[int, ...]]:
    if not isinstance(K, np.ndarray) or not K.dtype.names or K.size != 1:
        raise InputError("K must be a structure with fields among f, l, q and r")
    cones: dict[str, tuple[int, ...]] = dict.fromkeys("flqrs", ())
    for field in K.dtype.names:
        sizes = _vector(K[field].item(), f"K.{field}")
        if field not in cones and sizes.any():
            raise InputError(f"K.{field} is not supported")
        if (sizes < 0).any() or (sizes != np.round(sizes)).any():
            raise InputError(f"K.{field} must hold whole numbers, 0 or more")
        cones[field] = tuple(int(size) for size in sizes if size)
    return cones


def _matrix(value: Any, name: str) -> sparse.coo_array:
    kind = value.dtype.kind if isinstance(value, np.ndarray) or sparse.issparse(value) else "O"
    if kind not in "biuf" or value.ndim != 2:
        raise InputError(f"{name} must be a matrix of real numbers")
    if max(value.shape) > MAX_SIZE:
        raise InputError(f"{name} has more rows or columns than the limit of {MAX_SIZE}")
    if sparse.issparse(value):
        # Rebuilt from its parts, because SciPy cannot convert a big-endian sparse matrix.
        parts = (value.data.astype(np.float64), value.indices, value.indptr)
        try:
            value = sparse.csc_array(parts, shape=value.shape)
            value.check_format(full_check=True)
        except ValueError as error:
            raise InputError(f"{name} is a damaged sparse matrix ({error})") from error
    matrix = sparse.coo_array(value.astype(np.float64))
    if not np.isfinite(matrix.data).all():
        raise InputError(f"{name} holds a number that is not finite")
    return matrix


def _vector(value: Any, name: str) -> NDArray[np.float64]:
    matrix = _matrix(value, name)
    if min(matrix.shape) > 1:
        raise InputError(f"{name} must be a vector, not {matrix.shape[0]} by {matrix.shape[1]}")
    return matrix.toarray().ravel()
