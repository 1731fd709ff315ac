"""The AMPL solver protocol and Pyomo."""
