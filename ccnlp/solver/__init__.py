"""Ipopt through cyipopt, and the categories of its outcomes."""
