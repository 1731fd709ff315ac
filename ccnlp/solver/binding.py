"""The import of cyipopt, which some platforms have to install by hand."""

from types import ModuleType

from ccnlp.model.errors import MissingDependency


def cyipopt() -> ModuleType:
    try:
        import cyipopt
    except ImportError as error:
        raise MissingDependency(
            f"solving needs cyipopt ({error}). Install it with: conda install -c conda-forge "
            "cyipopt. docs/install.md has other ways, and --no-solve works without it"
        ) from error
    return cyipopt


def ipopt_version() -> str | None:
    try:
        return ".".join(map(str, cyipopt().IPOPT_VERSION))
    except MissingDependency:
        return None
