import numpy as np
import pytest
from scipy import sparse

from ccnlp.linalg import multifrontal
from ccnlp.linalg.fronts import TooMuchFill, analyse
from ccnlp.linalg.ldl import LDL, Breakdown
from ccnlp.linalg.multifrontal import Multifrontal


def factor_of(matrix, operations=1e12):
    lower = sparse.tril(matrix).tocoo()
    rows, columns = lower.row.astype(np.int32), lower.col.astype(np.int32)
    return Multifrontal(matrix.shape[0], rows, columns, operations), lower.data


def saddle_point(random):
    """An indefinite Hessian with many zeros on its diagonal, and rows of full rank."""
    n = int(random.integers(1, 150))
    m, density = int(random.integers(0, n + 1)), random.choice([0.01, 0.05, 0.3])
    hessian = random.normal(size=(n, n)) * (random.random((n, n)) < density)
    hessian += hessian.T + np.diag(random.normal(size=n) * (np.arange(n) >= m))
    rows = random.normal(size=(m, n)) * (random.random((m, n)) < density) + 3 * np.eye(m, n)
    return np.block([[hessian, rows.T], [rows, np.zeros((m, m))]])


@pytest.mark.parametrize("threshold", [0.1, 1e-4])
def test_solutions_and_inertia_agree_with_lapack_in_any_units(threshold):
    for seed in range(120):
        random = np.random.default_rng(seed)
        matrix = saddle_point(random)
        units = 10.0 ** random.integers(-3, 4, len(matrix))
        factor, values = factor_of(sparse.coo_array(matrix * units * units[:, None]))
        negative = factor.factorise(values, threshold)
        assert negative == (np.linalg.eigvalsh(matrix) < 0).sum(), seed
        wanted = random.normal(size=len(matrix))
        x = units * (matrix @ wanted)
        factor.solve_in_place(x)
        assert matrix @ (x * units - wanted) == pytest.approx(0, abs=1e-9 / threshold), seed


def test_repeated_entries_add_up_whichever_triangle_they_are_in():
    rows, columns = np.array([[0, 1, 0, 1, 1], [1, 0, 0, 1, 1]], np.int32)
    factor, x = Multifrontal(2, rows, columns, 1e9), np.array([3.0, 3.0])
    assert factor.factorise(np.array([1.0, 2.0, 0.0, 5.0, -5.0]), 0.1) == 1
    factor.solve_in_place(x)
    assert x == pytest.approx([1, 1])


def test_a_singular_matrix_is_refused_and_the_next_one_is_not():
    factor, values = factor_of(sparse.coo_array(np.ones((3, 3))))
    with pytest.raises(Breakdown):
        factor.factorise(values, 0.1)
    assert factor.factorise(np.array([2.0, 1, 2, 1, 1, 2]), 0.1) == 0


def test_a_row_that_depends_on_others_within_rounding_is_noticed_until_it_is_regularised():
    noticed = 0
    for seed in range(100):
        random = np.random.default_rng(seed)
        rows = random.normal(size=(4, 9)) * (random.random((4, 9)) < 0.5) + np.eye(4, 9)
        rows = np.vstack([rows, random.normal(size=4) @ rows])
        matrix = np.block([[np.diag(random.random(9)), rows.T], [rows, -1e-9 * np.eye(5)]])
        factor, values = factor_of(sparse.coo_array(matrix))
        assert factor.factorise(values, 1e-6) == 5
        try:
            factor.factorise(np.where(values == -1e-9, 0.0, values), 1e-6)
        except Breakdown:
            noticed += 1
    assert noticed >= 75  # and the rest are left to the checks on multipliers


def test_the_order_is_about_as_good_as_that_of_amd_and_too_much_work_is_refused():
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(70, 70))
    grid = sparse.kronsum(line, line).tocoo()
    order, tree = analyse(4900, grid.row.astype(np.int32), grid.col.astype(np.int32), 1e12)
    assert sorted(order) == list(range(4900))
    widths, upper = np.diff(tree.first), sparse.csc_matrix(sparse.triu(grid))
    (amd := LDL(upper)).factorise(upper.data)
    ours = (widths * (widths - 1) // 2 + widths * np.diff(tree.below_start)).sum()
    assert ours < 1.25 * amd._solver.factors()[0].nnz
    with pytest.raises(TooMuchFill):
        factor_of(grid, 1e5)


def test_a_grids_constraints_stay_with_their_partners(monkeypatch):
    """The control of Poisson's equation, whose Hessian is too small for any pivot of one."""
    side = 64
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    laplacian, tiny = sparse.kronsum(line, line), 1e-9 * sparse.eye_array(side**2)
    matrix = sparse.block_array([[tiny, laplacian], [laplacian, None]], format="csr")
    lower = sparse.tril(matrix).tocoo()
    factor = Multifrontal(matrix.shape[0], lower.row, lower.col, 1e12)
    assert factor.factorise(lower.data, 1e-6) == side**2
    monkeypatch.setattr(multifrontal, "_WORTH_PAIRING", np.inf)
    unpaired = Multifrontal(matrix.shape[0], lower.row, lower.col, 1e12)
    unpaired.factorise(lower.data, 1e-6)
    assert factor._factor.sizes.max() < 0.7 * unpaired._factor.sizes.max()
    factor.solve_in_place(x := np.ones(matrix.shape[0]))
    assert matrix @ x == pytest.approx(1.0)
