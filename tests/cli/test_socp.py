import gzip
import json
import re
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from scipy.io import savemat

from ccnlp.formats.cbf import parse_cbf
from ccnlp.formats.files import read_text

MANUAL = (Path(__file__).parents[2] / "docs/socp.md").read_text(encoding="utf-8")
DISC = re.search(r"```text\n(VER.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture
def solve(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "problem.cbf").write_text(text)
        return cli("socp", tmp_path / "problem.cbf", *options)

    return run


def cbf(sense, columns, rows, A, b, c):
    def cones(blocks):
        return [f"{sum(n for _, n in blocks)} {len(blocks)}", *(f"{k} {n}" for k, n in blocks)]

    def entries(array):
        return [array.size, *(" ".join(map(str, (*at, v))) for at, v in np.ndenumerate(array))]

    lines = ["VER", 3, "OBJSENSE", sense, "VAR", *cones(columns), "CON", *cones(rows)]
    lines += ["OBJACOORD", *entries(c), "OBJBCOORD", 7, "ACOORD", *entries(A)]
    return "\n".join(map(str, [*lines, "BCOORD", *entries(b)]))


def membership(blocks, v):
    rules = {
        "F": lambda p: [],
        "L+": lambda p: [p >= 0],
        "L-": lambda p: [p <= 0],
        "L=": lambda p: [p == 0],
        "Q": lambda p: [cp.norm(p[1:]) <= p[0]],
        "QR": lambda p: [cp.quad_over_lin(p[2:], p[0]) <= 2 * p[1]],
    }
    ends = np.cumsum([size for _, size in blocks])
    pairs = zip(blocks, ends, strict=True)
    return [rule for (kind, size), end in pairs for rule in rules[kind](v[end - size : end])]


def test_the_manuals_python_examples_run():
    examples = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    assert len(examples) == 2
    for example in examples:
        exec(example, {})


def test_text_and_json(solve):
    text = solve(DISC, "--history")
    assert text.returncode == 0
    assert re.match(r"status +optimal\nobjective +(5|4\.9999999|5\.0000000)", text.stdout)
    assert text.stderr.split()[:4] == ["iteration", "primal", "dual", "gap"]
    answer = json.loads(solve(DISC, "--json", "--method", "H2", "--linear-system", "normal").stdout)
    assert (answer["status"], answer["method"]) == ("optimal", "h2")
    assert answer["x"] == pytest.approx([0.6, 0.8], abs=1e-4)
    assert answer["y"] == pytest.approx([-5, 3, 4], abs=1e-3)
    assert answer["s"] == [0, 0]
    assert len(answer["history"]) == answer["iterations"] + 1


@pytest.mark.parametrize("sense", ["MIN", "MAX"])
@pytest.mark.parametrize("more_rows", [True, False])  # which decides whether the dual is solved
def test_every_cbf_cone_on_variables_and_rows(solve, sense, more_rows):
    few = [("L-", 1), ("Q", 3), ("F", 3), ("L=", 1), ("QR", 3), ("L+", 1)]
    many = [*few[::-1], ("L+", 2)]
    columns, rows = (few, many) if more_rows else (many, few)
    n, m, statuses = sum(k for _, k in columns), sum(k for _, k in rows), set()
    for seed in range(12):
        random = np.random.default_rng(seed)
        A, b, c = random.normal(size=(m, n)), random.normal(size=m), random.normal(size=n)
        answer = json.loads(solve(cbf(sense, columns, rows, A, b, c), "--json").stdout)
        x, goal = cp.Variable(n), cp.Minimize if sense == "MIN" else cp.Maximize
        peer = cp.Problem(goal(c @ x + 7), membership(columns, x) + membership(rows, A @ x + b))
        peer.solve(solver=cp.CLARABEL)
        statuses.add(answer["status"])
        x, y, s = (np.array(answer[name]) for name in "xys")
        if answer["status"] == "optimal":
            assert answer["objective"] == pytest.approx(peer.value, rel=1e-6)
            assert (c @ x, -b @ y) == pytest.approx((peer.value - 7,) * 2, abs=1e-5, rel=1e-6)
            assert A.T @ y + s == pytest.approx(c, abs=1e-7)
        elif answer["status"] == "primal_infeasible":
            assert (peer.status, answer["x"]) == (cp.INFEASIBLE, None)
            assert [*A.T @ y + s, b @ y] == pytest.approx([0] * n + [-1], abs=1e-7)
        else:
            assert (answer["status"], answer["y"]) == ("dual_infeasible", None)
            assert peer.status in (cp.UNBOUNDED, cp.INFEASIBLE)
            assert c @ x == pytest.approx(-1 if sense == "MIN" else 1)
    assert len(statuses) > 1


def test_no_solution_exits_with_1_and_says_why(solve):
    for run, words in (
        (solve(DISC.replace("0 1.0\n", "0 -1.0\n").replace("1 0 -1", "1 0 1")), "No point"),
        (solve(DISC, "--iterations", 1), "Raise --iterations"),
    ):
        assert run.returncode == 1
        assert words in run.stdout


def test_a_gzipped_mat_file_is_known_by_its_content(cli, tmp_path):
    savemat(tmp_path / "p.mat", {"A": [[0, 1]], "b": 3, "c": [1, 0], "K": {"q": 2}})
    (tmp_path / "packed").write_bytes(gzip.compress((tmp_path / "p.mat").read_bytes()))
    answer = json.loads(cli("socp", tmp_path / "packed", "--json").stdout)
    assert answer["objective"] == pytest.approx(3)


def test_a_relaxed_cblib_problem_agrees_with_clarabel(cli, data):
    path = data / "other-writers/sssd_strong_15_4.cbf"
    p = parse_cbf(read_text(path), "file")
    x = cp.Variable(p.c.size)
    rules = membership(p.variable_cones, x) + membership(p.constraint_cones, p.A @ x + p.b)
    expected = cp.Problem(cp.Minimize(p.c @ x + p.constant), rules).solve(solver=cp.CLARABEL)
    answer = json.loads(cli("socp", path, "--json", "--relax-integers").stdout)
    assert answer["objective"] == pytest.approx(expected, rel=1e-6)


def test_what_cannot_be_solved_is_refused_by_name(cli, solve, tmp_path):
    savemat(tmp_path / "sdp.mat", {"A": np.ones(4), "b": 1, "c": np.ones(4), "K": {"s": 2}})
    for run, cause in (
        (solve(DISC.replace("Q 3", "EXP 3")), "EXP cones are not supported"),
        (solve(DISC + "PSDCON\n1\n2\n"), "PSDCON cones are not supported"),
        (solve(DISC + "INT\n1\n0\n"), "--relax-integers"),
        (solve(""), "empty"),
        (solve(DISC, "--method", "newton"), "unknown method"),
        (cli("socp", tmp_path / "sdp.mat"), "semidefinite"),
        (cli("socp", tmp_path / "absent.cbf"), "cannot read"),
    ):
        assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
        assert cause in run.stderr
