"""Pyomo models and PyNumero NLPs as `Model`s."""
