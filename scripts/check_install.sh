#!/usr/bin/env bash
# Install ccnlp into a clean environment outside the checkout, and use it with no compiler in reach.
# Usage: scripts/check_install.sh wheel|sdist|git [MODEL.nl...]. Each model must end feasible.
# It needs uv, which the dev extra installs.
# $PYTHON is the interpreter to install for, and INSTALLER=pip installs with pip in place of uv.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
mkdir "$work/given"
for model in "${@:2}"; do cp "$model" "$work/given"; done
cd "$work"

fail() { echo "check_install: $*" >&2; exit 1; }

case "${1:-}" in
    # The wheel is built from the sdist, so this checks the contents of both.
    wheel) uv build -q --out-dir dist "$root"; package=$(echo "$work"/dist/*.whl) ;;
    sdist) uv build -q --out-dir dist --sdist "$root"; package=$(echo "$work"/dist/*.tar.gz) ;;
    git) package="git+file://$root" ;;
    *) fail "say wheel, sdist or git" ;;
esac

if [ "${INSTALLER:-uv}" = pip ]; then
    "${PYTHON:-python3}" -m venv env
    add() { CC=false CXX=false env/bin/pip install -q "$@"; }
else
    uv venv -q --python "${PYTHON:-python3}" env
    # Copies, since the permissions of a linked file would change in uv's cache too.
    add() { CC=false CXX=false uv pip install -q --python env --link-mode copy "$@"; }
fi
add "$package"

# Root ignores permissions unless it gives up that right.
as_user=()
[ "$(id -u)" != 0 ] || as_user=("$(command -v setpriv)" --bounding-set=-dac_override)
run() {
    env -u NUMBA_CACHE_DIR -u XDG_CACHE_HOME -u PYTHONPATH -u PYOMO_CONFIG_DIR \
        PATH="$work/env/bin" HOME="$work/home" TMPDIR="$work/tmp" "${as_user[@]}" "$@"
}
expect() { # a status, a text in the output, then the command
    local status=0 output
    output=$(run "${@:3}" 2>&1) || status=$?
    [[ $status = "$1" && $output = *"$2"* ]] || fail "${*:3} gave status $status and: $output"
}

mkdir home tmp models
cp "$root"/models/{robot_arm,worked_example}.* models
chmod -R a-w home env/lib/python*/site-packages/ccnlp

began=$(date +%s%N)
expect 0 "locally optimal" ccnlp launch models/robot_arm.nl
echo "The first solve took $((($(date +%s%N) - began) / 1000000)) ms; the environment is $(du -sm env | cut -f1) MB."
for model in "${@:2}"; do expect 0 feasible ccnlp launch "given/${model##*/}"; done
expect 0 "" ccnlp batch models --starts 1 --out out
expect 0 "" ccnlp report out
compgen -G "out/*.html" >/dev/null || fail "the report has no page"
expect 0 "compiled" ccnlp compile
if [ "$(uname -sm)" = "Linux x86_64" ] && compgen -G "tmp/ccnlp-kernels-*/*/*" >/dev/null; then
    fail "kernels that the wheel should hold were compiled: $(ls tmp/ccnlp-kernels-*/*)"
fi
expect 2 "pip install" ccnlp launch models/robot_arm.nl --reader pynumero

add pyomo
expect 0 "" python -c "import ccnlp; ccnlp.use_ccnlp()"
expect 0 CcnlpSolver python -c "import pyomo.environ as p; print(type(p.SolverFactory('ccnlp')))"
echo "The $1 install works on $(run python --version), with a read-only package and home."
