"""The hardware and software that a worker runs on, and the memory that a process holds."""

import contextlib
import os
import platform
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import ccnlp

_PACKAGES = ("numpy", "scipy", "numba", "cyipopt", "cyipopt-wheels")


def describe() -> dict[str, Any]:
    from ccnlp.solver.binding import ipopt_version

    versions = {
        "ccnlp": ccnlp.__version__,
        "ipopt": ipopt_version(),
        "python": platform.python_version(),
    }
    for package in _PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return {
        "host": platform.node(),
        "system": f"{platform.system()} {platform.release()}",
        "processor": _proc("cpuinfo").get("model name") or platform.machine(),
        "cores": os.cpu_count(),
        "memory_gib": round(_installed_memory() / 2**30),
        "versions": versions,
    }


def resident_memory(pid: int) -> tuple[float, float]:
    """Now and at its peak, in MiB. Both are 0 once the process is gone."""
    if sys.platform != "linux":
        import psutil

        try:
            used = psutil.Process(pid).memory_info()
        except psutil.Error:
            return 0.0, 0.0
        return used.rss / 2**20, getattr(used, "peak_wset", used.rss) / 2**20
    status = _proc(f"{pid}/status")
    now, peak = (int(status.get(name, "0").split()[0]) / 1024 for name in ("VmRSS", "VmHWM"))
    return now, max(now, peak)


def _installed_memory() -> int:
    if sys.platform != "linux":
        import psutil

        return psutil.virtual_memory().total
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")


def _proc(name: str) -> dict[str, str]:
    try:
        lines = Path("/proc", name).read_text(errors="replace").splitlines()
    except OSError:
        return {}
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}
