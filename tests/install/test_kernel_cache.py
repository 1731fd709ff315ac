import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ccnlp

# It needs few kernels, so it compiles quickly. scripts/check_install.sh does a whole launch.
PROGRAM = """
import numpy as np
from ccnlp.model.violation import _residuals as kernel
out = np.zeros(1)
kernel(np.array([3.0]), np.zeros(1), np.ones(1), out)
print(abs(out[0]), len(kernel.stats.cache_hits), kernel.stats.cache_path)
"""


@pytest.fixture
def run_read_only(tmp_path):
    """Run PROGRAM on a copy of the package, with the named folders read-only."""
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(ccnlp.__file__).parent, tmp_path / "ccnlp", ignore=ignored)
    environment = {"HOME": tmp_path / "home", "TMPDIR": tmp_path / "tmp"}
    for folder in environment.values():
        folder.mkdir()
    # Root ignores permissions unless it gives up that right.
    prefix = [shutil.which("setpriv"), "--bounding-set=-dac_override"] if os.getuid() == 0 else []

    def run(*folders):
        subprocess.run(["chmod", "-R", "a-w", *folders], cwd=tmp_path, check=True)
        argv = [*prefix, sys.executable, "-c", PROGRAM]
        done = subprocess.run(argv, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        residual, hits, cache = done.stdout.strip().split(maxsplit=2)
        assert float(residual) == 2.0
        return int(hits), Path(cache).relative_to(tmp_path).parts[0]

    yield run
    subprocess.run(["chmod", "-R", "u+w", tmp_path], check=True)


def test_a_read_only_package_caches_in_the_home_folder(run_read_only):
    assert run_read_only("ccnlp") == (0, "home")


def test_a_read_only_package_and_home_compile_only_once(run_read_only):
    assert run_read_only("ccnlp", "home") == (0, "tmp")
    assert run_read_only("ccnlp", "home") == (1, "tmp")


def test_every_kernel_can_be_compiled_ahead():
    script = Path(__file__).parents[2] / "scripts" / "compile_kernels.py"
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout.split()[0]) > 20
