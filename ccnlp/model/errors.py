"""The errors that ccnlp raises on purpose. Each message names the cause."""

import importlib
from types import ModuleType


class CcnlpError(Exception):
    """Base of every error that is the input's or the installation's fault."""


class InputError(CcnlpError, ValueError):
    """A file, a model or an option that cannot be used as given."""


class MissingDependency(CcnlpError, ImportError):
    """An optional package or library is not installed."""


def require(module: str, purpose: str, package: str | None = None) -> ModuleType:
    """Import an optional module, or say which command installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = package or module.partition(".")[0]
        raise MissingDependency(
            f"{purpose} needs {package} ({error}). Install it with: pip install '{package}'"
        ) from error
