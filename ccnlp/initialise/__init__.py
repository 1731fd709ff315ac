"""Initialisers: each yields points from which Ipopt may be launched."""
