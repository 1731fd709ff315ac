import functools
import io

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from ccnlp.formats.files import read_bytes
from ccnlp.formats.sedumi import parse_sedumi
from ccnlp.model.errors import InputError

A = np.arange(14.0).reshape(2, 7)
WHOLE = {"A": A, "b": [1, 2], "c": np.ones(7), "K": {"f": 1, "l": 1, "q": [2], "r": [3]}}


def saved(**changes):
    file = io.BytesIO()
    savemat(file, {name: value for name, value in (WHOLE | changes).items() if value is not None})
    return file.getvalue()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"A": A.T},
        {"A": None, "At": sparse.csc_array(A.T)},
        {"A": A.astype(np.uint8), "b": sparse.csc_array([[1.0], [2.0]])},
        {"K": WHOLE["K"] | {"s": [], "xcomplex": [], "q": [0, 2]}},
    ],
)
def test_the_ways_to_store_one_problem(changes):
    problem = parse_sedumi(saved(**changes), "p.mat")
    assert (problem.A.toarray() == A).all()
    assert problem.b.tolist() == [1, 2]
    assert (problem.free, problem.nonnegative) == (1, 1)
    assert (problem.quadratic, problem.rotated, problem.semidefinite) == ((2,), (3,), ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(K=None), "K is missing"),
        (saved(K=3), "K must be a structure"),
        (saved(K={"l": 6}), "K describes 6 variables, but c has 7"),
        (saved(K={"l": 6.5}), "K.l must hold whole numbers"),
        (saved(K={"l": 7, "xcomplex": 1}), "K.xcomplex is not supported"),
        (saved(A=A * 1j), "A must be a matrix of real numbers"),
        (saved(b=[1, np.inf]), "b holds a number that is not finite"),
        (saved(b=[1, 2, 3]), "A's shape does not fit"),
        (saved()[:200], "not a readable .mat file"),
        (saved().replace(b"\x09\0\0\0\x70", b"\xc6\0\0\0\x70"), "lacks some of its parts"),
        (saved()[:145] + b"\x08" + saved()[146:], "lacks some of its parts"),
        (saved(K=functools.reduce(lambda K, _: {"l": K}, range(40), 7)), "nests deeper"),
        (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "save it with -v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_gets_its_cause(content, message):
    with pytest.raises(InputError, match=f"p.mat: .*{message}"):
        parse_sedumi(content, "p.mat")


def test_a_compressed_file_with_other_variables():
    file = io.BytesIO()
    savemat(file, WHOLE | {"note": "text", "more": [{"z": 1j}, ""]}, do_compression=True)
    assert (parse_sedumi(file.getvalue(), "p.mat").A.toarray() == A).all()


def test_a_big_endian_file(data):
    problem = parse_sedumi(read_bytes(data / "dimacs/sched_50_50_orig.mat.gz"), "sched")
    assert (problem.A.shape, problem.nonnegative) == ((2527, 4979), 2502)
    assert problem.quadratic == (2474, 3)
