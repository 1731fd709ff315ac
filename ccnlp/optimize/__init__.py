"""SciPy's `optimize` functions, for when you have no good starting values."""

from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeResult,
    OptimizeWarning,
)

from ccnlp.optimize.curves import curve_fit
from ccnlp.optimize.minima import method, minimize
from ccnlp.optimize.roots import fsolve, root
from ccnlp.optimize.squares import least_squares

__all__ = [
    "Bounds",
    "LinearConstraint",
    "NonlinearConstraint",
    "OptimizeResult",
    "OptimizeWarning",
    "curve_fit",
    "fsolve",
    "least_squares",
    "method",
    "minimize",
    "root",
]
