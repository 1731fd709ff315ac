"""Lean kernels as machine code, against the same functions in Python."""

import importlib
import os
import re
import sys

import numpy as np
import pytest

from ccnlp.cli.compile_progress import CompileProgress
from ccnlp.runtime import clock, kernel_cache, machine_code

pytestmark = pytest.mark.skipif(not machine_code.is_supported(), reason="needs Linux on x86-64")

SOURCE = """
import math
from typing import NamedTuple
from ccnlp.runtime.kernels import lean_kernel
from constants_of_kernels import shifted

class Pair(NamedTuple):
    weight: float
    more: tuple

@lean_kernel
def total(array, count=2):
    if count < 0:
        raise ValueError("a negative count")
    found = 0.0
    for item in array.flat:
        found = 2 * found + item
    return shifted(math.sin(found) * count), array.size, count > 1

@lean_kernel
def fill(pair):
    pair.more[1][0] = pair.weight if pair.more[0] else -1

@lean_kernel
def same(array):
    return array[0] * 1j
"""
HELPER = "from ccnlp.runtime.kernels import helper\n@helper\ndef shifted(x):\n    return x + {}\n"


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Imports the kernels anew, as another process would."""
    from ccnlp.runtime import kernels

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (tmp_path / "some_kernels.py").write_text(SOURCE)

    def load(shift=0):
        (tmp_path / "constants_of_kernels.py").write_text(HELPER.format(shift))
        for name in ("some_kernels", "constants_of_kernels"):
            sys.modules.pop(name, None)
        kernels._digest.cache_clear(), kernels._checksum.cache_clear()
        importlib.invalidate_caches()
        return importlib.import_module("some_kernels")

    return load


def expected(array, count):
    found = 0.0
    for item in array.flat:
        found = 2 * found + float(item)
    return pytest.approx((np.sin(found) * count, array.size, count > 1))


def test_each_kind_of_argument_gets_its_own_version(fresh):
    grid = np.arange(12.0).reshape(3, 4) / 64
    arrays = [grid, grid.T, grid[::2, ::-1], grid[0], grid[0, ::2], np.arange(3, dtype=np.int32)]
    arrays += [np.frombuffer(b"\1\2", np.uint8)]
    calls = [(array, 3) for array in arrays] + [
        (grid, np.int64(1)),
        (grid, 0.5),
        (grid, np.uint32(7)),
    ]
    for hits in (0, len(calls) - 1):
        total = fresh().total
        for call in calls:
            answer = total(*call)
            assert answer == expected(*call) and list(map(type, answer)) == [float, int, bool]
        assert len(total.stats.cache_hits) == hits
    assert total(grid) == total(count=2, array=grid)
    with pytest.raises(ValueError, match="a negative count"):
        total(grid, -1)
    with pytest.raises(OverflowError):
        total(grid, 2**70)


def test_tuples_are_checked_to_their_depth(fresh):
    module = fresh()
    for flag, out in ((True, np.zeros(1)), (np.False_, np.zeros(1)), (True, np.zeros(1, np.int8))):
        before = sys.getrefcount(out)
        assert module.fill(module.Pair(3.0, (flag, out))) is None
        assert out[0] == (3 if flag else -1) and sys.getrefcount(out) == before
    out.flags.writeable = False
    with pytest.raises(Exception, match="readonly"):
        module.fill(module.Pair(3.0, (True, out)))


def test_a_changed_helper_or_a_damaged_file_is_compiled_again(fresh, tmp_path):
    assert [fresh(shift).total(np.zeros(1))[0] for shift in (1, 2)] == [1, 2]
    (path,) = tmp_path.glob("__pycache__/*.kernel")
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    total = fresh(2).total
    assert total(np.zeros(1))[0] == 2 and not total.stats.cache_hits


def test_numba_runs_what_an_image_cannot_hold(fresh, tmp_path, monkeypatch):
    assert [fresh().same(np.ones(1)) for _ in range(2)] == [1j, 1j]
    monkeypatch.setattr(kernel_cache, "_machine", lambda: None)  # as on another platform
    total = fresh().total
    assert total(np.ones(2)) == expected(np.ones(2), 2)
    with pytest.raises(ValueError, match="a negative count"):
        total(np.ones(2), -1)
    assert not list(tmp_path.glob("__pycache__/*total*.kernel"))


@pytest.fixture
def setting(monkeypatch):
    def change(name, value):
        monkeypatch.setenv(name, value) if value else monkeypatch.delenv(name)
        kernel_cache._machine.cache_clear()

    yield change
    kernel_cache._machine.cache_clear()


def is_loaded(kernel):
    assert kernel(np.ones(2)) == expected(np.ones(2), 2)
    return bool(kernel.stats.cache_hits)


def test_only_a_setting_that_changes_code_compiles_again(fresh, setting):
    assert not is_loaded(fresh().total)
    setting("NUMBA_THREADING_LAYER", "workqueue"), setting("NUMBA_ANYTHING", "1")
    assert is_loaded(fresh().total)
    setting("NUMBA_OPT", "3")
    assert not is_loaded(fresh().total)


def test_a_wheels_kernels_serve_until_their_source_changes(fresh, setting, tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "PORTABLE", str(tmp_path / "portable"))
    setting("NUMBA_CPU_NAME", "generic")
    total = fresh().total
    assert not is_loaded(total)
    total._file.export(kernel_cache.PORTABLE)
    setting("NUMBA_CPU_NAME", None), setting("NUMBA_CACHE_DIR", str(tmp_path / "empty"))
    assert is_loaded(fresh().total)
    assert fresh(1).total(np.zeros(1))[0] == 1


def test_a_cache_that_cannot_be_kept_and_a_loader_that_fails_warn(fresh, monkeypatch):
    from ccnlp.runtime import cache_files, entry_point

    cache_files.warn_once.cache_clear()
    with monkeypatch.context() as patch, pytest.warns(RuntimeWarning, match="cannot be kept"):
        patch.setattr(cache_files.CacheFile, "_folders", lambda *_, **__: [f"{os.devnull}/x"])
        assert not is_loaded(fresh().total)
    monkeypatch.setattr(entry_point, "_EntryPoint", lambda result: result.renamed_by_numba)
    with pytest.warns(RuntimeWarning, match="does not fit numba"):
        assert not is_loaded(fresh().total)


def test_compiling_shows_a_bar_on_a_terminal(fresh, capsys, monkeypatch):
    monkeypatch.setattr(clock, "_observers", [CompileProgress()])
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    module = fresh()
    module.total(np.ones(2)), module.fill(module.Pair(3.0, (True, np.ones(1))))
    shown = capsys.readouterr().err
    assert shown.count("Compiling") == 1 and re.findall(r"kernel (\d+) of", shown) == ["1", "2"]
