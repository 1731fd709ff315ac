import gzip
import math
import os
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ccnlp.runtime import machine_code
from ccnlp.solver import settings
from tests import nl_text

pytestmark = pytest.mark.usefixtures("folder")


@pytest.fixture
def folder(tmp_path, monkeypatch, cases):
    shutil.copytree(cases, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ccnlp_options", raising=False)
    return tmp_path


def read_as_jump(path, rows, variables):
    """A .sol file, under every rule that MathOptInterface's reader asserts."""
    with open(path) as file:
        lines = iter([line.strip() for line in file])
    message = []
    while not (line := next(lines)).startswith("Options"):
        message.append(line)
    count = int(next(lines))
    assert 3 <= count <= 9
    assert [int(next(lines)) for _ in range(count)][1] != 3
    m, dual_count, n, primal_count = (int(next(lines)) for _ in range(4))
    assert (m, n) == (rows, variables)
    assert dual_count in (0, m) and primal_count in (0, n)
    duals, x = ([float(next(lines)) for _ in range(k)] for k in (dual_count, primal_count))
    word, objective, code = next(lines).split(" ")
    assert (word, objective) == ("objno", "0")
    suffixes = {}
    for line in lines:
        name, entries = next(lines), int(line.split(" ")[2])
        pairs = [next(lines).split(" ") for _ in range(entries)]
        suffixes[name] = {int(column): float(value) for column, value in pairs}
    return SimpleNamespace(
        message="\n".join(message), duals=duals, x=x, code=int(code), suffixes=suffixes
    )


def code_in(path):
    return int(path.read_text().partition("objno 0 ")[2].split()[0])


# As JuMP's writer lays a file out: minimise (x - 3)² + (y + 1)², x·y <= 5, x <= 2, y >= 0.
JUMP_FILE = (
    "g3 1 1 0\n 2 1 1 0 0 0\n 1 1\n 0 0\n 2 2 2\n 0 0 0 1\n 0 0 0 0 0\n 2 2\n 0 0\n 0 0 0 0 0\n"
    "C0\no2\nv0\nv1\nO0 0\no0\no5\no1\nv0\nn3\nn2\no5\no0\nv1\nn1\nn2\nx2\n0 0\n1 0\n"
    "r\n1 5\nb\n1 2\n2 0\nk1\n1\nJ0 2\n0 0\n1 0\nG0 2\n0 0\n1 0\n"
)


def test_jump_calls_a_real_process_and_reads_its_answer(command, folder):
    (folder / "model.nl").write_text(JUMP_FILE)
    done = command(folder / "model.nl", "-AMPL", "print_level=0", "option_file_name", "tol=1.0e-9")
    assert (done.returncode, done.stdout) == (0, "")
    sol = read_as_jump("model.sol", 1, 2)
    assert sol.code == 0
    assert sol.x == pytest.approx([2, 0], abs=1e-6)
    assert sol.duals == pytest.approx([0], abs=1e-6)
    assert sol.suffixes["ipopt_zU_out"] == pytest.approx({0: -2.0}, abs=1e-5)
    assert sol.suffixes["ipopt_zL_out"] == pytest.approx({1: 2.0}, abs=1e-5)


def test_the_version_imports_nothing_heavy():
    script = (
        "import sys; from ccnlp.cli.main import main; main(['-v']); "
        "print({'numpy', 'typer', 'pyomo'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    version, heavy = done.stdout.splitlines()
    assert version.startswith("ccnlp 0.") and heavy == "set()"


def test_a_program_that_calls_the_command_outlives_it():
    script = (
        "import contextlib, runpy\n"
        "with contextlib.suppress(SystemExit): runpy.run_module('ccnlp', run_name='__main__')\n"
        "print('still here')"
    )
    done = subprocess.run([sys.executable, "-c", script, "fmt_crlf", "-AMPL"], capture_output=True)
    assert b"locally optimal" in done.stdout and done.stdout.endswith(b"still here\n")


def test_a_model_that_ipopt_solves_at_once_imports_nothing_heavy(cli, command):
    cli("fmt_crlf", "-AMPL")  # fills the cache
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = command("fmt_crlf", "-AMPL", "linear_solver=ma27", env=environment)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "locally optimal" in done.stdout and "numpy" in imported
    compiler = {"numba", "llvmlite"} if machine_code.is_supported() else set()
    assert not imported & {*compiler, "scipy.sparse", "scipy.linalg", "typer", "rich"}


def test_a_limit_that_compiling_overruns_still_gets_an_answer(command, folder):
    (folder / "far.nl").write_text(nl_text.text(2, [("o44 v0", 2, 2)], start=[300, -1.5]))
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "empty")}
    done = command("far", "-AMPL", "max_cpu_time=1", env=environment)
    sol = read_as_jump("far.sol", 1, 2)
    assert (done.returncode, sol.code, sol.x) == (0, 401, [300, -1.5])
    assert "ccnlp compile" in sol.message


