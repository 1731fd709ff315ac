"""SciPy's conventions for arguments, which several of its functions share."""

import inspect
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
from scipy.optimize import OptimizeWarning

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector

OURS = ("time_limit", "seed")
_LIMITS = ("maxiter", "maxfev", "maxfun", "max_nfev", "nit")
# These tune one of SciPy's algorithms, or say when it may stop short of what ccnlp reaches.
_WITHOUT_EFFECT = frozenset(
    """tol xtol ftol gtol xatol fatol xrtol catol accuracy barrier_tol feasibility_tol tol_norm norm
    disp verbose iprint eps epsfcn finite_diff_rel_step workers band factor diag col_deriv c1 c2
    hess_inv0 maxcor maxls initial_simplex adaptive direc scale offset maxCGit eta stepmx minfev
    rescale rhobeg initial_tr_radius final_tr_radius initial_trust_radius max_trust_radius inexact
    subproblem_maxiter sparse_jacobian initial_constr_penalty initial_barrier_parameter
    initial_barrier_tolerance factorization_method line_search jac_options fnorm M eta_strategy
    sigma_eps sigma_0 return_all mesg_num""".split()  # noqa: SIM905
)


def settings_of(options: Mapping[str, Any] | None, **ours: Any) -> dict[str, Any]:
    """The keywords of `solved`, from SciPy's `options` and from ccnlp's own keywords."""
    options = dict(options or {})
    if options.pop("f_target", -np.inf) > -np.inf:
        raise InputError("f_target is not supported; stop the run from a callback instead")
    if unknown := [k for k in options if k not in (*OURS, *_LIMITS, *_WITHOUT_EFFECT)]:
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, 3)
    # To MINPACK's wrappers, maxfev=0 means the default.
    limits = [v for k in _LIMITS if (v := options.get(k)) is not None and (v or k == "maxiter")]
    given = {name: options.get(name, ours.get(name)) for name in OURS}
    return {"steps": min(limits, default=None), **{k: v for k, v in given.items() if v is not None}}


def check_method(method: Any, known: Collection[str]) -> None:
    """It has no effect, but a misspelling may hide another mistake."""
    if not (method is None or callable(method) or str(method).lower() in known):
        raise InputError(f"Unknown solver {method}: `method` must be one of {', '.join(known)}")


def real(x0: Any, name: str = "x0") -> Vector:
    if np.iscomplexobj(x0):
        raise InputError(f"`{name}` must be real. Give its real and imaginary parts separately")
    return np.atleast_1d(np.asarray(x0, float))


def as_tuple(args: Any) -> tuple[Any, ...]:
    return args if isinstance(args, tuple) else (args,)


def takes_a_result(callback: Callable[..., Any]) -> bool:
    """SciPy tells its two forms of callback apart by the name of the parameter."""
    try:
        return set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except (TypeError, ValueError):
        return False
