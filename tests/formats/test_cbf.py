import gzip

import numpy as np
import pytest

from ccnlp.formats.cbf import parse_cbf
from ccnlp.formats.files import read_text
from ccnlp.model.errors import InputError

WHOLE = """\
# every section
VER
3

POWCONES
1 2
2
1.0
3.0

OBJSENSE
MAX

PSDVAR
1
2

VAR
4 2
F 1
@0:POW 3

INT
1
0

PSDCON
1
3

CON
3 2
L= 1
QR 2

OBJFCOORD
1
0 1 0 0.5

OBJACOORD
2
0 1.5
3 -2

OBJBCOORD
7

FCOORD
1
2 0 1 1 4

ACOORD
2
0 1 +1e1
2 3 -.25

BCOORD
1
1 6

HCOORD
1
0 2 0 2 8

DCOORD
1
0 1 1 9
"""


def test_every_section_is_read():
    problem = parse_cbf(WHOLE, "whole")
    assert (problem.maximise, problem.constant) == (True, 7)
    assert problem.c.tolist() == [1.5, 0, 0, -2]
    assert problem.A.toarray().tolist() == [[0, 10, 0, 0], [0, 0, 0, 0], [0, 0, 0, -0.25]]
    assert problem.b.tolist() == [0, 6, 0]
    assert problem.variable_cones == (("F", 1), ("@0:POW", 3))
    assert problem.constraint_cones == (("L=", 1), ("QR", 2))
    assert problem.integers.tolist() == [0]
    assert (problem.psd_variables, problem.psd_constraints) == ((2,), (3,))
    matrices = (problem.objective_f, problem.f, problem.h, problem.d)
    assert [np.column_stack(entries).tolist() for entries in matrices] == [
        [[0, 1, 0, 0.5]],
        [[2, 0, 1, 1, 4]],
        [[0, 2, 2, 0, 8]],  # moved to the lower triangle
        [[0, 1, 1, 9]],
    ]


def test_empty_tables_need_no_declarations():
    problem = parse_cbf("VER\n1\nOBJSENSE\nMIN\nACOORD\n0\nHCOORD\n0\nINT\n0\n", "empty")
    assert problem.A.shape == (0, 0)
    assert problem.h.indices.shape == (0, 4)


def test_gzipped_windows_text(tmp_path):
    path = tmp_path / "whole.cbf.gz"
    path.write_bytes(gzip.compress(WHOLE.replace("\n", " \r\n").encode("utf-16")))
    assert parse_cbf(read_text(path), "file").c.tolist() == [1.5, 0, 0, -2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VER\n3", "VERSION\n3", "line 2: expected VER"),
        ("VER\n3", "VER\n9", "line 3: CBF version 9"),
        ("MAX", "UP", "line 12: expected MIN or MAX"),
        ("OBJSENSE\nMAX", "", "no OBJSENSE"),
        ("4 2\nF", "5 2\nF", "line 19: VAR declares 5 entries, but its cones hold 4"),
        ("4 2\nF", "4000000000 2\nF", "line 19: .* above the limit"),
        ("F 1", "G 1", "line 20: 'G' is not a CBF cone"),
        ("QR 2", "QR 1", "line 34: a QR cone needs"),
        ("3 -2", "4 -2", "line 43: variable 4 does not exist"),
        ("3 -2", "-3 -2", "line 43: the variable must be a whole number"),
        ("3 -2", "2.5 -2", "line 43: the variable must be a whole number"),
        ("3 -2", "3 nan", "line 43: expected a finite number"),
        ("3 -2", "3 1,5", "line 43: expected a finite number"),
        ("3 -2", "0 -2", "line 43: OBJACOORD gives this position a second value"),
        ("3 -2", "", "line 45: expected OBJACOORD entry 2 of 2"),
        ("2\n0 1.5", "1\n0 1.5", "line 43: expected a keyword"),
        ("0 1 1 9", "0 3 1 9", "line 67: the entry is outside its matrix of order 3"),
        ("1\n0 1 1 9", "99999999999\n0 1 1 9", "line 67: the file ends"),
        ("\nBCOORD", "\nACOORD", "line 57: a second ACOORD"),
        ("DCOORD", "CHANGE", "line 65: CHANGE"),
    ],
)
def test_a_fault_gets_its_line_and_cause(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_cbf(WHOLE.replace(old, new), "broken")


def test_files_of_other_writers(data):
    sssd = parse_cbf(read_text(data / "other-writers/sssd_strong_15_4.cbf"), "file")
    assert (sssd.c.size, sssd.integers.size) == (125, 72)
    assert "QR" in {cone.name for cone in sssd.constraint_cones}
    ising = parse_cbf(read_text(data / "other-writers/exp_ising.cbf"), "file")
    assert (ising.A.shape, ising.A.nnz) == ((51, 29), 147)
