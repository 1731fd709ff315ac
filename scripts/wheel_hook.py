"""The step of the build that puts kernels for any x86-64 CPU into a wheel made on Linux.

Other systems ignore them, so the wheel stays one for any. HATCH_BUILD_NO_HOOKS=1 skips this.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_APPLIES = (sys.platform, platform.machine()) == ("linux", "x86_64")
_FOR_A_LAUNCH = ("cyipopt", "numba", "numpy", "qdldl", "scipy")


class PortableKernels(BuildHookInterface):
    _folder = None

    def dependencies(self):
        needed = self.metadata.core.dependencies if _APPLIES else []
        return [each for each in needed if each.startswith(_FOR_A_LAUNCH)]

    def initialize(self, version, build_data):
        if version == "editable" or not _APPLIES:
            return
        self._folder = tempfile.mkdtemp(prefix="ccnlp-wheel-")
        kernels = os.path.join(self._folder, "portable")
        environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")} | {
            "NUMBA_CPU_NAME": "generic",
            "NUMBA_CACHE_DIR": os.path.join(self._folder, "cache"),
            # pip passes the build's packages by this variable.
            "PYTHONPATH": os.pathsep.join([self.root, *sys.path]),
            "PYTHONDONTWRITEBYTECODE": "1",
        }
        script = os.path.join(self.root, "scripts", "compile_kernels.py")
        if subprocess.run([sys.executable, "-P", script, kernels], env=environment).returncode:
            self.app.display_warning("This wheel has no kernels, so its first runs compile them.")
        else:
            build_data["force_include"][kernels] = "ccnlp/runtime/portable"

    def finalize(self, version, build_data, artifact_path):
        if self._folder:
            shutil.rmtree(self._folder)
