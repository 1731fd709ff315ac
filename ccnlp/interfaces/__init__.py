"""The Python functions, the options of an AMPL solver, and Pyomo models."""
