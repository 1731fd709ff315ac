"""Compile every kernel of the package: compile_kernels.py [FOLDER].

The Dockerfile runs this, so that a container compiles nothing, and it fails if `warm_up` has missed
a kernel. The wheel's build names a folder, which gets the machine code of those that were reached.
"""

import importlib
import sys

import numpy as np
from scipy import sparse

from ccnlp.conic.interior.schur import SchurBlock
from ccnlp.launcher.warm_up import warm_up
from ccnlp.runtime.catalogue import kernel_names

if __name__ == "__main__":
    warm_up()
    SchurBlock(sparse.eye_array(4, format="csr"), 2).entries(np.eye(2))
    found = {f"{m}.{name}": getattr(importlib.import_module(m), name) for m, name in kernel_names()}
    if sys.argv[1:]:
        for kernel in found.values():
            if file := vars(kernel).get("_file"):  # a lean kernel that was called
                file.export(sys.argv[1])
    elif missed := [name for name, kernel in found.items() if not kernel.signatures]:
        sys.exit(f"Not compiled: {', '.join(missed)}. Call each from ccnlp/launcher/warm_up.py.")
    print(f"{len(found)} kernels are compiled")