@pytest.mark.parametrize(("option", "code"), [("max_cpu_time", 401), ("max_wall_time", 402)])
def test_a_search_that_runs_out_of_time_names_the_limit(cli, folder, option, code):
    """Ipopt's own status is Invalid_Number_Detected, on which Pyomo would raise."""
    cli("start_log_zero", "-AMPL", f"{option}=1e-9", "variant=restarts")
    assert code_in(folder / "start_log_zero.sol") == code


def test_file_append_keeps_the_log_of_every_run(cli, folder):
    (folder / "far.nl").write_text(nl_text.text(1, [("o44 v0", 2, 3)], start=[300]))
    for _ in range(2):
        cli("far", "-AMPL", "max_iter=9", "output_file=all.log", "file_append=yes")
    log = (folder / "all.log").read_text()
    assert log.count("EXIT: ") == 4 and log.count("EXIT: Optimal") == 2


@pytest.mark.parametrize(("stub", "dual"), [("fmt_maximise_range", 0.25), ("fmt_suffixes.nl", 1.0)])
def test_duals_have_ampls_sign(cli, stub, dual):
    assert cli(stub, "-AMPL").returncode == 0
    sol = read_as_jump(f"{stub.removesuffix('.nl')}.sol", 1, 2)
    assert (sol.code, sol.duals) == (0, pytest.approx([dual], abs=1e-6))


@pytest.mark.parametrize(
    ("stub", "options", "codes"),
    [
        ("fmt_binary", "", [0]),
        ("fmt_no_objective", "", [0, 2]),
        ("fmt_two_objectives", "", [0]),
        ("truly_infeasible", "time_limit=2", [200]),
        ("fmt_crossed_bounds", "", [200]),
        ("start_zero_gradient", "variant=none max_iter=1", [400]),
        ("start_zero_gradient", "variant=none time_limit=0", [402]),
        ("start_zero_gradient", "variant=none no_solve", [470]),
        ("start_log_zero", "variant=none", [550]),
        ("too_few_dof", "variant=none", [551]),
    ],
)
def test_the_status_is_0_and_the_code_tells(cli, folder, stub, options, codes):
    assert cli(stub, "-AMPL", *options.split()).returncode == 0
    assert code_in(folder / f"{stub}.sol") in codes


def test_max_iter_caps_each_run_until_a_point_is_feasible(cli, folder):
    (folder / "far.nl").write_text(nl_text.text(1, [("o44 v0", 2, 2)], start=[300]))
    for limit, code, x in ((200, 0, math.log(2)), (0, 400, 300)):
        cli("far", "-AMPL", f"max_iter={limit}")
        sol = read_as_jump("far.sol", 1, 1)
        assert (sol.code, sol.x) == (code, pytest.approx([x]))


