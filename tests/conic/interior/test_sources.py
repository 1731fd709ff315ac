import gzip

import numpy as np
import pytest

from ccnlp.conic import find_interior
from ccnlp.conic.interior import elimination, fit
from ccnlp.conic.interior.sources import read_system
from ccnlp.model.errors import InputError

HEAD = "# a remark\nVER\n3\nOBJSENSE\nMIN\n"
EVERY_CONE = HEAD + (
    "PSDVAR\n1\n2\nVAR\n6 4\nL+ 1\nL- 1\nQR 3\nF 1\nPSDCON\n1\n2\nCON\n5 3\nL= 1\nQ 3\nL- 1\n"
    "FCOORD\n2\n0 0 1 0 1.5\n4 0 1 1 1\n"
    "ACOORD\n5\n0 5 1\n1 0 1\n2 1 1\n3 4 1\n4 2 1\nBCOORD\n3\n0 -7\n3 2\n4 -9\n"
    "HCOORD\n2\n0 5 0 0 1\n0 0 1 0 1\nDCOORD\n1\n0 1 1 4\n"
)


@pytest.fixture
def file(tmp_path):
    def write(content, name="problem"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def written_out(point):
    x, X = point[:6], point[[[6, 7], [7, 8]]]
    margins = {
        "VAR 0": x[0],
        "VAR 1": -x[1],
        "VAR 2 to 4": (x[2] + x[3]) / 2**0.5 - np.hypot((x[2] - x[3]) / 2**0.5, x[4]),
        "CON 1 to 3": x[0] - np.hypot(x[1], x[4] + 2),
        "CON 4": 9 - x[2] - X[1, 1],
        "PSDCON 0": np.linalg.eigvalsh([[x[5], x[0]], [x[0], 4]])[0],
        "PSDVAR 0": np.linalg.eigvalsh(X)[0],
    }
    return margins, x[5] + 3 * X[1, 0] - 7


def test_every_part_of_cbf_means_what_the_format_says(file):
    system, x = read_system(file(EVERY_CONE)), np.random.default_rng(0).normal(size=9)
    margins, residual = written_out(x)
    assert dict(zip(system.row_names, system.values(x), strict=True)) == pytest.approx(margins)
    assert system.equalities.residual(x) == pytest.approx(abs(residual))
    assert system.variable_names[5:] == ["x[5]", "X0[0,0]", "X0[1,0]", "X0[1,1]"]


@pytest.mark.parametrize("method", ["auto", "DO", "MAP", "MAPCON"])
def test_equalities_are_held(file, method):
    result = find_interior(file(gzip.compress(EVERY_CONE.encode())), method)
    margins, residual = written_out(result.x)
    assert result.strictly_feasible
    assert 0 < result.margin == pytest.approx(min(margins.values()))
    assert result.tightest == min(margins, key=margins.get)
    assert abs(residual) < 1e-13


@pytest.mark.parametrize("order", [4, 9])
def test_eliminating_matrix_variables_changes_no_step(file, monkeypatch, order):
    """A correlation matrix with one entry above 0.99, and that entry equal to a scalar."""
    entries = "".join(f"{k} 0 {k} {k} 1\n" for k in range(order))
    constants = "".join(f"{k} -1\n" for k in range(order))
    path = file(
        f"{HEAD}PSDVAR\n1\n{order}\nVAR\n1 1\nL+ 1\nCON\n{order + 2} 2\nL= {order + 1}\nL+ 1\n"
        f"FCOORD\n{order + 2}\n{entries}{order} 0 1 0 0.5\n{order + 1} 0 1 0 0.5\n"
        f"ACOORD\n1\n{order} 0 -1\nBCOORD\n{order + 1}\n{constants}{order + 1} -0.99\n"
    )
    dense = find_interior(path)
    monkeypatch.setattr(elimination, "_FEWEST_VARIABLES", 0)
    monkeypatch.setattr(fit, "DenseFit", None)
    monkeypatch.setattr(fit, "_MOST_DENSE_ENTRIES", 0)
    eliminated = find_interior(path)
    assert 0.99 < eliminated.x[0] < 1
    assert eliminated.margins == pytest.approx(dense.margins, abs=1e-9)


def test_a_matrix_variable_with_more_entries_than_a_block_may_couple(file):
    text = f"{HEAD}PSDVAR\n1\n150\nCON\n1 1\nL= 1\nFCOORD\n1\n0 0 1 0 1\nBCOORD\n1\n0 -8\n"
    result = find_interior(file(text))
    assert result.strictly_feasible
    assert result.x[1] == pytest.approx(4)


def test_sdpa_subtracts_f0_and_counts_a_diagonal_block_once(file):
    system = read_system(
        file("1\n2\n2 -2\n0\n0 1 1 2 3\n1 1 1 1 1\n1 1 2 2 1\n0 2 2 2 -6\n1 2 1 1 2")
    )
    margins = dict(zip(system.row_names, system.values(np.array([5.0])), strict=True))
    assert margins == pytest.approx({"block 1": 2, "block 2": 6})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + "VAR\n3 1\nEXP 3\n", r"EXP \(exponential\) cones are not supported"),
        (HEAD + "VAR\n3 1\n@0:POW 3\n", r"POW \(power\) cones"),
        (HEAD + "VAR\n1 1\nL+ 1\nINT\n1\n0\n", "integer variables .* --relax-integers"),
        ("1\n1\n1\n0\n1 1 1 1 1\n*INTEGER\n*1\n", "integer variables"),
        (HEAD, "no variables"),
        (HEAD + "VAR\n1 1\nL+ one\n", "line 8"),
        (HEAD + "PSDVAR\n1\n3000000\n", "over the limit"),
        ("1\n1\n6000\n0\n1 1 1 1 1\n", "order 6,000 is over the limit"),
        ("1\n1\n1\n0\n1 1 1 1 1e200\n", "over the limit"),
        ("g3 1 1 0\n", "an AMPL .nl model"),
        ("", "empty"),
    ],
)
def test_refusals(file, content, message):
    with pytest.raises(InputError, match=message):
        find_interior(file(content))


def test_a_public_cbf_file_with_rotated_cones(data):
    result = find_interior(data / "other-writers" / "sssd_strong_15_4.cbf", relax_integers=True)
    assert result.strictly_feasible
    assert result.equality_violation < 1e-13
