"""A new Python process with a connection to it, on any system.

multiprocessing's own way would import the user's script again.
"""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from multiprocessing import connection
from typing import Any


def start(module: str, variables: Mapping[str, str], output: Any) -> tuple[Any, Any]:
    """The process, which runs `module` out of reach of Ctrl-C, and this end of its connection."""
    ours, theirs = connection.Pipe()
    with theirs:
        handle = theirs.fileno()
        if sys.platform == "win32":
            os.set_handle_inheritable(handle, True)
            apart = {
                "startupinfo": subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]}),
                "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW,
            }
        else:
            apart: dict[str, Any] = {"pass_fds": [handle], "start_new_session": True}
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, str(handle)],
            env={**variables, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            **apart,
        )
    return process, ours


def parent() -> Any:
    """The other end, in the new process."""
    if sys.platform == "win32":
        return connection.PipeConnection(int(sys.argv[1]))
    return connection.Connection(int(sys.argv[1]))


def kill(process: Any) -> None:
    """With its own children, where the system has groups. Safe from any thread."""
    if process.returncode is None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if sys.platform == "win32":
                process.kill()
            else:
                os.killpg(process.pid, signal.SIGKILL)