def test_integers_are_relaxed_with_a_warning(cli, folder):
    assert "treated as continuous" in cli("fmt_integer", "-AMPL").stdout
    assert "treated as continuous" in (folder / "fmt_integer.sol").read_text()
    assert cli("fmt_integer", "-AMPL", "relax_integers=no").returncode == 2


def test_options_come_from_the_environment_and_the_file(cli, folder, monkeypatch):
    monkeypatch.setenv("ccnlp_options", "variant none  max_iter=1")
    for arguments, file, code in (([], "", 400), (["maxit=99"], "", 0), (["maxit=99"], "1", 400)):
        (folder / "ipopt.opt").write_text(file and f"max_iter {file}\n")
        cli("fmt_crlf", "-AMPL", *arguments)
        assert code_in(folder / "fmt_crlf.sol") == code


def test_print_level_chooses_the_log(cli):
    assert "inf_pr" in cli("fmt_crlf", "-AMPL", "outlev=5").stdout
    default = cli("fmt_crlf", "-AMPL").stdout
    assert "locally optimal" in default and "inf_pr" not in default


def test_without_the_ampl_flag_wantsol_decides(cli, folder):
    shown = cli("fmt_defined_vars.nl", "wantsol=6", "print_level=0")
    assert "Optimal Solution Found" in shown.stdout and "dual value" in shown.stdout
    assert (folder / "fmt_defined_vars.col").read_text().split()[0] + "  " in shown.stdout
    assert cli("truly_infeasible", "variant=none").returncode == 1
    assert not list(folder.glob("*.sol"))
    cli("-s", "fmt_crlf")
    cli("fmt_binary", "wantsol=1")
    assert {path.stem for path in folder.glob("*.sol")} == {"fmt_crlf", "fmt_binary"}


@pytest.mark.parametrize(
    ("name", "stub"), [("launch.nl", "launch"), ("a b.v2.nl", "a b.v2"), ("z.nl.gz", "z.nl.gz")]
)
def test_odd_stubs(cli, folder, name, stub):
    content = (folder / "fmt_crlf.nl").read_bytes()
    (folder / name).write_bytes(gzip.compress(content) if name.endswith("gz") else content)
    assert cli(stub, "-AMPL").returncode == 0
    assert code_in(folder / f"{name.partition('.nl')[0]}.sol") == 0


def test_the_listing_has_our_options_and_ipopts(cli):
    listed = {line.split()[0] for line in cli("-=").stdout.splitlines()}
    assert listed >= {"variant", "wantsol", "mu_strategy", *settings.catalogue()}
    assert "STUB" in cli("-?").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-AMPL", "no model"),
        ("-o", "name of a file"),
        ("-o fmt_crlf.nl fmt_crlf", "will not overwrite"),
        ("fmt_crlf -AMPL output_file=fmt_crlf.nl", "will not overwrite"),
        ("-b bounds fmt_crlf", "not supported"),
        ("--print-options=pdf", "latex"),
        ("absent -AMPL", "absent.nl"),
        ("fmt_truncated -AMPL", "cut short"),
        ("fmt_crlf -AMPL varaint=none", "nearest is variant"),
        ("fmt_crlf -AMPL max_iter=many", "max_iter"),
        ("fmt_crlf -AMPL variant=L_Basik", "L_Basic"),
    ],
)
def test_bad_input_writes_no_file(cli, folder, arguments, cause):
    done = cli(*arguments.split())
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr
    assert not list(folder.glob("*.sol"))


@pytest.mark.parametrize(
    "asked", ["--help", "batch -h", "report -h", "launch -h", "socp -h", "-?", "-="]
)
def test_help_is_whole_and_fits_80_columns(cli, monkeypatch, asked):
    monkeypatch.setenv("COLUMNS", "80")
    text = cli(*asked.split()).stdout
    assert max(map(len, text.splitlines())) <= 80
    assert asked == "-=" or not re.search(r"[{<]|[a-z]\.\.\.\n", text)
