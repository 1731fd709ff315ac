"""Compiled kernels, and clocks that leave compilation out."""
