"""Build PyNumero's library from the source that Pyomo ships: python -m ccnlp.readers.asl_build

It needs a C++ compiler ($CXX) and the AMPL solver library, whose headers $ASL_INCLUDE may name.
"""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from ccnlp.model.errors import CcnlpError, MissingDependency, require

_INCLUDE_FOLDERS = ("/usr/include/ampl-netlib-solvers", f"{sys.prefix}/include/asl")


def build() -> Path:
    """Compile the library into the folder where Pyomo looks for it."""
    pynumero = require("pyomo.contrib.pynumero", "PyNumero's library")
    source = Path(pynumero.__path__[0], "src", "AmplInterface.cpp")
    folders = filter(None, (os.environ.get("ASL_INCLUDE"), *_INCLUDE_FOLDERS))
    include = next((folder for folder in folders if Path(folder, "asl.h").is_file()), None)
    compiler = shlex.split(os.environ.get("CXX") or "g++")
    if include is None or shutil.which(compiler[0]) is None:
        raise MissingDependency(
            "building needs g++ and the AMPL solver library. On Debian or Ubuntu run: "
            "sudo apt-get install g++ libamplsolver-dev"
        )
    folder = Path(require("pyomo.common.envvar", "PyNumero's library").PYOMO_CONFIG_DIR, "lib")
    folder.mkdir(parents=True, exist_ok=True)
    target, draft = folder / "libpynumero_ASL.so", folder / f".draft-{os.getpid()}.so"
    flags = ["-O2", "-shared", "-fPIC", "-DBUILDING_PYNUMERO_ASL", f"-I{include}"]
    libraries = [*shlex.split(os.environ.get("ASL_LIBS") or "-lamplsolver"), "-ldl"]
    command = [*compiler, *flags, str(source), *libraries, "-o", str(draft)]
    compiled = subprocess.run(command, capture_output=True, text=True)
    if compiled.returncode:
        raise CcnlpError(f"{shlex.join(command)} failed:\n{compiled.stderr}")
    draft.replace(target)
    return target


if __name__ == "__main__":
    try:
        print(f"Built {build()}")
    except (CcnlpError, OSError) as error:
        sys.exit(f"ccnlp: {error}")
