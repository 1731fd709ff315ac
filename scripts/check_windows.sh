#!/usr/bin/env bash
# Run scripts/smoke.py on Windows' Python under Wine. It needs Debian's wine and wine64, micromamba
# and uv. Usage: scripts/check_windows.sh [STEP...]. $WORK names a folder to keep for the next run.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=${WORK:-$(mktemp -d)}
[ -n "${WORK:-}" ] || trap 'rm -rf "$work"' EXIT
mkdir -p "$work"
cd "$work"
unset PYTHONPATH
# Wine's own C library lacks functions that NumPy calls, so conda-forge's copy comes first.
export WINEPREFIX="$work/prefix" WINEDEBUG=-all WINEDLLOVERRIDES="ucrtbase=n,b;winedbg.exe=d"

[ -d prefix ] || wine winecfg -v win10
[ -d python ] || micromamba create -qy --platform win-64 -p "$work/python" -c conda-forge python=3.11
HATCH_BUILD_NO_HOOKS=1 uv build -q --wheel --out-dir dist "$root"
# These releases of typer and click are known to run under Wine 8.
uv pip install -q --target python/Lib/site-packages --python-platform x86_64-pc-windows-msvc \
    --python-version 3.11 --only-binary :all: --reinstall-package ccnlp \
    "$(echo dist/*.whl)[pyomo]" "typer==0.19.2" "click<8.3"

# Windows' Python cannot start with a file of Linux's as its input or output.
: | wine python/python.exe -P "$root/scripts/smoke.py" "$@" 2>&1 | cat
