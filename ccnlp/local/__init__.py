"""Methods that move one point: Newton, Levenberg–Marquardt, continuation and deflation."""
