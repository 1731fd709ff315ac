"""Kuo and Mittelmann's interior-point method for second-order cone programs."""

from ccnlp.conic.socp.result import SocpResult
from ccnlp.conic.socp.solve import solve_socp

__all__ = ["SocpResult", "solve_socp"]
